//! Noting the clues for a repair. No other read keeps any.

use alloc::format;
use alloc::string::String;
use core::fmt::Debug;
use core::ops::Range;

use super::{Checkpoint, Place, Reader};
use crate::checksum::covered::Covered;
use crate::compact::CompactList;
use crate::error::{Error, join_path};
use crate::examine::MOST_LISTED;
use crate::field::slot::blank_byte;
use crate::schema::{Coverage, Over, Role};
use crate::trace::clues::{Check, Clue, Located, Part, Verdict, covered_fields};

impl Reader<'_> {
    #[inline]
    pub(crate) fn keeps_clues(&self) -> bool {
        self.tracer.as_ref().is_some_and(|tracer| tracer.keeps_clues)
    }

    /// Keeps the clue that `make` gives, if clues are kept.
    pub(crate) fn note(&mut self, make: impl FnOnce(&Self) -> Option<Clue>) {
        let clue = self.keeps_clues().then(|| make(self)).flatten();
        if let Some(tracer) = &mut self.tracer {
            tracer.clues.extend(clue);
        }
    }

    /// The part `name` of what is being read.
    pub(crate) fn locate(&self, name: &str, bytes: Range<usize>) -> Located {
        Located { path: self.path_of(name), bytes }
    }

    pub(crate) fn path_of(&self, name: &str) -> String {
        join_path(&self.tracer.as_ref().map(|tracer| tracer.path()).unwrap_or_default(), name)
    }

    #[cold]
    pub(super) fn note_check(&mut self, field: Place<'_>, parts: &[Covered<'_>], verdict: Verdict) {
        self.note(|reader| {
            let stored = own_bytes(field);
            let parts = parts.iter().enumerate();
            let lengths = lengths_of_covered(field).map(|name| reader.path_of(name));
            Some(Clue::Check(Check {
                algorithm: field.member().role.algorithm()?,
                is_blank: reader.bytes.get(stored.clone()).and_then(blank_byte).is_some(),
                field: reader.locate(field.member().name, stored),
                parts: parts.map(|(index, part)| reader.part(field, index, *part)).collect(),
                lengths: lengths.collect(),
                verdict,
            }))
        });
    }

    /// Where part `index` of what the checksum in `field` covers comes from.
    fn part(&self, field: Place<'_>, index: usize, covered: Covered<'_>) -> Part {
        let content = match covered {
            Covered::Run(over) => return Part { bytes: field.bytes_of(over), decoded_len: None },
            Covered::Bytes(content) => content.unwrap_or_default(),
        };
        let declared = match field.member().role {
            Role::ChecksumOf(_, parts) => parts.get(index),
            _ => None,
        };
        let bytes = match declared {
            Some(&Coverage::Decoded(source)) => field.bytes_of(Over::new(Some(source), source)),
            _ => 0..0,
        };
        let is_plain = self.bytes.get(bytes.clone()) == Some(content);
        Part { bytes, decoded_len: (!is_plain).then_some(content.len()) }
    }

    /// Notes a wrong `calc` if it repeats a number. Any other may be a check of its own.
    #[cold]
    pub(super) fn note_repeat(&mut self, field: Place<'_>, original: &dyn Debug) {
        self.note(|reader| {
            let Role::Calc(expression) = field.member().role else { return None };
            let is_in_name = |letter: char| letter.is_alphanumeric() || "_.".contains(letter);
            let is_repeat = expression.text.chars().all(is_in_name);
            let original = format!("{original:?}").parse().ok().filter(|_| is_repeat)?;
            Some(Clue::Repeat(reader.locate(field.member().name, own_bytes(field)), original))
        });
    }

    /// Takes the failed checksums since `checkpoint` from a variant that is about to be undone.
    pub(crate) fn take_failed_checks(&mut self, checkpoint: &Checkpoint) -> CompactList<Clue> {
        let (Some(tracer), Some(mark)) = (&mut self.tracer, &checkpoint.trace) else {
            return CompactList::default();
        };
        let failed = |clue| match clue {
            Clue::Check(check) | Clue::OtherVariant(check) if check.verdict != Verdict::Passed => {
                Some(Clue::OtherVariant(check))
            }
            _ => None,
        };
        tracer.clues.split_off(mark.clues).filter_map(failed).collect()
    }

    pub(crate) fn drops_items(&self) -> bool {
        self.tracer.as_ref().is_some_and(|tracer| tracer.drops_items)
    }

    pub(crate) fn is_at_end_of_input(&self) -> bool {
        self.position == self.bytes.len()
    }

    /// Leaves the item that began at `start` out of its list, together with its faults.
    pub(crate) fn drop_item(&mut self, start: &Checkpoint, name: &str) {
        let item = self.locate(name, start.position..self.position);
        let (Some(tracer), Some(mark)) = (&mut self.tracer, &start.trace) else { return };
        // Where a limit has stopped the search, the bytes that are given up may hold sound items.
        let is_certain = tracer.errors.since(mark.errors).all(|fault| fault.is_about_the_bytes());
        let Some(cause) = tracer.errors.get(mark.errors).filter(|_| is_certain).cloned() else {
            return;
        };
        tracer.excuse(mark);
        tracer.errors.truncate(mark.errors);
        tracer.clues.truncate(mark.clues);
        // Later losses are only counted, so they can all share a cause that says nothing.
        let cause =
            if tracer.lost_items < MOST_LISTED { cause } else { Error::new(cause.kind(), "") };
        tracer.clues.push(Clue::Dropped(item, cause));
    }

    /// What is left of the limits on decoding and on reading again, in bytes.
    pub(crate) fn allowance(&self) -> usize {
        self.payload_left.saturating_add(self.rereads_left)
    }
}

/// The bytes that hold the value of `field` and nothing else.
fn own_bytes(field: Place<'_>) -> Range<usize> {
    let member = field.member();
    let start = field.start_of(field.index);
    let is_shared = member.bits.is_some() || member.is_stored_elsewhere();
    if is_shared { start..start } else { field.value_bytes() }
}

/// The names of the fields that measure only what the checksum in `field` covers.
fn lengths_of_covered(field: Place<'_>) -> impl Iterator<Item = &'static str> {
    let covered = covered_fields(field.record, field.member());
    let lengths = field.record.members.iter().filter(move |member| match member.role {
        _ if member.bits.is_some() => false,
        Role::LenOf(over, _) => over.indices().all(|index| covered.contains(&index)),
        Role::CountOf(index, _) | Role::UnpackedLenOf(index) => covered.contains(&index),
        _ => false,
    });
    lengths.map(|member| member.name)
}

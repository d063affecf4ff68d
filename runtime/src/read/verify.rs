//! Checking computed fields and assertions against what was read.

use alloc::format;
use alloc::string::String;
use core::fmt::Debug;
use core::ops::Range;

use super::Reader;
use crate::checksum::Checksum;
use crate::checksum::covered::{Covered, gather};
use crate::error::Term;
use crate::error::{Error, ErrorKind, Result, join_path};
use crate::escape::Excerpt;
use crate::field::{Field, Int};
use crate::schema::{Member, Over, Record, Role, in_hex};
use crate::trace::UnequalCopies;
use crate::trace::clues::{Clue, Verdict};

impl Reader<'_> {
    /// Compares a checksum field with the bytes it covers.
    #[inline]
    pub fn verify_checksum<C: Checksum, T: From<C::Output> + PartialEq + Debug>(
        &mut self,
        field: Place<'_>,
        over: Over,
        stored: &T,
    ) -> Result<()> {
        let computed = C::compute(&self.bytes[field.bytes_of(over)]);
        self.compare_checksum::<C, T>(field, &[Covered::Run(over)], computed.into(), stored)
    }

    /// The same for a checksum of several parts. If a fault has hidden one, nothing is compared.
    pub fn verify_checksum_of<C: Checksum, T: From<C::Output> + PartialEq + Debug>(
        &mut self,
        field: Place<'_>,
        parts: &[Covered<'_>],
        stored: &T,
    ) -> Result<()> {
        let Some(covered) = gather(&self.bytes, field, parts) else {
            self.explain(field, || "not checked, since what it covers is damaged".into());
            self.note_check(field, parts, Verdict::Hidden);
            return Ok(());
        };
        self.compare_checksum::<C, T>(field, parts, C::compute(&covered).into(), stored)
    }

    #[inline]
    fn compare_checksum<C: Checksum, T: PartialEq + Debug>(
        &mut self,
        field: Place<'_>,
        parts: &[Covered<'_>],
        computed: T,
        stored: &T,
    ) -> Result<()> {
        if self.keeps_clues() {
            self.note_check(field, parts, Verdict::of(stored, &computed));
        }
        if computed == *stored {
            self.explain(field, || format!("correct {}", C::NAME));
            if let Some(tracer) = &mut self.tracer {
                let own = self.bytes.get(field.value_bytes()).unwrap_or_default();
                tracer.confirmed.checksums += 1;
                tracer.confirmed.checksum_bytes += crate::examine::telling_len(own);
            }
            return Ok(());
        }
        let expected = Term::Checksum(Some(C::NAME), in_hex(&computed));
        let found = Term::Checksum(None, in_hex(stored));
        self.fault(field.blame(Error::unlike(ErrorKind::Checksum, expected, found)))
    }

    /// Compares a mirror field with its original.
    #[inline]
    pub fn verify_mirror(&mut self, field: Place<'_>, over: Over) -> Result<()> {
        if self.bytes[field.bytes_of(over)] != self.bytes[field.value_bytes()] {
            return self.report_unequal_copies(field, over);
        }
        self.explain(field, || "equals its original".into());
        Ok(())
    }

    #[cold]
    fn report_unequal_copies(&mut self, field: Place<'_>, over: Over) -> Result<()> {
        let original = field.bytes_of(over);
        let copy = field.value_bytes();
        let pairs = self.bytes[original.clone()].iter().zip(&self.bytes[copy.clone()]);
        let equal = pairs.take_while(|(a, b)| a == b).count();
        let original_offset = original.start + equal;
        let original_field = field.name_at(original_offset);
        let shown = |bytes: &Range<usize>| {
            let differing = self.bytes[bytes.clone()].get(equal..=equal);
            differing.map_or("its end".into(), hex::encode)
        };
        let message = format!(
            "the copies first differ in their byte {equal}: `{original_field}` has {} at offset \
             {original_offset}, and this one has {} at offset {}",
            shown(&original),
            shown(&copy),
            copy.start + equal,
        );
        self.note(|reader| {
            let original = reader.locate(original_field, original.clone());
            Some(Clue::Mirror(reader.locate(field.member().name, copy.clone()), original))
        });
        if let Some(tracer) = &mut self.tracer
            && !tracer.has_omitted_copies()
        {
            let copies = UnequalCopies {
                error: tracer.errors.len(),
                bytes: (tracer.layers == 0).then_some((original, copy)),
                original_field: join_path(&tracer.path(), original_field),
                original_offset,
            };
            tracer.unequal_copies.push(copies);
        }
        self.fault(field.blame(Error::new(ErrorKind::Mirror, message)))
    }

    /// Compares a length or count with what it measures.
    #[inline]
    pub fn verify_measure(&mut self, field: Place<'_>, stored: Int, actual: Int) -> Result<()> {
        if stored == actual {
            return Ok(());
        }
        let error = Error::unlike(ErrorKind::Length, Term::Number(actual), Term::Number(stored));
        self.fault(field.blame(error))
    }

    /// Compares a count with the items of its list, unless that lacks items which were damaged.
    #[inline]
    pub fn verify_count(&mut self, field: Place<'_>, stored: Int, actual: Int) -> Result<()> {
        if stored > actual && self.has_lost_items(field, actual) {
            return Ok(());
        }
        self.verify_measure(field, stored, actual)
    }

    /// Whether the list that `count` counts has spans for more than the `kept` items in its value.
    #[cold]
    fn has_lost_items(&mut self, count: Place<'_>, kept: Int) -> bool {
        let Role::CountOf(list, _) = count.member().role else { return false };
        let Some(tracer) = self.tracer.as_mut().filter(|tracer| tracer.lost_items > 0) else {
            return false;
        };
        let list = &count.record.members[list];
        let span = tracer.field(list.name).filter(|_| list.delimiter.is_empty());
        span.is_some_and(|span| span.part_count() as Int > kept)
    }

    /// Compares a `calc` field with the value of its expression.
    pub fn verify_calc<T: PartialEq + Debug>(
        &mut self,
        field: Place<'_>,
        stored: &T,
        computed: Result<T>,
    ) -> Result<()> {
        let error = match computed {
            Ok(computed) if computed == *stored => return Ok(()),
            Ok(computed) => {
                self.note_repeat(field, &computed);
                let expected = format_args!("{computed:?}");
                Error::mismatch(ErrorKind::Inconsistent, expected, format_args!("{stored:?}"))
            }
            Err(error) => error,
        };
        self.fault(field.blame(error))
    }

    /// A computed field is written anew, so an unusual spelling that is not kept would be lost.
    #[inline]
    pub fn verify_spelling<T: Field>(&mut self, field: Place<'_>, stored: &T) -> Result<()> {
        let spelling = stored.unusual_spelling();
        if spelling.is_usual() {
            return Ok(());
        }
        let expected = "the usual spelling of this number (`keep_spelling` allows others)";
        let error = Error::mismatch(ErrorKind::Syntax, expected, Excerpt(spelling.bytes()));
        self.fault(field.blame(error))
    }

    /// Gives an error that belongs to no field the present offset.
    #[cold]
    pub fn blame(&self, error: Error) -> Error {
        error.at(self.position as u64)
    }

    /// Reports the outcome of an assertion.
    #[inline]
    pub fn verify(&mut self, outcome: Result<()>) -> Result<()> {
        outcome.or_else(|error| self.fault(error))
    }

    #[inline]
    fn explain(&mut self, field: Place<'_>, meaning: impl FnOnce() -> String) {
        if let Some(tracer) = &mut self.tracer {
            tracer.explain(field.member().name, meaning());
        }
    }
}

/// One field of the record that is being read.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    /// The record.
    pub record: &'static Record,
    /// The field's index in it.
    pub index: usize,
    /// The start of the record, the start of each field so far, and the end of the last. A reader
    /// that follows offsets adds a mark for each field, which has the start of a target's first.
    pub marks: &'a [usize],
}

impl Place<'_> {
    #[inline]
    pub(crate) fn member(self) -> &'static Member {
        &self.record.members[self.index]
    }

    #[inline]
    pub(crate) fn bytes_of(self, over: Over) -> Range<usize> {
        let start = over.first.map_or(self.marks[0], |first| self.start_of(first));
        // A target that could not be read has no end.
        start..self.marks[over.last + 2].max(start)
    }

    /// Where field `index` starts.
    #[inline]
    pub fn start_of(self, index: usize) -> usize {
        let own_mark = self.marks.get(self.record.members.len() + 2 + index);
        *own_mark.filter(|_| self.record.starts_target(index)).unwrap_or(&self.marks[index + 1])
    }

    #[inline]
    pub(crate) fn value_bytes(self) -> Range<usize> {
        let member = self.member();
        let start = self.start_of(self.index) + member.magic.len();
        start..self.marks[self.index + 2] - member.suffix.len()
    }

    /// The name of the record's field that has the byte at `offset`.
    fn name_at(self, offset: usize) -> &'static str {
        let index = self.marks[2..].iter().position(|&end| offset < end);
        match index {
            _ if offset < self.marks[1] => "magic",
            Some(index) => self.record.members[index].name,
            None => self.member().name,
        }
    }

    /// Gives an error this field's path and offset.
    #[inline]
    pub fn blame(self, error: Error) -> Error {
        let member = self.member();
        let offset = self.start_of(self.index) + member.bits.map_or(0, |bits| bits.offset / 8);
        error.at(offset as u64).within(member.name)
    }
}

//! The spans of targets, which are read where their offsets are and shown where their bytes are.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::{Tracer, cut_off};
use crate::offsets::survey::Survey;
use crate::offsets::{Pointer, RegionId};
use crate::span::{Kind, Span, Value};

/// The spans of one target, until its region is complete.
pub(crate) struct Target {
    region: RegionId,
    is_sound: bool,
    /// It has no name, and only holds the spans of the target's fields.
    span: Span,
}

impl Tracer {
    pub(crate) fn open_target(&mut self, pointer: Pointer, start: usize) {
        let meaning = format!("points to `{}` at offset {start}", pointer.target_name());
        self.explain(pointer.member().name, meaning);
        self.open("".into(), "", start);
        self.current.kind = Kind::Target;
        self.has_targets = true;
    }

    /// Ends the target that was opened last, at the end of `read`, and keeps what lies in `shown`.
    pub(crate) fn take_target(
        &mut self,
        pointer: Pointer,
        read: &[u8],
        shown: &[u8],
        is_sound: bool,
    ) -> Target {
        let mut span = self.take(read);
        cut_off(&mut span, shown);
        let path = self.path();
        for field in &mut span.fields {
            field.name = field.path(&path).into();
            field.is_target = true;
        }
        if let Some(first) = span.fields.first_mut() {
            let from = format!("from `{}`", crate::error::join_path(&path, pointer.member().name));
            first.meaning =
                Some(first.meaning.iter().fold(from, |from, own| format!("{own}; {from}")));
        }
        Target { region: pointer.table, is_sound, span }
    }

    /// The span of the field `name` of the record that is being read, which may be in a target now.
    pub(crate) fn field(&mut self, name: &str) -> Option<&mut Span> {
        let record = self.parents.last_mut().filter(|_| self.current.kind == Kind::Target);
        let outside = record.into_iter().flat_map(|record| &mut record.fields);
        self.current.fields.iter_mut().chain(outside).find(|span| span.name == name)
    }

    /// Says what that field means.
    pub(crate) fn explain(&mut self, name: &str, meaning: String) {
        if let Some(span) = self.field(name) {
            span.meaning = Some(meaning);
        }
    }

    /// Moves the targets of the holder that has just been read into the spans of its regions.
    pub(crate) fn place_targets(&mut self, targets: Vec<Target>, survey: &Survey, input: &[u8]) {
        let mut by_region = BTreeMap::<_, Vec<_>>::new();
        for target in targets {
            let Some(bytes) = survey.region(target.region) else { continue };
            // A table lies in a target of a larger region, so that one must be filled first.
            let order = (Reverse(bytes.len()), target.region, bytes.start, bytes.end);
            by_region.entry(order).or_default().push(target);
        }
        for ((.., start, end), targets) in by_region {
            if let Some(region) =
                empty_region(&mut self.current, &(start as u64 * 8..end as u64 * 8))
            {
                region.fields = with_gaps(without_overlaps(targets, input), start..end, input);
                region.value = Value::None;
            }
        }
    }
}

/// The span below `span` of a region that takes exactly `bits`, and has no parts yet.
fn empty_region<'a>(span: &'a mut Span, bits: &Range<u64>) -> Option<&'a mut Span> {
    if span.fields.is_empty() {
        let is_it = span.kind == Kind::Region && (span.bit_offset..span.bit_end()) == *bits;
        return is_it.then_some(span);
    }
    let index = span.fields.partition_point(|field| field.bit_end() <= bits.start);
    empty_region(span.fields.get_mut(index)?, bits)
}

/// The targets that can be shown, by their bytes. Of shared bytes the first and longest is shown,
/// and of a damaged target what no sound one has.
fn without_overlaps(mut targets: Vec<Target>, input: &[u8]) -> BTreeMap<(u64, u64), Vec<Span>> {
    targets.sort_by_key(|it| {
        (!it.is_sound, it.span.bit_len == 0, it.span.bit_offset, Reverse(it.span.bit_len))
    });
    let mut shown = BTreeMap::<_, Vec<Span>>::new();
    for Target { mut span, .. } in targets {
        let Range { start, end } = span.bytes();
        let last_allowed = if start == end { (start, start) } else { (start, u64::MAX) };
        if shown
            .range(..=last_allowed)
            .next_back()
            .is_some_and(|((_, other_end), _)| *other_end > start)
        {
            continue;
        }
        if let Some(((next, _), _)) = shown.range((start + 1, 0)..).next() {
            cut_off(&mut span, &input[..*next as usize]);
        }
        shown.entry((start, span.bytes().end)).or_default().append(&mut span.fields);
    }
    shown
}

fn with_gaps(
    shown: BTreeMap<(u64, u64), Vec<Span>>,
    region: Range<usize>,
    input: &[u8],
) -> Vec<Span> {
    let gap = |bytes: Range<u64>| {
        let value = Value::Bytes(input[bytes.start as usize..bytes.end as usize].into());
        Span::new("gap", "Bytes that no offset points to.", bytes).with_value(value)
    };
    let mut fields = Vec::new();
    let mut reached = region.start as u64;
    for span in shown.into_values().flatten() {
        // An empty target may lie outside its region.
        if span.bit_offset < region.start as u64 * 8 || span.bit_end() > region.end as u64 * 8 {
            continue;
        }
        let start = span.bytes().start;
        fields.extend((reached < start).then(|| gap(reached..start)));
        reached = span.bytes().end;
        fields.push(span);
    }
    fields.extend((reached < region.end as u64).then(|| gap(reached..region.end as u64)));
    fields
}

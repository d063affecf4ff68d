//! Builds the tree of spans during an examining read.

pub(crate) mod clues;
mod compact;
mod faults;
mod placing;
pub(crate) mod targets;

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use clues::Clue;
use faults::Faults;

use crate::compact::CompactList;
use crate::examine::Confirmed;
use crate::span::{Span, Status, Value};
use crate::{Error, Keep};

pub(crate) struct Tracer {
    pub(crate) keep: Keep,
    /// The spans that are being read, outermost first, without the innermost.
    parents: Vec<Span>,
    pub(crate) current: Span,
    pub(crate) errors: Faults,
    /// The fields that were skipped. A blank stands in for each, so the value must not be handed out.
    pub(crate) stand_ins: usize,
    /// The items that their lists lack, because they could not be read.
    pub(crate) lost_items: usize,
    /// How many encodings lie between the input and the bytes that are being read.
    pub(crate) layers: usize,
    pub(crate) unequal_copies: Vec<UnequalCopies>,
    pub(crate) has_targets: bool,
    pub(crate) confirmed: Confirmed,
    /// Whether the read is for a repair.
    pub(crate) keeps_clues: bool,
    pub(crate) clues: CompactList<Clue>,
    /// Whether an item with any fault is left out of its list, where the others can do without it.
    pub(crate) drops_items: bool,
    /// How many bytes were decoded or read again.
    pub(crate) extra_work: usize,
}

/// A `mirror` that differs from its original.
pub(crate) struct UnequalCopies {
    /// The index of its fault among the errors.
    pub error: usize,
    /// Where the original and the copy are, unless they are inside an encoding.
    pub bytes: Option<(Range<usize>, Range<usize>)>,
    /// The field of the original in which they first differ, with the offset.
    pub original_field: String,
    pub original_offset: usize,
}

/// How far a tracer had come at some moment.
pub(crate) struct TraceMark {
    pub errors: usize,
    pub stand_ins: usize,
    pub clues: usize,
    confirmed: Confirmed,
    lost_items: usize,
    unequal_copies: usize,
    fields: usize,
    doc: &'static str,
}

impl Tracer {
    pub(crate) fn new(keep: Keep) -> Self {
        let current = Span::new("", "", 0..0);
        Self {
            keep,
            parents: Vec::new(),
            current,
            errors: Faults::new(keep.most_faults()),
            stand_ins: 0,
            lost_items: 0,
            layers: 0,
            unequal_copies: Vec::new(),
            has_targets: false,
            confirmed: Confirmed::default(),
            keeps_clues: false,
            clues: CompactList::default(),
            drops_items: false,
            extra_work: 0,
        }
    }

    pub(crate) fn mark(&self) -> TraceMark {
        TraceMark {
            errors: self.errors.len(),
            stand_ins: self.stand_ins,
            clues: self.clues.len(),
            confirmed: self.confirmed,
            lost_items: self.lost_items,
            unequal_copies: self.unequal_copies.len(),
            fields: self.current.fields.len(),
            doc: self.current.doc,
        }
    }

    /// Keeps the spans and the faults since `mark`, but lets none of them count against the value.
    pub(crate) fn excuse(&mut self, mark: &TraceMark) {
        self.stand_ins = mark.stand_ins;
        self.lost_items = mark.lost_items;
        self.unequal_copies.truncate(mark.unequal_copies);
    }

    /// Forgets all since `mark`, which was made in the span that is the innermost now.
    pub(crate) fn go_back(&mut self, mark: &TraceMark) {
        self.excuse(mark);
        self.errors.truncate(mark.errors);
        self.clues.truncate(mark.clues);
        self.confirmed = mark.confirmed;
        self.current.fields.truncate(mark.fields);
        self.current.doc = mark.doc;
        if mark.fields == 0 {
            self.current.value = Value::None;
            self.current.decoded = None;
        }
    }

    /// Whether the fault of some unequal copies was not kept. Further ones then tell nothing new.
    pub(crate) fn has_omitted_copies(&self) -> bool {
        let last = self.unequal_copies.last().filter(|last| last.error < self.errors.len());
        last.is_some_and(|last| self.errors.get(last.error).is_none())
    }

    /// Makes the last finished span end with `read`.
    pub(crate) fn end_last_field_at(&mut self, read: &[u8]) {
        let Some(mut last) = self.current.fields.pop() else { return };
        cut_off(&mut last, read);
        let end = last.bytes().end as usize;
        self.parents.push(core::mem::replace(&mut self.current, last));
        self.skip(read, end);
        self.close(read);
    }

    pub(crate) fn open(&mut self, name: Cow<'static, str>, doc: &'static str, at: usize) {
        let span = Span::new(name, doc, at as u64..at as u64);
        self.parents.push(core::mem::replace(&mut self.current, span));
    }

    /// Ends the innermost span at the end of `read`, the input so far, and returns it.
    pub(crate) fn take(&mut self, read: &[u8]) -> Span {
        let parent = self.parents.pop().unwrap_or_else(|| Span::new("", "", 0..0));
        let mut span = core::mem::replace(&mut self.current, parent);
        span.bit_len = read.len() as u64 * 8 - span.bit_offset;
        // Bytes that no field claimed are those at which a read failed or after it.
        match span.fields.last().map(Span::bit_end) {
            Some(end) if end < span.bit_end() => span.fields.push(unread(read, end)),
            None if span.value == Value::None && span.bit_len > 0 => {
                span.value = Value::Bytes(read[span.bytes().start as usize..].into());
            }
            _ => {}
        }
        span
    }

    pub(crate) fn close(&mut self, read: &[u8]) {
        let span = self.take(read);
        self.current.fields.push(span);
    }

    /// Turns a value that the innermost span read itself into its first part, so that more can follow.
    pub(crate) fn make_group(&mut self, read: &[u8]) {
        let bits = self.current.bit_offset..read.len() as u64 * 8;
        if self.current.fields.is_empty() && !bits.is_empty() {
            let value = match core::mem::replace(&mut self.current.value, Value::None) {
                Value::None => Value::Bytes(read[bits.start as usize / 8..].into()),
                value => value,
            };
            let mut own = Span::of_bits("value", "", bits).with_value(value);
            own.decoded = self.current.decoded.take();
            self.current.fields.push(own);
        }
    }

    /// Attributes the bytes of `read` from `start` on to no field.
    pub(crate) fn skip(&mut self, read: &[u8], start: usize) {
        if start < read.len() {
            self.make_group(&read[..start]);
            let covered = self.current.fields.last().map_or(self.current.bit_offset, Span::bit_end);
            self.current.fields.push(unread(read, covered));
        }
    }

    /// Records an error whose path is relative to the innermost span.
    pub(crate) fn report(&mut self, error: Error) {
        let is_kept = self.errors.wants(&error);
        self.errors.push(if is_kept { error.within(self.path()) } else { error });
    }

    /// The path of the innermost span.
    pub(crate) fn path(&self) -> String {
        let spans = self.parents.iter().chain([&self.current]);
        spans.fold(String::new(), |path, span| span.path(&path))
    }
}

/// Drops what `span` has beyond `read`. The field that is cut in two keeps its bytes as its value.
fn cut_off(span: &mut Span, read: &[u8]) {
    let end = read.len() as u64 * 8;
    if span.bit_end() <= end {
        return;
    }
    if span.is_run() {
        return span.change_opened(|run| cut_off(run, read));
    }
    span.bit_len = end - span.bit_offset;
    span.decoded = None;
    span.fields.retain(|field| field.bit_offset < end);
    match span.fields.last_mut() {
        Some(last) => cut_off(last, read),
        None => span.value = Value::Bytes(read[span.bytes().start as usize..].into()),
    }
}

fn unread(read: &[u8], from_bit: u64) -> Span {
    let doc = "Bytes that a fault kept from being read.";
    let mut span = Span::of_bits("unread", doc, from_bit..read.len() as u64 * 8);
    span.status = Status::Unread;
    span.with_value(Value::Bytes(read[from_bit as usize / 8..].into()))
}

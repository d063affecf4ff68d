//! What an examining read says about one version of a file, and which of two versions is better.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use crate::examine::examine_with_tracer;
use crate::span::Span;
use crate::trace::Tracer;
use crate::trace::clues::{Check, Clue, Verdict};
use crate::{Error, Examined, Format, Options};

pub(super) struct Reading {
    pub span: Span,
    pub errors: Vec<Error>,
    pub clues: Vec<Clue>,
    /// How many bytes were read or decoded for it.
    pub work: usize,
}

/// What to do with an item that has a fault.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum DamagedItems {
    Keep,
    Drop,
}

impl Reading {
    pub fn of<T: Format>(bytes: &[u8], options: &Options<'_>) -> Self {
        Self::with_value::<T>(bytes, options, DamagedItems::Keep).0
    }

    /// The same with the value, if there is one that lacks nothing but the items to drop.
    pub fn with_value<T: Format>(
        bytes: &[u8],
        options: &Options<'_>,
        items: DamagedItems,
    ) -> (Self, Option<T>) {
        let mut tracer = Tracer::new();
        tracer.keeps_clues = true;
        tracer.drops_items = items == DamagedItems::Drop;
        let Examined { value, salvaged, span, errors, .. } =
            examine_with_tracer::<T>(bytes, options, &mut tracer);
        let value = if tracer.drops_items { salvaged } else { value };
        let work = bytes.len().saturating_add(tracer.extra_work);
        (Self { span, errors, clues: tracer.clues, work }, value)
    }

    pub fn checks(&self) -> impl Iterator<Item = &Check> {
        self.clues.iter().filter_map(|clue| match clue {
            Clue::Check(check) => Some(check),
            _ => None,
        })
    }

    pub fn passed_checks(&self) -> impl Iterator<Item = &Check> {
        self.checks().filter(|check| check.verdict == Verdict::Passed)
    }

    /// The checksums that pass here, and did not in `before`.
    pub fn gains_over<'a>(&'a self, before: &'a Self) -> impl Iterator<Item = &'a Check> {
        let known: BTreeSet<_> = before.passed_checks().map(identity).collect();
        self.passed_checks().filter(move |check| !known.contains(&identity(check)))
    }

    /// Higher is better. Checksums come first, because a fault that ends a read hides the others.
    pub fn rank(&self) -> (usize, Reverse<usize>) {
        (self.passed_checks().count(), Reverse(self.errors.len()))
    }

    /// Whether it ranks higher than `before`, and fails no checksum that passed there.
    pub fn is_better_than(&self, before: &Self) -> bool {
        let passed: BTreeSet<_> = before.passed_checks().map(identity).collect();
        let mut others = self.checks().filter(|check| check.verdict != Verdict::Passed);
        self.rank() > before.rank() && !others.any(|check| passed.contains(&identity(check)))
    }

    /// The path of a `try_each` enum whose variant is in doubt.
    pub fn tie(&self) -> Option<&str> {
        self.clues.iter().find_map(|clue| match clue {
            Clue::Tie(path) => Some(path.as_str()),
            _ => None,
        })
    }

    /// The path and the span of the innermost field that has the byte at `offset`.
    pub fn field_at(&self, offset: usize) -> (String, &Span) {
        let mut path = String::new();
        let mut span = &self.span;
        loop {
            let index = span.fields.partition_point(|field| field.bit_end() <= offset as u64 * 8);
            let Some(field) = span.fields.get(index) else { return (path, span) };
            path = field.path(&path);
            span = field;
        }
    }

    /// The bytes of the lengths that measure what `check` covers.
    pub fn lengths_of<'a>(&'a self, check: &'a Check) -> impl Iterator<Item = Range<usize>> {
        check.lengths.iter().filter_map(|path| self.span.get(path)).map(bytes_of)
    }
}

pub(super) fn bytes_of(span: &Span) -> Range<usize> {
    span.bytes().start as usize..span.bytes().end as usize
}

/// What tells that two readings speak of the same checksum.
fn identity(check: &Check) -> (usize, &str) {
    (check.field.bytes.start, &check.field.path)
}

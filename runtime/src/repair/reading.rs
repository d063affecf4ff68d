//! What an examining read says about one version of a file, and which of two versions is better.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use crate::compact::{CompactList, fingerprint};
use crate::examine::examine_with_tracer;
use crate::span::Span;
use crate::trace::Tracer;
use crate::trace::clues::{Check, Clue, Located, Verdict};
use crate::{Error, Examined, Format, Keep, Options};

pub(super) struct Reading {
    pub span: Span,
    /// The first faults.
    pub errors: Vec<Error>,
    /// How many more there are.
    pub omitted_errors: usize,
    clues: CompactList<Clue>,
    /// The identities of the checksums that pass, sorted.
    passed: Vec<u64>,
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
        let mut tracer = Tracer::new(Keep::Compact);
        tracer.keeps_clues = true;
        tracer.drops_items = items == DamagedItems::Drop;
        let Examined { value, salvaged, span, errors, omitted_errors, .. } =
            examine_with_tracer::<T>(bytes, options, &mut tracer);
        let value = if tracer.drops_items { salvaged } else { value };
        let work = bytes.len().saturating_add(tracer.extra_work);
        let mut reading =
            Self { span, errors, omitted_errors, clues: tracer.clues, passed: Vec::new(), work };
        reading.passed = reading.passed_checks().map(|check| identity(&check)).collect();
        reading.passed.sort_unstable();
        (reading, value)
    }

    pub fn clues(&self) -> impl Iterator<Item = Clue> {
        self.clues.iter().map(Cow::into_owned)
    }

    pub fn checks(&self) -> impl Iterator<Item = Check> {
        self.clues().filter_map(|clue| match clue {
            Clue::Check(check) => Some(check),
            _ => None,
        })
    }

    pub fn passed_checks(&self) -> impl Iterator<Item = Check> {
        self.checks().filter(|check| check.verdict == Verdict::Passed)
    }

    fn has_passed(&self, check: &Check) -> bool {
        self.passed.binary_search(&identity(check)).is_ok()
    }

    /// The checksums that pass here, and did not in `before`.
    pub fn gains_over(&self, before: &Self) -> impl Iterator<Item = Check> {
        self.passed_checks().filter(|check| !before.has_passed(check))
    }

    /// Higher is better. Checksums come first, because a fault that ends a read hides the others.
    pub fn rank(&self) -> (usize, Reverse<usize>) {
        (self.passed.len(), Reverse(self.errors.len() + self.omitted_errors))
    }

    /// Whether it ranks higher than `before`, and fails no checksum that passed there.
    pub fn is_better_than(&self, before: &Self) -> bool {
        let mut others = self.checks().filter(|check| check.verdict != Verdict::Passed);
        self.rank() > before.rank() && !others.any(|check| before.has_passed(&check))
    }

    /// The path of a `try_each` enum whose variant is in doubt.
    pub fn tie(&self) -> Option<String> {
        self.clues().find_map(|clue| match clue {
            Clue::Tie(path) => Some(path),
            _ => None,
        })
    }

    /// The innermost field that has the byte at `offset`.
    pub fn field_at(&self, offset: usize) -> Leaf {
        leaf_at(&self.span, String::new(), offset as u64 * 8)
    }

    /// The bytes of the lengths that measure what `check` covers.
    pub fn lengths_of<'a>(&'a self, check: &'a Check) -> impl Iterator<Item = Range<usize>> {
        check.lengths.iter().filter_map(|path| self.span.find(path)).map(|span| bytes_of(&span))
    }
}

/// A field without parts.
pub(super) struct Leaf {
    pub located: Located,
    pub is_magic: bool,
    pub is_encoded: bool,
}

fn leaf_at(span: &Span, path: String, bit: u64) -> Leaf {
    let index = span.fields.partition_point(|field| field.bit_end() <= bit);
    match span.fields.get(index).map(Span::opened) {
        Some(field) => leaf_at(&field, field.path(&path), bit),
        None => Leaf {
            located: Located { path, bytes: bytes_of(span) },
            is_magic: span.name == "magic",
            is_encoded: span.decoded.is_some(),
        },
    }
}

pub(super) fn bytes_of(span: &Span) -> Range<usize> {
    span.bytes().start as usize..span.bytes().end as usize
}

/// What tells that two readings speak of the same checksum.
fn identity(check: &Check) -> u64 {
    fingerprint(&[&check.field.bytes.start.to_le_bytes(), check.field.path.as_bytes()])
}

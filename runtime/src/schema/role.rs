//! Where the values of computed fields come from.

use alloc::string::String;

use super::Expr;
use crate::checksum::Checksum;

/// Where a field's value comes from when it is written.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Role {
    /// From the Rust value.
    Stored,
    /// The encoded length of some fields, less a bias.
    LenOf(Over, i128),
    /// The number of items in the field with this index, less a bias.
    CountOf(usize, i128),
    /// The decompressed length of the field with this index.
    UnpackedLenOf(usize),
    /// A checksum over the encoded bytes of some fields.
    Checksum(&'static Algorithm, Over),
    /// A copy of the encoded bytes of some fields.
    Mirror(Over),
    /// The tag of the variant in the field with this index.
    TagOf(usize),
    /// The value of an expression over other fields.
    Calc(&'static Expr),
    /// The tag that chose an `other` variant. The Rust value holds it, and it takes no bytes here.
    OwnTag,
    /// A checksum over these parts, one after another.
    ChecksumOf(&'static Algorithm, &'static [Coverage]),
    /// The place of some fields, less a bias.
    OffsetOf(Over, i128),
}

impl Role {
    /// The algorithm, if it is a checksum.
    pub const fn algorithm(self) -> Option<&'static Algorithm> {
        match self {
            Self::Checksum(algorithm, _) | Self::ChecksumOf(algorithm, _) => Some(algorithm),
            _ => None,
        }
    }
}

/// One part of what a checksum covers.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Coverage {
    /// The encoded bytes of some fields.
    Run(Over),
    /// What the field with this index decodes to.
    Decoded(usize),
    /// The encoded bytes at a path within the field with this index.
    Nested(usize, &'static str),
    /// The bytes that the value of this text would have as a field.
    Value(&'static str),
}

/// A run of fields in one record.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Over {
    /// The index of the first field; `None` starts at the record's first byte, magic included.
    pub first: Option<usize>,
    /// The index of the last field.
    pub last: usize,
}

impl Over {
    #[doc(hidden)]
    pub const fn new(first: Option<usize>, last: usize) -> Self {
        Self { first, last }
    }

    pub(crate) fn contains(self, index: usize) -> bool {
        self.indices().contains(&index)
    }

    pub(crate) fn indices(self) -> core::ops::RangeInclusive<usize> {
        self.first.unwrap_or(0)..=self.last
    }

    /// `marks` holds the start of the record, the start of each field, and the end.
    #[inline]
    pub(crate) fn bytes(self, marks: &[usize]) -> core::ops::Range<usize> {
        marks[self.first.map_or(0, |first| first + 1)]..marks[self.last + 2]
    }
}

/// What the docs say about a [`Checksum`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Algorithm {
    /// Its name.
    pub name: &'static str,
    /// Its parameters, in words.
    pub parameters: &'static str,
    /// Computes it and spells the result in hex.
    pub sample: fn(&[u8]) -> String,
}

impl Algorithm {
    #[doc(hidden)]
    pub const fn of<C: Checksum>() -> Self {
        Self {
            name: C::NAME,
            parameters: C::PARAMETERS,
            sample: |bytes| in_hex(&C::compute(bytes)),
        }
    }
}

/// Spells a checksum, whether it is a number, a wrapped number or a byte array.
pub(crate) fn in_hex(value: &impl core::fmt::Debug) -> String {
    let mut digits = alloc::format!("{value:02x?}");
    if let Some((_, inner)) = digits.split_once('(') {
        digits = inner.into();
    }
    digits.retain(|c| c.is_ascii_hexdigit());
    alloc::format!("0x{digits}")
}

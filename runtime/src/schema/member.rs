use alloc::string::String;

use binrw::Endian;

use super::{Expr, Shape};
use crate::checksum::Checksum;

/// One field of a [`Record`](super::Record).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Member {
    /// The field's name; for a tuple field, the variant's name or `value`.
    pub name: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// Whether it is the field of a tuple struct or variant.
    pub unnamed: bool,
    /// The layout of its value. A function, so that types can contain themselves.
    pub shape: fn() -> Shape,
    /// The byte order of its numbers.
    pub endian: Endian,
    /// Fixed bytes in front of the value.
    pub magic: &'static [u8],
    /// Fixed bytes after the value.
    pub suffix: &'static [u8],
    /// Whether it is an `Option`.
    pub optional: bool,
    /// When it is present. An optional field without a condition is present when its magic is.
    pub condition: Option<&'static Expr>,
    /// Which bytes its value takes.
    pub extent: Extent,
    /// The number of items in a list.
    pub count: Option<&'static Expr>,
    /// The byte between the items of a list.
    pub separator: Option<u8>,
    /// The values for the parameters of its type.
    pub args: &'static [Expr],
    /// The lowest and highest number allowed.
    pub range: Option<(i128, i128)>,
    /// The lowest and highest byte allowed in text.
    pub chars: Option<(u8, u8)>,
    /// The most items or bytes allowed.
    pub max_len: Option<usize>,
    /// A rule that holds once the field is read.
    pub assertion: Option<&'static Expr>,
    /// Whether it is stored or computed.
    pub role: Role,
}

impl Member {
    #[doc(hidden)]
    pub const fn new(name: &'static str, doc: &'static str, shape: fn() -> Shape) -> Self {
        Self {
            name,
            doc,
            unnamed: false,
            shape,
            endian: Endian::Little,
            magic: &[],
            suffix: &[],
            optional: false,
            condition: None,
            extent: Extent::Natural,
            count: None,
            separator: None,
            args: &[],
            range: None,
            chars: None,
            max_len: None,
            assertion: None,
            role: Role::Stored,
        }
    }

    /// The encoded length with magic and suffix, if it is always the same.
    pub fn fixed_size(&self) -> Option<usize> {
        if self.optional {
            return None;
        }
        let value = match (self.extent, (self.shape)(), self.count) {
            (Extent::Size(size), ..) => size.constant()?,
            (Extent::Natural, Shape::List(item, None), Some(count)) if self.separator.is_none() => {
                count.constant()?.checked_mul(item.fixed_size()?)?
            }
            (Extent::Natural, shape, _) => shape.fixed_size()?,
            _ => return None,
        };
        Some(self.magic.len() + value + self.suffix.len())
    }

    /// The step that this field adds to a path in JSON: none if it has no name.
    pub(crate) fn json_step(&self) -> &'static str {
        if self.unnamed { "" } else { self.name }
    }
}

/// Which bytes a field's value takes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Extent {
    /// As many as its type reads.
    Natural,
    /// Exactly this many.
    Size(&'static Expr),
    /// Up to this offset from the start of the record.
    PadTo(&'static Expr),
    /// Up to the next multiple of this, counted from the start of the record.
    Align(usize),
    /// Up to this byte, or to the end.
    Until(u8),
    /// What is left of the length in the field with this index.
    MeasuredBy(usize),
}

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

//! The types that a declared field can have.

pub mod bitfield;
pub mod choice;
pub(crate) mod digits;
pub(crate) mod layer;
pub(crate) mod list;
pub(crate) mod number;
pub(crate) mod padding;
pub(crate) mod text;
pub(crate) mod view;

use alloc::format;
use alloc::vec::Vec;

#[cfg(feature = "json")]
pub(crate) use serde_json::Value as Json;

use crate::error::{Error, ErrorKind, Result};
#[cfg(feature = "arbitrary")]
pub(crate) use crate::generate::Generator;
pub(crate) use crate::read::Reader;
use crate::schema::{Extent, Member, Shape};
pub(crate) use crate::write::Writer;

/// What expressions compute in: wide enough for every field, signed or not.
pub type Int = i128;

/// All that can be done with the value of a field. Only the macros and this crate implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of a declared field",
    label = "not a field type",
    note = "put `#[savespec::format]` on it, or wrap a type that binrw reads in `savespec::Binrw<_>`"
)]
pub trait Field: Sized {
    /// The layout.
    const SHAPE: Shape;

    /// Any value: it holds a place while writing, or stands in for what could not be read.
    fn blank() -> Self;
    /// Reads one value.
    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self>;
    /// Writes one value.
    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()>;

    /// The editable form.
    #[cfg(feature = "json")]
    fn to_json_value(&self) -> Json;
    /// The value of an editable form.
    #[cfg(feature = "json")]
    fn from_json_value(json: &Json) -> Result<Self>;

    /// A value that `write` is likely to accept.
    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self>;

    /// Lets a list of `u8` be handled as one byte string.
    fn as_bytes(_items: &[Self]) -> Option<&[u8]> {
        None
    }

    /// The same, for reading into an array.
    fn as_bytes_mut(_items: &mut [Self]) -> Option<&mut [u8]> {
        None
    }

    /// The inverse of `as_bytes`.
    fn from_byte_string(_bytes: &[u8]) -> Vec<Self> {
        Vec::new()
    }
}

/// The layout of `T`, as a function for [`Member::shape`].
pub fn shape_of<T: Field>() -> Shape {
    T::SHAPE
}

/// A field's declaration, with its expressions evaluated.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    /// The declaration.
    pub member: &'static Member,
    /// The values for the parameters of the field's type.
    pub args: &'a [Int],
    /// The length in bytes; for `pad_to`, at first the offset.
    pub size: Option<Int>,
    /// The number of items.
    pub count: Option<Int>,
    /// The decompressed length that another field claims.
    pub unpacked_len: Option<Int>,
    /// The allowed numbers.
    pub range: Option<(Int, Int)>,
    /// Whether this is an item of the field rather than the field itself.
    pub is_item: bool,
}

impl Site<'_> {
    /// A site at which no expression has been evaluated yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(member: &'static Member) -> Self {
        let range = member.range;
        Self {
            member,
            args: &[],
            size: None,
            count: None,
            unpacked_len: None,
            range,
            is_item: false,
        }
    }

    /// The site of a value that is not inside another.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn root<T: Field>() -> Self {
        Self::new(const { &Member::new("", "", shape_of::<T>) })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn item(self) -> Self {
        Self { size: None, count: None, unpacked_len: None, is_item: true, ..self }
    }

    /// The field's length, given how far into its record it starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn resolve_size(&self, offset: usize) -> Option<Int> {
        match self.member.extent {
            Extent::PadTo(_) => self.size.map(|end| end.saturating_sub(offset as Int)),
            Extent::Align(unit) => Some(((unit - offset % unit) % unit) as Int),
            _ => self.size,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn max_len(&self) -> Option<usize> {
        self.member.max_len.filter(|_| !self.is_item)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn check_len(&self, len: usize, unit: &str) -> Result<()> {
        match self.max_len() {
            Some(max) if len > max => {
                Err(Error::mismatch(ErrorKind::OutOfRange, format!("at most {max} {unit}"), len))
            }
            _ => Ok(()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn check_range(&self, value: Int) -> Result<()> {
        match self.range {
            Some((min, max)) if !(min..=max).contains(&value) => Err(out_of_range(min, max, value)),
            _ => Ok(()),
        }
    }
}

impl Member {
    #[doc(hidden)]
    #[cold]
    pub fn broken_assertion(&self) -> Error {
        let text = self.assertion.map_or("", |assertion| assertion.text);
        Error::new(ErrorKind::Inconsistent, format_args!("expected `{text}` to hold"))
    }
}

/// A field that `count_of` can measure.
#[diagnostic::on_unimplemented(
    message = "`count_of` needs a `Vec`, and `{Self}` is none",
    note = "to store a length in bytes, use `len_of`"
)]
pub trait Counted {
    /// The number of items.
    fn items(&self) -> Int;
}

impl<T> Counted for Vec<T> {
    fn items(&self) -> Int {
        self.len() as Int
    }
}

#[cold]
pub(crate) fn out_of_range(min: Int, max: Int, found: impl core::fmt::Display) -> Error {
    Error::mismatch(ErrorKind::OutOfRange, format_args!("a number from {min} to {max}"), found)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn usable_size(size: Int) -> Result<usize> {
    usize::try_from(size)
        .map_err(|_| Error::mismatch(ErrorKind::Length, "a length that can exist", size))
}

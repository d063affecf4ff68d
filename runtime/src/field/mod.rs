//! The types that a declared field can have.

pub mod alternatives;
mod array;
pub mod bitfield;
pub(crate) mod bits;
mod boxed;
pub mod chains;
pub mod choice;
pub mod copies;
pub(crate) mod digits;
pub(crate) mod enciphered;
pub(crate) mod filler;
pub(crate) mod layer;
pub mod list;
pub mod mapped;
pub(crate) mod number;
pub(crate) mod padding;
mod restricted;
mod resume;
pub(crate) mod shared;
mod site;
pub(crate) mod slot;
pub(crate) mod stretch;
pub mod tag;
pub(crate) mod text;
mod tuple;
pub(crate) mod view;

use alloc::vec::Vec;

#[cfg(feature = "json")]
pub(crate) use crate::json::Document as Json;
pub(crate) use binrw::Endian;
pub use site::Site;
pub(crate) use site::{marker_bytes, out_of_range, usable_size};

pub(crate) use crate::error::{Error, ErrorKind, Result};
pub use crate::expression::Int;
#[cfg(feature = "arbitrary")]
pub(crate) use crate::generate::Generator;
#[cfg(feature = "json")]
pub(crate) use crate::nesting::Nesting;
use crate::number::Spelling;
pub(crate) use crate::plan::Facts;
use crate::plan::{OfType, Step};
pub(crate) use crate::read::Reader;
pub(crate) use crate::schema::Shape;
pub(crate) use crate::write::Writer;

/// Generated code names a field's type as `<Checked<{ T::IS_FIELD }> as Same<T>>::Type`. If `T` is no
/// field type, the compiler says so once, for the constant, and is silent about all that uses it.
pub struct Checked<const IS_FIELD: bool>;

/// See [`Checked`].
pub trait Same<T> {
    /// `T` itself.
    type Type;
}

impl<T, const IS_FIELD: bool> Same<T> for Checked<IS_FIELD> {
    type Type = T;
}

/// Any [`Field`]. An error about this trait is short, as it has no implementations to list.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of a declared field",
    label = "not a field type",
    note = "put `#[savespec::format]` on it, give the field a `map`, or wrap a type that binrw \
        reads in `savespec::Binrw<_>`"
)]
pub trait FieldType {
    /// Always true. Asking for it fails to compile for any other type; see [`Checked`].
    const IS_FIELD: bool = true;
}

#[diagnostic::do_not_recommend]
impl<T: Field> FieldType for T {}

/// All that can be done with the value of a field. Only the macros and this crate implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of a declared field",
    label = "not a field type",
    note = "put `#[savespec::format]` on it, give the field a `map`, or wrap a type that binrw \
        reads in `savespec::Binrw<_>`"
)]
pub trait Field: Sized {
    /// The layout.
    const SHAPE: Shape;
    /// What holds for every value.
    const FACTS: Facts = Facts::of_shape(&Self::SHAPE);
    /// The facts of its items, if it is a list. [`FACTS`](Self::FACTS) must not depend on this.
    const ITEM_FACTS: Option<Facts> = None;
    /// For a declared type: the steps of its record, or of each variant.
    const PLANS: &'static [&'static [Step]] = &[];
    /// The layout and the facts, for planning a record.
    const OF_TYPE: OfType = OfType { shape: Self::SHAPE, value: Self::FACTS, item: None };
    /// The layout as a function, so that types can contain themselves.
    const SHAPE_FN: fn() -> Shape = || Self::SHAPE;
    /// Whether the JSON of its holder has a key for it.
    const IS_IN_JSON: bool = true;

    /// Any value: it holds a place while writing, or stands in for what could not be read.
    fn blank() -> Option<Self>;
    /// Reads one value.
    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self>;
    /// Writes one value.
    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()>;

    /// The editable form.
    #[cfg(feature = "json")]
    fn to_json_value(&self, site: Site<'_>) -> Json;
    /// The value of an editable form.
    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, site: Site<'_>, nesting: Nesting) -> Result<Self>;

    /// A value that `write` is likely to accept.
    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self>;

    /// The value in exactly these bytes, if it has a window and they have no fault.
    fn from_window(_bytes: &[u8], _endian: Endian) -> Option<Self> {
        None
    }

    /// The inverse of `from_window`. The bytes start as zeros.
    fn to_window(&self, _bytes: &mut [u8], _endian: Endian) -> Option<()> {
        None
    }

    /// The values in a row of windows, each of `len` bytes.
    #[inline]
    fn from_windows(bytes: &[u8], len: usize, endian: Endian) -> Option<Vec<Self>> {
        let mut items = Vec::with_capacity(bytes.len() / len);
        for window in bytes.chunks_exact(len) {
            items.push(Self::from_window(window, endian)?);
        }
        Some(items)
    }

    /// What `previous` is in the next item of its list, given what it is in this one.
    #[inline]
    fn carry(&self, previous: i64) -> Result<i64> {
        Ok(previous)
    }

    /// Lets a list of `u8` be handled as one byte string.
    fn as_bytes(_items: &[Self]) -> Option<&[u8]> {
        None
    }

    /// The inverse of `as_bytes`.
    fn from_byte_string(_bytes: &[u8]) -> Vec<Self> {
        Vec::new()
    }

    /// Takes the bytes after its end mark, and says whether it can keep them.
    fn keep_stale_bytes(&mut self, _bytes: &[u8]) -> bool {
        false
    }

    /// Those bytes. They end where its field does.
    fn stale_bytes(&self) -> &[u8] {
        &[]
    }

    /// For padding that an edit before it can grow into: the length that it was read with.
    fn former_len(&self) -> Option<usize> {
        None
    }

    /// The same value with that length.
    fn with_former_len(self, _len: usize) -> Self {
        self
    }

    /// For a number that has several spellings: the one that it was read in.
    fn unusual_spelling(&self) -> Spelling {
        Spelling::USUAL
    }

    /// The same number, to be written in `spelling` if that spells it.
    fn with_spelling(self, _spelling: Spelling) -> Self {
        self
    }
}

//! What can be done with any declared type.

use alloc::vec::Vec;

use binrw::Endian;

use crate::args::Args;
use crate::field::{Field, Site};
use crate::read::Reader;
use crate::schema::Shape;
use crate::write::Writer;
use crate::{Error, ErrorKind, Examined, Keep, Limits, Result};

/// Reading and writing. Every type that is declared with [`format`](macro@crate::format) has it.
pub trait Format: Field {
    /// The layout, with the doc comments.
    const SCHEMA: Shape = Self::SHAPE;

    /// [`SCHEMA`](Self::SCHEMA), as a function.
    fn schema() -> Shape {
        Self::SHAPE
    }

    /// Reads a value that takes all of `bytes`.
    ///
    /// # Errors
    /// The first fault, with its field and offset.
    #[inline]
    fn from_bytes(bytes: &[u8]) -> Result<Self> {
        const { has_byte_order::<Self>() };
        Self::from_bytes_with(bytes, &Options::DEFAULT)
    }

    /// [`from_bytes`](Self::from_bytes) with other limits, with arguments or in a byte order.
    ///
    /// # Errors
    /// The first fault, with its field and offset.
    #[inline]
    fn from_bytes_with(bytes: &[u8], options: &Options<'_>) -> Result<Self> {
        read_whole(bytes, options)
    }

    /// Reads a value from the start of `bytes`, and returns it with the rest.
    ///
    /// # Errors
    /// The first fault, with its field and offset.
    #[inline]
    fn from_prefix(bytes: &[u8]) -> Result<(Self, &[u8])> {
        const { has_byte_order::<Self>() };
        let mut reader = Reader::new(bytes, Limits::DEFAULT, None);
        let value = Self::read(&mut reader, Options::DEFAULT.site::<Self>()?)?;
        Ok((value, &bytes[reader.position()..]))
    }

    /// Reads as much of `bytes` as can be read, and tells every bit's field and every fault.
    ///
    /// That takes some 200 bytes for each field. For a large input, see [`Keep`].
    fn examine(bytes: &[u8]) -> Examined<Self> {
        const { has_byte_order::<Self>() };
        Self::examine_with(bytes, &Options::DEFAULT)
    }

    /// [`examine`](Self::examine) with other limits, with arguments or in a byte order.
    fn examine_with(bytes: &[u8], options: &Options<'_>) -> Examined<Self> {
        crate::examine::examine(bytes, options)
    }

    /// Writes the value, with its lengths, counts and checksums computed.
    ///
    /// # Errors
    /// If the bytes would not read back as this value. The path is that of the JSON dump.
    #[inline]
    fn to_bytes(&self) -> Result<Vec<u8>> {
        const { has_byte_order::<Self>() };
        self.to_bytes_with(&Options::DEFAULT)
    }

    /// [`to_bytes`](Self::to_bytes) with other limits, with arguments or in a byte order.
    ///
    /// # Errors
    /// If the bytes would not read back as this value.
    #[inline]
    fn to_bytes_with(&self, options: &Options<'_>) -> Result<Vec<u8>> {
        let site = options.site::<Self>()?;
        if let (Some(len), Some(endian)) = (Self::FACTS.window(), site.window_order::<Self>()) {
            // Memory that is asked for as zeroed takes the allocator's slow path.
            let mut bytes: Vec<u8> = core::iter::repeat_n(0, len).collect();
            if self.to_window(&mut bytes, endian).is_some() {
                return Ok(bytes);
            }
        }
        Writer::new(&options.limits).whole(self, site)
    }
}

/// Fails to compile for a type that takes its byte order from a holder, where it has none.
pub const fn has_byte_order<T: Field>() {
    assert!(
        !T::FACTS.needs_order,
        "this type has no byte order; add `#[brw(little)]` or `#[brw(big)]` to it, or give one \
         with `Options::endian`"
    );
}

#[inline]
pub(crate) fn read_whole<T: Field>(bytes: &[u8], options: &Options<'_>) -> Result<T> {
    let site = options.site::<T>()?;
    if T::FACTS.window() == Some(bytes.len())
        && let Some(endian) = site.window_order::<T>()
        && let Some(value) = T::from_window(bytes, endian)
    {
        return Ok(value);
    }
    let mut reader = Reader::new(bytes, options.limits, None);
    let value = T::read(&mut reader, site)?;
    reader.finish().map(|()| value)
}

/// The names of a declared enum, as paths and JSON spell them.
pub trait Variants {
    /// The name of this value's variant, in snake case.
    fn variant_name(&self) -> &'static str;
}

/// Limits, and what a type would otherwise get from its holder: arguments and a byte order.
#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    pub(crate) limits: Limits,
    pub(crate) endian: Option<Endian>,
    args: &'a [i128],
    pub(crate) keep: Keep,
}

impl<'a> Options<'a> {
    /// The default limits, no arguments and no byte order.
    pub const DEFAULT: Self =
        Self { limits: Limits::DEFAULT, endian: None, args: &[], keep: Keep::Everything };

    /// Sets the limits.
    #[must_use]
    pub const fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets the byte order of a type that has none of its own. Without one it cannot be read:
    ///
    /// ```compile_fail,E0080
    /// # use savespec::Format;
    /// #[savespec::format]
    /// struct Gold(u32);
    ///
    /// let gold = Gold::from_bytes(&[1, 0, 0, 0]);
    /// ```
    #[must_use]
    pub const fn endian(self, endian: Endian) -> Self {
        Self { endian: Some(endian), ..self }
    }

    /// Sets how much an examining read keeps.
    #[must_use]
    pub const fn keep(self, keep: Keep) -> Self {
        Self { keep, ..self }
    }

    /// Sets one number for each of the type's parameters.
    #[must_use]
    pub const fn args(self, args: &'a [i128]) -> Self {
        Self { args, ..self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn site<T: Field>(&self) -> Result<Site<'a>> {
        let params = const { T::SHAPE.params() };
        if params.len() != self.args.len() {
            let expected = alloc::format!("arguments for ({})", params.join(", "));
            return Err(Error::mismatch(ErrorKind::Inconsistent, expected, self.args.len()));
        }
        Ok(self.unchecked_site::<T>())
    }

    /// The site of a value whose JSON is made or read, for which few types need their arguments.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unchecked_site<T: Field>(&self) -> Site<'a> {
        Site { args: Args::Numbers(self.args), endian: self.endian, ..Site::root::<T>() }
    }
}

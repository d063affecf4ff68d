//! What can be done with any declared type.

use alloc::vec::Vec;

use crate::field::{Field, Site};
use crate::read::Reader;
use crate::schema::Shape;
use crate::span::Span;
use crate::trace::Tracer;
use crate::write::Writer;
use crate::{Error, ErrorKind, Finding, Limits, Result};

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
        Self::from_bytes_with(bytes, &Options::DEFAULT)
    }

    /// [`from_bytes`](Self::from_bytes) with other limits, or with arguments.
    ///
    /// # Errors
    /// The first fault, with its field and offset.
    #[inline]
    fn from_bytes_with(bytes: &[u8], options: &Options<'_>) -> Result<Self> {
        let site = options.site::<Self>()?;
        let mut reader = Reader::new(bytes, options.limits, None);
        let value = Self::read(&mut reader, site)?;
        reader.finish().map(|()| value)
    }

    /// Reads a value from the start of `bytes`, and returns it with the rest.
    ///
    /// # Errors
    /// The first fault, with its field and offset.
    #[inline]
    fn from_prefix(bytes: &[u8]) -> Result<(Self, &[u8])> {
        let mut reader = Reader::new(bytes, Limits::DEFAULT, None);
        let value = Self::read(&mut reader, Options::DEFAULT.site::<Self>()?)?;
        Ok((value, reader.remaining()))
    }

    /// Reads as much of `bytes` as can be read, and tells every bit's field and every fault.
    fn examine(bytes: &[u8]) -> Examined<Self> {
        Self::examine_with(bytes, &Options::DEFAULT)
    }

    /// [`examine`](Self::examine) with other limits, or with arguments.
    fn examine_with(bytes: &[u8], options: &Options<'_>) -> Examined<Self> {
        let mut tracer = Tracer::new();
        let mut reader = Reader::new(bytes, options.limits, Some(&mut tracer));
        let result =
            reader.confined(bytes.len(), |reader| Self::read(reader, options.site::<Self>()?));
        let value = result.map_err(|error| tracer.report(error)).ok().filter(|_| !tracer.skipped);
        let mut span = tracer.take(bytes);
        for error in &tracer.errors {
            span.mark_fault(error.path(), error.message());
        }
        Examined { value, span, errors: tracer.errors }
    }

    /// Writes the value, with its lengths, counts and checksums computed.
    ///
    /// # Errors
    /// If the bytes would not read back as this value. The path is that of the JSON dump.
    fn to_bytes(&self) -> Result<Vec<u8>> {
        self.to_bytes_with(&Options::DEFAULT)
    }

    /// [`to_bytes`](Self::to_bytes) with arguments.
    ///
    /// # Errors
    /// If the bytes would not read back as this value.
    fn to_bytes_with(&self, options: &Options<'_>) -> Result<Vec<u8>> {
        Ok(Writer::encode(self, options.site::<Self>()?)?.0)
    }
}

/// The names of a declared enum, as paths and JSON spell them.
pub trait Variants {
    /// The name of this value's variant, in snake case.
    fn variant_name(&self) -> &'static str;
}

/// Limits for a read, and arguments for a type that is declared with `params`.
#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    limits: Limits,
    args: &'a [i128],
}

impl<'a> Options<'a> {
    /// The default limits and no arguments.
    pub const DEFAULT: Self = Self { limits: Limits::DEFAULT, args: &[] };

    /// Sets the limits.
    #[must_use]
    pub const fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets one value for each of the type's `params`.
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
        Ok(Site { args: self.args, ..Site::root::<T>() })
    }
}

/// The result of [`Format::examine`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Examined<T> {
    /// The value, if every field could be read. A wrong checksum does not prevent that.
    pub value: Option<T>,
    /// All that was read. It covers the whole input.
    pub span: Span,
    /// Every fault, in the order found.
    pub errors: Vec<Error>,
}

impl<T> Examined<T> {
    /// The faults as findings.
    pub fn findings(&self) -> Vec<Finding> {
        self.errors.iter().map(Finding::from).collect()
    }
}

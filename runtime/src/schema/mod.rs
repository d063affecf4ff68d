//! The static description of a declared type, with its doc comments.
//!
//! Readers and writers consult it, and the docs and the Kaitai export are drawn from it.

mod bitfield;
mod expr;
mod marker;
mod member;
mod record;
mod role;
mod size;
mod wrapper;

pub use bitfield::{Bitfield, Bits};
pub use expr::{BinaryOp, Expr, IntType, Node, UnaryOp};
#[doc(hidden)]
pub use marker::{Literal, LiteralBytes, Marker};
pub use member::{BitRange, Extent, Member, Order};
pub use record::{Choice, Record, Tag};
pub(crate) use role::in_hex;
pub use role::{Algorithm, Coverage, Over, Role};
pub use wrapper::Wrapper;

use crate::mru::CommandSet;

/// How a value is laid out.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Shape {
    /// A binary integer.
    #[non_exhaustive]
    Integer {
        /// Its width.
        bytes: usize,
        /// Whether it is two's complement.
        signed: bool,
    },
    /// An IEEE 754 number of this many bytes.
    Float(usize),
    /// An integer spelt in ASCII digits.
    #[non_exhaustive]
    Digits {
        /// 10 or 16.
        radix: u32,
        /// The number of digits, if fixed.
        width: Option<usize>,
        /// Whether a minus sign may lead.
        signed: bool,
    },
    /// Text of this many bytes, or of all that its field allows.
    Text(Option<usize>),
    /// Text that is filled up to a fixed width.
    #[non_exhaustive]
    PaddedText {
        /// Its width.
        bytes: usize,
        /// The byte that fills it.
        fill: u8,
        /// Whether the filling comes first.
        left: bool,
    },
    /// Bytes without meaning, which are kept.
    Padding,
    /// Items one after another; their number if it is fixed.
    List(&'static Shape, Option<usize>),
    /// Named fields.
    Struct(&'static Record),
    /// One of several variants.
    Enum(&'static Choice),
    /// Fields of single bits or runs of bits.
    Bitfield(&'static Bitfield),
    /// A value behind the named encoding or compression.
    Layer(&'static str, &'static Shape),
    /// Bytes that hold a value of this shape but are not parsed when read.
    View(&'static Shape),
    /// A stream of bit-coded commands.
    Commands(&'static CommandSet),
    /// A type that only binrw knows.
    Foreign,
    /// One byte that is 0 or 1.
    Bool,
    /// A Unicode scalar value in four bytes.
    Unicode,
    /// A binary integer that is never 0.
    #[non_exhaustive]
    NonZero {
        /// Its width.
        bytes: usize,
        /// Whether it is two's complement.
        signed: bool,
    },
    /// An integer in a notation of its own.
    Number(&'static NumberForm),
    /// Text in a known encoding, of all that its field allows.
    EncodedText(&'static TextForm),
    /// A value that is stored in one of several further ways.
    Wrapped(Wrapper, &'static Shape),
    /// The rest of a struct that keeps its length.
    Filler,
    /// Bytes that offsets point into.
    Region,
    /// So many bytes of a block, which belong to the payload of its chain.
    Part(usize),
}

impl Shape {
    /// The name of a declared type.
    pub const fn name(&self) -> Option<&'static str> {
        match self {
            Self::Struct(record) => Some(record.name),
            Self::Enum(choice) => Some(choice.name),
            Self::Bitfield(bitfield) => Some(bitfield.name),
            Self::Commands(set) => Some(set.name),
            _ => None,
        }
    }

    /// Where a declared type was declared.
    pub const fn origin(&self) -> Origin {
        match self {
            Self::Struct(record) => record.origin,
            Self::Enum(choice) => choice.origin,
            Self::Bitfield(bitfield) => bitfield.origin,
            _ => Origin::UNKNOWN,
        }
    }

    /// The doc comment of a declared type.
    pub const fn doc(&self) -> &'static str {
        match self {
            Self::Struct(record) => record.doc,
            Self::Enum(choice) => choice.doc,
            Self::Bitfield(bitfield) => bitfield.doc,
            Self::Commands(set) => set.doc,
            _ => "",
        }
    }

    /// The names of the values that a field must pass with `args`.
    pub const fn params(&self) -> &'static [&'static str] {
        match self {
            Self::Struct(record) => record.params,
            Self::Enum(choice) => choice.params,
            _ if let Some(inner) = self.inner() => inner.params(),
            _ => &[],
        }
    }

    /// What a list, a layer, a view or a wrapper holds. It gets the directives of their field.
    pub(crate) const fn inner(&self) -> Option<&'static Self> {
        match *self {
            Self::List(inner, _)
            | Self::Layer(_, inner)
            | Self::View(inner)
            | Self::Wrapped(_, inner) => Some(inner),
            _ => None,
        }
    }

    /// The layouts of the type arguments of a generic type.
    pub const fn type_args(&self) -> &'static [fn() -> Shape] {
        match self {
            Self::Struct(record) => record.type_args,
            Self::Enum(choice) => choice.type_args,
            _ => &[],
        }
    }

    /// Whether this is one unsigned byte, so that a list of it is a byte string.
    pub const fn is_byte(&self) -> bool {
        matches!(self, Self::Integer { bytes: 1, signed: false })
    }

    /// Whether both are the same declared type, with the same arguments.
    #[cfg(feature = "json")]
    pub(crate) fn is_same_type(&self, other: &Self) -> bool {
        let mut args = self.type_args().iter().zip(other.type_args());
        match (self, other) {
            (Self::List(a, len), Self::List(b, other_len)) => len == other_len && a.is_same_type(b),
            (Self::Layer(name, a), Self::Layer(other, b)) => name == other && a.is_same_type(b),
            (Self::Wrapped(own, a), Self::Wrapped(other, b)) => {
                own.is_same(*other) && a.is_same_type(b)
            }
            (Self::View(a), Self::View(b)) => a.is_same_type(b),
            // The layouts without a name have no parts, so this text is short.
            _ if self.name().is_none() && other.name().is_none() => {
                alloc::format!("{self:?}") == alloc::format!("{other:?}")
            }
            _ => {
                (self.name(), self.origin()) == (other.name(), other.origin())
                    && self.type_args().len() == other.type_args().len()
                    && args.all(|(a, b)| a().is_same_type(&b()))
            }
        }
    }

    /// Whether this is text or bytes of no fixed length.
    pub(crate) const fn is_string(&self) -> bool {
        match self {
            Self::List(item, None) => item.is_byte(),
            _ => matches!(self, Self::Text(None) | Self::EncodedText(_)),
        }
    }

    /// The bytes of one code unit, at whose multiples the end of a text is looked for.
    pub(crate) const fn text_unit(&self) -> usize {
        if let Self::EncodedText(encoding) = self { encoding.unit } else { 1 }
    }

    pub(crate) const fn is_layer(&self) -> bool {
        match self {
            Self::Wrapped(wrapper, _) => wrapper.is_layer(),
            _ => matches!(self, Self::Layer(..)),
        }
    }
}

/// What the docs say about a [`Notation`](crate::number::Notation).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NumberForm {
    /// Its name.
    pub name: &'static str,
    /// The length of every number, if that is fixed.
    pub size: Option<usize>,
    /// Whether it depends on the byte order.
    pub has_order: bool,
    #[doc(hidden)]
    pub family: crate::number::Family,
}

/// What the docs say about an [`Encoding`](crate::text::Encoding).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TextForm {
    /// Its name.
    pub name: &'static str,
    /// The bytes of one code unit.
    pub unit: usize,
}

/// What tells a declared type from others of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The path of its module.
    pub module: &'static str,
    /// The line of its declaration.
    pub line: u32,
    /// The values of its const parameters.
    pub const_args: &'static [i128],
}

impl Origin {
    pub(crate) const UNKNOWN: Self = Self::new("", 0, &[]);

    #[doc(hidden)]
    pub const fn new(module: &'static str, line: u32, const_args: &'static [i128]) -> Self {
        Self { module, line, const_args }
    }
}

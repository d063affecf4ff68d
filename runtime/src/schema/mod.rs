//! The static description of a declared type, with its doc comments.
//!
//! Readers and writers consult it, and the docs and the Kaitai export are drawn from it.

mod expr;
mod member;

pub use expr::{BinaryOp, Expr, Node, UnaryOp};
pub(crate) use member::in_hex;
pub use member::{Algorithm, Extent, Member, Over, Role};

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
            Self::List(inner, _) | Self::Layer(_, inner) | Self::View(inner) => inner.params(),
            _ => &[],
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

    /// The encoded length, if every value has the same.
    pub fn fixed_size(&self) -> Option<usize> {
        match *self {
            Self::Integer { bytes, .. } | Self::Float(bytes) => Some(bytes),
            Self::PaddedText { bytes, .. } => Some(bytes),
            Self::Digits { width, .. } | Self::Text(width) => width,
            Self::List(item, len) => len?.checked_mul(item.fixed_size()?),
            Self::Struct(record) => record.fixed_size(),
            Self::Enum(choice) => choice.fixed_size(),
            Self::Bitfield(bitfield) => Some(bitfield.bytes),
            _ => None,
        }
    }

    /// Whether this is one unsigned byte, so that a list of it is a byte string.
    pub const fn is_byte(&self) -> bool {
        matches!(self, Self::Integer { bytes: 1, signed: false })
    }

    #[doc(hidden)]
    pub const fn needs_endian(&self) -> bool {
        match self {
            Self::Integer { bytes, .. } | Self::Float(bytes) => *bytes > 1,
            Self::List(inner, _) | Self::Layer(_, inner) => inner.needs_endian(),
            _ => false,
        }
    }

    #[doc(hidden)]
    pub const fn is_open_list(&self) -> bool {
        matches!(self, Self::List(_, None))
    }

    #[doc(hidden)]
    pub const fn has_open_length(&self) -> bool {
        matches!(self, Self::List(_, None) | Self::Text(None))
    }

    #[doc(hidden)]
    pub const fn is_layer(&self) -> bool {
        matches!(self, Self::Layer(..))
    }

    #[doc(hidden)]
    pub const fn is_padding(&self) -> bool {
        matches!(self, Self::Padding)
    }

    #[doc(hidden)]
    pub const fn holds_numbers(&self) -> bool {
        match self {
            Self::List(inner, _) => inner.holds_numbers(),
            _ => matches!(self, Self::Integer { .. } | Self::Digits { .. }),
        }
    }

    #[doc(hidden)]
    pub const fn holds_text(&self) -> bool {
        match self {
            Self::List(inner, _) => inner.holds_text(),
            _ => matches!(self, Self::Text(_) | Self::PaddedText { .. }),
        }
    }
}

/// A struct, or one variant of an enum.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The type's name, or the variant's in snake case.
    pub name: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// The values it takes from the field that holds it.
    pub params: &'static [&'static str],
    /// The layouts of its type arguments, if it is generic.
    pub type_args: &'static [fn() -> Shape],
    /// Fixed bytes in front of the fields.
    pub magic: &'static [u8],
    /// The byte that ends it.
    pub terminator: Option<u8>,
    /// For a variant: the lowest and highest first byte that select it.
    pub starts_with: Option<(u8, u8)>,
    /// For a variant: the condition that selects it.
    pub condition: Option<&'static Expr>,
    /// For a variant of an enum with a `repr`: its number.
    pub number: Option<i128>,
    /// The fields in stored order, computed ones included.
    pub members: &'static [Member],
}

impl Record {
    #[doc(hidden)]
    pub const fn new(name: &'static str, doc: &'static str, members: &'static [Member]) -> Self {
        let (starts_with, condition, number) = (None, None, None);
        let (params, magic, terminator) = (&[], &[], None);
        Self {
            name,
            doc,
            params,
            type_args: &[],
            magic,
            terminator,
            starts_with,
            condition,
            number,
            members,
        }
    }

    /// Whether it is one unnamed field and nothing else, which paths and JSON look through.
    pub fn is_wrapper(&self) -> bool {
        matches!(self.members, [only] if only.unnamed)
    }

    /// The encoded length, if every value has the same.
    pub fn fixed_size(&self) -> Option<usize> {
        let end = self.offsets().last()??;
        Some(end + usize::from(self.terminator.is_some()))
    }

    /// Where each field starts, as far as that is fixed, and then where the last one ends.
    pub fn offsets(&self) -> impl Iterator<Item = Option<usize>> {
        let first = Some(self.magic.len());
        let ends = self.members.iter().scan(first, |offset, member| {
            *offset = match member.extent {
                Extent::PadTo(end) if !member.optional => end.constant(),
                _ => offset.and_then(|start| start.checked_add(member.fixed_size()?)),
            };
            Some(*offset)
        });
        core::iter::once(first).chain(ends)
    }
}

/// An enum. The first variant whose magic, first byte and condition fit is the one that is read.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// The type's name.
    pub name: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// The values it takes from the field that holds it.
    pub params: &'static [&'static str],
    /// The layouts of its type arguments, if it is generic.
    pub type_args: &'static [fn() -> Shape],
    /// The byte that ends it.
    pub terminator: Option<u8>,
    /// The number field that stands for the variant, if there is one.
    pub repr: Option<&'static Member>,
    /// The variants in the order in which they are tried.
    pub variants: &'static [Record],
}

impl Choice {
    #[doc(hidden)]
    pub const fn new(name: &'static str, doc: &'static str, variants: &'static [Record]) -> Self {
        Self { name, doc, params: &[], type_args: &[], terminator: None, repr: None, variants }
    }

    fn fixed_size(&self) -> Option<usize> {
        let mut sizes = self.variants.iter().map(Record::fixed_size);
        let size = match self.repr {
            Some(repr) => repr.fixed_size()?,
            None => sizes.next()?.filter(|&first| sizes.all(|size| size == Some(first)))?,
        };
        Some(size + usize::from(self.terminator.is_some()))
    }
}

/// A modular-bitfield struct.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Bitfield {
    /// The type's name.
    pub name: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// Its width.
    pub bytes: usize,
    /// Whether the byte with the highest bits is stored first.
    pub big_endian: bool,
    /// The fields, from the lowest bit up.
    pub fields: &'static [Bits],
}

impl Bitfield {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        doc: &'static str,
        bytes: usize,
        big_endian: bool,
        fields: &'static [Bits],
    ) -> Self {
        Self { name, doc, bytes, big_endian, fields }
    }

    /// Each field with the number of its lowest bit.
    pub fn positions(&self) -> impl Iterator<Item = (usize, &'static Bits)> {
        self.fields.iter().scan(0, |next, field| {
            let lowest = core::mem::replace(next, *next + field.width);
            Some((lowest, field))
        })
    }
}

/// One field of a [`Bitfield`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Bits {
    /// The field's name.
    pub name: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// The number of bits.
    pub width: usize,
    /// Whether it is a `bool`.
    pub flag: bool,
    /// The enum that names its values.
    pub names: Option<&'static Choice>,
}

impl Bits {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        doc: &'static str,
        width: usize,
        flag: bool,
        named_by: Option<Shape>,
    ) -> Self {
        let names = match named_by {
            Some(Shape::Enum(choice)) if choice.repr.is_some() => Some(choice),
            Some(_) => {
                panic!("declare this enum with `#[savespec::format]` and `#[brw(repr = u8)]`")
            }
            None => None,
        };
        assert!(width <= 64, "a field of a bitfield can have at most 64 bits; split it");
        Self { name, doc, width, flag, names }
    }
}

//! Structs, enums and their variants.

use binrw::Endian;

use super::{Expr, Marker, Member, Order, Origin, Shape};

/// The value of a `tag_of` field that chooses a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tag {
    /// This number.
    Number(i128),
    /// This text, or these bytes.
    Bytes(&'static [u8]),
    /// Any that no other variant has.
    Other,
}

/// A struct, or one variant of an enum.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The type's name, or the variant's in snake case.
    pub name: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// Where it was declared.
    pub origin: Origin,
    /// Its byte order.
    pub order: Order,
    /// The values it takes from the field that holds it.
    pub params: &'static [&'static str],
    /// The layouts of its type arguments, if it is generic.
    pub type_args: &'static [fn() -> Shape],
    /// Fixed bytes in front of the fields. A number whose order is not fixed is given as little-endian.
    pub magic: &'static [u8],
    #[doc(hidden)]
    pub magic_marker: Marker,
    /// The byte that ends it.
    pub terminator: Option<u8>,
    /// For a variant: the lowest and highest first byte that select it.
    pub starts_with: Option<(u8, u8)>,
    /// For a variant: the condition that selects it.
    pub condition: Option<&'static Expr>,
    /// For a variant of an enum with a `repr`, or with discriminants and no fields: its number.
    pub number: Option<i128>,
    /// For a variant: the tag that selects it. An enum with a `repr` has this for `other` only.
    pub tag: Option<Tag>,
    /// The fields in stored order, computed ones included.
    pub members: &'static [Member],
    /// The rules that hold once all fields are read.
    pub assertions: &'static [Expr],
    /// For a struct: what `previous` is in the next item of its list.
    pub carry: Option<&'static Expr>,
}

impl Record {
    #[doc(hidden)]
    pub const fn new(name: &'static str, doc: &'static str, members: &'static [Member]) -> Self {
        Self {
            name,
            doc,
            origin: Origin::UNKNOWN,
            params: &[],
            type_args: &[],
            order: Order::Inherited,
            magic: &[],
            magic_marker: Marker::NONE,
            terminator: None,
            starts_with: None,
            condition: None,
            number: None,
            tag: None,
            members,
            assertions: &[],
            carry: None,
        }
    }

    #[doc(hidden)]
    pub const fn set_magic(&mut self, magic: Marker) {
        self.magic_marker = magic.fixed_to(self.order.fixed());
        self.magic = self.magic_marker.bytes(Endian::Little);
    }

    /// Whether field `index` is the first that some offset places.
    #[inline]
    pub(crate) const fn starts_target(&self, index: usize) -> bool {
        let Some(pointer) = self.members[index].placed_by else { return false };
        !matches!(self.members[index - 1].placed_by, Some(other) if other == pointer)
    }

    /// Whether it is one unnamed field and nothing else, which paths and JSON look through.
    pub fn is_wrapper(&self) -> bool {
        matches!(self.members, [only] if only.unnamed)
    }

    /// Whether it is several unnamed fields, which are a list in JSON.
    pub fn is_tuple(&self) -> bool {
        matches!(self.members, [first, _, ..] if first.unnamed)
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
    /// Where it was declared.
    pub origin: Origin,
    /// Its byte order.
    pub order: Order,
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
    /// Whether a variant that has a fault is undone, and the next one tried.
    pub tries_each: bool,
}

impl Choice {
    #[doc(hidden)]
    pub const fn new(name: &'static str, doc: &'static str, variants: &'static [Record]) -> Self {
        Self {
            name,
            doc,
            origin: Origin::UNKNOWN,
            params: &[],
            type_args: &[],
            order: Order::Inherited,
            terminator: None,
            repr: None,
            variants,
            tries_each: false,
        }
    }
}

//! The one model that reader, writer, schema, JSON and generator are all expanded from.

mod member;
mod record;

use proc_macro2::Ident;
use syn::{Expr, Generics, Type};

use super::directives::{Assertion, Calc, Direction, Marker, OfField, Order, Params, Tag};
use super::expr::Expression;
use crate::common::Given;

pub struct Declaration {
    pub ident: Ident,
    pub generics: Generics,
    pub doc: String,
    pub params: Params,
    pub terminator: Option<u8>,
    /// The type whose JSON stands for this one's.
    pub edit_as: Option<Type>,
    pub order: Option<Order>,
    pub try_each: Option<Given<()>>,
    /// What `previous` is in the next item of a list.
    pub carry: Option<Given<Expression>>,
    pub body: Body,
}

pub enum Body {
    Struct(Box<Record>),
    Enum { repr: Option<Box<Type>>, variants: Vec<Record> },
    Bitfield(Vec<Bits>),
}

/// How the Rust value of a record is put together.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Struct,
    Variant,
    /// The type has a `map`, and its one member stands for the whole value.
    Mapped,
}

/// A struct, or one variant.
pub struct Record {
    pub ident: Ident,
    pub form: Form,
    pub name: String,
    pub doc: String,
    /// Its own order, or the fixed one of its enum.
    pub order: Option<Order>,
    pub magic: Option<Given<Marker>>,
    pub starts_with: Option<Given<(u8, u8)>>,
    pub condition: Option<Given<Expression>>,
    pub tag: Option<Given<Tag>>,
    pub discriminant: Option<Expr>,
    pub assertions: Vec<Assertion>,
    /// The fields that are in the file.
    pub members: Vec<Member>,
    pub unstored: Vec<Unstored>,
}

pub struct Member {
    /// The name of the variable that holds its value.
    pub ident: Ident,
    /// Its name or index in the Rust type, if that has it.
    pub key: Option<syn::Member>,
    pub name: String,
    pub unnamed: bool,
    /// Its place among all the fields that were declared, stored or not.
    pub declared_index: usize,
    pub doc: String,
    /// The type that is stored: without the `Option` of an optional field, and before any `map`.
    pub written_ty: Type,
    /// The name by which generated code refers to that type.
    pub ty: Type,
    pub optional: bool,
    /// Its own order, or the fixed one of its record.
    pub order: Option<Order>,
    pub bits: Option<BitRange>,
    pub mapping: Option<Mapping>,
    pub role: Option<Given<Role>>,
    /// The index of the offset that places it.
    pub placed_by: Option<usize>,
    pub given: OfField,
}

/// A field that is not in the file.
pub struct Unstored {
    pub ident: Ident,
    pub key: Option<syn::Member>,
    pub ty: Type,
    /// The number of members that come before it.
    pub position: usize,
    /// Its value; without one it has its default.
    pub calc: Option<Calc>,
}

/// A computed field, with the names resolved to indices.
pub enum Role {
    LenOf(Over),
    OffsetOf(Over),
    CountOf(usize),
    UnpackedLenOf(usize),
    Checksum(Box<Type>, Vec<Covered>),
    Mirror(Over),
    TagOf(usize),
    Calc(Box<Calc>),
    /// Not computed: the field in which an `other` variant keeps its tag.
    OwnTag,
}

/// One part of what a checksum covers.
pub enum Covered {
    Run(Over),
    /// What a field decodes to.
    Decoded(usize),
    /// A field, and the names that lead to a field within it.
    Nested(usize, Vec<Ident>),
    Value(Box<Expression>),
}

#[derive(Clone, Copy)]
pub struct Over {
    /// `None` starts at the record's first byte.
    pub first: Option<usize>,
    pub last: usize,
}

/// The bits of a field, within the bytes that it shares with its neighbours.
#[derive(Clone, Copy)]
pub struct BitRange {
    pub offset: usize,
    pub width: usize,
    pub bytes: usize,
    pub low_bit_first: bool,
}

pub struct Mapping {
    /// The type that the Rust value holds.
    pub held: Type,
    /// The functions for reading and for writing. Without them, `TryFrom` converts.
    pub functions: Option<(Direction, Direction)>,
}

/// A field of a modular-bitfield struct.
pub struct Bits {
    pub name: String,
    pub doc: String,
    pub ty: Type,
}

impl Declaration {
    pub fn records(&self) -> &[Record] {
        match &self.body {
            Body::Struct(record) => std::slice::from_ref(record),
            Body::Enum { variants, .. } => variants,
            Body::Bitfield(_) => &[],
        }
    }

    /// The names of the values that come from outside.
    pub fn param_names(&self) -> Vec<Ident> {
        self.params.list.iter().map(|param| param.ident.clone()).chain(self.previous()).collect()
    }

    /// The variable that holds what the item before has carried over, if the type has a `carry`.
    pub fn previous(&self) -> Option<Ident> {
        self.carry.as_ref().map(|carry| Ident::new("previous", carry.keyword.span()))
    }
}

impl Over {
    pub fn contains(self, index: usize) -> bool {
        self.indices().contains(&index)
    }

    pub fn indices(self) -> std::ops::RangeInclusive<usize> {
        self.first.unwrap_or(0)..=self.last
    }
}

impl Order {
    pub fn condition(&self) -> Option<&Expression> {
        if let Self::If(_, condition) = self { Some(condition) } else { None }
    }
}

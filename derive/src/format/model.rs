//! The one model that reader, writer, schema, JSON and generator are all expanded from.

use proc_macro2::Ident;
use syn::{Generics, Type};

use super::directives::{Endian, Extent, OfField};
use super::expr::Expression;
use crate::common::Given;

pub struct Declaration {
    pub ident: Ident,
    pub generics: Generics,
    pub doc: String,
    pub params: Vec<Ident>,
    pub terminator: Option<u8>,
    /// The type whose JSON stands for this one's.
    pub edit_as: Option<Type>,
    pub endian: Option<Endian>,
    pub body: Body,
}

pub enum Body {
    Struct(Box<Record>),
    Enum { repr: Option<Box<Type>>, variants: Vec<Record> },
    Bitfield(Vec<Bits>),
}

/// A struct, or one variant.
pub struct Record {
    pub ident: Ident,
    pub is_variant: bool,
    pub name: String,
    pub doc: String,
    pub magic: Option<Given<Vec<u8>>>,
    pub starts_with: Option<Given<(u8, u8)>>,
    pub condition: Option<Given<Expression>>,
    pub members: Vec<Member>,
}

pub struct Member {
    /// The name of the variable that holds its value.
    pub ident: Ident,
    pub name: String,
    pub unnamed: bool,
    pub doc: String,
    /// Without the `Option` of an optional field.
    pub ty: Type,
    pub optional: bool,
    pub endian: Option<Endian>,
    pub magic: Vec<u8>,
    pub suffix: Vec<u8>,
    pub role: Option<Given<Role>>,
    pub given: OfField,
}

/// A computed field, with the names resolved to indices.
pub enum Role {
    LenOf(Over),
    CountOf(usize),
    UnpackedLenOf(usize),
    Checksum(Box<Type>, Over),
    Mirror(Over),
}

#[derive(Clone, Copy)]
pub struct Over {
    /// `None` starts at the record's first byte.
    pub first: Option<usize>,
    pub last: usize,
}

pub struct Bits {
    pub name: String,
    pub doc: String,
    pub ty: Type,
}

impl Over {
    pub fn contains(self, index: usize) -> bool {
        (self.first.unwrap_or(0)..=self.last).contains(&index)
    }
}

impl Member {
    pub fn role(&self) -> Option<&Role> {
        self.role.as_ref().map(|role| &role.value)
    }

    pub fn bias(&self) -> i128 {
        self.given.bias.as_ref().map_or(0, |bias| bias.value)
    }

    /// Whether its value is unknown until the rest of the record has been written.
    pub fn is_filled_in_later(&self) -> bool {
        !matches!(self.role(), None | Some(Role::CountOf(_)))
    }

    pub fn size(&self) -> Option<&Expression> {
        match &self.given.extent.as_ref()?.value {
            Extent::Size(size) | Extent::PadTo(size) => Some(size),
            Extent::Align(_) | Extent::Until(_) => None,
        }
    }

    /// The expressions that are evaluated before the field is read.
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let single = [&self.given.condition, &self.given.count]
            .into_iter()
            .flatten()
            .map(|given| &given.value);
        single.chain(self.size()).chain(self.given.args.iter().flat_map(|args| &args.value))
    }
}

impl Record {
    /// The fields that the Rust type has.
    pub fn stored(&self) -> impl Iterator<Item = &Member> {
        self.members.iter().filter(|member| member.role.is_none())
    }

    fn earlier(&self, index: usize, measures: impl Fn(&Role) -> bool) -> Option<usize> {
        self.members[..index].iter().position(|member| member.role().is_some_and(&measures))
    }

    /// The earlier length field that tells where field `index` ends.
    pub fn sized_by(&self, index: usize) -> Option<usize> {
        let member = &self.members[index];
        let is_open = member.given.extent.is_none() && !member.optional && member.role.is_none();
        self.earlier(
            index,
            |role| matches!(role, Role::LenOf(over) if is_open && over.last == index),
        )
    }

    /// The earlier count field that tells how many items field `index` has.
    pub fn counted_by(&self, index: usize) -> Option<usize> {
        let is_open = self.members[index].given.count.is_none();
        self.earlier(
            index,
            |role| matches!(role, Role::CountOf(target) if is_open && *target == index),
        )
    }

    /// The field that claims what field `index` decompresses to.
    pub fn unpacked_len_field(&self, index: usize) -> Option<usize> {
        self.earlier(
            self.members.len(),
            |role| matches!(role, Role::UnpackedLenOf(target) if *target == index),
        )
    }

    /// The checksums and mirrors, each after those that it covers. `Err` names one in a cycle.
    pub fn fill_order(&self) -> Result<Vec<usize>, usize> {
        let mut waiting: Vec<_> = (self.members.iter().enumerate())
            .filter_map(|(index, member)| match member.role()? {
                Role::Checksum(_, over) | Role::Mirror(over) => Some((index, *over)),
                _ => None,
            })
            .collect();
        let mut order = Vec::new();
        while let Some(&(first, _)) = waiting.first() {
            let is_ready =
                |(_, over): &(usize, Over)| waiting.iter().all(|(other, _)| !over.contains(*other));
            order.push(waiting.remove(waiting.iter().position(is_ready).ok_or(first)?).0);
        }
        Ok(order)
    }
}

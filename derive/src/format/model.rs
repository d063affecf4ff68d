//! The one model that reader, writer, schema, JSON and generator are all expanded from.

use proc_macro2::Ident;
use syn::{Expr, Generics, Type};

use super::directives::{Assertion, Calc, Direction, Extent, Marker, OfField, Order, Params, Tag};
use super::expr::Expression;
use super::types;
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

impl Member {
    pub fn role(&self) -> Option<&Role> {
        self.role.as_ref().map(|role| &role.value)
    }

    /// Whether its value is worked out when it is written, rather than taken from the Rust value.
    pub fn is_computed(&self) -> bool {
        !matches!(self.role(), None | Some(Role::OwnTag))
    }

    /// Whether its value is unknown until the rest of the record has been written.
    pub fn is_filled_in_later(&self) -> bool {
        matches!(
            self.role(),
            Some(Role::LenOf(_) | Role::UnpackedLenOf(_) | Role::Checksum(..) | Role::Mirror(_))
        )
    }

    pub fn size(&self) -> Option<&Expression> {
        match &self.given.extent.as_ref()?.value {
            Extent::Size(size) | Extent::PadTo(size) => Some(size),
            Extent::Align(_)
            | Extent::Until(_)
            | Extent::UntilLast(_)
            | Extent::UntilLastTarget => None,
        }
    }

    /// Whether its bytes depend on how far into the record it starts.
    fn goes_by_its_place(&self) -> bool {
        let extent = self.given.extent.as_ref().map(|given| &given.value);
        matches!(extent, Some(Extent::PadTo(_) | Extent::Align(_)))
            || types::is_called(&self.written_ty, &["Filler", "Region"])
            || self.expressions().chain(self.pointer_expressions()).any(Expression::uses_position)
    }

    pub fn args(&self) -> &[Expression] {
        self.given.args.as_ref().map_or(&[], |args| &args.value.values)
    }

    /// The expressions that say whether it is there and how long it is.
    pub fn extent_expressions(&self) -> impl Iterator<Item = &Expression> {
        let given = [&self.given.condition, &self.given.count].into_iter().flatten();
        given.map(|given| &given.value).chain(self.size())
    }

    /// The expressions whose values are handed to its type.
    pub fn passed_expressions(&self) -> impl Iterator<Item = &Expression> {
        let single = self
            .given
            .key
            .iter()
            .chain(self.given.table.iter().filter(|_| self.target().is_none()));
        self.args().iter().chain(single.map(|given| &given.value))
    }

    /// For an offset: the fields that it places.
    pub fn target(&self) -> Option<Over> {
        if let Some(Role::OffsetOf(over)) = self.role() { Some(*over) } else { None }
    }

    /// For an offset: the expressions that are evaluated when it is followed.
    pub fn pointer_expressions(&self) -> impl Iterator<Item = &Expression> {
        let given =
            [&self.given.base, &self.given.aligned_to, &self.given.table].into_iter().flatten();
        given.map(|given| &given.value).filter(|_| self.target().is_some())
    }

    /// The expressions whose values a writer needs, and cannot merely check afterwards.
    pub fn value_expressions(&self) -> impl Iterator<Item = &Expression> {
        let calc =
            if let Some(Role::Calc(calc)) = self.role() { Some(&calc.expression) } else { None };
        let covered = self.covered().iter().filter_map(|part| match part {
            Covered::Value(value) => Some(&**value),
            _ => None,
        });
        self.passed_expressions()
            .chain(self.pointer_expressions())
            .chain(calc)
            .chain(covered)
            .chain(self.computed_if())
    }

    pub fn computed_if(&self) -> Option<&Expression> {
        self.given.computed_if.as_ref().map(|given| &given.value)
    }

    pub fn stored_in(&self) -> Option<&Expression> {
        self.given.stored_in.as_ref().map(|given| &given.value)
    }

    /// What it covers, if it is a checksum.
    pub fn covered(&self) -> &[Covered] {
        if let Some(Role::Checksum(_, parts)) = self.role() { parts } else { &[] }
    }

    pub fn is_optional_checksum(&self) -> bool {
        self.optional && !self.covered().is_empty()
    }

    /// The run of a checksum that covers nothing else, and not itself.
    pub fn plain_checksum_run(&self) -> Option<Over> {
        match self.covered() {
            [Covered::Run(over)] if self.given.itself.is_none() => Some(*over),
            _ => None,
        }
    }

    /// The runs of fields that it measures, places, covers or repeats.
    pub fn runs(&self) -> Vec<Over> {
        let run = |part: &Covered| if let Covered::Run(over) = part { Some(*over) } else { None };
        match self.role() {
            Some(Role::LenOf(over) | Role::OffsetOf(over) | Role::Mirror(over)) => vec![*over],
            _ => self.covered().iter().filter_map(run).collect(),
        }
    }

    /// The expressions that are evaluated before the field is read.
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let order = self.order.as_ref().and_then(Order::condition);
        self.extent_expressions().chain(self.args()).chain(order)
    }
}

impl Order {
    pub fn condition(&self) -> Option<&Expression> {
        if let Self::If(_, condition) = self { Some(condition) } else { None }
    }
}

impl Record {
    pub fn is_other(&self) -> bool {
        matches!(self.tag, Some(Given { value: Tag::Other, .. }))
    }

    /// The variables of all its fields.
    pub fn field_names(&self) -> Vec<Ident> {
        let members = self.members.iter().map(|member| member.ident.clone());
        members.chain(self.unstored.iter().map(|field| field.ident.clone())).collect()
    }

    pub fn index_of(&self, member: &Member) -> usize {
        self.members.iter().position(|other| other.ident == member.ident).unwrap_or(0)
    }

    fn find(&self, before: usize, is_wanted: impl Fn(&Role) -> bool) -> Option<usize> {
        self.members[..before].iter().position(|member| member.role().is_some_and(&is_wanted))
    }

    /// The same among the fields that are always computed, which alone a reader can go by.
    fn find_unconditional(
        &self,
        before: usize,
        is_wanted: impl Fn(&Role) -> bool,
    ) -> Option<usize> {
        let mut members = self.members[..before].iter();
        members.position(|member| {
            member.computed_if().is_none() && member.role().is_some_and(&is_wanted)
        })
    }

    /// The earlier length field that tells where field `index` ends.
    pub fn sized_by(&self, index: usize) -> Option<usize> {
        let member = &self.members[index];
        let has_own_end = member.given.extent.is_some() || member.bits.is_some();
        let is_open_type = types::is_called(&member.written_ty, &["Vec", "String", "Text", "Str"]);
        let is_calculated =
            matches!(member.role(), Some(Role::Calc(calc)) if calc.is_copy || is_open_type);
        let is_there = !member.optional || self.is_optional_target(index);
        let is_open = !has_own_end && is_there && (member.role.is_none() || is_calculated);
        self.find_unconditional(
            index,
            |role| matches!(role, Role::LenOf(over) if is_open && over.last == index),
        )
    }

    /// A length that is stored after the field after `index`, and measures from that field on.
    pub fn next_measured_by(&self, index: usize) -> Option<usize> {
        let member = &self.members[index];
        let measures_next = |length: &Member| {
            let is_plain = length.bits.is_none()
                && length.computed_if().is_none()
                && length.stored_in().is_none();
            let is_beside = length.placed_by == member.placed_by
                && !matches!(length.order, Some(Order::If(..)));
            is_plain
                && is_beside
                && matches!(length.role(), Some(Role::LenOf(over)) if over.first == Some(index + 1))
        };
        let is_plain = member.role.is_none()
            && !member.optional
            && self.tagged_by(index).is_none_or(|tag| tag < index);
        (index + 2..self.members.len())
            .find(|&length| is_plain && measures_next(&self.members[length]))
    }

    /// The earlier count field that tells how many items field `index` has.
    pub fn counted_by(&self, index: usize) -> Option<usize> {
        let is_open = self.members[index].given.count.is_none();
        self.find_unconditional(
            index,
            |role| matches!(role, Role::CountOf(target) if is_open && *target == index),
        )
    }

    /// The field that claims what field `index` decompresses to.
    pub fn unpacked_len_field(&self, index: usize) -> Option<usize> {
        let all = self.members.len();
        self.find(all, |role| matches!(role, Role::UnpackedLenOf(target) if *target == index))
    }

    /// The field whose tag chooses the variant in field `index`.
    pub fn tagged_by(&self, index: usize) -> Option<usize> {
        self.find(self.members.len(), |role| matches!(role, Role::TagOf(body) if *body == index))
    }

    /// Whether a writer needs field `index` before it is filled in, and so takes it from its
    /// previous pass.
    pub fn is_remembered(&self, index: usize) -> bool {
        let member = &self.members[index];
        let mut uses = self.members.iter().flat_map(Member::value_expressions);
        member.is_filled_in_later() && uses.any(|it| it.late_fields().contains(&member.ident))
    }

    /// Whether each pass of a writer notes the value of field `index` for the next.
    pub fn has_ticket(&self, index: usize) -> bool {
        self.is_remembered(index)
            || self.members[index].stored_in().is_some()
            || self.members[index].target().is_some()
            || self.must_not_grow(index)
    }

    /// Whether field `index` may outgrow its placeholder, although a later one goes by its own place.
    fn must_not_grow(&self, index: usize) -> bool {
        let member = &self.members[index];
        let is_array = matches!(types::bare(&member.written_ty), Type::Array(_));
        let may_grow = member.is_filled_in_later()
            && !types::is_binary_number(&member.written_ty)
            && !is_array;
        may_grow && self.members[index + 1..].iter().any(Member::goes_by_its_place)
    }

    /// The number of fields that follow one another, before the first that an offset places.
    pub fn inline_len(&self) -> usize {
        self.members.iter().take_while(|member| member.placed_by.is_none()).count()
    }

    /// The index of each offset with its target, in the order of the targets.
    pub fn targets(&self) -> Vec<(usize, Over)> {
        let members = self.members.iter().enumerate();
        let mut targets: Vec<_> =
            members.filter_map(|(index, it)| Some((index, it.target()?))).collect();
        targets.sort_by_key(|(_, over)| over.first);
        targets
    }

    /// The target that field `index` is in.
    pub fn target_around(&self, index: usize) -> Option<Over> {
        self.members[self.members[index].placed_by?].target()
    }

    /// Whether field `index` is a whole target, and may be absent.
    pub fn is_optional_target(&self, index: usize) -> bool {
        self.members[index].optional
            && self.target_around(index).is_some_and(|over| over.indices().count() == 1)
    }

    /// Whether field `index` is absent when its offset is `null`.
    pub fn is_behind_null(&self, index: usize) -> bool {
        self.is_optional_target(index) && self.members[index].given.condition.is_none()
    }

    /// Whether it may have a region. Only the compiler knows whose `Region` it is.
    pub fn may_have_region(&self) -> bool {
        self.members.iter().any(|member| types::is_called(&member.written_ty, &["Region"]))
    }

    /// Whether a checksum covers what field `index` decodes to.
    pub fn is_decoded(&self, index: usize) -> bool {
        let mut parts = self.members.iter().flat_map(Member::covered);
        parts.any(|part| matches!(part, Covered::Decoded(field) if *field == index))
    }

    /// Whether a checksum or a length describes what field `index` decodes to.
    pub fn is_watched(&self, index: usize) -> bool {
        self.is_decoded(index) || self.unpacked_len_field(index).is_some()
    }

    /// The paths within field `index` that checksums cover.
    pub fn covered_paths(&self, index: usize) -> impl Iterator<Item = &[Ident]> {
        self.members.iter().flat_map(Member::covered).filter_map(move |part| match part {
            Covered::Nested(field, path) if *field == index => Some(&path[..]),
            _ => None,
        })
    }

    /// The checksums and mirrors, each after those that it covers. `Err` names one in a cycle.
    pub fn fill_order(&self) -> Result<Vec<usize>, usize> {
        let is_filled = |&index: &usize| {
            matches!(self.members[index].role(), Some(Role::Checksum(..) | Role::Mirror(_)))
        };
        let waits_for = |index: usize, other: usize| {
            let member = &self.members[index];
            let is_blanked = index == other && member.given.itself.is_some();
            !is_blanked && member.runs().iter().any(|over| over.contains(other))
        };
        let mut waiting: Vec<_> = (0..self.members.len()).filter(is_filled).collect();
        let mut order = Vec::new();
        while let Some(&first) = waiting.first() {
            let is_ready = |&index: &usize| waiting.iter().all(|&other| !waits_for(index, other));
            order.push(waiting.remove(waiting.iter().position(is_ready).ok_or(first)?));
        }
        Ok(order)
    }
}

//! The attribute language, with one file for each kind of directive.
//!
//! A rule about one directive is checked here, as it is parsed. Each file's `of_field` and `of_type`
//! give `None` for a directive that is not theirs.

mod advice;
mod bits;
mod bounds;
mod computed;
mod context;
mod counted;
mod extent;
mod mapping;
mod markers;
mod offsets;
mod order;
mod redundancy;
mod variants;

use std::collections::HashMap;

pub use bounds::{Assertion, Message};
pub use computed::{Calc, Covered, Role, Run};
pub use context::{Args, Param, ParamStyle, Params};
pub use extent::Extent;
pub use mapping::{Direction, GivenMapping};
pub use markers::Marker;
pub use order::{Endian, Order};
use syn::{Attribute, Expr, Type};
pub use variants::Tag;

use super::expr::Expression;
use crate::common::{Directive, Errors, Given, Side, for_each_directive};

/// binrw's attributes are accepted beside ours, so its directives keep their spelling.
pub const ATTRIBUTES: &[&str] = &["spec", "brw", "br", "bw"];

/// Directives on a struct, an enum or a variant.
#[derive(Default)]
pub struct OfType {
    pub order: Option<Given<Order>>,
    pub low_bit_first: Option<Given<bool>>,
    pub magic: Option<Given<Marker>>,
    pub terminator: Option<Given<u8>>,
    pub params: Option<Given<Params>>,
    pub assertions: Vec<Assertion>,
    pub mapping: GivenMapping,
    pub edit_as: Option<Given<Type>>,
    pub starts_with: Option<Given<(u8, u8)>>,
    pub condition: Option<Given<Expression>>,
    pub tag: Option<Given<Tag>>,
    pub carry: Option<Given<Expression>>,
    pub try_each: Option<Given<()>>,
}

/// Directives on a field.
#[derive(Default)]
pub struct OfField {
    pub order: Option<Given<Order>>,
    pub magic: Option<Given<Marker>>,
    pub suffix: Option<Given<Marker>>,
    pub end: Option<Given<Marker>>,
    pub separator: Option<Given<Marker>>,
    pub fill: Option<Given<Expr>>,
    pub condition: Option<Given<Expression>>,
    pub starts_with: Option<Given<(u8, u8)>>,
    pub extent: Option<Given<Extent>>,
    pub count: Option<Given<Expression>>,
    pub last: Option<Given<Expression>>,
    pub counter: Option<Given<Expression>>,
    pub first: Option<Given<Expression>>,
    pub next: Option<Given<Expression>>,
    pub null: Option<Given<Expr>>,
    pub bits: Option<Given<usize>>,
    pub low_bit_first: Option<Given<bool>>,
    pub args: Option<Given<Args>>,
    pub key: Option<Given<Expression>>,
    pub range: Option<Given<(Expr, Expr)>>,
    pub chars: Option<Given<(u8, u8)>>,
    pub max_len: Option<Given<Expr>>,
    pub assertions: Vec<Assertion>,
    pub mapping: GivenMapping,
    pub role: Option<Given<Role>>,
    pub over: Option<Given<Vec<Covered>>>,
    pub itself: Option<Given<Expr>>,
    pub computed_if: Option<Given<Expression>>,
    pub stored_in: Option<Given<Expression>>,
    pub base: Option<Given<Expression>>,
    pub aligned_to: Option<Given<Expression>>,
    pub table: Option<Given<Expression>>,
    /// `table` without a number.
    pub own_table: Option<Given<()>>,
    pub bias: Option<Given<i128>>,
    pub unit: Option<Given<usize>>,
    pub keeps_spelling: Option<Given<()>>,
    /// The field is not in the file. Its value is that of the expression, or else its default.
    pub unstored: Option<Given<Option<Calc>>>,
    pub temp: Option<Given<()>>,
    pub not_written: Option<Given<()>>,
    /// The keyword of every directive, in order.
    pub keywords: Vec<proc_macro2::Ident>,
}

impl OfType {
    pub fn is_other(&self) -> bool {
        matches!(self.tag, Some(Given { value: Tag::Other, .. }))
    }
}

impl OfField {
    /// Whether the Rust type has a field for it.
    pub fn is_in_rust_type(&self) -> bool {
        let is_computed =
            self.role.as_ref().is_some_and(|role| !matches!(role.value, Role::OwnTag));
        self.kept().is_some() || !(is_computed || self.temp.is_some())
    }

    pub fn kept(&self) -> Option<Kept> {
        let spelling = self.keeps_spelling.as_ref().map(|_| Kept::Spelling);
        let offset =
            self.keywords.iter().any(|keyword| keyword == "offset_of").then_some(Kept::Offset);
        offset.or(self.computed_if.as_ref().map(|_| Kept::Value)).or(spelling)
    }
}

/// What the Rust type holds of a computed field.
#[derive(Clone, Copy, PartialEq)]
pub enum Kept {
    /// How the number was spelt.
    Spelling,
    /// The value, where it is not computed.
    Value,
    /// Where its target was.
    Offset,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Struct,
    Enum,
    Variant,
    Bitfield,
}

/// What a file makes of a directive: `None` if it is not one of its own.
type Parsed = Option<syn::Result<()>>;

pub fn of_type(attributes: &[Attribute], place: Place, errors: &mut Errors) -> OfType {
    let parsers = [
        order::of_type,
        bits::of_type,
        markers::of_type,
        context::of_type,
        bounds::of_type,
        mapping::of_type,
        variants::of_type,
    ];
    let mut found = OfType::default();
    for_each_once(attributes, errors, |directive| {
        let parsed = parsers.iter().find_map(|parse| parse(directive, place, &mut found));
        parsed.unwrap_or_else(|| Err(advice::for_type(directive, place)))
    });
    found
}

pub fn of_field(attributes: &[Attribute], errors: &mut Errors) -> OfField {
    let parsers = [
        order::of_field,
        bits::of_field,
        markers::of_field,
        extent::of_field,
        context::of_field,
        bounds::of_field,
        mapping::of_field,
        computed::of_field,
        offsets::of_field,
        redundancy::of_field,
    ];
    let mut found = OfField::default();
    for_each_once(attributes, errors, |directive| {
        found.keywords.push(directive.keyword.clone());
        let parsed = parsers.iter().find_map(|parse| parse(directive, &mut found));
        parsed.unwrap_or_else(|| Err(advice::for_field(directive)))
    });
    found
}

/// Calls `parse` for each directive. binrw's users often give one twice, in `br` and in `bw`, and
/// there fields are references; such a pair counts once.
fn for_each_once(
    attributes: &[Attribute],
    errors: &mut Errors,
    mut parse: impl FnMut(&Directive<'_, '_>) -> syn::Result<()>,
) {
    const DIFFERS_BY_SIDE: [&str; 7] =
        ["map", "try_map", "repr", "calc", "try_calc", "ignore", "default"];

    let mut sides = HashMap::new();
    for_each_directive(attributes, ATTRIBUTES, errors, |directive| {
        let ahead = directive.meta.input.fork();
        let value = skip_value(&ahead).replace(['*', '&', ' '], "");
        let earlier = sides.insert((directive.name.clone(), value), directive.side);
        let is_twin = matches!(
            (earlier, directive.side),
            (Some(Side::Read), Side::Write) | (Some(Side::Write), Side::Read)
        );
        if is_twin && !DIFFERS_BY_SIDE.contains(&&*directive.name) {
            skip_value(directive.meta.input);
            return Ok(());
        }
        parse(&directive)
    });
}

/// Passes over the tokens up to the next comma, and gives them as text.
fn skip_value(input: syn::parse::ParseStream<'_>) -> String {
    let mut text = String::new();
    while !input.peek(syn::Token![,])
        && let Ok(token) = input.parse::<proc_macro2::TokenTree>()
    {
        text += &token.to_string();
    }
    text
}

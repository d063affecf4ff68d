//! Whether a field is there and where it ends: `if`, `starts_with`, `size`, `pad_to`, `align`,
//! `until`, `until_last`, `until_last_target`, `count` and `last`.

use super::markers::{Marker, delimiter};
use super::{OfField, Parsed, bounds};
use crate::common::Directive;
use crate::format::expr::Expression;

pub enum Extent {
    Size(Expression),
    PadTo(Expression),
    Align(usize),
    Until(Marker),
    UntilLast(Marker),
    UntilLastTarget,
}

pub fn of_field(directive: &Directive<'_, '_>, found: &mut OfField) -> Parsed {
    let extent = &mut found.extent;
    Some(match &*directive.name {
        "if" => directive.try_set(&mut found.condition, condition(directive)),
        "starts_with" => directive.try_set(&mut found.starts_with, bounds::byte_range(directive)),
        "size" => directive.try_set(extent, directive.value().map(Extent::Size)),
        "pad_to" => directive.try_set(extent, directive.value().map(Extent::PadTo)),
        "align" => directive.try_set(extent, alignment(directive)),
        "until" => directive.try_set(extent, delimiter(directive).map(Extent::Until)),
        "until_last" => directive.try_set(extent, delimiter(directive).map(Extent::UntilLast)),
        "until_last_target" => directive.set(extent, Extent::UntilLastTarget),
        "count" => directive.try_set(&mut found.count, directive.value()),
        "last" => directive.try_set(&mut found.last, directive.value()),
        _ => return None,
    })
}

/// binrw's second value stands in for an absent field, which could then not be told from it.
fn condition(directive: &Directive<'_, '_>) -> syn::Result<Expression> {
    let (condition, rest) = directive.value_and_rest()?;
    if !rest.is_empty() {
        let message = "an absent field has no value; make its type an `Option<…>`, and remove this";
        return Err(syn::Error::new_spanned(rest, message));
    }
    Ok(condition)
}

fn alignment(directive: &Directive<'_, '_>) -> syn::Result<Extent> {
    match directive.number()? {
        0 => Err(directive.error("align to a number of bytes, 1 or more")),
        unit => Ok(Extent::Align(unit)),
    }
}

//! What chooses a variant, beside its magic: `starts_with`, `if`, `tag`, `other` and `try_each`.

use syn::Expr;

use super::{OfType, Parsed, Place, bounds};
use crate::common::Directive;
use crate::format::expr::Expression;

pub enum Tag {
    /// A literal, a constant, or a variant of an enum with a `repr`.
    Value(Box<Expr>),
    Other,
}

pub fn of_type(directive: &Directive<'_, '_>, place: Place, found: &mut OfType) -> Parsed {
    if place == Place::Enum && directive.name == "try_each" {
        return Some(directive.set(&mut found.try_each, ()));
    }
    if place != Place::Variant {
        return None;
    }
    Some(match &*directive.name {
        "starts_with" => directive.try_set(&mut found.starts_with, bounds::byte_range(directive)),
        "if" | "pre_assert" => condition(directive, found),
        "tag" => directive.try_set(&mut found.tag, directive.value().map(Tag::Value)),
        "other" => directive.set(&mut found.tag, Tag::Other),
        _ => return None,
    })
}

/// Several conditions must all hold. A message is dropped, since a variant that does not fit is no error.
fn condition(directive: &Directive<'_, '_>, found: &mut OfType) -> syn::Result<()> {
    let (mut condition, _message): (Expression, _) = directive.value_and_rest()?;
    if let Some(earlier) = found.condition.take() {
        let earlier = earlier.value;
        condition = Expression::new(syn::parse_quote!((#earlier) && (#condition)))?;
    }
    directive.set(&mut found.condition, condition)
}

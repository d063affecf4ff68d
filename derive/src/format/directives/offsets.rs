//! What goes with `offset_of`: `base`, `aligned_to` and `table`.

use super::{OfField, Parsed};
use crate::common::Directive;

pub fn of_field(directive: &Directive<'_, '_>, found: &mut OfField) -> Parsed {
    let input = directive.meta.input;
    Some(match &*directive.name {
        "base" => directive.try_set(&mut found.base, directive.value()),
        "aligned_to" => directive.try_set(&mut found.aligned_to, directive.value()),
        "table" if input.is_empty() || input.peek(syn::Token![,]) => {
            directive.set(&mut found.own_table, ())
        }
        "table" => directive.try_set(&mut found.table, directive.value()),
        _ => return None,
    })
}

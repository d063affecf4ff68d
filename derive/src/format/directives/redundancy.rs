//! What orders copies and links blocks: `counter`, `first`, `next` and `null`.

use super::{OfField, Parsed};
use crate::common::Directive;

pub fn of_field(directive: &Directive<'_, '_>, found: &mut OfField) -> Parsed {
    Some(match &*directive.name {
        "counter" => directive.try_set(&mut found.counter, directive.value()),
        "first" => directive.try_set(&mut found.first, directive.value()),
        "next" => directive.try_set(&mut found.next, directive.value()),
        "null" => directive.try_set(&mut found.null, directive.value()),
        _ => return None,
    })
}

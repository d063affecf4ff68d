//! What orders copies: `counter`.

use super::{OfField, Parsed};
use crate::common::Directive;

pub fn of_field(directive: &Directive<'_, '_>, found: &mut OfField) -> Parsed {
    Some(match &*directive.name {
        "counter" => directive.try_set(&mut found.counter, directive.value()),
        _ => return None,
    })
}

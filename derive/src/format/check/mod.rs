//! The rules that span several directives. Those that need types are in the runtime's `plan::rules`.

mod fields;
mod names;
mod offsets;
mod variants;

use super::model::{Body, Declaration};
use crate::common::Errors;

pub fn declaration(declaration: &Declaration, errors: &mut Errors) {
    owns_its_data(declaration, errors);
    if let Body::Enum { repr, variants } = &declaration.body {
        variants::check(declaration, repr.is_some(), variants, errors);
    }
    for record in declaration.records() {
        fields::check(record, errors);
        if errors.is_empty() {
            offsets::check(record, errors);
        }
    }
    // A name that another mistake has made unusable is no second mistake.
    if errors.is_empty() {
        names::check(declaration, errors);
    }
}

/// Values are read from buffers that do not outlive the read, such as decompressed ones.
fn owns_its_data(declaration: &Declaration, errors: &mut Errors) {
    if let Some(lifetime) = declaration.generics.lifetimes().next() {
        errors.add(
            lifetime,
            "a declared type owns its data; use `Vec<u8>` or `String` and remove the lifetime",
        );
    }
}

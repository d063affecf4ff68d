//! The item as Rust is to see it: without our attributes, and without the computed fields.

use syn::{Attribute, Data, DeriveInput, Field, Fields};

use super::directives::{self, ATTRIBUTES, Kept, Place};
use crate::common::{Errors, is_named};

pub fn plain(mut item: DeriveInput) -> DeriveInput {
    let has_rust_repr = item.attrs.iter().any(|attribute| attribute.path().is_ident("repr"));
    strip(&mut item.attrs);
    match &mut item.data {
        Data::Struct(data) => strip_fields(&mut data.fields),
        Data::Enum(data) => {
            let is_other = |variant: &syn::Variant| {
                directives::of_type(&variant.attrs, Place::Variant, &mut Errors::default())
                    .is_other()
            };
            // Without a `#[repr]` of its own, Rust allows no numbers beside a variant with a field.
            let loses_numbers = !has_rust_repr && data.variants.iter().any(is_other);
            for variant in &mut data.variants {
                strip(&mut variant.attrs);
                strip_fields(&mut variant.fields);
                variant.discriminant.take_if(|_| loses_numbers);
            }
        }
        Data::Union(_) => {}
    }
    item
}

fn strip(attributes: &mut Vec<Attribute>) {
    attributes.retain(|attribute| !is_named(attribute, ATTRIBUTES));
}

fn strip_fields(fields: &mut Fields) {
    retain_fields(fields, |field| {
        // Mistakes were reported when the declaration was parsed.
        let given = directives::of_field(&field.attrs, &mut Errors::default());
        strip(&mut field.attrs);
        let stored = &field.ty;
        match given.kept() {
            Some(Kept::Spelling) => field.ty = syn::parse_quote!(::savespec::number::Spelling),
            Some(Kept::Value) => field.ty = syn::parse_quote!(::core::option::Option<#stored>),
            Some(Kept::Offset) => field.ty = syn::parse_quote!(::savespec::Offset),
            None => {}
        }
        given.is_in_rust_type()
    });
}

/// Keeps the fields for which `keep` holds, which may also change them.
pub fn retain_fields(fields: &mut Fields, mut keep: impl FnMut(&mut Field) -> bool) {
    let list = match fields {
        Fields::Named(fields) => &mut fields.named,
        Fields::Unnamed(fields) => &mut fields.unnamed,
        Fields::Unit => return,
    };
    for mut field in std::mem::take(list) {
        if keep(&mut field) {
            list.push(field);
        }
    }
}

//! `#[savespec::format]`.

mod check;
mod directives;
mod expand;
mod expr;
mod model;
mod parse;

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

use crate::common::{Errors, is_named};

pub fn expand(arguments: TokenStream, input: DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    if !arguments.is_empty() {
        errors.add(
            arguments,
            "`format` takes no arguments; put these in `#[spec(…)]` on the next line",
        );
    }
    let declaration = parse::declaration(&input, &mut errors);
    if errors.is_empty() {
        check::declaration(&declaration, &mut errors);
    }
    let impls =
        if errors.is_empty() { expand::impls(&declaration) } else { expand::stand_in(&input) };
    let (item, errors) = (plain_item(input), errors.into_tokens());
    quote!(#item #impls #errors)
}

/// The item as Rust is to see it: without our attributes, and without the computed fields.
fn plain_item(mut item: DeriveInput) -> DeriveInput {
    fn strip(attributes: &mut Vec<syn::Attribute>) {
        attributes.retain(|attribute| !is_named(attribute, directives::ATTRIBUTES));
    }

    fn strip_fields(fields: &mut syn::Fields) {
        if let syn::Fields::Named(fields) = fields {
            let all = std::mem::take(&mut fields.named).into_iter();
            fields.named = all.filter(|field| !directives::is_computed(&field.attrs)).collect();
        }
        fields.iter_mut().for_each(|field| strip(&mut field.attrs));
    }

    strip(&mut item.attrs);
    match &mut item.data {
        syn::Data::Struct(data) => strip_fields(&mut data.fields),
        syn::Data::Enum(data) => {
            for variant in &mut data.variants {
                strip(&mut variant.attrs);
                strip_fields(&mut variant.fields);
            }
        }
        syn::Data::Union(_) => {}
    }
    item
}

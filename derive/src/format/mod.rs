//! `#[savespec::format]`: parse into a model, check it, and expand it.

mod cfg;
mod check;
mod directives;
mod expand;
mod expr;
mod item;
mod model;
mod parse;
mod types;

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

use crate::common::Errors;

pub fn expand(arguments: TokenStream, input: DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    if !arguments.is_empty() {
        errors.add(
            arguments,
            "`format` takes no arguments; put these in `#[spec(…)]` on the next line",
        );
    } else if let Some(alternatives) = cfg::split(&input) {
        return alternatives;
    }
    let declaration = parse::declaration(&input, &mut errors);
    if errors.is_empty() {
        check::declaration(&declaration, &mut errors);
    }
    let impls = if errors.is_empty() {
        expand::impls(&declaration)
    } else {
        expand::stand_in(&input, &declaration.params)
    };
    let item = item::plain(input);
    let errors = errors.into_tokens();
    quote!(#item #impls #errors)
}

//! `#[derive(MruCodec)]`.

mod check;
mod expand;
mod parse;

use proc_macro2::TokenStream;

use crate::common::Errors;

pub fn expand(input: &syn::DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let set = parse::command_set(input, &mut errors);
    if let Some(set) = set.as_ref().filter(|_| errors.is_empty()) {
        check::command_set(set, &mut errors);
    }
    match set {
        Some(set) if errors.is_empty() => expand::command_set(&set),
        _ => errors.into_tokens(),
    }
}

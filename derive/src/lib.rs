//! The macros of [savespec](https://docs.rs/savespec), which re-exports and documents them.
//!
//! Each one parses its input into a small model, validates that, and only then expands it.

mod common;
mod format;
mod mru;

use proc_macro::TokenStream;

/// Declares a binary layout. See the attribute reference in `savespec::guide::attributes`.
#[proc_macro_attribute]
pub fn format(arguments: TokenStream, item: TokenStream) -> TokenStream {
    format::expand(arguments.into(), syn::parse_macro_input!(item)).into()
}

/// Declares a set of bit-coded commands. See the attribute reference in `savespec::guide::attributes`.
#[proc_macro_derive(MruCodec, attributes(mru))]
pub fn derive_mru_codec(item: TokenStream) -> TokenStream {
    mru::expand(&syn::parse_macro_input!(item)).into()
}

//! What checksums and lengths need beside runs of fields: decoded bytes, nested fields and values.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use super::{Scope, Task};
use crate::common::{local, private};
use crate::format::model::Covered;

/// The variable that holds what field `index` decodes to.
pub fn unpacked(index: usize) -> Ident {
    local(&format!("unpacked_{index}"))
}

/// The path as spans spell it.
pub fn path_text(path: &[Ident]) -> String {
    path.iter().map(|name| name.unraw().to_string()).collect::<Vec<_>>().join(".")
}

/// The variable that holds the bytes at `path` in field `index`.
fn nested(index: usize, path: &[Ident]) -> Ident {
    local(&format!("within_{index}_{}", path_text(path).replace('.', "_dot_")))
}

impl Scope<'_> {
    /// The reader or the writer.
    pub(super) fn stream(&self) -> Ident {
        local(if self.task == Task::Write { "writer" } else { "reader" })
    }

    /// Declares the variables that `watched` and `look_within` fill.
    pub fn covered_variables(&self) -> TokenStream {
        let private = private();
        let variables = |index: usize| {
            let unpacked = self.record.is_watched(index).then(|| unpacked(index)).into_iter();
            let nested = self.record.covered_paths(index).map(|path| nested(index, path));
            quote! {
                #(let mut #unpacked = <#private::Unpacked as #private::Default>::default();)*
                #(let mut #nested = #private::Vec::<#private::u8>::new();)*
            }
        };
        (0..self.record.members.len()).map(variables).collect()
    }

    /// The statements `code`, which read or write field `index`, and then what it decodes to.
    pub fn watched(&self, index: usize, code: TokenStream) -> TokenStream {
        if !self.record.is_watched(index) {
            return code;
        }
        let [watch, record] = ["watch", "record"].map(local);
        let stream = self.stream();
        let unpacked = unpacked(index);
        let ty = &self.record.members[index].ty;
        let wants_bytes = self.record.is_decoded(index);
        quote! {
            let #watch = #stream.watch::<#ty>(#wants_bytes);
            #code
            #unpacked = #stream.unpacked(#watch, &#record.members[#index]);
        }
    }

    /// The expression `code`, which reads or writes field `index` at `__site`, and then the bytes
    /// within it that checksums cover.
    pub fn look_within(&self, index: usize, code: TokenStream) -> TokenStream {
        if self.record.covered_paths(index).next().is_none() {
            return code;
        }
        let private = private();
        let [site, start, value, fields] = ["site", "start", "value", "fields"].map(local);
        let stream = self.stream();
        let blame = self.blame(Some(index));
        let ty = &self.record.members[index].ty;
        let looks = self.record.covered_paths(index).map(|path| {
            let variable = nested(index, path);
            let text = path_text(path);
            let (last, way) = path.split_last().expect("a path has a step");
            quote! {
                if false {
                    let #fields = <#ty as ::savespec::Layout>::FIELDS;
                    #(let #fields = #private::fields_of(#fields.#way);)*
                    let _ = #fields.#last;
                }
                #variable = #stream.bytes_within::<#ty>(#start, #site, #text)#blame?;
            }
        });
        quote!({ let #start = #stream.position(); let #value = #code; #(#looks)* #value })
    }

    /// An expression of type `&[Covered]` for the checksum in field `index`.
    pub fn covered(&self, index: usize) -> TokenStream {
        let private = private();
        let order = self.member_order(index);
        let blame = self.blame(Some(index));
        let parts = self.record.members[index].covered().iter().map(|part| match part {
            Covered::Run(over) => quote!(Run(#over)),
            Covered::Decoded(field) => {
                let unpacked = unpacked(*field);
                quote!(Bytes(#unpacked.bytes.as_deref()))
            }
            Covered::Nested(field, path) => {
                let nested = nested(*field, path);
                quote!(Bytes(#private::Some(&#nested)))
            }
            Covered::Value(value) => {
                let bytes = self.result(value, |value, bindings| value.encoded(bindings, &order));
                quote!(Bytes(#private::Some(&#bytes #blame ?)))
            }
        });
        quote!(&[#(#private::Covered::#parts),*])
    }

    /// The last field that the checksum in field `index` needs.
    pub fn last_covered(&self, index: usize) -> usize {
        let members = &self.record.members;
        let last = members[index].covered().iter().filter_map(|part| match part {
            Covered::Run(over) => Some(over.last),
            Covered::Decoded(field) | Covered::Nested(field, _) => Some(*field),
            Covered::Value(value) => {
                members.iter().rposition(|it| value.names().contains(&it.ident))
            }
        });
        last.max().unwrap_or(index)
    }
}

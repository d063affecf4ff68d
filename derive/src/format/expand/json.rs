//! `Field::to_json_value` and `Field::from_json_value`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::{bind_variant, literal};
use crate::common::{local, private};
use crate::format::model::Record;

pub fn to_object(record: &Record) -> TokenStream {
    let (pattern, object) = (literal(record), object(record));
    quote!(let #pattern = self; #object)
}

pub fn to_stand_in(stand_in: &syn::Type) -> TokenStream {
    let private = private();
    quote_spanned!(stand_in.span()=> #private::Field::to_json_value(&<#stand_in as #private::From<&Self>>::from(self)))
}

pub fn from_stand_in(stand_in: &syn::Type) -> TokenStream {
    let (private, json) = (private(), local("json"));
    quote_spanned!(stand_in.span()=> #private::json::converted::<#stand_in, Self>(#json))
}

pub fn to_variant(variants: &[Record]) -> TokenStream {
    let (private, record) = (private(), local("record"));
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let (pattern, bind, object) = (literal(variant), bind_variant(index), object(variant));
        quote!(#pattern => { #bind #private::json::tagged(#record, #object) })
    });
    quote!(match self { #(#arms)* })
}

fn object(record: &Record) -> TokenStream {
    let (private, schema) = (private(), local("record"));
    let entries = record.stored().map(|member| {
        let (name, ident) = (&member.name, &member.ident);
        let value =
            if member.optional { quote!(#ident.as_ref()) } else { quote!(#private::Some(#ident)) };
        quote!((#name, #value.map(#private::Field::to_json_value)))
    });
    quote!(#private::json::record(#schema, [#(#entries),*]))
}

pub fn from_object(record: &Record) -> TokenStream {
    let private = private();
    let [json, object, schema] = ["json", "object", "record"].map(local);
    let fields = record.stored().map(|member| {
        let (name, ident, ty) = (&member.name, &member.ident, &member.ty);
        let method = if member.optional { quote!(optional) } else { quote!(required) };
        quote!(let #ident = #object.#method::<#ty>(#name)?;)
    });
    let value = literal(record);
    quote! {
        let #object = #private::json::Object::of(#json, #schema)?;
        #(#fields)*
        ::savespec::Result::Ok(#value)
    }
}

pub fn from_variant(variants: &[Record]) -> TokenStream {
    let private = private();
    let [json, choice, record, index, error] =
        ["json", "choice", "record", "index", "error"].map(local);
    let (indices, bodies) = (0..variants.len(), variants.iter().map(from_object));
    quote! {
        let (#index, #json) = #private::json::variant(#json, #choice)?;
        let #record = &#choice.variants[#index];
        (|| match #index {
            #(#indices => { #bodies })*
            _ => ::core::unreachable!("the index is that of a variant"),
        })()
        .map_err(|#error: ::savespec::Error| #error.within(#record.name))
    }
}

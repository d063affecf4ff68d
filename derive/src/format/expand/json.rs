//! `Field::to_json_value` and `Field::from_json_value`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::scope::{self, Scope, Task};
use super::{bind_variant, kept, literal};
use crate::common::{local, private};
use crate::format::directives::{Calc, Kept};
use crate::format::model::{Declaration, Record, Role};

pub fn to_stand_in(stand_in: &syn::Type) -> TokenStream {
    let private = private();
    quote_spanned!(stand_in.span()=> ::savespec::json::Document::of(&<#stand_in as #private::From<&Self>>::from(self)))
}

pub fn from_stand_in(stand_in: &syn::Type) -> TokenStream {
    let private = private();
    let json = local("json");
    quote_spanned!(stand_in.span()=> #private::json::converted::<#stand_in, Self>(#json))
}

pub fn to_object(declaration: &Declaration, record: &Record) -> TokenStream {
    let scope = Scope { declaration, record, task: Task::ToJson };
    let enter = scope.enter_type();
    let pattern = literal(record);
    let object = object(&scope);
    quote!(#enter let #pattern = self; #object)
}

pub fn to_variant(declaration: &Declaration, variants: &[Record]) -> TokenStream {
    let private = private();
    let [record, endian] = ["record", "endian"].map(local);
    let scope = |record| Scope { declaration, record, task: Task::ToJson };
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let pattern = literal(variant);
        let bind = bind_variant(index);
        let order = scope(variant).variant_order();
        let object = object(&scope(variant));
        quote!(#pattern => { #bind let #endian = #order; #private::json::tagged(#record, { #object }) })
    });
    let enter = scope(&variants[0]).enter_type();
    quote!(#enter match self { #(#arms)* })
}

fn object(scope: &Scope<'_>) -> TokenStream {
    let private = private();
    let [schema, fields, site_name] = ["record", "fields", "site"].map(local);
    let entries = scope.record.members.iter().enumerate().filter_map(|(index, member)| {
        let ident = &member.ident;
        let ty = &member.ty;
        let site = scope.site(index);
        if member.is_computed() {
            let kind = member.given.kept()?;
            let kept = kept(index);
            let site = scope.bare_site(index);
            return Some(match kind {
                Kept::Spelling => quote!(#fields.add_spelling(#kept, &#schema.members[#index]);),
                Kept::Offset => quote!(#fields.add_offset(#kept, &#schema.members[#index]);),
                Kept::Value => quote!(#fields.add::<#ty>(#kept.as_ref(), #site);),
            });
        }
        // A value that its mapping refuses is left out, and then fails to build.
        let value = match scope::mapping(member) {
            Some(mapping) => quote!(#mapping.stored(#ident).ok().as_ref()),
            None if member.optional => quote!(#ident.as_ref()),
            None => quote!(#private::Some(#ident)),
        };
        Some(quote!({ #site #fields.add::<#ty>(#value, #site_name); }))
    });
    quote!(let mut #fields = #private::json::Fields::new(#schema); #(#entries)* #fields.finish())
}

pub fn from_object(declaration: &Declaration, record: &Record) -> TokenStream {
    let scope = Scope { declaration, record, task: Task::FromJson };
    let enter = scope.enter_type();
    let fields = fields(&scope);
    quote!(#enter #fields)
}

pub fn from_variant(declaration: &Declaration, variants: &[Record]) -> TokenStream {
    let private = private();
    let [json, choice, position, error, endian] =
        ["json", "choice", "index", "error", "endian"].map(local);
    let scope = |record| Scope { declaration, record, task: Task::FromJson };
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let bind = bind_variant(index);
        let order = scope(variant).variant_order();
        let fields = fields(&scope(variant));
        quote!(#index => (|| { #bind let #endian = #order; #fields })(),)
    });
    let enter = scope(&variants[0]).enter_type();
    quote! {
        #enter
        let (#position, #json) = #private::json::variant(#json, #choice)?;
        match #position {
            #(#arms)*
            _ => ::core::unreachable!("the index is that of a variant"),
        }
        .map_err(|#error: ::savespec::Error| #error.within(#choice.variants[#position].name))
    }
}

fn fields(scope: &Scope<'_>) -> TokenStream {
    let private = private();
    let [json, object, schema, site_name, nesting] =
        ["json", "object", "record", "site", "nesting"].map(local);
    let fields = scope.record.members.iter().enumerate().filter_map(|(index, member)| {
        let ident = &member.ident;
        let ty = &member.ty;
        let site = scope.site(index);
        if member.is_computed() {
            let kept = kept(index);
            let site = scope.bare_site(index);
            let value = match member.given.kept()? {
                Kept::Spelling => quote!(spelling(&#schema.members[#index])),
                Kept::Offset => quote!(offset(&#schema.members[#index])),
                Kept::Value => quote!(optional::<#ty>(#site, #nesting)),
            };
            return Some(quote!(let #kept = #object.#value?;));
        }
        let method = if member.optional { quote!(optional) } else { quote!(required) };
        let mut value = quote!(#object.#method::<#ty>(#site_name, #nesting)?);
        if let Some(mapping) = scope::mapping(member) {
            let blame = scope.blame(Some(index));
            value = quote!(#mapping.value(#value, #site_name)#blame?);
        }
        Some(quote!(let #ident = { #site #value };))
    });
    let unstored = unstored(scope.declaration, scope.record, &quote!(?));
    let value = literal(scope.record);
    quote! {
        let #object = #private::json::Object::of(#json, #schema)?;
        #(#fields)*
        #unstored
        ::savespec::Result::Ok(#value)
    }
}

/// Binds the fields that are not in the file, once all that the Rust value holds are bound. They may
/// use a count, a tag or a `calc`, which are worked out for them. `exit` follows each `Result`.
pub fn unstored(declaration: &Declaration, record: &Record, exit: &TokenStream) -> TokenStream {
    let scope = Scope { declaration, record, task: Task::FromJson };
    let mut code = TokenStream::new();
    let Some(last) = record.unstored.last() else { return code };
    for position in 0..=last.position {
        let fields = record.unstored.iter().filter(|field| field.position == position);
        code.extend(fields.map(|field| scope.unstored(field, exit)));
        if position < last.position
            && is_needed_by_unstored(record, position)
            && let Some(result) = scope.computed_value(position)
        {
            let ident = &record.members[position].ident;
            code.extend(quote!(let #ident = #result #exit;));
        }
    }
    code
}

/// Whether a field that is not in the file uses field `index`, directly or through a `calc`.
fn is_needed_by_unstored(record: &Record, index: usize) -> bool {
    let is_used_by = |calc: &Calc| calc.expression.names().contains(&record.members[index].ident);
    let needs_it = |later: usize| match record.members[later].role() {
        Some(Role::Calc(calc)) => is_used_by(calc) && is_needed_by_unstored(record, later),
        _ => false,
    };
    record.unstored.iter().filter_map(|field| field.calc.as_ref()).any(is_used_by)
        || (index + 1..record.members.len()).any(needs_it)
}

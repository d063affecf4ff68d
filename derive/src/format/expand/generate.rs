//! `Field::generate`.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Scope, bind_params, bind_variant, enabled, literal};
use crate::common::{local, private};
use crate::format::model::{Declaration, Record, Role};

pub fn of_struct(declaration: &Declaration, record: &Record) -> TokenStream {
    framed(declaration, fields(record))
}

pub fn of_enum(declaration: &Declaration, variants: &[Record]) -> TokenStream {
    let (generator, enabled) = (local("generator"), enabled(variants));
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let (bind, fields) = (bind_variant(index), fields(variant));
        quote!(#index => { #bind #fields })
    });
    let body = quote! {
        match #generator.variant(&[#(#enabled),*]) {
            #(#arms)*
            _ => ::core::unreachable!("the index is that of a variant"),
        }
    };
    framed(declaration, body)
}

fn framed(declaration: &Declaration, body: TokenStream) -> TokenStream {
    let (params, generator) = (bind_params(declaration), local("generator"));
    match declaration.terminator {
        Some(terminator) => {
            quote!(#params #generator.terminated(#terminator, |#generator| { #body }))
        }
        None => quote!(#params #body),
    }
}

fn fields(record: &Record) -> TokenStream {
    let scope = Scope { record, owns_fields: true, blame: |_| quote!() };
    let (private, value) = (private(), literal(record));
    let fields = (0..record.members.len()).filter_map(|index| field(&scope, index));
    quote!(#(#fields)* #private::Ok(#value))
}

fn field(scope: &Scope<'_>, index: usize) -> Option<TokenStream> {
    let (private, record) = (private(), scope.record);
    let [generator, site, schema] = ["generator", "site", "record"].map(local);
    let member = &record.members[index];
    let (ident, ty, bias) = (&member.ident, &member.ty, member.bias());
    match member.role() {
        Some(Role::CountOf(target)) if *target > index => {
            return Some(
                quote!(let #ident: #ty = #generator.count(&#schema.members[#index], &#schema.members[#target], #bias);),
            );
        }
        Some(Role::CountOf(target)) => {
            let list = &record.members[*target].ident;
            return Some(
                quote!(let #ident = <#ty as #private::Number>::checked(#private::Counted::items(&#list) - #bias)?;),
            );
        }
        Some(_) => return None,
        None => {}
    }
    let mut setup = scope.site(index);
    if let Some(count) = record.counted_by(index).map(|field| scope.measure(field)) {
        setup.extend(quote!(#site.count = #private::Some(#count);));
    }
    let steers = record.members[index + 1..]
        .iter()
        .flat_map(|later| later.expressions())
        .any(|later| later.names().contains(ident));
    let mut value = quote!({ #setup #generator.member::<#ty>(#site, #steers)? });
    if member.optional {
        let present = member.given.condition.as_ref().map_or_else(
            || quote!(#generator.flag()),
            |condition| scope.holds(&condition.value, index),
        );
        value = quote!(if #present { #private::Some(#value) } else { #private::None });
    }
    if let Some(holds) =
        member.given.assertion.as_ref().map(|assertion| scope.holds(&assertion.value, index))
    {
        value = quote! {
            #generator.retry(|#generator| {
                let #ident = #value;
                if #holds { #private::Ok(#ident) } else { #private::Err(#schema.members[#index].broken_assertion()) }
            })?
        };
    }
    Some(quote!(let #ident = #value;))
}

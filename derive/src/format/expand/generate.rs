//! `Field::generate`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::scope::{self, Scope, Task};
use super::{as_field, bind_variant, kept, literal, nothing_kept};
use crate::common::{local, private};
use crate::format::expr::Expression;
use crate::format::model::{Declaration, Member, Record, Role};
use crate::format::types;

pub fn of_struct(declaration: &Declaration, record: &Record) -> TokenStream {
    let scope = Scope { declaration, record, task: Task::Generate };
    framed(&scope, fields(&scope))
}

pub fn of_enum(declaration: &Declaration, variants: &[Record]) -> TokenStream {
    let [generator, endian] = ["generator", "endian"].map(local);
    let scope = |record| Scope { declaration, record, task: Task::Generate };
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let bind = bind_variant(index);
        let order = scope(variant).variant_order();
        let fields = fields(&scope(variant));
        quote!(#index => { #bind let #endian = #order; #fields })
    });
    let choices = variants.iter().enumerate().map(|(index, variant)| {
        let is_enabled = scope(variant).is_enabled(index);
        let has_box =
            variant.members.iter().any(|it| types::mentions(&it.written_ty, &|name| name == "Box"));
        quote!((#is_enabled, #has_box))
    });
    // A tag leaves no choice: the first variant that it fits is the one that would be read.
    let method = if variants[0].tag.is_some() { quote!(first_variant) } else { quote!(variant) };
    let body = quote! {
        match #generator.#method(&[#(#choices),*]) {
            #(#arms)*
            _ => ::core::unreachable!("the index is that of a variant"),
        }
    };
    framed(&scope(&variants[0]), body)
}

fn framed(scope: &Scope<'_>, body: TokenStream) -> TokenStream {
    let enter = scope.enter_type();
    let generator = local("generator");
    match scope.declaration.terminator {
        Some(terminator) => {
            quote!(#enter #generator.avoiding(&[#terminator], |#generator| { #body }))
        }
        None => quote!(#enter #body),
    }
}

fn fields(scope: &Scope<'_>) -> TokenStream {
    let private = private();
    let record = scope.record;
    let [generator, schema] = ["generator", "record"].map(local);
    let count = record.members.len();
    let fields = (0..count).flat_map(|index| [Some(scope.unstored_at(index)), field(scope, index)]);
    let unstored = scope.unstored_at(count);
    let kept = nothing_kept(record);
    let value = literal(record);
    let remembered = (0..count)
        .filter(|&index| record.is_remembered(index) || record.members[index].target().is_some());
    let placeholders = remembered.map(|index| {
        let Member { ident, ty, .. } = &record.members[index];
        quote!(let #ident = #private::placeholder::<#ty>()?;)
    });
    let body = quote!(#kept #(#placeholders)* #(#fields)* #unstored #private::Ok(#value));
    if record.assertions.is_empty() {
        return body;
    }
    quote!(#generator.aiming_at(#schema.assertions, |#generator| { #body }))
}

/// Whether a later size or condition, or an assertion, depends on field `index`.
fn steers(record: &Record, index: usize) -> bool {
    let later = record.members[index + 1..].iter().flat_map(|member| member.expressions());
    let later = later.chain(record.members.iter().flat_map(Member::pointer_expressions));
    let asserted = record.assertions.iter().map(|assertion| &assertion.condition);
    let calcs = record.unstored.iter().filter_map(|field| Some(&field.calc.as_ref()?.expression));
    let mut expressions = later.chain(asserted).chain(calcs);
    expressions
        .any(|expression: &Expression| expression.names().contains(&record.members[index].ident))
}

/// A computed field is no part of the value, but the fields after it may go by it.
fn computed(scope: &Scope<'_>, index: usize) -> Option<TokenStream> {
    let record = scope.record;
    let [generator, site_name, schema] = ["generator", "site", "record"].map(local);
    let member = &record.members[index];
    let ident = &member.ident;
    let ty = &member.ty;
    let field = as_field(member);
    let site = scope.site(index);
    let is_later = |name| record.members[index..].iter().any(|later| later.ident == name);
    let value = match member.role()? {
        Role::CountOf(target) if *target > index => {
            let number = quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Number>);
            let bounds = quote!(#number::bounds(&#schema.members[#index]));
            quote!(#number::checked(#generator.count(#bounds, &#schema.members[#index], &#schema.members[#target])))
        }
        Role::TagOf(body) if *body > index => {
            quote!({ #site #generator.tag::<#ty>(#site_name, &#schema.members[#body]) })
        }
        Role::Calc(calc) if calc.expression.names().into_iter().any(is_later) => {
            quote!({ #site #generator.member::<#ty>(#site_name, true, #field::generate) })
        }
        _ => scope.computed_value(index)?,
    };
    Some(quote!(let #ident = #value?;))
}

/// A field with `computed_if`, which keeps a generated value unless its condition holds with that.
fn conditional(scope: &Scope<'_>, index: usize) -> TokenStream {
    let private = private();
    let [generator, site_name] = ["generator", "site"].map(local);
    let member = &scope.record.members[index];
    let ident = &member.ident;
    let ty = &member.ty;
    let field = as_field(member);
    let kept = kept(index);
    let site = scope.site(index);
    let is_computed = scope.is_computed(index);
    let computed = computed(scope, index);
    quote! {
        let #ident = { #site #generator.member::<#ty>(#site_name, true, #field::generate)? };
        let #kept = (!#is_computed).then(|| #private::Clone::clone(&#ident));
        let #ident = if #kept.is_some() { #ident } else { #computed #ident };
    }
}

fn field(scope: &Scope<'_>, index: usize) -> Option<TokenStream> {
    let private = private();
    let record = scope.record;
    let [generator, site_name, schema, outer, tag] =
        ["generator", "site", "record", "outer", "tag"].map(local);
    let member = &record.members[index];
    let ident = &member.ident;
    let ty = &member.ty;
    match member.role() {
        Some(Role::OwnTag) => return Some(quote!(let #ident: #ty = #private::own_tag(&#outer)?;)),
        Some(_) if member.computed_if().is_some() => return Some(conditional(scope, index)),
        Some(_) => return computed(scope, index),
        None => {}
    }
    let mut site = scope.site(index);
    if let Some(late) = record.tagged_by(index).filter(|field| *field > index) {
        let tag_ty = &record.members[late].ty;
        let tag_site = scope.site(late);
        site.extend(quote! {
            let #tag = { #tag_site #generator.tag::<#tag_ty>(#site_name, &#schema.members[#index])? };
            let #tag = <#tag_ty as #private::TagField>::to_tag(&#tag);
            #site_name.tag = #private::Some(&#tag);
        });
    }
    let steers = steers(record, index);
    let generate = scope.generate_function(index);
    let mut value = match scope::mapping(member) {
        Some(mapping) => quote!({ #site #mapping.generate(#generator, #site_name, #steers)? }),
        None => quote!({ #site #generator.member::<#ty>(#site_name, #steers, #generate)? }),
    };
    if member.optional {
        let condition = member.given.condition.as_ref().filter(|it| !scope.cannot_know(&it.value));
        let is_present = condition
            .map_or_else(|| quote!(#generator.flag()), |it| scope.holds(&it.value, Some(index)));
        value = quote!(if #is_present { #private::Some(#value) } else { #private::None });
    }
    if !member.given.assertions.is_empty() {
        let results = member.given.assertions.iter().map(|it| scope.assertion(it));
        let blame = scope.blame(Some(index));
        value = quote! {
            #generator.retry(|#generator| { let #ident = #value; #(#results #blame ?;)* #private::Ok(#ident) })?
        };
    }
    Some(quote!(let #ident = #value;))
}

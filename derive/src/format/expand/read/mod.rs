//! `Field::read`.

mod checks;
mod target;

use checks::{checks_after, finish};
use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use target::target;

use super::scope::{self, Scope, Task};
use super::{bind_variant, window};
use crate::common::{local, private};
use crate::format::model::{Declaration, Over, Record, Role};

pub fn of_struct(declaration: &Declaration, record: &Record) -> TokenStream {
    let [reader, schema, endian] = ["reader", "record", "endian"].map(local);
    let scope = Scope { declaration, record, task: Task::Read };
    let whole = window::read_whole(declaration, record);
    let fields = fields(&scope, quote!(#reader.begin(#schema, #endian)?;));
    framed(&scope, quote!(#whole #fields))
}

pub fn of_enum(declaration: &Declaration, variants: &[Record]) -> TokenStream {
    let private = private();
    let [reader, choice, record, outer, endian] =
        ["reader", "choice", "record", "outer", "endian"].map(local);
    let tries_each = declaration.try_each.is_some();
    let position = local("position");
    let attempts = variants.iter().enumerate().map(|(index, variant)| {
        let scope = Scope { declaration, record: variant, task: Task::Read };
        let bind = bind_variant(index);
        let is_enabled = scope.is_enabled(index);
        let order = scope.variant_order();
        let body = fields(&scope, quote!(#private::choice::enter(#reader, #record, #endian)?;));
        // The closure gives each variant a stack frame of its own in builds that are not optimised.
        let value = quote!((|| -> ::savespec::Result<Self> { #body })());
        let (is_its_turn, outcome) = match tries_each {
            true => (quote!(#position == #index), quote!(#value.map(#private::Some))),
            false => (quote!(true), value),
        };
        quote!(if #is_its_turn {
            #bind
            let #endian = #order;
            if #is_enabled && #private::choice::is_next(#reader, #record, #endian) {
                return #outcome;
            }
        })
    });
    let body = match tries_each {
        true => quote! {
            #private::alternatives::read(#reader, #choice, &#outer, |#reader, #position| {
                #(#attempts)*
                #private::Ok(#private::None)
            })
        },
        false => quote! {
            #(#attempts)*
            #private::Err(#private::choice::no_match(#reader, #choice, &#outer))
        },
    };
    let scope = Scope { declaration, record: &variants[0], task: Task::Read };
    framed(&scope, body)
}

pub fn framed(scope: &Scope<'_>, body: TokenStream) -> TokenStream {
    let enter = scope.enter_type();
    let reader = local("reader");
    match scope.declaration.terminator.map(|byte| Literal::byte_string(&[byte])) {
        Some(terminator) => quote!(#enter #reader.terminated(#terminator, |#reader| { #body })),
        None => quote!(#enter #body),
    }
}

fn fields(scope: &Scope<'_>, begin: TokenStream) -> TokenStream {
    let [reader, marks] = ["reader", "marks"].map(local);
    let record = scope.record;
    let count = record.members.len();
    let head = window::head_len(scope.declaration, record).unwrap_or(0);
    let first_steps = (0..head).map(|index| step(scope, index));
    let mut start = quote!(#begin #marks[1] = #reader.position(); #(#first_steps)*);
    if head > 0 {
        let checks = (0..head).map(|index| checks_after(scope, index)).collect();
        start = window::read_head(scope.declaration, record, checks, start);
    }
    let steps =
        (head..record.inline_len()).map(|index| [scope.unstored_at(index), step(scope, index)]);
    let targets = record.targets().into_iter().map(|(pointer, over)| target(scope, pointer, over));
    let steps = steps.flatten();
    let last_unstored = scope.unstored_at(count);
    let finish = finish(scope);
    let variables = scope.covered_variables();
    let mark_count = if record.inline_len() < count { 2 * count + 2 } else { count + 2 };
    scope.holding(quote! {
        let mut #marks = [#reader.position(); #mark_count];
        #variables
        #start
        #(#steps)*
        #(#targets)*
        #last_unstored
        #finish
    })
}

/// Reads field `index`, and runs the checks that waited for it.
fn step(scope: &Scope<'_>, index: usize) -> TokenStream {
    let [reader, marks] = ["reader", "marks"].map(local);
    let read = scope.watched(index, field(scope, index));
    let checks = checks_after(scope, index);
    quote!(#read #marks[#index + 2] = #reader.position(); #checks)
}

/// The offset at which a run starts, once its first field is reached.
fn start_of(scope: &Scope<'_>, over: Over) -> TokenStream {
    let private = private();
    let marks = local("marks");
    let mark = over.first.map_or(0, |first| scope.start_mark(first));
    quote!((#marks[#mark] as #private::Int))
}

/// Declares the `__site` of field `index`, with what other fields say about it.
fn site(scope: &Scope<'_>, index: usize) -> TokenStream {
    let private = private();
    let record = scope.record;
    let [reader, site, schema] = ["reader", "site", "record"].map(local);
    let mut code = scope.site(index);
    code.extend(scope.check_args(index));
    if let Some(field) = record.sized_by(index)
        && let Some(Role::LenOf(over)) = record.members[field].role()
    {
        let len = scope.measure(field);
        let start = start_of(scope, *over);
        let framing =
            quote!((#schema.members[#index].magic.len() + #schema.members[#index].suffix.len()));
        let used = quote!((#reader.position() + #framing) as #private::Int - #start);
        code.extend(quote!(#site.size = #private::Some(#len.saturating_sub(#used));));
    }
    if let Some(field) = record.unpacked_len_field(index).filter(|field| *field < index) {
        let len = scope.measure(field);
        code.extend(quote!(#site.unpacked_len = <#private::usize as #private::TryFrom<_>>::try_from(#len).ok();));
    }
    if let Some(field) = record.tagged_by(index).filter(|field| *field > index) {
        code.extend(late_tag(scope, index, field));
    }
    code.extend(record.next_measured_by(index).map(|field| late_length(scope, index, field)));
    code
}

/// Reads the length in `field` ahead, if the types show that field `index` ends by it.
fn late_length(scope: &Scope<'_>, index: usize, field: usize) -> TokenStream {
    let private = private();
    let [reader, site, plan, reserve, schema] =
        ["reader", "site", "plan", "reserve", "record"].map(local);
    let length = &scope.record.members[field];
    let ty = &length.ty;
    let length_site = scope.bare_site(field);
    let last = length.runs()[0].last;
    let after_run = quote!(#reserve + #plan[#last].reserve - #schema.members[#last].suffix.len());
    let len = quote!(#reader.len_before_measured_run::<#ty>(&#site, #length_site, #after_run)?);
    quote!(if #plan[#index].ends_by_late_length { #site.size = #private::Some(#len); })
}

/// Reads the tag of field `index` ahead of it.
fn late_tag(scope: &Scope<'_>, index: usize, field: usize) -> TokenStream {
    let private = private();
    let [reader, site, schema, plan, tag, len] =
        ["reader", "site", "record", "plan", "tag", "len"].map(local);
    let ty = &scope.record.members[field].ty;
    let tag_site = scope.site(field);
    quote! {
        let #len = #reader.len_of_tagged_body(&#site, &#plan[#index]);
        #site.size = #private::Some(#len);
        let #tag = {
            let #len = #len.saturating_add(#private::distance_to_tag(#schema, #plan, #index, #field));
            #tag_site
            <#ty as #private::TagField>::to_tag(&#reader.look_ahead::<#ty>(#len, #site)?)
        };
        #site.tag = #private::Some(&#tag);
    }
}

fn field(scope: &Scope<'_>, index: usize) -> TokenStream {
    let private = private();
    let [reader, site_name, stored, outer] = ["reader", "site", "stored", "outer"].map(local);
    let member = &scope.record.members[index];
    let ident = &member.ident;
    let ty = &member.ty;
    let blame = scope.blame(Some(index));
    if let Some(Role::OwnTag) = member.role() {
        return quote!(let #ident: #ty = #private::own_tag(&#outer)#blame?;);
    }
    if let Some(place) = member.stored_in() {
        let value = quote_spanned!(place.span()=> ::savespec::Shared::<#ty>::as_read(&#place));
        return quote!(let #ident = #value;);
    }
    let read = scope.read_function(index);
    let mut value = match member.bits {
        Some(range) => {
            quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Number>::read_bits(#reader, #site_name, #range)?)
        }
        None => {
            let start = scope.start_around(index);
            quote!(#reader.member::<#ty>(#site_name, #start, #read)?)
        }
    };
    value = scope.look_within(index, value);
    if let Some(mapping) = scope::mapping(member) {
        value = quote!({ let #stored = #value; #mapping.value(#stored, #site_name)#blame? });
    }
    let site = site(scope, index);
    if !member.optional {
        return quote!(let #ident = { #site #value };);
    }
    let is_present = match &member.given.condition {
        _ if scope.record.is_optional_target(index) => quote!(true),
        Some(condition) => scope.holds(&condition.value, Some(index)),
        None => {
            let site = scope.bare_site(index);
            quote!(#reader.is_present(#site)#blame?)
        }
    };
    quote!(let #ident = if #is_present { #site #private::Some(#value) } else { #private::None };)
}

//! `Field::write`.

mod computed;
mod target;

use computed::{fill, is_filled, lent_ticket, recall, ticket, value};
use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use target::{detach_targets, target_bounds};

use super::scope::{self, Scope, Task};
use super::{bind_variant, kept, literal, window};
use crate::common::{local, option, private};
use crate::format::expr;
use crate::format::model::{Declaration, Record, Role};

pub fn of_struct(declaration: &Declaration, record: &Record) -> TokenStream {
    let private = private();
    let scope = Scope { declaration, record, task: Task::Write };
    let whole = window::write_whole(declaration, record);
    let pattern = literal(record);
    let fields = fields(&scope);
    framed(&scope, quote!(#whole let #pattern = self; #fields #private::Ok(())))
}

pub fn of_enum(declaration: &Declaration, variants: &[Record]) -> TokenStream {
    let private = private();
    let [writer, choice, record, start, flags, error, endian] =
        ["writer", "choice", "record", "start", "enabled", "error", "endian"].map(local);
    let scope = |record| Scope { declaration, record, task: Task::Write };
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let pattern = literal(variant);
        let bind = bind_variant(index);
        let order = scope(variant).variant_order();
        let fields = fields(&scope(variant));
        quote! {
            #pattern => {
                #bind
                (|| {
                    { let #endian = #order; #fields }
                    #private::choice::confirm(#writer, #choice, #index, #start, &#flags, #endian)
                })()
                .map_err(|#error| #error.within(#record.name))
            }
        }
    });
    let enabled =
        variants.iter().enumerate().map(|(index, variant)| scope(variant).is_enabled(index));
    let body = quote! {
        let #start = #writer.position();
        let #flags = [#(#enabled),*];
        match self { #(#arms)* }
    };
    framed(&scope(&variants[0]), body)
}

pub fn framed(scope: &Scope<'_>, body: TokenStream) -> TokenStream {
    let enter = scope.enter_type();
    let writer = local("writer");
    match scope.declaration.terminator.map(|byte| Literal::byte_string(&[byte])) {
        Some(terminator) => quote!(#enter #writer.terminated(#terminator, |#writer| { #body })),
        None => quote!(#enter #body),
    }
}

fn fields(scope: &Scope<'_>) -> TokenStream {
    let [writer, schema, marks, endian] = ["writer", "record", "marks", "endian"].map(local);
    let record = scope.record;
    let count = record.members.len();
    let head = window::head_len(scope.declaration, record).unwrap_or(0);
    let write = |index| {
        let field = scope.watched(index, field(scope, index));
        quote!(#field #marks[#index + 2] = #writer.position();)
    };
    let first_writes = (0..head).map(write);
    let mut start =
        quote!(#writer.begin(#schema, #endian)?; #marks[1] = #writer.position(); #(#first_writes)*);
    if head > 0 {
        start = window::write_head(scope.declaration, record, start);
    }
    let variables = scope.covered_variables();
    let recalled =
        (0..count).filter(|&index| record.has_ticket(index)).map(|index| recall(scope, index));
    let first_values = (0..head).map(|index| value(scope, index));
    let first_checks = (0..head).map(|index| assertions(scope, index));
    let steps = (head..count).map(|index| {
        let [enter, leave] = target_bounds(scope, index);
        [
            scope.unstored_at(index),
            enter,
            value(scope, index),
            write(index),
            assertions(scope, index),
            leave,
        ]
    });
    let steps = steps.flatten();
    // Lengths go first, because checksums and mirrors may cover them.
    let is_length = |&index: &usize| {
        matches!(record.members[index].role(), Some(Role::LenOf(_) | Role::UnpackedLenOf(_)))
    };
    let fills = (0..count).filter(is_length).chain(record.fill_order().unwrap_or_default());
    let fills = fills.filter_map(|index| fill(scope, index));
    let last_unstored = scope.unstored_at(count);
    let this = expr::this();
    let assertions = record.assertions.iter().map(|assertion| scope.assertion(assertion));
    let checks = assertions.chain(fills).map(tolerated);
    let detach = detach_targets(scope);
    let body = quote! {
        let mut #marks = [#writer.position(); #count + 2];
        #variables
        #(#recalled)*
        #(#first_values)*
        #start
        #(#first_checks)*
        #(#steps)*
        #last_unstored
        let #this = self;
        #(#checks)*
        #detach
        ::savespec::Result::<()>::Ok(())
    };
    let body = scope.holding(body);
    quote!({ #body }?;)
}

/// A statement that runs `check`, whose error need not be real before the last pass.
fn tolerated(check: TokenStream) -> TokenStream {
    let [writer, outcome] = ["writer", "outcome"].map(local);
    quote!(let #outcome = #check; #writer.tolerate(#outcome)?;)
}

fn assertions(scope: &Scope<'_>, index: usize) -> TokenStream {
    let blame = scope.blame(Some(index));
    let results = scope.record.members[index].given.assertions.iter().map(|it| scope.assertion(it));
    let mut code: TokenStream = results.map(|result| tolerated(quote!(#result #blame))).collect();
    if scope.record.members[index].computed_if().is_some() {
        let [writer, schema] = ["writer", "record"].map(local);
        let is_computed = scope.is_computed(index);
        let kept = kept(index);
        code.extend(
            quote!(#writer.check_kept(&#schema.members[#index], #is_computed, #kept.is_some())?;),
        );
    }
    code
}

/// Declares the `__site` of field `index`, whose value is in `__item`.
fn site(scope: &Scope<'_>, index: usize) -> TokenStream {
    let private = private();
    let [writer, site, value, tag, plan] = ["writer", "site", "item", "tag", "plan"].map(local);
    let member = &scope.record.members[index];
    let ty = &member.ty;
    let mut code = scope.site(index);
    if member.given.count.as_ref().is_some_and(|count| scope.cannot_know(&count.value)) {
        let items = quote!(<#ty as #private::List>::items(#value));
        code.extend(quote!(#site.count = #private::Some(#items); #writer.assume(#items);));
    }
    if scope.record.next_measured_by(index).is_some() {
        code.extend(quote!(#site.is_measured_later |= #plan[#index].ends_by_late_length;));
    }
    if scope.record.tagged_by(index).is_some_and(|field| field > index) {
        let has_extent = member.given.extent.is_some() || scope.record.sized_by(index).is_some();
        code.extend(quote! {
            let #tag = <#ty as #private::Tagged>::tag(#value);
            #site.tag = #private::Some(&#tag);
            #site.is_measured_later = true;
            #site.takes_rest = !#has_extent && #plan[#index].value.size.is_none();
        });
    }
    code
}

fn field(scope: &Scope<'_>, index: usize) -> TokenStream {
    let private = private();
    let record = scope.record;
    let [writer, site_name, marks, value] = ["writer", "site", "marks", "item"].map(local);
    let member = &record.members[index];
    let ident = &member.ident;
    let ty = &member.ty;
    let bare_site = scope.bare_site(index);
    match member.role() {
        Some(Role::OwnTag) => return TokenStream::new(),
        Some(_) if member.stored_in().is_none() => {}
        Some(_) if member.is_filled_in_later() => return TokenStream::new(),
        Some(_) => {
            let ticket = lent_ticket(member, index);
            return quote!(#writer.note::<#ty>(#ticket, #ident)?;);
        }
        None => {}
    }
    let write_value = scope.write_function(index);
    let write = match member.bits {
        Some(range) => {
            quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Number>::write_bits(#value, #writer, #site_name, #range))
        }
        None => {
            let start = scope.start_around(index);
            quote!(#writer.member::<#ty>(#value, #site_name, #start, #write_value))
        }
    };
    let write = scope.look_within(index, write);
    let site = site(scope, index);
    if member.is_filled_in_later() {
        let is_filled = is_filled(scope, index);
        let kept = kept(index);
        let ticket = option(record.has_ticket(index).then(|| ticket(index)));
        let otherwise = member
            .computed_if()
            .map(|_| quote!(else if let #private::Some(#value) = #kept { #site #write?; }));
        return quote!(if #is_filled { #writer.reserve::<#ty>(#bare_site, #ticket)?; } #otherwise);
    }
    let mut code = if record.is_behind_null(index) {
        quote!(if let #private::Some(#value) = #ident { #site #write?; })
    } else if member.optional {
        let condition = member.given.condition.as_ref().filter(|it| !scope.cannot_know(&it.value));
        let wanted = option(condition.map(|condition| scope.holds(&condition.value, Some(index))));
        quote!(#writer.optional(#ident.as_ref(), #bare_site, #wanted, |#writer, #value| { #site #write })?;)
    } else if let Some(mapping) = scope::mapping(member) {
        let blame = scope.blame(Some(index));
        quote!({ let #value = &#mapping.stored(#ident)#blame?; #site #write?; })
    } else {
        quote!({ let #value = #ident; #site #write?; })
    };
    let assume_len =
        quote!(#writer.assume((#writer.position() - #marks[#index + 1]) as #private::Int););
    if member.size().is_some_and(|size| scope.cannot_know(size)) {
        code.extend(assume_len);
    } else if record.next_measured_by(index).is_some() {
        let plan = local("plan");
        code.extend(quote!(if #plan[#index].ends_by_late_length { #assume_len }));
    }
    code
}

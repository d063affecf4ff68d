//! The expressions that are asked of each item of a field, as closures.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::Scope;
use crate::common::{local, option, private};
use crate::format::expand::as_field;
use crate::format::expr::{Bindings, Expression, INDEX};
use crate::format::model::{Member, Record};

/// An item of `Generations` for the field's type, placed so that an error points at that type.
fn of_generations(member: &Member, item: &str) -> TokenStream {
    let ty = &member.ty;
    let item = Ident::new(item, member.ty.span());
    quote_spanned!(ty.span()=> <#ty as ::savespec::__private::copies::Generations>::#item)
}

/// The same for `Linked`.
fn of_linked(member: &Member, item: &str) -> TokenStream {
    let ty = &member.ty;
    let item = Ident::new(item, member.ty.span());
    quote_spanned!(ty.span()=> <#ty as ::savespec::__private::chains::Linked>::#item)
}

impl Scope<'_> {
    /// Code of type `Result<_>` for an expression about an item.
    fn about_item(
        &self,
        expression: &Expression,
        code: fn(&Expression, &Bindings) -> TokenStream,
    ) -> TokenStream {
        let bare = Record::without_fields(self.record);
        let record = if expression.is_within_item { &bare } else { self.record };
        Scope { record, ..*self }.result(expression, code)
    }

    /// The closure that says whether an item of list `index` is the last, if the list has a `last`.
    fn is_last(&self, index: usize) -> Option<TokenStream> {
        let private = private();
        let member = &self.record.members[index];
        let condition = &member.given.last.as_ref()?.value;
        let item = condition.item();
        let ty = &member.ty;
        let holds = self.about_item(condition, Expression::condition);
        Some(quote!(&|#item: &<#ty as #private::List>::Item| #holds))
    }

    /// The closure that gives the counter of a copy in field `index`, if the field has a `counter`.
    fn counter(&self, index: usize) -> Option<TokenStream> {
        let member = &self.record.members[index];
        let counter = &member.given.counter.as_ref()?.value;
        let item = counter.item();
        let copy = of_generations(member, "Item");
        let number = self.about_item(counter, Expression::number);
        Some(quote_spanned!(member.ty.span()=> &|#item: &#copy| #number))
    }

    /// The `Links` of field `index`, if it has `first` and `next`.
    fn links(&self, index: usize) -> Option<TokenStream> {
        let private = private();
        let member = &self.record.members[index];
        let block = of_linked(member, "Item");
        let closure = |expression: &Expression, code| {
            let item = expression.item();
            let value = self.about_item(expression, code);
            let position = expression.builtin(INDEX).cloned().unwrap_or_else(|| local(INDEX));
            quote!(&|#item: &#block, #position: #private::usize| #value)
        };
        let is_first = closure(&member.given.first.as_ref()?.value, Expression::condition);
        let next = closure(&member.given.next.as_ref()?.value, Expression::number);
        Some(quote!(#private::chains::Links { is_first: #is_first, next: #next }))
    }

    /// The function that reads the value of field `index`.
    pub fn read_function(&self, index: usize) -> TokenStream {
        let private = private();
        let [reader, site] = ["reader", "site"].map(local);
        let member = &self.record.members[index];
        let (function, extra) = if let Some(is_last) = self.is_last(index) {
            (quote!(#private::list::read), option(Some(is_last)))
        } else if let Some(counter) = self.counter(index) {
            (of_generations(member, "read"), option(Some(counter)))
        } else if let Some(links) = self.links(index) {
            (of_linked(member, "read"), links)
        } else {
            let field = as_field(member);
            return quote!(#field::read);
        };
        quote!(|#reader, #site| #function(#reader, #site, #extra))
    }

    /// The function that writes it.
    pub fn write_function(&self, index: usize) -> TokenStream {
        let private = private();
        let [value, writer, site] = ["value", "writer", "site"].map(local);
        let member = &self.record.members[index];
        let (function, extra) = if let Some(is_last) = self.is_last(index) {
            (quote!(#private::list::write), option(Some(is_last)))
        } else if let Some(links) = self.links(index) {
            (of_linked(member, "write"), links)
        } else {
            let field = as_field(member);
            return quote!(#field::write);
        };
        quote!(|#value, #writer, #site| #function(#value, #writer, #site, #extra))
    }

    /// The function that generates it.
    pub fn generate_function(&self, index: usize) -> TokenStream {
        let [generator, site] = ["generator", "site"].map(local);
        let member = &self.record.members[index];
        if let Some(is_last) = self.is_last(index) {
            quote!(|#generator, #site| #generator.items_until(#site, #is_last))
        } else if let Some(links) = self.links(index) {
            let generate = of_linked(member, "generate");
            quote!(|#generator, #site| #generate(#generator, #site, #links))
        } else {
            let field = as_field(member);
            quote!(#field::generate)
        }
    }
}

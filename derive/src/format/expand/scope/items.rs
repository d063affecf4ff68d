//! The expressions that are asked of each item of a field, as closures.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::Scope;
use crate::common::{local, private};
use crate::format::expand::as_field;
use crate::format::expr::{Bindings, Expression};
use crate::format::model::Record;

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
        let (item, ty) = (condition.item(), &member.ty);
        let holds = self.about_item(condition, Expression::condition);
        Some(quote!(&|#item: &<#ty as #private::List>::Item| #holds))
    }

    /// The closure that gives the counter of a copy in field `index`, if the field has a `counter`.
    fn counter(&self, index: usize) -> Option<TokenStream> {
        let member = &self.record.members[index];
        let counter = &member.given.counter.as_ref()?.value;
        let (item, ty) = (counter.item(), &member.ty);
        let copy =
            quote_spanned!(ty.span()=> <#ty as ::savespec::__private::copies::Generations>::Item);
        let number = self.about_item(counter, Expression::number);
        Some(quote!(&|#item: &#copy| #number))
    }

    /// The function that reads the value of field `index`.
    pub fn read_function(&self, index: usize) -> TokenStream {
        let private = private();
        let [reader, site] = ["reader", "site"].map(local);
        let with = |function: TokenStream, closure: TokenStream| quote!(|#reader, #site| #private::#function(#reader, #site, #private::Some(#closure)));
        if let Some(is_last) = self.is_last(index) {
            return with(quote!(list::read), is_last);
        }
        if let Some(counter) = self.counter(index) {
            return with(quote!(copies::read), counter);
        }
        let field = as_field(&self.record.members[index]);
        quote!(#field::read)
    }

    /// The function that writes it.
    pub fn write_function(&self, index: usize) -> TokenStream {
        let private = private();
        let [value, writer, site] = ["value", "writer", "site"].map(local);
        let with = |function: TokenStream, closure: TokenStream| quote!(|#value, #writer, #site| #private::#function(#value, #writer, #site, #private::Some(#closure)));
        if let Some(is_last) = self.is_last(index) {
            return with(quote!(list::write), is_last);
        }
        let field = as_field(&self.record.members[index]);
        quote!(#field::write)
    }

    /// The function that generates it.
    pub fn generate_function(&self, index: usize) -> TokenStream {
        let [generator, site] = ["generator", "site"].map(local);
        if let Some(is_last) = self.is_last(index) {
            return quote!(|#generator, #site| #generator.items_until(#site, #is_last));
        }
        let field = as_field(&self.record.members[index]);
        quote!(#field::generate)
    }
}

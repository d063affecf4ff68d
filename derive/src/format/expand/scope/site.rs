//! What a field is told when it is read or written: its extent, its count and its arguments.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::Scope;
use crate::common::{local, private};
use crate::format::expr::{Expression, INDEX, POSITION};
use crate::format::model::Member;
use crate::format::types;

impl Scope<'_> {
    /// The site of field `index`, of whose expressions only the byte order is evaluated.
    pub fn bare_site(&self, index: usize) -> TokenStream {
        let private = private();
        let [record, plan, reserve] = ["record", "plan", "reserve"].map(local);
        let order = self.member_order(index);
        quote!(#private::Site::planned(&#record.members[#index], &#plan[#index], #order, #reserve))
    }

    /// Declares the mutable `__site` of field `index`, with its own directives evaluated.
    pub fn site(&self, index: usize) -> TokenStream {
        let private = private();
        let site = local("site");
        let member = &self.record.members[index];
        let bare = self.bare_site(index);
        let mut code = quote!(let mut #site = #bare;);
        code.extend(self.args(index));
        if self.is_for_json() {
            return code;
        }
        if let Some(given) = &member.given.key {
            let key = local("key");
            let blame = self.blame(Some(index));
            let value = self.result(&given.value, Expression::argument);
            code.extend(quote!(let #key = #value #blame ?; #site.key = #private::Some(&#key);));
        }
        if let Some(given) = member.given.table.as_ref().filter(|_| member.target().is_none()) {
            let table = local("table");
            let number = self.number(&given.value, index);
            code.extend(quote!(let #table = #number; #site.table = #private::Some(&#table);));
        }
        let count = member.given.count.as_ref().map(|count| &count.value);
        for (expression, key) in [(member.size(), quote!(size)), (count, quote!(count))] {
            if let Some(expression) = expression.filter(|it| !self.cannot_know(it)) {
                let number = self.number(expression, index);
                code.extend(quote!(#site.#key = #private::Some(#number);));
            }
        }
        if let Some(count) = self.record.counted_by(index).map(|field| self.measure(field)) {
            code.extend(quote!(#site.count = #private::Some(#count);));
        }
        if let Some(field) = self.record.tagged_by(index) {
            let tag = local("tag");
            let ident = &self.record.members[field].ident;
            // A tag that comes later is bound to this variable by the code around the site.
            if field < index {
                let ty = &self.record.members[field].ty;
                code.extend(quote!(let #tag = <#ty as #private::TagField>::to_tag(&#ident); #site.tag = #private::Some(&#tag);));
            }
        }
        code
    }

    /// Gives `__site` the arguments of field `index`.
    fn args(&self, index: usize) -> Option<TokenStream> {
        let private = private();
        let [site, args, record] = ["site", "args", "record"].map(local);
        let member = &self.record.members[index];
        let given = &member.given.args.as_ref()?.value;
        let value = |expression: &Expression| match self.is_for_json() {
            true if self.needs_the_file(expression) => quote!(#private::Arg::UNKNOWN),
            true => {
                let result = self.result(expression, Expression::argument);
                quote!(#result.unwrap_or(#private::Arg::UNKNOWN))
            }
            false => self.result(expression, Expression::argument),
        };
        let values = given.values.iter().map(value);
        if let Some(item_index) = given.values.iter().find_map(|value| value.builtin(INDEX)) {
            let exit = (!self.is_for_json()).then(|| quote!(?));
            let list = quote!(<#private::Vec<_> as #private::From<_>>::from([#(#values #exit),*]));
            return Some(quote! {
                let #args = #private::item_args(|#item_index| #private::Ok(#list));
                #site.item_args = #private::Some(&#args);
            });
        }
        let blame = self.blame(Some(index));
        let exit = (!self.is_for_json()).then(|| quote!(#blame ?));
        let list = match given.names.is_empty() {
            true => quote!(Listed(&#args)),
            false => quote!(Named(&#args, #record.members[#index].arg_names)),
        };
        Some(quote!(let #args = [#(#values #exit),*]; #site.args = #private::Args::#list;))
    }

    /// Whether it uses a field that JSON does not have.
    fn needs_the_file(&self, expression: &Expression) -> bool {
        let names = expression.names();
        let computed = self.record.members.iter().filter(|it| it.is_computed()).map(|it| &it.ident);
        let mut absent = computed.chain(self.record.unstored.iter().map(|it| &it.ident));
        expression.uses_position() || absent.any(|it| names.contains(it))
    }

    /// Code that is never run, and fails to compile if an argument of field `index` does not suit.
    pub fn check_args(&self, index: usize) -> Option<TokenStream> {
        let private = private();
        let member = &self.record.members[index];
        let given = &member.given.args.as_ref()?.value;
        let ty = &member.ty;
        // The parameters of these are not known here.
        let is_foreign = types::mentions(&member.written_ty, &|name| name == "Binrw");
        if is_foreign || types::is_generic(&member.written_ty, &self.declaration.generics) {
            return None;
        }
        let check = |(position, value): (usize, &Expression)| {
            let position = match given.names.get(position).map(|name| name.unraw().to_string()) {
                Some(name) => {
                    quote!({ #private::param_index(<#ty as #private::Field>::SHAPE.params(), #name) })
                }
                None => quote!(#position),
            };
            let takes = quote_spanned!(value.span()=> <#ty as ::savespec::__private::Import<#position, _>>::takes);
            let index = value.builtin(INDEX).into_iter().chain(value.builtin(POSITION));
            let check = value.check_argument(&self.bindings(&value.names()), &takes)?;
            Some(quote!(#(let #index = 0usize;)* let _ = #check;))
        };
        let checks = given.values.iter().enumerate().filter_map(check);
        Some(quote!(if false { #(#checks)* }))
    }

    /// What the length or count in field `index` stands for, as an `Int`.
    pub fn measure(&self, index: usize) -> TokenStream {
        let record = local("record");
        let Member { ident, ty, .. } = &self.record.members[index];
        let number =
            quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Number>::number(&#ident));
        quote!(#record.members[#index].measured(#number))
    }

    /// The number of items in list `index`, as an `Int`.
    pub fn items(&self, index: usize) -> TokenStream {
        let Member { ident, ty, optional, .. } = &self.record.members[index];
        let items = quote_spanned!(ty.span()=> <#ty as ::savespec::__private::List>::items);
        if *optional { quote!(#ident.as_ref().map_or(0, #items)) } else { quote!(#items(&#ident)) }
    }
}

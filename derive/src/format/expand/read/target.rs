//! Following the offsets of a record.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::checks::checks_after;
use super::step;
use crate::common::{local, private};
use crate::format::expand::scope::{Scope, place};
use crate::format::expand::{blank_member, kept};
use crate::format::model::{Member, Over};

/// Binds the fields that the offset in field `pointer` places, and what is kept of that offset.
pub(super) fn target(scope: &Scope<'_>, pointer: usize, over: Over) -> TokenStream {
    let private = private();
    let record = scope.record;
    let [reader, marks, plan, reserve, schema] =
        ["reader", "marks", "plan", "reserve", "record"].map(local);
    let first = *over.indices().start();
    let members = &record.members[over.indices()];
    let idents = members.iter().map(|member| &member.ident);
    let values = quote!((#(#idents,)*));
    let blanks = members.iter().map(blank_member);
    let Member { ident, ty, .. } = &record.members[pointer];
    let stored =
        quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Number>::number(&#ident));
    let start_mark = scope.start_mark(first);
    let steps = over.indices().map(|index| step(scope, index));
    let evaluated = scope.pointer(pointer);
    let place = place(pointer);
    let mut read = quote! {
        #reader.follow(
            #evaluated,
            #stored,
            #place.start_of(#pointer),
            #plan,
            |#reader| {
                let #reserve = 0;
                #marks[#start_mark] = #reader.position();
                #(#steps)*
                #private::Ok(#values)
            },
            || #private::Some((#(#blanks,)*)),
        )?
    };
    if record.is_optional_target(first) {
        let offset = quote!(&#schema.members[#pointer]);
        let is_present = match &members[0].given.condition {
            Some(condition) => scope.holds(&condition.value, Some(first)),
            None => quote!((#offset).null != #private::Some(#stored)),
        };
        let Member { ident, ty, .. } = &members[0];
        let checks = checks_after(scope, first);
        let absent = scope.watched(first, quote!(let #ident = #private::None::<#ty>;));
        read = quote! {
            if #is_present {
                #read
            } else {
                #marks[#start_mark] = #reader.position();
                #marks[#first + 2] = #reader.position();
                #absent
                #checks
                (#values, ::savespec::Offset::unused(#stored, #offset))
            }
        };
    }
    let unstored = scope.unstored_at(first);
    let kept = kept(pointer);
    quote!(#unstored let (#values, #kept) = #read;)
}

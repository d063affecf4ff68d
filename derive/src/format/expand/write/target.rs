//! Writing the offsets of a record, and handing their targets to the region.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::computed::ticket;
use crate::common::local;
use crate::format::expand::kept;
use crate::format::expand::scope::Scope;
use crate::format::model::{Member, Over, Record};

/// Binds the offset in field `index`.
pub(super) fn offset(scope: &Scope<'_>, index: usize, over: Over) -> TokenStream {
    let Member { ident, ty, .. } = &scope.record.members[index];
    let writer = local("writer");
    let evaluated = scope.pointer(index);
    let has_target = has_target(scope.record, over);
    let pointer = pointer(index);
    let ticket = ticket(index);
    let kept = kept(index);
    let checked = quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Number>::checked);
    quote! {
        let #pointer = #evaluated;
        let #ident = &#writer.offset::<#ty>(#pointer, #ticket, #kept, #has_target, #checked)?;
    }
}

/// The statements that start and end a target, if field `index` is its first or its last.
pub(super) fn target_bounds(scope: &Scope<'_>, index: usize) -> [TokenStream; 2] {
    let [writer, outside, reserve] = ["writer", "outside", "reserve"].map(local);
    let (Some(pointer), Some(over)) =
        (scope.record.members[index].placed_by, scope.record.target_around(index))
    else {
        return Default::default();
    };
    let ticket = ticket(pointer);
    let kept = kept(pointer);
    let enter = quote!(let #outside = #writer.enter_target(#ticket, #kept)?; let #reserve = 0;);
    let leave = quote!(#writer.leave_target(#outside););
    [(over.first == Some(index), enter), (over.last == index, leave)]
        .map(|(is_due, code)| if is_due { code } else { quote!() })
}

/// Hands each target to its region, once the lengths and checksums in and over it are filled in.
pub(super) fn detach_targets(scope: &Scope<'_>) -> Option<TokenStream> {
    let [writer, marks] = ["writer", "marks"].map(local);
    let record = scope.record;
    let targets = record.targets().into_iter().map(|(index, over)| {
        let pointer = pointer(index);
        let ticket = ticket(index);
        let kept = kept(index);
        let has_target = has_target(record, over);
        let aligned_to = record.members[index].given.aligned_to.as_ref();
        let aligned_to = aligned_to.map_or(quote!(1), |given| scope.number(&given.value, index));
        quote!(if #has_target { #writer.detach(#pointer, #ticket, #kept, #aligned_to, &#marks); })
    });
    let first = record.inline_len();
    (first < record.members.len())
        .then(|| quote!(#(#targets)* #writer.cut_off_targets(#marks[#first + 1]);))
}

/// The variable that holds the `Pointer` of the offset in field `index`.
fn pointer(index: usize) -> Ident {
    local(&format!("pointer_{index}"))
}

/// A `bool` that says whether the value has the fields `over`.
fn has_target(record: &Record, over: Over) -> TokenStream {
    let ident = &record.members[over.last].ident;
    if record.is_optional_target(over.last) { quote!(#ident.is_some()) } else { quote!(true) }
}

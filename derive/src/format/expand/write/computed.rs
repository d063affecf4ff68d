//! The values of computed fields: before they are written, afterwards, and from the previous pass.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::target::offset;
use crate::common::{local, option, private};
use crate::format::directives::Kept;
use crate::format::expand::scope::{self, Scope};
use crate::format::expand::{as_field, kept};
use crate::format::model::{Member, Role};

/// The variable that holds the ticket of field `index`.
pub(super) fn ticket(index: usize) -> Ident {
    local(&format!("ticket_{index}"))
}

/// The ticket under which a field with `stored_in` notes its value. That of an offset is taken, by
/// the place of its target.
pub(super) fn lent_ticket(member: &Member, index: usize) -> Ident {
    if member.target().is_some() { local(&format!("lent_ticket_{index}")) } else { ticket(index) }
}

/// Draws the ticket of field `index`, and hands on its value from the previous pass.
pub(super) fn recall(scope: &Scope<'_>, index: usize) -> TokenStream {
    let [writer, schema] = ["writer", "record"].map(local);
    let member = &scope.record.members[index];
    let ident = &member.ident;
    let ty = &member.ty;
    let ticket = ticket(index);
    let mut code = quote!(let #ticket = #writer.ticket(&#schema.members[#index]););
    if scope.record.is_remembered(index) {
        code.extend(quote!(let #ident = &#writer.recall::<#ty>(#ticket)?;));
        code.extend(prefer_kept(member, index));
    }
    if let Some(place) = member.stored_in() {
        let lent = lent_ticket(member, index);
        if member.target().is_some() {
            code.extend(quote!(let #lent = #writer.ticket(&#schema.members[#index]);));
        }
        code.extend(quote!(::savespec::Shared::<#ty>::take_from(&#place, #lent, #writer);));
    }
    code
}

/// Binds a field with `computed_if` to the value that is kept of it, if there is one.
fn prefer_kept(member: &Member, index: usize) -> Option<TokenStream> {
    let ident = &member.ident;
    let kept = kept(index);
    member.computed_if().map(|_| quote!(let #ident = #kept.as_ref().unwrap_or(#ident);))
}

/// Binds a field that is worked out before it is written.
pub(super) fn value(scope: &Scope<'_>, index: usize) -> TokenStream {
    let private = private();
    let member = &scope.record.members[index];
    if let Some(over) = member.target() {
        return offset(scope, index, over);
    }
    let Some(result) = scope.computed_value(index) else { return TokenStream::new() };
    let ident = &member.ident;
    let field = as_field(member);
    let kept = kept(index);
    let value = match member.given.kept() {
        Some(Kept::Spelling) => quote!(#field::with_spelling(#result?, *#kept)),
        Some(Kept::Value) => quote! {
            match #kept {
                #private::Some(#kept) => #private::Clone::clone(#kept),
                #private::None => #result?,
            }
        },
        Some(Kept::Offset) | None => quote!(#result?),
    };
    quote!(let #ident = &#value;)
}

/// A `bool` that says whether field `index`, which is filled in later, is there to be filled.
pub(super) fn is_filled(scope: &Scope<'_>, index: usize) -> TokenStream {
    let member = &scope.record.members[index];
    let kept = kept(index);
    match (&member.given.condition, member.computed_if()) {
        (Some(condition), _) => scope.holds(&condition.value, Some(index)),
        (None, Some(_)) => quote!(#kept.is_none()),
        (None, None) => quote!(true),
    }
}

pub(super) fn fill(scope: &Scope<'_>, index: usize) -> Option<TokenStream> {
    let private = private();
    let [writer, marks, schema] = ["writer", "marks", "record"].map(local);
    let member = &scope.record.members[index];
    let ty = &member.ty;
    let order = scope.member_order(index);
    let kept = kept(index);
    let spelling = match member.given.keeps_spelling {
        Some(_) => quote!(*#kept),
        None => quote!(::savespec::number::Spelling::USUAL),
    };
    let ticket = option(scope.record.has_ticket(index).then(|| ticket(index)));
    let field = quote! {
        #private::Reserved {
            record: #schema,
            index: #index,
            endian: #order,
            spelling: #spelling,
            ticket: #ticket,
            marks: &mut #marks,
        }
    };
    let number = quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Number>);
    let conversions = quote!(#number::measure, #number::number);
    let fill = match member.role()? {
        Role::LenOf(over) => quote!(#writer.fill_len::<#ty>(#field, #over, #conversions)),
        Role::UnpackedLenOf(target) => {
            let unpacked = scope::unpacked(*target);
            quote!(#writer.fill_unpacked_len::<#ty>(#field, &#unpacked, #target, #conversions))
        }
        Role::Checksum(algorithm, _) => {
            let (method, covered) = match member.plain_checksum_run() {
                Some(over) => (quote!(fill_checksum), quote!(#over)),
                None => (quote!(fill_checksum_of), scope.covered(index)),
            };
            quote!(#writer.#method::<#algorithm, #ty>(#field, #covered))
        }
        Role::Mirror(over) => quote!(#writer.fill_mirror::<#ty>(#field, #over)),
        Role::OffsetOf(_) | Role::CountOf(_) | Role::TagOf(_) | Role::Calc(_) | Role::OwnTag => {
            return None;
        }
    };
    let is_filled = is_filled(scope, index);
    Some(quote!(if #is_filled { #fill } else { #private::Ok(()) }))
}

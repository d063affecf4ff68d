//! Checking computed fields and assertions, each as soon as all that it needs is read.

use proc_macro2::TokenStream;
use quote::quote;

use super::start_of;
use crate::common::{local, private};
use crate::format::directives::Kept;
use crate::format::expand::scope::{self, Scope, Task, place};
use crate::format::expand::{as_field, kept, literal};
use crate::format::model::Role;
use crate::format::{expr, types};

/// The checks for which field `latest` is the last that they need.
pub(super) fn checks_after(scope: &Scope<'_>, latest: usize) -> TokenStream {
    let [reader, outcome] = ["reader", "outcome"].map(local);
    let member = &scope.record.members[latest];
    let mut code = TokenStream::new();
    let may_be_unusual =
        member.given.keeps_spelling.is_none() && !types::is_binary_number(&member.written_ty);
    if member.is_computed() && may_be_unusual {
        let ident = &member.ident;
        let ty = &member.ty;
        let place = place(latest);
        code.extend(if_computed(
            scope,
            latest,
            quote!(#reader.verify_spelling::<#ty>(#place, &#ident)?;),
        ));
    }
    for assertion in &member.given.assertions {
        let result = scope.assertion(assertion);
        let blame = scope.blame(Some(latest));
        code.extend(quote!(let #outcome = #result #blame; #reader.verify(#outcome)?;));
    }
    code.extend((0..scope.record.members.len()).filter_map(|index| verify(scope, index, latest)));
    code
}

/// Checks what needs all fields, and gives the value.
pub(super) fn finish(scope: &Scope<'_>) -> TokenStream {
    let private = private();
    let [reader, marks, value, error] = ["reader", "marks", "whole", "error"].map(local);
    let record = scope.record;
    let mut code = TokenStream::new();
    for (index, member) in record.members.iter().enumerate() {
        let ident = &member.ident;
        let field = as_field(member);
        if let Some(Role::Calc(calc)) = member.role() {
            let place = place(index);
            let computed = scope.calc(calc, &member.written_ty);
            let check = quote!(#reader.verify_calc(#place, &#ident, #computed)?;);
            code.extend(if_computed(scope, index, check));
        }
        let value = match member.given.kept() {
            Some(Kept::Spelling) => quote!(#field::unusual_spelling(&#ident)),
            Some(Kept::Value) => {
                let is_computed = scope.is_computed(index);
                quote!((!#is_computed).then(|| #private::Clone::clone(&#ident)))
            }
            Some(Kept::Offset) | None => continue,
        };
        let kept = kept(index);
        code.extend(quote!(let #kept = #value;));
    }
    let literal = literal(record);
    if record.assertions.is_empty() {
        return quote!(#code #private::Ok(#literal));
    }
    // An assertion may use `self`, so it sees the finished value as a writer does.
    let as_written = Scope { task: Task::Checking, ..*scope };
    let unheld =
        record.members.iter().filter(|member| member.is_computed()).map(|member| &member.ident);
    let unheld =
        unheld.chain(record.unstored.iter().filter(|it| it.key.is_none()).map(|it| &it.ident));
    let this = expr::this();
    let assertions = record.assertions.iter().map(|it| as_written.assertion(it));
    quote! {
        #code
        let #value = #literal;
        let #this = &#value;
        #(let #unheld = &#unheld;)*
        #[allow(irrefutable_let_patterns)]
        if let #literal = #this {
            #(
                let #error = #assertions.map_err(|#error| #error.at(#marks[0] as #private::u64));
                #reader.verify(#error)?;
            )*
        }
        #private::Ok(#value)
    }
}

/// The check of computed field `index`, if field `latest` is the last that it needs.
fn verify(scope: &Scope<'_>, index: usize, latest: usize) -> Option<TokenStream> {
    let private = private();
    let record = scope.record;
    let reader = local("reader");
    let marks = local("marks");
    let place = place(index);
    let member = &record.members[index];
    let ident = &member.ident;
    let ty = &member.ty;
    let (needs, check) = match member.role()? {
        // A length that has told where its field ends is right, unless that field is absent.
        Role::LenOf(over)
            if record.sized_by(over.last) == Some(index) && !record.members[over.last].optional =>
        {
            return None;
        }
        Role::CountOf(target)
            if record.counted_by(*target) == Some(index) && !record.members[*target].optional =>
        {
            return None;
        }
        Role::OffsetOf(_) | Role::TagOf(_) | Role::Calc(_) | Role::OwnTag => return None,
        Role::LenOf(over) => {
            let len = scope.measure(index);
            let start = start_of(scope, *over);
            let end = over.last + 2;
            (
                over.last,
                quote!(#reader.verify_measure(#place, #len, #marks[#end] as #private::Int - #start)?;),
            )
        }
        Role::CountOf(target) => {
            let count = scope.measure(index);
            let list = scope.items(*target);
            (*target, quote!(#reader.verify_count(#place, #count, #list)?;))
        }
        Role::UnpackedLenOf(target) => {
            let len = scope.measure(index);
            let unpacked = scope::unpacked(*target);
            (*target, quote!(#reader.verify_measure(#place, #len, #unpacked.len.unwrap_or(#len))?;))
        }
        Role::Checksum(algorithm, _) => {
            let (method, covered) = match member.plain_checksum_run() {
                Some(over) => (quote!(verify_checksum), quote!(#over)),
                None => (quote!(verify_checksum_of), scope.covered(index)),
            };
            let check = quote!(#reader.#method::<#algorithm, #ty>(#place, #covered, &#ident)?;);
            (scope.last_covered(index), check)
        }
        Role::Mirror(over) => (over.last, quote!(#reader.verify_mirror(#place, #over)?;)),
    };
    (index.max(needs) == latest).then(|| if_computed(scope, index, check))
}

/// The statements `check`, unless the field turns out not to be a computed one.
fn if_computed(scope: &Scope<'_>, index: usize, check: TokenStream) -> TokenStream {
    let member = &scope.record.members[index];
    let private = private();
    let ident = &member.ident;
    let is_computed = scope.is_computed(index);
    match member.optional {
        true => quote!(if let #private::Some(#ident) = &#ident { #check }),
        false => quote!(if #is_computed { #check }),
    }
}

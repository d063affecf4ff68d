//! `Field::read`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::Type;

use super::{Scope, bind_params, bind_variant, enabled, literal};
use crate::common::{local, private};
use crate::format::model::{Declaration, Over, Record, Role};

pub fn of_struct(declaration: &Declaration, record: &Record) -> TokenStream {
    let (reader, schema) = (local("reader"), local("record"));
    framed(declaration, fields(record, quote!(#reader.begin(#schema)?;)))
}

pub fn of_enum(declaration: &Declaration, repr: Option<&Type>, variants: &[Record]) -> TokenStream {
    let private = private();
    let [reader, choice, record, site] = ["reader", "choice", "record", "site"].map(local);
    if let Some(repr) = repr {
        let (indices, values) = (0..variants.len(), variants.iter().map(literal));
        let body = quote! {
            match #private::choice::read_repr::<#repr>(#reader, #choice)? {
                #(#indices => #private::Ok(#values),)*
                _ => ::core::unreachable!("the index is that of a variant"),
            }
        };
        return framed(declaration, body);
    }
    let attempts =
        variants.iter().zip(enabled(variants)).enumerate().map(|(index, (variant, enabled))| {
            let (bind, body) = (
                bind_variant(index),
                fields(variant, quote!(#private::choice::enter(#reader, #record)?;)),
            );
            quote! {
                #bind
                if #private::choice::is_next(#reader, #record) && #enabled {
                    return { #body };
                }
            }
        });
    framed(
        declaration,
        quote!(#(#attempts)* #private::Err(#private::choice::no_match(#reader, #choice, #site.args))),
    )
}

fn framed(declaration: &Declaration, body: TokenStream) -> TokenStream {
    let (params, reader) = (bind_params(declaration), local("reader"));
    match declaration.terminator.map(|byte| Literal::byte_string(&[byte])) {
        Some(terminator) => quote!(#params #reader.terminated(#terminator, |#reader| { #body })),
        None => quote!(#params #body),
    }
}

fn place(index: usize) -> TokenStream {
    let (private, record, marks) = (private(), local("record"), local("marks"));
    quote!(#private::Place { record: #record, index: #index, marks: &#marks })
}

fn fields(record: &Record, begin: TokenStream) -> TokenStream {
    let (private, reader, marks) = (private(), local("reader"), local("marks"));
    let blame = |index| {
        let (error, place) = (local("error"), place(index));
        quote!(.map_err(|#error| #place.blame(#error)))
    };
    let scope = Scope { record, owns_fields: true, blame };
    let count = record.members.len();
    let fields = (0..count).map(|index| {
        let (read, verify) = (
            field(&scope, index),
            (0..count).filter_map(|computed| verify(&scope, computed, index)),
        );
        quote!(#read #marks[#index + 2] = #reader.position(); #(#verify)*)
    });
    let value = literal(record);
    quote! {
        let mut #marks = [#reader.position(); #count + 2];
        #begin
        #marks[1] = #reader.position();
        #(#fields)*
        #private::Ok(#value)
    }
}

/// The offset at which a run starts, once its first field is reached.
fn start_of(over: Over) -> TokenStream {
    let (private, marks, first) =
        (private(), local("marks"), over.first.map_or(0, |first| first + 1));
    quote!((#marks[#first] as #private::Int))
}

fn field(scope: &Scope<'_>, index: usize) -> TokenStream {
    let (private, record) = (private(), scope.record);
    let [reader, site, marks, schema] = ["reader", "site", "marks", "record"].map(local);
    let member = &record.members[index];
    let (ident, ty) = (&member.ident, &member.ty);
    let mut setup = scope.site(index);
    if let Some(field) = record.sized_by(index)
        && let Some(Role::LenOf(over)) = record.members[field].role()
    {
        let (len, start) = (scope.measure(field), start_of(*over));
        let framing = (member.magic.len() + member.suffix.len()) as i128;
        setup.extend(quote!(#site.size = #private::Some(#len - (#reader.position() as #private::Int - #start) - #framing);));
    }
    if let Some(count) = record.counted_by(index).map(|field| scope.measure(field)) {
        setup.extend(quote!(#site.count = #private::Some(#count);));
    }
    if let Some(len) = record
        .unpacked_len_field(index)
        .filter(|field| *field < index)
        .map(|field| scope.measure(field))
    {
        setup.extend(quote!(#site.unpacked_len = #private::Some(#len);));
    }
    let value = quote!({ #setup #reader.member::<#ty>(#site, #marks[0])? });
    if !member.optional {
        return quote!(let #ident = #value;);
    }
    let present = match &member.given.condition {
        Some(condition) => scope.holds(&condition.value, index),
        None => quote!(#reader.has(&#schema.members[#index])),
    };
    quote!(let #ident = if #present { #private::Some(#value) } else { #private::None };)
}

/// The check of field `index`, if field `latest` is the last that it needs.
fn verify(scope: &Scope<'_>, index: usize, latest: usize) -> Option<TokenStream> {
    let (private, record) = (private(), scope.record);
    let (reader, marks, place) = (local("reader"), local("marks"), place(index));
    let member = &record.members[index];
    let (ident, ty) = (&member.ident, &member.ty);
    let (needs, check) = match member.role() {
        None => {
            let holds = scope.holds(&member.given.assertion.as_ref()?.value, index);
            (index, quote!(#reader.verify_assertion(#place, #holds)?;))
        }
        Some(Role::LenOf(over)) if record.sized_by(over.last) == Some(index) => return None,
        Some(Role::CountOf(target)) if record.counted_by(*target) == Some(index) => return None,
        Some(Role::LenOf(over)) => {
            let (len, start, end) = (scope.measure(index), start_of(*over), over.last + 2);
            (
                over.last,
                quote!(#reader.verify_measure(#place, #len, #marks[#end] as #private::Int - #start)?;),
            )
        }
        Some(Role::CountOf(target)) => {
            let (count, list) = (scope.measure(index), &record.members[*target].ident);
            (
                *target,
                quote!(#reader.verify_measure(#place, #count, #private::Counted::items(&#list))?;),
            )
        }
        Some(Role::UnpackedLenOf(target)) => {
            let (len, actual) = (scope.measure(index), local(&format!("unpacked_{target}")));
            let note = (*target == latest).then(|| quote!(let #actual = #reader.unpacked_len();));
            let check = (index.max(*target) == latest)
                .then(|| quote!(#reader.verify_measure(#place, #len, #actual.unwrap_or(#len))?;));
            return Some(quote!(#note #check));
        }
        Some(Role::Checksum(algorithm, over)) => (
            over.last,
            quote!(#reader.verify_checksum::<#algorithm, #ty>(#place, #over, &#ident)?;),
        ),
        Some(Role::Mirror(over)) => (over.last, quote!(#reader.verify_mirror(#place, #over)?;)),
    };
    (index.max(needs) == latest).then_some(check)
}

//! `Field::write`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::{Scope, bind_params, bind_variant, enabled, literal};
use crate::common::{local, option, private};
use crate::format::model::{Declaration, Record, Role};

pub fn of_struct(declaration: &Declaration, record: &Record) -> TokenStream {
    let (pattern, fields) = (literal(record), fields(record));
    framed(declaration, quote!(let #pattern = self; #fields))
}

pub fn of_enum(declaration: &Declaration, repr: Option<&Type>, variants: &[Record]) -> TokenStream {
    let private = private();
    let [writer, choice, record, start, flags, error] =
        ["writer", "choice", "record", "start", "enabled", "error"].map(local);
    if let Some(repr) = repr {
        return framed(
            declaration,
            quote!(#private::choice::write_repr::<#repr>(#writer, #choice, #private::Operand::int(self))?;),
        );
    }
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let (pattern, bind, fields) = (literal(variant), bind_variant(index), fields(variant));
        quote! {
            #pattern => {
                #bind
                (|| { #fields #private::choice::confirm(#writer, #choice, #index, #start, &#flags) })()
                    .map_err(|#error| #error.within(#record.name))?;
            }
        }
    });
    let enabled = enabled(variants);
    framed(declaration, quote!(let #flags = [#(#enabled),*]; match self { #(#arms)* }))
}

fn framed(declaration: &Declaration, body: TokenStream) -> TokenStream {
    let (private, params, writer, start) =
        (private(), bind_params(declaration), local("writer"), local("start"));
    let terminator = declaration.terminator.into_iter();
    quote! {
        #params
        let #start = #writer.position();
        #body
        #(#writer.terminate(#start, #terminator)?;)*
        #private::Ok(())
    }
}

fn fields(record: &Record) -> TokenStream {
    let [writer, schema, marks] = ["writer", "record", "marks"].map(local);
    let blame = |index| {
        let (error, record) = (local("error"), local("record"));
        quote!(.map_err(|#error| #error.within(#record.members[#index].name)))
    };
    let scope = Scope { record, owns_fields: false, blame };
    let count = record.members.len();
    let fields = (0..count).map(|index| {
        let write = field(&scope, index);
        quote!(#write #marks[#index + 2] = #writer.position();)
    });
    // Lengths go first, because checksums and mirrors may cover them.
    let lengths = (0..count).filter(|&index| {
        matches!(record.members[index].role(), Some(Role::LenOf(_) | Role::UnpackedLenOf(_)))
    });
    let fills = lengths
        .chain(record.fill_order().unwrap_or_default())
        .filter_map(|index| fill(record, index));
    quote! {
        let mut #marks = [#writer.position(); #count + 2];
        #writer.begin(#schema)?;
        #marks[1] = #writer.position();
        #(#fields)*
        #(#fills)*
    }
}

fn field(scope: &Scope<'_>, index: usize) -> TokenStream {
    let (private, record) = (private(), scope.record);
    let [writer, site, marks, schema, value] =
        ["writer", "site", "marks", "record", "item"].map(local);
    let member = &record.members[index];
    let (ident, ty, declared) = (&member.ident, &member.ty, quote!(&#schema.members[#index]));
    let mut setup = scope.site(index);
    if let Some(count) = record.counted_by(index).map(|field| scope.measure(field)) {
        setup.extend(quote!(#site.count = #private::Some(#count);));
    }
    let write =
        |value: TokenStream| quote!({ #setup #writer.member::<#ty>(#value, #site, #marks[0]) });
    let mut code = match member.role() {
        Some(Role::CountOf(target)) => {
            let (list, bias, write) =
                (&record.members[*target].ident, member.bias(), write(quote!(&#ident)));
            quote! {
                let #ident: #ty = #private::measure(#declared, #private::Counted::items(#list), #bias, &#schema.members[#target], "items")?;
                (#write)?;
            }
        }
        Some(_) => quote!(#writer.reserve::<#ty>(#declared)?;),
        None if member.optional => {
            let wanted = option(
                member
                    .given
                    .condition
                    .as_ref()
                    .map(|condition| scope.holds(&condition.value, index)),
            );
            let write = write(quote!(#value));
            quote!(#writer.optional(#ident, #declared, #wanted, |#writer, #value| #write)?;)
        }
        None => {
            let write = write(quote!(#ident));
            quote!((#write)?;)
        }
    };
    if record.unpacked_len_field(index).is_some() {
        let len = local(&format!("unpacked_{index}"));
        code.extend(quote!(let #len = #writer.unpacked_len();));
    }
    if let Some(holds) =
        member.given.assertion.as_ref().map(|assertion| scope.holds(&assertion.value, index))
    {
        let name = &member.name;
        code.extend(quote!(if !#holds { return #private::Err((#declared).broken_assertion().within(#name)); }));
    }
    code
}

fn fill(record: &Record, index: usize) -> Option<TokenStream> {
    let private = private();
    let [writer, marks, schema] = ["writer", "marks", "record"].map(local);
    let member = &record.members[index];
    let (ty, bias) = (&member.ty, member.bias());
    let slot = quote!(#private::Slot { record: #schema, index: #index, marks: &mut #marks });
    Some(match member.role()? {
        Role::LenOf(over) => quote!(#writer.fill_len::<#ty>(#slot, #over, #bias)?;),
        Role::UnpackedLenOf(target) => {
            let unpacked = local(&format!("unpacked_{target}"));
            quote!(#writer.fill_unpacked_len::<#ty>(#slot, #unpacked, #target)?;)
        }
        Role::Checksum(algorithm, over) => {
            quote!(#writer.fill_checksum::<#algorithm, #ty>(#slot, #over)?;)
        }
        Role::Mirror(over) => quote!(#writer.fill_mirror::<#ty>(#slot, #over)?;),
        Role::CountOf(_) => return None,
    })
}

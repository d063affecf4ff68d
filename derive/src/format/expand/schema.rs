//! The static schema, and the rules that only the compiler can check because they need types.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use super::as_field;
use crate::common::{local, option, private};
use crate::format::directives::{Endian, Extent};
use crate::format::expr::Expression;
use crate::format::model::{Bits, Body, Declaration, Member, Over, Record, Role};

pub fn shape(declaration: &Declaration) -> TokenStream {
    let (name, doc) = (declaration.ident.to_string(), &declaration.doc);
    let params = declaration.params.iter().map(ToString::to_string);
    let mut shared =
        vec![("params", quote!(&[#(#params),*])), ("terminator", option(declaration.terminator))];
    let type_args = declaration.generics.type_params().map(|parameter| &parameter.ident);
    shared.push(("type_args", quote!(&[#(::savespec::__private::shape_of::<#type_args>),*])));
    match &declaration.body {
        Body::Struct(body) => {
            let body = record(body, shared);
            quote!(::savespec::schema::Shape::Struct(&#body))
        }
        Body::Enum { repr, variants } => {
            let variants = variants.iter().map(|variant| {
                let (ident, private) = (&variant.ident, private());
                let number = repr.as_ref().map(|_| quote!(Self::#ident {} as #private::Int));
                record(variant, vec![("number", option(number))])
            });
            let new =
                quote!(::savespec::schema::Choice::new(#name, #doc, const { &[#(#variants),*] }));
            let repr = repr.as_ref().map(|ty| {
                let member =
                    built(new_member("", "", ty), vec![("endian", endian(declaration.endian))]);
                quote!(const { &#member })
            });
            shared.push(("repr", option(repr)));
            let choice = built(new, shared);
            quote!(::savespec::schema::Shape::Enum(&#choice))
        }
        Body::Bitfield(fields) => {
            let (fields, big) = (fields.iter().map(bits), declaration.endian == Some(Endian::Big));
            quote! {
                ::savespec::schema::Shape::Bitfield(&::savespec::schema::Bitfield::new(
                    #name, #doc, ::core::mem::size_of::<Self>(), #big, const { &[#(#fields),*] },
                ))
            }
        }
    }
}

/// The schema's types are non-exhaustive, so they are made by `new` and then filled in.
fn built(new: TokenStream, fields: Vec<(&str, TokenStream)>) -> TokenStream {
    let value = local("built");
    let assignments = fields.into_iter().map(|(field, tokens)| {
        let field = quote::format_ident!("{field}");
        quote!(#value.#field = #tokens;)
    });
    quote!({ let mut #value = #new; #(#assignments)* #value })
}

fn expression(expression: &Expression) -> TokenStream {
    let schema = expression.schema();
    quote!(const { &#schema })
}

fn pair((min, max): (u8, u8)) -> TokenStream {
    quote!((#min, #max))
}

fn endian(endian: Option<Endian>) -> TokenStream {
    if endian == Some(Endian::Big) {
        quote!(::savespec::binrw::Endian::Big)
    } else {
        quote!(::savespec::binrw::Endian::Little)
    }
}

fn record(record: &Record, mut fields: Vec<(&str, TokenStream)>) -> TokenStream {
    let Record { name, doc, .. } = record;
    let members = (0..record.members.len()).map(|index| member(record, index));
    fields.extend(
        record
            .magic
            .iter()
            .map(|magic| ("magic", Literal::byte_string(&magic.value).into_token_stream())),
    );
    fields
        .push(("starts_with", option(record.starts_with.as_ref().map(|range| pair(range.value)))));
    fields.push((
        "condition",
        option(record.condition.as_ref().map(|given| expression(&given.value))),
    ));
    built(quote!(::savespec::schema::Record::new(#name, #doc, const { &[#(#members),*] })), fields)
}

fn new_member(name: &str, doc: &str, ty: &Type) -> TokenStream {
    let private = private();
    quote!(::savespec::schema::Member::new(#name, #doc, #private::shape_of::<#ty>))
}

fn member(record: &Record, index: usize) -> TokenStream {
    let (private, member) = (private(), &record.members[index]);
    let Member { given, unnamed, optional, .. } = member;
    let mut fields = vec![
        ("unnamed", quote!(#unnamed)),
        ("optional", quote!(#optional)),
        ("endian", endian(member.endian)),
        ("magic", Literal::byte_string(&member.magic).into_token_stream()),
        ("suffix", Literal::byte_string(&member.suffix).into_token_stream()),
    ];
    let args = given.args.iter().flat_map(|args| &args.value).map(Expression::schema);
    fields.push(("args", quote!(const { &[#(#args),*] })));
    let range = given.range.as_ref().map(|range| {
        let (min, max) = &range.value;
        quote!(((#min) as #private::Int, (#max) as #private::Int))
    });
    let optional_fields = [
        ("condition", given.condition.as_ref().map(|given| expression(&given.value))),
        ("count", given.count.as_ref().map(|given| expression(&given.value))),
        ("assertion", given.assertion.as_ref().map(|given| expression(&given.value))),
        ("separator", given.separator.as_ref().map(|given| given.value.to_token_stream())),
        ("chars", given.chars.as_ref().map(|given| pair(given.value))),
        ("max_len", given.max_len.as_ref().map(|given| given.value.to_token_stream())),
        ("range", range),
    ];
    fields.extend(
        optional_fields.into_iter().filter_map(|(name, value)| Some((name, option(Some(value?))))),
    );
    fields.extend(
        extent(record, index).map(|extent| ("extent", quote!(::savespec::schema::Extent::#extent))),
    );
    fields.extend(role(member).map(|role| ("role", quote!(::savespec::schema::Role::#role))));
    built(new_member(&member.name, &member.doc, &member.ty), fields)
}

fn extent(record: &Record, index: usize) -> Option<TokenStream> {
    let Some(extent) = &record.members[index].given.extent else {
        return record.sized_by(index).map(|field| quote!(MeasuredBy(#field)));
    };
    Some(match &extent.value {
        Extent::Size(size) => {
            let size = expression(size);
            quote!(Size(#size))
        }
        Extent::PadTo(end) => {
            let end = expression(end);
            quote!(PadTo(#end))
        }
        Extent::Align(unit) => quote!(Align(#unit)),
        Extent::Until(end) => quote!(Until(#end)),
    })
}

impl ToTokens for Over {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (first, last) = (option(self.first), self.last);
        tokens.extend(quote!(::savespec::schema::Over::new(#first, #last)));
    }
}

fn role(member: &Member) -> Option<TokenStream> {
    let bias = member.bias();
    Some(match member.role()? {
        Role::LenOf(over) => quote!(LenOf(#over, #bias)),
        Role::CountOf(target) => quote!(CountOf(#target, #bias)),
        Role::UnpackedLenOf(target) => quote!(UnpackedLenOf(#target)),
        Role::Checksum(algorithm, over) => {
            quote!(Checksum(const { &::savespec::schema::Algorithm::of::<#algorithm>() }, #over))
        }
        Role::Mirror(over) => quote!(Mirror(#over)),
    })
}

fn bits(field: &Bits) -> TokenStream {
    let Bits { name, doc, ty } = field;
    let last = if let Type::Path(path) = ty {
        path.path.segments.last().map(|last| last.ident.to_string())
    } else {
        None
    };
    let last = last.unwrap_or_default();
    let is_flag = last == "bool";
    let is_number = last.strip_prefix(['B', 'u']).is_some_and(|bits| bits.parse::<u8>().is_ok());
    let names = option(
        (!is_flag && !is_number)
            .then(|| quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Field>::SHAPE)),
    );
    quote_spanned!(ty.span()=> ::savespec::schema::Bits::new(#name, #doc, <#ty as ::modular_bitfield::Specifier>::BITS, #is_flag, #names))
}

/// A generic type is checked when it is used; any other at once, so that `cargo check` tells.
pub fn eager_checks(declaration: &Declaration) -> Option<TokenStream> {
    declaration.generics.params.is_empty().then(|| {
        let checks = checks(declaration);
        quote!(const _: () = { #checks };)
    })
}

pub fn checks(declaration: &Declaration) -> TokenStream {
    let records = match &declaration.body {
        Body::Struct(record) => std::slice::from_ref(&**record),
        Body::Enum { repr: Some(ty), .. } if declaration.endian.is_none() => {
            return rule(
                ty,
                quote!(!<#ty as ::savespec::__private::Field>::SHAPE.needs_endian()),
                NEEDS_ENDIAN,
            );
        }
        Body::Enum { variants, .. } => variants,
        Body::Bitfield(_) => &[],
    };
    let members = records.iter().flat_map(|record| {
        (0..record.members.len()).map(move |index| member_checks(record, index))
    });
    members.collect()
}

const NEEDS_ENDIAN: &str =
    "this number needs a byte order; add `#[brw(little)]` or `#[brw(big)]` to the type";

fn rule(culprit: &dyn ToTokens, holds: TokenStream, message: &str) -> TokenStream {
    quote_spanned!(culprit.span()=> const { ::savespec::__private::assert!(#holds, #message) };)
}

fn member_checks(record: &Record, index: usize) -> TokenStream {
    let member = &record.members[index];
    let (given, field, ty) = (&member.given, as_field(member), &member.ty);
    let shape = quote!(#field::SHAPE);
    let args = given.args.as_ref().map_or(0, |args| args.value.len());
    let mut rules = rule(
        ty,
        quote!(#shape.params().len() == #args),
        "give this field one of `args(…)` for each of its type's `params`",
    );
    if member.endian.is_none() {
        rules.extend(rule(ty, quote!(!#shape.needs_endian()), NEEDS_ENDIAN));
    }
    if given.extent.is_none() {
        rules.extend(rule(
            ty,
            quote!(!#shape.is_padding()),
            "padding needs an extent; add `size`, `pad_to` or `align`",
        ));
    }
    let unpacked =
        record.unpacked_len_field(index).and_then(|field| record.members[field].role.as_ref());
    let by_keyword = [
        (
            given.count.as_ref().map(|given| &given.keyword),
            quote!(is_open_list),
            "`count` needs a `Vec`; for a length in bytes use `size`",
        ),
        (
            given.separator.as_ref().map(|given| &given.keyword),
            quote!(is_open_list),
            "`separator` needs a `Vec`; for one field use `suffix`",
        ),
        (
            given.max_len.as_ref().map(|given| &given.keyword),
            quote!(has_open_length),
            "`max_len` needs a `Vec` or text; for a number use `range`",
        ),
        (
            given.range.as_ref().map(|given| &given.keyword),
            quote!(holds_numbers),
            "`range` needs an integer; for text use `chars`, for a list `max_len`",
        ),
        (
            given.chars.as_ref().map(|given| &given.keyword),
            quote!(holds_text),
            "`chars` needs text; for a number use `range`",
        ),
        (
            unpacked.map(|role| &role.keyword),
            quote!(is_layer),
            "`unpacked_len_of` needs a `Packed` or `Base64` field; use `len_of`",
        ),
    ];
    rules.extend(by_keyword.into_iter().filter_map(|(keyword, test, message)| {
        Some(rule(keyword?, quote!(#shape.#test()), message))
    }));
    rules
}

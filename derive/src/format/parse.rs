//! From syntax to the model: names become indices and literals become bytes.

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Fields, GenericArgument, Lit, PathArguments, Type};

use super::directives::{self, Endian, OfField, OfType, Place, Run};
use super::model::{Bits, Body, Declaration, Member, Over, Record, Role};
use crate::common::{Errors, Given, doc_comment, is_named, local, snake_case};

pub fn declaration(input: &DeriveInput, errors: &mut Errors) -> Declaration {
    let place = match input.data {
        Data::Enum(_) => Place::Enum,
        _ if input.attrs.iter().any(|attribute| is_named(attribute, &["bitfield"])) => {
            Place::Bitfield
        }
        _ => Place::Struct,
    };
    let mut given = directives::of_type(&input.attrs, place, errors);
    let endian = given.endian.as_ref().map(|endian| endian.value);
    let params = given.params.take().map_or_else(Vec::new, |params| params.value);
    let terminator = given.terminator.as_ref().map(|terminator| terminator.value);
    let edit_as = given.edit_as.take().map(|edit_as| edit_as.value);
    let doc = doc_comment(&input.attrs);
    let body = match &input.data {
        Data::Struct(data) if place == Place::Bitfield => {
            Body::Bitfield(bits(&data.fields, errors))
        }
        Data::Struct(data) => Body::Struct(Box::new(record(
            &input.ident,
            false,
            doc.clone(),
            given,
            endian,
            &data.fields,
            errors,
        ))),
        Data::Enum(data) => {
            let variants = data.variants.iter().map(|variant| {
                let given = directives::of_type(&variant.attrs, Place::Variant, errors);
                record(
                    &variant.ident,
                    true,
                    doc_comment(&variant.attrs),
                    given,
                    endian,
                    &variant.fields,
                    errors,
                )
            });
            Body::Enum {
                variants: variants.collect(),
                repr: given.repr.map(|repr| Box::new(repr.value)),
            }
        }
        Data::Union(data) => {
            errors.add(data.union_token, "a union has no one layout; declare an enum");
            Body::Bitfield(Vec::new())
        }
    };
    Declaration {
        ident: input.ident.clone(),
        generics: input.generics.clone(),
        doc,
        params,
        terminator,
        edit_as,
        endian,
        body,
    }
}

fn bits(fields: &Fields, errors: &mut Errors) -> Vec<Bits> {
    let field = |(index, field): (usize, &syn::Field)| {
        for attribute in
            field.attrs.iter().filter(|attribute| is_named(attribute, directives::ATTRIBUTES))
        {
            errors.add(
                attribute,
                "the fields of a bitfield take modular-bitfield's attributes only; remove this",
            );
        }
        let name = field
            .ident
            .as_ref()
            .map(|ident| ident.unraw().to_string())
            .filter(|name| !name.starts_with("__"));
        let name = name.unwrap_or_else(|| format!("reserved_{index}"));
        Bits { name, doc: doc_comment(&field.attrs), ty: field.ty.clone() }
    };
    fields.iter().enumerate().map(field).collect()
}

fn record(
    ident: &Ident,
    is_variant: bool,
    doc: String,
    given: OfType,
    endian: Option<Endian>,
    fields: &Fields,
    errors: &mut Errors,
) -> Record {
    let endian = given.endian.map(|endian| endian.value).or(endian);
    let name = if is_variant { snake_case(ident) } else { ident.to_string() };
    if matches!(fields, Fields::Unnamed(_)) && fields.len() > 1 {
        errors.add(fields, "these fields need names for paths and JSON; write `{ name: Type, … }`");
    }
    let idents: Vec<_> =
        fields.iter().map(|field| field.ident.clone().unwrap_or_else(|| local("value"))).collect();
    let tuple_name = if is_variant { &name } else { "value" };
    let members = fields
        .iter()
        .enumerate()
        .map(|(index, field)| member(field, index, &idents, tuple_name, endian, errors));
    let members = members.collect();
    let magic = given
        .magic
        .map(|magic| Given { value: bytes(&magic.value, endian, errors), keyword: magic.keyword });
    Record {
        ident: ident.clone(),
        is_variant,
        name,
        doc,
        magic,
        starts_with: given.starts_with,
        condition: given.condition,
        members,
    }
}

fn member(
    field: &syn::Field,
    index: usize,
    idents: &[Ident],
    tuple_name: &str,
    endian: Option<Endian>,
    errors: &mut Errors,
) -> Member {
    let mut given = directives::of_field(&field.attrs, errors);
    let endian = given.endian.as_ref().map(|endian| endian.value).or(endian);
    let mut literal = |given: &Option<Given<Lit>>| {
        given.as_ref().map_or_else(Vec::new, |given| bytes(&given.value, endian, errors))
    };
    let (magic, suffix) = (literal(&given.magic), literal(&given.suffix));
    let inner = inside_option(&field.ty);
    Member {
        ident: idents[index].clone(),
        name: field
            .ident
            .as_ref()
            .map_or_else(|| tuple_name.to_owned(), |ident| ident.unraw().to_string()),
        unnamed: field.ident.is_none(),
        doc: doc_comment(&field.attrs),
        ty: inner.unwrap_or(&field.ty).clone(),
        optional: inner.is_some(),
        endian,
        magic,
        suffix,
        role: errors.keep(role(&mut given, index, idents)).flatten(),
        given,
    }
}

fn inside_option(ty: &Type) -> Option<&Type> {
    let Type::Path(path) = ty else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == "Option")?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    if let GenericArgument::Type(inner) = arguments.args.first()? { Some(inner) } else { None }
}

fn role(given: &mut OfField, own: usize, idents: &[Ident]) -> syn::Result<Option<Given<Role>>> {
    let find = |name: &Ident| {
        idents.iter().position(|ident| ident == name).ok_or_else(|| {
            let known: Vec<_> = idents.iter().map(|ident| format!("`{ident}`")).collect();
            syn::Error::new_spanned(
                name,
                format!("there is no field `{name}`; name one of {}", known.join(", ")),
            )
        })
    };
    let Some(Given { keyword, value }) = given.role.take() else { return Ok(None) };
    let fail = |message| syn::Error::new_spanned(&keyword, message);
    let over = |run: &Run| {
        let first = run.first.as_ref().map(find).transpose()?;
        let last = match (&run.last, first) {
            (Some(last), _) => find(last)?,
            (None, Some(_)) => idents.len() - 1,
            (None, None) => own.checked_sub(1).ok_or_else(|| {
                fail("`..` means the fields before this one, and there are none; name the fields")
            })?,
        };
        if first > Some(last) {
            Err(fail("this run ends before it starts; swap its ends"))
        } else {
            Ok(Over { first, last })
        }
    };
    let value = match value {
        directives::Role::LenOf(run) => Role::LenOf(over(&run)?),
        directives::Role::CountOf(name) => Role::CountOf(find(&name)?),
        directives::Role::UnpackedLenOf(name) => Role::UnpackedLenOf(find(&name)?),
        directives::Role::Mirror(run) => Role::Mirror(over(&run)?),
        directives::Role::Checksum(algorithm) => {
            let run = given.over.take().ok_or_else(|| {
                fail("say which bytes it covers: add `over = field` or `over = first..=last`")
            })?;
            Role::Checksum(algorithm, over(&run.value)?)
        }
    };
    Ok(Some(Given { keyword, value }))
}

/// The bytes of a `magic` or a `suffix`.
fn bytes(literal: &Lit, endian: Option<Endian>, errors: &mut Errors) -> Vec<u8> {
    let fail = |message| Err(syn::Error::new_spanned(literal, message));
    let result = match literal {
        Lit::ByteStr(text) => Ok(text.value()),
        Lit::Byte(byte) => Ok(vec![byte.value()]),
        Lit::Int(number) => {
            let len = number
                .suffix()
                .get(1..)
                .and_then(|bits| bits.parse::<usize>().ok())
                .filter(|bits| *bits <= 64)
                .map(|bits| bits / 8);
            match (len, endian, number.base10_parse::<i128>()) {
                (_, _, Err(error)) => Err(error),
                (None, ..) => fail("give this number a type, such as `1u16`"),
                (Some(len), _, Ok(value)) if value >> (8 * len) > 0 => {
                    fail("this number does not fit its type; use a wider one")
                }
                (Some(2..), None, _) => fail(
                    "this number needs a byte order; add `#[brw(little)]` or `#[brw(big)]` to the type",
                ),
                (Some(len), Some(Endian::Big), Ok(value)) => {
                    Ok(value.to_be_bytes()[16 - len..].to_vec())
                }
                (Some(len), _, Ok(value)) => Ok(value.to_le_bytes()[..len].to_vec()),
            }
        }
        _ => fail("write bytes such as `b\"PNG\"`, or a typed number such as `1u16`"),
    };
    errors.keep(result).unwrap_or_default()
}

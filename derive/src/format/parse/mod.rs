//! From syntax to the model: names become indices, and what is implied is spelt out.

mod bit_groups;
mod mapping;
mod record;
mod resolve;
mod roles;

use quote::quote;
use record::Surroundings;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Fields};

use super::directives::{self, OfType, Order, Params, Place};
use super::model::{Bits, Body, Declaration, Form, Record};
use crate::common::{Errors, doc_comment, is_named};

pub fn declaration(input: &DeriveInput, errors: &mut Errors) -> Declaration {
    let place = match input.data {
        Data::Enum(_) => Place::Enum,
        _ if input.attrs.iter().any(|attribute| is_named(attribute, &["bitfield"])) => {
            Place::Bitfield
        }
        _ => Place::Struct,
    };
    let mut given = directives::of_type(&input.attrs, place, errors);
    let params = given.params.take().map(|params| params.value).unwrap_or_default();
    let mut declaration = Declaration {
        ident: input.ident.clone(),
        generics: input.generics.clone(),
        doc: doc_comment(&input.attrs),
        terminator: given.terminator.as_ref().map(|terminator| terminator.value),
        edit_as: given.edit_as.take().map(|edit_as| edit_as.value),
        order: given.order.as_ref().map(|order| order.value.clone()),
        try_each: given.try_each.take(),
        carry: given.carry.take(),
        body: body(input, place, given, &params, errors),
        params,
    };
    resolve::declaration(&mut declaration);
    declaration
}

fn body(
    input: &DeriveInput,
    place: Place,
    mut given: OfType,
    params: &Params,
    errors: &mut Errors,
) -> Body {
    let ident = &input.ident;
    let type_generics = input.generics.split_for_impl().1;
    let surroundings = Surroundings {
        own_type: quote!(#ident #type_generics),
        order: given.order.as_ref().map(|order| order.value.clone()),
        low_bit_first: given.low_bit_first.as_ref().map(|given| given.value),
        assertions: if place == Place::Enum { given.assertions.clone() } else { Vec::new() },
        has_repr: place == Place::Enum && given.mapping.repr.is_some(),
        params: params.list.iter().map(|param| param.ident.clone()).collect(),
    };
    let doc = doc_comment(&input.attrs);
    let has_function = given.mapping.read.is_some() || given.mapping.write.is_some();
    match &input.data {
        Data::Struct(data) if place == Place::Bitfield => {
            Body::Bitfield(bits(&data.fields, errors))
        }
        Data::Struct(data) if given.mapping.keyword().is_none() => {
            let record =
                record::parse(ident, Form::Struct, doc, given, &data.fields, &surroundings, errors);
            Body::Struct(Box::new(record))
        }
        Data::Enum(data) if !has_function => {
            let mut variant = |variant: &syn::Variant| {
                let given = directives::of_type(&variant.attrs, Place::Variant, errors);
                let doc = doc_comment(&variant.attrs);
                let ident = &variant.ident;
                let fields = &variant.fields;
                let record =
                    record::parse(ident, Form::Variant, doc, given, fields, &surroundings, errors);
                Record {
                    discriminant: variant.discriminant.clone().map(|(_, number)| number),
                    ..record
                }
            };
            Body::Enum {
                variants: data.variants.iter().map(&mut variant).collect(),
                repr: given.mapping.repr.take().map(|repr| Box::new(repr.value)),
            }
        }
        Data::Struct(_) | Data::Enum(_) => {
            mapping::parts_have_no_directives(&input.data, errors);
            Body::Struct(Box::new(record::mapped(ident, doc, given, &surroundings, errors)))
        }
        Data::Union(data) => {
            errors.add(data.union_token, "a union has no one layout; declare an enum");
            Body::Bitfield(Vec::new())
        }
    }
}

/// The order that a part takes from around it. One that is chosen at run time is passed down then.
fn inherited(order: Option<&Order>) -> Option<Order> {
    order.filter(|order| matches!(order, Order::Fixed(_))).cloned()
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

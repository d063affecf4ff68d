//! Values that pass from a holder to its field: `params`, `import`, `args`, `key` and `carry`.

use proc_macro2::Ident;
use syn::parse::{Parse, ParseStream};
use syn::{Expr, FieldValue, Token, Type};

use super::{OfField, OfType, Parsed, Place};
use crate::common::Directive;
use crate::format::expr::Expression;
use crate::format::types;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum ParamStyle {
    /// `params(a, b)`: numbers without a type.
    #[default]
    Untyped,
    /// `import(a: u8, b: &Header)`
    Listed,
    /// `import { a: u8, b: &Header }`
    Named,
}

#[derive(Default)]
pub struct Params {
    pub style: ParamStyle,
    pub list: Vec<Param>,
}

pub struct Param {
    pub ident: Ident,
    /// The type of the value itself, without a `&`. A slice is a `Vec`, and `str` a `String`.
    pub ty: Type,
    pub is_reference: bool,
    /// What a caller through binrw gets without giving it.
    pub default: Option<Expr>,
}

#[derive(Default)]
pub struct Args {
    pub values: Vec<Expression>,
    /// The name of each value, if they are given by name.
    pub names: Vec<Ident>,
}

pub fn of_type(directive: &Directive<'_, '_>, place: Place, found: &mut OfType) -> Parsed {
    let params = match (&*directive.name, place) {
        ("carry", Place::Struct) => {
            return Some(directive.try_set(&mut found.carry, directive.value()));
        }
        ("params", Place::Struct | Place::Enum) => untyped(directive),
        ("import", Place::Struct | Place::Enum) => directive.list().map(|(list, has_braces)| {
            Params { style: if has_braces { ParamStyle::Named } else { ParamStyle::Listed }, list }
        }),
        _ => return None,
    };
    Some(directive.try_set(&mut found.params, params))
}

pub fn of_field(directive: &Directive<'_, '_>, found: &mut OfField) -> Parsed {
    Some(match &*directive.name {
        "args" => directive.try_set(&mut found.args, args(directive)),
        "key" => directive.try_set(&mut found.key, directive.value()),
        _ => return None,
    })
}

fn untyped(directive: &Directive<'_, '_>) -> syn::Result<Params> {
    let ty: Type = syn::parse_quote!(i128);
    let param = |ident| Param { ident, ty: ty.clone(), is_reference: false, default: None };
    let list = directive.list()?.0.into_iter().map(param).collect();
    Ok(Params { style: ParamStyle::Untyped, list })
}

impl Parse for Param {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let ident = input.parse()?;
        input.parse::<Token![:]>()?;
        let written: Type = input.parse()?;
        let default = input.parse::<Option<Token![=]>>()?.map(|_| input.parse()).transpose()?;
        let (ty, is_reference) = match types::bare(&written) {
            Type::Reference(reference) if reference.mutability.is_some() => {
                let message = "reading changes nothing outside the value; remove `mut`";
                return Err(syn::Error::new_spanned(&written, message));
            }
            Type::Reference(reference) => (owner_of(&reference.elem), true),
            _ => (written, false),
        };
        Ok(Self { ident, ty, is_reference, default })
    }
}

/// An argument is a field as it is, so one that is asked for as a slice is a `Vec`.
fn owner_of(ty: &Type) -> Type {
    match types::bare(ty) {
        Type::Slice(slice) => {
            let item = &slice.elem;
            syn::parse_quote!(::savespec::__private::Vec<#item>)
        }
        _ if types::is_called(ty, &["str"]) => syn::parse_quote!(::savespec::__private::String),
        _ => ty.clone(),
    }
}

fn args(directive: &Directive<'_, '_>) -> syn::Result<Args> {
    if !directive.meta.input.peek(syn::token::Brace) {
        return Ok(Args { values: directive.list()?.0, names: Vec::new() });
    }
    let mut args = Args::default();
    for FieldValue { member, expr, .. } in directive.list()?.0 {
        let syn::Member::Named(name) = member else {
            return Err(syn::Error::new_spanned(member, "name a parameter, or write `args(a, b)`"));
        };
        args.names.push(name);
        args.values.push(Expression::new(expr)?);
    }
    Ok(args)
}

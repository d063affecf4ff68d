//! Fields that are worked out rather than kept: lengths, counts, offsets, checksums, mirrors, tags
//! and binrw's `calc`, `temp` and `ignore`.

use proc_macro2::Ident;
use syn::parse::{Parse, ParseStream};
use syn::{Token, Type};

use super::{OfField, Parsed, counted};
use crate::common::{Directive, Side};
use crate::format::expr::Expression;

pub enum Role {
    LenOf(Run),
    OffsetOf(Run),
    CountOf(Ident),
    UnpackedLenOf(Ident),
    Checksum(Box<Type>),
    Mirror(Run),
    TagOf(Ident),
    Calc(Box<Calc>),
    OwnTag,
}

/// The expression of a `calc`, a `try_calc` or a `same_as`.
#[derive(Clone)]
pub struct Calc {
    pub expression: Expression,
    pub can_fail: bool,
    /// Whether it names a value that is to be cloned.
    pub is_copy: bool,
    pub side: Side,
}

/// `a`, `a..=b`, `a..`, `..=b` or `..`.
pub struct Run {
    pub first: Option<Ident>,
    pub last: Option<Ident>,
}

/// One part of an `over`. Only the record can tell a field's name from a parameter's.
pub enum Covered {
    Run(Run),
    Other(Box<Expression>),
}

pub fn of_field(directive: &Directive<'_, '_>, found: &mut OfField) -> Parsed {
    let role = &mut found.role;
    Some(match (&*directive.name, directive.side) {
        ("len_of", _) => directive.try_set(role, run(directive).map(Role::LenOf)),
        ("offset_of", _) => directive.try_set(role, run(directive).map(Role::OffsetOf)),
        ("count_of", _) => directive.try_set(role, counted::role(directive)),
        ("unpacked_len_of", _) => {
            directive.try_set(role, directive.value().map(Role::UnpackedLenOf))
        }
        ("checksum", _) => directive.try_set(role, directive.value().map(Role::Checksum)),
        ("mirror", _) => directive.try_set(role, run(directive).map(Role::Mirror)),
        ("tag_of", _) => directive.try_set(role, directive.value().map(Role::TagOf)),
        ("tag", _) => directive.set(role, Role::OwnTag),
        ("over", _) => directive.try_set(&mut found.over, directive.value_with(coverage)),
        ("itself", _) => directive.try_set(&mut found.itself, directive.value()),
        ("computed_if", _) => directive.try_set(&mut found.computed_if, directive.value()),
        ("stored_in", _) => directive.try_set(&mut found.stored_in, directive.value()),
        ("bias", _) => directive.try_set(&mut found.bias, directive.number()),
        ("unit", _) => directive.try_set(&mut found.unit, unit(directive)),
        ("keep_spelling", _) => directive.set(&mut found.keeps_spelling, ()),
        ("temp", _) => directive.set(&mut found.temp, ()),
        ("calc" | "try_calc", Side::Write) | ("same_as", _) => {
            directive.try_set(role, calc(directive).map(|calc| Role::Calc(Box::new(calc))))
        }
        ("calc" | "try_calc", Side::Read) => {
            directive.try_set(&mut found.unstored, calc(directive).map(Some))
        }
        ("calc" | "try_calc", Side::Both) => Err(directive.error(
            "write `#[bw(calc = …)]` for a field of the file, or `#[br(calc = …)]` for one that \
             is not in it",
        )),
        ("ignore", Side::Write) => directive.set(&mut found.not_written, ()),
        ("ignore" | "default", _) => directive.set(&mut found.unstored, None),
        _ => return None,
    })
}

fn calc(directive: &Directive<'_, '_>) -> syn::Result<Calc> {
    let can_fail = directive.name == "try_calc";
    let is_copy = directive.name == "same_as";
    Ok(Calc { expression: directive.value()?, can_fail, is_copy, side: directive.side })
}

fn unit(directive: &Directive<'_, '_>) -> syn::Result<usize> {
    match directive.number()? {
        0 => Err(directive.error("a unit is 1 or more")),
        unit => Ok(unit),
    }
}

fn run(directive: &Directive<'_, '_>) -> syn::Result<Run> {
    directive.value()
}

/// One part, or several in parentheses.
fn coverage(input: ParseStream<'_>) -> syn::Result<Vec<Covered>> {
    if !input.peek(syn::token::Paren) {
        return Ok(vec![input.parse()?]);
    }
    let parts;
    let parentheses = syn::parenthesized!(parts in input);
    if parts.is_empty() {
        return Err(syn::Error::new(parentheses.span.join(), "name what the checksum covers"));
    }
    Ok(parts.parse_terminated(Covered::parse, Token![,])?.into_iter().collect())
}

impl Parse for Covered {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let ahead = input.fork();
        ahead.parse::<Option<Ident>>()?;
        let is_run = ahead.is_empty() || ahead.peek(Token![,]) || ahead.peek(Token![..]);
        if is_run { input.parse().map(Self::Run) } else { input.parse().map(Self::Other) }
    }
}

impl Parse for Run {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let first: Option<Ident> = input.parse()?;
        if input.parse::<Option<Token![..=]>>()?.is_some() {
            return Ok(Self { first, last: Some(input.parse()?) });
        }
        match input.parse::<Option<Token![..]>>()? {
            Some(dots) if input.peek(syn::Ident) => Err(syn::Error::new_spanned(
                dots,
                "name the last field that is included: `first..=last`",
            )),
            Some(_) => Ok(Self { first, last: None }),
            None if first.is_some() => Ok(Self { last: first.clone(), first }),
            None => Err(input.error("name a field, or a run of fields such as `first..=last`")),
        }
    }
}

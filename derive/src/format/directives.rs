//! The attribute language. A rule about one directive is checked here, as it is parsed.

use proc_macro2::Ident;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprRange, Lit, LitByte, RangeLimits, Token, Type};

use super::expr::Expression;
use crate::common::{Directive, Errors, Given, for_each_directive};

/// binrw's attributes are accepted beside ours, so its directives keep their spelling.
pub const ATTRIBUTES: &[&str] = &["spec", "brw", "br", "bw"];

#[derive(Clone, Copy, PartialEq)]
pub enum Endian {
    Little,
    Big,
}

/// Directives on a struct, an enum or a variant.
#[derive(Default)]
pub struct OfType {
    pub endian: Option<Given<Endian>>,
    pub magic: Option<Given<Lit>>,
    pub terminator: Option<Given<u8>>,
    pub params: Option<Given<Vec<Ident>>>,
    pub repr: Option<Given<Type>>,
    pub edit_as: Option<Given<Type>>,
    pub starts_with: Option<Given<(u8, u8)>>,
    pub condition: Option<Given<Expression>>,
}

/// Directives on a field.
#[derive(Default)]
pub struct OfField {
    pub endian: Option<Given<Endian>>,
    pub magic: Option<Given<Lit>>,
    pub suffix: Option<Given<Lit>>,
    pub condition: Option<Given<Expression>>,
    pub extent: Option<Given<Extent>>,
    pub count: Option<Given<Expression>>,
    pub separator: Option<Given<u8>>,
    pub args: Option<Given<Vec<Expression>>>,
    pub range: Option<Given<(Expr, Expr)>>,
    pub chars: Option<Given<(u8, u8)>>,
    pub max_len: Option<Given<Expr>>,
    pub assertion: Option<Given<Expression>>,
    pub role: Option<Given<Role>>,
    pub over: Option<Given<Run>>,
    pub bias: Option<Given<i128>>,
}

pub enum Extent {
    Size(Expression),
    PadTo(Expression),
    Align(usize),
    Until(u8),
}

pub enum Role {
    LenOf(Run),
    CountOf(Ident),
    UnpackedLenOf(Ident),
    Checksum(Box<Type>),
    Mirror(Run),
}

/// `a`, `a..=b`, `a..`, `..=b` or `..`.
pub struct Run {
    pub first: Option<Ident>,
    pub last: Option<Ident>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Struct,
    Enum,
    Variant,
    Bitfield,
}

pub fn of_type(attributes: &[Attribute], place: Place, errors: &mut Errors) -> OfType {
    use Place::{Bitfield, Enum, Struct, Variant};

    let mut found = OfType::default();
    for_each_directive(attributes, ATTRIBUTES, errors, |directive| {
        match (&*directive.name, place) {
            ("little", _) => directive.set(&mut found.endian, Endian::Little),
            ("big", _) => directive.set(&mut found.endian, Endian::Big),
            ("magic", Struct | Variant) => directive.set(&mut found.magic, directive.value()?),
            ("magic", Enum) => Err(directive
                .error("put the magic on each variant, or on the field that holds this enum")),
            ("terminator", Struct | Enum) => {
                directive.set(&mut found.terminator, byte(&directive)?)
            }
            ("params", Struct | Enum) => directive.set(&mut found.params, list(&directive)?),
            ("edit_as", Struct) => directive.set(&mut found.edit_as, directive.value()?),
            ("repr", Enum) => directive.set(&mut found.repr, directive.value()?),
            ("starts_with", Variant) => {
                directive.set(&mut found.starts_with, byte_range(&directive)?)
            }
            ("if" | "pre_assert", Variant) => {
                directive.set(&mut found.condition, directive.value()?)
            }
            (_, Struct) => Err(unknown(
                &directive,
                "a struct",
                "`little`, `big`, `magic`, `terminator`, `params`, `edit_as`",
            )),
            (_, Enum) => Err(unknown(
                &directive,
                "an enum",
                "`little`, `big`, `repr`, `terminator`, `params`",
            )),
            (_, Variant) => Err(unknown(
                &directive,
                "a variant",
                "`magic`, `starts_with`, `if`, `little`, `big`",
            )),
            (_, Bitfield) => Err(unknown(&directive, "a bitfield", "`little`, `big`")),
        }
    });
    found
}

pub fn of_field(attributes: &[Attribute], errors: &mut Errors) -> OfField {
    const KNOWN: &str = "`len_of`, `count_of`, `unpacked_len_of`, `bias`, `checksum`, `over`, `mirror`, \
        `if`, `count`, `size`, `pad_to`, `align`, `until`, `separator`, `magic`, `suffix`, `args`, \
        `range`, `chars`, `max_len`, `assert`, `little`, `big`";

    let mut found = OfField::default();
    for_each_directive(attributes, ATTRIBUTES, errors, |directive| match &*directive.name {
        "little" => directive.set(&mut found.endian, Endian::Little),
        "big" => directive.set(&mut found.endian, Endian::Big),
        "magic" => directive.set(&mut found.magic, directive.value()?),
        "suffix" => directive.set(&mut found.suffix, directive.value()?),
        "if" => directive.set(&mut found.condition, directive.value()?),
        "size" => directive.set(&mut found.extent, Extent::Size(directive.value()?)),
        "pad_to" => directive.set(&mut found.extent, Extent::PadTo(directive.value()?)),
        "align" => match directive.number()? {
            0 => Err(directive.error("align to a number of bytes, 1 or more")),
            unit => directive.set(&mut found.extent, Extent::Align(unit)),
        },
        "until" => directive.set(&mut found.extent, Extent::Until(byte(&directive)?)),
        "count" => directive.set(&mut found.count, directive.value()?),
        "separator" => directive.set(&mut found.separator, byte(&directive)?),
        "args" => directive.set(&mut found.args, list(&directive)?),
        "range" => directive.set(&mut found.range, closed_range(&directive)?),
        "chars" => directive.set(&mut found.chars, byte_range(&directive)?),
        "max_len" => directive.set(&mut found.max_len, directive.value()?),
        "assert" => directive.set(&mut found.assertion, directive.value()?),
        "len_of" => directive.set(&mut found.role, Role::LenOf(run(&directive)?)),
        "count_of" => directive.set(&mut found.role, Role::CountOf(directive.value()?)),
        "unpacked_len_of" => {
            directive.set(&mut found.role, Role::UnpackedLenOf(directive.value()?))
        }
        "checksum" => directive.set(&mut found.role, Role::Checksum(directive.value()?)),
        "mirror" => directive.set(&mut found.role, Role::Mirror(run(&directive)?)),
        "over" => directive.set(&mut found.over, run(&directive)?),
        "bias" => directive.set(&mut found.bias, directive.number()?),
        _ => Err(unknown(&directive, "a field", KNOWN)),
    });
    found
}

pub fn is_computed(attributes: &[Attribute]) -> bool {
    of_field(attributes, &mut Errors::default()).role.is_some()
}

/// binrw's directives that lose bytes or hide the layout get advice instead of a list.
fn unknown(directive: &Directive<'_, '_>, place: &str, known: &str) -> syn::Error {
    let advice = match &*directive.name {
        "pad_before" | "pad_after" | "pad_size_to" => {
            "writes zeros over what was read; add a `savespec::Padding` field with `size` or `pad_to`"
        }
        "align_before" | "align_after" => {
            "writes zeros over what was read; add a `savespec::Padding` field with `align`"
        }
        "calc" | "try_calc" | "temp" => {
            "is not checked on reading; use `len_of`, `count_of`, `checksum` or `mirror`"
        }
        "import" | "import_raw" => "hides the values from the schema; write `params(name, …)`",
        "parse_with" | "write_with" | "map" | "try_map" | "map_stream" | "seek_before"
        | "restore_position" | "try" => {
            "hides the layout; move it into a binrw type and hold that in `savespec::Binrw<_>` \
             (a `Vec` without `count` already reads to the end)"
        }
        _ => return directive.unknown(place, known),
    };
    directive.error(format!("binrw's `{}` {advice}", directive.name))
}

fn list<T: syn::parse::Parse>(directive: &Directive<'_, '_>) -> syn::Result<Vec<T>> {
    if !directive.meta.input.peek(syn::token::Paren) {
        return Err(directive.error(format!("write `{}(a, b)`", directive.name)));
    }
    directive.value_with(|input| {
        Ok(Punctuated::<T, Token![,]>::parse_terminated(input)?.into_iter().collect())
    })
}

fn byte(directive: &Directive<'_, '_>) -> syn::Result<u8> {
    as_byte(&directive.value()?)
}

fn as_byte(expr: &Expr) -> syn::Result<u8> {
    match expr {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse(),
        Expr::Lit(syn::ExprLit { lit: Lit::Byte(byte), .. }) => Ok(LitByte::value(byte)),
        _ => Err(syn::Error::new_spanned(expr, "write one byte, such as `b' '` or `0`")),
    }
}

fn closed_range(directive: &Directive<'_, '_>) -> syn::Result<(Expr, Expr)> {
    match directive.value()? {
        Expr::Range(ExprRange {
            start: Some(min),
            limits: RangeLimits::Closed(_),
            end: Some(max),
            ..
        }) => Ok((*min, *max)),
        other => Err(syn::Error::new_spanned(other, "write both ends, as in `1..=8`")),
    }
}

fn byte_range(directive: &Directive<'_, '_>) -> syn::Result<(u8, u8)> {
    let (min, max) = closed_range(directive)?;
    Ok((as_byte(&min)?, as_byte(&max)?))
}

fn run(directive: &Directive<'_, '_>) -> syn::Result<Run> {
    directive.value_with(|input| {
        let first: Option<Ident> = input.parse()?;
        if input.parse::<Option<Token![..=]>>()?.is_some() {
            return Ok(Run { first, last: Some(input.parse()?) });
        }
        match input.parse::<Option<Token![..]>>()? {
            Some(dots) if input.peek(syn::Ident) => Err(syn::Error::new_spanned(
                dots,
                "name the last field that is included: `first..=last`",
            )),
            Some(_) => Ok(Run { first, last: None }),
            None if first.is_some() => Ok(Run { last: first.clone(), first }),
            None => Err(input.error("name a field, or a run of fields such as `first..=last`")),
        }
    })
}

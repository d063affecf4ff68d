//! From syntax to a model of the command set.

use proc_macro2::Ident;
use syn::{Data, DeriveInput, Fields, Generics, LitStr, Type};

use crate::common::{Errors, Given, doc_comment, for_each_directive, snake_case};

pub struct CommandSet<'a> {
    pub ident: &'a Ident,
    pub generics: &'a Generics,
    pub doc: String,
    pub aligned: bool,
    /// The bits of the little-endian word that holds each command.
    pub word: Option<Given<u32>>,
    pub open_ended: Option<Given<()>>,
    pub commands: Vec<Command<'a>>,
}

pub struct Command<'a> {
    pub ident: &'a Ident,
    pub name: String,
    pub doc: String,
    pub code: Option<Given<String>>,
    pub widen: Option<Given<u32>>,
    pub end: Option<Given<()>>,
    pub args: Vec<Arg<'a>>,
}

pub struct Arg<'a> {
    pub ident: &'a Ident,
    pub ty: &'a Type,
    pub doc: String,
    pub bits: u32,
    /// The `min_bits` keyword.
    pub flexible: Option<Ident>,
    pub bias: i64,
}

impl Arg<'_> {
    pub fn is_data(&self) -> bool {
        matches!(self.ty, Type::Reference(_))
    }
}

impl Command<'_> {
    /// The bits of its fixed code and of its arguments at their least.
    pub fn head_bits(&self) -> u32 {
        self.code.as_ref().map_or(0, |code| code.value.len() as u32)
            + self.args.iter().map(|arg| arg.bits).sum::<u32>()
    }
}

pub fn command_set<'a>(input: &'a DeriveInput, errors: &mut Errors) -> Option<CommandSet<'a>> {
    let Data::Enum(data) = &input.data else {
        errors.add(&input.ident, "`MruCodec` needs an enum with one variant for each command");
        return None;
    };
    let mut align = None;
    let mut word = None;
    let mut open_ended = None;
    for_each_directive(&input.attrs, &["mru"], errors, |directive| match &*directive.name {
        "align" => match directive.number()? {
            bits @ (1 | 8) => directive.set::<u32>(&mut align, bits),
            _ => Err(directive
                .error("commands start at any bit or on a byte; write `align = 1` or `align = 8`")),
        },
        "little_endian_word" => match directive.number()? {
            bits @ (16 | 24 | 32) => directive.set(&mut word, bits),
            _ => Err(directive.error("give the word's width in bits: 16, 24 or 32")),
        },
        "open_ended" => directive.set(&mut open_ended, ()),
        _ => Err(directive.unknown("a command set", "`align`, `little_endian_word`, `open_ended`")),
    });
    Some(CommandSet {
        ident: &input.ident,
        generics: &input.generics,
        doc: doc_comment(&input.attrs),
        aligned: align.is_some_and(|align| align.value == 8),
        word,
        open_ended,
        commands: data.variants.iter().map(|variant| command(variant, errors)).collect(),
    })
}

fn command<'a>(variant: &'a syn::Variant, errors: &mut Errors) -> Command<'a> {
    let mut name = None;
    let mut code = None;
    let mut widen = None;
    let mut end = None;
    for_each_directive(&variant.attrs, &["mru"], errors, |directive| match &*directive.name {
        "name" => directive.set(&mut name, directive.value::<LitStr>()?.value()),
        "code" => {
            let literal: LitStr = directive.value()?;
            let bits = literal.value().replace([' ', '_'], "");
            if !(1..=32).contains(&bits.len()) || bits.contains(|c| c != '0' && c != '1') {
                return Err(syn::Error::new_spanned(
                    literal,
                    "write the code as 1 to 32 bits, such as \"101\"",
                ));
            }
            directive.set(&mut code, bits)
        }
        "widen" => match directive.number()? {
            bits @ 1..=64 => directive.set(&mut widen, bits),
            _ => Err(directive.error("a prefix widens by 1 to 64 bits")),
        },
        "end" => directive.set(&mut end, ()),
        _ => Err(directive.unknown("a command", "`name`, `code`, `widen`, `end`")),
    });
    if let Fields::Unnamed(fields) = &variant.fields {
        errors.add(
            fields,
            "arguments need names for the docs and the hex view; write `{ name: Type }`",
        );
    }
    Command {
        ident: &variant.ident,
        name: name.map_or_else(|| snake_case(&variant.ident), |name| name.value),
        doc: doc_comment(&variant.attrs),
        code,
        widen,
        end,
        args: variant.fields.iter().filter_map(|field| arg(field, errors)).collect(),
    }
}

fn arg<'a>(field: &'a syn::Field, errors: &mut Errors) -> Option<Arg<'a>> {
    let ident = field.ident.as_ref()?;
    let mut width = None::<Given<u32>>;
    let mut bias = None::<Given<i64>>;
    let mut misspelt = true;
    let is_data = matches!(field.ty, Type::Reference(_));
    for_each_directive(&field.attrs, &["mru"], errors, |directive| {
        misspelt = true;
        match &*directive.name {
            "bits" | "min_bits" => match directive.number()? {
                bits @ 0..=64 => directive.set(&mut width, bits),
                _ => Err(directive.error("an argument has at most 64 bits; split it in two")),
            },
            "bias" => directive.set(&mut bias, directive.number()?),
            "bytes" if is_data => {
                directive.set(&mut width, 0)?;
                let len = directive.number::<u32>().map_err(|_| {
                    directive.error(
                        "`bytes` takes a fixed number; for a stored length, put \
                        `bits` or `min_bits` on this field",
                    )
                })?;
                directive.set(&mut bias, len.into())
            }
            "bytes" => {
                Err(directive
                    .error("`bytes` is for data; make this field a `&[u8]`, or use `bits`"))
            }
            _ => Err(directive.unknown("an argument", "`bits`, `min_bits`, `bias`, `bytes`")),
        }?;
        misspelt = false;
        Ok(())
    });
    let Some(width) = width else {
        if !misspelt || !field.attrs.iter().any(|attribute| attribute.path().is_ident("mru")) {
            errors.add(
                ident,
                "this argument has no width; add `#[mru(bits = …)]` or `#[mru(min_bits = …)]`",
            );
        }
        return None;
    };
    Some(Arg {
        ident,
        ty: &field.ty,
        doc: doc_comment(&field.attrs),
        bits: width.value,
        flexible: (width.keyword == "min_bits").then_some(width.keyword),
        bias: bias.map_or(0, |bias| bias.value),
    })
}

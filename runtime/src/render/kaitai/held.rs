//! What Kaitai holds after it has read a field, so that expressions can find their way in it.

use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use super::arithmetic::Term;
use super::body::Attribute;
use super::range::Values;
use super::unsupported;
use crate::Result;

/// How Kaitai reads a value, and what it then holds.
pub(super) struct Reading {
    pub keys: Attribute,
    pub held: Held,
}

#[derive(Clone)]
pub(super) enum Held {
    Number(Values),
    /// A single bit, which is a truth to Kaitai whatever it is to Rust.
    Truth(Values),
    /// Text with one character for each byte.
    Text,
    /// Text that was decoded.
    DecodedText,
    Bytes,
    List(Box<Held>),
    /// A list whose last entry only stands for the end mark.
    EndedList(Box<Held>),
    Fields(Rc<[Known]>),
    /// A value that is reached through this attribute.
    Inside(&'static str, Box<Held>),
    /// A value that Kaitai does not have as Rust does. The text says what it is.
    Unusable(&'static str),
}

/// A field that has been read.
#[derive(Clone)]
pub(super) struct Known {
    pub name: &'static str,
    /// Its number in the Rust value of a tuple.
    pub position: Option<usize>,
    /// The number in its `self_N`.
    pub declared_index: Option<usize>,
    /// The expression that gives it.
    pub id: String,
    pub held: Held,
    /// For an optional field: the condition for its presence, if that can be asked for later.
    pub presence: Option<String>,
}

/// A value and the expression that gives it.
pub(super) struct Place<'a> {
    pub text: String,
    pub held: &'a Held,
}

impl Held {
    pub fn inside(self, name: &'static str) -> Self {
        Self::Inside(name, Box::new(self))
    }

    /// The type of a parameter that takes it.
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Text | Self::DecodedText => "str",
            Self::Bytes => "bytes",
            _ => "s8",
        }
    }
}

impl<'a> Place<'a> {
    pub fn new(text: &str, held: &'a Held) -> Self {
        match held {
            Held::Inside(name, inner) => Self::new(&format!("{text}.{name}"), inner),
            _ => Self { text: text.into(), held },
        }
    }

    /// The part at `steps`. The steps that name no field are given back.
    pub fn follow<'s>(self, steps: &'s [&'s str]) -> (Self, &'s [&'s str]) {
        if let (Held::Fields(fields), [step, rest @ ..]) = (self.held, steps)
            && let Some(field) = fields.iter().find(|field| field.answers_to(step))
        {
            return Self::new(&format!("{}.{}", self.text, field.id), &field.held).follow(rest);
        }
        (self, steps)
    }

    pub fn item(self, index: &str) -> Result<Self> {
        const BYTE: &Held = &Held::Number(Values::of_integer(8, false));

        let text = format!("{}[{index}]", self.text);
        match self.held {
            Held::Bytes => Ok(Self::new(&text, BYTE)),
            Held::List(item) | Held::EndedList(item) => Ok(Self::new(&text, item)),
            _ => Err(self.refusal("an item of something that is no list to Kaitai")),
        }
    }

    /// The number at `steps`, the last of which may be a method.
    pub fn term(self, steps: &[&str]) -> Result<Term> {
        let (place, methods) = self.follow(steps);
        match (place.held, methods) {
            // `.0` and `get()` unwrap digits, a `Num` and a `NonZero`.
            (Held::Number(values), [] | ["value" | "get"]) => Ok(Term::number(place.text, *values)),
            (Held::Truth(values), []) => Ok(Term::truth(place.text).with_kind(values.kind)),
            (_, ["len"]) => place.len(),
            (_, ["is_empty"]) => Ok(Term::truth(format!("({} == 0)", place.len()?.as_number()))),
            (_, []) => Err(place.refusal("a value that is no number")),
            (_, [step, ..]) => Err(place.refusal(&format!("`{step}`, which is no stored field"))),
        }
    }

    fn len(&self) -> Result<Term> {
        let text = match self.held {
            Held::Bytes | Held::List(_) => format!("{}.size", self.text),
            Held::EndedList(_) => format!("({}.size - 1)", self.text),
            Held::Text => format!("{}.length", self.text),
            _ => return Err(self.refusal("the length of something that is no list to Kaitai")),
        };
        let kind = Values::of_integer(usize::BITS, false).kind;
        Ok(Term::number(text, Values { kind, min: 0, max: i64::MAX.into() }))
    }

    /// A condition that holds if this text, or these bytes, are `literal`.
    pub fn spells(&self, literal: &[u8]) -> Result<String> {
        let text = &self.text;
        let characters: Vec<char> = match (self.held, str::from_utf8(literal)) {
            // Kaitai cannot tell the type of an empty array.
            (Held::Bytes, _) if literal.is_empty() => return Ok(format!("({text}.size == 0)")),
            (Held::Bytes, _) => return Ok(format!("({text} == {literal:?})")),
            (Held::Text, _) => literal.iter().copied().map(char::from).collect(),
            (Held::DecodedText, Ok(literal)) => literal.chars().collect(),
            _ => return Err(self.refusal("a value that is no text to Kaitai")),
        };
        let quoted: String = characters.into_iter().map(escape).collect::<Result<_>>()?;
        Ok(format!("({text} == \"{quoted}\")"))
    }

    /// The error for a use that is `what`, unless the value itself is to blame.
    pub fn refusal(&self, what: &str) -> crate::Error {
        let what = if let Held::Unusable(own) = self.held { own } else { what };
        unsupported(format_args!("it uses {what}"))
    }
}

impl Known {
    fn answers_to(&self, step: &str) -> bool {
        match self.position {
            // The schema calls `.0` by the name of the only field of a tuple.
            Some(0) => step == "value",
            Some(position) => step == format!("[{position}]"),
            None => step == self.name && !step.starts_with('['),
        }
    }
}

fn escape(character: char) -> Result<String> {
    match character {
        ' '..='~' if !matches!(character, '"' | '\\') => Ok(character.into()),
        ..='\u{ffff}' => Ok(format!("\\u{:04x}", u32::from(character))),
        _ => Err(unsupported(format_args!("Kaitai has no escape for {character:?}"))),
    }
}

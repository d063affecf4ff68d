//! The JSON form of single fields.

use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;

pub use serde_json::Value as Json;

use crate::field::{Field, Int};
use crate::schema::{Choice, Record, Role};
use crate::span::Value;
use crate::{Error, ErrorKind, Escaped, Result};

#[cold]
pub(crate) fn expected(what: impl core::fmt::Display, json: &Json) -> Error {
    let found = match json {
        Json::Array(_) => "a list".into(),
        Json::Object(_) => "an object".into(),
        other => other.to_string().chars().take(40).collect::<alloc::string::String>(),
    };
    Error::mismatch(ErrorKind::Json, what, Escaped(found.as_bytes()))
}

/// Numbers that JavaScript and jq would round are written as text.
pub(crate) fn from_int(int: Int) -> Json {
    const EXACT: Int = 1 << 53;
    if int.abs() <= EXACT { (int as i64).into() } else { int.to_string().into() }
}

pub(crate) fn int(json: &Json) -> Result<Int> {
    let int = match json {
        Json::Number(number) => number.as_i128(),
        Json::String(text) => match text.strip_prefix("0x") {
            Some(digits) => Int::from_str_radix(digits, 16).ok(),
            None => text.parse().ok(),
        },
        _ => None,
    };
    int.ok_or_else(|| expected("a whole number", json))
}

pub(crate) fn bytes(json: &Json) -> Result<Vec<u8>> {
    let text = json.as_str().ok_or_else(|| expected("bytes as hex digits", json))?;
    let digits: Vec<u8> = text.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect();
    hex::decode(&digits).map_err(|error| match error {
        hex::FromHexError::InvalidHexCharacter { index, .. } => {
            let found = format!("\"{}\" as digit {}", Escaped(&digits[index..=index]), index + 1);
            Error::mismatch(ErrorKind::Json, "hex digits", found)
        }
        _ => Error::mismatch(
            ErrorKind::Json,
            "two hex digits for each byte",
            format_args!("{} digits", digits.len()),
        ),
    })
}

pub(crate) fn from_text(text: &[u8]) -> Json {
    match core::str::from_utf8(text) {
        Ok(text) => text.into(),
        Err(_) => Json::from_iter([("hex", hex::encode(text))]),
    }
}

pub(crate) fn text(json: &Json) -> Result<Vec<u8>> {
    match json {
        Json::String(text) => Ok(text.as_bytes().into()),
        Json::Object(_) => Object::with_keys(json, &["hex"])?.required_with("hex", bytes),
        _ => Err(expected("text", json)),
    }
}

pub(crate) fn from_value(value: &Value) -> Json {
    match value {
        Value::None => Json::Null,
        Value::Int(int) => from_int(*int),
        Value::Float(float) => float.to_json_value(),
        Value::Bool(flag) => (*flag).into(),
        Value::Name(name) => (*name).into(),
        Value::Text(text) => from_text(text),
        Value::Bytes(bytes) => hex::encode(bytes).into(),
    }
}

/// The fields of a record. Absent optional fields are left out.
pub fn record<const N: usize>(record: &Record, fields: [(&str, Option<Json>); N]) -> Json {
    let mut present = fields.into_iter().filter_map(|(name, json)| Some((name, json?)));
    if record.is_wrapper() {
        present.next().map_or(Json::Null, |(_, json)| json)
    } else {
        present.collect()
    }
}

/// A value that is edited as an `S`.
pub fn converted<S: Field, T: TryFrom<S, Error: Into<Error>>>(json: &Json) -> Result<T> {
    T::try_from(S::from_json_value(json)?).map_err(Into::into)
}

/// A variant: its name alone, or an object with its name as the only key.
pub fn tagged(variant: &Record, fields: Json) -> Json {
    if variant.members.is_empty() {
        variant.name.into()
    } else {
        Json::from_iter([(variant.name, fields)])
    }
}

/// The inverse of [`tagged`]: the index of the variant, and its fields.
pub fn variant<'a>(json: &'a Json, choice: &Choice) -> Result<(usize, &'a Json)> {
    let (name, fields) = match json {
        Json::String(name) => (name, &Json::Null),
        Json::Object(object) => match (object.iter().next(), object.len()) {
            (Some(entry), 1) => entry,
            (_, len) => {
                return Err(Error::mismatch(
                    ErrorKind::Json,
                    "one key, the name of a variant",
                    format_args!("{len} keys"),
                ));
            }
        },
        _ => {
            return Err(expected(one_of(choice.variants.iter().map(|variant| variant.name)), json));
        }
    };
    match choice.variants.iter().position(|variant| variant.name == name) {
        Some(index) => Ok((index, fields)),
        None => Err(expected(
            one_of(choice.variants.iter().map(|variant| variant.name)),
            &name.as_str().into(),
        )),
    }
}

fn one_of<'a>(names: impl Iterator<Item = &'a str>) -> alloc::string::String {
    format!("one of {}", names.map(|name| format!("\"{name}\"")).collect::<Vec<_>>().join(", "))
}

/// A JSON object whose keys have been checked, or the bare value of a wrapper.
pub struct Object<'a> {
    json: &'a Json,
    is_wrapper: bool,
}

impl<'a> Object<'a> {
    /// The fields of `record`.
    pub fn of(json: &'a Json, record: &Record) -> Result<Self> {
        if record.is_wrapper() || (record.members.is_empty() && json.is_null()) {
            return Ok(Self { json, is_wrapper: true });
        }
        let (stored, computed): (Vec<&_>, Vec<&_>) =
            record.members.iter().partition(|member| matches!(member.role, Role::Stored));
        if let Some(member) = computed.iter().find(|member| json.get(member.name).is_some()) {
            let message = "this field is computed when the file is built; remove the key";
            return Err(Error::new(ErrorKind::Json, message).within(member.name));
        }
        Self::with_keys(json, &stored.iter().map(|member| member.name).collect::<Vec<_>>())
    }

    pub(crate) fn unchecked(json: &'a Json) -> Self {
        Self { json, is_wrapper: false }
    }

    pub(crate) fn with_keys(json: &'a Json, keys: &[&str]) -> Result<Self> {
        let object = json.as_object().ok_or_else(|| expected("an object", json))?;
        if let Some(unknown) = object.keys().find(|key| !keys.contains(&key.as_str())) {
            let message = format!("unknown key; expected {}", one_of(keys.iter().copied()));
            return Err(Error::new(ErrorKind::Json, message).within(Escaped(unknown.as_bytes())));
        }
        Ok(Self { json, is_wrapper: false })
    }

    pub(crate) fn optional_with<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&'a Json) -> Result<T>,
    ) -> Result<Option<T>> {
        let (json, step) = if self.is_wrapper { (self.json, "") } else { (&self.json[key], key) };
        (!json.is_null()).then(|| parse(json).map_err(|error| error.within(step))).transpose()
    }

    pub(crate) fn required_with<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&'a Json) -> Result<T>,
    ) -> Result<T> {
        self.optional_with(key, parse)?.ok_or_else(|| {
            Error::new(ErrorKind::Json, "a value is missing").within(if self.is_wrapper {
                ""
            } else {
                key
            })
        })
    }

    /// A field that may be absent or `null`.
    pub fn optional<T: Field>(&self, key: &str) -> Result<Option<T>> {
        self.optional_with(key, T::from_json_value)
    }

    /// A field that must be there.
    pub fn required<T: Field>(&self, key: &str) -> Result<T> {
        self.required_with(key, T::from_json_value)
    }
}

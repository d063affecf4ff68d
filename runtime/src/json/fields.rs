//! The JSON form of single fields.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;

use serde_json::Value as Scalar;

pub use super::Document as Json;
use super::document::{Key, Node};
use crate::field::{Field, Int, Nesting, Site};
use crate::number::Spelling;
use crate::schema::{Choice, Member, Record, Role};
use crate::span::Value;
use crate::{Error, ErrorKind, Escaped, Offset, Options, Result};

#[cold]
pub(crate) fn expected(what: impl core::fmt::Display, json: &Json) -> Error {
    let found = match &json.0 {
        Node::List(_) => "a list".into(),
        Node::Object(_) => "an object".into(),
        Node::Scalar(other) => {
            other.to_string().chars().take(40).collect::<alloc::string::String>()
        }
    };
    Error::mismatch(ErrorKind::Json, what, Escaped(found.as_bytes()))
}

#[cold]
pub(crate) fn is_computed() -> Error {
    Error::new(ErrorKind::Json, "this field is computed when the file is built; remove the key")
}

/// Numbers that JavaScript and jq would round are written as text.
pub(crate) fn from_int(int: Int) -> Json {
    const EXACT: Int = 1 << 53;
    if (-EXACT..=EXACT).contains(&int) { (int as i64).into() } else { int.to_string().into() }
}

pub(crate) fn int(json: &Json) -> Result<Int> {
    let int = match json.scalar() {
        Some(Scalar::Number(number)) => number.as_i128(),
        Some(Scalar::String(text)) => match text.strip_prefix("0x") {
            Some(digits) => Int::from_str_radix(digits, 16).ok(),
            None => text.parse().ok(),
        },
        _ => None,
    };
    int.ok_or_else(|| expected("a whole number", json))
}

/// A value that needs nothing from its holder.
pub(crate) fn plain<T: Field>(json: &Json) -> Result<T> {
    json.to(&Options::DEFAULT)
}

/// A former offset.
pub(crate) fn place(json: &Json) -> Result<usize> {
    usize::try_from(int(json)?).map_err(|_| expected("an offset", json))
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
    match json.as_str() {
        Some(text) => Ok(text.as_bytes().into()),
        None if json.is_object() => Object::with_keys(json, &["hex"])?.required_with("hex", bytes),
        _ => Err(expected("text", json)),
    }
}

pub(crate) fn from_value(value: &Value) -> Json {
    match value {
        Value::None => Json::NULL,
        Value::Int(int) => from_int(*int),
        Value::Float(float) => Json::of(float),
        Value::HugeInt(int) => Json::of(int),
        Value::Bool(flag) => (*flag).into(),
        Value::Name(name) => (*name).into(),
        Value::Text(text) => from_text(text),
        Value::Bytes(bytes) => hex::encode(bytes).into(),
    }
}

/// The items of a list of exactly `len`.
pub(crate) fn exact_list(json: &Json, len: usize) -> Result<Vec<Cow<'_, Json>>> {
    match json.list() {
        Some(items) if items.len() == len => Ok(items.iter().collect()),
        Some(items) => Err(Error::mismatch(ErrorKind::Json, format!("{len} items"), items.len())),
        None => Err(expected("a list", json)),
    }
}

/// Whether the Rust value, and so its JSON, has something for this field.
fn is_held(member: &Member) -> bool {
    let keeps_something = member.keeps_spelling || member.computed_if.is_some();
    matches!(member.role, Role::Stored | Role::OwnTag | Role::OffsetOf(..)) || keeps_something
}

/// The key under which padding that can move notes the length that it was read with.
fn former_len_key(member: &Member) -> alloc::string::String {
    format!("{}_former_len", member.name)
}

/// Collects the JSON of a record's fields.
pub struct Fields {
    record: &'static Record,
    entries: Vec<(Key, Json)>,
}

impl Fields {
    /// No fields yet.
    pub fn new(record: &'static Record) -> Self {
        Self { record, entries: Vec::new() }
    }

    /// Adds a field. An absent one is left out, except where its place counts.
    pub fn add<T: Field>(&mut self, value: Option<&T>, site: Site<'_>) {
        let value = value.filter(|_| T::IS_IN_JSON);
        self.put(site.member, value.map(|value| value.to_json_value(site)));
        if let Some(len) = value.and_then(T::former_len).filter(|_| !site.member.unnamed) {
            self.entries.push((former_len_key(site.member).into(), len.into()));
        }
    }

    /// Adds the spelling of a computed field, if it is unusual.
    pub fn add_spelling(&mut self, spelling: &Spelling, member: &Member) {
        self.put(member, spelling.to_json());
    }

    /// Adds where the target of an offset was, if that is known.
    pub fn add_offset(&mut self, offset: &Offset, member: &Member) {
        self.put(member, offset.to_json());
    }

    fn put(&mut self, member: &Member, json: Option<Json>) {
        let json = json.or(member.unnamed.then_some(Json::NULL));
        self.entries.extend(json.map(|json| (member.name.into(), json)));
    }

    /// An object, the list of a tuple's fields, or the bare value of a wrapper.
    pub fn finish(self) -> Json {
        let mut entries = self.entries.into_iter();
        if self.record.is_wrapper() {
            entries.next().map_or(Json::NULL, |(_, json)| json)
        } else if self.record.is_tuple() {
            entries.map(|(_, json)| json).collect()
        } else {
            entries.collect()
        }
    }
}

/// A value that is edited as an `S`.
pub fn converted<S: Field, T: TryFrom<S, Error: Into<Error>>>(json: &Json) -> Result<T> {
    T::try_from(plain::<S>(json)?).map_err(Into::into)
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
    let (name, fields) = match (json.as_str(), json.entries()) {
        (Some(name), _) => (name, &Json::NULL),
        (_, Some([(name, fields)])) => (&**name, fields),
        (_, Some(entries)) => {
            let found = format_args!("{} keys", entries.len());
            return Err(Error::mismatch(ErrorKind::Json, "one key, the name of a variant", found));
        }
        _ => {
            return Err(expected(one_of(choice.variants.iter().map(|variant| variant.name)), json));
        }
    };
    match choice.variants.iter().position(|variant| variant.name == name) {
        Some(index) => Ok((index, fields)),
        None => {
            Err(expected(one_of(choice.variants.iter().map(|variant| variant.name)), &name.into()))
        }
    }
}

fn one_of<'a>(names: impl Iterator<Item = &'a str>) -> alloc::string::String {
    format!("one of {}", names.map(|name| format!("\"{name}\"")).collect::<Vec<_>>().join(", "))
}

/// A JSON object whose keys have been checked, or the JSON of a record's unnamed fields.
pub struct Object<'a> {
    json: &'a Json,
    /// The record, if its fields have no names.
    unnamed: Option<&'static Record>,
    /// The fields of a tuple.
    items: Vec<Cow<'a, Json>>,
}

impl<'a> Object<'a> {
    /// The fields of `record`.
    pub fn of(json: &'a Json, record: &'static Record) -> Result<Self> {
        let (held, computed): (Vec<&_>, Vec<&_>) =
            record.members.iter().partition(|member| is_held(member));
        let items = if record.is_tuple() { exact_list(json, held.len())? } else { Vec::new() };
        if record.is_wrapper() || record.is_tuple() || (held.is_empty() && json.is_null()) {
            return Ok(Self { json, unnamed: Some(record), items });
        }
        if let Some(member) = computed.iter().find(|member| json.get(member.name).is_some()) {
            return Err(is_computed().within(member.name));
        }
        let movable = held.iter().filter(|member| member.size_follows_start());
        let lens = movable.map(|member| former_len_key(member));
        let lens: Vec<_> = lens.filter(|key| json.get(key).is_some()).collect();
        let keys = held.iter().map(|member| member.name).chain(lens.iter().map(|key| &**key));
        Self::with_keys(json, &keys.collect::<Vec<_>>())
    }

    pub(crate) fn unchecked(json: &'a Json) -> Self {
        Self { json, unnamed: None, items: Vec::new() }
    }

    pub(crate) fn with_keys(json: &'a Json, keys: &[&str]) -> Result<Self> {
        let object = json.entries().ok_or_else(|| expected("an object", json))?;
        if let Some((unknown, _)) = object.iter().find(|(key, _)| !keys.contains(&&**key)) {
            let message = format!("unknown key; expected {}", one_of(keys.iter().copied()));
            return Err(Error::new(ErrorKind::Json, message).within(Escaped(unknown.as_bytes())));
        }
        Ok(Self::unchecked(json))
    }

    /// The JSON under `key`, and the step that leads to it in a path.
    fn entry<'k>(&self, key: &'k str) -> (&Json, &'k str) {
        match self.unnamed {
            Some(record) if record.is_tuple() => {
                let held = record.members.iter().filter(|member| is_held(member));
                (&self.items[held.take_while(|member| member.name != key).count()], key)
            }
            Some(_) => (self.json, ""),
            None => (&self.json[key], key),
        }
    }

    pub(crate) fn optional_with<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&Json) -> Result<T>,
    ) -> Result<Option<T>> {
        let (json, step) = self.entry(key);
        (!json.is_null()).then(|| parse(json).map_err(|error| error.within(step))).transpose()
    }

    pub(crate) fn required_with<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&Json) -> Result<T>,
    ) -> Result<T> {
        self.optional_with(key, parse)?.ok_or_else(|| self.missing(key))
    }

    fn missing(&self, key: &str) -> Error {
        Error::new(ErrorKind::Json, "a value is missing").within(self.entry(key).1)
    }

    /// A field that may be absent or `null`.
    pub fn optional<T: Field>(&self, site: Site<'_>, nesting: Nesting) -> Result<Option<T>> {
        let member = site.member;
        let value =
            self.optional_with(member.name, |json| T::from_json_value(json, site, nesting))?;
        if !member.size_follows_start() || member.unnamed {
            return Ok(value);
        }
        let len = self.optional_with(&former_len_key(member), plain::<u32>)?;
        Ok(match len {
            Some(len) => value.map(|value| value.with_former_len(len as usize)),
            None => value,
        })
    }

    /// A field that must be there.
    pub fn required<T: Field>(&self, site: Site<'_>, nesting: Nesting) -> Result<T> {
        let value = self.optional(site, nesting)?;
        let value = if T::IS_IN_JSON { value } else { value.or_else(T::blank) };
        value.ok_or_else(|| self.missing(site.member.name))
    }

    /// Where the target of an offset was.
    pub fn offset(&self, member: &Member) -> Result<Offset> {
        Ok(self.optional_with(member.name, Offset::from_json)?.unwrap_or_default())
    }

    /// The spelling of a computed field.
    pub fn spelling(&self, member: &Member) -> Result<Spelling> {
        Ok(self.optional_with(member.name, Spelling::from_json)?.unwrap_or_default())
    }
}

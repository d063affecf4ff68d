//! Which bits of an input belong to which field.

mod compact;
mod runs;
mod targets;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::ops::Range;

pub(crate) use runs::Backlog;

use crate::Escaped;
use crate::error::join_path;

/// A field as it was found in an input. Its [`fields`](Self::fields) cover its bits exactly once.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Span {
    /// The field's name, an index such as `[3]`, or nothing for the value as a whole. What an offset
    /// points to is a part of its region, and has its whole path as its name.
    pub name: Cow<'static, str>,
    /// The doc comment of the field, or else of its type or variant.
    pub doc: &'static str,
    /// Where it starts, in bits.
    pub bit_offset: u64,
    /// Its length in bits.
    pub bit_len: u64,
    /// Whether bits within a byte are counted from the lowest, as little-endian bitfields do.
    pub low_bit_first: bool,
    /// What was read.
    pub value: Value,
    /// What the value means here; for a faulty field, what is wrong.
    pub meaning: Option<String>,
    /// Whether it could be read.
    pub status: Status,
    /// Its parts, in order. Empty for a leaf. Unless the read kept
    /// [everything](crate::Keep::Everything), one [folded](Status::Folded) span may stand for many
    /// items of a long list; [`parts`](Self::parts) expands it.
    pub fields: Vec<Span>,
    /// What its bytes decode to, if they are compressed or encoded.
    pub decoded: Option<Box<Decoded>>,
    /// Whether an offset has placed it.
    pub(crate) is_target: bool,
    pub(crate) kind: Kind,
    routes: Option<Box<targets::Routes>>,
    stands_for: Option<Box<runs::Hidden>>,
}

/// What a span is to the code that places targets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Plain,
    Region,
    /// It gathers the fields of a target while they are read.
    Target,
}

/// The inside of a compressed or encoded field.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decoded {
    /// The name of the encoding.
    pub encoding: &'static str,
    /// The decoded bytes.
    pub bytes: Vec<u8>,
    /// The value in them. Its offsets count from the first decoded byte.
    pub span: Span,
}

/// Whether a [`Span`] could be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It was read.
    Read,
    /// The fault is here.
    Fault,
    /// A fault before it hides what it is.
    Unread,
    /// It is part of a large input, and was not looked into.
    Folded,
}

impl Status {
    #[cfg(feature = "render")]
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Read => "read",
            Self::Fault => "fault",
            Self::Unread => "unread",
            Self::Folded => "folded",
        }
    }
}

/// The value of a [`Span`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// None of its own: see its fields.
    None,
    /// A whole number.
    Int(i128),
    /// A floating-point number.
    Float(f64),
    /// A flag.
    Bool(bool),
    /// The name of a variant or command.
    Name(&'static str),
    /// Text, not always valid UTF-8.
    Text(Vec<u8>),
    /// Other bytes.
    Bytes(Vec<u8>),
    /// A whole number that is too large for [`Int`](Self::Int).
    HugeInt(u128),
}

impl Value {
    /// Fixed bytes, which read best as text when they are printable.
    pub(crate) fn of_literal(bytes: &[u8]) -> Self {
        if bytes.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
            Self::Text(bytes.into())
        } else {
            Self::Bytes(bytes.into())
        }
    }
}

/// A short form that is safe on a terminal. Long text and bytes are cut.
impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => Ok(()),
            Self::Int(value) => value.fmt(f),
            Self::HugeInt(value) => value.fmt(f),
            Self::Float(value) => value.fmt(f),
            Self::Bool(value) => value.fmt(f),
            Self::Name(name) => f.write_str(name),
            Self::Text(text) if text.len() <= 80 => write!(f, "\"{}\"", Escaped(text)),
            Self::Text(text) => write!(f, "\"{}…\" ({} bytes)", Escaped(&text[..40]), text.len()),
            Self::Bytes(bytes) if bytes.is_empty() => f.write_str("no bytes"),
            Self::Bytes(bytes) if bytes.len() <= 8 => f.write_str(&hex::encode(bytes)),
            Self::Bytes(bytes) if bytes.iter().all(|byte| *byte == bytes[0]) => {
                write!(f, "{} bytes of {:02x}", bytes.len(), bytes[0])
            }
            Self::Bytes(bytes) => write!(f, "{} bytes", bytes.len()),
        }
    }
}

impl Span {
    /// A field without parts that covers the bytes `range`, for inputs that are not one declared value.
    pub fn new(name: impl Into<Cow<'static, str>>, doc: &'static str, range: Range<u64>) -> Self {
        Self::of_bits(name, doc, range.start * 8..range.end * 8)
    }

    pub(crate) fn of_bits(
        name: impl Into<Cow<'static, str>>,
        doc: &'static str,
        bits: Range<u64>,
    ) -> Self {
        Self {
            name: name.into(),
            doc,
            bit_offset: bits.start,
            bit_len: bits.end - bits.start,
            low_bit_first: false,
            value: Value::None,
            meaning: None,
            status: Status::Read,
            fields: Vec::new(),
            decoded: None,
            is_target: false,
            kind: Kind::Plain,
            routes: None,
            stands_for: None,
        }
    }

    /// Sets the value.
    #[must_use]
    pub fn with_value(self, value: Value) -> Self {
        Self { value, ..self }
    }

    /// Sets what its bytes decode to: `bytes`, whose fields are `span`.
    #[must_use]
    pub fn with_decoded(self, encoding: &'static str, bytes: Vec<u8>, span: Self) -> Self {
        Self { decoded: Some(Box::new(Decoded { encoding, bytes, span })), ..self }
    }

    /// Names a span and moves it to `offset`, for bytes that were cut from a larger input.
    #[must_use]
    pub fn placed(mut self, name: impl Into<Cow<'static, str>>, offset: u64) -> Self {
        self.name = name.into();
        if self.has_targets() {
            self.rename_targets(&self.name.clone());
        }
        self.shift(offset * 8);
        self
    }

    fn shift(&mut self, bits: u64) {
        self.bit_offset += bits;
        self.fields.iter_mut().for_each(|field| field.shift(bits));
    }

    /// The bit after its last.
    pub fn bit_end(&self) -> u64 {
        self.bit_offset + self.bit_len
    }

    /// The bytes that hold at least one of its bits.
    pub fn bytes(&self) -> Range<u64> {
        self.bit_offset / 8..self.bit_end().div_ceil(8)
    }

    /// Its path, given its parent's.
    pub fn path(&self, parent: &str) -> String {
        join_path(if self.is_target { "" } else { parent }, &self.name)
    }

    /// The part at `path`, such as `chunks[2].crc`. Paths lead into decoded payloads too, and from
    /// the outermost span also along offsets.
    pub fn get(&self, path: &str) -> Option<&Self> {
        match self.find(path)? {
            Cow::Borrowed(span) => Some(span),
            Cow::Owned(_) => None,
        }
    }

    /// [`get`](Self::get) that also looks into what [`Keep::Compact`](crate::Keep) has compressed.
    pub fn find(&self, path: &str) -> Option<Cow<'_, Self>> {
        if path.is_empty() {
            return Some(Cow::Borrowed(self));
        }
        if let Some((route, rest)) = self.route(path) {
            return self.find_along(&route, rest);
        }
        if let Some(decoded) = &self.decoded {
            return decoded.span.find(path);
        }
        let (index, rest) = self.step(path)?;
        self.fields[index].find_in_opened(|field| field.find(rest))
    }

    /// The field that `path` starts with, and the rest of the path. A run takes nothing from it.
    fn step<'p>(&self, path: &'p str) -> Option<(usize, &'p str)> {
        // Without runs, item n is never before place n, so long lists need no search from the start.
        let item = item_number(path).map_or(0, |(number, _)| number);
        let mut fields = self.fields.iter().enumerate().skip(item);
        let plain = fields.find_map(|(index, field)| Some((index, step_past(path, &field.name)?)));
        plain.or_else(|| {
            self.fields.iter().enumerate().find_map(|(index, field)| match &field.stands_for {
                Some(_) => (!path.is_empty() && field.is_run_on(path)).then_some((index, path)),
                None => Some((index, step_past(path, &field.name)?)),
            })
        })
    }

    /// The whole number at `path`, if that field was read.
    pub fn int(&self, path: &str) -> Option<i128> {
        match self.find(path)?.value {
            Value::Int(value) => Some(value),
            _ => None,
        }
    }

    /// Whether it or anything in it is marked as faulty.
    pub fn has_fault(&self) -> bool {
        self.status == Status::Fault
            || self.stands_for.as_ref().is_some_and(|hidden| hidden.has_fault)
            || self.fields.iter().any(Self::has_fault)
    }

    /// Marks the deepest part on `path` as faulty.
    pub fn mark_fault(&mut self, path: &str, message: &str) {
        if let Some((route, rest)) = self.route(path) {
            return self.mark_fault_along(&route, rest, message);
        }
        if let Some(decoded) = self.decoded.as_mut().filter(|_| !path.is_empty()) {
            self.status = Status::Fault;
            return decoded.span.mark_fault(path, message);
        }
        if let Some((index, rest)) = self.step(path) {
            return self.fields[index].change_opened(|field| field.mark_fault(rest, message));
        }
        self.status = Status::Fault;
        self.meaning = Some(message.into());
    }

    /// Calls `visit` with the path of every leaf, in order. `parent` is the path above this span.
    pub fn for_each_leaf<'a>(&'a self, parent: &str, visit: &mut impl FnMut(&str, &'a Self)) {
        let path = self.path(parent);
        if self.fields.is_empty() {
            visit(&path, self);
        }
        for field in &self.fields {
            field.for_each_leaf(&path, visit);
        }
    }
}

/// What is left of `path` after the step `name`, if it starts with that step.
pub(crate) fn step_past<'a>(path: &'a str, name: &str) -> Option<&'a str> {
    let rest = path.strip_prefix(name)?;
    match rest.as_bytes().first() {
        None | Some(b'[') => Some(rest),
        Some(b'.') => Some(&rest[1..]),
        Some(_) => None,
    }
}

pub(crate) fn item_name(index: usize) -> Cow<'static, str> {
    format!("[{index}]").into()
}

/// The number of the item that `path` starts with, and the rest of the path.
fn item_number(path: &str) -> Option<(usize, &str)> {
    let (number, rest) = path.strip_prefix('[')?.split_once(']')?;
    Some((number.parse().ok()?, rest))
}

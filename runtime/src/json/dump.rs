//! The envelope around the JSON of a file.

use alloc::format;
use alloc::string::String;
use std::io::{Read, Write};

use super::{DUMP_VERSION, Document, Value, decode_text};
use crate::{Error, ErrorKind, Limits, Result};

/// A value in its envelope: `{"format": …, "dump_version": …, "data": …}`.
///
/// [`read`](Self::read) and [`write`](Self::write) are for a dump of any size.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dump {
    /// The name of the format.
    pub format: String,
    /// The value.
    pub data: Value,
}

impl Dump {
    /// A dump of the current version.
    pub fn new(format: &str, data: Value) -> Self {
        Self { format: format.into(), data }
    }

    /// Reads a dump as an editor may have saved it.
    ///
    /// # Errors
    /// As [`parse`](super::parse), or a missing envelope, or a version newer than [`DUMP_VERSION`].
    pub fn parse(text: &[u8], limits: &Limits) -> Result<Self> {
        let (format, data) = out_of_envelope(Document::parse(&decode_text(text)?, limits)?)?;
        Ok(Self { format, data: data.to_value() })
    }

    /// Reads the name of the format and the `data` from a stream. Keys may come in any order.
    ///
    /// # Errors
    /// As [`Document::read`], or a missing envelope, or a version newer than [`DUMP_VERSION`].
    pub fn read(stream: impl Read, limits: &Limits) -> Result<(String, Document)> {
        out_of_envelope(Document::read(stream, limits)?)
    }

    /// Writes the dump of `data` as indented text, in small pieces.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write(format: &str, data: Document, out: &mut dyn Write) -> Result<()> {
        Ok(writeln!(out, "{:#}", in_envelope(format, data))?)
    }

    /// The text before and after the `data` of a dump, for one that is too large to hold.
    pub fn envelope(format: &str) -> (String, String) {
        let text = Self::new(format, Value::Null).to_text();
        let (before, after) = text.rsplit_once("null").unwrap_or_default();
        (before.into(), after.into())
    }

    /// The dump as indented text.
    pub fn to_text(self) -> String {
        format!("{:#}\n", in_envelope(&self.format, self.data.into()))
    }
}

pub(super) fn in_envelope(format: &str, data: Document) -> Document {
    let entries =
        [("format", format.into()), ("dump_version", DUMP_VERSION.into()), ("data", data)];
    Document::from_iter(entries)
}

fn out_of_envelope(mut json: Document) -> Result<(String, Document)> {
    if json.get("format").is_none() {
        return Err(Error::new(ErrorKind::Json, "this is not a dump: it has no \"format\" key"));
    }
    json.check_keys(&["format", "dump_version", "data"])?;
    let version: u64 = json.required("dump_version")?;
    if !(1..=DUMP_VERSION).contains(&version) {
        let message =
            format!("this release reads dumps up to version {DUMP_VERSION}, not {version}");
        return Err(Error::new(ErrorKind::Json, message).within("dump_version"));
    }
    Ok((json.required("format")?, json.remove("data").unwrap_or(Document::NULL)))
}

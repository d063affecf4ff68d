//! JSON that a person can edit, and the file built from it again.
//!
//! Enums and flags are names, text is text, and bytes are hex. Computed fields are left out.
//!
//! ```
//! # #[savespec::format]
//! # #[derive(Debug, PartialEq)]
//! # struct Note { #[spec(len_of = text)] len: u8, text: String }
//! let dump = savespec::json::dump("note", &Note { text: "hello".into() });
//! let edited = dump.replace("hello", "hi");
//! assert_eq!(savespec::json::build::<Note>("note", edited.as_bytes())?, b"\x02hi");
//! # Ok::<(), savespec::Error>(())
//! ```

mod compare;
mod depth;
mod document;
mod dump;
mod encoding;
#[doc(hidden)]
pub mod fields;
mod keys;
mod read;
mod write;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

pub use serde_json::Value;

use crate::field::Field;
use crate::{Format, Limits, Options, Result};
pub use compare::{Difference, side_by_side};
#[cfg(feature = "save")]
pub(crate) use depth::is_recursive;
pub(crate) use depth::limits_for;
pub use document::Document;
pub use dump::Dump;
pub use encoding::decode_text;
pub use write::terminal_safe;

/// The version of the JSON form that is written, and the highest that is read.
pub const DUMP_VERSION: u64 = 1;

/// The JSON form of a value, without the envelope. For a large one, [`Document`] is far smaller.
pub fn to_value<T: Field>(value: &T) -> Value {
    Document::of(value).to_value()
}

/// The inverse of [`to_value`].
///
/// # Errors
/// An unknown or missing key, a wrong type or a number out of range, with its JSON path.
pub fn from_value<T: Field>(json: &Value) -> Result<T> {
    from_value_with(json, &Options::DEFAULT)
}

/// [`to_value`] for a type whose `map`, `calc` or `Binrw` fields need arguments or a byte order.
pub fn to_value_with<T: Field>(value: &T, options: &Options<'_>) -> Value {
    Document::of_with(value, options).to_value()
}

/// The inverse of [`to_value_with`]. It also takes other limits.
///
/// # Errors
/// As [`from_value`].
pub fn from_value_with<T: Field>(json: &Value, options: &Options<'_>) -> Result<T> {
    Document::from(json.clone()).to(options)
}

/// Checks that `json` is an object with none but these keys, for a dump that is taken apart by hand.
///
/// # Errors
/// Another kind of value, or an unknown key with its path.
pub fn check_keys(json: &Value, keys: &[&str]) -> Result<()> {
    Document::from(json.clone()).check_keys(keys)
}

/// The value under `key` of such an object, unless it is absent or `null`.
///
/// # Errors
/// As [`from_value`].
pub fn optional<T: Field>(json: &Value, key: &str) -> Result<Option<T>> {
    only_entry(json, key).optional(key)
}

/// The value under `key` of such an object.
///
/// # Errors
/// As [`from_value`], or if it is absent.
pub fn required<T: Field>(json: &Value, key: &str) -> Result<T> {
    only_entry(json, key).required(key)
}

fn only_entry(json: &Value, key: &str) -> Document {
    Document::from_iter([(String::from(key), json[key].clone())])
}

/// A finding as an object with the keys `severity`, `code`, `offset`, `field` and `message`.
pub fn finding(finding: &crate::Finding) -> Value {
    serde_json::json!({
        "severity": format!("{}", finding.severity),
        "code": finding.code,
        "offset": finding.offset,
        "field": finding.field,
        "message": finding.message,
    })
}

/// A whole dump of `value`, as text.
pub fn dump<T: Format>(format: &str, value: &T) -> String {
    format!("{:#}\n", dump::in_envelope(format, Document::of(value)))
}

/// The file that a dump describes, with its computed fields computed.
///
/// # Errors
/// As [`Dump::parse`], a dump of another format, or a wrong edit with its JSON path.
pub fn build<T: Format>(format: &str, text: &[u8]) -> Result<Vec<u8>> {
    let (found, data) = Dump::read(text, &limits_for::<T>(Limits::DEFAULT))?;
    if found != format {
        return Err(fields::expected(format_args!("\"{format}\""), &found.into()).within("format"));
    }
    let value = data.to::<T>(&Options::DEFAULT);
    value.and_then(|value| value.to_bytes()).map_err(|error| error.within("data"))
}

/// Parses JSON in UTF-8 or UTF-16, with or without a byte-order mark.
///
/// # Errors
/// Text in another encoding, a syntax error or a key that occurs twice, with line and column; or
/// nesting beyond [`Limits::max_depth`].
pub fn parse(text: &[u8], limits: &Limits) -> Result<Value> {
    Document::parse(&decode_text(text)?, limits).map(|json| json.to_value())
}

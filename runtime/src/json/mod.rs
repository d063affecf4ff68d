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
#[doc(hidden)]
pub mod fields;
mod keys;
mod screen;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde::de::{Deserialize, DeserializeSeed};
pub use serde_json::Value;

use crate::field::{Field, Site};
use crate::nesting::Nesting;
use crate::{Error, ErrorKind, Escaped, Format, Limits, Options, Result};
pub use compare::{Difference, differences, side_by_side};
pub(crate) use depth::limits_for;
use fields::Object;
pub use keys::{get, leaves, set};

/// The version of the JSON form that is written, and the highest that is read.
pub const DUMP_VERSION: u64 = 1;

/// The JSON form of a value, without the envelope.
pub fn to_value<T: Field>(value: &T) -> Value {
    value.to_json_value(Site::root::<T>())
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
    value.to_json_value(options.unchecked_site::<T>())
}

/// The inverse of [`to_value_with`]. It also takes other limits.
///
/// # Errors
/// As [`from_value`].
pub fn from_value_with<T: Field>(json: &Value, options: &Options<'_>) -> Result<T> {
    T::from_json_value(json, options.unchecked_site::<T>(), Nesting::new(&options.limits))
}

/// Checks that `json` is an object with none but these keys, for a dump that is taken apart by hand.
///
/// # Errors
/// Another kind of value, or an unknown key with its path.
pub fn check_keys(json: &Value, keys: &[&str]) -> Result<()> {
    Object::with_keys(json, keys).map(drop)
}

/// The value under `key` of such an object, unless it is absent or `null`.
///
/// # Errors
/// As [`from_value`].
pub fn optional<T: Field>(json: &Value, key: &str) -> Result<Option<T>> {
    Object::unchecked(json).optional_with(key, from_value)
}

/// The value under `key` of such an object.
///
/// # Errors
/// As [`from_value`], or if it is absent.
pub fn required<T: Field>(json: &Value, key: &str) -> Result<T> {
    Object::unchecked(json).required_with(key, from_value)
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
    Dump::new(format, to_value(value)).to_text()
}

/// The file that a dump describes, with its computed fields computed.
///
/// # Errors
/// As [`Dump::parse`], a dump of another format, or a wrong edit with its JSON path.
pub fn build<T: Format>(format: &str, text: &[u8]) -> Result<Vec<u8>> {
    let dump = Dump::parse(text, &limits_for::<T>(Limits::DEFAULT))?;
    if dump.format != format {
        return Err(
            fields::expected(format_args!("\"{format}\""), &dump.format.into()).within("format")
        );
    }
    from_value::<T>(&dump.data)
        .and_then(|value| value.to_bytes())
        .map_err(|error| error.within("data"))
}

/// A value in its envelope: `{"format": …, "dump_version": …, "data": …}`.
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
    /// As [`parse`], or a missing envelope, or a version newer than [`DUMP_VERSION`].
    pub fn parse(text: &[u8], limits: &Limits) -> Result<Self> {
        let mut json = parse(text, limits)?;
        if json.get("format").is_none() {
            let message = "this is not a dump: it has no \"format\" key";
            return Err(Error::new(ErrorKind::Json, message));
        }
        let envelope = Object::with_keys(&json, &["format", "dump_version", "data"])?;
        let version: u64 = envelope.required_with("dump_version", from_value)?;
        if !(1..=DUMP_VERSION).contains(&version) {
            let message =
                format!("this release reads dumps up to version {DUMP_VERSION}, not {version}");
            return Err(Error::new(ErrorKind::Json, message).within("dump_version"));
        }
        let format = envelope.required_with("format", from_value)?;
        Ok(Self { format, data: json["data"].take() })
    }

    /// The text before and after the `data` of a dump, for one that is too large to hold.
    pub fn envelope(format: &str) -> (String, String) {
        let text = Self::new(format, Value::Null).to_text();
        let (before, after) = text.rsplit_once("null").unwrap_or_default();
        (before.into(), after.into())
    }

    /// The dump as indented text.
    pub fn to_text(self) -> String {
        let entries = [
            ("format", self.format.into()),
            ("dump_version", DUMP_VERSION.into()),
            ("data", self.data),
        ];
        terminal_safe(format!("{:#}\n", Value::from_iter(entries)))
    }
}

/// Spells out the control characters that JSON allows in strings but a terminal would act on.
pub fn terminal_safe(json: String) -> String {
    let acts = |c: char| c >= '\x7f' && (c.is_control() || crate::escape::rearranges_text(c));
    if json.bytes().all(|byte| byte < 0x7f) || !json.contains(acts) {
        return json;
    }
    json.chars().fold(String::new(), |mut safe, c| {
        if acts(c) {
            safe += &format!("\\u{:04x}", u32::from(c))
        } else {
            safe.push(c)
        }
        safe
    })
}

/// Parses JSON in UTF-8 or UTF-16, with or without a byte-order mark.
///
/// # Errors
/// Text in another encoding, a syntax error or a key that occurs twice, with line and column; or
/// nesting beyond [`Limits::max_depth`].
pub fn parse(text: &[u8], limits: &Limits) -> Result<Value> {
    let (text, depth) = (decode_text(text)?, limits.max_depth);
    let invalid = |error: serde_json::Error| {
        let (message, line) = (format!("{error}"), error.line());
        if message.starts_with(screen::TOO_DEEP) {
            return Error::exceeding(
                crate::Limit::Depth,
                format_args!(
                    "line {line}: the JSON is nested deeper than the depth limit of {depth}"
                ),
            );
        }
        Error::new(ErrorKind::Json, format_args!("invalid JSON: {}", Escaped(message.as_bytes())))
    };
    let [mut first, mut second] = [(); 2].map(|()| {
        let mut pass = serde_json::Deserializer::from_str(&text);
        pass.disable_recursion_limit();
        pass
    });
    screen::Screen(depth).deserialize(&mut first).and_then(|()| first.end()).map_err(invalid)?;
    Value::deserialize(&mut second).map_err(invalid)
}

/// Decodes text that a person saved: UTF-8 or UTF-16, with or without a byte-order mark.
///
/// # Errors
/// Bytes that are neither, with their line.
pub fn decode_text(text: &[u8]) -> Result<alloc::borrow::Cow<'_, str>> {
    // JSON and the like start with ASCII, so a zero byte there means UTF-16 without a mark.
    let unmarked = match text {
        [0, 1..=255, ..] => encoding_rs::UTF_16BE,
        [1..=255, 0, ..] => encoding_rs::UTF_16LE,
        _ => encoding_rs::UTF_8,
    };
    let (decoded, encoding, malformed) = unmarked.decode(text);
    if malformed {
        let line = decoded.split('\u{fffd}').next().unwrap_or("").matches('\n').count() + 1;
        let message =
            format!("line {line} is not valid {}; save the file as UTF-8", encoding.name());
        return Err(Error::new(ErrorKind::Json, message));
    }
    Ok(decoded)
}

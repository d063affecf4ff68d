//! Reading and changing single values of any save, by way of its dump.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::str::FromStr;

use serde_json::Value;

use super::{Change, NewFile, SaveFormat, Source, Verification, wrap};
use crate::json::{self, Dump};
use crate::{Error, ErrorKind, Escaped, Limits, Result};

/// A new value for a path in a dump's `data`, parsed from `KEY=VALUE` or `KEY:=JSON`.
///
/// With `=`, text stays text whatever it looks like. Any other value is replaced with JSON, with a
/// number in hex after `0x`, or else with the text.
#[derive(Clone, Debug)]
pub struct Assignment {
    key: String,
    value: Given,
}

#[derive(Clone, Debug)]
enum Given {
    Text(String),
    Json(Value),
}

impl FromStr for Assignment {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((key, value)) = text.split_once('=') else {
            return Err(Error::new(ErrorKind::Usage, "it has no =; write KEY=VALUE"));
        };
        Ok(match key.strip_suffix(':') {
            Some(key) => Self { key: key.into(), value: Given::Json(parse_json(value)?) },
            None => Self { key: key.into(), value: Given::Text(value.into()) },
        })
    }
}

fn parse_json(text: &str) -> Result<Value> {
    json::parse(text.as_bytes(), &Limits::DEFAULT)
}

impl Assignment {
    fn value_in_place_of(&self, old: Option<&Value>) -> Result<Value> {
        let text = match &self.value {
            Given::Json(value) => return Ok(value.clone()),
            Given::Text(text) => text.as_str(),
        };
        if old.is_some_and(Value::is_string) {
            return Ok(text.into());
        }
        let hex = text.strip_prefix("0x").and_then(|digits| u64::from_str_radix(digits, 16).ok());
        match (hex, parse_json(text)) {
            (Some(number), _) => Ok(number.into()),
            (None, Ok(value)) => Ok(value),
            // This was meant as JSON, so its mistake is the one to tell.
            (None, Err(error)) if text.starts_with(['{', '[']) => Err(error),
            (None, Err(_)) => Ok(text.into()),
        }
    }

    fn apply(&self, data: &mut Value, done: &mut Vec<String>) -> Result<()> {
        let key = Escaped(self.key.as_bytes());
        let new = self.value_in_place_of(json::get(data, &self.key).ok());
        let new = new.map_err(|error| error.within(key))?;
        let old = json::set(data, &self.key, new.clone())?;
        if old.as_ref() != Some(&new) {
            let [old, new] = json::side_by_side(old.as_ref(), Some(&new));
            done.push(format!("{key}: {old} -> {new}"));
        }
        Ok(())
    }
}

pub(super) fn data<F: SaveFormat + ?Sized>(
    format: &F,
    source: &Source,
    limits: &Limits,
) -> Result<Value> {
    // A log may be of any length, so its dump is measured before it is taken into memory.
    let dump = Source::spooled(|mut out| format.dump(source, limits, &mut out))?;
    let len = limits.check_payload("the dump", dump.len()?)?;
    Ok(Dump::parse(&dump.head(len)?, limits)?.data)
}

/// One file with new values, for a format whose [`set`](SaveFormat::set) writes it in its own way.
#[derive(Debug)]
#[non_exhaustive]
pub struct Edited {
    /// The new file.
    pub file: NewFile,
    done: Vec<String>,
    result: Verification,
}

impl Edited {
    /// Dumps the file, assigns the values and builds it again.
    ///
    /// # Errors
    /// A wrong key or value, or a file that is damaged or would become so.
    pub fn of<F: SaveFormat + ?Sized>(
        format: &F,
        source: &Source,
        limits: &Limits,
        assignments: &[Assignment],
    ) -> Result<Self> {
        let alone = source.alone();
        let mut done = Vec::new();
        let file = NewFile::streamed(source, |out| {
            let mut before = format.verify(&alone, limits)?;
            wrap::report(source, &mut before);
            let refusal = "the file is damaged, and a change would hide that; repair it first";
            require_sound(&before, refusal)?;

            let mut data = data(format, source, limits)?;
            for assignment in assignments {
                assignment.apply(&mut data, &mut done)?;
            }
            let built = format.build(&data, limits)?;
            done.extend(built.notes);
            Ok(out.write_all(&built.bytes)?)
        })?;
        let new = file.content.clone().map_or(alone.clone(), |new| alone.with_content_of(new));
        let result = format.verify(&new, limits)?;
        require_sound(&result, "these values would damage the file, so nothing was changed")?;
        Ok(Self { file, done, result })
    }

    /// The change to its save.
    ///
    /// # Errors
    /// As [`Change::new`].
    pub fn into_change(self) -> Result<Change> {
        let mut change = Change::new(vec![self.file], self.result)?;
        change.done.extend(self.done);
        Ok(change)
    }
}

fn require_sound(verification: &Verification, refusal: &str) -> Result<()> {
    match verification.damage() {
        Some(damage) => Err(Error::new(ErrorKind::Inconsistent, format!("{refusal} ({damage})"))),
        None => Ok(()),
    }
}

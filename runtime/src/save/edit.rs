//! Reading and changing single values of any save, by way of its dump.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::str::FromStr;
use std::io::Read;

use super::{Change, NewFile, SaveFormat, Source, Verification, find, wrap};
use crate::json::{self, Document, Dump};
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
    Json(Document),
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

fn parse_json(text: &str) -> Result<Document> {
    Document::read(text.as_bytes(), &Limits::DEFAULT)
}

impl Assignment {
    fn value_in_place_of(&self, old: Option<&Document>) -> Result<Document> {
        let text = match &self.value {
            Given::Json(value) => return Ok(value.clone()),
            Given::Text(text) => text.as_str(),
        };
        if old.and_then(Document::as_str).is_some() {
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

    /// The path of the value, as it was given.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// Puts the value into `data`, and says in words what has changed, if anything has.
    ///
    /// # Errors
    /// If the path leads nowhere, or what was meant as JSON is none.
    pub fn apply(&self, data: &mut Document) -> Result<Option<String>> {
        let key = Escaped(self.key.as_bytes());
        let new = self.value_in_place_of(data.at(&self.key).ok().as_deref());
        let new = new.map_err(|error| error.within(key))?;
        let old = data.set_at(&self.key, new.clone())?;
        Ok((old.as_ref() != Some(&new)).then(|| {
            let [old, new] = json::side_by_side(old.as_ref(), Some(&new));
            format!("{key}: {old} -> {new}")
        }))
    }
}

/// Reads a dump of any size as an editor may have saved it: its format, and its `data`.
///
/// # Errors
/// As [`Dump::read`], or a format that is not among `formats`.
pub fn read_dump<'a>(
    formats: &[&'a dyn SaveFormat],
    stream: impl Read,
    limits: &Limits,
) -> Result<(&'a dyn SaveFormat, Document)> {
    // The name of the format may come last, so the JSON may be as deep as that of any.
    let of_each = formats.iter().map(|format| format.declaration().layout.limits_for_dump(limits));
    let deepest = of_each.max_by_key(|limits| limits.max_depth);
    let (name, data) = Dump::read(stream, &deepest.unwrap_or(*limits))?;
    Ok((find(formats, &name)?, data))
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
            Self::require_sound(format, source, limits)?;
            let mut data = format.data(source, limits)?;
            for assignment in assignments {
                done.extend(assignment.apply(&mut data)?);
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

    /// The check that [`of`](Self::of) starts with, for a format that sets some values in its own way.
    ///
    /// # Errors
    /// If the file is damaged, since a change would hide that.
    pub fn require_sound<F: SaveFormat + ?Sized>(
        format: &F,
        source: &Source,
        limits: &Limits,
    ) -> Result<()> {
        let mut before = format.verify(&source.alone(), limits)?;
        wrap::report(source, &mut before);
        require_sound(&before, "the file is damaged, and a change would hide that; repair it first")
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

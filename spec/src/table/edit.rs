//! Reading and changing single values of any save, by way of its dump.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::str::FromStr;
use std::io::Read;

use savespec::json::{self, Dump};
use savespec::{Error, ErrorKind, Escaped, Limits, Result};
use serde_json::Value;

use super::{SaveFormat, Settings, Source, Verification};
use crate::Account;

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

    fn apply(&self, data: &mut Value, account: &mut Account) -> Result<()> {
        let key = Escaped(self.key.as_bytes());
        let new = self.value_in_place_of(json::get(data, &self.key).ok());
        let new = new.map_err(|error| error.within(key))?;
        let old = json::set(data, &self.key, new.clone())?;
        if old.as_ref() != Some(&new) {
            let [old, new] = json::side_by_side(old.as_ref(), Some(&new));
            account.did(format_args!("{key}: {old} -> {new}"));
        }
        Ok(())
    }
}

pub(super) fn data<F: SaveFormat + ?Sized>(
    format: &F,
    source: &Source,
    settings: &Settings,
) -> Result<Value> {
    // A log may be of any length, so its dump is measured before it is taken into memory.
    let dump = Source::spooled(|mut out| format.dump(source, settings, &mut out))?;
    settings.limits.check_payload("the dump", dump.len()?)?;
    let mut text = Vec::new();
    dump.open()?.read_to_end(&mut text)?;
    Ok(Dump::parse(&text, &settings.limits)?.data)
}

/// A file with new values.
pub(crate) struct Edited {
    pub bytes: Vec<u8>,
    pub account: Account,
    pub result: Verification,
}

impl Edited {
    pub fn of<F: SaveFormat + ?Sized>(
        format: &F,
        source: &Source,
        settings: &Settings,
        assignments: &[Assignment],
    ) -> Result<Self> {
        let before = format.inspect_file(source, settings)?.verification;
        require_sound(
            &before,
            "the file is damaged, and a change would hide that; repair it first",
        )?;

        let mut data = format.data(source, settings)?;
        let mut account = Account::default();
        for assignment in assignments {
            assignment.apply(&mut data, &mut account)?;
        }
        let built = format.build(&data, settings)?;
        account.done.extend(built.notes);

        let new = Source::memory(built.bytes.as_slice());
        let result = format.inspect_file(&new, settings)?.verification;
        require_sound(&result, "these values would damage the file, so nothing was changed")?;
        Ok(Self { bytes: built.bytes, account, result })
    }
}

fn require_sound(verification: &Verification, refusal: &str) -> Result<()> {
    match verification.findings.iter().find(|finding| finding.is_error()) {
        Some(damage) => Err(Error::new(ErrorKind::Inconsistent, format!("{refusal} ({damage})"))),
        None => Ok(()),
    }
}

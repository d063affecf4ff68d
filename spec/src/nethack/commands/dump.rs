//! A log as JSON, with one line of text for each of its lines.
//!
//! Pointers and the checksums of diffs depend on other lines, so no declaration can compute them.
//! A pointer that is right is left out of the dump and computed again; a stale hint stays.

use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;
use std::io::Write;

use savespec::json::{self, Dump, terminal_safe};
use savespec::{Error, ErrorKind, Format, Limits, Result};
use serde_json::Value;

use crate::mdiff;
use crate::nethack::layout::{Header, Line};
use crate::nethack::lines::Lines;
use crate::nethack::read::Place;
use savespec::save::{Built, Source};
use savespec::wording::count;

pub(super) fn dump(
    format: &str,
    source: &Source,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<()> {
    // The first pass finds the latest backup, and any fault before a byte is written.
    let mut latest = 0;
    let header = each_line(source, limits, |line, place| {
        latest = if matches!(line, Line::Backup { .. }) { place.offset } else { latest };
        Ok(())
    })?;
    let (before, after) = Dump::envelope(format);
    let header = terminal_safe(format!("{:#}", json::to_value(&header))).replace('\n', "\n    ");
    write!(out, "{before}{{\n    \"header\": {header},\n    \"lines\": [")?;
    let mut expected = latest;
    each_line(source, limits, |line, place| {
        let mut value = json::to_value(&line);
        if let Line::Backup { pointer, .. } = line
            && u64::from(pointer.0) == core::mem::replace(&mut expected, place.offset)
            && let Some(fields) = value["backup"].as_object_mut()
        {
            fields.shift_remove("pointer");
        }
        Ok(write!(
            out,
            "{}\n      {}",
            if place.line == 0 { "" } else { "," },
            terminal_safe(value.to_string())
        )?)
    })?;
    Ok(write!(out, "\n    ]\n  }}{after}")?)
}

fn each_line(
    source: &Source,
    limits: &Limits,
    mut visit: impl FnMut(Line, Place) -> Result<()>,
) -> Result<Header> {
    let mut lines = Lines::new(source.open()?, *limits);
    lines.verbatim = true;
    let header = lines.header()?;
    let header = Header::from_bytes(&header).map_err(|error| error.within("header"))?;
    let mut place = Place::default();
    while let Some(line) = lines.next()? {
        place.offset = line.offset;
        visit(line.parse(limits).map_err(|error| place.blame(error))?, place)?;
        place.line += 1;
    }
    Ok(header)
}

pub(super) fn build(data: &Value, limits: &Limits) -> Result<Built> {
    json::check_keys(data, &["header", "lines"])?;
    let header = json::from_value::<Header>(&data["header"]).and_then(|header| header.to_bytes());
    let mut builder = Builder {
        log: header.map_err(|error| error.within("header"))?,
        limits: *limits,
        ..Builder::default()
    };
    let lines = data["lines"]
        .as_array()
        .ok_or_else(|| Error::new(ErrorKind::Json, "expected a list").within("lines"))?;
    for (index, line) in lines.iter().enumerate() {
        builder.push(line).map_err(|error| error.within(format_args!("lines[{index}]")))?;
    }
    builder.finish()
}

#[derive(Default)]
struct Builder {
    limits: Limits,
    log: Vec<u8>,
    latest_backup: Option<u32>,
    /// The first backup and its offset, if its hint is to be computed.
    hint: Option<(Line, usize)>,
    /// The latest state, unless a diff could not be applied.
    state: Option<Vec<u8>>,
    spare: Vec<u8>,
    resealed: u64,
}

impl Builder {
    fn push(&mut self, json: &Value) -> Result<()> {
        let lacks_pointer =
            json["backup"].as_object().is_some_and(|fields| !fields.contains_key("pointer"));
        let mut line: Line = if lacks_pointer {
            let mut json = json.clone();
            json["backup"]["pointer"] = self.latest_backup.unwrap_or(0).into();
            json::from_value(&json)?
        } else {
            json::from_value(json)?
        };
        match &mut line {
            Line::Backup { payload, .. } => {
                self.state = Some(payload.content().bytes.clone());
                let offset = crate::nethack::compose::pointer(self.log.len() as u64)?.0;
                if self.latest_backup.replace(offset).is_none() && lacks_pointer {
                    self.hint = Some((line.clone(), self.log.len()));
                }
            }
            Line::Diff { payload } => self.follow(&mut payload.content_mut().bytes)?,
            _ => {}
        }
        self.log.extend(line.to_bytes()?);
        Ok(())
    }

    /// Applies a diff, and gives it the checksum of its result.
    fn follow(&mut self, diff: &mut Vec<u8>) -> Result<()> {
        let Some(state) = &mut self.state else { return Ok(()) };
        match mdiff::apply_into(state, diff, &mut self.spare, &self.limits) {
            Ok(_) => {}
            Err(error) if error.kind() == ErrorKind::Checksum => {
                *diff = mdiff::reseal(diff, &self.spare)?;
                self.resealed += 1;
            }
            // Verifying the result will report it.
            Err(_) => {
                self.state = None;
                return Ok(());
            }
        }
        core::mem::swap(state, &mut self.spare);
        Ok(())
    }

    fn finish(mut self) -> Result<Built> {
        if let (Some((mut line, offset)), Some(latest)) = (self.hint, self.latest_backup) {
            if let Line::Backup { pointer, .. } = &mut line {
                pointer.0 = latest;
            }
            let bytes = line.to_bytes()?;
            self.log[offset..][..bytes.len()].copy_from_slice(&bytes);
        }
        let note = (self.resealed > 0).then(|| {
            format!("the states changed, so {} got a new checksum", count(self.resealed, "diff"))
        });
        Ok(Built::new(self.log, note.into_iter().collect()))
    }
}

//! From a path on the command line to something that a format can read.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use savespec::{Error, ErrorKind, Finding, Limits, Result};
use savespec_formats::table::{self, SaveFormat, Source};

use crate::commit::Interruption;
use crate::exit::{About, Outcome};
use crate::global::Global;
use crate::message::{shown, warn};
use crate::output::is_standard_stream;

fn stream(path: &Path) -> Result<Box<dyn Read>> {
    if is_standard_stream(path) {
        return Ok(Box::new(io::stdin().lock()));
    }
    if path.is_dir() {
        return Err(Error::new(ErrorKind::Usage, "this is a folder; name a file in it"));
    }
    Ok(Box::new(File::open(path)?))
}

fn read_up_to(stream: &mut impl Read, limit: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A whole file that is no save: a state, a diff, a payload or text.
pub fn read(path: &Path, limits: &Limits) -> Outcome<Vec<u8>> {
    let read = || {
        let bytes = read_up_to(&mut stream(path)?, limits.max_payload)?;
        limits.check_payload("the file", bytes.len() as u64).map(|_| bytes)
    };
    read().about(path)
}

/// A save and its format.
pub struct Input {
    pub source: Source,
    pub format: &'static dyn SaveFormat,
}

impl Input {
    /// The save at `path`. If a killed command has torn it, that is the save from before.
    pub fn open(path: &Path, global: &Global) -> Result<Self> {
        let Some(interruption) = Interruption::at(path)? else {
            return Self::open_file(path, global);
        };
        warn(format_args!("{}: {}", shown(path), interruption.finding.message));
        let Some(backup) = interruption.whole_save else {
            return Self::open_file(path, global);
        };
        warn(format_args!("reading {} instead", shown(&backup)));
        // A copy has no path, so no change that is planned from it can land in the backup.
        let copy = Source::spooled(|out| Ok(io::copy(&mut File::open(&backup)?, out).map(drop)?))?;
        Ok(Self { source: copy, ..Self::open_file(&backup, global)? })
    }

    /// The very bytes at `path`, for a verdict on them, and the finding if a change was cut short.
    pub fn open_to_judge(path: &Path, global: &Global) -> Result<(Self, Option<Finding>)> {
        let Some(Interruption { finding, whole_save }) = Interruption::at(path)? else {
            return Ok((Self::open_file(path, global)?, None));
        };
        // A torn file may no longer show its format.
        let format = Self::open_file(whole_save.as_deref().unwrap_or(path), global)?.format;
        Ok((Self { source: Source::file(path), format }, Some(finding)))
    }

    fn open_file(path: &Path, global: &Global) -> Result<Self> {
        let settings = &global.settings;
        let format_of = |source: &Source| {
            let format = global.format.map_or_else(|| global.detect(source), Ok)?;
            global.opened_formats().insert(format.name());
            Ok::<_, Error>(format)
        };
        if !is_standard_stream(path) && path.metadata()?.is_file() {
            let source = Source::file(path);
            return Ok(Self { format: format_of(&source)?, source });
        }
        let mut stream = stream(path)?;
        let start = read_up_to(&mut stream, settings.limits.max_file)?;
        let source = Source::memory(start.as_slice());
        let format = format_of(&source)?;
        if start.len() <= settings.limits.max_file {
            return Ok(Self { source, format });
        }
        if !format.is_streamed() {
            settings.limits.check_file(start.len() as u64)?;
        }
        let spool =
            |out: &mut dyn table::WriteSeek| Ok(io::copy(&mut start.chain(stream), out).map(drop)?);
        Ok(Self { source: Source::spooled(spool)?, format })
    }

    /// For the commands of one format.
    pub fn open_as(name: &str, path: &Path, global: &Global) -> Outcome<Self> {
        let input = Self::open(path, global).about(path)?;
        if input.format.name() != name {
            let message = format!(
                "this command needs a {}, and this is a {}",
                global.find(name)?.title(),
                input.format.title()
            );
            return Err(Error::new(ErrorKind::Unsupported, message)).about(path);
        }
        Ok(input)
    }
}

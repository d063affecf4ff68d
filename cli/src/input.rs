//! From a path on the command line to something that a format can read.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use savespec::{Error, ErrorKind, Limits, Result};
use savespec_formats::table::{self, SaveFormat, Source};

use crate::args::Global;
use crate::exit::{About, Outcome};

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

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
    pub fn open(path: &Path, global: &Global) -> Result<Self> {
        let settings = global.settings();
        let format_of =
            |source: &Source| global.format.map_or_else(|| table::detect(source, &settings), Ok);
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
                table::find(name)?.title(),
                input.format.title()
            );
            return Err(Error::new(ErrorKind::Unsupported, message)).about(path);
        }
        Ok(input)
    }
}

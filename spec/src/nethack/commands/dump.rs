//! A log as JSON, with one line of text for each of its lines. It is written as it is read.

use alloc::format;
use std::io::Write;

use savespec::json::{Document, Dump};
use savespec::save::Source;
use savespec::{Limits, Result};

use crate::nethack::rebuild::json_lines;

pub(super) fn dump(
    format: &str,
    source: &Source,
    limits: &Limits,
    out: &mut dyn Write,
) -> Result<()> {
    let (header, lines) = json_lines(source, limits)?;
    let (before, after) = Dump::envelope(format);
    let header = format!("{:#}", Document::of(&header)).replace('\n', "\n    ");
    write!(out, "{before}{{\n    \"header\": {header},\n    \"lines\": [")?;
    for (index, line) in lines.enumerate() {
        write!(out, "{}\n      {}", if index == 0 { "" } else { "," }, line?)?;
    }
    Ok(write!(out, "\n    ]\n  }}{after}")?)
}

//! A log as JSON values, one for each line, and the log that such values describe.
//!
//! Pointers and the checksums of diffs depend on other lines, so no declaration can compute them.
//! A pointer that is right is left out of the JSON and computed again; a stale hint stays.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::io::{Cursor, Seek, SeekFrom, Write};

use savespec::json::Document;
use savespec::save::{Built, ReadSeek, Source};
use savespec::wording::count;
use savespec::{Error, ErrorKind, Format, Limits, Options, Result};

use super::layout::{Header, Line};
use super::lines::Lines;
use super::read::Place;
use crate::mdiff;

/// The lines after the header, parsed one at a time.
struct ParsedLines {
    lines: Lines<Box<dyn ReadSeek>>,
    limits: Limits,
    number: u64,
}

impl ParsedLines {
    fn open(source: &Source, limits: &Limits) -> Result<(Header, Self)> {
        let mut lines = Lines::new(source.open()?, *limits);
        lines.verbatim = true;
        let header =
            Header::from_bytes(&lines.header()?).map_err(|error| error.within("header"))?;
        Ok((header, Self { lines, limits: *limits, number: 0 }))
    }

    /// The next line and its offset.
    fn next(&mut self) -> Result<Option<(Line, u64)>> {
        let Some(raw) = self.lines.next()? else { return Ok(None) };
        let place = Place { line: self.number, offset: raw.offset, ..Place::default() };
        self.number += 1;
        Ok(Some((raw.parse(&self.limits).map_err(|error| place.blame(error))?, place.offset)))
    }
}

/// The header of a log, and the JSON of each line after it.
///
/// A first pass finds the latest backup, and any fault before a line is given.
pub(super) fn json_lines(
    source: &Source,
    limits: &Limits,
) -> Result<(Header, impl Iterator<Item = Result<Document>> + use<>)> {
    let (_, mut lines) = ParsedLines::open(source, limits)?;
    // The first backup points to the latest, and every other to the one before it.
    let mut expected = 0;
    while let Some((line, offset)) = lines.next()? {
        if matches!(line, Line::Backup { .. }) {
            expected = offset;
        }
    }
    let (header, mut lines) = ParsedLines::open(source, limits)?;
    let to_json = move |parsed: Result<(Line, u64)>| {
        let (line, offset) = parsed?;
        let mut json = Document::of(&line);
        if let Line::Backup { pointer, .. } = line
            && u64::from(pointer.0) == core::mem::replace(&mut expected, offset)
            && let Some(backup) = json.get_mut("backup")
        {
            backup.remove("pointer");
        }
        Ok(json)
    };
    Ok((header, core::iter::from_fn(move || lines.next().transpose()).map(to_json)))
}

/// The `data` of a log's dump.
pub(super) fn data(source: &Source, limits: &Limits) -> Result<Document> {
    let (header, lines) = json_lines(source, limits)?;
    let lines = lines.collect::<Result<Document>>()?;
    Ok(Document::from_iter([("header", Document::of(&header)), ("lines", lines)]))
}

/// The inverse of [`data`].
pub(super) fn build(data: &Document, limits: &Limits) -> Result<Built> {
    data.check_keys(&["header", "lines"])?;
    let header = data["header"].to(&Options::DEFAULT).map_err(|error| error.within("header"))?;
    let lines = data["lines"].items().map_err(|error| error.within("lines"))?;
    let mut log = Cursor::new(Vec::new());
    let notes = write(&header, lines.map(|line| Ok(line.into_owned())), limits, &mut log)?;
    Ok(Built::new(log.into_inner(), notes))
}

/// Writes a log from its start, and gives what its user should know.
pub(super) fn write(
    header: &Header,
    lines: impl Iterator<Item = Result<Document>>,
    limits: &Limits,
    mut out: impl Write + Seek,
) -> Result<Vec<String>> {
    let header = header.to_bytes().map_err(|error| error.within("header"))?;
    out.write_all(&header)?;
    let mut builder = Builder { limits: *limits, len: header.len() as u64, ..Builder::default() };
    for (index, line) in lines.enumerate() {
        let blame = |error: Error| error.within(format_args!("lines[{index}]"));
        out.write_all(&builder.bytes_of(line?).map_err(blame)?)?;
    }
    builder.finish(out)
}

#[derive(Default)]
struct Builder {
    limits: Limits,
    /// The length of the log so far.
    len: u64,
    latest_backup: Option<u32>,
    /// The first backup and its offset, if its hint is to be computed.
    hint: Option<(Line, u64)>,
    /// The latest state, unless a diff could not be applied.
    state: Option<Vec<u8>>,
    spare: Vec<u8>,
    resealed: u64,
}

impl Builder {
    /// The bytes of the next line.
    fn bytes_of(&mut self, mut json: Document) -> Result<Vec<u8>> {
        let lacks_pointer = json["backup"].is_object() && json["backup"].get("pointer").is_none();
        if let Some(backup) = json.get_mut("backup").filter(|_| lacks_pointer) {
            backup.insert("pointer", self.latest_backup.unwrap_or(0));
        }
        let mut line: Line = json.to(&Options::DEFAULT)?;
        drop(json);
        match &mut line {
            Line::Backup { payload, .. } => {
                self.state = Some(payload.content().bytes.clone());
                let offset = super::compose::pointer(self.len)?.0;
                if self.latest_backup.replace(offset).is_none() && lacks_pointer {
                    self.hint = Some((line.clone(), self.len));
                }
            }
            Line::Diff { payload } => self.follow(&mut payload.content_mut().bytes)?,
            _ => {}
        }
        let bytes = line.to_bytes_with(&Options::DEFAULT.limits(self.limits))?;
        self.len += bytes.len() as u64;
        Ok(bytes)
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

    fn finish(self, mut out: impl Write + Seek) -> Result<Vec<String>> {
        if let (Some((mut line, offset)), Some(latest)) = (self.hint, self.latest_backup) {
            if let Line::Backup { pointer, .. } = &mut line {
                pointer.0 = latest;
            }
            out.seek(SeekFrom::Start(offset))?;
            out.write_all(&line.to_bytes_with(&Options::DEFAULT.limits(self.limits))?)?;
            out.seek(SeekFrom::Start(self.len))?;
        }
        let note = (self.resealed > 0).then(|| {
            format!("the states changed, so {} got a new checksum", count(self.resealed, "diff"))
        });
        Ok(note.into_iter().collect())
    }
}

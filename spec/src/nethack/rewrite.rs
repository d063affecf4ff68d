//! Writing a log anew from the lines of another, with its pointers set right.

use savespec::binrw::io::{Read, Seek, SeekFrom, Write};
use savespec::{Format, Limits, Result};

use super::Reader;
use super::compose::{backup_start, checked_diff, diff_line};
use super::layout::{Header, Line};
use crate::mdiff::Patcher;

pub(super) struct Rewriter<W> {
    out: W,
    len: u64,
    /// The offsets of the first backup and of the latest.
    backups: Option<(u64, u64)>,
}

impl<W: Write + Seek> Rewriter<W> {
    pub fn new(out: W) -> Self {
        Self { out, len: 0, backups: None }
    }

    pub fn push_header(&mut self, header: &Header) -> Result<()> {
        self.push(&header.to_bytes()?)
    }

    pub fn push(&mut self, lines: &[u8]) -> Result<()> {
        self.len += lines.len() as u64;
        Ok(self.out.write_all(lines)?)
    }

    /// Adds a backup, and says whether its pointer had to change. That of the first is set at the end.
    pub fn push_backup(&mut self, line: &[u8]) -> Result<bool> {
        let previous = self.backups.map(|(_, latest)| latest);
        self.backups = Some((self.backups.map_or(self.len, |(first, _)| first), self.len));
        let start = backup_start(previous.unwrap_or(0))?;
        self.push(&start)?;
        self.push(line.get(start.len()..).unwrap_or_default())?;
        Ok(previous.is_some() && !line.starts_with(&start))
    }

    /// Writes the header again and the hint, which it returns.
    pub fn finish(mut self, header: &Header) -> Result<u64> {
        self.out.seek(SeekFrom::Start(0))?;
        self.out.write_all(&header.to_bytes()?)?;
        let (first, latest) = self.backups.unwrap_or_default();
        if self.backups.is_some() {
            self.out.seek(SeekFrom::Start(first))?;
            self.out.write_all(&backup_start(latest)?)?;
        }
        self.out.flush()?;
        Ok(latest)
    }
}

/// The sizes of all diffs of a log, without base64 or compression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recoded {
    /// The number of diffs.
    pub diffs: u64,
    /// Their bytes as they were.
    pub before: u64,
    /// Their bytes now.
    pub after: u64,
}

/// Writes the same game with every diff made anew, in beta3. All other lines stay as they are.
///
/// # Errors
/// The first damage, or failed I/O. A torn last line is left out.
pub fn recode(log: impl Read, out: impl Write + Seek, limits: &Limits) -> Result<Recoded> {
    let mut log = Reader::with_limits(log, *limits)?;
    let header = log.header()?;
    let mut out = Rewriter::new(out);
    out.push_header(&header)?;
    let mut previous = Patcher::default();
    let mut sizes = Recoded::default();
    while let Some((raw, place)) = Reader::next_raw(&mut log.lines, &mut log.next)? {
        let line = raw.parse(limits).map_err(|error| place.blame(error))?;
        log.replay.take(&line, place, limits)?;
        match line {
            Line::Backup { .. } => {
                previous.clone_from(&log.replay.state);
                out.push_backup(raw.bytes)?;
            }
            Line::Diff { payload } => {
                let diff = checked_diff(&mut previous, log.replay.state.bytes(), limits)?;
                sizes.diffs += 1;
                sizes.before += payload.content().bytes.len() as u64;
                sizes.after += diff.len() as u64;
                out.push(&diff_line(&diff)?)?;
            }
            _ => out.push(raw.bytes)?,
        }
    }
    out.finish(&header).map(|_| sizes)
}

//! Appending to a log beside other processes.

use alloc::sync::Arc;
use alloc::vec::Vec;
use std::fs::File;
use std::io::{BufRead, BufReader, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::Duration;

use savespec::{Error, ErrorKind, Format, Limits, Result};

use super::follow::file_line;
use super::lock::PATIENCE;
use super::{Follower, Lock};
use crate::nethack::compose::{backup_line, backup_start, checked_diff, diff_line};
use crate::nethack::layout::{FileLine, Header, Line, Status, SummaryLine};
use crate::nethack::order::Kind;
use crate::nethack::{Target, Variant};

/// When a [`Writer`] waits for the disk. A killed process loses nothing under any of these.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syncing {
    /// Never, like the game. A power cut may cost the last seconds.
    #[default]
    Never,
    /// After each state.
    States,
    /// After every line.
    Always,
}

/// How a log is written.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// When to wait for the disk.
    pub syncing: Syncing,
    /// How long to wait for a lock; 2 s, like the game.
    pub patience: Duration,
    /// The limits on what is read, and so on what may be written.
    pub limits: Limits,
}

impl Default for Options {
    fn default() -> Self {
        Self { syncing: Syncing::Never, patience: PATIENCE, limits: Limits::DEFAULT }
    }
}

/// Whether something was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Appended {
    /// It is in the log.
    Logged,
    /// Another process had changed the log, so it was dropped. The writer is now at the new end.
    Dropped,
}

/// Appends to a log. Each call is one write under the lock, and a torn tail is recovered on the way.
pub struct Writer {
    pub(super) follower: Follower,
    pub(super) options: Options,
}

pub(super) fn write_at(mut file: &File, offset: u64, bytes: &[u8]) -> Result<()> {
    file.seek(SeekFrom::Start(offset))?;
    Ok(file.write_all(bytes)?)
}

fn summary_offset() -> u64 {
    FileLine::schema().fixed_size().unwrap_or(0) as u64
}

impl Writer {
    /// Makes a new log with its first state. It appears whole or not at all.
    ///
    /// # Errors
    /// If the file exists, or cannot be written.
    pub fn create(
        path: impl AsRef<Path>,
        header: &Header,
        state: &[u8],
        options: Options,
    ) -> Result<Self> {
        let path = std::path::absolute(path)?;
        let header = header.to_bytes()?;
        options.limits.check_payload("the state", state.len() as u64)?;
        let mut file = tempfile::Builder::new()
            .prefix(".savespec-")
            .make_in(path.parent().unwrap_or(&path), |path| File::create_new(path))?;
        file.write_all(&[&header[..], &backup_line(header.len() as u64, state)?].concat())?;
        file.as_file().sync_all()?;
        file.persist_noclobber(&path).map_err(std::io::Error::from)?;
        Self::open(path, options)
    }

    /// A writer at the end of a log.
    ///
    /// # Errors
    /// As [`Follower::open`], or if the file cannot be written.
    pub fn open(path: impl AsRef<Path>, options: Options) -> Result<Self> {
        let mut writer = Self::at_start(path.as_ref(), options)?;
        writer.follower.go_to(Target::End).map(|()| writer)
    }

    pub(super) fn at_start(path: &Path, options: Options) -> Result<Self> {
        let file = File::options().read(true).write(true).open(path)?;
        Ok(Self { follower: Follower::at_start(Arc::new(file), options.limits)?, options })
    }

    /// What the writer knows of the log. It appends only while that is all of it.
    pub fn follower(&mut self) -> &mut Follower {
        &mut self.follower
    }

    /// Appends commands, answers, time lines, bones or scores.
    ///
    /// # Errors
    /// A line of another kind, a finished game, a lock that times out, or failed I/O.
    pub fn append(&mut self, lines: &[Line]) -> Result<Appended> {
        let mut bytes = Vec::new();
        for mut line in lines.iter().cloned() {
            if matches!(Kind::of(&line), Kind::State | Kind::GameOver) {
                return Err(Error::new(
                    ErrorKind::Usage,
                    "states and the end of the game have their own methods",
                ));
            }
            line.make_replayable();
            bytes.extend(line.to_bytes()?);
        }
        self.write(&bytes, Syncing::Always, |_| Ok(()))
    }

    /// Appends a state: as a diff that has been applied and checked, or as a backup once the lines
    /// since the last one outweigh a state. A backup also renews the summary and the hint.
    ///
    /// # Errors
    /// As [`append`](Self::append), or a state beyond the limits.
    pub fn append_state(&mut self, state: &[u8], summary: &str) -> Result<Appended> {
        let Follower { reader, last_line, .. } = &self.follower;
        let limits = self.options.limits;
        limits.check_payload("the state", state.len() as u64)?;
        let allowance = reader.state().map(|old| {
            old.bytes.len()
                / if old.head().as_ref().and_then(Variant::of) == Some(Variant::FiqHack) {
                    2
                } else {
                    1
                }
        });
        if allowance.is_some_and(|allowance| allowance as u64 >= last_line - reader.replay.backup) {
            let line = diff_line(&checked_diff(&mut reader.replay.state.clone(), state, &limits)?)?;
            return self.write(&line, Syncing::States, |_| Ok(()));
        }
        self.append_backup(state, summary)
    }

    pub(super) fn append_backup(&mut self, state: &[u8], summary: &str) -> Result<Appended> {
        self.options.limits.check_payload("the state", state.len() as u64)?;
        let line = backup_line(self.follower.reader.replay.backup, state)?;
        let first = self.follower.reader.first.offset;
        let hint = backup_start(self.follower.offset())?;
        let summary = SummaryLine::new(summary.as_bytes()).to_bytes()?;
        self.write(&line, Syncing::States, |file| {
            write_at(file, summary_offset(), &summary).and_then(|()| write_at(file, first, &hint))
        })
    }

    /// Renews the summary, as the game does on a clean exit.
    ///
    /// # Errors
    /// As [`append`](Self::append).
    pub fn set_summary(&mut self, summary: &str) -> Result<Appended> {
        let summary = SummaryLine::new(summary.as_bytes()).to_bytes()?;
        self.write(b"", Syncing::Always, |file| write_at(file, summary_offset(), &summary))
    }

    /// Ends the game, with its cause as the summary.
    ///
    /// # Errors
    /// As [`append`](Self::append).
    pub fn finish(&mut self, summary: &str) -> Result<Appended> {
        let summary = SummaryLine::new(summary.as_bytes()).to_bytes()?;
        self.write(&Line::GameOver.to_bytes()?, Syncing::States, |file| {
            write_at(
                file,
                0,
                &[FileLine { status: Status::Done, ..file_line(file)? }.to_bytes()?, summary]
                    .concat(),
            )
        })
    }

    /// Cuts the log after the state of `target`, which makes every other process reload.
    ///
    /// # Errors
    /// If there is no such state, a lock times out, or I/O fails.
    pub fn rewind(&mut self, target: Target) -> Result<()> {
        while self.cut(target, None)? == Appended::Dropped {}
        Ok(())
    }

    /// With `if_len`, only a log of that length is cut.
    pub(super) fn cut(&mut self, target: Target, if_len: Option<u64>) -> Result<Appended> {
        let known = self.follower.count;
        let cut = self.follower.retrying(|follower| follower.reader.cut_after(target))?;
        let file = self.follower.file.clone();
        let lock = Lock::write(&file, self.options.patience)?;
        let count = file_line(&file)?.recovery_count.0;
        let len = file.metadata()?.len();
        let is_current = count == self.follower.count
            && if_len.is_none_or(|expected| (count, len) == (known, expected));
        if is_current {
            write_at(&file, 0, &cut.front)?;
            file.set_len(cut.len)?;
        }
        drop(lock);
        self.follower.reader.replay.forget();
        self.finish_write(is_current, Syncing::States)
    }

    /// Appends `bytes` and runs `also`, if the log is as the follower knows it.
    fn write(
        &mut self,
        bytes: &[u8],
        syncs_from: Syncing,
        also: impl FnOnce(&File) -> Result<()>,
    ) -> Result<Appended> {
        let file = self.follower.file.clone();
        let end = self.follower.offset();
        let lock = Lock::write(&file, self.options.patience)?;
        let mut line = file_line(&file)?;
        let len = file.metadata()?.len();
        let is_current = line.recovery_count.0 == self.follower.count
            && (len == end || (len > end && is_torn(&file, end)?));
        if is_current {
            if self.follower.is_done()? {
                return Err(Error::new(ErrorKind::Usage, "the game is over"));
            }
            if len > end {
                line.recovery_count.0 = line.recovery_count.0.wrapping_add(1);
                write_at(&file, 0, &line.to_bytes()?)?;
                file.set_len(end)?;
            }
            write_at(&file, end, bytes)?;
            also(&file)?;
        }
        drop(lock);
        self.finish_write(is_current, syncs_from)
    }

    /// The disk is waited for without the lock, and then the writer reads what is new.
    fn finish_write(&mut self, is_written: bool, syncs_from: Syncing) -> Result<Appended> {
        if is_written && self.options.syncing as u8 >= syncs_from as u8 {
            self.follower.file.sync_data()?;
        }
        self.follower.go_to(Target::End)?;
        Ok(if is_written { Appended::Logged } else { Appended::Dropped })
    }
}

/// Under the write lock, a line without an end is one whose writer has died.
fn is_torn(mut file: &File, from: u64) -> Result<bool> {
    file.seek(SeekFrom::Start(from))?;
    let mut rest = BufReader::new(file);
    loop {
        match rest.fill_buf()? {
            [] => return Ok(true),
            bytes if bytes.contains(&b'\n') => return Ok(false),
            bytes => {
                let len = bytes.len();
                rest.consume(len);
            }
        }
    }
}

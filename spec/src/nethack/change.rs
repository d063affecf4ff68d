//! The changes to a log. Each is worked out into a temporary file, without a lock.

use alloc::format;
use alloc::vec::Vec;
use std::io::{self, Read, Seek, SeekFrom, Write};

use savespec::save::{
    Assignment, Change, Edited, NewFile, ReadSeek, SaveFormat, Source, WriteSeek,
};
use savespec::wording::count;
use savespec::{Error, ErrorKind, Limits, Result, Severity};

use super::encoding::Decoded;
use super::live::{Overwriter, WaitingReader, is_attached};
use super::repair::{Choices, OtherGame, Repaired, repair_with};
use super::{Cut, NetHack, Reader, Target, rebuild};
use crate::Account;

/// Each further game in a file is split off in a pass of its own, so their number is limited.
const MOST_GAMES: usize = 20;

type Log = Reader<alloc::boxed::Box<dyn ReadSeek>>;

impl NetHack {
    /// Works out the log that ends with the state of `target`. Nothing is written.
    ///
    /// A state or a turn stays the same place while a player appends, so that does not outdate it.
    ///
    /// # Errors
    /// As [`Reader::cut_after`].
    pub fn rewind(&self, source: &Source, limits: &Limits, target: Target) -> Result<Change> {
        let overwriter = match target {
            Target::End | Target::Back(_) => Overwriter::of(source)?,
            _ => Overwriter::cutting(source)?,
        };
        rewritten(self, source, limits, overwriter, |out| {
            let mut log = open(source, limits)?;
            let cut = log.cut_after(target)?;
            cut.write(source, out)?;
            Ok(account_of(&cut, &mut log))
        })
    }

    /// Works out the log without the end of its game, which the game then plays again. That is the
    /// way out if it crashed before it wrote the score, the bones or the dump. Nothing is written.
    ///
    /// # Errors
    /// If the game has not ended, or the end of the log is damaged.
    pub fn redo_ending(&self, source: &Source, limits: &Limits) -> Result<Change> {
        rewritten(self, source, limits, Overwriter::of(source)?, |out| {
            open(source, limits)?.cut_before_ending()?.write(source, out)?;
            let mut account = Account::default();
            account.did("removed the end of the game, and set the status to save");
            Ok(account)
        })
    }
}

impl Cut {
    /// Writes what this cut makes of `log`.
    ///
    /// # Errors
    /// Failed I/O, or a log that has become shorter than the cut.
    pub fn write(&self, log: &Source, mut out: impl Write) -> Result<()> {
        let mut rest = log.open()?;
        rest.seek(SeekFrom::Start(self.front.len() as u64))?;
        if io::copy(&mut self.front.chain(rest).take(self.len), &mut out)? < self.len {
            return Err(Error::new(ErrorKind::Io, "the log was cut while it was being read"));
        }
        Ok(())
    }
}

fn open(source: &Source, limits: &Limits) -> Result<Log> {
    Reader::with_limits(WaitingReader::open(source)?, *limits)
}

/// `log` must be right after the state of the cut.
fn account_of(cut: &Cut, log: &mut Log) -> Account {
    let mut account = Account::default();
    let turn = cut.turn.map(|turn| format!(", in turn {turn}")).unwrap_or_default();
    account.did(format_args!(
        "cut the log after state {}{turn}; raised the recovery count, and set the status, \
         summary and hint",
        cut.state
    ));
    if cut.dropped == 0 {
        if let Ok(Some(line)) = log.next_line() {
            account.lose(format_args!("the input after the last state, from `{line}` on"));
        }
        return account;
    }
    let states = count(cut.dropped, "state");
    match log.seek_last().ok().and_then(|state| state.turn()).zip(cut.turn) {
        Some((last, kept)) => {
            account.lose(format_args!("{} and {states}", count(last.saturating_sub(kept), "turn")));
        }
        None => account.lose(states),
    }
    account
}

/// The change that gives the log what `write` writes.
fn rewritten(
    format: &NetHack,
    source: &Source,
    limits: &Limits,
    overwriter: Overwriter,
    write: impl FnOnce(&mut dyn WriteSeek) -> Result<Account>,
) -> Result<Change> {
    let mut account = Account::default();
    let file = NewFile::streamed(source, |out| {
        account = write(out)?;
        Ok(())
    })?;
    let result = format.verify(file.content.as_ref().unwrap_or(source), limits)?;
    account.into_change([overwriter.attach_to(file)], result)
}

pub(super) fn repair(format: &NetHack, source: &Source, limits: &Limits) -> Result<Change> {
    let findings = format.verify(source, limits)?.findings;
    let is_flawless = findings.iter().all(|finding| finding.severity == Severity::Note);
    let progress = |line, visited: usize, places: usize| {
        let percent = visited * 100 / places;
        source.report(format_args!("searching line {line} for a wrong character: {percent} %"));
    };
    let choices =
        Choices { cuts: format.cut, is_attached: is_attached(source), progress: &progress };
    let mut other_game = None;
    let mut change = rewritten(format, source, limits, Overwriter::of(source)?, |out| {
        let mut log = WaitingReader::open(source)?;
        if is_flawless {
            io::copy(&mut log, out)?;
            return Ok(Account::default());
        }
        let repaired = repair_with(log, out, limits, &choices)?;
        other_game = repaired.other_game;
        Ok(repaired.account)
    })?;
    // They are written first, so that they are safe before the log loses them.
    let further = split_games(source, other_game, limits, &choices, &mut change)?;
    change.files.splice(..0, further);
    Ok(change)
}

/// Gives each game that follows the first a file of its own.
fn split_games(
    source: &Source,
    mut next: Option<OtherGame>,
    limits: &Limits,
    choices: &Choices<'_>,
    change: &mut Change,
) -> Result<Vec<NewFile>> {
    let choices = Choices { is_attached: false, ..*choices };
    let mut files: Vec<NewFile> = Vec::new();
    while let Some(game) = next.take() {
        let mut account = Account::default();
        let write = |out: &mut dyn WriteSeek| {
            let mut log = Decoded::new(source.open()?)?;
            io::copy(&mut log.by_ref().take(game.offset), &mut io::sink())?;
            let Repaired { account: own, other_game } = repair_with(log, out, limits, &choices)?;
            account = own;
            next = other_game.map(|other| other.after(game));
            Ok(())
        };
        let has_room = files.len() < MOST_GAMES;
        match has_room.then(|| NewFile::split_off(source, &files, write)).transpose() {
            Ok(Some(Some(file))) => {
                change.did(format_args!("moved {} into a file of its own", game.describe()));
                let number = files.len() + 2;
                account
                    .done
                    .iter()
                    .for_each(|step| change.did(format_args!("in game {number}: {step}")));
                account
                    .lost
                    .iter()
                    .for_each(|what| change.lose(format_args!("in game {number}: {what}")));
                files.push(file);
            }
            Err(error) if error.kind() != ErrorKind::Absent => return Err(error),
            Err(_) => change.lose(format_args!("{}, which has no good state", game.describe())),
            Ok(_) => {
                change.lose(format_args!("{}; only a plain file can be split", game.describe()))
            }
        }
    }
    Ok(files)
}

/// Building a dump gives each diff the checksum of the state that it leads to.
pub(super) fn reseal(format: &NetHack, source: &Source, limits: &Limits) -> Result<Change> {
    rewritten(format, source, limits, Overwriter::of(source)?, |out| {
        let (header, lines) = rebuild::json_lines(source, limits)?;
        let done = rebuild::write(&header, lines, limits, out)?;
        Ok(Account { done, ..Account::default() })
    })
}

pub(super) fn set(
    format: &NetHack,
    source: &Source,
    limits: &Limits,
    values: &[Assignment],
) -> Result<Change> {
    let overwriter = Overwriter::of(source)?;
    let mut edited = Edited::of(format, source, limits, values)?;
    edited.file = overwriter.attach_to(edited.file);
    edited.into_change()
}

//! The changes to a log. Each is worked out into a temporary file, without a lock.

use alloc::format;
use std::io::{self, Read, Seek, SeekFrom};

use savespec::save::{Assignment, Change, Edited, NewFile, SaveFormat, Source, WriteSeek};
use savespec::wording::count;
use savespec::{Limits, Result, Severity};

use super::live::{Overwriter, WaitingReader};
use super::{Cut, NetHack, Reader, Target, rebuild};
use crate::Account;

impl NetHack {
    /// Works out the log that ends with the state of `target`. Nothing is written.
    ///
    /// # Errors
    /// As [`Reader::cut_after`].
    pub fn rewind(&self, source: &Source, limits: &Limits, target: Target) -> Result<Change> {
        rewritten(self, source, limits, |out| {
            let mut reader = Reader::with_limits(WaitingReader::open(source)?, *limits)?;
            let cut = reader.cut_after(target)?;
            let last_turn = reader.seek_last().ok().and_then(|state| state.turn());
            let mut rest = source.open()?;
            rest.seek(SeekFrom::Start(cut.front.len() as u64))?;
            io::copy(&mut cut.front.chain(rest).take(cut.len), out)?;
            Ok(account_of(&cut, last_turn))
        })
    }
}

fn account_of(cut: &Cut, last_turn: Option<i32>) -> Account {
    let mut account = Account::default();
    let turn = cut.turn.map(|turn| format!(", in turn {turn}")).unwrap_or_default();
    account.did(format_args!(
        "cut the log after state {}{turn}; raised the recovery count, and set the status, \
         summary and hint",
        cut.state
    ));
    let states = count(cut.dropped, "state");
    match last_turn.zip(cut.turn) {
        _ if cut.dropped == 0 => {}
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
    write: impl FnOnce(&mut dyn WriteSeek) -> Result<Account>,
) -> Result<Change> {
    let overwriter = Overwriter::of(source)?;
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
    rewritten(format, source, limits, |out| {
        let mut log = WaitingReader::open(source)?;
        if !is_flawless {
            return super::repair(log, out, limits);
        }
        io::copy(&mut log, out)?;
        Ok(Account::default())
    })
}

/// Building a dump gives each diff the checksum of the state that it leads to.
pub(super) fn reseal(format: &NetHack, source: &Source, limits: &Limits) -> Result<Change> {
    rewritten(format, source, limits, |out| {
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

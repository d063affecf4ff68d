//! Mending a log, and losing as little as the evidence allows.

mod chain;
mod correct;
mod ending;
mod header;
mod input;
mod mender;
mod output;
mod queue;
mod states;
mod strands;
mod tally;
mod tidy;

use correct::Corrector;
use header::Remains;
use mender::Mender;
use output::Output;
use queue::Queue;
use savespec::binrw::io::{Read, Seek, Write};
use savespec::{Limits, Result};
use states::States;
use strands::Strands;
use tally::Tally;

use super::encoding::Decoded;
use super::lines::Lines;
use crate::Account;

/// Hears of a search through a line: its number, the places visited, and all places.
pub(super) type Progress<'a> = &'a (dyn Fn(u64, usize, usize) + Sync);

/// What the log alone does not decide.
#[derive(Clone, Copy)]
pub(super) struct Choices<'a> {
    /// Whether the input after a lost state is cut off rather than left to be replayed.
    pub cuts: bool,
    /// Whether a game has the log open.
    pub is_attached: bool,
    pub progress: Progress<'a>,
}

/// The header of a second game in the file.
#[derive(Clone, Copy)]
pub(super) struct OtherGame {
    pub line: u64,
    /// It counts the bytes of the [`Decoded`] log.
    pub offset: u64,
}

impl OtherGame {
    /// The same place, if it was counted from the start of `game`.
    #[cfg(feature = "table")]
    pub fn after(self, game: Self) -> Self {
        Self { line: game.line + self.line - 1, offset: game.offset + self.offset }
    }

    pub fn describe(self) -> impl core::fmt::Display {
        let Self { line, offset } = self;
        core::fmt::from_fn(move |f| {
            write!(f, "the other game that starts at line {line} (offset {offset})")
        })
    }
}

pub(super) struct Repaired {
    pub account: Account,
    pub other_game: Option<OtherGame>,
}

/// Writes a sound log with as much of `log` as can be saved. One without faults comes out the same.
///
/// What an editor or a crash did is undone without loss, and a state is corrected if a checksum
/// confirms it. Repeats, other games and the shorter side of a fork are left out. States that stay
/// unreadable are dropped, and their input is kept up to its first gap, for the game to replay.
///
/// # Errors
/// If no state is good, failed I/O, or an exceeded limit.
pub fn repair(log: impl Read, out: impl Write + Seek, limits: &Limits) -> Result<Account> {
    let choices = Choices { cuts: false, is_attached: false, progress: &|_, _, _| {} };
    let Repaired { mut account, other_game } = repair_with(log, out, limits, &choices)?;
    other_game.into_iter().for_each(|other| account.lose(other.describe()));
    Ok(account)
}

pub(super) fn repair_with(
    log: impl Read,
    out: impl Write + Seek,
    limits: &Limits,
    choices: &Choices<'_>,
) -> Result<Repaired> {
    let log = Decoded::new(log)?;
    let mut tally = Tally::default();
    if log.encoding.utf16.is_some() {
        tally.account.did("turned UTF-16 back into one byte a character");
    }
    if log.encoding.has_bare_cr {
        tally.account.did("turned the line ends from CR into LF");
    }
    let mut queue = Queue::new(Lines::new(log, *limits));
    let mut mender = Mender {
        remains: Remains::read(&mut queue, &mut tally)?,
        states: States { queue, corrector: Corrector::new(*limits, choices.progress), tally },
        strands: Strands::new(*limits),
        output: Output::new(out),
        loss: None,
        torn: None,
        is_in_doubt: false,
        is_in_other_game: false,
        other_game: None,
    };
    while let Some(line) = mender.states.queue.pop()? {
        mender.line(line)?;
    }
    mender.finish(choices)
}

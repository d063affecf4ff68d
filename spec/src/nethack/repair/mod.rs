//! Mending a log, and losing as little as the evidence allows.

mod correct;
mod header;
mod queue;
mod states;
mod tally;

use alloc::collections::VecDeque;
use alloc::format;
use alloc::vec::Vec;

use correct::Corrector;
use queue::{Queue, Queued};
use savespec::binrw::io::{Read, Seek, Write};
use savespec::{Error, ErrorKind, Format, Limits, Result};
use states::States;
use tally::{Step, Tally};

use super::layout::{Header, Line, StateHead, Status};
use super::lines::{Lines, is_fatal};
use super::order::Kind;
use super::rewrite::Rewriter;
use crate::Account;
use savespec::wording::count;

/// Writes a sound log with as much of `log` as can be saved. One without faults comes out the same.
///
/// What an editor or a crash did is undone without loss. A state is corrected if a checksum confirms
/// it. States that stay unreadable are dropped up to the next good backup, or else cut off.
///
/// # Errors
/// If no state is good or line 3 is damaged, failed I/O, or an exceeded limit.
pub fn repair(log: impl Read, out: impl Write + Seek, limits: &Limits) -> Result<Account> {
    let (mut lines, mut tally, mut corrector) =
        (Lines::new(log, *limits), Tally::default(), Corrector::default());
    let header = header::mend(&mut lines, &mut tally)?;
    corrector.limits = *limits;
    let states = States {
        queue: Queue { lines, ahead: VecDeque::new() },
        corrector,
        tally,
        state: None,
        is_in_doubt: false,
    };
    let mut mender = Mender {
        out: Rewriter::new(out, &header)?,
        states,
        input: Input::default(),
        kept: 0,
        turn: None,
        lost: 0,
        seen: 0,
        hint: None,
    };
    let mut torn = None;
    while let Some(line) = mender.states.queue.pop()? {
        torn = mender.line(line)?;
    }
    mender.finish(header, torn)
}

/// The readable lines since the last good state.
#[derive(Default)]
struct Input {
    bytes: Vec<u8>,
    /// The kind and the end of each.
    lines: Vec<(Kind, usize)>,
}

struct Mender<R, W> {
    states: States<R>,
    out: Rewriter<W>,
    input: Input,
    /// The good states, and the turn of the last.
    kept: u64,
    turn: Option<i32>,
    /// The bad states since then, and all state lines.
    lost: u64,
    seen: u64,
    hint: Option<u64>,
}

impl<R: Read, W: Write + Seek> Mender<R, W> {
    /// Returns a last line that is torn.
    fn line(&mut self, mut line: Queued) -> Result<Option<Queued>> {
        let (limits, tally) = (self.states.corrector.limits, &mut self.states.tally);
        let zeros = line.bytes.iter().take_while(|&&byte| byte == 0).count();
        if zeros > 1 || zeros == line.bytes.len() {
            tally.note(Step::Zeros, line.offset);
            line.bytes.drain(..zeros);
            self.states.is_in_doubt = true;
        }
        if line.had_cr {
            tally.note(Step::LineEnd, line.offset);
        }
        if !line.raw().is_complete() {
            if !self.states.is_whole(&line.bytes) {
                return Ok(Some(line).filter(|line| !line.bytes.is_empty()));
            }
            self.states.tally.note(Step::LastLineEnd, line.offset);
            line.bytes.push(b'\n');
        }
        let may_be_backup = line.raw().is_backup()
            || (line.bytes.get(9..11) == Some(b" $") && !line.raw().is_state());
        // A diff whose marker is wrong or missing still starts with its dialect or its size.
        let may_be_diff = line.bytes.len() > 8
            && [&line.bytes[1..], &line.bytes]
                .iter()
                .any(|rest| rest.starts_with(b"AU") || rest.starts_with(b"$"));
        if may_be_backup && self.states.backup(&mut line)? {
            self.keep_state(&line, true)?;
        } else if !line.raw().is_backup()
            && (line.raw().is_state() || may_be_diff)
            && self.states.diff(&mut line)?
        {
            self.keep_state(&line, false)?;
        } else if line.raw().is_state() || may_be_diff && self.states.is_lost_diff(&line.bytes) {
            self.states.state = None;
            (self.lost, self.seen) = (self.lost + 1, self.seen + 1);
        } else {
            self.keep_input(line, &limits)?;
        }
        Ok(None)
    }

    fn keep_input(&mut self, line: Queued, limits: &Limits) -> Result<()> {
        let tally = &mut self.states.tally;
        match line.raw().parse::<Line>(limits) {
            Ok(mut parsed) => {
                let is_changed = parsed.make_replayable();
                if is_changed {
                    tally.note(Step::Text, line.offset);
                }
                self.input.bytes.extend(if is_changed { parsed.to_bytes()? } else { line.bytes });
                self.input.lines.push((Kind::of(&parsed), self.input.bytes.len()));
                limits.check_payload(
                    "the input between two good states",
                    (self.input.bytes.len() + size_of_val(&self.input.lines[..])) as u64,
                )?;
            }
            Err(error) if is_fatal(&error) => return Err(error),
            Err(_) if line.bytes.trim_ascii().is_empty() => tally.note(Step::Blank, line.offset),
            Err(_) => {
                tally.note(Step::BadLine, line.offset);
                self.states.is_in_doubt |=
                    self.input.lines.last().is_some_and(|(kind, _)| Kind::State.may_follow(*kind));
            }
        }
        Ok(())
    }

    fn keep_state(&mut self, line: &Queued, is_backup: bool) -> Result<()> {
        let (input, tally) = (core::mem::take(&mut self.input), &mut self.states.tally);
        let turn = self
            .states
            .state
            .as_ref()
            .and_then(|state| StateHead::from_prefix(state.bytes()).ok())
            .map(|(head, _)| head.turn);
        if self.lost > 0 {
            tally.lose_stretch(self.seen - self.lost, self.lost, (self.turn, turn));
            self.lost = 0;
        } else if self.kept == 0 && !input.lines.is_empty() {
            tally.account.lose("the input before the first backup");
        }
        let mut start = 0;
        for (kind, end) in input.lines.into_iter().filter(|_| self.kept > 0) {
            let bytes = &input.bytes[core::mem::replace(&mut start, end)..end];
            if kind == Kind::GameOver {
                tally.note(Step::BadLine, line.offset)
            } else {
                self.out.push(bytes)?
            }
        }
        self.hint = self.hint.or_else(|| line.raw().pointer().filter(|_| is_backup));
        if !is_backup {
            self.out.push(&line.bytes)?;
        } else if self.out.push_backup(&line.bytes)? && !tally.has_moved_lines() {
            tally.note(Step::Pointer, line.offset);
        }
        (self.kept, self.seen, self.turn) = (self.kept + 1, self.seen + 1, turn);
        Ok(())
    }

    /// How many lines of the input after the last state the game can replay.
    fn replayable(&self, is_torn: bool) -> usize {
        let kinds = self.input.lines.iter().map(|(kind, _)| *kind);
        let in_order = kinds
            .clone()
            .zip([Kind::State].into_iter().chain(kinds))
            .take_while(|(kind, previous)| kind.may_follow(*previous))
            .count();
        match in_order.checked_sub(1).map(|last| self.input.lines[last].0) {
            _ if self.lost > 0 => 0,
            Some(Kind::GameOver) => in_order,
            _ if in_order < self.input.lines.len() => 0,
            Some(Kind::Command | Kind::Answer) if is_torn => in_order - 1,
            _ => in_order,
        }
    }

    fn finish(mut self, mut header: Header, torn: Option<Queued>) -> Result<Account> {
        if self.kept == 0 {
            return Err(Error::new(
                ErrorKind::Absent,
                "the log holds no state that can be read, so there is no game to save",
            ));
        }
        let (replayable, mut tally) =
            (self.replayable(torn.is_some()), core::mem::take(&mut self.states.tally));
        let (kept, dropped) = self.input.lines.split_at(replayable);
        self.out.push(&self.input.bytes[..kept.last().map_or(0, |(_, end)| *end)])?;
        let after = self.turn.map_or("the last good state".into(), |turn| format!("turn {turn}"));
        let commands = dropped.iter().filter(|(kind, _)| *kind == Kind::Command).count();
        if self.lost > 0 {
            let states = count(self.lost, "state");
            tally.account.lose(format_args!(
                "about {} of play: all after {after}, which is {} and {states}",
                count(commands.max(1), "turn"),
                count(commands, "command")
            ));
        } else if !dropped.is_empty() {
            tally.account.lose(format_args!(
                "0 turns, but {} of input after {after}, which the game cannot replay",
                count(dropped.len(), "line")
            ));
        }
        if let Some(torn) = torn.filter(|_| self.lost == 0) {
            let outcome = if torn.raw().is_state() && !kept.is_empty() {
                "; the game replays the input before it, so 0 turns are lost"
            } else {
                ""
            };
            tally
                .account
                .did(format_args!("cut off the torn line at offset {}{outcome}", torn.offset));
            tally.is_cut = true;
        }

        let (before, is_over) =
            (header.clone(), kept.last().is_some_and(|(kind, _)| *kind == Kind::GameOver));
        if tally.has_moved_lines() {
            header.recover(self.turn);
            header.summary = if self.lost > 0 || (before.file.status == Status::Done && !is_over) {
                header.summary
            } else {
                before.summary
            };
            tally.account.did("raised the recovery count, which makes every attached game reload");
        }
        header.file.status = if is_over { Status::Done } else { Status::Save };
        if header.file.status != before.file.status {
            tally.account.did(if is_over {
                "set the status to done, since the game is over"
            } else {
                "set the status to save, since the log has no end of the game"
            });
        }
        if Some(self.out.finish(&header)?) != self.hint {
            tally.account.did("pointed the hint at the latest backup");
        }
        Ok(tally.finish())
    }
}

//! Going to a state or a turn through the backups.
//!
//! Backups are found by their first byte. The stored pointers are not trusted, and scanning for
//! line ends costs far less than decoding does.

use alloc::format;
use alloc::vec::Vec;

use savespec::binrw::io::{Read, Seek};
use savespec::{Error, ErrorKind, Result};

use super::lines::is_fatal;
use super::read::{Place, Reader, State};
use savespec::wording::count;

/// A place in a game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// The last state, and the input after it.
    End,
    /// The state of this state line, counted from 0.
    State(u64),
    /// The last state that is not past this turn.
    Turn(i32),
    /// This many states before the last.
    Back(u64),
    /// The last state whose line starts before this offset, and the input up to there.
    Offset(u64),
}

fn absent(message: impl core::fmt::Display) -> Error {
    Error::new(ErrorKind::Absent, message)
}

impl<R: Read + Seek> Reader<R> {
    /// Goes to the state of the `index`-th state line, counted from 0.
    ///
    /// Only the backup before it and the diffs in between are decoded.
    ///
    /// # Errors
    /// If there is no such state, or one of those lines is damaged.
    pub fn seek_state(&mut self, index: u64) -> Result<State<'_>> {
        let (backups, states) = self.backups(index)?;
        if index >= states {
            return Err(absent(format!(
                "there is no state {index}: the log has {}, counted from 0",
                count(states, "state")
            )));
        }
        self.decode_to(backups.last().copied(), index)
    }

    /// Goes to the state of the last state line.
    ///
    /// # Errors
    /// If there is none, or a line from the last backup on is damaged.
    pub fn seek_last(&mut self) -> Result<State<'_>> {
        let (backups, states) = self.backups(u64::MAX)?;
        let last =
            states.checked_sub(1).ok_or_else(|| absent("the log holds no complete state"))?;
        self.decode_to(backups.last().copied(), last)
    }

    /// Goes to the last state that is not past `turn`, as the game's replay does.
    ///
    /// # Errors
    /// If the log starts after that turn or ends before it, or a line on the way is damaged.
    pub fn seek_turn(&mut self, turn: i32) -> Result<State<'_>> {
        let backups = self.backups(u64::MAX)?.0;
        let start = self.last_backup_until(turn, &backups)?;
        self.go_to(start.unwrap_or(self.first))?;
        let mut found = None;
        loop {
            match (
                self.next_state()
                    .map(|state| state.map(|state| (state.index, state.turn().unwrap_or(0)))),
                found,
            ) {
                (Ok(Some((index, at))), _) if at <= turn => found = Some((index, at)),
                (Ok(Some((_, at))), None) => {
                    return Err(absent(format!(
                        "there is no turn {turn}: the log starts at turn {at}"
                    )));
                }
                (Ok(None), None) => return Err(absent("the log holds no complete state")),
                (Ok(None), Some((_, at))) if at < turn => {
                    return Err(absent(format!(
                        "there is no turn {turn}: the log ends at turn {at}"
                    )));
                }
                (Ok(_), Some((index, _))) => return self.decode_to(start, index),
                // The turn was reached, and what follows it is not needed.
                (Err(error), Some((index, at))) if at == turn && !is_fatal(&error) => {
                    return self.decode_to(start, index);
                }
                (Err(error), _) => return Err(error),
            }
        }
    }

    /// Goes to the state of a target.
    ///
    /// # Errors
    /// If there is no such state, or a line on the way is damaged.
    pub fn seek(&mut self, target: Target) -> Result<State<'_>> {
        match target {
            Target::End => self.seek_last(),
            Target::State(index) => self.seek_state(index),
            Target::Turn(turn) => self.seek_turn(turn),
            Target::Back(steps) => {
                let states = self.count_states(u64::MAX)?;
                let index = states.checked_sub(steps.saturating_add(1));
                self.seek_state(index.ok_or_else(|| {
                    absent(format!(
                        "the log has only {}, and the first must stay",
                        count(states, "state")
                    ))
                })?)
            }
            Target::Offset(offset) => {
                let index = self.count_states(offset)?.checked_sub(1);
                self.seek_state(
                    index
                        .ok_or_else(|| absent(format!("no state starts before offset {offset}")))?,
                )
            }
        }
    }

    /// The number of complete state lines, good or bad.
    ///
    /// # Errors
    /// Failed I/O, or an exceeded limit.
    pub fn state_count(&mut self) -> Result<u64> {
        self.count_states(u64::MAX)
    }

    /// The complete state lines that start before `end`.
    pub(super) fn count_states(&mut self, end: u64) -> Result<u64> {
        self.go_to(self.first)?;
        while self.next.offset < end && Self::next_raw(&mut self.lines, &mut self.next)?.is_some() {
        }
        Ok(self.next.state)
    }

    /// A binary search in which a damaged backup is passed over.
    fn last_backup_until(&mut self, turn: i32, backups: &[Place]) -> Result<Option<Place>> {
        let mut candidates = backups.to_vec();
        let mut found = None;
        while !candidates.is_empty() {
            let middle = candidates.len() / 2;
            self.go_to(candidates[middle])?;
            match self.next_state().map(|state| state.and_then(|state| state.turn())) {
                Ok(Some(at)) if at > turn => candidates.truncate(middle),
                Ok(Some(_)) => found = candidates.drain(..=middle).next_back(),
                Err(error) if is_fatal(&error) => return Err(error),
                _ => drop(candidates.remove(middle)),
            }
        }
        Ok(found)
    }

    pub(super) fn go_to(&mut self, place: Place) -> Result<()> {
        self.lines.seek(place.offset)?;
        self.next = place;
        self.replay.forget();
        Ok(())
    }

    /// The backups up to state `last`, and the number of state lines that were passed.
    fn backups(&mut self, last: u64) -> Result<(Vec<Place>, u64)> {
        self.go_to(self.first)?;
        let mut backups = Vec::new();
        while self.next.state <= last
            && let Some((line, place)) = Self::next_raw(&mut self.lines, &mut self.next)?
        {
            backups.extend(line.is_backup().then_some(place));
        }
        Ok((backups, self.next.state))
    }

    fn decode_to(&mut self, backup: Option<Place>, index: u64) -> Result<State<'_>> {
        self.go_to(backup.unwrap_or(self.first))?;
        while self.next_state()?.is_some_and(|state| state.index < index) {}
        self.state()
            .filter(|state| state.index == index)
            .ok_or_else(|| absent("the log was cut while it was being read"))
    }
}

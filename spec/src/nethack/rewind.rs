//! Cutting a log after a state, as a proper recovery.

use alloc::vec::Vec;

use savespec::binrw::io::{Read, Seek};
use savespec::{Error, ErrorKind, Format, Result};

use super::compose::backup_start;
use super::{Reader, Target};

/// What a rewind makes of a log: its first bytes are replaced, and its end is cut off.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut {
    /// The new start: the header with a higher recovery count, status and summary, and the hint.
    pub front: Vec<u8>,
    /// The new length.
    pub len: u64,
    /// The state that is now the last.
    pub state: u64,
    /// Its turn.
    pub turn: Option<i32>,
    /// The number of state lines that are cut off.
    pub dropped: u64,
}

impl<R: Read + Seek> Reader<R> {
    /// Works out the cut after the state of `target`. Nothing is written.
    ///
    /// # Errors
    /// If there is no such state, or if it, the header or the first backup is damaged.
    pub fn cut_after(&mut self, target: Target) -> Result<Cut> {
        let mut header = self.header()?;
        let states = self.count_states(u64::MAX)?;
        self.go_to(self.first)?;
        let starts_well =
            self.lines.next()?.is_some_and(|line| line.pointer().is_some() && !line.had_cr);
        if !starts_well || header.to_bytes()?.len() as u64 != self.first.offset {
            return Err(Error::new(
                ErrorKind::Syntax,
                "the start of the log is damaged, or an editor has changed it; repair it first",
            ));
        }
        let (state, turn) = self.seek(target).map(|state| (state.index, state.turn()))?;
        header.recover(turn);
        let front = [header.to_bytes()?, backup_start(self.replay.backup)?].concat();
        Ok(Cut {
            front,
            len: self.next.offset,
            state,
            turn,
            dropped: states.saturating_sub(state + 1),
        })
    }

    /// Works out the cut that takes only the end of the game off, so that the game replays its last
    /// command and ends again.
    #[cfg(feature = "table")]
    pub(super) fn cut_before_ending(&mut self) -> Result<Cut> {
        use super::layout::{Line, Status};

        let mut cut = self.cut_after(Target::End)?;
        let mut has_ended = self.header()?.file.status == Status::Done;
        while let Some(line) = self.next_line()? {
            if line == Line::GameOver {
                has_ended = true;
                break;
            }
            cut.len = self.next.offset;
        }
        if !has_ended {
            return Err(Error::new(
                ErrorKind::Absent,
                "the game has not ended, so there is no ending to redo",
            ));
        }
        Ok(cut)
    }
}

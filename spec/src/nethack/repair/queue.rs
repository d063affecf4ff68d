//! The lines of a damaged log, with a look ahead.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use savespec::Result;
use savespec::binrw::io::Read;

use crate::nethack::lines::{Lines, RawLine};

/// How far ahead the next state line is looked for.
const MOST_AHEAD: (usize, usize) = (1000, 1 << 20);

pub(super) struct Queued {
    pub offset: u64,
    pub bytes: Vec<u8>,
    pub had_cr: bool,
}

impl Queued {
    pub fn raw(&self) -> RawLine<'_> {
        RawLine { offset: self.offset, bytes: &self.bytes, had_cr: self.had_cr }
    }
}

pub(super) struct Queue<R> {
    pub lines: Lines<R>,
    pub ahead: VecDeque<Queued>,
}

impl<R: Read> Queue<R> {
    pub fn peek(&mut self, index: usize) -> Result<Option<&Queued>> {
        if self.ahead.len() == index {
            self.ahead.extend(self.lines.next()?.map(|line| Queued {
                offset: line.offset,
                bytes: line.bytes.into(),
                had_cr: line.had_cr,
            }));
        }
        Ok(self.ahead.get(index))
    }

    pub fn pop(&mut self) -> Result<Option<Queued>> {
        self.peek(0)?;
        Ok(self.ahead.pop_front())
    }

    /// The next state line from `from` on, if it is a whole diff line.
    pub fn next_diff(&mut self, from: usize) -> Result<Option<Vec<u8>>> {
        let mut bytes = 0;
        for index in 0..MOST_AHEAD.0 {
            match self
                .peek(index)?
                .map(Queued::raw)
                .filter(|line| line.is_complete() && bytes < MOST_AHEAD.1)
            {
                Some(line) if index < from || !line.is_state() => bytes += line.bytes.len(),
                line => {
                    return Ok(line.filter(|line| !line.is_backup()).map(|line| line.bytes.into()));
                }
            }
        }
        Ok(None)
    }
}

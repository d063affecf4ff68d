//! The lines of a damaged log, with a look ahead.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use savespec::binrw::io::Read;
use savespec::{Format, Layout, Result};

use crate::nethack::layout::{FileLine, SummaryLine};
use crate::nethack::lines::{Lines, RawLine};

/// How many lines, and how many bytes, ahead the next state line is looked for.
const MOST_LINES_AHEAD: usize = 1000;
const MOST_BYTES_AHEAD: usize = 1 << 20;
/// A backup has its marker, eight digits and a space before its payload.
pub(super) const BEFORE_PAYLOAD: usize = 10;

#[derive(Clone)]
pub(super) struct Queued {
    /// The number that an editor shows.
    pub number: u64,
    pub offset: u64,
    pub bytes: Vec<u8>,
    pub had_cr: bool,
}

impl Queued {
    pub fn raw(&self) -> RawLine<'_> {
        RawLine { offset: self.offset, bytes: &self.bytes, had_cr: self.had_cr }
    }

    /// Its bytes without the line end, and without blanks at either end.
    pub fn text(&self) -> &[u8] {
        self.bytes.trim_ascii()
    }

    /// Where the compressed payload of a backup starts, even if a character before it is wrong,
    /// missing or one too many.
    pub fn payload_start(&self) -> Option<usize> {
        let start =
            self.bytes.iter().take(BEFORE_PAYLOAD + 2).position(|byte| b"$#".contains(byte))?;
        let digits = self.bytes[..start].iter().filter(|byte| byte.is_ascii_hexdigit()).count();
        (digits >= BEFORE_PAYLOAD - 3 && !self.bytes.starts_with(b"~")).then_some(start)
    }

    /// Whether it is a line 2 of the right length, which may hold any text.
    pub fn is_summary(&self) -> bool {
        self.number == 2 && SummaryLine::from_bytes(&self.bytes).is_ok()
    }

    pub fn may_be_backup(&self) -> bool {
        self.raw().is_backup() || self.payload_start().is_some()
    }

    /// A diff whose marker is wrong or missing still starts with its dialect or its size.
    pub fn may_be_diff(&self) -> bool {
        let starts_well = |rest: &[u8]| rest.starts_with(b"AU") || rest.starts_with(b"$");
        let is_unmarked =
            self.bytes.len() > 8 && (starts_well(&self.bytes[1..]) || starts_well(&self.bytes));
        !self.raw().is_backup() && (self.raw().is_state() || is_unmarked)
    }

    /// Splits off a backup or a header that follows a line whose end was lost.
    fn split_off_next(&mut self) -> Option<Self> {
        let is_start = |&at: &usize| {
            let rest = &self.bytes[at..];
            let is_backup = rest.get(1..BEFORE_PAYLOAD + 1).is_some_and(|start| {
                let (digits, after) = start.split_at(start.len() - 2);
                digits.iter().all(u8::is_ascii_hexdigit) && matches!(after, b" $" | b" #")
            });
            let has_more = || !self.bytes[..at].iter().all(|byte| byte.is_ascii_whitespace());
            // One stray character, or a byte-order mark, is mended within its line.
            at > 3
                && ((rest[0] == b'*' && is_backup) || rest.starts_with(FileLine::MAGIC))
                && has_more()
        };
        let at = memchr::memchr2_iter(b'*', FileLine::MAGIC[0], &self.bytes).find(is_start)?;
        let bytes = self.bytes.split_off(at);
        let next = Self { bytes, offset: self.offset + at as u64, ..*self };
        // The zero marks what is left as torn, since it might otherwise pass for input.
        self.bytes.extend(b"\0\n");
        Some(next)
    }
}

pub(super) struct Queue<R> {
    lines: Lines<R>,
    ahead: VecDeque<Queued>,
    read: u64,
}

impl<R: Read> Queue<R> {
    pub fn new(lines: Lines<R>) -> Self {
        Self { lines, ahead: VecDeque::new(), read: 0 }
    }

    pub fn peek(&mut self, index: usize) -> Result<Option<&Queued>> {
        while self.ahead.len() <= index
            && let Some(RawLine { offset, bytes, had_cr }) = self.lines.next()?
        {
            self.read += 1;
            let mut line = Queued { number: self.read, offset, bytes: bytes.into(), had_cr };
            let next = if line.is_summary() { None } else { line.split_off_next() };
            self.ahead.push_back(line);
            self.ahead.extend(next);
        }
        Ok(self.ahead.get(index))
    }

    pub fn pop(&mut self) -> Result<Option<Queued>> {
        self.peek(0)?;
        Ok(self.ahead.pop_front())
    }

    /// Drops lines that have been looked at.
    pub fn skip(&mut self, lines: usize) {
        self.ahead.drain(..lines);
    }

    pub fn put_back(&mut self, line: Queued) {
        self.ahead.push_front(line);
    }

    /// The next state line from `from` on, if it is a whole diff line.
    pub fn next_diff(&mut self, from: usize) -> Result<Option<Vec<u8>>> {
        let mut bytes = 0;
        for index in from..from + MOST_LINES_AHEAD {
            let line = self.peek(index)?.filter(|line| line.raw().is_complete());
            let Some(line) = line.filter(|_| bytes < MOST_BYTES_AHEAD) else { break };
            let text = RawLine { bytes: line.text(), ..line.raw() };
            if text.is_state() {
                return Ok((!text.is_backup()).then(|| [text.bytes, b"\n"].concat()));
            }
            bytes += line.bytes.len();
        }
        Ok(None)
    }
}

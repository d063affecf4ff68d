//! Streaming the states of a log.

use alloc::format;
use alloc::vec::Vec;

use savespec::binrw::io::Read;
use savespec::{Error, ErrorKind, Limits, Result};

use super::layout::{Header, Line, StateHead};
use super::lines::{BYTE_ORDER_MARK, HEADER_LINES, Lines, RawLine};
use super::origin::head_of;
use crate::mdiff::{Applied, Patcher};

/// One state of a game.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct State<'a> {
    /// The number of state lines before its own.
    pub index: u64,
    /// The offset of its line.
    pub offset: u64,
    /// What its diff was like, or `None` for a backup.
    pub diff: Option<Applied>,
    /// The game's memory.
    pub bytes: &'a [u8],
}

impl State<'_> {
    /// The start of the state, unless it is too short to be a game's.
    pub fn head(&self) -> Option<StateHead> {
        head_of(self.bytes)
    }

    /// The turn counter.
    pub fn turn(&self) -> Option<i32> {
        self.head().map(|head| head.turn)
    }
}

/// The start of a line, with what is needed to read on from there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Place {
    pub offset: u64,
    /// The number of lines before it, without the header.
    pub line: u64,
    /// The number of state lines before it.
    pub state: u64,
}

impl Place {
    /// The place after the line that is here.
    #[inline]
    pub(super) fn after(self, line: &RawLine<'_>) -> Self {
        Self {
            offset: line.end(),
            line: self.line + 1,
            state: self.state + u64::from(line.is_state()),
        }
    }

    /// The number that an editor gives the line.
    pub(super) fn number(self) -> u64 {
        self.line + HEADER_LINES as u64 + 1
    }

    /// Starts the message of an error in this line with that number.
    fn name_in(self, error: &Error) -> Error {
        let named = error.reworded(format_args!("line {}: {}", self.number(), error.message()));
        named.at(error.offset().unwrap_or(self.offset)).within(error.path())
    }

    pub(super) fn blame(self, error: Error) -> Error {
        error.within(format_args!("lines[{}]", self.line))
    }
}

/// The latest state, and the means to make the next.
#[derive(Default)]
pub(super) struct Replay {
    pub(super) state: Patcher,
    /// Where the state came from; `None` before the first and after a failure.
    origin: Option<(Place, Option<Applied>)>,
    /// The offset of the backup that it goes back to.
    pub(super) backup: u64,
}

impl Replay {
    pub(super) fn state(&self) -> Option<State<'_>> {
        self.origin.map(|(place, diff)| State {
            index: place.state,
            offset: place.offset,
            diff,
            bytes: self.state.bytes(),
        })
    }

    pub(super) fn forget(&mut self) {
        self.origin = None;
    }

    /// Goes on to the state of `line`. Other lines change nothing.
    #[inline]
    pub(super) fn take(&mut self, line: &Line, place: Place, limits: &Limits) -> Result<()> {
        match line {
            Line::Backup { payload, .. } => {
                self.state.reset(&payload.content().bytes);
                (self.origin, self.backup) = (Some((place, None)), place.offset);
            }
            Line::Diff { payload } => {
                let applied = self.apply(&payload.content().bytes, limits).map_err(|error| {
                    let command = if error.path().is_empty() {
                        "".into()
                    } else {
                        format!("command {}: ", error.path())
                    };
                    place.blame(
                        error
                            .reworded(command + error.message())
                            .at(place.offset)
                            .within("payload"),
                    )
                })?;
                self.origin = Some((place, Some(applied)));
            }
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn apply(&mut self, diff: &[u8], limits: &Limits) -> Result<Applied> {
        if self.origin.take().is_none() {
            return Err(Error::new(
                ErrorKind::Inconsistent,
                "there is no readable state before this diff",
            ));
        }
        self.state.apply(diff, limits)
    }
}

/// Reads the states of a log one after another, with every checksum checked.
///
/// It holds one state, buffers its input, and takes no lock. A torn last line counts as
/// not yet written. CR LF line ends and a byte-order mark are passed over.
pub struct Reader<R> {
    pub(super) lines: Lines<R>,
    pub(super) header: Vec<u8>,
    /// The first line after the header, and the next.
    pub(super) first: Place,
    pub(super) next: Place,
    pub(super) replay: Replay,
}

impl<R: Read> Reader<R> {
    /// A reader at the start of a log.
    ///
    /// # Errors
    /// If `source` fails. A damaged header is only an error of [`header`](Self::header).
    pub fn new(source: R) -> Result<Self> {
        Self::with_limits(source, Limits::DEFAULT)
    }

    /// [`new`](Self::new) with other limits.
    ///
    /// # Errors
    /// If `source` fails.
    pub fn with_limits(source: R, limits: Limits) -> Result<Self> {
        let mut lines = Lines::new(source, limits);
        let header = lines.header()?;
        let first = Place { offset: lines.offset(), ..Place::default() };
        Ok(Self { lines, header, first, next: first, replay: Replay::default() })
    }

    /// The first three lines.
    ///
    /// # Errors
    /// If they are malformed.
    pub fn header(&self) -> Result<Header> {
        let bytes = self.header.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.header);
        let line =
            RawLine { offset: (self.header.len() - bytes.len()) as u64, bytes, had_cr: false };
        line.parse(&self.lines.limits).map_err(|error| error.within("header"))
    }

    /// The state that was read last, unless that failed.
    pub fn state(&self) -> Option<State<'_>> {
        self.replay.state()
    }

    /// The next line, or `None` at the end. A state line also changes [`state`](Self::state).
    ///
    /// # Errors
    /// A malformed line or a diff that does not apply, with its place. Reading can go on, but
    /// after a bad state every diff fails until the next backup.
    pub fn next_line(&mut self) -> Result<Option<Line>> {
        self.advance(|_| true)
    }

    /// The next state, or `None` at the end. Other lines are skipped without being parsed.
    ///
    /// # Errors
    /// As [`next_line`](Self::next_line).
    pub fn next_state(&mut self) -> Result<Option<State<'_>>> {
        Ok(self.advance(|line| line.is_state())?.and_then(|_| self.state()))
    }

    /// The next complete line, with its place.
    #[inline]
    pub(super) fn next_raw<'a>(
        lines: &'a mut Lines<R>,
        next: &mut Place,
    ) -> Result<Option<(RawLine<'a>, Place)>> {
        let Some(line) = lines.next()?.filter(RawLine::is_complete) else { return Ok(None) };
        let after = next.after(&line);
        Ok(Some((line, core::mem::replace(next, after))))
    }

    fn advance(&mut self, wanted: impl Fn(&RawLine<'_>) -> bool) -> Result<Option<Line>> {
        let limits = self.lines.limits;
        while let Some((raw, place)) = Self::next_raw(&mut self.lines, &mut self.next)? {
            if wanted(&raw) {
                let line = raw.parse(&limits).map_err(|error| {
                    if raw.is_state() {
                        self.replay.forget();
                    }
                    place.name_in(&place.blame(error))
                })?;
                self.replay.take(&line, place, &limits).map_err(|error| place.name_in(&error))?;
                return Ok(Some(line));
            }
        }
        Ok(None)
    }
}

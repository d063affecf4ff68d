//! Making lines as the game makes them.

use alloc::format;
use alloc::vec::Vec;

use savespec::{
    Base64, Dec, Error, ErrorKind, Format, Hex, Limits, Packed, PaddedText, Result, Text,
};

use super::layout::*;
use crate::mdiff::{self, Dialect, Patcher};

/// No shorter diff gains from zlib, and trying costs more than making the diff.
const WORTH_COMPRESSING: usize = 64;

impl<T> Payload<T> {
    fn zlib(content: T) -> Self {
        Self::Zlib { data: Base64(Packed::new(content)) }
    }
}

impl Line {
    /// A command without arguments. Its name starts with a lower-case letter and has no space.
    pub fn command(name: &str) -> Self {
        Self::Command { name: name.into(), arguments: Vec::new() }
    }

    /// The answer to a prompt for text.
    pub fn text(text: &str) -> Self {
        Self::Text(Payload::Plain(Base64(Phrase(text.into()))))
    }

    /// Uncompresses typed text that is longer than its stored form, since the game sizes its buffer
    /// from that. Says whether there was any.
    pub(super) fn make_replayable(&mut self) -> bool {
        let uncompress = |text: &mut Payload<Phrase>| {
            let is_too_long = !matches!(text, Payload::Plain(_))
                && text.to_bytes().is_ok_and(|stored| text.content().0.len() >= stored.len());
            if is_too_long {
                *text = Payload::Plain(Base64(text.content().clone()));
            }
            is_too_long
        };
        match self {
            Self::Text(text) => uncompress(text),
            Self::Command { arguments, .. } => {
                let texts = arguments.iter_mut().filter_map(|argument| {
                    if let Argument::Text(text) = argument { Some(text) } else { None }
                });
                texts.map(uncompress).filter(|was_too_long| *was_too_long).count() > 0
            }
            _ => false,
        }
    }
}

/// The line of a diff, compressed if that is shorter.
pub(super) fn diff_line(diff: &[u8]) -> Result<Vec<u8>> {
    let plain = Line::Diff { payload: Payload::Plain(Base64(diff.to_vec().into())) }.to_bytes()?;
    let packed = (diff.len() >= WORTH_COMPRESSING)
        .then(|| Line::Diff { payload: Payload::zlib(diff.to_vec().into()) }.to_bytes());
    Ok(packed.transpose()?.filter(|packed| packed.len() < plain.len()).unwrap_or(plain))
}

/// The diff from `old` to `new`, once it has been applied to `old` and has given `new`.
pub(super) fn checked_diff(old: &mut Patcher, new: &[u8], limits: &Limits) -> Result<Vec<u8>> {
    let diff = mdiff::encode(old.bytes(), new, Dialect::Beta3);
    old.apply(&diff, limits)?;
    if old.bytes() == new {
        Ok(diff)
    } else {
        Err(Error::new(ErrorKind::Inconsistent, "a new diff does not give its state"))
    }
}

pub(super) fn pointer(offset: u64) -> Result<Hex<u32, 8>> {
    offset
        .try_into()
        .map(Hex)
        .map_err(|_| Error::new(ErrorKind::NoSpace, "no pointer can reach a backup beyond 4 GiB"))
}

/// The game can only read a backup that is compressed.
pub(super) fn backup_line(previous: u64, state: &[u8]) -> Result<Vec<u8>> {
    Line::Backup { pointer: pointer(previous)?, payload: Payload::zlib(state.to_vec().into()) }
        .to_bytes()
}

/// A backup up to its payload, to be written over that of another.
pub(super) fn backup_start(points_to: u64) -> Result<Vec<u8>> {
    let mut line = Line::Backup {
        pointer: pointer(points_to)?,
        payload: Payload::Plain(Base64(Vec::new().into())),
    }
    .to_bytes()?;
    line.pop();
    Ok(line)
}

impl SummaryLine {
    /// As much of `text` as fits, on one line.
    pub fn new(text: &[u8]) -> Self {
        let room = Self::schema().fixed_size().map_or(0, |size| size - 1);
        let printable: Vec<_> =
            text.iter().map(|&byte| if byte.is_ascii_control() { b' ' } else { byte }).collect();
        let text = printable.trim_ascii();
        Self(PaddedText(Text(text[..text.len().min(room)].into())))
    }
}

impl FileLine {
    /// Line 1 of a new log.
    pub const NEW: Self = Self {
        status: Status::Save,
        recovery_count: Hex(1),
        version: Version { major: Dec(4), minor: Dec(3), patch: Dec(0) },
    };
}

impl Header {
    /// Marks the log as cut after a state of that turn, which makes every attached process reload.
    pub(super) fn recover(&mut self, turn: Option<i32>) {
        self.file.status = Status::Save;
        self.file.recovery_count.0 = self.file.recovery_count.0.wrapping_add(1);
        // The level and the place are somewhere in the state, where only the game can find them.
        let summary = turn.map_or("(recovered)".into(), |turn| format!("{turn} turns (recovered)"));
        self.summary = SummaryLine::new(summary.as_bytes());
    }
}

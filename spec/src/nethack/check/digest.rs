//! The costly part of a check: parsing a line, and rebuilding its state.

use alloc::boxed::Box;

use savespec::{Error, ErrorKind, Format, Keep, Limits, Options, Result};

use crate::mdiff::Applied;
use crate::nethack::layout::{Line, Payload, StateHead};
use crate::nethack::lines::{RawLine, is_fatal};
use crate::nethack::order::Kind;
use crate::nethack::origin::Origin;
use crate::nethack::read::{Place, Replay};

/// What the checker needs to know of a line.
pub(super) enum Digest {
    Time(u64),
    Input {
        kind: Kind,
        has_unreplayable_text: bool,
    },
    State(StateLine),
    /// A line that does not parse, and the state that the game would still make of it.
    Malformed(Box<(Error, Option<StateLine>)>),
    Torn,
}

pub(super) struct StateLine {
    /// The pointer of a backup, and whether its payload is uncompressed.
    pub backup: Option<(u32, bool)>,
    /// `None` for a diff that has no state to start from.
    pub rebuilt: Option<Result<Rebuilt>>,
}

pub(super) struct Rebuilt {
    pub head: Option<StateHead>,
    /// The start time of its game, which is looked up in a backup.
    pub start_time: Option<u64>,
    /// Its diff, and the length of that.
    pub diff: Option<(Applied, usize)>,
}

fn state_line(line: &Line, place: Place, replay: &mut Replay, limits: &Limits) -> StateLine {
    let (backup, len) = match line {
        Line::Backup { pointer, payload } => {
            (Some((pointer.0, matches!(payload, Payload::Plain(_)))), 0)
        }
        Line::Diff { payload } => (None, payload.content().bytes.len()),
        _ => (None, 0),
    };
    let has_start = backup.is_some() || replay.state().is_some() || place.state == 0;
    let rebuilt = has_start.then(|| replay.take(line, place, limits)).map(|taken| {
        let state = taken.map(|()| replay.state())?;
        Ok(Rebuilt {
            head: state.and_then(|state| state.head()),
            start_time: (state.filter(|_| backup.is_some()))
                .and_then(|state| Origin::of(state.bytes))
                .map(|origin| origin.start_time),
            diff: state.and_then(|state| state.diff).map(|applied| (applied, len)),
        })
    });
    StateLine { backup, rebuilt }
}

#[inline]
pub(super) fn digest(
    raw: RawLine<'_>,
    place: Place,
    replay: &mut Replay,
    limits: &Limits,
) -> Digest {
    match raw.parse(limits) {
        Ok(Line::Time(step)) => Digest::Time(step.0),
        Ok(line @ (Line::Backup { .. } | Line::Diff { .. })) => {
            Digest::State(state_line(&line, place, replay, limits))
        }
        Ok(mut line) => {
            Digest::Input { kind: Kind::of(&line), has_unreplayable_text: line.make_replayable() }
        }
        Err(_) if !raw.is_complete() => Digest::Torn,
        Err(error) => {
            // Stray bits at the end of base64 are damage, but change no byte of the state.
            let is_at_end = error.kind() == ErrorKind::Encoding
                && error.offset().is_some_and(|at| at + 4 >= raw.offset + raw.bytes.len() as u64);
            let line = (raw.is_state() && is_at_end)
                .then(|| {
                    Line::examine_with(
                        raw.bytes,
                        &Options::DEFAULT.limits(*limits).keep(Keep::Verdict),
                    )
                    .value
                })
                .flatten();
            if raw.is_state() && line.is_none() {
                replay.forget();
            }
            Digest::Malformed(Box::new((
                error,
                line.map(|line| state_line(&line, place, replay, limits)),
            )))
        }
    }
}

impl Digest {
    pub fn is_fatal(&self) -> bool {
        match self {
            Self::State(StateLine { rebuilt: Some(Err(error)), .. }) => is_fatal(error),
            Self::Malformed(fault) => is_fatal(&fault.0),
            _ => false,
        }
    }
}

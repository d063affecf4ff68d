//! Playing, watching and replaying, which are all going to a place in a log.

use alloc::vec::Vec;
use std::path::Path;
use std::time::SystemTime;

use savespec::{Base64, Dec, Error, ErrorKind, Hex, Result};

use super::game::{Standing, load, run, state_of};
use super::{Appended, Event, Flow, Follower, Game, Options, Writer};
use crate::nethack::Target;
use crate::nethack::layout::*;
use crate::nethack::lines::is_fatal;
use crate::nethack::order::Kind;

/// A game in a log, which any number of processes can play and watch, and `kill -9` cannot hurt.
///
/// Input is logged before it is acted on, so all of them see the same game. Whatever a killed
/// process left unfinished, the next player finishes.
pub struct Journal<G> {
    log: Writer,
    game: G,
    standing: Standing,
    /// The recovery count and the offset that `game` is for.
    place: (u32, u64),
}

fn now() -> u64 {
    SystemTime::now()
        .duration_since(SystemTime::UNIX_EPOCH)
        .map_or(0, |since| since.as_micros() as u64)
}

fn replay<G: Game>(follower: &Follower) -> Result<(G, Standing)> {
    let state = follower
        .state()
        .ok_or_else(|| Error::new(ErrorKind::Absent, "the last state is damaged"))?;
    let played = load(state.bytes)
        .and_then(|mut game| run(&mut game, &follower.input).map(|standing| (game, standing)));
    played.map_err(|error| error.reworded(format_args!("state {}: {error}", state.index)))
}

impl<G: Game> Journal<G> {
    /// Starts a log for a new game.
    ///
    /// # Errors
    /// If the file exists or cannot be written, or if the game does not load as it was saved.
    pub fn create(
        path: impl AsRef<Path>,
        game: &G,
        player: &str,
        options: Options,
    ) -> Result<Self> {
        let (start, none) = (now(), || "---".into());
        let name = Payload::Plain(Base64(player.into()));
        let header = Header {
            file: FileLine::NEW,
            summary: SummaryLine::new(game.summary().as_bytes()),
            game: GameLine {
                start_time: Hex(start),
                seed: Hex(0),
                mode: Dec(0),
                name,
                role: none(),
                race: none(),
                gender: none(),
                alignment: none(),
            },
        };
        let state = state_of(game, start)?;
        load::<G>(&state)?;
        Self::of(Writer::create(path, &header, &state, options)?)
    }

    /// Goes to the end of a log: its last state, with the input after it replayed.
    ///
    /// # Errors
    /// Damage, a state that does not load, or a desync; see [`recover`](Self::recover).
    pub fn open(path: impl AsRef<Path>, options: Options) -> Result<Self> {
        Self::of(Writer::open(path, options)?)
    }

    /// [`open`](Self::open) for a log that may only be read. Playing it fails.
    ///
    /// # Errors
    /// As `open`.
    pub fn watch(path: impl AsRef<Path>, options: Options) -> Result<Self> {
        Self::of(Writer { follower: Follower::open(path, options.limits)?, options })
    }

    /// Cuts a log that does not open after its last state that loads, and opens it.
    ///
    /// That state is found by binary search, so states are taken to load up to some point.
    ///
    /// # Errors
    /// If not even the first state loads.
    pub fn recover(path: impl AsRef<Path>, options: Options) -> Result<Self> {
        let mut log = Writer::at_start(path.as_ref(), options)?;
        let last = log.follower.retrying(|Follower { reader, .. }| {
            let states = reader.count_states(u64::MAX)?;
            let mut loads =
                |index| reader.seek_state(index).and_then(|state| load::<G>(state.bytes)).map(drop);
            // The last is tried first, since damage before the last backup does no harm.
            let (mut good, mut bad, mut probe) = (0, states, states.saturating_sub(1));
            while probe > good {
                match loads(probe) {
                    Ok(()) => good = probe,
                    Err(error) if is_fatal(&error) => return Err(error),
                    Err(_) => bad = probe,
                }
                probe = good.midpoint(bad);
            }
            loads(good).map(|()| good)
        })?;
        log.rewind(Target::State(last))?;
        Self::of(log)
    }

    fn of(log: Writer) -> Result<Self> {
        let (game, standing) = replay(&log.follower)?;
        Ok(Self { place: (log.follower.count, log.follower.offset()), log, game, standing })
    }

    /// The game at the present place; at a prompt, as far as its command has got.
    pub fn game(&self) -> &G {
        &self.game
    }

    /// The question that waits for an answer.
    pub fn prompt(&self) -> Option<&str> {
        if let Standing::Asks(question) = &self.standing { Some(question) } else { None }
    }

    /// Whether the game has ended here.
    pub fn is_over(&self) -> bool {
        self.log.follower.is_over() || matches!(self.standing, Standing::Ran(Flow::Over(_)))
    }

    /// Goes to any place, and says whether that is another. A watcher goes to the end again and again.
    ///
    /// # Errors
    /// If there is no such place, damage on the way, a state that does not load, or a desync.
    pub fn go_to(&mut self, target: Target) -> Result<bool> {
        self.log.follower.go_to(target)?;
        self.update()
    }

    fn update(&mut self) -> Result<bool> {
        let place = (self.log.follower.count, self.log.follower.offset());
        if place != self.place {
            (self.game, self.standing) = replay(&self.log.follower)?;
        }
        Ok(core::mem::replace(&mut self.place, place) != place)
    }

    /// Logs a command, or the answer to the prompt, then acts on it and logs the new state.
    ///
    /// If the log has moved on since the player saw it, the input is dropped and the journal is at the end.
    ///
    /// # Errors
    /// Input of the wrong kind, a finished game, or failed I/O. If the game refuses the input, or
    /// its new state fails the save-load-save check, the log is cut back to the state before.
    pub fn play(&mut self, input: Line) -> Result<Appended> {
        if self.complete()? == Appended::Dropped || self.update()? {
            return Ok(Appended::Dropped);
        }
        let wanted = if self.prompt().is_some() { Kind::Answer } else { Kind::Command };
        if Kind::of(&input) != wanted {
            return Err(Error::mismatch(ErrorKind::Usage, wanted.name(), Kind::of(&input).name()));
        }
        let (state, time) = (
            self.log.follower.state().map(|state| state.index),
            Line::Time(Hex(now().wrapping_sub(self.log.follower.clock))),
        );
        let lacks_time =
            self.log.follower.input.last().is_some_and(|last| !wanted.may_follow(Kind::of(last)));
        let lines: Vec<_> =
            lacks_time.then_some(Line::Time(Hex(0))).into_iter().chain([input, time]).collect();
        let appended = self.log.append(&lines)?;
        match self.update().and_then(|_| self.complete()) {
            Err(error)
                if !is_fatal(&error)
                    && appended == Appended::Logged
                    && self.log.follower.state().map(|state| state.index) == state =>
            {
                let _ = self.log.cut(Target::End, Some(self.log.follower.offset()))?;
                self.update().and(Err(error))
            }
            outcome => outcome.map(|_| appended),
        }
    }

    /// Logs the state, or the end, that the input so far has led to. `Dropped` means that there is more now.
    fn complete(&mut self) -> Result<Appended> {
        let Standing::Ran(flow) = self.standing.clone() else { return Ok(Appended::Logged) };
        if self.log.follower.is_over() {
            return Ok(Appended::Logged);
        }
        let state = state_of(&self.game, self.log.follower.clock)?;
        let (index, last) =
            (self.log.follower.state().map(|state| state.index), self.log.follower.input.last());
        let timed = if last.is_some_and(|last| !Kind::State.may_follow(Kind::of(last))) {
            self.log.append(&[Line::Time(Hex(0))])?
        } else {
            Appended::Logged
        };
        if timed == Appended::Logged && self.log.follower.state().map(|state| state.index) == index
        {
            let _ = match flow {
                Flow::Over(cause) => self.log.finish(&cause)?,
                Flow::GoesOn => load::<G>(&state)
                    .and_then(|_| self.log.append_state(&state, &self.game.summary()))?,
            };
        }
        self.update()?;
        // Another player may have logged the same state first.
        let is_there = self.log.follower.state().is_some_and(|last| last.bytes == state)
            && self.standing == Standing::Idle;
        Ok(if is_there { Appended::Logged } else { Appended::Dropped })
    }

    /// Cuts the log after the state of `target`, for every process.
    ///
    /// # Errors
    /// As [`Writer::rewind`].
    pub fn rewind(&mut self, target: Target) -> Result<()> {
        self.log.rewind(target)?;
        self.update().map(drop)
    }

    /// Plays all the input again, and gives the first state that it does not lead to. That happens
    /// when the rules have changed, or when the game depends on something that it does not save.
    ///
    /// # Errors
    /// Damage, or failed I/O. Otherwise the journal is at the end.
    pub fn find_desync(&mut self) -> Result<Option<u64>> {
        let found = self.log.follower.retrying(|follower| {
            follower.go_to(Target::State(0))?;
            let mut game = replay::<G>(follower)?.0;
            while let Some(event) = follower.step(u64::MAX)? {
                let (Event::State(moment), Some(state)) = (event, follower.state()) else {
                    continue;
                };
                if run(&mut game, &moment.inputs).is_err()
                    || state_of(&game, state.head().map_or(0, |head| head.clock))? != state.bytes
                {
                    return Ok(Some(state.index));
                }
                game = load(state.bytes)?;
            }
            Ok(None)
        })?;
        self.go_to(Target::End).map(|_| found)
    }
}

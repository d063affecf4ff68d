//! Playing, watching and replaying, which are all going to a place in a log.

use alloc::vec::Vec;
use std::path::Path;
use std::time::SystemTime;

use savespec::{Base64, Error, ErrorKind, Hex, Result, Text};

use super::replay::{Obstacle, Replayed, Standing, check_round_trip, load, replay, state_of};
use super::{Appended, Event, Flow, Follower, Game, Options, Writer};
use crate::nethack::layout::{FileLine, GameLine, Header, Line, Payload, SummaryLine};
use crate::nethack::lines::is_fatal;
use crate::nethack::order::Kind;
use crate::nethack::origin::UNKNOWN;
use crate::nethack::{Target, last_good_state};

/// A game in a log, which any number of processes can play and watch, and `kill -9` cannot hurt.
///
/// Input is tried out on a copy, and logged before it counts, so all of them see the same game. Whatever a killed
/// process left unfinished, the next player finishes.
pub struct Journal<G> {
    log: Writer,
    now: Replayed<G>,
    is_watching: bool,
    /// The recovery count and the offset that `now` is for.
    place: (u32, u64),
}

fn now() -> u64 {
    SystemTime::now()
        .duration_since(SystemTime::UNIX_EPOCH)
        .map_or(0, |since| since.as_micros() as u64)
}

/// The game of the follower's state, after its input and `more`.
fn game_at<G: Game>(follower: &Follower, more: &[Line]) -> Result<Replayed<G>> {
    let state = follower
        .state()
        .ok_or_else(|| Error::new(ErrorKind::Absent, "the last state is damaged"))?;
    replay(state.bytes, &[&follower.input, more].concat())
        .map_err(|error| in_state(follower, &error))
}

fn in_state(follower: &Follower, error: &Error) -> Error {
    let index = follower.state().map_or(0, |state| state.index);
    error.reworded(format_args!("state {index}: {error}"))
}

/// The word in the header that names the game.
fn name_of<G: Game>() -> Text {
    let name = if G::NAME.is_empty() { UNKNOWN } else { G::NAME };
    name.replace(|letter: char| !letter.is_ascii_graphic(), "_").as_str().into()
}

fn check_name<G: Game>(follower: &Follower) -> Result<()> {
    let names = [name_of::<G>(), follower.reader.header()?.game.role];
    let [own, stored] = &names;
    if own == stored || names.contains(&UNKNOWN.into()) {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Unsupported, format_args!("this is a log of {stored}, not of {own}")))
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
        let start = now();
        let header = Header {
            file: FileLine::NEW,
            summary: SummaryLine::new(game.summary().as_bytes()),
            game: GameLine {
                name: Payload::Plain(Base64(player.into())),
                role: name_of::<G>(),
                ..GameLine::anonymous(start)
            },
        };
        check_round_trip::<G>(&game.save())?;
        Self::of(Writer::create(path, &header, &state_of(game, start)?, options)?, false)
    }

    /// Goes to the end of a log: its last state, with the input after it replayed. If that input
    /// panics, the game stands before it, and the next [`play`](Self::play) cuts it off.
    ///
    /// # Errors
    /// The log of another game, damage, a state that does not load, or a desync; see [`recover`](Self::recover).
    pub fn open(path: impl AsRef<Path>, options: Options) -> Result<Self> {
        Self::of(Writer::open(path, options)?, false)
    }

    /// [`open`](Self::open) for a log that may only be read. Playing it fails.
    ///
    /// A watcher outlives a [desync](Self::desync): it stands at the state before, and goes on with
    /// the next state that is logged.
    ///
    /// # Errors
    /// As `open`, but for a desync.
    pub fn watch(path: impl AsRef<Path>, options: Options) -> Result<Self> {
        Self::of(Writer { follower: Follower::open(path, options.limits)?, options }, true)
    }

    /// Cuts a log that does not open after its last state that loads, and opens it.
    ///
    /// That state is found by binary search, so states are taken to load up to some point.
    ///
    /// # Errors
    /// If not even the first state loads.
    pub fn recover(path: impl AsRef<Path>, options: Options) -> Result<Self> {
        let mut log = Writer::at_start(path.as_ref(), options)?;
        check_name::<G>(&log.follower)?;
        let last = log.follower.retrying(|Follower { reader, .. }| {
            let last = last_good_state(reader.state_count()?, |index| {
                match reader.seek_state(index).and_then(|state| load::<G>(state.bytes)) {
                    Err(error) if is_fatal(&error) || index == 0 => Err(error),
                    loaded => Ok(loaded.is_ok()),
                }
            })?;
            Ok(last.unwrap_or(0))
        })?;
        log.rewind(Target::State(last))?;
        Self::of(log, false)
    }

    fn of(log: Writer, is_watching: bool) -> Result<Self> {
        check_name::<G>(&log.follower)?;
        let now = Self::replayed(&log.follower, is_watching)?;
        Ok(Self { place: (log.follower.count, log.follower.offset()), log, now, is_watching })
    }

    /// A player must not go on from input that the game takes for wrong, since it may be the log
    /// of a newer version.
    fn replayed(follower: &Follower, is_watching: bool) -> Result<Replayed<G>> {
        let replayed = game_at(follower, &[])?;
        match &replayed.standing {
            Standing::Stuck(Obstacle::Panic(_)) => Ok(replayed),
            Standing::Stuck(obstacle) if !is_watching => {
                Err(in_state(follower, &obstacle.to_error()))
            }
            _ => Ok(replayed),
        }
    }

    /// The game at the present place; at a prompt, as far as its command has got.
    pub fn game(&self) -> &G {
        &self.now.game
    }

    /// Why the input after the state cannot be run, if that is so. The game is then that of the state.
    pub fn desync(&self) -> Option<&str> {
        if let Standing::Stuck(obstacle) = &self.now.standing {
            Some(obstacle.cause())
        } else {
            None
        }
    }

    /// The question that waits for an answer.
    pub fn prompt(&self) -> Option<&str> {
        if let Standing::Asks(question) = &self.now.standing { Some(question) } else { None }
    }

    /// Whether the game has ended here.
    pub fn is_over(&self) -> bool {
        self.log.follower.is_over() || matches!(self.now.standing, Standing::Ran(Flow::Over(_)))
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
            self.now = Self::replayed(&self.log.follower, self.is_watching)?;
        }
        Ok(core::mem::replace(&mut self.place, place) != place)
    }

    /// Logs a command, or the answer to the prompt, then acts on it and logs the new state.
    ///
    /// If the log has moved on since the player saw it, the input is dropped and the journal is at the end.
    ///
    /// # Errors
    /// Input of the wrong kind, a finished game, or failed I/O. Input that the game
    /// [refuses](super::Halt::Refused) gives [`ErrorKind::Usage`] with the reason as its message.
    /// Such input is not logged, and neither is input that panics, desyncs, or leads to a state that
    /// does not load as it was saved.
    pub fn play(&mut self, input: Line) -> Result<Appended> {
        if self.complete()? == Appended::Dropped || self.update()? {
            return Ok(Appended::Dropped);
        }
        let wanted = if self.prompt().is_some() { Kind::Answer } else { Kind::Command };
        if Kind::of(&input) != wanted {
            return Err(Error::mismatch(ErrorKind::Usage, wanted.name(), Kind::of(&input).name()));
        }
        if !self.is_over() {
            self.try_out(&input)?;
        }
        let state = self.state_index();
        let time = Line::Time(Hex(now().wrapping_sub(self.log.follower.clock)));
        let lacks_time =
            self.log.follower.input.last().is_some_and(|last| !wanted.may_follow(Kind::of(last)));
        let lines: Vec<_> =
            lacks_time.then_some(Line::Time(Hex(0))).into_iter().chain([input, time]).collect();
        let appended = self.log.append(&lines)?;
        match self.update().and_then(|_| self.complete()) {
            // The game does not run the same way twice.
            Err(error)
                if !is_fatal(&error)
                    && appended == Appended::Logged
                    && self.state_index() == state =>
            {
                self.cut_input().and(Err(error))
            }
            outcome => outcome.map(|_| appended),
        }
    }

    fn state_index(&self) -> Option<u64> {
        self.log.follower.state().map(|state| state.index)
    }

    fn try_out(&self, input: &Line) -> Result<()> {
        let tried = game_at::<G>(&self.log.follower, core::slice::from_ref(input))?;
        match tried.standing {
            Standing::Stuck(obstacle) => Err(obstacle.to_error()),
            Standing::Ran(Flow::GoesOn) => check_round_trip::<G>(&tried.game.save()),
            _ => Ok(()),
        }
    }

    /// Cuts off the input after the last state, unless the log has moved on.
    fn cut_input(&mut self) -> Result<Appended> {
        let cut = self.log.cut(Target::End, Some(self.log.follower.offset()))?;
        self.update().map(|_| cut)
    }

    /// Logs the state, or the end, that the input so far has led to. `Dropped` means that there is more now.
    fn complete(&mut self) -> Result<Appended> {
        let flow = match self.now.standing.clone() {
            _ if self.log.follower.is_over() => return Ok(Appended::Logged),
            Standing::Ran(flow) => flow,
            Standing::Stuck(_) => return self.cut_input(),
            Standing::Idle | Standing::Asks(_) => return Ok(Appended::Logged),
        };
        let state = state_of(self.game(), self.log.follower.clock)?;
        let index = self.state_index();
        let last = self.log.follower.input.last();
        let timed = if last.is_some_and(|last| !Kind::State.may_follow(Kind::of(last))) {
            self.log.append(&[Line::Time(Hex(0))])?
        } else {
            Appended::Logged
        };
        if timed == Appended::Logged && self.state_index() == index {
            let _ = match flow {
                Flow::Over(cause) => self.log.finish(&cause)?,
                Flow::GoesOn => self.log_state(&state)?,
            };
        }
        self.update()?;
        // Another player may have logged the same state first.
        let is_there = self.log.follower.state().is_some_and(|last| last.bytes == state)
            && self.now.standing == Standing::Idle;
        Ok(if is_there { Appended::Logged } else { Appended::Dropped })
    }

    /// The first state in a new layout is a backup, so that loading never needs the old one again.
    fn log_state(&mut self, state: &[u8]) -> Result<Appended> {
        check_round_trip::<G>(&self.game().save())?;
        let summary = self.game().summary();
        if self.now.is_upgraded {
            self.log.append_backup(state, &summary)
        } else {
            self.log.append_state(state, &summary)
        }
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
            let mut before = follower.state().map(|state| state.bytes.to_vec()).unwrap_or_default();
            while let Some(event) = follower.step(u64::MAX)? {
                let (Event::State(moment), Some(state)) = (event, follower.state()) else {
                    continue;
                };
                let played = replay::<G>(&before, &moment.inputs)?;
                // A state of an earlier version is compared in today's layout.
                let logged = load::<G>(state.bytes).ok().map(|logged| logged.game.save());
                if matches!(played.standing, Standing::Stuck(_))
                    || Some(played.game.save()) != logged
                {
                    return Ok(Some(state.index));
                }
                before = state.bytes.into();
            }
            Ok(None)
        })?;
        self.go_to(Target::End).map(|_| found)
    }
}

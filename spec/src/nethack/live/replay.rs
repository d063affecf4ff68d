//! Turning a state into a game and back, and running logged input through a game.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::panic::{AssertUnwindSafe, catch_unwind};

use savespec::{Error, ErrorKind, Format, Result};

use super::{Answers, Flow, Game, Halt};
use crate::nethack::layout::{Line, StateHead};
use crate::nethack::order::Kind;

/// Where a game stands after some input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    /// There was none.
    Idle,
    Asks(String),
    Ran(Flow),
    /// The input cannot be run, so the game is as it was before it.
    Stuck(Obstacle),
}

/// Why input cannot be run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Obstacle {
    Desync(String),
    Refused(String),
    Panic(String),
}

impl Obstacle {
    pub fn cause(&self) -> &str {
        let (Self::Desync(cause) | Self::Refused(cause) | Self::Panic(cause)) = self;
        cause
    }

    pub fn to_error(&self) -> Error {
        match self {
            Self::Desync(cause) => {
                Error::new(ErrorKind::Inconsistent, format_args!("desync: {cause}"))
            }
            Self::Refused(reason) => Error::new(ErrorKind::Usage, reason),
            Self::Panic(cause) => {
                Error::new(ErrorKind::Inconsistent, format_args!("the command panicked: {cause}"))
            }
        }
    }
}

/// A game with some input run through it.
pub(super) struct Replayed<G> {
    pub game: G,
    pub standing: Standing,
    /// Whether its state is in a layout that the game no longer writes.
    pub is_upgraded: bool,
}

/// A state starts like one of NetHack's, so that every tool can tell its turn and its time.
pub(super) fn state_of(game: &impl Game, clock: u64) -> Result<Vec<u8>> {
    let head = StateHead {
        version: StateHead::JOURNAL,
        features: 0,
        entities: 0,
        turn: game.turn(),
        clock,
    };
    Ok([head.to_bytes()?, game.save()].concat())
}

/// Checks that what a game has just saved loads as it was.
pub(super) fn check_round_trip<G: Game>(saved: &[u8]) -> Result<()> {
    if G::load(saved)?.save() == saved { Ok(()) } else { Err(saves_other_bytes()) }
}

fn saves_other_bytes() -> Error {
    Error::new(ErrorKind::Inconsistent, "loading the state and saving it again gives other bytes")
}

/// Loads a logged state. If the game now saves other bytes for it, those must be of the same turn
/// and load as they are.
pub(super) fn load<G: Game>(state: &[u8]) -> Result<Replayed<G>> {
    let (head, bytes) = StateHead::from_prefix(state)?;
    let game = G::load(bytes)?;
    let saved = game.save();
    let is_upgraded = saved != bytes;
    if is_upgraded {
        if game.turn() != head.turn {
            return Err(saves_other_bytes());
        }
        check_round_trip::<G>(&saved)?;
    }
    Ok(Replayed { game, standing: Standing::Idle, is_upgraded })
}

/// The game of a logged state after `input`.
pub(super) fn replay<G: Game>(state: &[u8], input: &[Line]) -> Result<Replayed<G>> {
    let mut replayed = load(state)?;
    // A game that has panicked is thrown away, so nobody sees it half changed.
    let outcome = catch_unwind(AssertUnwindSafe(|| run(&mut replayed.game, input)));
    let outcome = outcome.unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<&str>().copied();
        let text = text.or(panic.downcast_ref::<String>().map(String::as_str));
        Err(Obstacle::Panic(text.unwrap_or("for no stated reason").into()))
    });
    Ok(match outcome {
        Ok(standing) => Replayed { standing, ..replayed },
        Err(obstacle) => Replayed { standing: Standing::Stuck(obstacle), ..load(state)? },
    })
}

fn run(game: &mut impl Game, input: &[Line]) -> Result<Standing, Obstacle> {
    let is_for_the_game = |line: &&Line| !matches!(Kind::of(line), Kind::Time | Kind::GameOver);
    let lines: Vec<_> = input.iter().filter(is_for_the_game).collect();
    let mut answers = Answers(&lines);
    let mut standing = Standing::Idle;
    while let Some(command) = answers.0.split_off_first() {
        if Kind::of(command) != Kind::Command || matches!(standing, Standing::Ran(Flow::Over(_))) {
            return Err(Obstacle::Desync(format!("nothing asked for {command}")));
        }
        standing = match game.run(command, &mut answers) {
            Ok(flow) => Standing::Ran(flow),
            Err(Halt::Asks(question)) => Standing::Asks(question),
            Err(Halt::Desync(cause)) => return Err(Obstacle::Desync(cause)),
            Err(Halt::Refused(reason)) => return Err(Obstacle::Refused(reason)),
        };
    }
    Ok(standing)
}

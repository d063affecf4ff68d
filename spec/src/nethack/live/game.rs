//! What a journal needs of a game, and running logged input through it.

use alloc::string::String;
use alloc::vec::Vec;

use savespec::{Error, ErrorKind, Format, Result};

use crate::nethack::layout::{Line, StateHead};
use crate::nethack::order::Kind;

/// A turn-based game. The same state and input must always give the same state, so its random
/// generator belongs in what it saves.
pub trait Game: Sized {
    /// The whole game. Diffs are smallest if things keep their places from turn to turn.
    fn save(&self) -> Vec<u8>;

    /// The inverse of [`save`](Self::save).
    ///
    /// # Errors
    /// If the bytes are no game.
    fn load(bytes: &[u8]) -> Result<Self>;

    /// Carries out a [`Line::Command`]. If it asks a question that has no answer yet, it is stopped,
    /// and run again from the same state once there is one.
    ///
    /// # Errors
    /// Those of [`Answers::ask`], or [`Halt::Desync`] for a command that cannot be.
    fn run(&mut self, command: &Line, answers: &mut Answers<'_>) -> Result<Flow, Halt>;

    /// The turn counter, which never goes down.
    fn turn(&self) -> i32;

    /// One line for a list of games.
    fn summary(&self) -> String {
        alloc::format!("{} turns", self.turn())
    }
}

/// How a command ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    /// The game goes on.
    GoesOn,
    /// It is over, for this cause.
    Over(String),
}

/// Why a command stops before its end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Halt {
    /// It needs an answer to this question.
    Asks(String),
    /// The input does not fit the game.
    Desync(String),
}

/// The logged answers to a command's questions.
#[derive(Debug)]
pub struct Answers<'a>(&'a [&'a Line]);

impl Answers<'_> {
    /// The next answer, as `accept` understands it.
    ///
    /// # Errors
    /// If none is logged yet, or `accept` refuses it. Pass either on with `?`.
    pub fn ask<T>(
        &mut self,
        question: &str,
        accept: impl FnOnce(&Line) -> Option<T>,
    ) -> Result<T, Halt> {
        let line = self.0.split_off_first().ok_or_else(|| Halt::Asks(question.into()))?;
        accept(line)
            .ok_or_else(|| Halt::Desync(alloc::format!("{line} is no answer to \"{question}\"")))
    }
}

/// Where a game stands after some input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    /// There was none.
    Idle,
    Asks(String),
    Ran(Flow),
}

/// A state starts like one of NetHack's, so that every tool can tell its turn and its time.
pub(super) fn state_of(game: &impl Game, clock: u64) -> Result<Vec<u8>> {
    let head = StateHead { version: 0, features: 0, entities: 0, turn: game.turn(), clock };
    Ok([head.to_bytes()?, game.save()].concat())
}

/// Loads a state, and checks that saving it again gives the same bytes.
pub(super) fn load<G: Game>(state: &[u8]) -> Result<G> {
    let bytes = StateHead::from_prefix(state)?.1;
    let game = G::load(bytes)?;
    if game.save() == bytes {
        Ok(game)
    } else {
        Err(Error::new(
            ErrorKind::Inconsistent,
            "loading the state and saving it again gives other bytes",
        ))
    }
}

pub(super) fn run(game: &mut impl Game, input: &[Line]) -> Result<Standing> {
    let lines: Vec<_> = input
        .iter()
        .filter(|line| !matches!(Kind::of(line), Kind::Time | Kind::GameOver))
        .collect();
    let (mut answers, mut standing) = (Answers(&lines), Standing::Idle);
    let desync = |cause| Error::new(ErrorKind::Inconsistent, format_args!("desync: {cause}"));
    while let Some(command) = answers.0.split_off_first() {
        if Kind::of(command) != Kind::Command || matches!(standing, Standing::Ran(Flow::Over(_))) {
            return Err(desync(alloc::format!("nothing asked for {command}")));
        }
        standing = match game.run(command, &mut answers) {
            Ok(flow) => Standing::Ran(flow),
            Err(Halt::Asks(question)) => Standing::Asks(question),
            Err(Halt::Desync(cause)) => return Err(desync(cause)),
        };
    }
    Ok(standing)
}

//! What a journal needs of a game.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::str::FromStr;

use savespec::{Base64, Result};

use crate::nethack::layout::{Argument, Line, Payload, Phrase};

/// A turn-based game. The same state and input must always give the same state, so its random
/// generator belongs in what it saves.
pub trait Game: Sized {
    /// The name in the header of a new log, by which a game refuses the logs of another. Characters
    /// that are not printable ASCII, and spaces, are stored as `_`.
    const NAME: &'static str = "";

    /// The whole game. Diffs are smallest if things keep their places from turn to turn.
    fn save(&self) -> Vec<u8>;

    /// The inverse of [`save`](Self::save). It may also take what earlier versions of the game saved,
    /// as long as the [`turn`](Self::turn) stays what it was.
    ///
    /// # Errors
    /// If the bytes are no game.
    fn load(bytes: &[u8]) -> Result<Self>;

    /// Carries out a [`Line::Command`]. If it asks a question that has no answer yet, it is stopped,
    /// and run again from the same state once there is one.
    ///
    /// # Errors
    /// Those of [`Answers::ask`], [`Halt::Refused`] for a move that the rules forbid, or
    /// [`Halt::Desync`] for a command that cannot be.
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
    /// The rules forbid this move or answer, for a reason to show the player. Nothing is logged.
    Refused(String),
}

/// The logged answers to a command's questions.
#[derive(Debug)]
pub struct Answers<'a>(pub(super) &'a [&'a Line]);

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

impl Line {
    /// A command of a game's own type, stored as the text that `command` displays. That must start
    /// with a word in lower case.
    ///
    /// ```
    /// use savespec_formats::nethack::layout::Line;
    ///
    /// let line = Line::from_command(&"buy 3 apples");
    /// assert_eq!(line.to_command::<String>().unwrap(), "buy 3 apples");
    /// ```
    pub fn from_command(command: &impl Display) -> Self {
        let text = command.to_string();
        let Some((name, rest)) = text.split_once(' ') else { return Self::command(&text) };
        let rest = Argument::Text(Payload::Plain(Base64(Phrase(rest.into()))));
        Self::Command { name: name.into(), arguments: [rest].into() }
    }

    /// The command that [`from_command`](Self::from_command) was given.
    ///
    /// # Errors
    /// [`Halt::Desync`] if the line is no such command. Pass it on with `?`.
    pub fn to_command<C: FromStr>(&self) -> Result<C, Halt> {
        let text = match self {
            Self::Command { name, arguments } => match &arguments[..] {
                [] => Some(name.to_vec()),
                [Argument::Text(rest)] => Some([name, &b" "[..], &rest.content().0].concat()),
                _ => None,
            },
            _ => None,
        };
        let command = text.and_then(|text| String::from_utf8(text).ok()?.parse().ok());
        command.ok_or_else(|| Halt::Desync(alloc::format!("there is no command {self}")))
    }
}

//! Exit codes, and failures on their way to becoming one.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use savespec::render::Tone;
use savespec::{Error, ErrorKind, Limit};

use crate::message::{say, shown};

/// An exit code. With several inputs, the highest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// Done, or sound.
    Done = 0,
    /// Damage was found, or the input cannot give what was asked.
    Damaged = 1,
    /// Wrong usage, an I/O error, an unknown format or an exceeded limit.
    CouldNotRun = 2,
}

impl Status {
    pub(crate) fn of(is_sound: bool) -> Self {
        if is_sound { Self::Done } else { Self::Damaged }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// What a command comes to.
pub type Outcome<T = Status> = Result<T, Failure>;

/// Why a command stopped. The `?` operator makes one of a [`savespec::Error`] or an I/O error.
#[derive(Debug)]
pub struct Failure {
    status: Status,
    /// `None` if nobody reads the output any more. The status is then that of the work so far.
    message: Option<String>,
}

impl Failure {
    pub(crate) fn usage(message: impl Display) -> Self {
        Error::new(ErrorKind::Usage, message).into()
    }

    pub(crate) fn report(self) -> Status {
        if let Some(message) = self.message {
            say(format_args!("{} {message}", Tone::Bad.paint("error:")));
        }
        self.status
    }

    pub(crate) fn is_closed_pipe(&self) -> bool {
        self.message.is_none()
    }

    /// Keeps the verdict that a closed pipe would otherwise hide.
    pub(crate) fn after(self, status: Status) -> Self {
        if self.is_closed_pipe() { Self { status: self.status.max(status), ..self } } else { self }
    }

    pub(crate) fn reworded(self, reword: impl FnOnce(String) -> String) -> Self {
        Self { message: self.message.map(reword), ..self }
    }
}

/// The status of one input among several. A failure is reported, and only a closed pipe ends all.
pub fn next_status(so_far: Status, outcome: Outcome) -> Outcome {
    match outcome {
        Err(failure) if failure.is_closed_pipe() => Err(failure.after(so_far)),
        outcome => Ok(so_far.max(outcome.unwrap_or_else(Failure::report))),
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Closed => return Self { status: Status::Done, message: None },
            ErrorKind::Io | ErrorKind::Limit | ErrorKind::Unsupported | ErrorKind::Usage => {
                Status::CouldNotRun
            }
            _ => Status::Damaged,
        };
        let advice = match error.limit() {
            Some(Limit::Payload) => "; raise it with --max-payload",
            Some(Limit::File) => "; raise it with --max-file",
            Some(Limit::Depth) => "; raise it with --max-depth",
            _ => "",
        };
        Self { status, message: Some(format!("{error}{advice}")) }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Error::from(error).into()
    }
}

impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Self {
        Self::usage(error)
    }
}

/// Names the file that a failure is about.
pub trait About<T> {
    fn about(self, path: &Path) -> Outcome<T>;
}

impl<T, E: Into<Failure>> About<T> for Result<T, E> {
    fn about(self, path: &Path) -> Outcome<T> {
        self.map_err(|error| error.into().reworded(|message| format!("{}: {message}", shown(path))))
    }
}

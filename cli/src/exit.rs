//! Exit codes, and failures on their way to becoming one.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use savespec::render::Tone;
use savespec::{Error, ErrorKind, Limit};

use crate::message::{say, shown};

/// With several inputs, the highest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    Damaged = 1,
    CouldNotRun = 2,
}

impl Status {
    pub fn of(is_sound: bool) -> Self {
        if is_sound { Self::Done } else { Self::Damaged }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

pub type Outcome<T = Status> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// Nobody reads the output any more; the status is that of the work so far.
    ClosedPipe(Status),
    Error {
        status: Status,
        message: String,
    },
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Error::new(ErrorKind::Usage, message).into()
    }

    pub fn report(self) -> Status {
        match self {
            Self::ClosedPipe(status) => status,
            Self::Error { status, message } => {
                say(format_args!("{} {message}", Tone::Bad.paint("error:")));
                status
            }
        }
    }

    /// Keeps the verdict that a closed pipe would otherwise hide.
    pub fn after(self, status: Status) -> Self {
        if let Self::ClosedPipe(earlier) = self {
            Self::ClosedPipe(earlier.max(status))
        } else {
            self
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Closed => return Self::ClosedPipe(Status::Done),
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
        Self::Error { status, message: format!("{error}{advice}") }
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
        self.map_err(|error| match error.into() {
            Failure::Error { status, message } => {
                Failure::Error { status, message: format!("{}: {message}", shown(path)) }
            }
            closed => closed,
        })
    }
}

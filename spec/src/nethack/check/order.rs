//! Which line may follow which.

use alloc::format;

use savespec::Finding;

use super::{Checker, Outlook};
use crate::nethack::layout::{Line, Status};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    State,
    Command,
    Answer,
    Time,
    /// What the game fetched from outside: bones and score entries.
    Fetched,
    GameOver,
}

impl Kind {
    fn of(line: &Line) -> Self {
        match line {
            Line::Backup { .. } | Line::Diff { .. } => Self::State,
            Line::Command { .. } => Self::Command,
            Line::Time(_) => Self::Time,
            Line::Bones(_) | Line::Score(_) => Self::Fetched,
            Line::GameOver => Self::GameOver,
            _ => Self::Answer,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::State => "a state",
            Self::Command => "a command",
            Self::Answer => "an answer",
            Self::Time => "a time line",
            Self::Fetched => "a bones or score line",
            Self::GameOver => "the end of the game",
        }
    }

    fn may_follow(self, previous: Self) -> bool {
        match previous {
            Self::Command | Self::Answer => self == Self::Time,
            Self::Time | Self::Fetched => self != Self::Time,
            Self::State => matches!(self, Self::Command | Self::GameOver),
            Self::GameOver => false,
        }
    }
}

#[derive(Default)]
pub(super) struct Order {
    previous: Option<Kind>,
}

impl Order {
    pub(super) fn lose_track(&mut self) {
        self.previous = self.previous.filter(|_| self.is_over());
    }

    pub(super) fn is_over(&self) -> bool {
        self.previous == Some(Kind::GameOver)
    }
}

impl Checker {
    #[inline]
    pub(super) fn check_order(&mut self, line: &Line) {
        let kind = Kind::of(line);
        match self.order.previous.replace(kind) {
            Some(Kind::GameOver) => self.report(
                self.here(Finding::error("after-end", "a line follows the end of the game"), ""),
            ),
            Some(previous) if !kind.may_follow(previous) => {
                let message = format!(
                    "{} follows {}, so a line is missing or misplaced, and a replay stops here",
                    kind.name(),
                    previous.name()
                );
                self.report_if_replayed(
                    Finding::warning("line-order", message),
                    Outlook::OffersRecovery,
                );
            }
            None if self.place.line == 0 && !matches!(line, Line::Backup { .. }) => {
                self.report(self.here(
                    Finding::error(
                        "no-first-backup",
                        "the first line after the header must be a backup",
                    ),
                    "",
                ));
                self.evidence.no_start = true;
            }
            _ => {}
        }
    }

    pub(super) fn check_ending(&mut self, status: Option<Status>) {
        let message = match (status, self.order.is_over()) {
            (Some(Status::Save), true) => {
                "the game is over, but its status is still `save`: it was killed between the two writes"
            }
            (Some(Status::Done), false) => {
                "the status is `done`, but the log does not end with the end of the game"
            }
            _ => return,
        };
        self.report(Finding::warning("status", message).at(0, "header.file.status"));
    }
}

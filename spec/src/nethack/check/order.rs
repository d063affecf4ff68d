//! The order of the lines, and the end of the game.

use alloc::format;

use savespec::Finding;

use super::{Checker, Outlook};
use crate::nethack::codes;
use crate::nethack::layout::Status;
use crate::nethack::order::Kind;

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
    pub(super) fn check_order(&mut self, kind: Kind, is_backup: bool) {
        match self.order.previous.replace(kind) {
            Some(Kind::GameOver) => {
                self.report(self.here(
                    Finding::error(codes::AFTER_END, "a line follows the end of the game"),
                    "",
                ))
            }
            Some(previous) if !kind.may_follow(previous) => {
                let message = format!(
                    "{} follows {}, so a line is missing or misplaced, and a replay stops here",
                    kind.name(),
                    previous.name()
                );
                self.report_if_replayed(
                    Finding::warning(codes::LINE_ORDER, message),
                    Outlook::OffersRecovery,
                );
            }
            None if self.place.line == 0 && !is_backup => {
                self.report(self.here(
                    Finding::error(
                        codes::NO_FIRST_BACKUP,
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
                "the game is over, but its status is still `save`: it was killed between the two \
                 writes"
            }
            (Some(Status::Done), false) => {
                "the status is `done`, but the log does not end with the end of the game"
            }
            _ => return,
        };
        self.report(Finding::warning(codes::STATUS, message).at(0, "header.file.status"));
    }
}

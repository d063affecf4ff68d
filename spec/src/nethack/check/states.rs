//! State lines: their checksums, their pointers, their clocks, and what is lost when one is bad.

use alloc::format;
use alloc::string::String;

use savespec::{ErrorKind, Finding, Result};

use super::digest::{Rebuilt, StateLine};
use super::{Checker, in_line};
use crate::mdiff::{Applied, Dialect};
use crate::nethack::codes;
use crate::nethack::lines::is_fatal;
use crate::nethack::order::Kind;
use crate::nethack::read::Place;
use savespec::wording::count;

#[derive(Default)]
pub(super) struct States {
    /// The start time plus the time lines, unless a line was lost since the last good state.
    clock: Option<u64>,
    /// The start time that the latest good backup holds.
    start_time: Option<u64>,
    /// The first backup and its hint.
    hint: Option<(Place, u64)>,
    /// The offset of the latest backup, as the game counts it.
    latest_backup: Option<u64>,
    /// Whether the hint is the offset of a backup.
    hint_found: bool,
    /// The first of the bad states that no good one has followed yet.
    loss: Option<(Finding, Place)>,
}

impl States {
    pub(super) fn start_clock(&mut self, start: u64) {
        self.clock = Some(start);
    }

    #[inline]
    pub(super) fn add_time(&mut self, step: u64) {
        self.clock = self.clock.map(|clock| clock.wrapping_add(step));
    }

    pub(super) fn doubt_clock(&mut self) {
        self.clock = None;
    }
}

impl Checker {
    #[inline]
    pub(super) fn state(&mut self, StateLine { backup, rebuilt }: StateLine) -> Result<()> {
        self.check_order(Kind::State, backup.is_some());
        if let Some((pointer, is_plain)) = backup {
            self.backup(Some(pointer.into()));
            if is_plain {
                let message = "the backup is not compressed, and the game takes the wrong length \
                    for such a state";
                self.report(self.here(Finding::warning(codes::PLAIN_BACKUP, message), ".payload"));
            }
        }
        match rebuilt {
            None => {}
            Some(Ok(rebuilt)) => self.good_state(rebuilt),
            Some(Err(error)) if is_fatal(&error) => return Err(error),
            Some(Err(error)) => {
                let mut finding = Finding::from(&error);
                finding.code = if error.kind() == ErrorKind::Checksum {
                    codes::DIFF_CHECKSUM
                } else {
                    codes::DIFF_COMMAND
                };
                self.unreadable_state(in_line(self.place.number(), finding));
            }
        }
        Ok(())
    }

    #[inline]
    fn good_state(&mut self, Rebuilt { head, start_time, diff }: Rebuilt) {
        start_time.into_iter().for_each(|start_time| self.check_origin(start_time));
        self.end_loss(Some(head.map(|head| head.turn)));
        self.survey.good_states += 1;
        self.survey.last_good = head;
        if let Some((applied, len)) = diff {
            *self.survey.diffs.entry(applied.dialect).or_default() += 1;
            self.survey.diff_bytes += len as u64;
            if applied.is_suspect() {
                self.suspect_diff(applied);
            }
        }
        let actual = head.map(|head| head.clock);
        if let (Some(expected), Some(actual)) =
            (core::mem::replace(&mut self.states.clock, actual), actual)
            && expected != actual
        {
            let difference = actual.wrapping_sub(expected) as i64;
            let message = format!(
                "the state's clock differs from the time lines before it by {difference} µs, so \
                 one of them was changed or lost"
            );
            self.report(self.here(Finding::warning(codes::CLOCK, message), ""));
        }
    }

    /// Tells games apart by the start time in their backups.
    fn check_origin(&mut self, start_time: u64) {
        let in_header = self.survey.game.as_ref().map(|game| game.start_time.0);
        let finding = match self.states.start_time.replace(start_time) {
            Some(before) if before == start_time => return,
            Some(_) if in_header == Some(start_time) && !self.survey.is_sound() => None,
            Some(_) => {
                let message =
                    "this backup is of another game than the one before it, by their start times";
                Some(Finding::error(codes::FOREIGN_STATE, message))
            }
            None if in_header.is_some_and(|time| time != start_time) => {
                let message = "this backup has another start time than line 3";
                Some(Finding::warning(codes::START_TIME, message))
            }
            None => None,
        };
        self.states.doubt_clock();
        if let Some(finding) = finding {
            self.report(self.here(finding, ".payload"));
        }
    }

    #[cold]
    fn suspect_diff(&mut self, applied: Applied) {
        if applied.dialect == Dialect::Beta3 && !applied.confirmed {
            let message = "the diff ends without a checksum; that is legal, but no game writes \
                it, and damage can look like this";
            self.report(self.here(Finding::warning(codes::DIFF_PLAIN_EOF, message), ".payload"));
        }
        if applied.trailing > 0 {
            let message = format!(
                "the diff has {} after its end; that is legal, but no game writes it, and damage \
                 can look like this",
                count(applied.trailing, "byte")
            );
            self.report(
                self.here(Finding::warning(codes::DIFF_TRAILING_BYTES, message), ".payload"),
            );
        }
    }

    pub(super) fn backup(&mut self, pointer: Option<u64>) {
        let offset = self.place.offset.wrapping_sub(self.added);
        self.survey.backups += 1;
        match (self.states.latest_backup.replace(offset), pointer) {
            (None, hint) => self.states.hint = hint.map(|hint| (self.place, hint)),
            (Some(previous), Some(pointer)) if pointer != previous => {
                let message = format!(
                    "the backup points back to offset {pointer}, and the backup before it is at \
                     {previous}; a replay that steps back will fail"
                );
                self.report(self.here(Finding::error(codes::BACK_POINTER, message), ".pointer"));
            }
            _ => {}
        }
        if self.states.hint.is_some_and(|(_, hint)| hint == offset) {
            // The game starts here, and never sees what is above.
            (self.states.hint_found, self.evidence.bad_state) = (true, false);
        }
    }

    #[cold]
    pub(super) fn unreadable_state(&mut self, finding: Finding) {
        self.evidence.bad_state = true;
        self.states.doubt_clock();
        match self.states.loss {
            Some(_) => self.report(finding),
            None => self.states.loss = Some((finding, self.place)),
        }
    }

    /// Reports the pending loss, given the turn of the good state that ends it, if one does.
    #[inline]
    fn end_loss(&mut self, resumed: Option<Option<i32>>) {
        let Some((mut finding, first)) = self.states.loss.take() else { return };
        let turn = |word: &str, turn: Option<i32>| {
            turn.map_or(String::new(), |turn| format!(", {word} turn {turn}"))
        };
        let after = turn("after", self.survey.last_good.map(|head| head.turn));
        let lost = match self.place.state - first.state {
            1 => format!("State {} cannot be rebuilt", first.state),
            _ => format!("States {} to {} cannot be rebuilt", first.state, self.place.state - 1),
        };
        finding.message += &match resumed {
            Some(next) => {
                format!(". {lost}{after}; the log goes on at the next backup{}", turn("in", next))
            }
            None => format!(". {lost}: all that is left{after}"),
        };
        self.report(finding);
    }

    pub(super) fn finish_states(&mut self) {
        self.end_loss(None);
        if self.place.state == 0 && !self.evidence.torn_header {
            self.report(self.here(
                Finding::error(
                    codes::NO_STATE,
                    "the log holds no complete state, so there is no game to load",
                ),
                "",
            ));
            self.evidence.no_start = true;
        }
        if let (Some((first, hint)), Some(latest)) = (self.states.hint, self.states.latest_backup)
            && hint != latest
        {
            let what = if self.states.hint_found { "an earlier backup" } else { "no backup" };
            let message = format!(
                "the hint points to {what} (offset {hint}) instead of the latest (offset \
                 {latest}); that is normal after a crash or a rewind, and only makes loading \
                 slower"
            );
            self.report(
                in_line(first.number(), Finding::warning(codes::HINT, message))
                    .at(first.offset, format_args!("lines[{}].pointer", first.line)),
            );
        }
    }
}

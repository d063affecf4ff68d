//! Counting what a repair does, to say it in a few sentences.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;

use crate::Account;
use savespec::wording::count;

/// More losses than this are summed up.
const MOST_LISTED: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Step {
    LineEnd,
    LastLineEnd,
    Blank,
    Zeros,
    Text,
    Pointer,
    Character,
    Overflow,
    BadLine,
}

impl Step {
    /// Whether it moves later lines, so that a process that knows the log must reload.
    fn moves_lines(self) -> bool {
        !matches!(self, Self::LineEnd | Self::LastLineEnd | Self::Pointer | Self::Character)
    }
}

#[derive(Default)]
pub(super) struct Tally {
    pub account: Account,
    /// How often each step was taken, and at which offset first.
    steps: BTreeMap<Step, (u64, u64)>,
    unlisted: u64,
    pub is_cut: bool,
}

impl Tally {
    pub fn note(&mut self, step: Step, offset: u64) {
        self.steps.entry(step).or_insert((0, offset)).0 += 1;
    }

    pub fn has_moved_lines(&self) -> bool {
        self.is_cut
            || !self.account.lost.is_empty()
            || self.steps.keys().any(|step| step.moves_lines())
    }

    pub fn lose_stretch(&mut self, first: u64, states: u64, turns: (Option<i32>, Option<i32>)) {
        if self.account.lost.len() >= MOST_LISTED {
            self.unlisted += states;
            return;
        }
        let between = match turns {
            (Some(from), Some(to)) => format!(
                "{} of replay, between turns {from} and {to}",
                count(to.saturating_sub(from).saturating_sub(1), "turn")
            ),
            (None, Some(to)) => format!("the replay up to turn {to}"),
            _ => String::from("a part of the replay"),
        };
        self.account.lose(format_args!("{between} ({} from state {first} on); no play is lost, as the game goes on at the next backup", count(states, "state")));
    }

    pub fn finish(mut self) -> Account {
        for (step, (times, offset)) in self.steps {
            let (lines, at) = (
                count(times, "line"),
                format!("{} offset {offset}", if times == 1 { "at" } else { "from" }),
            );
            match step {
                Step::LineEnd => self.account.did(format_args!("turned CR LF into LF in {lines}")),
                Step::LastLineEnd => self.account.did("gave the last line its line end"),
                Step::Blank => self.account.did(format_args!("removed {} {at}", count(times, "blank line"))),
                Step::Zeros => self.account.did(format_args!("removed the zero bytes {at}")),
                Step::Text => self.account.did(format_args!("uncompressed the typed text in {lines} {at}, so that the game can replay it")),
                Step::Pointer => self.account.did(format_args!("corrected {} {at}", count(times, "back pointer"))),
                Step::Character => self.account.did(format_args!("corrected one character in {lines} {at}, as the checksum confirms")),
                Step::Overflow => self.account.did(format_args!("restored {} {at} that the encoder of 2017 had mangled, as the checksum confirms", count(times, "diff"))),
                Step::BadLine => self.account.lose(format_args!("{} {at}", count(times, "unreadable or misplaced line"))),
            }
        }
        if self.unlisted > 0 {
            self.account.lose(format_args!(
                "{} in further stretches of the replay",
                count(self.unlisted, "state")
            ));
        }
        self.account
    }
}

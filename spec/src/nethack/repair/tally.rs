//! Counting what a repair does, to say it in a few sentences.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;

use savespec::wording::count;

use super::queue::Queued;
use crate::Account;

/// More losses than this are summed up.
const MOST_LISTED: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Step {
    LineEnd,
    LastLineEnd,
    Blanks,
    Wrapping,
    BlankLine,
    Zeros,
    Text,
    Pointer,
    Character,
    Overflow,
    Repeat,
    Header,
    Foreign,
    StrayInput,
    DoubtfulInput,
    Fork,
    BadLine,
}

impl Step {
    /// Whether it changes what a process that knows the log has read, so that this must reload.
    fn moves_lines(self) -> bool {
        matches!(
            self,
            Self::BlankLine
                | Self::Zeros
                | Self::Text
                | Self::Overflow
                | Self::DoubtfulInput
                | Self::Fork
                | Self::BadLine
        )
    }

    /// Whether it only takes out what never belonged to the log.
    fn removes_strays(self) -> bool {
        matches!(self, Self::Repeat | Self::Header | Self::Foreign | Self::StrayInput)
    }

    fn describe(self, times: u64, first: u64) -> String {
        let lines = count(times, "line");
        let states = count(times, "state");
        let at = format!("{} line {first}", if times == 1 { "at" } else { "from" });
        let these_lines =
            if times == 1 { format!("line {first}") } else { format!("{lines} {at}") };
        match self {
            Self::LineEnd => format!("turned CR LF into LF in {lines}"),
            Self::LastLineEnd => "gave the last line its line end".into(),
            Self::Blanks => format!("trimmed the blanks of {these_lines}"),
            Self::Wrapping => format!("joined {} {at}", count(times, "wrapped line")),
            Self::BlankLine => format!("removed {} {at}", count(times, "blank line")),
            Self::Zeros => format!("removed the zero bytes {at}"),
            Self::Text => {
                format!(
                    "uncompressed the typed text in {these_lines}, so that the game can replay it"
                )
            }
            Self::Pointer => format!("corrected {} {at}", count(times, "back pointer")),
            Self::Character => {
                format!("corrected one character in {these_lines}, as the checksum confirms")
            }
            Self::Overflow => format!(
                "restored {} {at} that the encoder of 2017 had mangled, as the checksum confirms",
                count(times, "diff")
            ),
            Self::Repeat => format!("removed {} {at}", count(times, "repeated state")),
            Self::Header => format!("removed {} {at}", count(times, "further header")),
            Self::Foreign => format!("left out {states} of another game {at}"),
            Self::StrayInput => {
                format!("removed the input that does not lead to {states} {at}, as the clock shows")
            }
            Self::DoubtfulInput => {
                format!("the replay up to {states} {at}, whose input is incomplete or mixed")
            }
            Self::Fork => format!(
                "the shorter of two lines of play, with {states} and their input; they part above \
                 line {first}, as when two programs write one file"
            ),
            Self::BadLine => format!("{these_lines}, which cannot be read"),
        }
    }
}

#[derive(Default)]
pub(super) struct Tally {
    pub account: Account,
    /// How often each step was taken, and in which line first.
    steps: BTreeMap<Step, (u64, u64)>,
    unlisted: u64,
    pub is_cut: bool,
}

impl Tally {
    pub fn note(&mut self, step: Step, line: &Queued) {
        self.note_at(step, line.number);
    }

    pub fn note_at(&mut self, step: Step, line: u64) {
        self.steps.entry(step).or_insert((0, line)).0 += 1;
    }

    pub fn has_moved_lines(&self) -> bool {
        self.is_cut
            || !self.account.lost.is_empty()
            || self.steps.keys().any(|step| step.moves_lines())
    }

    pub fn has_removed_strays(&self) -> bool {
        self.steps.keys().any(|step| step.removes_strays())
    }

    /// Notes states that were lost from line `first` on, between two good ones of these turns.
    pub fn lose_stretch(&mut self, first: u64, states: u64, turns: (Option<i32>, Option<i32>)) {
        if self.account.lost.len() >= MOST_LISTED {
            self.unlisted += states;
            return;
        }
        let part = match turns {
            (Some(from), Some(to)) => format!("the replay between turns {from} and {to}"),
            (None, Some(to)) => format!("the replay up to turn {to}"),
            _ => String::from("a part of the replay"),
        };
        let states = count(states, "state");
        self.account.lose(format_args!(
            "{part} ({states} from line {first} on); no play is lost, as a good state follows"
        ));
    }

    pub fn finish(mut self) -> Account {
        for (step, (times, first)) in self.steps {
            match step {
                Step::DoubtfulInput | Step::Fork | Step::BadLine => {
                    self.account.lose(step.describe(times, first))
                }
                _ => self.account.did(step.describe(times, first)),
            }
        }
        if self.unlisted > 0 {
            let states = count(self.unlisted, "state");
            self.account.lose(format_args!("{states} in further stretches of the replay"));
        }
        self.account
    }
}

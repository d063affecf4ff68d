//! The input since the last good state, and which of it belongs to the game.
//!
//! Input has no checksum. But each state holds the sum of all time lines before it, so the clocks
//! of two states tell whether the input between them is complete and their own.

use alloc::vec::Vec;
use core::ops::Range;

use savespec::{Limits, Result};

use crate::nethack::order::Kind;

/// The most pairs of a start and an end that are tried for a run of lines that does not belong.
const MOST_PAIRS: usize = 1 << 12;

/// Lines of input, as they are written.
#[derive(Clone, Default)]
pub(super) struct Input {
    bytes: Vec<u8>,
    lines: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    kind: Kind,
    /// Where the line ends, and the sum of the time lines up to there.
    end: usize,
    time: u64,
}

impl Input {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn commands(&self) -> usize {
        self.lines.iter().filter(|line| line.kind == Kind::Command).count()
    }

    pub fn last_kind(&self) -> Option<Kind> {
        self.lines.last().map(|line| line.kind)
    }

    pub fn truncate(&mut self, lines: usize) {
        self.lines.truncate(lines);
        self.bytes.truncate(self.offset_of(self.len()));
    }

    fn push(&mut self, kind: Kind, step: u64, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
        let time = self.time_before(self.len()).wrapping_add(step);
        self.lines.push(Entry { kind, end: self.bytes.len(), time });
    }

    fn offset_of(&self, line: usize) -> usize {
        self.lines[..line].last().map_or(0, |line| line.end)
    }

    fn time_before(&self, line: usize) -> u64 {
        self.lines[..line].last().map_or(0, |line| line.time)
    }

    fn time_of(&self, lines: Range<usize>) -> u64 {
        self.time_before(lines.end).wrapping_sub(self.time_before(lines.start))
    }

    fn without(&self, left_out: Range<usize>) -> Self {
        let mut rest = Self::default();
        for index in (0..left_out.start).chain(left_out.end..self.len()) {
            let bytes = &self.bytes[self.offset_of(index)..self.lines[index].end];
            rest.push(self.lines[index].kind, self.time_of(index..index + 1), bytes);
        }
        rest
    }

    /// How many lines follow a state and each other as they should.
    fn in_order(&self) -> usize {
        let kinds = self.lines.iter().map(|line| line.kind);
        let previous = [Kind::State].into_iter().chain(kinds.clone());
        kinds.zip(previous).take_while(|(kind, previous)| kind.may_follow(*previous)).count()
    }

    fn leads_to_a_state(&self) -> bool {
        self.in_order() == self.len()
            && self.last_kind().is_some_and(|last| Kind::State.may_follow(last))
    }
}

/// What a line that gives no state of the game says about the input before it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Evidence {
    /// It is a lost state whose clock agrees with the input.
    Agrees,
    /// It is a lost state whose clock does not.
    Disagrees,
    /// It cannot be read, so it may hide any number of lines.
    Unreadable,
    /// It is a state that was copied here, or one of another line of play.
    Stray,
}

/// The input that no state has claimed yet.
#[derive(Default)]
pub(super) struct Pending {
    input: Input,
    /// The lines from the first piece of evidence to the last.
    disturbed: Option<Range<usize>>,
    /// How many lines are known to continue the last good state without a gap.
    trusted: usize,
    /// Whether a gap may lie between those and the lines that come now.
    is_adrift: bool,
    /// The clocks in a row that disagreed. One may be damaged itself, but two prove a gap.
    disagreements: u8,
}

impl Pending {
    const GAP: u8 = 2;

    pub fn push(&mut self, kind: Kind, step: u64, bytes: &[u8], limits: &Limits) -> Result<()> {
        self.input.push(kind, step, bytes);
        let size = self.input.bytes.len() + size_of_val(&self.input.lines[..]);
        limits.check_payload("the input between two good states", size as u64).map(drop)
    }

    pub fn input(&self) -> &Input {
        &self.input
    }

    /// The sum of its time lines, and that of those before the last piece of evidence.
    pub fn times(&self) -> (u64, u64) {
        let last = self.disturbed.as_ref().map_or(0, |lines| lines.end);
        (self.input.time_before(self.input.len()), self.input.time_before(last))
    }

    pub fn is_disturbed(&self) -> bool {
        self.disturbed.is_some()
    }

    /// Whether states have been lost, and the input is known to go on through them.
    pub fn is_after_a_loss(&self) -> bool {
        self.disturbed.is_some() && !self.is_adrift
    }

    pub fn weigh(&mut self, evidence: Evidence) {
        let first = self.disturbed.as_ref().map_or(self.input.len(), |lines| lines.start);
        match evidence {
            Evidence::Stray => {
                self.disagreements = Self::GAP;
                // What lies between two stray states is stray too.
                self.input.truncate(first.max(self.trusted));
            }
            _ if self.disagreements >= Self::GAP => {}
            Evidence::Agrees => {
                self.disagreements = 0;
                self.trusted = self.input.len();
            }
            Evidence::Disagrees => self.disagreements += 1,
            Evidence::Unreadable if self.is_adrift => {}
            Evidence::Unreadable => self.trusted = self.input.len(),
        }
        self.is_adrift = evidence != Evidence::Agrees || self.disagreements >= Self::GAP;
        self.disturbed = Some(first..self.input.len());
    }

    /// The input of a state that comes `elapsed` after the last one. A run of lines is left out if
    /// that is the only way to get this time.
    pub fn leading_to(&self, elapsed: u64) -> Option<Input> {
        let all = self.input.len();
        if self.input.time_before(all) == elapsed && self.input.leads_to_a_state() {
            return Some(self.input.clone());
        }
        let mut found = self.selections(elapsed);
        found.next().filter(|first| found.all(|other| other.bytes == first.bytes))
    }

    /// All ways to get `elapsed` by leaving out one run of lines.
    fn selections(&self, elapsed: u64) -> impl Iterator<Item = Input> {
        let all = self.input.len();
        let (last_start, first_end) =
            self.disturbed.clone().map_or((all, 0), |at| (at.start, at.end));
        let is_affordable = (last_start + 1).saturating_mul(all + 1 - first_end) <= MOST_PAIRS;
        let starts = (0..=last_start).take_while(move |_| is_affordable);
        let runs =
            starts.flat_map(move |start| (first_end.max(start)..=all).map(move |end| start..end));
        let surplus = self.input.time_before(all).wrapping_sub(elapsed);
        runs.filter(move |run| self.input.time_of(run.clone()) == surplus)
            .map(|run| self.input.without(run))
            .filter(Input::leads_to_a_state)
    }

    /// Where the last lines start that take `elapsed`, as the input of a state of another chain.
    pub fn start_of_last(&self, elapsed: u64) -> Option<usize> {
        let all = self.input.len();
        let from = self.disturbed.as_ref().map_or(0, |lines| lines.end);
        (from..all).rev().take(MOST_PAIRS).find(|&start| {
            self.input.lines[start].kind == Kind::Command
                && self.input.time_of(start..all) == elapsed
        })
    }

    pub fn split_off(&mut self, start: usize) -> Input {
        let last = self.input.without(0..start);
        self.input.truncate(start);
        last
    }

    /// The lines up to the first gap.
    pub fn before_gap(&self) -> Input {
        let mut input = self.input.clone();
        input.truncate(self.input.in_order());
        if self.is_adrift {
            input.truncate(self.trusted);
        }
        input
    }

    /// The input to keep before a state whose clock does not single any out.
    ///
    /// `elapsed` is given for the games of NetHack, which always keep order and time. Input that is
    /// out of order, or can be read in two ways, is not known to be theirs.
    pub fn as_far_as_known(&self, elapsed: Option<u64>) -> Input {
        if elapsed.is_some_and(|elapsed| self.selections(elapsed).next().is_some()) {
            return Input::default();
        }
        let is_over = self.input.lines.iter().any(|line| line.kind == Kind::GameOver);
        if !self.is_disturbed() && !is_over && elapsed.is_none() {
            return self.input.clone();
        }
        let mut input = self.before_gap();
        let last = input.lines.iter().rposition(|line| Kind::State.may_follow(line.kind));
        input.truncate(last.map_or(0, |last| last + 1));
        input
    }
}

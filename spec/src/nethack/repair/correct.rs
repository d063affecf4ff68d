//! Searching for what a damaged state line once was. Only a checksum makes a candidate count.

use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicUsize};

#[cfg(feature = "parallel")]
use rayon::prelude::*;
use savespec::{Format, Limits, Options};

use super::Progress;
use crate::mdiff::Patcher;
use crate::nethack::compose::diff_line;
use crate::nethack::layout::{Line, Payload};

const ALPHABET: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=$#~";
/// Effort is counted in bytes that are hashed. A line may take this many times the payload limit,
/// which by default is half a minute of one core.
const FOR_A_LINE: u64 = 1024;
/// A log may take as much as this many lines.
const FOR_A_LOG: u64 = 4;
/// The effort of parsing a candidate, and of each of its characters.
const PARSING: (usize, usize) = (8 << 10, 8);
/// A search through more places than this is split into that many parts, for as many threads.
const SPLIT: (usize, usize) = (512, 8);
/// The encoders before June 2017 built a command in 64 bits, and lost the front of longer ones.
const KEPT_BY_OVERFLOW: usize = 8;
const OVERFLOWS_FROM: usize = 1 << 20;

pub(super) fn parse(line: &[u8], limits: &Limits) -> Option<Line> {
    Line::from_bytes_with(line, &Options::DEFAULT.limits(*limits)).ok()
}

pub(super) fn diff_of(line: &[u8], limits: &Limits) -> Option<Vec<u8>> {
    match parse(line, limits)? {
        Line::Diff { payload } => Some(payload.content().bytes.clone()),
        _ => None,
    }
}

/// The state of a backup line, and whether its own checksum confirms that.
pub(super) fn state_of(line: &Line) -> Option<(&[u8], bool)> {
    let Line::Backup { payload, .. } = line else { return None };
    Some((&payload.content().bytes, matches!(payload, Payload::Zlib { .. })))
}

/// The effort that is left.
struct Allowance(u64);

impl Allowance {
    fn cost(len: usize) -> u64 {
        PARSING.0 as u64 + len as u64 * PARSING.1 as u64
    }

    /// Runs a test that counts the bytes it touches, unless the effort is used up.
    fn test(&mut self, len: usize, confirms: impl FnOnce(&mut usize) -> bool) -> Option<bool> {
        self.0 = self.0.checked_sub(Self::cost(len))?;
        let mut touched = 0;
        let is_confirmed = confirms(&mut touched);
        self.0 = self.0.saturating_sub(touched as u64 / 8);
        Some(is_confirmed)
    }
}

/// The lines that differ from one in a single character, which may also be missing or one too many.
struct Neighbours<'a> {
    line: &'a [u8],
    places: Range<usize>,
    /// Whether a character is replaced only by those that differ from it in one bit.
    only_flips: bool,
}

impl<'a> Neighbours<'a> {
    fn new(line: &'a [u8], places: Range<usize>, only_flips: bool) -> Self {
        // A character that cannot be in a payload gives its place away.
        match places.clone().find(|&at| !ALPHABET.contains(&line[at])) {
            Some(at) => Self { line, places: at..at + 1, only_flips: false },
            None => Self { line, places, only_flips },
        }
    }

    /// How many characters may have to be removed and added, by the length of the base64.
    fn shapes(&self) -> &'static [(usize, usize)] {
        let payload = self.line.iter().rev().skip(1).take_while(|byte| !b"$#~".contains(byte));
        match payload.count() % 4 {
            _ if self.places == (0..1) => &[(1, 1), (0, 1)],
            3 if !self.only_flips => &[(0, 1), (1, 1)],
            1 => &[(1, 0), (1, 1)],
            _ => &[(1, 1)],
        }
    }

    /// The effort of trying every character at every place.
    fn effort(&self) -> u64 {
        Allowance::cost(self.line.len()).saturating_mul((self.places.len() * ALPHABET.len()) as u64)
    }

    /// The number of places that a whole search visits.
    fn visits(&self) -> usize {
        self.shapes().len() * (self.places.len() + 1)
    }

    /// Those of one part that pass `confirms`, as far as the allowance goes. `goes_on` is asked at
    /// each place.
    fn confirmed(
        &self,
        (part, parts): (usize, usize),
        allowance: &mut Allowance,
        goes_on: impl Fn() -> bool,
        mut confirms: impl FnMut(&[u8], &mut usize) -> bool,
    ) -> Vec<Vec<u8>> {
        let line = self.line;
        let mut found = Vec::new();
        let mut candidate = Vec::new();
        for &(removed, added) in self.shapes() {
            for at in (self.places.start..self.places.end + 1 - removed).skip(part).step_by(parts) {
                if !goes_on() {
                    return found;
                }
                let is_tried = |new: &&[u8]| {
                    added == 0 || !self.only_flips || (new[0] ^ line[at]).count_ones() == 1
                };
                for new in
                    ALPHABET.chunks(1).take(ALPHABET.len().pow(added as u32)).filter(is_tried)
                {
                    candidate.clear();
                    [&line[..at], &new[..added], &line[at + removed..]]
                        .iter()
                        .for_each(|part| candidate.extend_from_slice(part));
                    match allowance.test(line.len(), |touched| confirms(&candidate, touched)) {
                        None => return found,
                        Some(is_confirmed) => found.extend(is_confirmed.then(|| candidate.clone())),
                    }
                }
            }
        }
        found
    }
}

pub(super) struct Corrector<'a> {
    pub limits: Limits,
    /// The number of the line that is being worked on.
    pub line: u64,
    progress: Progress<'a>,
    spent: u64,
    /// What was right for the last overflow, and so is likely for the next.
    last_front: u16,
}

impl<'a> Corrector<'a> {
    pub fn new(limits: Limits, progress: Progress<'a>) -> Self {
        Self { limits, line: 0, progress, spent: 0, last_front: 0 }
    }

    fn allowance(&self) -> u64 {
        let for_a_line = (self.limits.max_payload as u64).saturating_mul(FOR_A_LINE);
        for_a_line.min(for_a_line.saturating_mul(FOR_A_LOG).saturating_sub(self.spent))
    }

    /// `confirms` gets `state`, or a copy of it for each thread. The search ends once `is_over`.
    fn search(
        &mut self,
        state: &mut Patcher,
        neighbours: Neighbours<'_>,
        is_over: &AtomicBool,
        confirms: impl Fn(&mut Patcher, &[u8], &mut usize) -> bool + Sync,
    ) -> Vec<Vec<u8>> {
        let whole = self.allowance();
        let visited = AtomicUsize::new(0);
        let goes_on = || {
            (self.progress)(self.line, visited.fetch_add(1, Relaxed), neighbours.visits());
            !is_over.load(Relaxed)
        };
        let search = |state: &mut Patcher, part, parts| {
            let share = whole / parts as u64;
            let mut left = Allowance(share);
            let found = neighbours.confirmed((part, parts), &mut left, goes_on, |line, touched| {
                confirms(state, line, touched)
            });
            (found, share - left.0)
        };
        let results: Vec<_> = if neighbours.places.len() <= SPLIT.0 {
            [search(state, 0, 1)].into()
        } else {
            let parts = 0..SPLIT.1;
            #[cfg(feature = "parallel")]
            let parts = parts.into_par_iter();
            parts.map(|part| search(&mut state.clone(), part, SPLIT.1)).collect()
        };
        self.spent += results.iter().map(|(_, effort)| effort).sum::<u64>();
        results.into_iter().flat_map(|(found, _)| found).collect()
    }

    /// The diff lines that differ from `line` in one character at `places`, and that their checksum
    /// confirms.
    pub fn near(&mut self, state: &mut Patcher, line: &[u8], places: Range<usize>) -> Vec<Vec<u8>> {
        let limits = self.limits;
        self.search(
            state,
            Neighbours::new(line, places, false),
            &AtomicBool::new(false),
            |state, candidate, touched| {
                diff_of(candidate, &limits)
                    .is_some_and(|diff| state.confirms(&diff, &limits, touched))
            },
        )
    }

    /// The backup that one wrong, missing or extra character from `start` on explains. Its own
    /// Adler-32 is weak, so the `next` diff must confirm it; after both, the first match is taken.
    pub fn backup(&mut self, line: &[u8], start: usize, next: &[u8]) -> Option<Line> {
        let limits = self.limits;
        let places = start.min(line.len() - 1)..line.len() - 1;
        let is_over = AtomicBool::new(false);
        let confirms = |state: &mut Patcher, candidate: &[u8], touched: &mut usize| {
            let parsed = parse(candidate, &limits);
            let Some((bytes, has_checksum)) = parsed.as_ref().and_then(state_of) else {
                return false;
            };
            *touched += bytes.len();
            state.reset(bytes);
            let is_confirmed = state.confirms(next, &limits, touched);
            is_over.fetch_or(is_confirmed && has_checksum, Relaxed);
            is_confirmed
        };
        // Flipped bits are a tenth of the candidates, and the likeliest.
        for only_flips in [true, false] {
            let neighbours = Neighbours::new(line, places.clone(), only_flips);
            if !only_flips && neighbours.effort() > self.allowance().saturating_mul(2) {
                break;
            }
            let found = self.search(&mut Patcher::default(), neighbours, &is_over, confirms);
            let mut found = found.iter().filter_map(|line| parse(line, &limits));
            if let Some(first) = found.next() {
                return found.all(|other| state_of(&other) == state_of(&first)).then_some(first);
            }
        }
        None
    }

    /// The line with the front of its last command restored. Its checksum was not lost.
    pub fn before_overflow(&mut self, state: &mut Patcher, line: &[u8]) -> Option<Vec<u8>> {
        let mut diff =
            diff_of(line, &self.limits).filter(|_| state.bytes().len() >= OVERFLOWS_FROM)?;
        let at = diff.len().checked_sub(KEPT_BY_OVERFLOW + size_of::<u16>())?;
        let mut left = Allowance(self.allowance());
        for front in [self.last_front].into_iter().chain(0..=u16::MAX) {
            diff[at..][..size_of::<u16>()].copy_from_slice(&front.to_be_bytes());
            match left.test(diff.len(), |touched| state.confirms(&diff, &self.limits, touched)) {
                // A long game has thousands of these, so finding one counts as no effort.
                Some(true) => {
                    self.last_front = front;
                    return diff_line(&diff).ok();
                }
                Some(false) => {}
                None => break,
            }
        }
        self.spent += self.allowance() - left.0;
        None
    }
}

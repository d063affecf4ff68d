//! Searching for the diff that a damaged line once was. Only a checksum makes a candidate count.

use alloc::vec::Vec;

use savespec::{Format, Limits, Options};

use crate::mdiff::Patcher;
use crate::nethack::compose::diff_line;
use crate::nethack::layout::Line;

const ALPHABET: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=$#~";
/// Effort is counted in bytes that are hashed. One line may take a few seconds, a log some ten times that.
const FOR_A_LINE: usize = u32::MAX as usize;
const LINES_IN_VAIN: usize = 8;
/// The effort of parsing a candidate, and of each of its characters.
const PARSING: (usize, usize) = (8 << 10, 8);
/// The encoders before June 2017 built a command in 64 bits, and lost the front of longer ones.
const KEPT_BY_OVERFLOW: usize = 8;
const OVERFLOWS_FROM: usize = 1 << 20;

pub(super) fn diff_of(line: &[u8], limits: &Limits) -> Option<Vec<u8>> {
    match Line::from_bytes_with(line, &Options::DEFAULT.limits(*limits)) {
        Ok(Line::Diff { payload }) => Some(payload.content().bytes.clone()),
        _ => None,
    }
}

#[derive(Default)]
pub(super) struct Corrector {
    pub limits: Limits,
    /// The effort for the present line, and that for all lines in units of the most for one.
    effort: usize,
    spent: f32,
    /// What was right for the last overflow, and so is likely for the next.
    last_front: u16,
}

impl Corrector {
    fn start(&mut self) {
        self.spent += core::mem::take(&mut self.effort) as f32 / FOR_A_LINE as f32;
        self.effort = if self.spent > LINES_IN_VAIN as f32 { FOR_A_LINE } else { 0 };
    }

    /// `None` once the effort is used up.
    fn tries(
        &mut self,
        len: usize,
        confirms: impl FnOnce(&Limits, &mut usize) -> bool,
    ) -> Option<bool> {
        self.effort = self
            .effort
            .checked_add(PARSING.0 + len * PARSING.1)
            .filter(|effort| *effort < FOR_A_LINE)?;
        let mut hashed = 0;
        let is_confirmed = confirms(&self.limits, &mut hashed);
        self.effort = self.effort.saturating_add(hashed / 8);
        Some(is_confirmed)
    }

    /// The lines that differ from `line` in one character at `places`, and that their checksum
    /// confirms. The character may also be missing or one too many.
    pub fn near(
        &mut self,
        state: &mut Patcher,
        line: &[u8],
        places: core::ops::Range<usize>,
    ) -> Vec<Vec<u8>> {
        self.start();
        // A character that cannot be in a diff line gives its place away.
        let stray = line[..line.len() - 1].iter().position(|byte| !ALPHABET.contains(byte));
        let places = stray.filter(|at| places.contains(at)).map_or(places.clone(), |at| at..at + 1);
        let digits =
            line[..line.len() - 1].iter().rev().take_while(|byte| !b"$#~".contains(byte)).count();
        let shapes: &[(usize, usize)] = match digits % 4 {
            _ if places == (0..1) => &[(1, 1), (0, 1)],
            3 => &[(0, 1), (1, 1)],
            1 => &[(1, 0), (1, 1)],
            _ => &[(1, 1)],
        };
        let (mut found, mut candidate) = (Vec::new(), Vec::new());
        for (&(removed, added), at) in shapes
            .iter()
            .flat_map(|shape| (places.start..places.end + 1 - shape.0).map(move |at| (shape, at)))
        {
            for new in ALPHABET.chunks(1).take(if added == 0 { 1 } else { ALPHABET.len() }) {
                candidate.clear();
                [&line[..at], &new[..added], &line[at + removed..]]
                    .iter()
                    .for_each(|part| candidate.extend_from_slice(part));
                let confirms = |limits: &Limits, effort: &mut usize| {
                    diff_of(&candidate, limits)
                        .is_some_and(|diff| state.confirms(&diff, limits, effort))
                };
                match self.tries(line.len(), confirms) {
                    None => return found,
                    Some(is_confirmed) => found.extend(
                        (is_confirmed && !found.contains(&candidate)).then(|| candidate.clone()),
                    ),
                }
            }
        }
        found
    }

    /// The line with the front of its last command restored. Its checksum was not lost.
    pub fn before_overflow(&mut self, state: &mut Patcher, line: &[u8]) -> Option<Vec<u8>> {
        let mut diff =
            diff_of(line, &self.limits).filter(|_| state.bytes().len() >= OVERFLOWS_FROM)?;
        let at = diff.len().checked_sub(KEPT_BY_OVERFLOW + size_of::<u16>())?;
        self.start();
        for front in [self.last_front].into_iter().chain(0..=u16::MAX) {
            diff[at..][..size_of::<u16>()].copy_from_slice(&front.to_be_bytes());
            if self.tries(diff.len(), |limits, effort| state.confirms(&diff, limits, effort))? {
                // A long game has thousands of these, and finding one is no waste.
                (self.last_front, self.effort) = (front, 0);
                return diff_line(&diff).ok();
            }
        }
        None
    }
}

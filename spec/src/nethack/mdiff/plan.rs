//! A diff as a change to the old string: one stretch is replaced, and single places are patched.

use alloc::vec::Vec;
use core::ops::Range;

use crc32fast::hash;

use super::crc::{Multiplier, Work, reduce};
use super::interpret::Output;

/// Copies at one distance, with the new bytes between them.
#[derive(Clone, Copy, Debug)]
struct Run {
    from: usize,
    to: usize,
    len: usize,
}

/// New bytes. Theirs follow those of the patch before in `Plan::literals`.
#[derive(Clone, Copy, Debug)]
struct Patch {
    to: usize,
    len: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    runs: Vec<Run>,
    patches: Vec<Patch>,
    literals: Vec<u8>,
    /// The length of the new string.
    len: usize,
    /// The old bytes that `window` replaces. All before them stay, and all after them move as one.
    replaced: Range<usize>,
    window: Vec<u8>,
}

impl Output for Plan {
    #[inline(always)]
    fn copy(&mut self, _: &[u8], range: Range<usize>) {
        match self.runs.last_mut() {
            Some(run) if run.from + (self.len - run.to) == range.start => {
                run.len = range.end - run.from
            }
            _ => self.runs.push(Run { from: range.start, to: self.len, len: range.len() }),
        }
        self.len += range.len();
    }

    #[inline(always)]
    fn append(&mut self, bytes: &[u8]) {
        self.patches.push(Patch { to: self.len, len: bytes.len() });
        match bytes {
            [byte] => self.literals.push(*byte),
            _ => self.literals.extend_from_slice(bytes),
        }
        self.len += bytes.len();
    }
}

impl Plan {
    pub fn clear(&mut self) {
        self.runs.clear();
        self.patches.clear();
        self.literals.clear();
        self.window.clear();
        self.len = 0;
    }

    /// The bytes that are copied or hashed to carry it out, roughly.
    pub fn effort(&self) -> usize {
        self.window.len()
            + self.replaced.len()
            + if self.window.len() == self.replaced.len() { 0 } else { self.len / 2 }
    }

    #[inline(always)]
    fn patches(&self) -> impl Iterator<Item = (usize, &[u8])> {
        self.patches
            .iter()
            .scan(&self.literals[..], |rest, patch| Some((patch.to, rest.split_off(..patch.len)?)))
    }

    /// Finds the stretch that is replaced, and builds what replaces it.
    #[inline]
    pub fn find_replacement(&mut self, old: &[u8]) {
        let stays = |run: &&Run| run.from == run.to;
        if self.len == old.len() && self.runs.iter().all(|run| stays(&run)) {
            self.replaced = self.len..self.len;
            return;
        }
        let start = self.runs.first().filter(stays).map_or(0, |run| run.len + run.to);
        let last = self
            .runs
            .last()
            .filter(|run| run.to >= start && old.len() - run.from == self.len - run.to);
        let mut end = last.map_or(self.len, |run| run.to + start.saturating_sub(run.from));
        if let Some(patch) = self
            .patches
            .get(self.patches.partition_point(|patch| patch.to + patch.len <= end))
            .filter(|patch| patch.to < end)
        {
            end = patch.to + patch.len;
        }
        self.replaced = start..old.len() - (self.len - end);

        let mut window = core::mem::take(&mut self.window);
        for run in self.runs.iter().filter(|run| (start..end).contains(&run.to)) {
            window.resize(run.to - start, 0);
            window.extend_from_slice(&old[run.from..][..run.len.min(end - run.to)]);
        }
        window.resize(end - start, 0);
        for (to, bytes) in self.patches().filter(|(to, _)| (start..end).contains(to)) {
            window[to - start..][..bytes.len()].copy_from_slice(bytes);
        }
        self.window = window;
    }

    /// Turns the old string into the new one.
    #[inline]
    pub fn carry_out(&self, bytes: &mut Vec<u8>) {
        let old_len = bytes.len();
        let end = self.replaced.start + self.window.len();
        if end != self.replaced.end {
            bytes.resize(old_len.max(self.len), 0);
            bytes.copy_within(self.replaced.end..old_len, end);
            bytes.truncate(self.len);
        }
        bytes[self.replaced.start..end].copy_from_slice(&self.window);
        for (to, patch) in self.patches() {
            match patch {
                [byte] => bytes[to] = *byte,
                _ => bytes[to..][..patch.len()].copy_from_slice(patch),
            }
        }
    }
}

/// The checksum of the new string, from the old string and its checksum.
pub(super) struct NewCrc<'a>(pub &'a Plan, pub &'a [u8], pub u32);

impl Work for NewCrc<'_> {
    #[inline(always)]
    fn run(self, multiplier: impl Multiplier) -> u32 {
        let Self(plan, old, old_crc) = self;
        let power = |bytes: usize| multiplier.power((bytes as u64 % u64::from(u32::MAX)) as u32);
        let Range { start, end } = plan.replaced.clone();
        let window = &plan.window[..];
        let mut sum = 0;
        if end > start || !window.is_empty() {
            let mut change = hash(&old[start..end]) ^ hash(window);
            if end - start != window.len() {
                // The bytes in front get another distance from the end. Theirs is the whole
                // checksum less that of the rest, so the shorter side is the one to hash.
                let rest = old.len() - start;
                let undo =
                    || multiplier.power(u32::MAX - (rest as u64 % u64::from(u32::MAX)) as u32);
                let front = if start <= rest {
                    hash(&old[..start])
                } else {
                    multiplier.product(old_crc ^ hash(&old[start..]), undo())
                };
                change ^= multiplier.product(front, power(end - start) ^ power(window.len()));
            }
            sum = multiplier.wide(change, power(old.len() - end));
        }
        for (to, new) in plan.patches() {
            let from = match to.checked_sub(start) {
                None => to,
                Some(inside) if inside < window.len() => continue,
                Some(_) => old.len() - (plan.len - to),
            };
            let old = &old[from..][..new.len()];
            let distance = plan.len - to;
            sum ^= if new.len() <= size_of::<u32>() {
                let word = old
                    .iter()
                    .zip(new)
                    .rev()
                    .fold(0, |word, (old, new)| word << 8 | u32::from(old ^ new));
                multiplier.wide(word, power(distance))
            } else {
                multiplier.wide(hash(old) ^ hash(new), power(distance - new.len()))
            };
        }
        old_crc ^ reduce(sum)
    }
}

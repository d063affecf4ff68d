//! Decides where to seek.
//!
//! Between seeks, each new byte lies opposite the old byte at a fixed distance, the shift. A few
//! shifts are followed at once, each with the estimated cost of the cheapest diff that ends on it.
//! Records resemble each other, so the longest match is often not the cheapest.

use alloc::vec;
use alloc::vec::Vec;

use super::index::Index;
use super::{common_prefix, opposite};

/// From `start` on, new bytes lie opposite the old ones at this `shift`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stretch {
    pub start: usize,
    pub shift: isize,
}

// Estimates, in quarters of a byte.
const LITERAL: u64 = 4;
const COMMAND: u64 = 6;
const SEEK: u64 = 16;
const NEVER: u64 = u64::MAX / 2;

const MAX_TRACKS: usize = 12;
/// A match of this length is taken whole.
const LONG_MATCH: usize = 48;
/// Other shifts are looked for where this many of the next `WINDOW` bytes differ.
const TROUBLE: usize = 10;
const WINDOW: usize = 128;
/// How far ahead they are looked for.
const SCOUT: usize = 24;
/// After this many searches in vain, ever more new bytes are passed over between two.
const PATIENCE: usize = 256;
const MAX_STRIDE: usize = 512;

/// The cheapest known way to reach the present position in some manner.
#[derive(Clone, Copy)]
struct Route {
    cost: u64,
    /// Where its last stretch starts.
    start: usize,
    /// The stretch before that, in `Aligner::trail`.
    before: Option<usize>,
}

impl Route {
    fn plus(self, cost: u64) -> Self {
        Self { cost: self.cost + cost, ..self }
    }

    fn or(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }
}

const NO_ROUTE: Route = Route { cost: NEVER, start: 0, before: None };

/// One shift, with the routes whose last byte was copied and was written out.
struct Track {
    shift: isize,
    copying: Route,
    writing: Route,
    /// Up to where it has been of use, or is known to match.
    useful_until: usize,
}

impl Track {
    fn best(&self) -> Route {
        self.copying.or(self.writing)
    }
}

struct Aligner<'a> {
    old: &'a [u8],
    new: &'a [u8],
    tracks: Vec<Track>,
    /// The stretches that some route has left, each with the one before it.
    trail: Vec<(Stretch, Option<usize>)>,
    index: Option<Index<'a>>,
    scouted: usize,
    /// The scouts in a row that found nothing.
    misses: usize,
}

/// The stretches of `new`, in order. The first starts at 0 with no shift, and may be empty.
pub(super) fn align(old: &[u8], new: &[u8]) -> Vec<Stretch> {
    let first = Track {
        shift: 0,
        copying: Route { cost: 0, ..NO_ROUTE },
        writing: NO_ROUTE,
        useful_until: 0,
    };
    let mut aligner = Aligner {
        old,
        new,
        tracks: vec![first],
        trail: Vec::new(),
        index: None,
        scouted: 0,
        misses: 0,
    };
    let mut position = 0;
    while position < new.len() {
        position = aligner.advance(position);
    }
    let last = aligner.leave(aligner.leader());
    let trail = core::iter::successors(Some(last), |&step| aligner.trail[step].1);
    let mut stretches: Vec<_> = trail.map(|step| aligner.trail[step].0).collect();
    stretches.reverse();
    stretches
}

impl Aligner<'_> {
    fn leader(&self) -> usize {
        (0..self.tracks.len()).min_by_key(|&track| self.tracks[track].best().cost).unwrap_or(0)
    }

    /// Records the last stretch of a track's best route, so that others can go on from it.
    fn leave(&mut self, track: usize) -> usize {
        let track = &self.tracks[track];
        let step = (Stretch { start: track.best().start, shift: track.shift }, track.best().before);
        if self.trail.last() != Some(&step) {
            self.trail.push(step);
        }
        self.trail.len() - 1
    }

    fn advance(&mut self, position: usize) -> usize {
        let leader = self.leader();
        self.tracks[leader].useful_until = self.tracks[leader].useful_until.max(position);
        let shift = self.tracks[leader].shift;
        let cost = self.tracks[leader].best().cost;
        let facing = opposite(self.old, position, shift);
        let rest = &self.new[position..];
        let matched = if facing.first() == rest.first() { common_prefix(facing, rest) } else { 0 };
        if matched >= LONG_MATCH {
            self.skip(position, matched, leader);
            return position + matched;
        }
        let seek = Route { cost: cost + SEEK, start: position, before: Some(self.leave(leader)) };
        if matched == 0 && position + SCOUT / 2 >= self.scouted && is_trouble(facing, rest) {
            self.scout(position, shift);
        }
        let byte = rest[0];
        for track in &mut self.tracks {
            let copying = track.copying;
            let writing = track.writing;
            track.writing = writing.plus(LITERAL).or(copying.plus(COMMAND + LITERAL)).or(NO_ROUTE);
            track.copying = match opposite(self.old, position, track.shift).first() {
                Some(&old) if old == byte => copying.or(writing).or(seek),
                Some(&old) if old.wrapping_add(1) == byte => {
                    copying.plus(COMMAND + LITERAL / 2).or(NO_ROUTE)
                }
                _ => NO_ROUTE,
            };
        }
        position + 1
    }

    /// Passes a long match of the leader. Other tracks keep their routes only if they match too.
    fn skip(&mut self, position: usize, len: usize, leader: usize) {
        let matched = &self.new[position..position + len];
        for (index, track) in self.tracks.iter_mut().enumerate() {
            let keeps_up =
                index == leader || opposite(self.old, position, track.shift).starts_with(matched);
            (track.copying, track.writing) =
                (if keeps_up { track.best() } else { NO_ROUTE }, NO_ROUTE);
        }
    }

    /// Adds tracks for the matches that start just ahead.
    fn scout(&mut self, position: usize, shift: isize) {
        let ahead = self.scouted.max(position)..self.new.len().min(position + SCOUT);
        self.scouted = ahead.end + self.misses.saturating_sub(PATIENCE).min(MAX_STRIDE);
        self.misses += 1;
        // What follows an insertion or a deletion is often unchanged up to the end.
        self.follow(self.old.len() as isize - self.new.len() as isize, position);
        let end = ahead.end;
        for start in ahead {
            let index = self.index.get_or_insert_with(|| Index::new(self.old));
            if let Some((place, len)) =
                index.find(&self.new[start..], start.saturating_add_signed(shift))
            {
                self.follow(place as isize - start as isize, start + len);
                (self.misses, self.scouted) = (0, end);
            }
        }
    }

    fn follow(&mut self, shift: isize, useful_until: usize) {
        if let Some(known) = self.tracks.iter_mut().find(|track| track.shift == shift) {
            known.useful_until = known.useful_until.max(useful_until);
            return;
        }
        if self.tracks.len() == MAX_TRACKS {
            let leader = self.leader();
            let others = (0..MAX_TRACKS).filter(|&track| track != leader);
            self.tracks
                .remove(others.min_by_key(|&track| self.tracks[track].useful_until).unwrap_or(0));
        }
        self.tracks.push(Track { shift, copying: NO_ROUTE, writing: NO_ROUTE, useful_until });
    }
}

fn is_trouble(old: &[u8], new: &[u8]) -> bool {
    let new = &new[..new.len().min(WINDOW)];
    let equal = old.iter().zip(new).filter(|(old, new)| old == new).count();
    new.len() - equal >= TROUBLE.min(new.len() / 2)
}

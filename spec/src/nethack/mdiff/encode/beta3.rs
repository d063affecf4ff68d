//! Chooses beta3 commands.
//!
//! A command's cost depends on the list and on the anchor that earlier commands left. So for each
//! change the few cheapest ways of getting there are kept, and all of them are continued.

use alloc::vec;
use alloc::vec::Vec;

use savespec::Result;
use savespec::mru::{Encoder, Model};

use super::changes::{Change, Kind};
use super::opposite;
use crate::mdiff::interpret::to_grid;
use crate::mdiff::layout::{Beta3, MONSTER_RECORD, STEPS};

/// How many ways to each change are kept.
const BEAM: usize = 4;
/// One command may cover this many changes, if no more than `MAX_GAP` equal bytes lie between two.
const MAX_JOINED: usize = 16;
const MAX_GAP: usize = 3;
/// A run of differing bytes up to this length may be split anywhere.
const SHORT_RUN: usize = 3;
/// The search starts afresh from its best way after this many changes, which bounds its memory.
const BATCH: usize = 4096;

/// One way to have written the output up to the end of some change.
#[derive(Clone, Copy)]
struct Way<'a> {
    bits: usize,
    model: Model<Beta3<'static>>,
    /// Only its place within a record matters.
    anchor: usize,
    /// The change and the way that this one continues.
    from: (usize, usize),
    /// The bytes that a `copy` command takes first.
    copy: Option<u64>,
    command: Beta3<'a>,
}

pub(super) fn encode(old: &[u8], new: &[u8], changes: &[Change]) -> Result<Vec<u8>> {
    let mut encoder = Encoder::<Beta3>::new();
    let crc = crc32fast::hash(new);
    let mut position = 0;
    let mut anchor = 0;
    for batch in split(new, changes).chunks(BATCH) {
        let first = Way {
            bits: 0,
            model: encoder.model(),
            anchor,
            from: (0, 0),
            copy: None,
            command: Beta3::Wider,
        };
        let mut search = Search {
            old,
            new,
            crc,
            beams: vec![Beam { ways: [first; BEAM], len: 0 }; batch.len() + 1],
        };
        search.beams[0].len = 1;
        for done in 0..batch.len() {
            search.continue_from(done, position, &batch[done..]);
            position = batch[done].bytes.end;
        }
        let best = search.beams[batch.len()].ways[0];
        let earlier =
            |way: &Way<'_>| (way.from.0 > 0).then(|| search.beams[way.from.0].ways[way.from.1]);
        for way in core::iter::successors(Some(best), earlier).collect::<Vec<_>>().iter().rev() {
            way.copy.map_or(Ok(()), |copy| encoder.push(&Beta3::Copy { copy }))?;
            encoder.push(&way.command)?;
        }
        anchor = best.anchor;
    }
    Ok(encoder.finish())
}

/// Cuts changes wherever another command might take over: in short runs, and around zeros.
fn split(new: &[u8], changes: &[Change]) -> Vec<Change> {
    let mut parts = Vec::with_capacity(changes.len() * 2);
    for Change { bytes, kind } in changes {
        let mut start = bytes.start;
        let zeros_from = |position: usize| new[position..bytes.end].starts_with(&[0; SHORT_RUN]);
        let zeros_before = |position: usize| new[bytes.start..position].ends_with(&[0; SHORT_RUN]);
        for position in bytes.start + 1..bytes.end {
            let edge = if new[position] == 0 {
                new[position - 1] != 0 && zeros_from(position)
            } else {
                zeros_before(position)
            };
            if bytes.len() <= SHORT_RUN || edge {
                parts.push(Change { bytes: start..position, kind: *kind });
                start = position;
            }
        }
        parts.push(Change { bytes: start..bytes.end, kind: *kind });
    }
    parts
}

/// The cheapest ways to one change that differ in what they leave behind, cheapest first.
#[derive(Clone, Copy)]
struct Beam<'a> {
    ways: [Way<'a>; BEAM],
    len: usize,
}

impl<'a> Beam<'a> {
    #[inline]
    fn offer(&mut self, way: Way<'a>) {
        let same = |other: &Way<'_>| other.model == way.model && other.anchor == way.anchor;
        let mut place =
            self.ways[..self.len].iter().position(same).unwrap_or(self.len.min(BEAM - 1));
        if place < self.len && self.ways[place].bits <= way.bits {
            return;
        }
        self.len = self.len.max(place + 1);
        while place > 0 && self.ways[place - 1].bits > way.bits {
            self.ways[place] = self.ways[place - 1];
            place -= 1;
        }
        self.ways[place] = way;
    }
}

struct Search<'a> {
    old: &'a [u8],
    new: &'a [u8],
    crc: u32,
    /// By the number of changes that are done.
    beams: Vec<Beam<'a>>,
}

impl<'a> Search<'a> {
    /// Offers every form that starts at `position` and covers the first few of `changes`.
    fn continue_from(&mut self, done: usize, position: usize, changes: &[Change]) {
        let start = changes[0].bytes.start;
        let copy = (start - position) as u64;
        let beam = self.beams[done];
        for (index, way) in beam.ways[..beam.len].iter().enumerate() {
            let direct = Way { from: (done, index), copy: None, ..*way };
            let copied = if copy == 0 { direct } else { direct.after_copy(position, start) };
            let shift = match changes[0].kind {
                Kind::Differ { shift } => shift,
                Kind::Seek { back } => {
                    self.offer(done + 1, copied, Beta3::Seek { back });
                    continue;
                }
                Kind::End => {
                    self.offer(done + 1, direct, Beta3::EofCrc32 { crc: self.crc, copy });
                    continue;
                }
            };
            let mut end = start;
            for (joined, change) in changes.iter().take(MAX_JOINED).enumerate() {
                if !matches!(change.kind, Kind::Differ { .. }) || change.bytes.start - end > MAX_GAP
                {
                    break;
                }
                end = change.bytes.end;
                let goal = done + joined + 1;
                let data = &self.new[start..end];
                self.offer(goal, direct, Beta3::CopyEdit1 { copy, data });
                self.offer(goal, direct, Beta3::CopyEdit { data, copy });
                self.offer(goal, copied, Beta3::Edit { data });
                if let Ok(zeros) = data.len().try_into()
                    && data.iter().all(|&byte| byte == 0)
                {
                    self.offer(goal, direct, Beta3::Erase { zeros, copy });
                }
                if data.len() <= 2 {
                    self.offer_steps(goal, direct, position, start..end, shift);
                }
            }
        }
    }

    /// The forms for one or two bytes that went up or down by one.
    fn offer_steps(
        &mut self,
        goal: usize,
        direct: Way<'a>,
        position: usize,
        bytes: core::ops::Range<usize>,
        shift: isize,
    ) {
        let old = opposite(self.old, bytes.start, shift);
        let step =
            |index: usize| Some(self.new[bytes.start + index].wrapping_sub(*old.get(index)?) as i8);
        let Some(first) = step(0) else { return };
        let moves = match bytes.len() {
            1 => [
                Some((bytes.start, [first, 0])),
                (bytes.start > position).then(|| (bytes.start - 1, [0, first])),
            ],
            _ => [
                step(1).filter(|&second| second != 0).map(|second| (bytes.start, [first, second])),
                None,
            ],
        };
        if bytes.len() == 1 && first == 1 {
            self.offer(goal, direct, Beta3::Increment { copy: (bytes.start - position) as u64 });
        }
        for (x, step) in moves.into_iter().flatten() {
            let Some(direction) = STEPS.iter().position(|known| *known == step) else { continue };
            let coord = Beta3::Coord {
                direction: direction as u8,
                records: ((x - position) / MONSTER_RECORD) as u64,
            };
            let way = if to_grid(direct.anchor, x) == 0 {
                direct
            } else {
                direct.after_copy(position, position + to_grid(x, position))
            };
            self.offer(goal, way, coord);
        }
    }

    #[inline(always)]
    fn offer(&mut self, goal: usize, mut way: Way<'a>, command: Beta3<'a>) {
        if let Some(bits) = way.model.advance(&command) {
            self.beams[goal].offer(Way { bits: way.bits + bits, command, ..way });
        }
    }
}

impl Way<'_> {
    fn after_copy(mut self, position: usize, end: usize) -> Self {
        let copy = (end - position) as u64;
        self.bits += self.model.advance(&Beta3::Copy { copy }).unwrap_or(0);
        Self { anchor: end % MONSTER_RECORD, copy: Some(copy), ..self }
    }
}

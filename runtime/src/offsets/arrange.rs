//! Laying out the targets and gaps of one region.
//!
//! They keep their former order and follow one another without room between them. In a file that
//! was read they covered the region exactly, so nothing moves unless something changed its length.

use alloc::vec::Vec;

use crate::Result;
use crate::field::Int;

/// Aligning can undo what trimming has gained, so a region of fixed size gets several tries.
const MOST_TRIMS: usize = 8;

/// A region to be filled. All places count from where its offsets do.
pub(crate) struct Room {
    pub start: usize,
    pub size: Option<usize>,
    pub filler: u8,
    pub gaps: Vec<Gap>,
}

pub(crate) struct Gap {
    pub was: usize,
    pub bytes: Vec<u8>,
}

/// The bytes of one target, and where it may lie.
pub(crate) struct Piece {
    pub bytes: Vec<u8>,
    pub was: Option<usize>,
    pub is_text: bool,
    /// Its place must be `residue` plus a multiple of `modulus`.
    pub modulus: Int,
    pub residue: Int,
    /// The place whose offset would say that there is no target.
    pub null_place: Option<Int>,
}

impl Piece {
    /// The first place from `earliest` on at which it may lie.
    fn first_place(&self, earliest: usize) -> usize {
        let mut place =
            earliest as Int + self.residue.saturating_sub(earliest as Int).rem_euclid(self.modulus);
        if Some(place) == self.null_place {
            place += self.modulus;
        }
        usize::try_from(place).unwrap_or(usize::MAX)
    }
}

/// A piece or a gap that was in the file before, at its new place.
struct Laid<'a> {
    was: usize,
    place: usize,
    bytes: &'a [u8],
    is_text: bool,
}

/// The bytes of a region, and the place of each piece.
pub(crate) struct Arrangement {
    pub bytes: Vec<u8>,
    pub places: Vec<usize>,
    /// How many of the bytes are new filler.
    pub filled: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Item {
    /// A new piece that no old one precedes.
    FirstPiece(usize),
    Piece(usize),
    Gap(usize),
}

impl Room {
    /// Lays out `pieces`, which are in the order of the value, with at most `most_filler` new bytes.
    /// If they do not fit a fixed size, the result is longer than that.
    pub fn arrange(mut self, pieces: &[Piece], most_filler: usize) -> Result<Arrangement> {
        let mut arrangement = self.lay_out(pieces, most_filler)?;
        let Some(size) = self.size else { return Ok(arrangement) };
        for _ in 0..MOST_TRIMS {
            let Some(excess @ 1..) = arrangement.bytes.len().checked_sub(size) else { break };
            self.trim_filler(excess);
            arrangement = self.lay_out(pieces, most_filler)?;
        }
        self.fill_up_to(&mut arrangement, self.start.saturating_add(size), most_filler)?;
        Ok(arrangement)
    }

    /// Takes up to `excess` bytes from the ends of the gaps, but only filler, so that nothing is lost.
    fn trim_filler(&mut self, mut excess: usize) {
        let is_filler = |byte: &&u8| **byte == self.filler;
        for Gap { bytes, .. } in self.gaps.iter_mut().rev() {
            let leading = bytes.iter().take(excess).take_while(is_filler).count();
            bytes.drain(..leading);
            let trailing = bytes.iter().rev().take(excess - leading).take_while(is_filler).count();
            bytes.truncate(bytes.len() - trailing);
            excess -= leading + trailing;
        }
    }

    /// The gaps and the pieces in the order of the file. A new piece follows the one before it.
    /// Pieces that were there before and are empty now are left out.
    fn order(&self, pieces: &[Piece]) -> Vec<Item> {
        let old = |piece: &Piece| piece.was.filter(|_| !piece.bytes.is_empty());
        let first_old = pieces.iter().filter_map(old).min().unwrap_or(usize::MAX);
        let mut items: Vec<_> =
            self.gaps.iter().enumerate().map(|(index, gap)| (gap.was, Item::Gap(index))).collect();
        let mut previous = None;
        for (index, piece) in pieces.iter().enumerate() {
            previous = old(piece).or(previous);
            match previous {
                _ if piece.was.is_some() && piece.bytes.is_empty() => {}
                Some(was) => items.push((was, Item::Piece(index))),
                None => items.push((first_old, Item::FirstPiece(index))),
            }
        }
        items.sort_unstable();
        items.into_iter().map(|(_, item)| item).collect()
    }

    fn lay_out(&self, pieces: &[Piece], most_filler: usize) -> Result<Arrangement> {
        let mut out =
            Arrangement { bytes: Vec::new(), places: alloc::vec![0; pieces.len()], filled: 0 };
        let mut laid = Vec::new();
        let mut items = self.order(pieces).into_iter().peekable();
        while let Some(item) = items.next() {
            let end = self.start + out.bytes.len();
            match item {
                Item::Gap(index) => {
                    let Gap { was, bytes } = &self.gaps[index];
                    laid.push(Laid { was: *was, place: end, bytes, is_text: false });
                    let next = items.peek().and_then(|next| match next {
                        Item::Piece(next) => Some(&pieces[*next]),
                        _ => None,
                    });
                    if !next.is_some_and(|next| self.only_aligns(&self.gaps[index], next)) {
                        out.bytes.extend(bytes);
                    }
                }
                Item::FirstPiece(index) | Item::Piece(index) => {
                    let piece @ Piece { bytes, is_text, .. } = &pieces[index];
                    if let Some(place) = shared_place(piece, &laid) {
                        out.places[index] = place;
                        continue;
                    }
                    let place = piece.first_place(end);
                    self.fill_up_to(&mut out, place, most_filler)?;
                    laid.extend(piece.was.map(|was| Laid { was, place, bytes, is_text: *is_text }));
                    out.places[index] = place;
                    out.bytes.extend(bytes);
                }
            }
        }

        for (index, piece) in pieces.iter().enumerate().filter(|(_, piece)| piece.bytes.is_empty())
        {
            let Some(was) = piece.was else { continue };
            let place = piece.first_place(self.moved(was, &laid));
            self.fill_up_to(&mut out, place, most_filler)?;
            out.places[index] = place;
        }
        Ok(out)
    }

    /// Whether a gap is just what aligning the piece after it gives. Such a gap is made anew, or
    /// else each edit would add to it.
    fn only_aligns(&self, gap: &Gap, next: &Piece) -> bool {
        let end = gap.was.checked_add(gap.bytes.len());
        let is_filler = gap.bytes.iter().all(|&byte| byte == self.filler);
        is_filler && next.was == end && end == Some(next.first_place(gap.was))
    }

    /// Where the place `was` is now, given that it moves with what it lay in or after.
    fn moved(&self, was: usize, laid: &[Laid<'_>]) -> usize {
        match laid[..laid.partition_point(|other| other.was <= was)].last() {
            Some(before) => before.place + before.bytes.len().min(was - before.was),
            None => was.min(self.start),
        }
    }

    fn fill_up_to(&self, out: &mut Arrangement, place: usize, most_filler: usize) -> Result<()> {
        let missing = place.saturating_sub(self.start + out.bytes.len());
        out.filled = out.filled.saturating_add(missing);
        if out.filled > most_filler {
            return Err(crate::limits::exceeded("the filler", crate::Limit::Payload, most_filler));
        }
        out.bytes.resize(out.bytes.len() + missing, self.filler);
        Ok(())
    }
}

/// The place of bytes that `piece` shared with another when it was read, if they are still equal.
fn shared_place(piece: &Piece, laid: &[Laid<'_>]) -> Option<usize> {
    // Of several that shared one place some may have been edited, so the last alone does not tell.
    const MOST_COMPARED: usize = 16;

    let was = piece.was?;
    laid.iter().rev().take(MOST_COMPARED).find_map(|other| {
        let skipped = was - other.was;
        let may_share = skipped == 0 || (piece.is_text && other.is_text);
        let place = other.place + skipped.min(other.bytes.len());
        let is_equal = || other.bytes.get(skipped..) == Some(&piece.bytes);
        (may_share && is_equal() && piece.first_place(place) == place).then_some(place)
    })
}

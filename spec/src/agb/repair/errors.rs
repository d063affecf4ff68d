//! Correcting the bytes of a chain: each bad block's CRC-16 proposes errors, and the CRC-32 of the
//! whole picks the right ones.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;
use core::ops::Range;

use savespec::checksum::{Checksum, Crc32};
use savespec::repair::{Flip, Reach, Suspects};

use super::search::{BlockSearch, flipped};
use crate::agb::fields::{self, CRC};
use crate::agb::layout::BEFORE_BODY;

/// The most candidates that one CRC-32 judges. A wrong one then passes less than once in 4,096 times.
const MOST_CANDIDATES: usize = 1 << 19;
/// The most bytes of blocks that are searched, which bounds the time.
const MOST_SEARCHED: usize = 1 << 20;

/// A bad block at its place in a chain.
pub(super) struct BadLink<'a> {
    pub block: u16,
    pub bytes: &'a [u8],
    pub next: u16,
    /// Where its payload lies in the part.
    pub place: Range<usize>,
}

/// One way to mend a block, in the offsets of the part.
struct Proposal {
    flips: Vec<Flip>,
    /// What it does to the CRC-32.
    effect: u128,
}

type Proposals = Rc<Vec<Proposal>>;

/// The search for one part of a save.
pub(super) struct Corrector<'a> {
    search: &'a BlockSearch,
    crc: u32,
    under_crc: OnceCell<Suspects>,
    /// By block, successor, place and reach.
    known: BTreeMap<(u16, u16, usize, Reach), Proposals>,
    candidates_left: usize,
    searched: usize,
}

impl<'a> Corrector<'a> {
    pub fn new(search: &'a BlockSearch, crc: u32) -> Self {
        Self {
            search,
            crc,
            under_crc: OnceCell::new(),
            known: BTreeMap::new(),
            candidates_left: MOST_CANDIDATES,
            searched: 0,
        }
    }

    fn under_crc(&self, len: usize) -> &Suspects {
        self.under_crc.get_or_init(|| Suspects::under::<Crc32>(0..len).expect("Crc32 is a CRC"))
    }

    fn difference(&self, bytes: &[u8]) -> u128 {
        (Crc32::compute(bytes) ^ self.crc).into()
    }

    /// The part with an error of up to two bits or a byte mended in each of its bad blocks.
    pub fn correct(&mut self, bytes: &[u8], bad: &[BadLink<'_>]) -> Option<Vec<u8>> {
        let nearest: Vec<_> = bad.iter().map(|link| self.nearest(bytes.len(), link)).collect();
        if let Some(mended) = self.try_all(bytes, &nearest) {
            return Some(mended);
        }
        // A larger error can pass for a single bit, and on flash every second one does.
        let all: Vec<_> =
            bad.iter().map(|link| self.proposals(bytes.len(), link, Reach::TwoBits)).collect();
        let one_widened = (0..bad.len()).filter(|_| bad.len() > 1).map(|index| {
            let mut choices = nearest.clone();
            choices[index] = all[index].clone();
            choices
        });
        one_widened.chain([all.clone()]).find_map(|choices| self.try_all(bytes, &choices))
    }

    /// The part with one bit mended that no CRC-16 shows. The bit may also be one of the CRC-32.
    pub fn correct_a_bit(&self, bytes: &[u8]) -> Option<Vec<u8>> {
        let difference = self.difference(bytes);
        match &self.under_crc(bytes.len()).explain(difference, Reach::Bit)[..] {
            [only] => Some(flipped(bytes, only)),
            _ => difference.is_power_of_two().then(|| bytes.into()),
        }
    }

    /// The single bits that would mend a block, or else the larger errors.
    fn nearest(&mut self, len: usize, link: &BadLink<'_>) -> Proposals {
        let bits = self.proposals(len, link, Reach::Bit);
        if bits.is_empty() { self.proposals(len, link, Reach::TwoBits) } else { bits }
    }

    fn proposals(&mut self, len: usize, link: &BadLink<'_>, reach: Reach) -> Proposals {
        let key = (link.block, link.next, link.place.start, reach);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        self.searched += link.bytes.len();
        let mut errors = self.errors_in(link, reach).unwrap_or_default();
        if reach == Reach::TwoBits {
            // Whatever spoilt the CRC-16 may have spared the payload.
            errors.push(Vec::new());
        }
        let suspects = self.under_crc(len);
        let proposal = |flips: Vec<Flip>| {
            let effect = flips.iter().fold(0, |sum, &flip| sum ^ suspects.effect(flip));
            Proposal { flips, effect }
        };
        let proposals = Rc::new(errors.into_iter().map(proposal).collect::<Vec<_>>());
        self.known.insert(key, proposals.clone());
        proposals
    }

    /// Its place in the chain tells all of a block but the payload, so only that is searched.
    fn errors_in(&self, link: &BadLink<'_>, reach: Reach) -> Option<Vec<Vec<Flip>>> {
        if self.searched > MOST_SEARCHED {
            return None;
        }
        let payload = BEFORE_BODY..BEFORE_BODY + link.place.len();
        let mut block = vec![0; link.bytes.len()];
        fields::put_data(&mut block, &link.bytes[payload.clone()], link.next)?;
        CRC.set(&mut block, &CRC.get(link.bytes)?)?;
        let in_part = |flips: Vec<Flip>| {
            let in_payload = flips.into_iter().filter(|flip| payload.contains(&flip.offset));
            let moved =
                |flip: Flip| Flip::new(flip.offset - BEFORE_BODY + link.place.start, flip.mask);
            in_payload.map(moved).collect()
        };
        let errors = self.search.errors(&block, reach, |offset| payload.contains(&offset));
        Some(errors.into_iter().map(in_part).collect())
    }

    /// Tries each way to take one proposal for every block, unless there are too many.
    fn try_all(&mut self, bytes: &[u8], choices: &[Proposals]) -> Option<Vec<u8>> {
        let count =
            choices.iter().try_fold(1usize, |count, choice| count.checked_mul(choice.len()))?;
        self.candidates_left = self.candidates_left.checked_sub(count)?;
        Some(flipped(bytes, &combination(choices, self.difference(bytes))?))
    }
}

/// The flips of one proposal from each choice, whose effects add up to `difference`.
fn combination(choices: &[Proposals], difference: u128) -> Option<Vec<Flip>> {
    let Some((first, others)) = choices.split_first() else {
        return (difference == 0).then(Vec::new);
    };
    first.iter().find_map(|proposal| {
        let mut flips = combination(others, difference ^ proposal.effect)?;
        flips.extend(&proposal.flips);
        Some(flips)
    })
}

//! Recovering the bytes of a damaged chain. Nothing is accepted that its CRC-32 does not confirm.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use savespec::Result;
use savespec::checksum::{Checksum, Crc32};
use savespec::storage::Memory;

use super::flips;
use crate::agb::blocks::Blocks;
use crate::agb::chain::{Part, is_end};
use crate::agb::layout::{Block, Body, SlotHeader};
use crate::agb::parse::examine;

/// A part as it was written.
#[derive(Clone, Default)]
pub(super) struct Recovered {
    pub bytes: Vec<u8>,
    pub blocks: Vec<u16>,
    /// What was wrong.
    pub corrections: Vec<String>,
}

/// What a block may have held.
struct Reading {
    next: u16,
    payload: Vec<u8>,
    correction: Option<String>,
}

/// The likely contents of every block in the pool.
pub(super) struct Pool(Vec<Vec<Reading>>);

impl Pool {
    pub fn read(blocks: &mut Blocks<Memory>, first: u16) -> Result<Self> {
        let mut all = Vec::new();
        for index in 0..blocks.count as u16 {
            let bytes = blocks.bytes(index)?;
            let reading = |block: Block, correction| match block.body {
                Body::Data(payload) if index >= first => {
                    Some(Reading { next: block.next, payload, correction })
                }
                _ => None,
            };
            let examined = examine(bytes);
            let is_bad = !examined.errors.is_empty();
            let flips = flips::neighbours(bytes).into_iter().filter_map(|block| {
                reading(block, Some(format!("corrected a flipped bit in block {index}")))
            });
            let resealed =
                is_bad.then(|| format!("resealed block {index}, whose damage spared the save"));
            all.push(
                flips.chain(examined.value.and_then(|block| reading(block, resealed))).collect(),
            );
        }
        Ok(Self(all))
    }

    /// The part of a header, allowing for bad blocks and for one wrong pointer, length or bit.
    pub fn recover(
        &self,
        blocks: &Blocks<Memory>,
        header: &SlotHeader,
        part: Part,
    ) -> Option<Recovered> {
        let (first, len, crc) = part.claim(header);
        let start = Recovered { bytes: blocks.start_of(header, part), ..Recovered::default() };
        [Guess::Nothing, Guess::Length, Guess::Pointer, Guess::Bit].into_iter().find_map(|guess| {
            Search { pool: self, len, crc, budget: MOST_BYTES }.extend(
                &mut start.clone(),
                first,
                guess,
            )
        })
    }
}

/// The one thing that a search may assume to be wrong under a correct CRC-16.
#[derive(Clone, Copy, PartialEq)]
enum Guess {
    Nothing,
    Length,
    Pointer,
    Bit,
}

/// Bounds the time of a search, and the chance that a wrong candidate passes to under 1 in 10,000.
const MOST_BYTES: usize = 32 << 20;

struct Search<'a> {
    pool: &'a Pool,
    len: usize,
    crc: u32,
    budget: usize,
}

impl Search<'_> {
    fn extend(&mut self, so_far: &mut Recovered, next: u16, guess: Guess) -> Option<Recovered> {
        self.budget = self.budget.checked_sub(so_far.bytes.len().max(128))?;
        if guess == Guess::Length && is_end(next) {
            return self.with_other_length(so_far);
        }
        if guess != Guess::Length && so_far.bytes.len() >= self.len {
            return self.confirm(so_far, guess);
        }
        self.through(so_far, next, guess).or_else(|| {
            let others = (0..self.pool.0.len() as u16)
                .rev()
                .filter(|&other| guess == Guess::Pointer && other != next);
            others.into_iter().find_map(|other| {
                let mut found = self.through(so_far, other, Guess::Nothing)?;
                found.corrections.push(format!("linked block {other} into its chain again"));
                Some(found)
            })
        })
    }

    fn through(&mut self, so_far: &mut Recovered, block: u16, guess: Guess) -> Option<Recovered> {
        let readings =
            self.pool.0.get(usize::from(block)).filter(|_| !so_far.blocks.contains(&block))?;
        readings.iter().find_map(|reading| {
            let len = so_far.bytes.len();
            so_far.bytes.extend(&reading.payload);
            so_far.blocks.push(block);
            let found = self.extend(so_far, reading.next, guess);
            so_far.bytes.truncate(len);
            so_far.blocks.pop();
            found.map(|mut found| {
                found.corrections.splice(..0, reading.correction.clone());
                found
            })
        })
    }

    fn confirm(&self, so_far: &Recovered, guess: Guess) -> Option<Recovered> {
        let bytes = &so_far.bytes[..self.len];
        let blocks = so_far.blocks.clone();
        if guess == Guess::Bit {
            let corrections = ["corrected a flipped bit that its CRC-32 points at".into()].into();
            return flips::with_crc32(bytes, self.crc).map(|bytes| Recovered {
                bytes,
                blocks,
                corrections,
            });
        }
        (Crc32::compute(bytes) == self.crc).then(|| Recovered {
            bytes: bytes.into(),
            blocks,
            corrections: Vec::new(),
        })
    }

    /// The bytes end where nothing but padding follows.
    fn with_other_length(&mut self, so_far: &Recovered) -> Option<Recovered> {
        let padding = so_far.bytes.iter().rev().take_while(|&&byte| byte == 0).count();
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(&so_far.bytes[..so_far.bytes.len() - padding]);
        let len = (so_far.bytes.len() - padding..=so_far.bytes.len()).find(|_| {
            let crc = hasher.clone().finalize();
            hasher.update(&[0]);
            crc == self.crc
        })?;
        // A header that was zeroed would pass for that of no bytes.
        let corrections = [format!("corrected a length from {} to {len}", self.len)].into();
        (len > 0).then(|| Recovered {
            bytes: so_far.bytes[..len].into(),
            blocks: so_far.blocks.clone(),
            corrections,
        })
    }
}

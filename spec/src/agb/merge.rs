//! Putting one good image together from several dumps of a cartridge that reads differently each time.

use alloc::vec;
use alloc::vec::Vec;

use savespec::storage::{ERASED, Memory};
use savespec::wording::count;
use savespec::{Error, ErrorKind, Result};

use super::bad_dump::BadDump;
use super::layout::Kind;
use super::repair::search::differences;
use super::{Image, fields};
use crate::Account;

/// The most bytes in dispute for which every choice is tried against a block's CRC-16.
const MOST_DISPUTED: usize = 10;

/// What memory holds that was never written.
const FILLS: [u8; 2] = [ERASED, 0];
/// Any written block has more bytes than these that differ from its fill.
const MOST_STRAYS: usize = 2;

/// One of the dumps.
struct Dump {
    image: Image,
    fault: Option<BadDump>,
}

/// What one dump has read in the place of a block.
#[derive(Clone, Copy)]
struct Reading<'a> {
    /// The number of the dump, from 1.
    dump: usize,
    bytes: &'a [u8],
    /// The bits of each byte that the dump could read at all.
    trusted: u8,
}

impl Reading<'_> {
    /// How many of its bytes are not `fill`.
    fn strays(&self, fill: u8) -> usize {
        self.bytes.iter().filter(|&byte| (byte ^ fill) & self.trusted != 0).count()
    }
}

impl Dump {
    fn reading(&self, dump: usize, block: u16) -> Option<Reading<'_>> {
        let bytes = self.image.block_bytes(block);
        let start = usize::from(block) * bytes.len();
        let trusted = match self.fault {
            _ if start + bytes.len() > self.image.present => return None,
            Some(BadDump::Repeats(len)) if start & len != 0 => return None,
            Some(BadDump::BlankEnd(len)) if start >= self.image.present - len => return None,
            Some(BadDump::StuckBit { bit, .. }) => !(1 << bit),
            _ => u8::MAX,
        };
        Some(Reading { dump, bytes, trusted })
    }
}

impl Image {
    /// Replaces bad blocks with what other dumps of the same cartridge have read there.
    ///
    /// A block is taken from a dump in which it is good. If it is bad in all, each bit is put to
    /// the vote, and where that fails, the block's CRC chooses among the bytes in dispute.
    ///
    /// # Errors
    /// [`ErrorKind::Inconsistent`] if two dumps have different good blocks in one place, since they
    /// are then of different cartridges or the game has saved in between. The image is unchanged then.
    pub fn merge(&mut self, others: &[Self], account: &mut Account) -> Result<()> {
        let all = || core::iter::once(&*self).chain(others);
        // A bad dump can look like a smaller chip, or leave the size open.
        let largest = all().filter_map(Self::chip).max_by_key(|chip| chip.size());
        let mut dumps = Vec::new();
        for image in all() {
            let image = image.as_chip(largest.unwrap_or(self.read_chip()))?;
            dumps.push(Dump { fault: image.check()?.bad_dump, image });
        }

        let own = &dumps[0].image;
        let mut medium = Vec::new();
        let mut taken = 0;
        let mut pieced = 0;
        for block in 0..own.read_chip().blocks() as u16 {
            let numbered = dumps.iter().zip(1..);
            let readings: Vec<_> =
                numbered.filter_map(|(it, number)| it.reading(number, block)).collect();
            let bytes = best(block, &readings)?.unwrap_or_else(|| own.block_bytes(block).into());
            if bytes != own.block_bytes(block) {
                let is_whole = readings.iter().any(|reading| reading.bytes == bytes);
                *if is_whole { &mut taken } else { &mut pieced } += 1;
            }
            medium.extend(bytes);
        }
        if taken > 0 {
            account.did(format_args!("took {} from the other dumps", count(taken, "block")));
        }
        if pieced > 0 {
            account.did(format_args!(
                "pieced together {} that no dump has whole",
                count(pieced, "block")
            ));
        }
        let present = dumps.iter().map(|dump| dump.image.present).max().unwrap_or(0);
        let medium = Memory::holding(own.read_chip().geometry(), medium);
        let chips = if largest.is_some() { own.chips.clone() } else { self.chips.clone() };
        *self = Self { medium, present, chips, ..own.clone() };
        Ok(())
    }
}

/// What a block most likely holds, if any dump has read it.
fn best(block: u16, readings: &[Reading<'_>]) -> Result<Option<Vec<u8>>> {
    let mut good = readings.iter().filter(|reading| is_good(reading.bytes));
    if let Some(first) = good.next() {
        let Some(other) = good.find(|other| other.bytes != first.bytes) else {
            return Ok(Some(first.bytes.into()));
        };
        let message = format_args!(
            "dumps {} and {} have different good content in block {block}, so they are of two \
             cartridges, or the game has saved in between",
            first.dump, other.dump
        );
        return Err(Error::new(ErrorKind::Inconsistent, message));
    }
    // A read that failed altogether gives a blank block, which must not outvote a written one.
    let (blank, written): (Vec<_>, Vec<Reading<'_>>) =
        readings.iter().partition(|reading| FILLS.iter().any(|&fill| reading.strays(fill) == 0));
    let is_everywhere = |&fill: &u8| {
        blank.iter().any(|reading| reading.strays(fill) == 0)
            && written.iter().all(|reading| reading.strays(fill) <= MOST_STRAYS)
    };
    if let Some(fill) = FILLS.into_iter().find(is_everywhere) {
        return Ok(Some(vec![fill; readings[0].bytes.len()]));
    }
    let Some(voted) = vote(&written) else { return Ok(None) };
    Ok(Some(if is_good(&voted) { voted } else { settle(&voted, &written).unwrap_or(voted) }))
}

/// A block of zeros has a good CRC too, but no game writes it.
fn is_good(block: &[u8]) -> bool {
    fields::kind(block).is_some_and(|kind| kind != Kind::Free)
}

/// Each bit as most readings have it. The first reading that can be trusted there breaks a tie.
fn vote(readings: &[Reading<'_>]) -> Option<Vec<u8>> {
    let bit = |offset: usize, mask: u8| {
        let voters = readings.iter().filter(|reading| reading.trusted & mask != 0);
        let mut votes = voters.map(|reading| reading.bytes[offset] & mask != 0);
        let lead: isize = votes.clone().map(|is_set| if is_set { 1 } else { -1 }).sum();
        let is_set = if lead == 0 { votes.next() } else { Some(lead > 0) };
        is_set.map_or(readings[0].bytes[offset] & mask, |is_set| if is_set { mask } else { 0 })
    };
    let byte = |offset| (0..8).map(|shift| bit(offset, 1 << shift)).sum();
    Some((0..readings.first()?.bytes.len()).map(byte).collect())
}

/// The only good block that takes bytes from readings that lost the vote, where no two back the winner.
fn settle(voted: &[u8], readings: &[Reading<'_>]) -> Option<Vec<u8>> {
    let mut disputed = Vec::new();
    for reading in readings.iter().filter(|reading| reading.trusted == u8::MAX) {
        for flip in differences(voted, reading.bytes) {
            let backers = readings.iter().filter(|it| it.bytes[flip.offset] == voted[flip.offset]);
            if backers.count() < 2 && !disputed.contains(&flip) {
                disputed.push(flip);
            }
            if disputed.len() > MOST_DISPUTED {
                return None;
            }
        }
    }
    let version = |choice: usize| {
        let mut block = voted.to_vec();
        let chosen = disputed.iter().enumerate().filter(|(index, _)| choice >> index & 1 == 1);
        chosen.for_each(|(_, flip)| block[flip.offset] = voted[flip.offset] ^ flip.mask);
        block
    };
    let mut good = (0..1 << disputed.len()).map(version).filter(|block| is_good(block));
    let first = good.next()?;
    good.all(|other| other == first).then_some(first)
}

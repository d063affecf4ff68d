//! Restoring damaged slot headers.

use alloc::vec;
use alloc::vec::Vec;

use savespec::repair::Reach;
use savespec::{Layout, Padding, Result};

use super::Mender;
use super::search::{BlockSearch, bits_in, correction, differences, flipped};
use crate::agb::chain::Part;
use crate::agb::fields::{self, INLINE_FROM, STATE};
use crate::agb::layout::{BEFORE_BODY, Block, Kind, NO_SLOT, SlotHeader, State};

/// What a bad block may have been: a header that has its CRC-16, and zeros where a writer puts them.
pub(in crate::agb) struct Candidate {
    pub header: SlotHeader,
    /// In how many bits it differs from the block.
    pub distance: u32,
}

/// The block with all that is the same in every slot header put right.
fn with_constants(block: &[u8]) -> Option<Vec<u8>> {
    let mut block = block.to_vec();
    fields::KIND.set(&mut block, &Kind::Slot)?;
    fields::NEXT.set(&mut block, &0)?;
    const { Block::FIELDS.reserved.fixed() }.set(&mut block, &0)?;
    const { SlotHeader::FIELDS.reserved.fixed().shifted(BEFORE_BODY) }.set(&mut block, &0)?;
    Some(block)
}

/// Where the metadata ends in a block, if its length is right.
fn stated_end(block: &[u8]) -> Option<usize> {
    let len = const { SlotHeader::FIELDS.metadata_len.fixed().shifted(BEFORE_BODY) }.get(block)?;
    Some(block.len().min(INLINE_FROM.saturating_add(len as usize)))
}

fn is_tidy(header: &SlotHeader) -> bool {
    let is_blank = header.holds_nothing() && header.data_crc == 0 && header.metadata_crc == 0;
    header.reserved == 0
        && header.metadata.bytes().len() <= header.metadata_len as usize
        && (header.state != State::Empty || is_blank)
}

/// The candidates for a block, the nearest first.
pub(in crate::agb) fn candidates(
    search: &BlockSearch,
    block: &[u8],
    reach: Reach,
) -> Vec<Candidate> {
    let Some(as_it_is) = with_constants(block) else { return Vec::new() };
    let Some(stated_end) = stated_end(&as_it_is) else { return Vec::new() };
    let mut padded = as_it_is.clone();
    padded[stated_end..].fill(0);
    // If the length is wrong, what looks like padding is metadata.
    let last_used = as_it_is.iter().rposition(|&byte| byte != 0).unwrap_or(0);
    let mut versions = vec![(&padded, stated_end)];
    if padded != as_it_is && fields::crc_difference(&padded) != Some(0) {
        versions.push((&as_it_is, last_used + 1));
    }

    let mut found = Vec::new();
    for (version, end) in versions {
        for flips in search.errors(version, reach, |offset| (BEFORE_BODY..end).contains(&offset)) {
            let mended = flipped(version, &flips);
            if let Some(header) = fields::unchecked_header(&mended).filter(is_tidy) {
                found.push(Candidate { header, distance: bits_in(&differences(block, &mended)) });
            }
        }
    }
    // A flip is likelier to make a generation huge than to make a huge one small.
    found.sort_by_key(|candidate| (candidate.distance, candidate.header.generation));
    found
}

/// The header that a block with one wrong bit was.
pub(in crate::agb) fn but_for_a_bit(search: &BlockSearch, block: &[u8]) -> Option<SlotHeader> {
    only_nearest(candidates(search, block, Reach::Bit))
        .filter(|nearest| nearest.distance == 1)
        .map(|nearest| nearest.header)
}

fn only_nearest(candidates: Vec<Candidate>) -> Option<Candidate> {
    let mut candidates = candidates.into_iter();
    let nearest = candidates.next()?;
    let is_rival = |other: &Candidate| {
        let is_same_save =
            SlotHeader { generation: nearest.header.generation, ..other.header.clone() };
        other.distance == nearest.distance && is_same_save != nearest.header
    };
    (!candidates.any(|other| is_rival(&other))).then_some(nearest)
}

/// The fields of a bad block, if it may be the header of a save with any damage outside them.
fn as_valid_header(block: &[u8]) -> Option<SlotHeader> {
    let mut block = with_constants(block)?;
    if STATE.get(&block).is_none() {
        STATE.set(&mut block, &State::Valid)?;
    }
    let metadata = Padding::new(&block[INLINE_FROM..stated_end(&block)?]);
    let header = fields::unchecked_header(&block).filter(|header| header.state == State::Valid)?;
    Some(SlotHeader { metadata, ..header })
}

impl Mender {
    /// Restores the headers that are bad or name no slot. Those that a CRC-32 confirms go first.
    pub(super) fn headers(&mut self) -> Result<()> {
        let mut unconfirmed = Vec::new();
        for block in 1..self.scan.pool() {
            let bytes = self.blocks.bytes(block)?.to_vec();
            if let Some(header) = fields::header(&bytes) {
                if header.state == State::Valid && usize::from(header.slot) >= self.scan.slots.len()
                {
                    self.restore_by_its_save(block, header)?;
                }
                continue;
            }
            let candidates = candidates(&self.search, &bytes, Reach::TwoBits);
            match self.first_confirmed(&candidates)? {
                Some(header) => self.correct(block, &bytes, header)?,
                None => unconfirmed.push((block, bytes, candidates)),
            }
        }
        for (block, bytes, mut candidates) in unconfirmed {
            candidates.retain(|candidate| self.has_place_for(&candidate.header));
            // A header without a save is nearly all zeros, which is evidence enough. Any other
            // still has its chains checked, so a wrong one cannot bring wrong bytes.
            let is_likely = |it: &Candidate| it.header.holds_nothing() || it.distance <= 2;
            if let Some(nearest) = only_nearest(candidates).filter(is_likely) {
                self.correct(block, &bytes, &nearest.header)?;
            } else if let Some(header) = as_valid_header(&bytes) {
                self.restore_by_its_save(block, header)?;
            }
        }
        Ok(())
    }

    /// A new header that a power cut left unfinished must not replace a healthy save.
    fn has_place_for(&self, header: &SlotHeader) -> bool {
        let is_slot = usize::from(header.slot) < self.scan.slots.len();
        match header.state {
            State::Ghost => is_slot || header.slot == NO_SLOT,
            State::Empty | State::Valid => is_slot && !self.is_healthy(header.slot),
        }
    }

    /// Whether a header has bytes, and they have its CRC-32s.
    fn is_confirmed(&mut self, header: &SlotHeader) -> Result<bool> {
        let has_bytes = header.data_len > 0 || header.metadata_len > 0;
        // Most wrong candidates differ in the metadata, which is the cheaper to check.
        Ok(has_bytes
            && self.blocks.follow(header, Part::Metadata)?.is_intact
            && self.blocks.follow(header, Part::Data)?.is_intact)
    }

    /// The nearest candidate with an intact save. A slot that lacks one comes before a ghost.
    fn first_confirmed<'a>(
        &mut self,
        candidates: &'a [Candidate],
    ) -> Result<Option<&'a SlotHeader>> {
        for state in [State::Valid, State::Ghost] {
            for Candidate { header, .. } in candidates {
                if header.state == state
                    && self.has_place_for(header)
                    && self.is_confirmed(header)?
                {
                    return Ok(Some(header));
                }
            }
        }
        Ok(None)
    }

    fn correct(&mut self, block: u16, old: &[u8], header: &SlotHeader) -> Result<()> {
        self.blocks.write_header(block, header)?;
        self.account.did(correction(block, old, self.blocks.bytes(block)?));
        self.rescan()
    }

    /// Restores a header that its CRC-16 does not vouch for, if it is the newest of a slot without a save.
    fn restore_by_its_save(&mut self, block: u16, mut header: SlotHeader) -> Result<()> {
        let slots = self.scan.slots.len() as u8;
        let unhealthy: Vec<_> = (0..slots).filter(|&slot| !self.is_healthy(slot)).collect();
        if let ([only], true) = (&unhealthy[..], header.slot >= slots) {
            header.slot = *only;
        }
        let is_newest = unhealthy.contains(&header.slot)
            && header.generation > self.scan.slots[usize::from(header.slot)].generation;
        if !is_newest || !self.is_confirmed(&header)? {
            return Ok(());
        }
        self.account.did(format_args!(
            "slot {}: restored its header in block {block}; both CRC-32s confirm the save",
            header.slot
        ));
        self.blocks.write_header(block, &header)?;
        self.rescan()
    }
}

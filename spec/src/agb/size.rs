//! Finding the size of a medium and its number of slots from what its blocks hold.

use alloc::vec;
use alloc::vec::Vec;

use super::chain::is_end;
use super::layout::{Block, Body, Kind};
use super::parse::{is_blank, parse};
use super::repair::search::BlockSearch;
use super::repair::{global, headers};
use super::{Chip, Identity};

/// The number of slots on a medium whose global header does not tell: its headers end at the spare.
pub(super) fn slots_from_headers(blocks: &[Option<Block>]) -> u8 {
    let is_header =
        |block: &&Option<Block>| block.as_ref().is_some_and(|block| block.kind == Kind::Slot);
    let mut last = 1;
    let mut highest = 0;
    for (index, block) in
        blocks.iter().enumerate().skip(1).take(256).filter(|(_, block)| is_header(block))
    {
        // One bad header among them is damage; after a longer gap come leftovers.
        if let (Some(Block { body: Body::Slot(header), .. }), true) = (block, index <= last + 2) {
            (last, highest) = (index, highest.max(header.slot.wrapping_add(1)));
        }
    }
    highest.max((last - 1) as u8).max(1)
}

/// The blocks of a medium whose size is not known yet.
struct Contents<'a> {
    raw: Vec<&'a [u8]>,
    /// `None` for a bad block.
    blocks: Vec<Option<Block>>,
    /// The number of blocks that are headers, the global one included.
    headers: usize,
}

impl<'a> Contents<'a> {
    fn of(body: &'a [u8], block_size: usize, most_blocks: usize) -> Self {
        let raw: Vec<_> = body.chunks_exact(block_size).take(most_blocks).collect();
        let mut blocks: Vec<_> = raw.iter().map(|bytes| parse(bytes)).collect();
        let good = blocks.first().and_then(|first| Identity::of(first.as_ref()?));
        let identity = good.or_else(|| global::recover(raw.first()?));
        let slots = identity.map_or_else(|| slots_from_headers(&blocks), |it| it.slots);
        let headers = usize::from(slots) + 2;

        // A header that a repair will correct may be all that points at the end of the chip.
        let mut search = None;
        let slot_headers = blocks.iter_mut().zip(&raw).take(headers).skip(1);
        for (block, bytes) in slot_headers.filter(|(block, _)| block.is_none()) {
            let search = search.get_or_insert_with(|| BlockSearch::new(block_size));
            *block = headers::but_for_a_bit(search, bytes).map(|it| Block::new(Body::Slot(it)));
        }
        Self { raw, blocks, headers }
    }

    fn is(&self, index: usize, kind: Kind) -> bool {
        matches!(self.blocks.get(index), Some(Some(block)) if block.kind == kind)
    }

    /// The first blocks of all chains.
    fn starts(&self) -> Vec<u16> {
        let mut starts = Vec::new();
        for block in self.blocks.iter().take(self.headers).flatten() {
            if let Body::Slot(header) = &block.body {
                starts.extend([header.data_block, header.metadata_block]);
            }
        }
        starts.retain(|&block| !is_end(block));
        starts
    }

    /// The blocks that the headers lead to.
    fn targets(&self) -> Vec<usize> {
        let mut pending = self.starts();
        let mut targets = Vec::new();
        while let Some(block) = pending.pop() {
            if !is_end(block) && !targets.contains(&usize::from(block)) {
                targets.push(block.into());
                let good = self.blocks.get(usize::from(block)).and_then(Option::as_ref);
                pending.extend(good.map(|block| block.next));
            }
        }
        targets
    }

    /// A second global header starts a mirror image. If saves lie beyond it, it is a fault of the dump.
    fn is_mirrored_after(&self, chip: Chip) -> bool {
        let is_beyond = |&block: &u16| (chip.blocks()..self.raw.len()).contains(&block.into());
        self.is(chip.blocks(), Kind::Global) && !self.starts().iter().any(is_beyond)
    }

    /// The smallest of `chips` that holds every block in use, if any is.
    fn smallest_in_use(&self, chips: &[Chip]) -> Option<usize> {
        let targets = self.targets();
        let holding = |block: usize| chips.iter().position(|chip| block < chip.blocks());
        let highest = |wanted: &dyn Fn(usize) -> bool| {
            targets.iter().copied().filter(|&block| wanted(block)).filter_map(holding).max()
        };
        let is_written = |block| self.raw.get(block).is_none_or(|bytes: &&[u8]| !is_blank(bytes));
        // Without a save, old data tells; but 512 bytes are often kept in front of another game's data.
        let once_used = || {
            let at = chips.iter().position(|chip| self.is(chip.blocks() - 1, Kind::Data))?;
            (at == 0 || chips[0] != Chip::Eeprom512).then_some(at)
        };
        highest(&|block| self.is(block, Kind::Data))
            .or_else(|| highest(&is_written))
            .or_else(once_used)
    }

    /// Whether data blocks go on from the end of one chip to that of a larger one, but for a torn one.
    fn continues(&self, smaller: Chip, larger: Chip) -> bool {
        let beyond = smaller.blocks()..larger.blocks();
        self.is(smaller.blocks() - 1, Kind::Data)
            && beyond.filter(|&block| !self.is(block, Kind::Data)).count() <= 1
    }
}

/// The chips that `body`, with its words in order, may come from: one if that can be told.
///
/// Data is allocated from the end of a medium downwards. So the smallest chip that holds every
/// block in use is the one, unless data blocks go on without a gap up to the end of a larger one.
pub(super) fn chips(body: &[u8], block_size: usize) -> Vec<Chip> {
    let mut chips: Vec<_> =
        Chip::ALL.iter().copied().filter(|chip| chip.block_size() == block_size).collect();
    let most = chips.last().map_or(0, |chip| chip.blocks());
    let contents = Contents::of(body, block_size, most + 1);
    if let Some(at) = chips.iter().position(|&chip| contents.is_mirrored_after(chip)) {
        chips.truncate(at + 1);
    }
    let first_fitting = chips.iter().position(|chip| chip.blocks() >= contents.headers);
    chips.drain(..first_fitting.unwrap_or(chips.len() - 1));

    let Some(mut at) = contents.smallest_in_use(&chips) else {
        chips.truncate(chips.iter().filter(|chip| chip.size() <= body.len()).count().max(1));
        return chips;
    };
    while chips.get(at + 1).is_some_and(|&larger| contents.continues(chips[at], larger)) {
        at += 1;
    }
    vec![chips[at]]
}

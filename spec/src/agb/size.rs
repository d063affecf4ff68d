//! Finding the block size, word order and size of a medium, none of which is stored.

use alloc::vec;
use alloc::vec::Vec;

use savespec::codec::Codec;

use super::chain::is_end;
use super::layout::{Block, Body, Kind, SwappedWords};
use super::parse::{examine, is_blank, parse};
use super::repair::header_but_for_a_bit;
use super::{Chip, Identity};

/// How a file's blocks are stored.
#[derive(Clone, Copy, Debug)]
pub(super) struct BlockForm {
    pub block_size: usize,
    pub is_swapped: bool,
    /// Whether block 0 is a good global header.
    pub is_certain: bool,
}

/// The form of blocks under which the first blocks make most sense, if they make any.
pub(super) fn block_form(body: &[u8], chip: Option<Chip>) -> Option<BlockForm> {
    const LOOKED_AT: usize = 6;

    let sizes =
        chip.map_or([Chip::Flash64k, Chip::Sram32k], |chip| [chip; 2]).map(Chip::block_size);
    let scored = [true, false].into_iter().flat_map(|is_swapped| {
        sizes.map(|block_size| {
            let start = &body[..body.len().min(LOOKED_AT * block_size)];
            let start = if is_swapped { SwappedWords::encode(start) } else { start.into() };
            let blocks: Vec<_> = start.chunks_exact(block_size).map(parse).collect();
            let is = |block: &Option<Block>, kind| {
                block.as_ref().is_some_and(|block| block.kind == kind)
            };
            let is_certain = blocks.first().is_some_and(|first| is(first, Kind::Global));
            let headers = blocks.iter().skip(1).filter(|block| is(block, Kind::Slot)).count();
            (
                (is_certain, headers, has_magic(&start)),
                BlockForm { block_size, is_swapped, is_certain },
            )
        })
    });
    scored
        .max_by_key(|(score, _)| *score)
        .filter(|(score, _)| *score > (false, 0, false))
        .map(|best| best.1)
}

/// Whether a block starts as a global header, whatever its CRC and however short it is.
fn has_magic(start: &[u8]) -> bool {
    let mut first = start[..start.len().min(Chip::Sram32k.block_size())].to_vec();
    first.resize(Chip::Sram32k.block_size(), 0);
    examine(&first).value.is_some_and(|block| block.kind == Kind::Global)
}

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

/// The chips that `body`, with its words in order, may come from: one if that can be told.
///
/// Data is allocated from the end of a medium downwards. So the smallest chip that holds every
/// block in use is the one, unless data blocks go on without a gap up to the end of a larger one.
pub(super) fn chips(body: &[u8], block_size: usize) -> Vec<Chip> {
    let mut chips: Vec<_> =
        Chip::ALL.iter().copied().filter(|chip| chip.block_size() == block_size).collect();
    let most = chips.last().map_or(0, |chip| chip.blocks());
    let raw: Vec<_> = body.chunks_exact(block_size).take(most + 1).collect();
    let mut blocks: Vec<_> = raw.iter().map(|bytes| parse(bytes)).collect();
    // A header that a repair will correct may be all that points at the end of the chip.
    let correct = |headers: &mut [Option<Block>], count| {
        for (header, bytes) in headers.iter_mut().zip(&raw).take(count) {
            *header = header.take().or_else(|| header_but_for_a_bit(bytes));
        }
    };
    correct(&mut blocks, 1);
    let identity = blocks.first().and_then(|first| Identity::of(first.as_ref()?));
    let headers =
        usize::from(identity.map_or_else(|| slots_from_headers(&blocks), |it| it.slots)) + 2;
    correct(&mut blocks, headers);
    let is =
        |index: usize, kind| matches!(blocks.get(index), Some(Some(block)) if block.kind == kind);
    // A second global header starts a mirror image.
    let mirror = chips.iter().position(|chip| is(chip.blocks(), Kind::Global));
    chips.truncate(mirror.map_or(chips.len(), |at| at + 1));
    chips
        .drain(..chips.iter().position(|chip| chip.blocks() >= headers).unwrap_or(chips.len() - 1));
    let holding = |block: usize| chips.iter().position(|chip| block < chip.blocks());

    let targets = targets(&blocks, headers);
    let highest = |wanted: &dyn Fn(usize) -> bool| {
        targets.iter().copied().filter(|&block| wanted(block)).filter_map(holding).max()
    };
    let in_use = highest(&|block| is(block, Kind::Data))
        .or_else(|| highest(&|block| raw.get(block).is_none_or(|bytes| !is_blank(bytes))));
    // Without a save, old data tells; but 512 bytes are often kept in front of another game's data.
    let once_used = || {
        chips
            .iter()
            .position(|chip| is(chip.blocks() - 1, Kind::Data))
            .filter(|&at| at == 0 || chips[0] != Chip::Eeprom512)
    };
    let Some(mut at) = in_use.or_else(once_used) else {
        chips.truncate(chips.iter().filter(|chip| chip.size() <= body.len()).count().max(1));
        return chips;
    };
    while let Some(larger) = chips.get(at + 1) {
        let beyond = chips[at].blocks()..larger.blocks();
        let torn = beyond.clone().filter(|&block| !is(block, Kind::Data)).count();
        if torn > 1 || !is(chips[at].blocks() - 1, Kind::Data) {
            break;
        }
        at += 1;
    }
    vec![chips[at]]
}

/// The blocks that the headers lead to.
fn targets(blocks: &[Option<Block>], headers: usize) -> Vec<usize> {
    let mut pending = Vec::new();
    let mut targets = Vec::new();
    for block in blocks.iter().take(headers).flatten() {
        if let Body::Slot(header) = &block.body {
            pending.extend([header.data_block, header.metadata_block]);
        }
    }
    while let Some(block) = pending.pop() {
        if !is_end(block) && !targets.contains(&usize::from(block)) {
            targets.push(block.into());
            pending.extend(
                blocks.get(usize::from(block)).and_then(|block| Some(block.as_ref()?.next)),
            );
        }
    }
    targets
}

//! What each block is used for.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use savespec::Result;

use super::blocks::Blocks;
use super::chain::{Break, Save};
use super::layout::{Block, State};
use super::parse::{is_blank, parse};
use super::{Image, Survey};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Global,
    Header(u8),
    Data(u8),
    Metadata(u8),
    Spare,
    Ghost,
    Free,
    Bad,
}

impl Use {
    pub fn name(self) -> String {
        match self {
            Self::Global => "global header".into(),
            Self::Header(slot) => format!("header of slot {slot}"),
            Self::Data(slot) => format!("data of slot {slot}"),
            Self::Metadata(slot) => format!("metadata of slot {slot}"),
            Self::Spare => "spare header".into(),
            Self::Ghost => "ghost".into(),
            Self::Free => "free".into(),
            Self::Bad => "bad".into(),
        }
    }
}

pub(super) fn uses(image: &Image, Survey { scan, .. }: &Survey) -> Result<Vec<Use>> {
    let mut blocks = Blocks::new(image.medium.clone());
    let by_content = |index| use_by_content(image, index, scan.pool());
    let mut uses: Vec<_> = (0..blocks.count as u16).map(by_content).collect();
    for block in 1..scan.pool() {
        let Some(header) = blocks.read_header(block)? else { continue };
        if header.state != State::Ghost || header.holds_nothing() {
            continue;
        }
        let ghost = blocks.load(block, header)?;
        if ghost.is_intact() {
            ghost.blocks().chain([block]).for_each(|block| uses[usize::from(block)] = Use::Ghost);
        }
    }
    let damaged_newer = scan.slots.iter().flat_map(|found| &found.damaged_newer);
    for save in damaged_newer.map(|save| &**save).chain(scan.kept_headers()) {
        mark_save(save, &mut uses);
    }
    Ok(uses)
}

/// What a block is, unless a save leads to it. The blocks for data start at `pool`.
fn use_by_content(image: &Image, index: u16, pool: u16) -> Use {
    let bytes = image.block_bytes(index);
    let (fits, kind) = match index {
        0 => (image.identity().is_some(), Use::Global),
        _ if index < pool => (parse(bytes).and_then(Block::into_slot_header).is_some(), Use::Spare),
        _ => (is_blank(bytes) || parse(bytes).is_some(), Use::Free),
    };
    if fits { kind } else { Use::Bad }
}

fn mark_save(save: &Save, uses: &mut [Use]) {
    let slot = save.header.slot;
    uses[usize::from(save.block)] = Use::Header(slot);
    for (chain, own) in [(&save.data, Use::Data(slot)), (&save.metadata, Use::Metadata(slot))] {
        chain.blocks.iter().for_each(|&block| uses[usize::from(block)] = own);
        if let Some(Break::Bad(block)) = chain.broken {
            uses[usize::from(block)] = Use::Bad;
        }
    }
}

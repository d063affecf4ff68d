//! Deciding what each slot holds, and which blocks are free.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use savespec::Result;
use savespec::storage::Medium;

use super::blocks::Blocks;
use super::chain::{Break, Save};
use super::layout::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Empty,
    Saved,
    Older,
    Damaged,
}

impl Status {
    /// Whether the slot holds its newest state.
    pub fn is_healthy(self) -> bool {
        matches!(self, Self::Empty | Self::Saved)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Found {
    pub status: Status,
    /// The header that the slot keeps: that of its content or, if damaged, its newest.
    pub kept: Option<Box<Save>>,
    /// Newer headers whose saves are damaged.
    #[allow(clippy::vec_box, reason = "a save is boxed from the start, and never copied")]
    pub damaged_newer: Vec<Box<Save>>,
    /// The newest generation of any of its headers.
    pub generation: u32,
}

impl Found {
    /// The damaged newer saves, and then the one that is kept.
    pub fn saves(&self) -> impl Iterator<Item = &Save> {
        self.damaged_newer.iter().chain(&self.kept).map(|save| &**save)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Scan {
    pub slots: Vec<Found>,
    /// A stack: the last entries are used first.
    pub free: Vec<u16>,
    /// Headers that lost their slot without being made ghosts.
    pub superseded: Vec<u16>,
}

/// Generations count up, and 0 follows the highest.
fn is_newer(a: u32, b: u32) -> bool {
    a == b.wrapping_add(1) || (a > b && b != a.wrapping_add(1))
}

impl SlotHeader {
    /// The ghost of an empty slot looks like that of a save without bytes.
    pub(super) fn holds_nothing(&self) -> bool {
        self.state != State::Valid && self.data_len == 0 && self.metadata_len == 0
    }
}

impl Scan {
    /// Reads the headers of `slots` slots and their chains. It also sets the medium's terminator.
    pub fn of<M: Medium>(blocks: &mut Blocks<M>, slots: u8) -> Result<Self> {
        let mut headers = Vec::new();
        let mut has_released_end = false;
        let mut has_draft_end = false;
        for block in 1..=u16::from(slots) + 1 {
            let Some(header) = blocks.read_header(block)? else { continue };
            let pointers = [header.data_block, header.metadata_block];
            has_released_end |= pointers.contains(&NO_BLOCK);
            has_draft_end |= pointers.contains(&NO_BLOCK_IN_DRAFT);
            headers.push((block, header));
        }
        let mut scan = Self { slots: Vec::new(), free: Vec::new(), superseded: Vec::new() };
        for slot in 0..slots {
            let own = headers.iter().filter(|(_, header)| header.slot == slot);
            for (block, _) in own.filter(|(_, header)| header.state != State::Ghost) {
                scan.superseded.push(*block);
            }
            let found = choose(blocks, slot, &mut headers)?;
            if let Some(kept) = &found.kept {
                scan.superseded.retain(|block| *block != kept.block);
                has_draft_end |= kept.data.ends_as_draft;
            }
            scan.slots.push(found);
        }
        blocks.none = if has_draft_end && !has_released_end { NO_BLOCK_IN_DRAFT } else { NO_BLOCK };
        scan.free = scan.free_blocks(blocks.count, &blocks.worn);
        Ok(scan)
    }

    /// Whether a medium that gave both has the same saves in the same blocks.
    pub fn has_same_saves(&self, other: &Self) -> bool {
        fn essence(save: &Save) -> impl PartialEq {
            (save.block, &save.header, save.is_intact(), &save.data.blocks, &save.metadata.blocks)
        }
        self.superseded == other.superseded
            && self.kept_headers().map(essence).eq(other.kept_headers().map(essence))
    }

    pub fn kept_headers(&self) -> impl Iterator<Item = &Save> {
        self.slots.iter().filter_map(|found| found.kept.as_deref())
    }

    /// The first block that holds no header.
    pub fn pool(&self) -> u16 {
        self.slots.len() as u16 + 2
    }

    /// There is always one, since there are more header blocks than slots.
    pub fn spare(&self) -> u16 {
        (1..).find(|block| self.kept_headers().all(|kept| kept.block != *block)).unwrap_or(1)
    }

    /// Frees the blocks of a save that has been replaced.
    pub fn release(&mut self, former: &Save, count: usize) {
        // Damage can make two saves share blocks, or lead a chain through a header's place.
        let mut uses = self.uses(count);
        let pool = self.pool();
        let mut take = |block: u16| {
            let used = core::mem::replace(&mut uses[usize::from(block)], Use::Taken);
            block >= pool && used != Use::Taken
        };
        for &block in &former.data.blocks {
            if take(block) {
                self.free.push(block);
            }
        }
        // `agb_save` forgets these until it is reopened. At the bottom of the stack they change no
        // choice until it would be out of space.
        for &block in former.metadata.blocks.iter().rev() {
            if take(block) {
                self.free.insert(0, block);
            }
        }
    }

    /// In rising order, but above the remains of damaged saves, which a repair may still need, and
    /// those above the blocks that are worn.
    fn free_blocks(&self, count: usize, worn: &[u16]) -> Vec<u16> {
        let mut uses = self.uses(count);
        mark(&mut uses, worn, Use::Worn);
        let mut free = Vec::with_capacity(count);
        for wanted in [Use::Worn, Use::Remains, Use::None] {
            for block in self.pool()..count as u16 {
                if uses[usize::from(block)] == wanted {
                    free.push(block);
                }
            }
        }
        free
    }

    /// What the saves make of each of `count` blocks.
    fn uses(&self, count: usize) -> Vec<Use> {
        let mut uses = vec![Use::None; count];
        for found in &self.slots {
            for save in found.saves() {
                let used = if save.is_intact() { Use::Taken } else { Use::Remains };
                for chain in [&save.data, &save.metadata] {
                    mark(&mut uses, &chain.blocks, used);
                    if let (Some(Break::Bad(block)), Use::Remains) = (chain.broken, used) {
                        mark(&mut uses, &[block], used);
                    }
                }
            }
        }
        uses
    }
}

fn mark(uses: &mut [Use], blocks: &[u16], used: Use) {
    for &block in blocks {
        let known = &mut uses[usize::from(block)];
        *known = used.max(*known);
    }
}

/// What speaks against writing to a block, from the least on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    None,
    Remains,
    Worn,
    Taken,
}

/// Ghosts come after all others.
fn outranks(a: &SlotHeader, b: &SlotHeader) -> bool {
    match (a.state == State::Ghost, b.state == State::Ghost) {
        (false, true) => true,
        (true, false) => false,
        _ => is_newer(a.generation, b.generation),
    }
}

/// Takes the best of a slot's headers out of the list. Ties go to the lower block.
fn take_best(slot: u8, headers: &mut Vec<(u16, SlotHeader)>) -> Option<(u16, SlotHeader)> {
    let own =
        headers.iter().map(|(_, header)| header).enumerate().filter(|(_, it)| it.slot == slot);
    let (index, _) = own.reduce(|a, b| if outranks(b.1, a.1) { b } else { a })?;
    Some(headers.remove(index))
}

/// The newest intact one of a slot's headers.
fn choose<M: Medium>(
    blocks: &mut Blocks<M>,
    slot: u8,
    headers: &mut Vec<(u16, SlotHeader)>,
) -> Result<Found> {
    let own = headers.iter().filter(|(_, header)| header.slot == slot);
    let generations = own.map(|(_, header)| header.generation);
    let generation = generations.reduce(|a, b| if is_newer(b, a) { b } else { a }).unwrap_or(0);
    let mut damaged_newer = Vec::new();
    while let Some((block, header)) = take_best(slot, headers) {
        if header.state == State::Ghost && header.holds_nothing() {
            continue;
        }
        let save = blocks.load(block, header)?;
        let status = match (save.header.state, save.is_intact()) {
            (State::Ghost, false) => continue,
            (_, false) => {
                damaged_newer.push(save);
                continue;
            }
            (State::Empty, _) => Status::Empty,
            (State::Valid, _) if damaged_newer.is_empty() => Status::Saved,
            _ => Status::Older,
        };
        return Ok(Found { status, kept: Some(save), damaged_newer, generation });
    }
    let kept = (!damaged_newer.is_empty()).then(|| damaged_newer.remove(0));
    Ok(Found { status: Status::Damaged, kept, damaged_newer, generation })
}

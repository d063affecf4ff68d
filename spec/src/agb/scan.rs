//! Deciding what each slot holds, and which blocks are free.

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

#[derive(Clone, Debug)]
pub(super) struct Found {
    pub status: Status,
    /// The header that the slot keeps: that of its content or, if damaged, its newest.
    pub kept: Option<Save>,
    /// Newer headers whose saves are damaged.
    pub damaged_newer: Vec<Save>,
    /// The newest generation of any of its headers.
    pub generation: u32,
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
        let mut candidates = vec![Vec::new(); slots.into()];
        let mut pointers = Vec::new();
        for block in 1..=u16::from(slots) + 1 {
            let Some(header) = blocks.read_header(block)? else { continue };
            pointers.extend([header.data_block, header.metadata_block]);
            if let Some(own) = candidates.get_mut(usize::from(header.slot)) {
                own.push((block, header));
            }
        }
        let mut scan = Self { slots: Vec::new(), free: Vec::new(), superseded: Vec::new() };
        for own in candidates {
            let live = own.iter().filter(|(_, header)| header.state != State::Ghost);
            scan.superseded.extend(live.map(|(block, _)| *block));
            let found = choose(blocks, own)?;
            scan.superseded
                .retain(|block| found.kept.as_ref().is_none_or(|kept| kept.block != *block));
            scan.slots.push(found);
        }
        let ends_as_draft = scan.kept_headers().any(|kept| kept.data.ends_as_draft);
        let is_draft = !pointers.contains(&NO_BLOCK)
            && (pointers.contains(&NO_BLOCK_IN_DRAFT) || ends_as_draft);
        blocks.none = if is_draft { NO_BLOCK_IN_DRAFT } else { NO_BLOCK };
        scan.free = scan.free_blocks(blocks.count, blocks.worn);
        Ok(scan)
    }

    pub fn kept_headers(&self) -> impl Iterator<Item = &Save> {
        self.slots.iter().filter_map(|found| found.kept.as_ref())
    }

    /// The first block that holds no header.
    pub fn pool(&self) -> u16 {
        self.slots.len() as u16 + 2
    }

    /// There is always one, since there are more header blocks than slots.
    pub fn spare(&self) -> u16 {
        (1..).find(|block| self.kept_headers().all(|kept| kept.block != *block)).unwrap_or(1)
    }

    /// In rising order, but above the remains of damaged saves, which a repair may still need.
    fn free_blocks(&self, count: usize, worn: Option<u16>) -> Vec<u16> {
        #[derive(Clone, Copy, PartialEq)]
        enum Use {
            None,
            LastResort,
            Taken,
        }

        let mut uses = vec![Use::None; count];
        let damaged_newer = self.slots.iter().flat_map(|found| &found.damaged_newer);
        let (intact, damaged): (Vec<_>, Vec<_>) =
            self.kept_headers().partition(|kept| kept.is_intact());
        for save in damaged_newer.chain(damaged) {
            let bad = [save.data.broken, save.metadata.broken].into_iter().filter_map(|broken| {
                if let Some(Break::Bad(block)) = broken { Some(block) } else { None }
            });
            save.blocks().chain(bad).for_each(|block| uses[usize::from(block)] = Use::LastResort);
        }
        worn.into_iter().for_each(|block| uses[usize::from(block)] = Use::LastResort);
        let taken = intact.into_iter().flat_map(Save::blocks);
        taken.for_each(|block| uses[usize::from(block)] = Use::Taken);
        let mut free: Vec<_> = (self.pool()..count as u16).collect();
        free.retain(|block| uses[usize::from(*block)] != Use::Taken);
        if uses.contains(&Use::LastResort) {
            free.sort_by_key(|block| uses[usize::from(*block)] == Use::None);
        }
        free
    }
}

/// The newest intact one of a slot's headers. Ghosts come after all others, and ties go to the lower block.
fn choose<M: Medium>(blocks: &mut Blocks<M>, mut own: Vec<(u16, SlotHeader)>) -> Result<Found> {
    let generations = own.iter().map(|(_, header)| header.generation);
    let generation = generations.reduce(|a, b| if is_newer(b, a) { b } else { a }).unwrap_or(0);
    let outranks =
        |a: &SlotHeader, b: &SlotHeader| match (a.state == State::Ghost, b.state == State::Ghost) {
            (false, true) => true,
            (true, false) => false,
            _ => is_newer(a.generation, b.generation),
        };
    let mut damaged_newer = Vec::new();
    while let Some(best) =
        (0..own.len()).reduce(|a, b| if outranks(&own[b].1, &own[a].1) { b } else { a })
    {
        let (block, header) = own.remove(best);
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

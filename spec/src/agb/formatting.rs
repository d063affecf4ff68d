//! Formatting in an order that no power cut can turn into another game's saves.
//!
//! A format first marks the spare header, then spoils the global header, empties the slot headers
//! with the marked one last, and writes the global header. So saves without a global header are
//! being formatted away if the mark is there, and are damaged if it is not.

use alloc::vec;

use savespec::Result;
use savespec::storage::Medium;

use super::blocks::Blocks;
use super::layout::{NO_BLOCK, NO_SLOT, SlotHeader, State};
use super::scan::Scan;
use super::{Identity, fields};

/// The generation of the mark, which is otherwise the ghost of a fresh medium.
const MARK: u32 = u32::MAX;

impl SlotHeader {
    pub(super) fn marks_a_format(&self) -> bool {
        self.state == State::Ghost && self.slot == NO_SLOT && self.generation == MARK
    }
}

/// What the blocks hold in which a game keeps its headers.
pub(super) struct Headers {
    pub mark: Option<u16>,
    pub has_saves: bool,
    pub has_good: bool,
    pub has_bad: bool,
    /// Whether block 0 is a global header, was one, or cannot be read.
    pub may_have_global: bool,
}

impl Headers {
    pub fn of<M: Medium>(blocks: &mut Blocks<M>, slots: u8) -> Result<Self> {
        let may_have_global = blocks.readable_bytes(0)?.is_none_or(fields::has_magic);
        let mut found =
            Self { mark: None, has_saves: false, has_good: false, has_bad: false, may_have_global };
        for block in 1..=u16::from(slots) + 1 {
            let Some(header) = blocks.read_header(block)? else {
                found.has_bad = true;
                continue;
            };
            found.has_good = true;
            found.has_saves |= !header.holds_nothing();
            if header.marks_a_format() {
                found.mark = Some(block);
            }
        }
        Ok(found)
    }
}

pub(super) fn format<M: Medium>(blocks: &mut Blocks<M>, identity: &Identity) -> Result<()> {
    let Headers { mut mark, has_saves, may_have_global, .. } = Headers::of(blocks, identity.slots)?;
    if has_saves && mark.is_none() {
        mark = Some(put_mark(blocks, identity.slots)?);
    }
    // A scan may have found the form of the draft, which a format does not keep.
    blocks.none = NO_BLOCK;
    if may_have_global {
        blocks.commit(0, &vec![0; blocks.size])?;
    }
    let spare = u16::from(identity.slots) + 1;
    for block in (1..=spare).filter(|&block| Some(block) != mark).chain(mark) {
        let header = match block == spare {
            true => blocks.blank_header(State::Ghost, NO_SLOT, 0),
            false => blocks.blank_header(State::Empty, (block - 1) as u8, 0),
        };
        blocks.write_header(block, &header)?;
    }
    blocks.write_global(identity)
}

/// Marks one of the headers of a game with so many slots, and leaves every save as it is.
fn put_mark<M: Medium>(blocks: &mut Blocks<M>, slots: u8) -> Result<u16> {
    let former = blocks.read_identity()?.filter(|former| former.check_fit(blocks.count).is_ok());
    let scan = Scan::of(blocks, former.map_or(slots, |former| former.slots))?;
    let spare = scan.spare();
    let block = spare.min(u16::from(slots) + 1);
    // The former game has more slots, so one of its headers makes way.
    if block != spare
        && let Some(header) = blocks.read_header(block)?
    {
        blocks.write_header(spare, &header)?;
    }
    blocks.write_header(block, &blocks.blank_header(State::Ghost, NO_SLOT, MARK))?;
    Ok(block)
}

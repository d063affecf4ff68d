//! Listing, reading, saving and erasing.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

#[cfg(doc)]
use savespec::ErrorKind;
use savespec::storage::Medium;
use savespec::{Error, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Identity;
use super::blocks::Blocks;
use super::chain::{Chain, Part, Save};
use super::failure::Failure;
use super::layout::{NO_SLOT, SlotHeader, State};
use super::scan::{Found, Scan, Status};

/// How many blocks that refuse its data one save may pass over.
const MOST_RETRIES: usize = 16;

/// The slots on a medium. Each holds data, and metadata for a load menu.
///
/// If a write or an erasure fails, for a power cut or any other reason, its slot holds what it held
/// before or what it was to hold, no other slot changes, and the store can be used further.
pub struct Store<M> {
    blocks: Blocks<M>,
    scan: Scan,
    /// What the global header must go on saying, where others can change the medium.
    identity: Option<Identity>,
    /// A change failed and the medium could not be read afterwards, so `scan` may be wrong.
    is_stale: bool,
}

/// What a slot holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Slot<'a> {
    /// Nothing.
    Empty,
    /// An intact save.
    Saved(Metadata<'a>),
    /// A damaged save, and this intact one from before it. See [`Store::accept_older`].
    Older(Metadata<'a>),
    /// A damaged save. Writing or erasing the slot is safe.
    Damaged,
}

/// The metadata of a save.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Metadata<'a>(&'a [u8]);

impl<'a> Metadata<'a> {
    /// Its bytes.
    pub fn bytes(self) -> &'a [u8] {
        self.0
    }

    /// Its value.
    ///
    /// # Errors
    /// [`ErrorKind::Encoding`] if the bytes are no `T` in postcard.
    pub fn decode<T: Deserialize<'a>>(self) -> Result<T> {
        postcard::from_bytes(self.0).map_err(misencoded)
    }
}

fn misencoded(error: postcard::Error) -> Error {
    Failure::Misencoded(error).into()
}

impl Found {
    fn slot(&self) -> Slot<'_> {
        let metadata = Metadata(self.kept.as_ref().map_or(&[], |kept| &kept.metadata.bytes));
        match self.status {
            Status::Empty => Slot::Empty,
            Status::Saved => Slot::Saved(metadata),
            Status::Older => Slot::Older(metadata),
            Status::Damaged => Slot::Damaged,
        }
    }
}

impl<M: Medium> Store<M> {
    pub(super) fn scanning(mut blocks: Blocks<M>, slots: u8) -> Result<Self> {
        let scan = Scan::of(&mut blocks, slots)?;
        Ok(Self::new(blocks, scan, None))
    }

    pub(super) fn new(blocks: Blocks<M>, scan: Scan, identity: Option<Identity>) -> Self {
        Self { blocks, scan, identity, is_stale: false }
    }

    /// What every slot holds, in order.
    pub fn slots(&self) -> impl ExactSizeIterator<Item = Slot<'_>> {
        self.scan.slots.iter().map(Found::slot)
    }

    /// What one slot holds.
    ///
    /// # Errors
    /// [`ErrorKind::Absent`] if there is no such slot.
    pub fn slot(&self, slot: usize) -> Result<Slot<'_>> {
        self.found(slot).map(Found::slot)
    }

    /// The most bytes of data that a save with little metadata can have now.
    pub fn room(&self) -> usize {
        self.scan.free.len() * self.blocks.payload
    }

    /// Gives the medium back.
    pub fn into_medium(self) -> M {
        self.blocks.medium
    }

    /// Lets a [`Slot::Older`] be read as if it were the current save. Nothing is written.
    ///
    /// # Errors
    /// [`ErrorKind::Absent`] if the slot offers no older save.
    pub fn accept_older(&mut self, slot: usize) -> Result<()> {
        if self.found(slot)?.status != Status::Older {
            return Err(Failure::NoOlder(slot).into());
        }
        self.scan.slots[slot].status = Status::Saved;
        Ok(())
    }

    /// The data of a save, decoded with postcard.
    ///
    /// # Errors
    /// As [`read_bytes`](Self::read_bytes), or [`ErrorKind::Encoding`] if they are no `T`.
    pub fn read<T: DeserializeOwned>(&mut self, slot: usize) -> Result<T> {
        Metadata(&self.read_bytes(slot)?).decode()
    }

    /// The data of a save.
    ///
    /// # Errors
    /// [`ErrorKind::Absent`] for an empty slot, [`ErrorKind::Checksum`] for a damaged one, or a
    /// failure of the medium.
    pub fn read_bytes(&mut self, slot: usize) -> Result<Vec<u8>> {
        self.operation(|store| {
            let status = store.found(slot)?.status;
            if let (Status::Saved, Some(kept)) = (status, &store.scan.slots[slot].kept)
                && let Chain { is_intact: true, bytes, .. } =
                    store.blocks.follow(&kept.header, Part::Data)?
            {
                return Ok(bytes);
            }
            Err(Error::from(match status {
                Status::Empty => Failure::Empty(slot),
                Status::Older => Failure::OnlyOlder(slot),
                Status::Saved | Status::Damaged => Failure::Damaged(slot),
            }))
        })
    }

    /// Saves two values, encoded with postcard.
    ///
    /// # Errors
    /// As [`write_bytes`](Self::write_bytes), or [`ErrorKind::Encoding`] if postcard refuses a value.
    pub fn write(
        &mut self,
        slot: usize,
        data: &(impl Serialize + ?Sized),
        metadata: &(impl Serialize + ?Sized),
    ) -> Result<()> {
        let data = postcard::to_allocvec(data).map_err(misencoded)?;
        self.write_bytes(slot, &data, &postcard::to_allocvec(metadata).map_err(misencoded)?)
    }

    /// Saves two byte strings. They need room beside the save that they replace.
    ///
    /// If a block does not take its bytes, the save starts again in other blocks.
    ///
    /// # Errors
    /// [`ErrorKind::NoSpace`] before anything is written, or a failure of the medium.
    pub fn write_bytes(&mut self, slot: usize, data: &[u8], metadata: &[u8]) -> Result<()> {
        self.operation(|store| {
            let most_worn = store.blocks.worn.len() + MOST_RETRIES;
            loop {
                let worn = store.blocks.worn.len();
                let saved = store.change(|store| store.save(slot, data, metadata));
                let has_found_worn = store.blocks.worn.len() > worn;
                if !has_found_worn || worn == most_worn || store.is_stale {
                    return saved;
                }
            }
        })
    }

    /// Makes a slot empty. Its bytes stay on the medium until their blocks are used again.
    ///
    /// # Errors
    /// A failure of the medium.
    pub fn erase(&mut self, slot: usize) -> Result<()> {
        self.operation(|store| store.change(|store| store.empty(slot)))
    }

    fn save(&mut self, slot: usize, data: &[u8], metadata: &[u8]) -> Result<()> {
        let mut header = self.next_header(slot, State::Valid)?;
        let Self { blocks, scan, is_stale, .. } = self;
        let for_data = blocks.needed(Part::Data, data.len());
        let needed = for_data + blocks.needed(Part::Metadata, metadata.len());
        let free = scan.free.len();
        if needed > free {
            return Err(Failure::NoRoom { needed, payload: blocks.payload, free }.into());
        }
        *is_stale = true;
        // After a failure or a killed program, the header that freed a block may not be safe yet.
        blocks.medium.sync()?;
        retire(blocks, scan)?;
        let data_blocks = scan.free.split_off(free - for_data);
        let metadata_blocks = scan.free.split_off(free - needed);
        blocks.write_part(&mut header, Part::Data, data, &data_blocks)?;
        blocks.write_part(&mut header, Part::Metadata, metadata, &metadata_blocks)?;
        let block = scan.spare();
        blocks.write_header(block, &header)?;
        let intact = |blocks, bytes| Chain { blocks, bytes, is_intact: true, ..Chain::default() };
        let data = intact(data_blocks, Vec::new());
        let metadata = intact(metadata_blocks, metadata.into());
        let save = Box::new(Save { block, header, data, metadata });
        match replace(scan, blocks.count, Status::Saved, save) {
            Some(former) => blocks.write_header(former.block, &ghost_of(former.header)),
            None => Ok(()),
        }
    }

    /// The spare commits the erasure and then gets its bytes back, so that the medium ends as
    /// `agb_save` leaves it, which overwrites the slot's only header.
    fn empty(&mut self, slot: usize) -> Result<()> {
        let header = self.next_header(slot, State::Empty)?;
        let Self { blocks, scan, is_stale, .. } = self;
        *is_stale = true;
        retire(blocks, scan)?;
        let spare = scan.spare();
        // Anything but a ghost could come to life if it were torn on its way back.
        let is_harmless = |it: &SlotHeader| it.state == State::Ghost && !it.marks_a_format();
        let ghost = blocks.read_header(spare)?.filter(is_harmless);
        let ghost = ghost.unwrap_or_else(|| blocks.blank_header(State::Ghost, NO_SLOT, 0));
        blocks.write_header(spare, &header)?;
        let block = scan.slots[slot].kept.as_ref().map_or(spare, |kept| kept.block);
        if block != spare {
            blocks.write_header(block, &header)?;
            blocks.write_header(spare, &ghost)?;
        }
        replace(scan, blocks.count, Status::Empty, blocks.load(block, header)?);
        Ok(())
    }

    fn found(&self, slot: usize) -> Result<&Found> {
        let slots = self.scan.slots.len();
        Ok(self.scan.slots.get(slot).ok_or(Failure::NoSuchSlot { slot, slots })?)
    }

    fn next_header(&self, slot: usize, state: State) -> Result<SlotHeader> {
        let generation = self.found(slot)?.generation.wrapping_add(1);
        Ok(self.blocks.blank_header(state, slot as u8, generation))
    }

    /// Does `work` with a scan that is up to date, while no other store uses the medium.
    fn operation<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let is_shared = self.blocks.medium.begin_operation()?;
        let caught_up = if is_shared { self.catch_up_with_others() } else { self.refresh() };
        let result = caught_up.and_then(|()| work(self));
        self.blocks.medium.end_operation();
        result
    }

    fn refresh(&mut self) -> Result<()> {
        if self.is_stale {
            self.scan = Scan::of(&mut self.blocks, self.scan.slots.len() as u8)?;
            self.is_stale = false;
        }
        Ok(())
    }

    /// A scan that still holds is kept, since its free blocks are in the order of `agb_save`'s.
    fn catch_up_with_others(&mut self) -> Result<()> {
        if self.identity.is_some() && self.blocks.read_identity()? != self.identity {
            return Err(Failure::TakenOver.into());
        }
        let scan = Scan::of(&mut self.blocks, self.scan.slots.len() as u8)?;
        if self.is_stale || !scan.has_same_saves(&self.scan) {
            self.scan = scan;
            self.is_stale = false;
        }
        Ok(())
    }

    /// `change` marks the scan as stale before it writes. If it then fails, only the medium knows
    /// how far it got, so that is read again.
    fn change(&mut self, change: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let result = change(self);
        self.is_stale &= result.is_err();
        // The first error is the one to report, and the next call tries again.
        let _ = self.refresh();
        result
    }
}

fn ghost_of(header: SlotHeader) -> SlotHeader {
    SlotHeader { state: State::Ghost, ..header }
}

/// Finishes an interrupted save. A header that is left valid points at blocks that are about to be
/// reused, and `agb_save` cannot open a medium on which such a block is torn.
pub(super) fn retire<M: Medium>(blocks: &mut Blocks<M>, scan: &mut Scan) -> Result<()> {
    while let Some(block) = scan.superseded.pop() {
        if let Some(header) = blocks.read_header(block)? {
            blocks.write_header(block, &ghost_of(header))?;
        }
    }
    Ok(())
}

/// Gives a slot its new header, and frees the blocks of the former one, which is returned.
fn replace(
    scan: &mut Scan,
    block_count: usize,
    status: Status,
    kept: Box<Save>,
) -> Option<Box<Save>> {
    let slot = usize::from(kept.header.slot);
    let generation = kept.header.generation;
    let found = Found { status, kept: Some(kept), damaged_newer: Vec::new(), generation };
    let former = core::mem::replace(&mut scan.slots[slot], found).kept?;
    // The blocks of a damaged save are free already.
    if former.is_intact() {
        scan.release(&former, block_count);
    }
    Some(former)
}

impl<M> fmt::Debug for Store<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.scan.slots.iter().map(Found::slot)).finish()
    }
}

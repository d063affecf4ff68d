//! Listing, reading, saving and erasing.

use alloc::vec::Vec;
use core::fmt;

use savespec::storage::Medium;
use savespec::{Error, ErrorKind, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::blocks::Blocks;
use super::chain::{Chain, Part, Save};
use super::layout::{NO_SLOT, SlotHeader, State};
use super::scan::{Found, Scan, Status};
use savespec::wording::count;

/// The slots on a medium. Each holds data, and metadata for a load menu.
///
/// If a write or an erasure fails, for a power cut or any other reason, its slot holds what it held
/// before or what it was to hold, no other slot changes, and the store can be used further.
pub struct Store<M> {
    blocks: Blocks<M>,
    scan: Scan,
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
    Error::new(ErrorKind::Encoding, format_args!("the value does not suit its type: {error}"))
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
        Ok(Self { scan: Scan::of(&mut blocks, slots)?, blocks, is_stale: false })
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
            let message = format_args!("slot {slot} offers no older save");
            return Err(Error::new(ErrorKind::Absent, message));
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
        self.refresh()?;
        let status = self.found(slot)?.status;
        if let (Status::Saved, Some(kept)) = (status, &self.scan.slots[slot].kept)
            && let Chain { is_intact: true, bytes, .. } =
                self.blocks.follow(&kept.header, Part::Data)?
        {
            return Ok(bytes);
        }
        let (kind, what) = match status {
            Status::Empty => (ErrorKind::Absent, "is empty"),
            Status::Older => (ErrorKind::Checksum, "is damaged, but the save before it is intact"),
            Status::Saved | Status::Damaged => (ErrorKind::Checksum, "is damaged"),
        };
        Err(Error::new(kind, format_args!("slot {slot} {what}")))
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
    /// # Errors
    /// [`ErrorKind::NoSpace`] before anything is written, or a failure of the medium.
    pub fn write_bytes(&mut self, slot: usize, data: &[u8], metadata: &[u8]) -> Result<()> {
        self.refresh()?;
        let mut header = self.next_header(slot, State::Valid)?;
        let for_data = self.blocks.needed(Part::Data, data.len());
        let needed = for_data + self.blocks.needed(Part::Metadata, metadata.len());
        let Some(kept) = self.scan.free.len().checked_sub(needed) else {
            let needed = count(needed, "block");
            let free = self.scan.free.len();
            let message = format_args!(
                "the save needs {needed} of {} bytes beside the one that it replaces, and {free} \
                 are free",
                self.blocks.payload
            );
            return Err(Error::new(ErrorKind::NoSpace, message));
        };
        self.change(|Self { blocks, scan, .. }| {
            let data_blocks = scan.free.split_off(scan.free.len() - for_data);
            let metadata_blocks = scan.free.split_off(kept);
            blocks.write_part(&mut header, Part::Data, data, &data_blocks)?;
            blocks.write_part(&mut header, Part::Metadata, metadata, &metadata_blocks)?;
            let block = scan.spare();
            blocks.write_header(block, header.clone())?;
            let intact =
                |blocks, bytes| Chain { blocks, bytes, is_intact: true, ..Chain::default() };
            let data = intact(data_blocks, Vec::new());
            let metadata = intact(metadata_blocks, metadata.into());
            match replace(scan, Status::Saved, Save { block, header, data, metadata }) {
                Some(former) => blocks.write_header(former.block, ghost_of(former.header)),
                None => Ok(()),
            }
        })
    }

    /// Makes a slot empty. Its bytes stay on the medium until their blocks are used again.
    ///
    /// # Errors
    /// A failure of the medium.
    pub fn erase(&mut self, slot: usize) -> Result<()> {
        self.refresh()?;
        let header = self.next_header(slot, State::Empty)?;
        self.change(|Self { blocks, scan, .. }| {
            // The spare commits the erasure and then gets its bytes back, so that the medium ends
            // as `agb_save` leaves it, which overwrites the slot's only header.
            let spare = scan.spare();
            // Anything but a ghost could come to life if it were torn on its way back.
            let ghost = blocks.read_header(spare)?.filter(|header| header.state == State::Ghost);
            let ghost = ghost.unwrap_or_else(|| blocks.blank_header(State::Ghost, NO_SLOT, 0));
            blocks.write_header(spare, header.clone())?;
            let block = scan.slots[slot].kept.as_ref().map_or(spare, |kept| kept.block);
            if block != spare {
                blocks.write_header(block, header.clone())?;
                blocks.write_header(spare, ghost)?;
            }
            replace(scan, Status::Empty, blocks.load(block, header)?);
            Ok(())
        })
    }

    fn found(&self, slot: usize) -> Result<&Found> {
        self.scan.slots.get(slot).ok_or_else(|| {
            let slots = count(self.scan.slots.len(), "slot");
            let message =
                format_args!("there is no slot {slot}: the medium has {slots}, counted from 0");
            Error::new(ErrorKind::Absent, message)
        })
    }

    fn next_header(&self, slot: usize, state: State) -> Result<SlotHeader> {
        let generation = self.found(slot)?.generation.wrapping_add(1);
        Ok(self.blocks.blank_header(state, slot as u8, generation))
    }

    fn refresh(&mut self) -> Result<()> {
        if self.is_stale {
            self.scan = Scan::of(&mut self.blocks, self.scan.slots.len() as u8)?;
            self.is_stale = false;
        }
        Ok(())
    }

    /// After a failure only the medium knows how far the change got, so it is read again.
    fn change(&mut self, change: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        retire(&mut self.blocks, &mut self.scan).and_then(|()| change(self)).inspect_err(|_| {
            self.is_stale = true;
            // The first error is the one to report, and the next call tries again.
            let _ = self.refresh();
        })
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
            blocks.write_header(block, ghost_of(header))?;
        }
    }
    Ok(())
}

/// Gives a slot its new header, and frees the blocks of the former one, which is returned.
fn replace(scan: &mut Scan, status: Status, kept: Save) -> Option<Save> {
    let slot = usize::from(kept.header.slot);
    let generation = kept.header.generation;
    let found = Found { status, kept: Some(kept), damaged_newer: Vec::new(), generation };
    let former = core::mem::replace(&mut scan.slots[slot], found).kept?;
    // The blocks of a damaged save are free already, and damage can make two saves share blocks.
    if former.is_intact() {
        let size = former.blocks().max().map_or(0, |last| usize::from(last) + 1);
        let mut is_withheld = alloc::vec![false; size];
        let intact = scan.kept_headers().filter(|kept| kept.is_intact());
        for block in (0..scan.pool()).chain(intact.flat_map(Save::blocks)) {
            is_withheld.get_mut(usize::from(block)).into_iter().for_each(|flag| *flag = true);
        }
        let mut release =
            |block: &u16| !core::mem::replace(&mut is_withheld[usize::from(*block)], true);
        scan.free.extend(former.data.blocks.iter().copied().filter(&mut release));
        // `agb_save` forgets these until it is reopened. At the bottom of the stack they change no
        // choice until it would be out of space.
        scan.free.splice(..0, former.metadata.blocks.iter().copied().filter(release));
    }
    Some(former)
}

impl<M> fmt::Debug for Store<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.scan.slots.iter().map(Found::slot)).finish()
    }
}

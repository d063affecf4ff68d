//! A medium as numbered blocks, each read back after it is written.

use alloc::vec;
use alloc::vec::Vec;

use savespec::storage::{Geometry, Medium};
use savespec::{Error, Padding, Result};

use super::failure::Failure;
use super::layout::*;
use super::{Identity, fields, tear};
use crate::torn::read_unless_torn;

pub(super) fn block_size(geometry: Geometry) -> usize {
    let size = SMALL_BLOCK.next_multiple_of(geometry.write_unit);
    size.next_multiple_of(geometry.erase_unit.unwrap_or(1))
}

pub(super) struct Blocks<M> {
    pub medium: M,
    pub size: usize,
    pub count: usize,
    /// Bytes of payload in a data block.
    pub payload: usize,
    /// Bytes of metadata in a slot header.
    pub inline: usize,
    /// The pointer that is written for "no block".
    pub none: u16,
    /// The blocks for data to which a write has failed.
    pub worn: Vec<u16>,
    buffer: Vec<u8>,
}

impl<M: Medium> Blocks<M> {
    pub fn new(medium: M) -> Self {
        let size = block_size(medium.geometry());
        let count = (medium.geometry().size / size).min(NO_BLOCK_IN_DRAFT.into());
        let payload = size - BEFORE_BODY;
        let inline = size - fields::INLINE_FROM;
        let buffer = vec![0; size];
        Self { medium, size, count, payload, inline, none: NO_BLOCK, worn: Vec::new(), buffer }
    }

    /// Does `work` while no other store uses the medium.
    pub fn exclusively<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.medium.begin_operation()?;
        let result = work(self);
        self.medium.end_operation();
        result
    }

    pub fn offset(&self, block: u16) -> usize {
        usize::from(block) * self.size
    }

    /// The bytes of a block, or `None` if a torn write has left it unreadable.
    pub fn readable_bytes(&mut self, block: u16) -> Result<Option<&[u8]>> {
        let offset = self.offset(block);
        let is_readable = read_unless_torn(&mut self.medium, offset, &mut self.buffer)?;
        Ok(is_readable.then_some(&self.buffer))
    }

    /// The bytes of a block. One that is unreadable comes as erased, which makes it a bad block.
    pub fn bytes(&mut self, block: u16) -> Result<&[u8]> {
        self.readable_bytes(block)?;
        Ok(&self.buffer)
    }

    pub fn read_header(&mut self, block: u16) -> Result<Option<SlotHeader>> {
        self.bytes(block).map(fields::header)
    }

    /// The identity in the global header, if that is good.
    pub fn read_identity(&mut self) -> Result<Option<Identity>> {
        let first = self.bytes(0)?;
        Ok(fields::unchecked_identity(first).filter(|_| fields::is_global(first)))
    }

    /// A header that holds nothing.
    pub fn blank_header(&self, state: State, slot: u8, generation: u32) -> SlotHeader {
        SlotHeader {
            state,
            slot,
            data_block: self.none,
            metadata_block: self.none,
            reserved: 0,
            generation,
            data_crc: 0,
            data_len: 0,
            metadata_len: 0,
            metadata_crc: 0,
            metadata: Padding::default(),
        }
    }

    pub fn write_header(&mut self, block: u16, header: &SlotHeader) -> Result<()> {
        let mut bytes = vec![0; self.size];
        fields::put_header(&mut bytes, header).ok_or(Failure::TooLongForBlock)?;
        self.commit(block, &bytes)
    }

    pub fn write_global(&mut self, identity: &Identity) -> Result<()> {
        let mut bytes = vec![0; self.size];
        fields::put_global(&mut bytes, identity).ok_or(Failure::TooLongForBlock)?;
        self.commit(0, &bytes)
    }

    /// Writes a block after all that was written before it, and so that no first part of the write
    /// can pass for a header. With a CRC of 16 bits, one save in a thousand or so has such a part.
    pub fn commit(&mut self, block: u16, bytes: &[u8]) -> Result<()> {
        self.medium.sync()?;
        let geometry = self.medium.geometry();
        if geometry.erase_unit.is_some() {
            // An erased kind is no kind, so the block is bad until its start is written.
            let start = BEFORE_BODY.next_multiple_of(geometry.write_unit);
            self.program(block, bytes, start)?;
        } else {
            // A piece of the new header could also mend that of a write that failed.
            let is_risky = |old: &[u8]| fields::is_bad_header(old) || tear::can_pass(old, bytes);
            if self.readable_bytes(block)?.is_none_or(is_risky) {
                self.program(block, &tear::safe_intermediate(bytes), 0)?;
                self.medium.sync()?;
            }
            self.program(block, bytes, 0)?;
        }
        self.medium.sync()
    }

    /// Writes the first `held_back` bytes after the others.
    pub fn program(&mut self, block: u16, bytes: &[u8], held_back: usize) -> Result<()> {
        let offset = self.offset(block);
        if self.medium.geometry().erase_unit.is_some() {
            self.medium.erase(offset, self.size)?;
        }
        for part in [held_back..self.size, 0..held_back] {
            if !part.is_empty() {
                self.medium.write(offset + part.start, &bytes[part])?;
            }
        }
        if self.bytes(block)? == bytes {
            return Ok(());
        }
        Err(Error::from(Failure::NotReadBack(block)).at(offset as u64))
    }
}

//! A medium as numbered blocks, each read back after it is written.

use alloc::vec;
use alloc::vec::Vec;

use savespec::storage::{Geometry, Medium};
use savespec::{Error, ErrorKind, Examined, Format, Layout, Options, Padding, Result};

use super::layout::*;
use super::tear;

pub(super) fn block_size(geometry: Geometry) -> usize {
    let size = SMALL_BLOCK.next_multiple_of(geometry.write_unit);
    size.next_multiple_of(geometry.erase_unit.unwrap_or(1))
}

const BEFORE_METADATA: usize = SlotHeader::FIELDS.metadata.offset().unwrap();

/// `None` for a bad block.
pub(super) fn parse(bytes: &[u8]) -> Option<Block> {
    Block::from_bytes_with(bytes, &Options::DEFAULT.args(&[bytes.len() as i128])).ok()
}

pub(super) fn examine(bytes: &[u8]) -> Examined<Block> {
    Block::examine_with(bytes, &Options::DEFAULT.args(&[bytes.len() as i128]))
}

/// Whether nothing was ever written here.
pub(super) fn is_blank(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0) || bytes.iter().all(|&byte| byte == 0xff)
}

impl Block {
    /// A block with that content and no successor.
    pub fn new(body: Body) -> Self {
        let kind = match body {
            Body::Free(_) => Kind::Free,
            Body::Global(_) => Kind::Global,
            Body::Slot(_) => Kind::Slot,
            Body::Data(_) => Kind::Data,
        };
        Self { kind, next: NO_BLOCK, reserved: 0, body }
    }

    pub(super) fn into_slot_header(self) -> Option<SlotHeader> {
        if let Body::Slot(header) = self.body { Some(header) } else { None }
    }

    pub(super) fn encode(&self, size: usize) -> Result<Vec<u8>> {
        self.to_bytes_with(&Options::DEFAULT.args(&[size as i128]))
    }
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
    /// The block that last failed to read back as written.
    pub worn: Option<u16>,
    buffer: Vec<u8>,
}

impl<M: Medium> Blocks<M> {
    pub fn new(medium: M) -> Self {
        let size = block_size(medium.geometry());
        let count = (medium.geometry().size / size).min(NO_BLOCK_IN_DRAFT.into());
        let payload = size - BEFORE_BODY;
        let inline = payload - BEFORE_METADATA;
        let buffer = vec![0; size];
        Self { medium, size, count, payload, inline, none: NO_BLOCK, worn: None, buffer }
    }

    pub fn offset(&self, block: u16) -> usize {
        usize::from(block) * self.size
    }

    pub fn bytes(&mut self, block: u16) -> Result<&[u8]> {
        self.medium.read(self.offset(block), &mut self.buffer)?;
        Ok(&self.buffer)
    }

    pub fn read(&mut self, block: u16) -> Result<Option<Block>> {
        self.bytes(block).map(parse)
    }

    pub fn read_header(&mut self, block: u16) -> Result<Option<SlotHeader>> {
        Ok(self.read(block)?.and_then(Block::into_slot_header))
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

    pub fn write(&mut self, block: u16, content: &Block) -> Result<()> {
        self.program(block, &content.encode(self.size)?, 0)
    }

    pub fn write_header(&mut self, block: u16, header: SlotHeader) -> Result<()> {
        self.commit(block, &Block::new(Body::Slot(header)).encode(self.size)?)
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
            if tear::can_pass(self.bytes(block)?, bytes) {
                self.program(block, &tear::safe_intermediate(bytes), 0)?;
                self.medium.sync()?;
            }
            self.program(block, bytes, 0)?;
        }
        self.medium.sync()
    }

    /// Writes the first `held_back` bytes after the others.
    fn program(&mut self, block: u16, bytes: &[u8], held_back: usize) -> Result<()> {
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
        self.worn = Some(block);
        let message = format_args!("block {block} does not read back as it was written");
        Err(Error::new(ErrorKind::Io, message).at(offset as u64))
    }
}

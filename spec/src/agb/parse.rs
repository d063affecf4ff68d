//! Whole blocks through the general reader and writer, for the tools. A game needs none of this.

use alloc::vec::Vec;

use savespec::storage::Medium;
use savespec::{Examined, Format, Options, Result};

use super::Identity;
use super::blocks::Blocks;
use super::layout::{Block, Body, Kind, NO_BLOCK, SlotHeader};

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

impl Identity {
    pub(super) fn of(block: &Block) -> Option<Self> {
        let Body::Global(header) = &block.body else { return None };
        Some(Self::new(header.game_id[..].try_into().ok()?, header.slots.try_into().ok()?))
    }
}

impl<M: Medium> Blocks<M> {
    pub fn read(&mut self, block: u16) -> Result<Option<Block>> {
        self.bytes(block).map(parse)
    }

    pub fn write(&mut self, block: u16, content: &Block) -> Result<()> {
        self.program(block, &content.encode(self.size)?, 0)
    }
}

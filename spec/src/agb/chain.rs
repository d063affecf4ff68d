//! Following and writing the chains of a save.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use savespec::checksum::{Checksum, Crc32};
use savespec::storage::Medium;
use savespec::{Padding, Result};

use super::blocks::Blocks;
use super::failure::Failure;
use super::fields;
use super::layout::*;

/// What a chain leads to instead of a data block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Break {
    OffMedium(u16),
    Loop(u16),
    Bad(u16),
    NotData(u16),
}

impl fmt::Display for Break {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OffMedium(block) => write!(f, "leads to block {block}, which is off the medium"),
            Self::Loop(block) => write!(f, "leads back to its own block {block}"),
            Self::Bad(block) => write!(f, "leads to block {block}, whose CRC-16 or kind is wrong"),
            Self::NotData(block) => write!(f, "leads to block {block}, which is no data block"),
        }
    }
}

/// Which of a save's two byte strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Data,
    Metadata,
}

impl Part {
    pub const BOTH: [Self; 2] = [Self::Data, Self::Metadata];

    pub fn name(self) -> &'static str {
        if self == Self::Data { "data" } else { "metadata" }
    }

    /// The field for its CRC-32.
    pub fn crc_in(self, header: &mut SlotHeader) -> &mut u32 {
        if self == Self::Data { &mut header.data_crc } else { &mut header.metadata_crc }
    }

    /// Its first block, length and CRC-32.
    pub fn claim(self, header: &SlotHeader) -> (u16, usize, u32) {
        match self {
            Self::Data => (header.data_block, header.data_len as usize, header.data_crc),
            Self::Metadata => {
                (header.metadata_block, header.metadata_len as usize, header.metadata_crc)
            }
        }
    }
}

/// One part of a save as the medium has it.
#[derive(Clone, Debug, Default)]
pub(super) struct Chain {
    /// Every good block up to the end or the break, even beyond the stated length.
    pub blocks: Vec<u16>,
    pub broken: Option<Break>,
    pub ends_as_draft: bool,
    /// At most the stated length.
    pub bytes: Vec<u8>,
    /// Whether there are as many bytes as stated.
    pub is_whole: bool,
    /// Whether they also have the stated CRC-32.
    pub is_intact: bool,
}

/// A slot header with its chains.
#[derive(Clone, Debug)]
pub(super) struct Save {
    pub block: u16,
    pub header: SlotHeader,
    pub data: Chain,
    pub metadata: Chain,
}

impl Save {
    pub fn chain(&self, part: Part) -> &Chain {
        if part == Part::Data { &self.data } else { &self.metadata }
    }

    pub fn is_intact(&self) -> bool {
        self.header.state == State::Empty || (self.data.is_intact && self.metadata.is_intact)
    }

    pub fn blocks(&self) -> impl Iterator<Item = u16> {
        self.data.blocks.iter().chain(&self.metadata.blocks).copied()
    }
}

pub(super) fn is_end(pointer: u16) -> bool {
    matches!(pointer, NO_BLOCK | NO_BLOCK_IN_DRAFT)
}

impl<M: Medium> Blocks<M> {
    /// The bytes of a part that lie in its header, with their padding.
    pub fn start_of(&self, header: &SlotHeader, part: Part) -> Vec<u8> {
        let mut bytes = Vec::new();
        if part == Part::Metadata {
            bytes.extend(header.metadata.bytes());
            bytes.resize(self.inline, 0);
        }
        bytes
    }

    /// The blocks that `len` bytes of a part need.
    pub fn needed(&self, part: Part, len: usize) -> usize {
        len.saturating_sub(if part == Part::Data { 0 } else { self.inline }).div_ceil(self.payload)
    }

    /// One part of a save, with its bytes.
    pub fn follow(&mut self, header: &SlotHeader, part: Part) -> Result<Chain> {
        self.walk(header, part, true)
    }

    fn walk(&mut self, header: &SlotHeader, part: Part, keeps_bytes: bool) -> Result<Chain> {
        let (mut next, len, stated_crc) = part.claim(header);
        let mut chain = Chain { bytes: self.start_of(header, part), ..Chain::default() };
        chain.bytes.truncate(len);
        let mut missing = len - chain.bytes.len();
        let mut crc = Crc32::compute(&chain.bytes);
        let mut is_seen = vec![false; if is_end(next) { 0 } else { self.count }];
        if keeps_bytes {
            // A forged length must not reserve more than the medium could hold.
            chain.bytes.reserve(missing.min(is_seen.len() * self.payload));
        }
        while !is_end(next) {
            let (after, payload) = match self.data_block(next, &mut is_seen)? {
                Ok(link) => link,
                Err(broken) => {
                    chain.broken = Some(broken);
                    break;
                }
            };
            let piece = &payload[..payload.len().min(missing)];
            missing -= piece.len();
            crc = Crc32::resume(crc, piece);
            if keeps_bytes {
                chain.bytes.extend_from_slice(piece);
            }
            chain.blocks.push(next);
            next = after;
        }
        chain.ends_as_draft = next == NO_BLOCK_IN_DRAFT;
        chain.is_whole = missing == 0;
        // The game does not compare the CRC of no data.
        let is_unchecked = part == Part::Data && len == 0 && chain.blocks.is_empty();
        chain.is_intact = chain.is_whole && (is_unchecked || crc == stated_crc);
        Ok(chain)
    }

    /// The successor and the payload of a block in a chain.
    fn data_block(
        &mut self,
        block: u16,
        is_seen: &mut [bool],
    ) -> Result<Result<(u16, &[u8]), Break>> {
        match is_seen.get_mut(usize::from(block)) {
            None => return Ok(Err(Break::OffMedium(block))),
            Some(true) => return Ok(Err(Break::Loop(block))),
            Some(is_seen) => *is_seen = true,
        }
        let bytes = self.bytes(block)?;
        Ok(match (fields::kind(bytes), fields::NEXT.get(bytes)) {
            (Some(Kind::Data), Some(next)) => Ok((next, &bytes[BEFORE_BODY..])),
            (Some(_), _) => Err(Break::NotData(block)),
            (None, _) => Err(Break::Bad(block)),
        })
    }

    /// The save of a header. Its data is checked but not kept, since a console has little memory.
    /// It is boxed because a console has little stack, too.
    pub fn load(&mut self, block: u16, header: SlotHeader) -> Result<Box<Save>> {
        let mut save =
            Box::new(Save { block, header, data: Chain::default(), metadata: Chain::default() });
        if save.header.state != State::Empty {
            save.data = self.walk(&save.header, Part::Data, false)?;
            save.metadata = self.follow(&save.header, Part::Metadata)?;
        }
        Ok(save)
    }

    /// Writes a part into `blocks`, and enters it in `header`, which is left to the caller to write.
    pub fn write_part(
        &mut self,
        header: &mut SlotHeader,
        part: Part,
        bytes: &[u8],
        blocks: &[u16],
    ) -> Result<()> {
        let first = blocks.first().copied().unwrap_or(self.none);
        let claim = (first, bytes.len() as u32, Crc32::compute(bytes));
        let mut chained = bytes;
        if part == Part::Data {
            (header.data_block, header.data_len, header.data_crc) = claim;
        } else {
            (header.metadata_block, header.metadata_len, header.metadata_crc) = claim;
            let (inline, rest) = bytes.split_at(bytes.len().min(self.inline));
            (header.metadata, chained) = (Padding::new(inline), rest);
        }
        let mut content = vec![0; self.size];
        for (index, (&block, piece)) in blocks.iter().zip(chained.chunks(self.payload)).enumerate()
        {
            let next = blocks.get(index + 1).copied().unwrap_or(self.none);
            fields::put_data(&mut content, piece, next).ok_or(Failure::TooLongForBlock)?;
            let written = self.program(block, &content, 0);
            if written.is_err() && !self.worn.contains(&block) {
                self.worn.push(block);
            }
            written?;
        }
        Ok(())
    }
}

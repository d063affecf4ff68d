//! Finding the one wrong bit that a CRC points at.

use alloc::vec::Vec;

use crc::{CRC_16_ARC, CRC_32_ISO_HDLC};
use savespec::Layout;
use savespec::checksum::{Checksum, Crc32};

use crate::agb::Identity;
use crate::agb::fields::COVERED_FROM;
use crate::agb::layout::{Block, Body, Crc16, State};
use crate::agb::parse::parse;

/// The bits of a message of `len` bytes whose flip changes a reflected CRC by `syndrome`.
fn causes(syndrome: u32, polynomial: u32, len: usize) -> impl Iterator<Item = usize> {
    let effects = core::iter::successors(Some(polynomial), move |effect| {
        Some(effect >> 1 ^ if effect & 1 == 1 { polynomial } else { 0 })
    });
    (0..len * 8)
        .rev()
        .zip(effects)
        .filter(move |(_, effect)| *effect == syndrome)
        .map(|(bit, _)| bit)
}

fn flipped(bytes: &[u8], bit: usize) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes[bit / 8] ^= 1 << (bit % 8);
    bytes
}

/// The good blocks that differ from a bad one in a single bit.
///
/// Half of all badly damaged flash blocks have such a neighbour, so each needs other evidence.
pub(super) fn neighbours(bytes: &[u8]) -> Vec<Block> {
    let (Ok(stored), Some(covered)) = (Block::FIELDS.crc.get(bytes), bytes.get(COVERED_FROM..))
    else {
        return Vec::new();
    };
    let syndrome = Crc16::compute(covered) ^ stored;
    let in_crc = syndrome.is_power_of_two().then(|| syndrome.trailing_zeros() as usize);
    let in_content = causes(syndrome.into(), CRC_16_ARC.poly.reverse_bits().into(), covered.len());
    let bits = in_content.map(|bit| bit + COVERED_FROM * 8).chain(in_crc);
    bits.filter_map(|bit| parse(&flipped(bytes, bit))).collect()
}

/// The bytes with the CRC-32 `crc`, or with one a bit away from it, if one flip at most gives them.
pub(super) fn with_crc32(bytes: &[u8], crc: u32) -> Option<Vec<u8>> {
    let syndrome = Crc32::compute(bytes) ^ crc;
    let bit = causes(syndrome, CRC_32_ISO_HDLC.poly.reverse_bits(), bytes.len()).next();
    bit.map(|bit| flipped(bytes, bit)).or_else(|| syndrome.is_power_of_two().then(|| bytes.into()))
}

/// Whether a header has zeros wherever a writer puts them, which few wrong corrections have.
pub(super) fn is_tidy(block: &Block) -> bool {
    let is_body_tidy = match &block.body {
        Body::Global(header) => header.padding.is_zero(),
        Body::Slot(header) => {
            let is_blank =
                header.holds_nothing() && header.data_crc == 0 && header.metadata_crc == 0;
            header.reserved == 0
                && header.metadata.bytes().len() <= header.metadata_len as usize
                && (header.state != State::Empty || is_blank)
        }
        Body::Free(_) | Body::Data(_) => false,
    };
    is_body_tidy && block.next == 0 && block.reserved == 0
}

/// The header that a block with one wrong bit was.
pub(in crate::agb) fn header_but_for_a_bit(bytes: &[u8]) -> Option<Block> {
    let mut tidy = neighbours(bytes).into_iter().filter(is_tidy);
    tidy.next().filter(|_| tidy.next().is_none())
}

/// The identity in a global header that has one wrong bit.
pub(in crate::agb) fn identity_but_for_a_bit(bytes: &[u8]) -> Option<Identity> {
    Identity::of(&header_but_for_a_bit(bytes)?)
}

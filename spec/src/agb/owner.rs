//! Telling whose a medium is, even if its global header does not say.

use alloc::vec;

use savespec::Result;
use savespec::storage::Medium;

use super::blocks::Blocks;
use super::formatting::Headers;
use super::layout::{Kind, State};
use super::scan::Scan;
use super::{Identity, fields};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Owner {
    ThisGame,
    /// It shows no save that anybody wants to keep.
    Nobody,
    AnotherGame,
    /// Its global header is damaged, and may have been this game's.
    Unknown,
}

pub(super) fn owner<M: Medium>(blocks: &mut Blocks<M>, identity: &Identity) -> Result<Owner> {
    let first = blocks.bytes(0)?;
    if fields::is_global(first) {
        let is_own = fields::unchecked_identity(first).as_ref() == Some(identity);
        return Ok(if is_own { Owner::ThisGame } else { Owner::AnotherGame });
    }
    let headers = Headers::of(blocks, identity.slots)?;
    if headers.mark.is_some() {
        return Ok(Owner::Nobody);
    }
    // A bad header may hold a save that a repair can bring back.
    if headers.has_saves || (headers.may_have_global && headers.has_bad) {
        return owner_of_saves(blocks, identity);
    }
    let is_unused = headers.has_good || is_unused(blocks)?;
    Ok(if is_unused { Owner::Nobody } else { Owner::AnotherGame })
}

/// Whose saves they are that have a bad global header.
fn owner_of_saves<M: Medium>(blocks: &mut Blocks<M>, identity: &Identity) -> Result<Owner> {
    let mut own = vec![0; blocks.size];
    fields::put_global(&mut own, identity);
    let first = blocks.bytes(0)?;
    // Versions of a game may differ in one bit of the identifier, so only the CRC can vouch for it.
    let differs_in = |field: core::ops::Range<usize>| first.get(field.clone()) != own.get(field);
    if fields::has_magic(first) && differs_in(fields::GAME_ID) && differs_in(fields::CRC.range()) {
        return Ok(Owner::AnotherGame);
    }
    if first.iter().any(|&byte| byte != 0) {
        return Ok(Owner::Unknown);
    }
    // savespec 0.1.0 began a format by zeroing block 0, without a mark. So these saves may be a
    // former game's, and are taken for that if the headers are half replaced.
    let is_fresh = blocks.read_header(1)? == Some(blocks.blank_header(State::Empty, 0, 0));
    let scan = Scan::of(blocks, identity.slots)?;
    let is_disordered =
        !scan.superseded.is_empty() || scan.slots.iter().any(|it| it.kept.is_none());
    Ok(if is_fresh && is_disordered { Owner::Nobody } else { Owner::AnotherGame })
}

/// Whether the medium is all fill or all noise, as memory is on which no game has written.
fn is_unused<M: Medium>(blocks: &mut Blocks<M>) -> Result<bool> {
    let mut is_all_fill = true;
    let mut is_all_noise = true;
    // Formatting a new medium starts with block 1, which a power cut may have torn.
    for block in (0..blocks.count as u16).filter(|&block| block != 1) {
        let bytes = blocks.bytes(block)?;
        is_all_fill = is_all_fill && is_fill(bytes);
        is_all_noise = is_all_noise && is_noise(bytes);
        if !is_all_fill && !is_all_noise {
            return Ok(false);
        }
    }
    Ok(true)
}

/// One value, or stripes of a value and its inverse.
fn is_fill(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == bytes[0] || byte == !bytes[0])
}

/// A save has runs of equal bytes, or bits that never change, as text does. Noise has neither.
fn is_noise(bytes: &[u8]) -> bool {
    let repeats = bytes.windows(2).filter(|pair| pair[0] == pair[1]).count();
    let changing_bits = bytes.iter().fold(0, |bits, byte| bits | (byte ^ bytes[0]));
    repeats < bytes.len() / 4 && changing_bits == u8::MAX && fields::kind(bytes) != Some(Kind::Data)
}

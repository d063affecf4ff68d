//! The identity in a damaged global header.
//!
//! A wrong guess would make the game wipe the medium, and no second checksum covers this block. So
//! only guesses are made of which there are too few for the CRC-16 to confirm a wrong one often.

use alloc::vec;
use alloc::vec::Vec;

use savespec::repair::{Flip, Reach};

use super::search::{BlockSearch, bits_in, differences, flipped};
use crate::agb::Identity;
use crate::agb::fields::{self, CRC, GAME_ID, SLOTS};
use crate::agb::layout::SMALL_BLOCK;

/// The identity that a block shows, whatever else is wrong with it. The high byte of the number of
/// slots is left out, since that is always 0.
pub(in crate::agb) fn shown_identity(block: &[u8]) -> Option<Identity> {
    Some(Identity::new(block.get(GAME_ID)?.try_into().ok()?, SLOTS.get(block)? as u8))
}

/// The global header of `identity`, but with the CRC that is stored in `block`.
fn with_stored_crc(block: &[u8], identity: &Identity) -> Option<Vec<u8>> {
    let mut header = vec![0; block.len()];
    fields::put_global(&mut header, identity)?;
    CRC.set(&mut header, &CRC.get(block)?)?;
    Some(header)
}

/// Whether the CRC that is stored in `block` is that of the global header of `identity`.
pub(in crate::agb) fn confirms(block: &[u8], identity: &Identity) -> bool {
    with_stored_crc(block, identity).is_some_and(|header| fields::is_global(&header))
}

/// The identity of a global header that has at most a small error outside its constant bytes.
pub(in crate::agb) fn recover(block: &[u8]) -> Option<Identity> {
    let shown = shown_identity(block)?;
    if confirms(block, &shown) {
        return Some(shown);
    }
    // The constant bytes show how dense the damage is. Three flips can pass for another one.
    let header = with_stored_crc(block, &shown)?;
    if bits_in(&differences(block.get(..SMALL_BLOCK)?, &header)) > 1 {
        return None;
    }
    let is_suspect = |offset| GAME_ID.contains(&offset) || offset == SLOTS.range().start;
    let errors = BlockSearch::new(block.len()).errors(&header, Reach::Byte, is_suspect);
    let is_likely = |flips: &&Vec<Flip>| bits_in(flips) == 1 || mends_a_name(&header, flips[0]);
    match errors.iter().filter(is_likely).collect::<Vec<_>>()[..] {
        [only] => shown_identity(&flipped(&header, only)),
        _ => None,
    }
}

/// Whether a flip turns the one odd byte of an identifier into text, or into the filler around it.
fn mends_a_name(header: &[u8], flip: Flip) -> bool {
    let name = &header[GAME_ID];
    let Some(index) = flip.offset.checked_sub(GAME_ID.start).filter(|&at| at < name.len()) else {
        return false;
    };
    let is_text = |byte: &u8| matches!(byte, 0 | b' '..=b'~');
    let mended = name[index] ^ flip.mask;
    let is_only_odd =
        !is_text(&name[index]) && name.iter().filter(|byte| !is_text(byte)).count() == 1;
    let is_in_filler = index > 0
        && name[index - 1] == mended
        && name[index + 1..].iter().all(|&byte| byte == mended);
    (is_only_odd && is_text(&mended)) || is_in_filler
}

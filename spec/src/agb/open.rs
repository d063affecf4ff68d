//! Opening and formatting.

use savespec::storage::Medium;
use savespec::{Error, ErrorKind, Padding, Result, Text};

use super::Store;
use super::blocks::{Blocks, is_blank};
use super::layout::*;

/// What a game and its medium must agree on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity {
    /// Any bytes that the game picks.
    pub game_id: [u8; 32],
    /// The number of slots.
    pub slots: u8,
}

impl Identity {
    /// A game's identifier from a name, which is filled up with `_`, or from 64 hex digits.
    ///
    /// # Errors
    /// [`ErrorKind::Usage`] for any other text.
    #[cfg(feature = "table")]
    pub fn parse_game_id(text: &str) -> Result<[u8; 32]> {
        let mut id = [b'_'; 32];
        match id.get_mut(..text.len()) {
            Some(start) => start.copy_from_slice(text.as_bytes()),
            None => hex::decode_to_slice(text, &mut id).map_err(|_| {
                Error::new(ErrorKind::Usage, "an identifier has at most 32 bytes, or 64 hex digits")
            })?,
        }
        Ok(id)
    }

    /// The identity of a game with that many slots.
    pub const fn new(game_id: [u8; 32], slots: u8) -> Self {
        Self { game_id, slots }
    }

    pub(super) fn of(block: &Block) -> Option<Self> {
        let Body::Global(header) = &block.body else { return None };
        Some(Self::new(header.game_id[..].try_into().ok()?, header.slots.try_into().ok()?))
    }

    pub(super) fn block(self) -> Block {
        let slots = self.slots.into();
        let game_id = Text(self.game_id.into());
        Block::new(Body::Global(GlobalHeader { slots, game_id, padding: Padding::default() }))
    }

    pub(super) fn check_fit(self, blocks: usize) -> Result<()> {
        let needed = usize::from(self.slots) + 2;
        if needed <= blocks {
            return Ok(());
        }
        let message =
            format_args!("{} slots need {needed} blocks, and the medium has {blocks}", self.slots);
        Err(Error::new(ErrorKind::NoSpace, message))
    }
}

/// What [`Store::open`] found. Nothing was written, and the caller decides whether to format.
#[derive(Debug)]
#[non_exhaustive]
pub enum Opened<M> {
    /// The game's own medium.
    Ready(Store<M>),
    /// No save is on it: it is new, or the power failed while it was being formatted.
    Blank(M),
    /// It holds something else, such as the saves of another identity.
    Foreign(M),
    /// It holds saves, but its global header is damaged. [`Store::restore`] keeps them.
    Damaged(M),
}

impl<M: Medium> Store<M> {
    /// Reads a medium, and checks every save on it.
    ///
    /// # Errors
    /// If the medium fails, or is too small for the slots.
    pub fn open(medium: M, identity: Identity) -> Result<Opened<M>> {
        let mut blocks = Blocks::new(medium);
        identity.check_fit(blocks.count)?;
        match blocks.read(0)?.filter(|block| block.kind == Kind::Global) {
            Some(global) if Identity::of(&global) == Some(identity) => {
                Self::scanning(blocks, identity.slots).map(Opened::Ready)
            }
            Some(_) => Ok(Opened::Foreign(blocks.medium)),
            None => without_global_header(blocks, identity.slots),
        }
    }

    /// Makes all slots empty.
    ///
    /// The global header is spoilt first and written last, so after a power cut the medium is as it
    /// was, or formatted, or does not open as [`Opened::Ready`] and is to be formatted again.
    ///
    /// # Errors
    /// If the medium fails, or is too small for the slots.
    pub fn format(medium: M, identity: Identity) -> Result<Self> {
        let mut blocks = Blocks::new(medium);
        identity.check_fit(blocks.count)?;
        if blocks.read(0)?.is_some_and(|block| block.kind == Kind::Global) {
            blocks.commit(0, &alloc::vec![0; blocks.size])?;
        }
        for slot in 0..identity.slots {
            blocks.write_header(u16::from(slot) + 1, blocks.blank_header(State::Empty, slot, 0))?;
        }
        let spare = u16::from(identity.slots) + 1;
        blocks.write_header(spare, blocks.blank_header(State::Ghost, NO_SLOT, 0))?;
        Self::restore(blocks.medium, identity)
    }

    /// Writes the global header alone, which takes the saves on the medium for this game's.
    ///
    /// # Errors
    /// If the medium fails, or is too small for the slots.
    pub fn restore(medium: M, identity: Identity) -> Result<Self> {
        let mut blocks = Blocks::new(medium);
        identity.check_fit(blocks.count)?;
        blocks.commit(0, &identity.block().encode(blocks.size)?)?;
        Self::scanning(blocks, identity.slots)
    }
}

fn without_global_header<M: Medium>(mut blocks: Blocks<M>, slots: u8) -> Result<Opened<M>> {
    let mut has_headers = false;
    for block in 1..=u16::from(slots) + 1 {
        match blocks.read_header(block)? {
            Some(header) if !header.holds_nothing() => return Ok(Opened::Damaged(blocks.medium)),
            header => has_headers |= header.is_some(),
        }
    }
    // Formatting a new medium starts with block 1, which a power cut may have torn.
    for block in (0..blocks.count as u16).filter(|&block| block != 1 && !has_headers) {
        if !is_blank(blocks.bytes(block)?) {
            return Ok(Opened::Foreign(blocks.medium));
        }
    }
    Ok(Opened::Blank(blocks.medium))
}

//! Whose medium it is.

use savespec::Result;
#[cfg(feature = "table")]
use savespec::{Error, ErrorKind};

use super::failure::Failure;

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

    pub(super) fn check_fit(&self, blocks: usize) -> Result<()> {
        let needed = usize::from(self.slots) + 2;
        if needed > blocks {
            return Err(Failure::TooManySlots { slots: self.slots, needed, blocks }.into());
        }
        Ok(())
    }
}

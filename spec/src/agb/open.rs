//! Starting, opening and formatting.

use core::fmt;

use savespec::storage::Medium;
use savespec::{Error, Result};

use super::blocks::Blocks;
use super::failure::Failure;
use super::formatting::format;
use super::owner::{Owner, owner};
use super::scan::Scan;
use super::{Identity, Store};

/// What [`Store::open`] found. Nothing was written, and the caller decides whether to format.
#[derive(Debug)]
#[non_exhaustive]
pub enum Opened<M> {
    /// The game's own medium.
    Ready(Store<M>),
    /// No save is on it: it is new, holds the noise of unwritten SRAM, or the power failed while it
    /// was being formatted.
    Blank(M),
    /// It holds something else, such as the saves of another identity.
    Foreign(M),
    /// It holds saves, but its global header is damaged. [`Store::restore`] keeps them.
    Damaged(M),
}

/// Why [`Store::start`] gave no store, with the medium for another try.
#[non_exhaustive]
pub struct Refusal<M> {
    /// What stands in the way.
    pub reason: Reason,
    /// The medium, on which no save was changed.
    pub medium: M,
}

/// The cause of a [`Refusal`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It holds what may be another game's saves. Ask the player before [`Store::format`].
    OtherGame,
    /// Its global header is damaged, and names no other game. [`Store::restore`] keeps the saves.
    Damaged,
    /// The medium failed, or is too small for the slots.
    Failed(Error),
}

impl<M: Medium> Store<M> {
    /// Opens a game's medium, and formats it if it is blank, holds noise, or was being formatted
    /// when the power failed. Another game's save that fills it with compressed bytes looks like noise.
    ///
    /// ```
    /// use savespec::storage::Memory;
    /// use savespec_formats::agb::{Chip, Identity, Reason, Store};
    ///
    /// let new_chip = Memory::new(Chip::Eeprom8k.geometry());
    /// let store = Store::start(new_chip, Identity::new([b'a'; 32], 3))?;
    ///
    /// let refusal = Store::start(store.into_medium(), Identity::new([b'b'; 32], 3)).unwrap_err();
    /// assert_eq!(refusal.reason, Reason::OtherGame);
    /// # Ok::<(), savespec::Error>(())
    /// ```
    ///
    /// # Errors
    /// Another game's saves, a damaged global header, or a failure of the medium. A damaged save
    /// is no error here; its [`slot`](Self::slot) reports it.
    pub fn start(medium: M, identity: Identity) -> Result<Self, Refusal<M>> {
        let mut blocks = Blocks::new(medium);
        let started = prepared(&mut blocks, &identity, |blocks| match owner(blocks, &identity)? {
            Owner::ThisGame => Ok(None),
            Owner::Nobody => format(blocks, &identity).map(|()| None),
            Owner::AnotherGame => Ok(Some(Reason::OtherGame)),
            Owner::Unknown => Ok(Some(Reason::Damaged)),
        });
        match started {
            Ok(Ok(scan)) => Ok(Self::new(blocks, scan, Some(identity))),
            Ok(Err(reason)) => Err(Refusal { reason, medium: blocks.medium }),
            Err(error) => Err(Refusal { reason: Reason::Failed(error), medium: blocks.medium }),
        }
    }

    /// Reads a medium, and checks every save on it. Unlike [`start`](Self::start), it never writes.
    ///
    /// # Errors
    /// If the medium fails, or is too small for the slots.
    pub fn open(medium: M, identity: Identity) -> Result<Opened<M>> {
        let mut blocks = Blocks::new(medium);
        let opened = prepared(&mut blocks, &identity, |blocks| {
            Ok(Some(owner(blocks, &identity)?).filter(|owner| *owner != Owner::ThisGame))
        });
        Ok(match opened? {
            Ok(scan) => Opened::Ready(Self::new(blocks, scan, Some(identity))),
            Err(Owner::Nobody) => Opened::Blank(blocks.medium),
            Err(Owner::AnotherGame) => Opened::Foreign(blocks.medium),
            Err(_) => Opened::Damaged(blocks.medium),
        })
    }

    /// Makes all slots empty.
    ///
    /// After a power cut the medium is as it was, or formatted, or [`start`](Self::start) formats
    /// it again. No save that was on it can come back as this game's.
    ///
    /// # Errors
    /// If the medium fails, or is too small for the slots.
    pub fn format(medium: M, identity: Identity) -> Result<Self> {
        Self::after_change(medium, identity, format)
    }

    /// Writes the global header alone, which takes the saves on the medium for this game's. A
    /// medium that [`start`](Self::start) would format is formatted instead.
    ///
    /// # Errors
    /// If the medium fails, or is too small for the slots.
    pub fn restore(medium: M, identity: Identity) -> Result<Self> {
        Self::after_change(medium, identity, |blocks, identity| match owner(blocks, identity)? {
            Owner::Nobody => format(blocks, identity),
            _ => blocks.write_global(identity),
        })
    }

    fn after_change(
        medium: M,
        identity: Identity,
        change: impl FnOnce(&mut Blocks<M>, &Identity) -> Result<()>,
    ) -> Result<Self> {
        let mut blocks = Blocks::new(medium);
        identity.check_fit(blocks.count)?;
        let scan = blocks.exclusively(|blocks| {
            change(blocks, &identity)?;
            Scan::of(blocks, identity.slots)
        })?;
        Ok(Self::new(blocks, scan, Some(identity)))
    }
}

/// Scans the medium, unless `prepare` finds an obstacle. No other store gets between the two.
fn prepared<M: Medium, Obstacle>(
    blocks: &mut Blocks<M>,
    identity: &Identity,
    prepare: impl FnOnce(&mut Blocks<M>) -> Result<Option<Obstacle>>,
) -> Result<Result<Scan, Obstacle>> {
    identity.check_fit(blocks.count)?;
    blocks.exclusively(|blocks| match prepare(blocks)? {
        Some(obstacle) => Ok(Err(obstacle)),
        None => Scan::of(blocks, identity.slots).map(Ok),
    })
}

impl From<Reason> for Error {
    fn from(reason: Reason) -> Self {
        match reason {
            Reason::OtherGame => Failure::OtherGame.into(),
            Reason::Damaged => Failure::DamagedGlobalHeader.into(),
            Reason::Failed(error) => error,
        }
    }
}

impl<M> From<Refusal<M>> for Error {
    fn from(refusal: Refusal<M>) -> Self {
        refusal.reason.into()
    }
}

impl<M> fmt::Debug for Refusal<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Refusal").field("reason", &self.reason).finish_non_exhaustive()
    }
}

impl<M> fmt::Display for Refusal<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Error::from(self.reason.clone()), f)
    }
}

impl<M> core::error::Error for Refusal<M> {}

//! The published `agb_save` on our media.

use std::fmt;
use std::num::NonZeroUsize;

use agb_save::{SaveError, SaveSlotManager, Slot, StorageInfo, StorageMedium};
use savespec::storage::{Medium, Memory};
use savespec_formats::agb::Identity;
use serde::de::{DeserializeOwned, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Seen;

/// One of our media as one of `agb_save`'s.
pub struct Peer<M>(pub M);

impl<M: Medium> Peer<M> {
    /// Opens or formats the medium.
    ///
    /// # Errors
    /// Those of `agb_save`.
    pub fn open<T: Serialize + DeserializeOwned + Clone>(
        medium: M,
        identity: Identity,
    ) -> Result<SaveSlotManager<Self, T>, SaveError<savespec::Error>> {
        SaveSlotManager::new(Self(medium), identity.slots.into(), identity.game_id)
    }
}

impl<M: Medium> StorageMedium for Peer<M> {
    type Error = savespec::Error;

    fn info(&self) -> StorageInfo {
        let geometry = self.0.geometry();
        StorageInfo {
            size: geometry.size,
            erase_size: geometry.erase_unit.and_then(NonZeroUsize::new),
            write_size: NonZeroUsize::new(geometry.write_unit).unwrap_or(NonZeroUsize::MIN),
        }
    }

    fn read(&mut self, offset: usize, bytes: &mut [u8]) -> savespec::Result<()> {
        self.0.read(offset, bytes)
    }

    fn erase(&mut self, offset: usize, len: usize) -> savespec::Result<()> {
        self.0.geometry().erase_unit.map_or(Ok(()), |_| self.0.erase(offset, len))
    }

    fn write(&mut self, offset: usize, bytes: &[u8]) -> savespec::Result<()> {
        self.0.write(offset, bytes)
    }
}

/// A value whose postcard form is exactly these bytes.
#[derive(Clone, Debug)]
pub(super) struct Raw(pub Vec<u8>);

impl Serialize for Raw {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(self.0.len())?;
        self.0.iter().try_for_each(|byte| tuple.serialize_element(byte))?;
        tuple.end()
    }
}

impl<'de> Deserialize<'de> for Raw {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_tuple(usize::MAX, Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Raw {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any bytes")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut bytes: A) -> Result<Self, A::Error> {
        Ok(Self(std::iter::from_fn(|| bytes.next_element::<u8>().ok().flatten()).collect()))
    }
}

pub(super) fn see(medium: Memory, identity: Identity) -> Option<Vec<Seen>> {
    let mut manager = Peer::open::<Raw>(medium, identity).ok()?;
    let see = |slot| match manager.slot(slot) {
        Slot::Empty => Seen::Empty,
        Slot::Corrupted => Seen::Damaged,
        Slot::Valid(Raw(metadata)) => {
            let metadata = metadata.clone();
            manager.read(slot).map_or(Seen::Damaged, |Raw(data)| Seen::Save(data, metadata))
        }
    };
    Some((0..identity.slots.into()).map(see).collect())
}

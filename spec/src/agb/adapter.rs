//! A medium of the `agb_save` crate as one of ours.

use core::num::NonZeroUsize;

use agb_save::StorageMedium;
use savespec::storage::{Geometry, Medium};
use savespec::{ErrorKind, Result};

use super::failure::error;

/// Any [`StorageMedium`] of `agb_save`, for a [`Store`](super::Store). Its blocks have the size
/// that `agb_save` gives them, so either can read what the other wrote.
#[derive(Debug)]
pub struct AgbSaveMedium<S: StorageMedium> {
    storage: S,
    last_error: Option<S::Error>,
}

impl<S: StorageMedium> AgbSaveMedium<S> {
    /// Wraps a medium.
    pub fn new(storage: S) -> Self {
        Self { storage, last_error: None }
    }

    /// Gives the medium back.
    pub fn into_inner(self) -> S {
        self.storage
    }

    /// What the medium last failed with. `agb_save` asks for no way to put that into words, so the
    /// store's error cannot contain it.
    pub fn last_error(&self) -> Option<&S::Error> {
        self.last_error.as_ref()
    }

    fn access(
        &mut self,
        offset: usize,
        access: impl FnOnce(&mut S) -> Result<(), S::Error>,
    ) -> Result<()> {
        access(&mut self.storage).map_err(|cause| {
            self.last_error = Some(cause);
            error(ErrorKind::Io, "the medium failed").at(offset as u64)
        })
    }
}

impl<S: StorageMedium> Medium for AgbSaveMedium<S> {
    fn geometry(&self) -> Geometry {
        let info = self.storage.info();
        Geometry::new(info.size)
            .erased_in(info.erase_size.map_or(0, NonZeroUsize::get))
            .written_in(info.write_size.get())
    }

    fn read(&mut self, offset: usize, bytes: &mut [u8]) -> Result<()> {
        self.access(offset, |storage| storage.read(offset, bytes))
    }

    fn erase(&mut self, offset: usize, len: usize) -> Result<()> {
        self.access(offset, |storage| storage.erase(offset, len))
    }

    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()> {
        self.access(offset, |storage| storage.write(offset, bytes))
    }
}

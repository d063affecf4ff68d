//! Media that a crash-safe store writes to, and a simulator that cuts their power.
//!
//! A store is written once against [`Medium`], and then runs in [`Memory`], in a file, on NOR flash
//! and under the simulator.

#[cfg(feature = "simulator")]
mod device;
#[cfg(feature = "save")]
mod directory;
#[cfg(feature = "simulator")]
mod fault;
#[cfg(feature = "std")]
mod file;
mod memory;
#[cfg(feature = "embedded-storage")]
mod nor;
#[cfg(feature = "simulator")]
mod simulated;
#[cfg(feature = "simulator")]
mod sweep;

use core::ops::Range;

#[cfg(feature = "save")]
pub use directory::Directory;
#[cfg(feature = "simulator")]
pub use fault::Fault;
#[cfg(feature = "std")]
pub use file::FileMedium;
pub use memory::Memory;
#[cfg(feature = "embedded-storage")]
pub use nor::NorMedium;
#[cfg(feature = "simulator")]
pub use simulated::{Simulated, Wear};
#[cfg(feature = "simulator")]
pub use sweep::{Sweep, Tally};

use crate::{Error, ErrorKind, Result};

/// The value of an erased byte.
pub const ERASED: u8 = 0xff;

/// The size of a medium, and the units in which it changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Geometry {
    /// Its bytes.
    pub size: usize,
    /// The bytes that are erased together, if bytes must be erased before they are written.
    pub erase_unit: Option<usize>,
    /// The bytes that are written together.
    pub write_unit: usize,
}

impl Geometry {
    /// A medium on which any byte can be overwritten.
    pub const fn new(size: usize) -> Self {
        Self { size, erase_unit: None, write_unit: 1 }
    }

    /// Sets the erase unit; 0 means none.
    #[must_use]
    pub const fn erased_in(self, unit: usize) -> Self {
        Self { erase_unit: if unit == 0 { None } else { Some(unit) }, ..self }
    }

    /// Sets the write unit, to at least 1.
    #[must_use]
    pub const fn written_in(self, unit: usize) -> Self {
        Self { write_unit: if unit == 0 { 1 } else { unit }, ..self }
    }

    /// The bytes of an access, if they lie on the medium in whole units.
    #[inline]
    fn access(&self, offset: usize, len: usize, unit: usize) -> Result<Range<usize>> {
        let is_aligned = unit == 1 || (offset.is_multiple_of(unit) && len.is_multiple_of(unit));
        match offset.checked_add(len) {
            Some(end) if end <= self.size && is_aligned => Ok(offset..end),
            _ => {
                let expected = alloc::format!("units of {unit} within {} bytes", self.size);
                let found = format_args!("an access to {len} bytes");
                Err(Error::mismatch(ErrorKind::Io, expected, found).at(offset as u64))
            }
        }
    }
}

/// Bytes that outlive the power. Failures are errors of [`ErrorKind::Io`].
pub trait Medium {
    /// Its size and units, which never change.
    fn geometry(&self) -> Geometry;

    /// Fills `bytes` from `offset` on. Reads need no alignment.
    ///
    /// # Errors
    /// If the medium fails, or the bytes lie beyond it.
    fn read(&mut self, offset: usize, bytes: &mut [u8]) -> Result<()>;

    /// Sets whole erase units to [`ERASED`]. Stores call it only if there is an erase unit.
    ///
    /// # Errors
    /// If the medium fails. Any part of the units may have changed then.
    fn erase(&mut self, offset: usize, len: usize) -> Result<()>;

    /// Writes whole write units.
    ///
    /// # Errors
    /// If the medium fails. Any part of the units may have changed then.
    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()>;

    /// Returns once all earlier changes would survive a power cut, even those for which an earlier
    /// sync failed.
    ///
    /// # Errors
    /// If the medium fails.
    fn sync(&mut self) -> Result<()> {
        Ok(())
    }

    /// Keeps other users of the same bytes out until [`end_operation`](Self::end_operation). A
    /// store calls it before each of its operations.
    ///
    /// It returns whether there can be such users, as of a file. A store then trusts nothing that
    /// it read in an earlier operation.
    ///
    /// # Errors
    /// If the medium fails, or another user does not give way.
    fn begin_operation(&mut self) -> Result<bool> {
        Ok(false)
    }

    /// Lets other users in again.
    fn end_operation(&mut self) {}
}

impl<M: Medium + ?Sized> Medium for &mut M {
    fn geometry(&self) -> Geometry {
        M::geometry(self)
    }

    fn read(&mut self, offset: usize, bytes: &mut [u8]) -> Result<()> {
        M::read(self, offset, bytes)
    }

    fn erase(&mut self, offset: usize, len: usize) -> Result<()> {
        M::erase(self, offset, len)
    }

    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()> {
        M::write(self, offset, bytes)
    }

    fn sync(&mut self) -> Result<()> {
        M::sync(self)
    }

    fn begin_operation(&mut self) -> Result<bool> {
        M::begin_operation(self)
    }

    fn end_operation(&mut self) {
        M::end_operation(self);
    }
}

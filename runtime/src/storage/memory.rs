use alloc::vec::Vec;

use super::{ERASED, Geometry, Medium};
use crate::Result;

/// A medium in memory that is as strict as a chip.
///
/// It refuses partial units. If it has an erase unit, writing can only clear bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Memory {
    geometry: Geometry,
    pub(super) bytes: Vec<u8>,
}

impl Memory {
    /// An erased medium.
    pub fn new(geometry: Geometry) -> Self {
        Self::holding(geometry, Vec::new())
    }

    /// A medium that starts with `bytes`, which are cut to its size or filled up as erased.
    pub fn holding(geometry: Geometry, bytes: impl Into<Vec<u8>>) -> Self {
        let mut bytes = bytes.into();
        bytes.resize(geometry.size, ERASED);
        Self { geometry, bytes }
    }

    /// All its bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    pub(super) fn program(&mut self, offset: usize, bytes: &[u8]) {
        let target = &mut self.bytes[offset..offset + bytes.len()];
        if self.geometry.erase_unit.is_some() {
            target.iter_mut().zip(bytes).for_each(|(old, new)| *old &= new);
        } else {
            target.copy_from_slice(bytes);
        }
    }
}

impl Medium for Memory {
    fn geometry(&self) -> Geometry {
        self.geometry
    }

    #[inline]
    fn read(&mut self, offset: usize, bytes: &mut [u8]) -> Result<()> {
        bytes.copy_from_slice(&self.bytes[self.geometry.access(offset, bytes.len(), 1)?]);
        Ok(())
    }

    fn erase(&mut self, offset: usize, len: usize) -> Result<()> {
        let units = self.geometry.access(offset, len, self.geometry.erase_unit.unwrap_or(1))?;
        self.bytes[units].fill(ERASED);
        Ok(())
    }

    #[inline]
    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()> {
        self.geometry.access(offset, bytes.len(), self.geometry.write_unit)?;
        self.program(offset, bytes);
        Ok(())
    }
}

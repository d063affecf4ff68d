use embedded_storage::nor_flash::{NorFlash, NorFlashError};

use super::{Geometry, Medium};
use crate::{Error, ErrorKind, Result};

/// A flash driver of the `embedded-storage` crate as a medium.
#[derive(Debug)]
pub struct NorMedium<F>(pub F);

fn failed(offset: usize, error: impl NorFlashError) -> Error {
    Error::new(ErrorKind::Io, format_args!("the flash failed: {error:?}")).at(offset as u64)
}

impl<F: NorFlash> Medium for NorMedium<F> {
    fn geometry(&self) -> Geometry {
        // The drivers take offsets of 32 bits.
        let size = self.0.capacity().min(u32::MAX as usize);
        Geometry::new(size).erased_in(F::ERASE_SIZE).written_in(F::WRITE_SIZE)
    }

    fn read(&mut self, offset: usize, bytes: &mut [u8]) -> Result<()> {
        let wanted = self.geometry().access(offset, bytes.len(), 1)?;
        let start = offset - offset % F::READ_SIZE;
        let units = start..wanted.end.next_multiple_of(F::READ_SIZE);
        if units == wanted {
            return self.0.read(offset as u32, bytes).map_err(|error| failed(offset, error));
        }
        let mut whole = alloc::vec![0; units.len()];
        self.0.read(start as u32, &mut whole).map_err(|error| failed(offset, error))?;
        bytes.copy_from_slice(&whole[offset - start..wanted.end - start]);
        Ok(())
    }

    fn erase(&mut self, offset: usize, len: usize) -> Result<()> {
        let units = self.geometry().access(offset, len, F::ERASE_SIZE)?;
        self.0.erase(offset as u32, units.end as u32).map_err(|error| failed(offset, error))
    }

    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()> {
        self.geometry().access(offset, bytes.len(), F::WRITE_SIZE)?;
        self.0.write(offset as u32, bytes).map_err(|error| failed(offset, error))
    }
}

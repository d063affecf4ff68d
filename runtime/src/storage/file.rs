use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::{ERASED, Geometry, Medium};
use crate::Result;

/// A medium in a file, which is changed in place.
#[derive(Debug)]
pub struct FileMedium {
    file: File,
    geometry: Geometry,
}

impl FileMedium {
    /// Opens or creates the file. One that is shorter than the medium is filled up with `fill` now,
    /// so that no later write needs room on the disk. Bytes beyond the medium are left alone.
    ///
    /// # Errors
    /// If the file cannot be opened or filled.
    pub fn open(path: impl AsRef<Path>, geometry: Geometry, fill: u8) -> Result<Self> {
        let path = path.as_ref();
        let file =
            File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        let may_be_new = file.metadata()?.len() < geometry.size as u64;
        let medium = Self::new(file, geometry, fill)?;
        // The name of a new file is in its folder, which not every system can sync.
        if may_be_new && let Some(folder) = std::path::absolute(path)?.parent() {
            let _ = File::open(folder).and_then(|folder| folder.sync_all());
        }
        Ok(medium)
    }

    /// [`open`](Self::open) for a file that is open for reading and writing.
    ///
    /// # Errors
    /// If the file cannot be filled.
    pub fn new(mut file: File, geometry: Geometry, fill: u8) -> Result<Self> {
        let missing = (geometry.size as u64).saturating_sub(file.seek(SeekFrom::End(0))?);
        if missing > 0 {
            io::copy(&mut io::repeat(fill).take(missing), &mut file)?;
            file.sync_all()?;
        }
        Ok(Self { file, geometry })
    }

    fn at(&mut self, offset: usize, len: usize, unit: usize) -> Result<&mut File> {
        self.geometry.access(offset, len, unit)?;
        self.file.seek(SeekFrom::Start(offset as u64))?;
        Ok(&mut self.file)
    }
}

impl Medium for FileMedium {
    fn geometry(&self) -> Geometry {
        self.geometry
    }

    fn read(&mut self, offset: usize, bytes: &mut [u8]) -> Result<()> {
        Ok(self.at(offset, bytes.len(), 1)?.read_exact(bytes)?)
    }

    fn erase(&mut self, offset: usize, len: usize) -> Result<()> {
        let file = self.at(offset, len, self.geometry.erase_unit.unwrap_or(1))?;
        Ok(io::copy(&mut io::repeat(ERASED).take(len as u64), file).map(drop)?)
    }

    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()> {
        Ok(self.at(offset, bytes.len(), self.geometry.write_unit)?.write_all(bytes)?)
    }

    fn sync(&mut self) -> Result<()> {
        Ok(self.file.sync_data()?)
    }
}

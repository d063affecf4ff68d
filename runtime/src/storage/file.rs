use core::ops::Range;
use std::fs::{File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use super::{ERASED, Geometry, Medium};
use crate::{Error, ErrorKind, Result};

/// How long to wait for an operation of another program.
const PATIENCE: Duration = Duration::from_secs(10);

/// A medium in a file, which is changed in place.
///
/// Several of them may be [opened](Self::open) on one file, by one program or by many: each
/// operation of a store locks the file.
#[derive(Debug)]
pub struct FileMedium {
    file: File,
    geometry: Geometry,
    /// The lock of a file that the caller opened is left to the caller.
    takes_lock: bool,
    /// From the first to the last byte that has changed since the last successful sync.
    unsynced: Option<Range<usize>>,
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
        let mut medium = Self { file, geometry, takes_lock: true, unsynced: None };
        if may_be_new {
            medium.begin_operation()?;
            let filled = medium.fill_up(fill);
            medium.end_operation();
            filled?;
        }
        // The name of a new file is in its folder, which not every system can sync.
        if may_be_new && let Some(folder) = std::path::absolute(path)?.parent() {
            let _ = File::open(folder).and_then(|folder| folder.sync_all());
        }
        Ok(medium)
    }

    /// [`open`](Self::open) for a file that is open for reading and writing. If others use it at
    /// the same time, locking it is up to the caller.
    ///
    /// # Errors
    /// If the file cannot be filled.
    pub fn new(file: File, geometry: Geometry, fill: u8) -> Result<Self> {
        let mut medium = Self { file, geometry, takes_lock: false, unsynced: None };
        medium.fill_up(fill)?;
        Ok(medium)
    }

    fn fill_up(&mut self, fill: u8) -> Result<()> {
        let missing = (self.geometry.size as u64).saturating_sub(self.file.seek(SeekFrom::End(0))?);
        if missing > 0 {
            io::copy(&mut io::repeat(fill).take(missing), &mut self.file)?;
            self.file.sync_all()?;
        }
        Ok(())
    }

    fn at(&mut self, offset: usize, len: usize, unit: usize) -> Result<&mut File> {
        self.geometry.access(offset, len, unit)?;
        self.file.seek(SeekFrom::Start(offset as u64))?;
        Ok(&mut self.file)
    }

    fn changing(&mut self, offset: usize, len: usize, unit: usize) -> Result<&mut File> {
        let place = self.geometry.access(offset, len, unit)?;
        let earlier = self.unsynced.take().unwrap_or(place.clone());
        self.unsynced = Some(earlier.start.min(place.start)..earlier.end.max(place.end));
        self.at(offset, len, unit)
    }

    /// Linux forgets what it failed to sync, and would let the next sync succeed without it.
    fn write_unsynced_again(&mut self) -> Result<()> {
        let Some(place) = self.unsynced.clone() else { return Ok(()) };
        let mut bytes = alloc::vec![0; place.len()];
        self.read(place.start, &mut bytes)?;
        Ok(self.at(place.start, bytes.len(), 1)?.write_all(&bytes)?)
    }

    fn lock(&self) -> Result<()> {
        let start = Instant::now();
        loop {
            match self.file.try_lock() {
                Ok(()) => return Ok(()),
                // Some file systems have no locks, and a single program can do without.
                Err(TryLockError::Error(error)) if error.kind() == io::ErrorKind::Unsupported => {
                    return Ok(());
                }
                Err(TryLockError::Error(error)) => return Err(error.into()),
                Err(TryLockError::WouldBlock) if start.elapsed() > PATIENCE => {
                    return Err(Error::new(ErrorKind::Io, "another program keeps the file locked"));
                }
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(1)),
            }
        }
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
        let file = self.changing(offset, len, self.geometry.erase_unit.unwrap_or(1))?;
        Ok(io::copy(&mut io::repeat(ERASED).take(len as u64), file).map(drop)?)
    }

    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()> {
        Ok(self.changing(offset, bytes.len(), self.geometry.write_unit)?.write_all(bytes)?)
    }

    fn sync(&mut self) -> Result<()> {
        if let Err(error) = self.file.sync_data() {
            // The failed sync is the error to report, whatever comes of this.
            let _ = self.write_unsynced_again();
            return Err(error.into());
        }
        self.unsynced = None;
        Ok(())
    }

    fn begin_operation(&mut self) -> Result<bool> {
        if self.takes_lock {
            self.lock()?;
        }
        Ok(true)
    }

    fn end_operation(&mut self) {
        if self.takes_lock {
            // A lock that stays goes when the file is closed.
            let _ = self.file.unlock();
        }
    }
}

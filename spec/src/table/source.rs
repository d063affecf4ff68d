use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use std::fs::File;
use std::io::{BufWriter, Cursor, Read, Seek, Write};
use std::path::{Path, PathBuf};

use savespec::{Limits, Result};
use tempfile::TempPath;

/// A stream that can be read in any order.
pub trait ReadSeek: Read + Seek + Send {}

impl<T: Read + Seek + Send> ReadSeek for T {}

/// Where a save is. It is only ever read.
#[derive(Clone, Debug)]
pub struct Source(Place);

#[derive(Clone, Debug)]
enum Place {
    File(PathBuf),
    Memory(Vec<u8>),
    Temporary(Arc<TempPath>),
}

impl Source {
    /// A regular file, which is opened anew for each use.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self(Place::File(path.into()))
    }

    /// Bytes that stand for a file without a name.
    pub fn memory(bytes: impl Into<Vec<u8>>) -> Self {
        Self(Place::Memory(bytes.into()))
    }

    /// What `write` writes, kept in a temporary file because it may be too large for memory.
    ///
    /// # Errors
    /// Those of `write`, or failed I/O.
    pub fn spooled(write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<Self> {
        let (file, path) = tempfile::NamedTempFile::with_prefix("savespec-")?.into_parts();
        let mut out = BufWriter::new(file);
        write(&mut out)?;
        out.flush()?;
        Ok(Self(Place::Temporary(Arc::new(path))))
    }

    /// The file's path.
    pub fn path(&self) -> Option<&Path> {
        if let Place::File(path) = &self.0 { Some(path) } else { None }
    }

    /// A stream at the first byte.
    ///
    /// # Errors
    /// If the file cannot be opened.
    pub fn open(&self) -> Result<Box<dyn ReadSeek + '_>> {
        Ok(match &self.0 {
            Place::File(path) => Box::new(File::open(path)?),
            Place::Memory(bytes) => Box::new(Cursor::new(bytes)),
            Place::Temporary(path) => Box::new(File::open(&**path)?),
        })
    }

    /// All the bytes.
    ///
    /// # Errors
    /// If the file cannot be read, or exceeds [`Limits::max_file`].
    pub fn read(&self, limits: &Limits) -> Result<Vec<u8>> {
        limits.check_file(self.len()?)?;
        let bytes = self.head(limits.max_file.saturating_add(1))?;
        limits.check_file(bytes.len() as u64).map(|_| bytes)
    }

    pub(crate) fn len(&self) -> Result<u64> {
        Ok(match &self.0 {
            Place::File(path) => path.metadata()?.len(),
            Place::Memory(bytes) => bytes.len() as u64,
            Place::Temporary(path) => path.metadata()?.len(),
        })
    }

    /// The first `len` bytes, or all if there are fewer.
    pub(crate) fn head(&self, len: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(self.len()?.min(len as u64) as usize);
        self.open()?.take(len as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::panic::{RefUnwindSafe, UnwindSafe};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};

use savespec::storage::Directory;
use savespec::{Limits, Result, save};

/// A stream that can be read in any order.
pub trait ReadSeek: Read + Seek + Send {}

impl<T: Read + Seek + Send> ReadSeek for T {}

/// A stream that can be written in any order.
pub trait WriteSeek: Write + Seek {}

impl<T: Write + Seek> WriteSeek for T {}

/// Where a save is. It is only ever read.
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) inner: save::Source,
    path: Option<PathBuf>,
}

// It is only ever read, so a panic cannot leave it half changed.
impl UnwindSafe for Source {}
impl RefUnwindSafe for Source {}

impl Source {
    pub(super) fn of(inner: save::Source) -> Self {
        Self { path: Directory::path_of(&inner), inner }
    }

    /// A regular file, which is opened anew for each use.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self::of(Directory::source(path.into()))
    }

    /// Bytes that stand for a file without a name.
    pub fn memory(bytes: impl Into<Vec<u8>>) -> Self {
        Self::of(save::Source::memory(bytes))
    }

    /// What `write` writes, kept in a temporary file because it may be too large for memory.
    ///
    /// # Errors
    /// Those of `write`, or failed I/O.
    pub fn spooled(write: impl FnOnce(&mut dyn WriteSeek) -> Result<()>) -> Result<Self> {
        save::Source::spooled(|mut out| write(&mut out)).map(Self::of)
    }

    /// The file's path.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// A stream at the first byte.
    ///
    /// # Errors
    /// If the file cannot be opened.
    pub fn open(&self) -> Result<Box<dyn ReadSeek + '_>> {
        Ok(Box::new(self.inner.open()?))
    }

    /// All the bytes.
    ///
    /// # Errors
    /// If the file cannot be read, or exceeds [`Limits::max_file`].
    pub fn read(&self, limits: &Limits) -> Result<Vec<u8>> {
        self.inner.read(limits)
    }
}

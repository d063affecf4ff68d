use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use std::fs::File;
use std::io::{self, BufWriter, Cursor, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use savespec::{Limits, Result};

/// A stream that can be read in any order.
pub trait ReadSeek: Read + Seek + Send {}

impl<T: Read + Seek + Send> ReadSeek for T {}

/// A stream that can be written in any order.
pub trait WriteSeek: Write + Seek {}

impl<T: Write + Seek> WriteSeek for T {}

/// Where a save is. It is only ever read.
#[derive(Clone, Debug)]
pub struct Source(Place);

#[derive(Clone, Debug)]
enum Place {
    File(PathBuf),
    Memory(Vec<u8>),
    /// A file without a name, so that nothing stays behind if the process is killed.
    Temporary(Arc<Mutex<File>>),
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
    pub fn spooled(write: impl FnOnce(&mut dyn WriteSeek) -> Result<()>) -> Result<Self> {
        let mut out = BufWriter::new(tempfile::tempfile()?);
        write(&mut out)?;
        let file = out.into_inner().map_err(io::IntoInnerError::into_error)?;
        Ok(Self(Place::Temporary(Arc::new(Mutex::new(file)))))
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
            Place::Temporary(file) => Box::new(Shared { file, position: 0 }),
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
            Place::Temporary(file) => Shared { file, position: 0 }.seek(SeekFrom::End(0))?,
        })
    }

    /// The first `len` bytes, or all if there are fewer.
    pub(crate) fn head(&self, len: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(self.len()?.min(len as u64) as usize);
        self.open()?.take(len as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

/// One of several readers of a file, each with its own position.
struct Shared<'a> {
    file: &'a Mutex<File>,
    position: u64,
}

impl<'a> Shared<'a> {
    fn file(&self) -> io::Result<MutexGuard<'a, File>> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.position)).map(|_| file)
    }
}

impl Read for Shared<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.file()?.read(bytes).inspect(|len| self.position += *len as u64)
    }
}

impl Seek for Shared<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file()?.seek(to).inspect(|position| self.position = *position)
    }
}

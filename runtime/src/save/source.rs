//! Named bytes, wherever they are kept.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;
use std::ffi::{OsStr, OsString};
use std::io::{self, BufWriter, Cursor, Read, Seek, SeekFrom, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::SpooledTempFile;

use super::wrap::Wrapping;
use crate::{Limits, Result};

/// A spooled source moves to a temporary file at this length, unless it is in a browser.
const MOST_IN_MEMORY: usize = if cfg!(target_family = "wasm") { usize::MAX } else { 1 << 20 };

/// A stream that can be read in any order.
pub trait ReadSeek: Read + Seek + Send {}

impl<T: Read + Seek + Send> ReadSeek for T {}

/// A stream that can be written in any order.
pub trait WriteSeek: Write + Seek {}

impl<T: Write + Seek> WriteSeek for T {}

/// Files that lie side by side: on a disk, in an archive, or as a browser hands them over.
pub trait Folder: Any + Send + Sync {
    /// The names of its files.
    fn names(&self) -> Vec<OsString>;

    /// The length of a file.
    ///
    /// # Errors
    /// If there is no such file.
    fn len(&self, name: &OsStr) -> Result<u64>;

    /// A stream at the first byte of a file.
    ///
    /// # Errors
    /// If the file cannot be opened.
    fn open(&self, name: &OsStr) -> Result<Box<dyn ReadSeek>>;

    /// A stream of which only the start will be read, where that is cheaper to make.
    ///
    /// # Errors
    /// If the file cannot be opened.
    fn open_start(&self, name: &OsStr, _len: usize) -> Result<Box<dyn ReadSeek>> {
        self.open(name)
    }
}

/// The bytes of one file, with its name and the files beside it. It is only ever read.
///
/// [`Directory::source`](crate::storage::Directory::source) gives that of a file on a disk.
#[derive(Clone)]
pub struct Source {
    content: Content,
    name: Option<OsString>,
    folder: Option<Arc<dyn Folder>>,
    is_alone: bool,
    is_for_a_dry_run: bool,
    progress: Option<Arc<Progress>>,
    pub(super) wrapping: Option<Arc<Wrapping>>,
}

type Progress = dyn Fn(fmt::Arguments<'_>) + Send + Sync;

#[derive(Clone)]
enum Content {
    Memory(SharedBytes),
    /// Its temporary file has no name, so that nothing stays behind if the process is killed.
    Spooled(Arc<Mutex<SpooledTempFile>>),
    InFolder(Arc<dyn Folder>, OsString),
}

impl Source {
    fn of(content: Content) -> Self {
        Self {
            content,
            name: None,
            folder: None,
            is_alone: false,
            is_for_a_dry_run: false,
            progress: None,
            wrapping: None,
        }
    }

    /// Bytes that stand for a file without a name.
    pub fn memory(bytes: impl Into<Vec<u8>>) -> Self {
        Self::of(Content::Memory(SharedBytes(Arc::new(bytes.into()))))
    }

    /// What `write` writes, kept in a temporary file if it is too large for memory.
    ///
    /// # Errors
    /// Those of `write`, or failed I/O.
    pub fn spooled(write: impl FnOnce(&mut dyn WriteSeek) -> Result<()>) -> Result<Self> {
        Self::spooled_from(MOST_IN_MEMORY, write)
    }

    /// [`spooled`](Self::spooled) for new content that is worked out from this file.
    pub(super) fn spool(
        &self,
        write: impl FnOnce(&mut dyn WriteSeek) -> Result<()>,
    ) -> Result<Self> {
        Self::spooled_from(if self.is_for_a_dry_run { usize::MAX } else { MOST_IN_MEMORY }, write)
    }

    fn spooled_from(
        most_in_memory: usize,
        write: impl FnOnce(&mut dyn WriteSeek) -> Result<()>,
    ) -> Result<Self> {
        let mut out = BufWriter::new(SpooledTempFile::new(most_in_memory));
        write(&mut out)?;
        let spool = out.into_inner().map_err(io::IntoInnerError::into_error)?;
        Ok(Self::of(Content::Spooled(Arc::new(Mutex::new(spool)))))
    }

    /// The file called `name` in `folder`. It is opened anew for each use, and need not exist yet.
    pub fn in_folder(folder: Arc<dyn Folder>, name: impl Into<OsString>) -> Self {
        let name = name.into();
        let content = Content::InFolder(folder.clone(), name.clone());
        Self { name: Some(name), folder: Some(folder), ..Self::of(content) }
    }

    /// The same bytes under a file's name, which may tell their format.
    #[must_use]
    pub fn named(self, name: impl Into<OsString>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The same file, whose changes are worked out in memory, so that they need no disk space.
    #[must_use]
    pub fn for_a_dry_run(self) -> Self {
        Self { is_for_a_dry_run: true, ..self }
    }

    /// The same file, with a listener for what a format [reports](Self::report) during long work.
    #[must_use]
    pub fn with_progress(
        self,
        listener: impl Fn(fmt::Arguments<'_>) + Send + Sync + 'static,
    ) -> Self {
        Self { progress: Some(Arc::new(listener)), ..self }
    }

    /// Tells the user how far some long work on this file has got. It may be called very often.
    pub fn report(&self, progress: fmt::Arguments<'_>) {
        self.progress.iter().for_each(|listener| listener(progress));
    }

    /// This file on its own, even where its save consists of several.
    #[must_use]
    pub fn alone(&self) -> Self {
        Self { is_alone: true, ..self.clone() }
    }

    /// The bytes of `content` under this one's name, and beside the same files.
    pub(super) fn with_content_of(&self, content: Self) -> Self {
        Self { content: content.content, ..self.clone() }
    }

    /// The file's name, without any folder.
    pub fn name(&self) -> Option<&OsStr> {
        self.name.as_deref()
    }

    /// Whether its name ends in a dot and `extension`, in any letter case.
    pub fn has_extension(&self, extension: &str) -> bool {
        let name = self.name().unwrap_or_default().as_encoded_bytes();
        let Some(dot) = name.iter().rposition(|&byte| byte == b'.') else { return false };
        name[dot + 1..].eq_ignore_ascii_case(extension.as_bytes())
    }

    /// The folder that its bytes are read from.
    pub(crate) fn folder_and_name(&self) -> Option<(&dyn Folder, &OsStr)> {
        match &self.content {
            Content::InFolder(folder, name) => Some((&**folder, name)),
            _ => None,
        }
    }

    /// The file called `name` beside this one, or else one whose name differs only in letter case,
    /// as on a memory card. If there is neither, it is the place for such a file.
    ///
    /// A source that is [`alone`](Self::alone), or in no folder, has nothing beside it.
    pub fn beside(&self, name: &OsStr) -> Option<Self> {
        let folder = self.folder.as_ref().filter(|_| !self.is_alone)?;
        if self.name() == Some(name) && self.exists() {
            return Some(self.clone());
        }
        let in_other_case = || {
            let names = folder.names().into_iter();
            names.filter(|other| other.eq_ignore_ascii_case(name)).min()
        };
        let found = if folder.len(name).is_ok() { None } else { in_other_case() };
        let file = Self::in_folder(folder.clone(), found.unwrap_or_else(|| name.into()));
        Some(Self { wrapping: self.wrapping.clone(), ..file })
    }

    /// Whether there is such a file.
    pub fn exists(&self) -> bool {
        self.len().is_ok()
    }

    /// A stream at the first byte.
    ///
    /// # Errors
    /// If the file cannot be opened.
    pub fn open(&self) -> Result<Box<dyn ReadSeek>> {
        Ok(match &self.content {
            Content::Memory(bytes) => Box::new(Cursor::new(bytes.clone())),
            Content::Spooled(spool) => Box::new(SpoolReader { spool: spool.clone(), position: 0 }),
            Content::InFolder(folder, name) => folder.open(name)?,
        })
    }

    /// All the bytes.
    ///
    /// # Errors
    /// If the file cannot be read, or exceeds [`Limits::max_file`].
    pub fn read(&self, limits: &Limits) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(limits.check_file(self.len()?)?);
        // The file may have grown since it was measured.
        let most = (limits.max_file as u64).saturating_add(1);
        self.open()?.take(most).read_to_end(&mut bytes)?;
        limits.check_file(bytes.len() as u64).map(|_| bytes)
    }

    /// The number of bytes.
    ///
    /// # Errors
    /// If there is no such file.
    #[expect(clippy::len_without_is_empty, reason = "measuring can fail")]
    pub fn len(&self) -> Result<u64> {
        match &self.content {
            Content::InFolder(folder, name) => folder.len(name),
            _ => Ok(self.open()?.seek(SeekFrom::End(0))?),
        }
    }

    /// The first `len` bytes, or all if there are fewer. This is for telling a format.
    ///
    /// # Errors
    /// If the file cannot be read.
    pub fn head(&self, len: usize) -> Result<Vec<u8>> {
        let stream = match &self.content {
            Content::InFolder(folder, name) => folder.open_start(name, len)?,
            _ => self.open()?,
        };
        let mut bytes = Vec::with_capacity(self.len()?.min(len as u64) as usize);
        stream.take(len as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Writes all its bytes to `out`.
    ///
    /// # Errors
    /// Failed I/O.
    pub fn copy_to(&self, mut out: impl Write) -> Result<()> {
        io::copy(&mut self.open()?, &mut out)?;
        Ok(())
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("name", &self.name).finish_non_exhaustive()
    }
}

#[derive(Clone)]
struct SharedBytes(Arc<Vec<u8>>);

impl AsRef<[u8]> for SharedBytes {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

/// One of several readers of a spool, each with its own position.
struct SpoolReader {
    spool: Arc<Mutex<SpooledTempFile>>,
    position: u64,
}

impl SpoolReader {
    fn at_own_position(&self) -> io::Result<MutexGuard<'_, SpooledTempFile>> {
        let mut spool = self.spool.lock().unwrap_or_else(PoisonError::into_inner);
        spool.seek(SeekFrom::Start(self.position))?;
        Ok(spool)
    }
}

impl Read for SpoolReader {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let len = self.at_own_position()?.read(bytes)?;
        self.position += len as u64;
        Ok(len)
    }
}

impl Seek for SpoolReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = self.at_own_position()?.seek(to)?;
        self.position = position;
        Ok(position)
    }
}

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use std::path::{Path, PathBuf};

use savespec::Result;

use super::{Fingerprint, Source, Verification};
use crate::Account;

/// What a repair or an edit makes of a save. Nothing has been written yet.
#[derive(Debug)]
#[non_exhaustive]
pub struct Change {
    /// What was done, and what was lost.
    pub account: Account,
    /// Every file of the result, in the order in which they must be written.
    pub files: Vec<NewFile>,
    /// Whether the result is sound.
    pub result: Verification,
}

/// One file of a [`Change`].
#[non_exhaustive]
pub struct NewFile {
    /// The file that it replaces, or the place for a new one. A save in memory has none.
    pub path: Option<PathBuf>,
    /// Its path in an output folder, if the save is not a single file.
    pub name: Option<PathBuf>,
    /// What it holds; `None` if it must not exist.
    pub content: Option<Source>,
    /// Whether that differs from what is there.
    pub is_changed: bool,
    /// What was there when the change was worked out; `None` if there was no file.
    read: Option<Fingerprint>,
    pub(crate) overwrite: Option<Overwrite>,
}

/// Puts content into the file at a path. It calls the function before it touches the first byte.
pub(crate) type Overwrite =
    Box<dyn Fn(&Path, &Source, &mut dyn FnMut()) -> Result<()> + Send + Sync>;

impl Change {
    /// A change that gives `new` bytes to the single file `original`, in which `read` was found.
    pub(crate) fn of_file(
        original: &Source,
        read: &[u8],
        new: Vec<u8>,
        account: Account,
        result: Verification,
    ) -> Self {
        let is_changed = new != read;
        let read = Some(Fingerprint::of_bytes(read));
        let file = NewFile::new(original.path(), read, Some(Source::memory(new)), is_changed);
        Self { account, files: [file].into(), result }
    }
}

impl NewFile {
    pub(crate) fn new(
        path: Option<&Path>,
        read: Option<Fingerprint>,
        content: Option<Source>,
        is_changed: bool,
    ) -> Self {
        Self { path: path.map(Into::into), name: None, content, is_changed, read, overwrite: None }
    }

    /// Whether the file at [`path`](Self::path) is no longer what the change was worked out from.
    /// Writing the change would then undo somebody else's.
    ///
    /// # Errors
    /// If the file is there and cannot be read.
    pub fn is_outdated(&self) -> Result<bool> {
        let Some(path) = &self.path else { return Ok(false) };
        let now = path.is_file().then(|| Fingerprint::of_source(&Source::file(path)));
        Ok(now.transpose()? != self.read)
    }

    /// Whether its format has its own safe way to write it, which [`overwrite`](Self::overwrite)
    /// takes.
    pub fn can_overwrite(&self) -> bool {
        self.overwrite.is_some()
    }

    /// Writes it over the file at [`path`](Self::path), if its format has its own safe way to.
    /// `None` leaves it to the caller, who should replace the file atomically.
    pub fn overwrite(&self) -> Option<Result<()>> {
        self.overwrite_with(|| {})
    }

    /// [`overwrite`](Self::overwrite), which calls `on_first_write` before it touches the file.
    /// After an error that came earlier there is nothing to roll back.
    pub fn overwrite_with(&self, mut on_first_write: impl FnMut()) -> Option<Result<()>> {
        let overwrite = self.overwrite.as_ref()?;
        Some(overwrite(self.path.as_ref()?, self.content.as_ref()?, &mut on_first_write))
    }
}

impl fmt::Debug for NewFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NewFile")
            .field("path", &self.path)
            .field("is_changed", &self.is_changed)
            .finish_non_exhaustive()
    }
}

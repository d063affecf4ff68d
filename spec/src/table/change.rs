use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use std::path::{Path, PathBuf};

use savespec::Result;

use super::{Source, Verification};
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
    pub(crate) overwrite: Option<Overwrite>,
}

pub(crate) type Overwrite = Box<dyn Fn(&Path, &Source) -> Result<()> + Send + Sync>;

impl Change {
    /// A change that gives the single file `original` new bytes.
    pub(crate) fn of_file(
        original: &Source,
        bytes: Vec<u8>,
        account: Account,
        result: Verification,
    ) -> Result<Self> {
        let is_changed = original.head(bytes.len() + 1)? != bytes;
        let file = NewFile::new(original.path(), Some(Source::memory(bytes)), is_changed);
        Ok(Self { account, files: [file].into(), result })
    }
}

impl NewFile {
    pub(crate) fn new(path: Option<&Path>, content: Option<Source>, is_changed: bool) -> Self {
        Self { path: path.map(Into::into), name: None, content, is_changed, overwrite: None }
    }

    /// Writes it over the file at [`path`](Self::path), if its format has its own safe way to.
    /// `None` leaves it to the caller, who should replace the file atomically.
    pub fn overwrite(&self) -> Option<Result<()>> {
        Some(self.overwrite.as_ref()?(self.path.as_ref()?, self.content.as_ref()?))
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

use alloc::vec::Vec;
use std::fs::File;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use savespec::storage::Directory;
use savespec::{Result, save};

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
#[derive(Debug)]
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
    inner: Mutex<save::NewFile>,
}

impl Change {
    pub(super) fn of(change: save::Change) -> Self {
        Self {
            account: Account { done: change.done, lost: change.lost },
            files: change.files.into_iter().map(NewFile::of).collect(),
            result: Verification::of(change.result),
        }
    }
}

impl NewFile {
    fn of(file: save::NewFile) -> Self {
        Self {
            path: Directory::path_of(&file.target),
            name: file.name.clone().map(PathBuf::from),
            content: file.content.clone().map(Source::of),
            is_changed: file.is_changed,
            inner: Mutex::new(file),
        }
    }

    /// Writes it over the file at [`path`](Self::path), if its format has its own safe way to.
    /// `None` leaves it to the caller, who should replace the file atomically.
    pub fn overwrite(&self) -> Option<Result<()>> {
        let mut inner = self.inner.lock().unwrap_or_else(PoisonError::into_inner);
        // The caller may have changed the public fields.
        inner.content = Some(self.content.as_ref()?.inner.clone());
        let path = self.path.as_ref().filter(|_| inner.can_overwrite())?;
        match File::options().read(true).write(true).open(path) {
            Ok(file) => inner.overwrite(file, || {}),
            Err(error) => Some(Err(error.into())),
        }
    }
}

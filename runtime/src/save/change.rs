//! What a repair or an edit makes of a save.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};
use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};

use super::fingerprint::{Fingerprint, are_equal};
use super::{Source, Verification, WriteSeek, wrap};
use crate::Result;

/// The new contents of a save, together with what was read. Nothing has been written yet.
#[derive(Debug)]
#[non_exhaustive]
pub struct Change {
    /// The steps that were taken, in sentences for the save's owner.
    pub done: Vec<String>,
    /// What the result lacks.
    pub lost: Vec<String>,
    /// Every file of the result, in the order in which they must be written.
    pub files: Vec<NewFile>,
    /// Whether the result is sound.
    pub result: Verification,
}

impl Change {
    /// A change to these files. If they came out of gzip, zip or hex text, it is a change to that.
    ///
    /// # Errors
    /// If their wrapper cannot hold them.
    pub fn new(files: Vec<NewFile>, result: Verification) -> Result<Self> {
        let mut change = Self { done: Vec::new(), lost: Vec::new(), files, result };
        wrap::wrap_again(&mut change)?;
        Ok(change)
    }

    /// Adds a step.
    pub fn did(&mut self, step: impl Display) {
        self.done.push(step.to_string());
    }

    /// Adds a loss.
    pub fn lose(&mut self, what: impl Display) {
        self.lost.push(what.to_string());
    }
}

/// One file of a [`Change`].
#[non_exhaustive]
pub struct NewFile {
    /// The file that it replaces, or the place for a new one.
    pub target: Source,
    /// Its name in an output folder, if the save is not a single file.
    pub name: Option<OsString>,
    /// If it was split off the save, what its name has after the stem of the save's name.
    pub suffix: Option<String>,
    /// What it holds; `None` if it must not exist.
    pub content: Option<Source>,
    /// Whether that differs from what is there.
    pub is_changed: bool,
    /// What was there when the change was worked out; `None` if there was no file.
    read: Option<Fingerprint>,
    overwrite: Option<Box<Overwrite>>,
    ignores_writers: bool,
}

type Overwrite = dyn Fn(File, &Source, &mut dyn FnMut()) -> Result<()> + Send + Sync;

impl NewFile {
    /// New bytes for `target`, in which `read` was found. `None` stands for no file.
    pub fn new(target: &Source, read: Option<&[u8]>, new: Option<Vec<u8>>) -> Self {
        let is_changed = new.as_deref() != read;
        Self::of(target, read.map(Fingerprint::of_bytes), new.map(Source::memory), is_changed)
    }

    /// What `write` writes, for a file of any length. `target` must only be read within `write`.
    ///
    /// # Errors
    /// Those of `write`, or failed I/O.
    pub fn streamed(
        target: &Source,
        write: impl FnOnce(&mut dyn WriteSeek) -> Result<()>,
    ) -> Result<Self> {
        let read = Fingerprint::of_source(target)?;
        let content = target.spool(write)?;
        let is_changed = !are_equal(target, &content)?;
        Ok(Self::of(target, Some(read), Some(content), is_changed))
    }

    /// A further file for a part of `save` that is a save of its own. Its name gets the first number
    /// that neither a file nor one of the `earlier` parts has. `None` if `save` is no plain file in a folder.
    ///
    /// # Errors
    /// Those of `write`, or failed I/O.
    pub fn split_off(
        save: &Source,
        earlier: &[Self],
        write: impl FnOnce(&mut dyn WriteSeek) -> Result<()>,
    ) -> Result<Option<Self>> {
        let Some(name) = save.name().filter(|_| !save.is_wrapped()) else { return Ok(None) };
        let mut places = (2..u32::MAX).map_while(|number| {
            let suffix = format!("-{number}");
            Some((save.beside(Self::with_suffix(Path::new(name), &suffix).as_os_str())?, suffix))
        });
        let is_free = |(place, suffix): &(Source, String)| {
            !place.exists() && earlier.iter().all(|file| file.suffix.as_ref() != Some(suffix))
        };
        let Some((target, suffix)) = places.find(is_free) else {
            return Ok(None);
        };
        let file = Self::of(&target, None, Some(save.spool(write)?), true);
        Ok(Some(Self { suffix: Some(suffix), ..file }))
    }

    /// `path` with a [`suffix`](Self::suffix) before its extension.
    pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
        let mut stem = path.file_stem().unwrap_or_default().to_os_string();
        stem.push(suffix);
        path.with_file_name(stem).with_added_extension(path.extension().unwrap_or_default())
    }

    pub(super) fn of(
        target: &Source,
        read: Option<Fingerprint>,
        content: Option<Source>,
        is_changed: bool,
    ) -> Self {
        Self {
            target: target.clone(),
            name: None,
            suffix: None,
            content,
            is_changed,
            read,
            overwrite: None,
            ignores_writers: false,
        }
    }

    /// Gives it the format's own safe way into the old file, for a file that must not be replaced.
    ///
    /// `overwrite` gets that file, open for reading and writing, and the content. It must call the
    /// function that it is given before it touches the first byte.
    #[must_use]
    pub fn written_by(
        self,
        overwrite: impl Fn(File, &Source, &mut dyn FnMut()) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        Self { overwrite: Some(Box::new(overwrite)), ..self }
    }

    /// Leaves it to the format's [own way](Self::written_by) into the file to tell which writes of
    /// other programs make the change [outdated](Self::is_outdated).
    #[must_use]
    pub fn ignoring_writers(self) -> Self {
        Self { ignores_writers: true, ..self }
    }

    /// Whether [`target`](Self::target) is no longer what the change was worked out from.
    /// Writing the change would then undo somebody else's.
    ///
    /// # Errors
    /// If the file is there and cannot be read.
    pub fn is_outdated(&self) -> Result<bool> {
        if self.ignores_writers && self.can_overwrite() {
            return Ok(false);
        }
        let now = self.target.exists().then(|| Fingerprint::of_source(&self.target));
        Ok(now.transpose()? != self.read)
    }

    /// Whether it has a way of its own into the old file. If not, replace that file atomically.
    pub fn can_overwrite(&self) -> bool {
        self.overwrite.is_some()
    }

    /// Takes that way into `file`, if there is one. An error that comes before `on_first_write`
    /// was called has left the file as it was.
    pub fn overwrite(&self, file: File, mut on_first_write: impl FnMut()) -> Option<Result<()>> {
        let overwrite = self.overwrite.as_ref()?;
        Some(overwrite(file, self.content.as_ref()?, &mut on_first_write))
    }
}

impl fmt::Debug for NewFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NewFile")
            .field("target", &self.target)
            .field("is_changed", &self.is_changed)
            .finish_non_exhaustive()
    }
}

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::save::{Folder, ReadSeek, Source};

/// A folder on a disk, as the place of [`Source`]s.
///
/// ```
/// use savespec::storage::Directory;
///
/// let source = Directory::source("src/lib.rs");
/// assert_eq!(source.head(3)?, b"//!");
/// assert_eq!(Directory::path_of(&source), Some("src/lib.rs".into()));
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Debug)]
pub struct Directory(PathBuf);

impl Directory {
    /// The regular file at `path`, which need not exist yet.
    pub fn source(path: impl AsRef<Path>) -> Source {
        let path = path.as_ref();
        let (folder, name) = match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) => (folder, name),
            _ => (Path::new(""), path.as_os_str()),
        };
        Source::in_folder(Arc::new(Self(folder.into())), name)
    }

    /// Where `source` is, if it is a file on a disk.
    pub fn path_of(source: &Source) -> Option<PathBuf> {
        let (folder, name) = source.folder_and_name()?;
        let Self(path) = (folder as &dyn Any).downcast_ref()?;
        Some(path.join(name))
    }
}

impl Folder for Directory {
    fn names(&self) -> Vec<OsString> {
        // A folder that may be entered but not listed still gives the files that are asked for.
        let entries = self.0.join(".").read_dir().into_iter().flatten().flatten();
        entries.map(|entry| entry.file_name()).collect()
    }

    fn len(&self, name: &OsStr) -> Result<u64> {
        let metadata = self.0.join(name).metadata()?;
        if !metadata.is_file() {
            return Err(io::Error::other("this is not a regular file").into());
        }
        Ok(metadata.len())
    }

    fn open(&self, name: &OsStr) -> Result<Box<dyn ReadSeek>> {
        Ok(Box::new(File::open(self.0.join(name))?))
    }
}

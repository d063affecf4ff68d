//! The names of the files that a change keeps beside a save.

use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};

/// The name of every temporary file starts with a dot, and holds this.
const TEMPORARY: &str = ".savespec-";

/// Where a save really is.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(PathBuf);

impl Place {
    /// A symbolic link is followed, so that all who come by different links meet in one place.
    pub fn of(path: &Path) -> Self {
        let target = path.is_symlink().then(|| path.canonicalize().ok()).flatten();
        Self(target.unwrap_or_else(|| path.into()))
    }

    pub fn save(&self) -> &Path {
        &self.0
    }

    pub fn lock(&self) -> PathBuf {
        self.temporary("lock")
    }

    /// The whole new content, before it takes the place of the old.
    pub fn staged(&self) -> PathBuf {
        self.temporary("new")
    }

    /// The backup until it is whole.
    pub fn unfinished_backup(&self) -> PathBuf {
        self.temporary("old")
    }

    /// `NAME.bak`, `NAME.bak2` and so on.
    pub fn backup(&self, number: u64) -> PathBuf {
        let extension = if number == 1 { "bak".into() } else { format!("bak{number}") };
        self.0.with_added_extension(extension)
    }

    pub fn first_free_backup(&self) -> u64 {
        let mut number = 1;
        while self.backup(number).symlink_metadata().is_ok() {
            number += 1;
        }
        number
    }

    /// Puts the names in the save's folder on the disk.
    pub fn sync_folder(&self) {
        let folder = self.0.with_file_name(".");
        // Not every system can sync a folder, and the files are whole either way.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
    }

    fn temporary(&self, role: &str) -> PathBuf {
        let mut name = OsString::from(".");
        name.push(self.0.file_name().unwrap_or_default());
        name.push(TEMPORARY);
        name.push(role);
        self.0.with_file_name(name)
    }
}

/// Whether `path` is named as one of our backups or temporary files.
pub fn is_own_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_temporary = name.starts_with('.') && name.contains(TEMPORARY);
    is_temporary || is_backup(path)
}

fn is_backup(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    let is_numbered_bak = extension
        .trim_end_matches(|letter: char| letter.is_ascii_digit())
        .eq_ignore_ascii_case("bak");
    // We add to a name. In a lone `game.bak` somebody else has replaced the extension.
    let original = path.with_extension("");
    is_numbered_bak && (original.extension().is_some() || original.is_file())
}

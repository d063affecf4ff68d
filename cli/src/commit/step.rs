//! The change to one file: made ready beside it, applied, and taken back if anything fails.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use savespec::save::NewFile;
use savespec::{Error, ErrorKind, Result};
use tempfile::TempPath;

use super::contents;
use super::lock::{Intent, Lock};
use super::recovery::{Progress, put_back};
use crate::message::shown;
use crate::{ownership, shell};

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Create,
    /// The staged file takes the old one's name, which no kill can tear.
    Replace,
    /// The bytes go into the old file, where a new one could not be all that it is.
    Overwrite,
    Remove,
}

pub struct Step<'a> {
    file: &'a NewFile,
    lock: &'a mut Lock,
    method: Method,
    backup: Option<PathBuf>,
    is_touched: bool,
}

impl<'a> Step<'a> {
    pub fn new(file: &'a NewFile, lock: &'a mut Lock) -> Self {
        let method = match &file.content {
            None => Method::Remove,
            Some(_) if !lock.place.save().exists() => Method::Create,
            Some(_) if file.can_overwrite() => Method::Overwrite,
            Some(_) => Method::Replace,
        };
        Self { file, lock, method, backup: None, is_touched: false }
    }

    pub fn save(&self) -> &Path {
        self.lock.place.save()
    }

    /// Puts the new content and the backup on the disk. A new file is made like its `partner`.
    pub fn prepare(&mut self, partner: Option<&Path>) -> Result<()> {
        let place = self.lock.place.clone();
        let save = place.save();
        if let Some(content) = &self.file.content {
            let model = if self.method == Method::Create { partner } else { Some(save) };
            let is_alike = write_new(&place.staged(), content.open()?, model)?;
            if self.method == Method::Replace && (!is_alike || ownership::has_hard_links(save)?) {
                self.method = Method::Overwrite;
            }
        }
        if self.method == Method::Create {
            return Ok(());
        }
        let intent = Intent {
            backup: place.first_free_backup(),
            overwrites: self.method == Method::Overwrite,
            has_partner: self.file.name.is_some(),
        };
        self.lock.record(intent)?;
        let backup = place.backup(intent.backup);
        write_new(&place.unfinished_backup(), File::open(save)?, Some(save))?;
        rename_to_free(&place.unfinished_backup(), &backup)?;
        self.backup = Some(backup);
        place.sync_folder();
        Ok(())
    }

    pub fn apply(&mut self) -> Result<()> {
        let place = &self.lock.place;
        match self.method {
            Method::Create => rename_to_free(&place.staged(), place.save())?,
            Method::Replace => fs::rename(place.staged(), place.save())?,
            Method::Remove => fs::remove_file(place.save())?,
            Method::Overwrite => return self.overwrite(),
        }
        self.is_touched = true;
        place.sync_folder();
        Ok(())
    }

    fn overwrite(&mut self) -> Result<()> {
        let file = File::options().read(true).write(true).open(self.save())?;
        if self.file.can_overwrite() {
            return self.file.overwrite(file, || self.is_touched = true).unwrap_or(Ok(()));
        }
        self.is_touched = true;
        contents::write_over(&file, &self.lock.place.staged())?;
        Ok(file.sync_all()?)
    }

    /// Leaves the old file and nothing beside it. If that fails, the next change tries again.
    pub fn roll_back(&mut self) -> Result<()> {
        let save = self.save();
        match (&self.backup, self.is_touched) {
            (None, false) => {}
            (None, true) => fs::remove_file(save)?,
            (Some(backup), false) => fs::remove_file(backup)?,
            (Some(backup), true) if self.method != Method::Overwrite => fs::rename(backup, save)?,
            (Some(backup), true) => {
                let progress =
                    self.lock.intent.map(|intent| Progress::of(&self.lock.place, intent));
                if progress.transpose()? == Some(Progress::WrittenSince) {
                    return Err(Error::new(ErrorKind::Io, "another program has written to it"));
                }
                put_back(save, backup)?;
                fs::remove_file(backup)?;
            }
        }
        self.finish();
        Ok(())
    }

    /// Lets the lock clear the temporary files away.
    pub fn finish(&mut self) {
        self.lock.intent = None;
    }

    pub fn about_backup(&self) -> Option<String> {
        let backup = self.backup.as_ref()?;
        Some(format!("Kept {} as {}.", shown(self.save()), shown(backup)))
    }

    pub fn about_result(&self) -> String {
        let verb = if self.method == Method::Remove { "Removed" } else { "Wrote" };
        format!("{verb} {}.", shown(self.save()))
    }

    /// The shell command that takes it back. `cp` writes into the file, so its links follow.
    pub fn undo_command(&self) -> String {
        let save = shell::word(self.save());
        match (&self.backup, self.method) {
            (None, _) => format!("rm {save}"),
            (Some(backup), Method::Remove) => format!("mv {} {save}", shell::word(backup)),
            (Some(backup), _) => format!("cp {} {save}", shell::word(backup)),
        }
    }
}

/// Writes and syncs a file under a name that the lock reserves, and tells whether it got the owner
/// and all else of `model`.
fn write_new(path: &Path, mut content: impl Read, model: Option<&Path>) -> io::Result<bool> {
    // A writer who was killed may have left one. If it stays, creating the file fails.
    let _ = fs::remove_file(path);
    let mut file = match model {
        Some(_) => ownership::create_private(path)?,
        None => File::create_new(path)?,
    };
    io::copy(&mut content, &mut file)?;
    let is_alike = model.map_or(Ok(false), |model| ownership::copy(model, &file))?;
    file.sync_all()?;
    Ok(is_alike)
}

/// Renames a temporary file, unless that would replace another.
fn rename_to_free(temporary: &Path, name: &Path) -> io::Result<()> {
    Ok(TempPath::try_from_path(temporary)?.persist_noclobber(name)?)
}

//! The lock file, which keeps two writers apart and tells what one that was killed had begun.
//!
//! It holds lines of JSON: the process of each holder, and its [`Intent`]. The system drops the
//! lock of a process that dies, so a file that is left behind keeps nobody out.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use same_file::Handle;
use serde_json::{Value, json};

use super::place::Place;
use crate::ownership;

const PATIENCE: Duration = Duration::from_secs(10);
const PAUSE: Duration = Duration::from_millis(5);
/// A real lock file has a few short lines.
const MAX_LEN: u64 = 64 << 10;

/// What a writer puts on the disk before it touches a save.
#[derive(Clone, Copy, Debug)]
pub struct Intent {
    /// The number of the backup.
    pub backup: u64,
    /// Whether the new bytes go into the old file, so that a kill can tear it.
    pub overwrites: bool,
    /// Whether the file is one of several that make up a save.
    pub has_partner: bool,
}

impl Intent {
    fn to_json(self) -> Value {
        let Self { backup, overwrites, has_partner } = self;
        json!({ "backup": backup, "overwrites": overwrites, "has_partner": has_partner })
    }

    fn from_json(line: &Value) -> Option<Self> {
        Some(Self {
            backup: line["backup"].as_u64()?,
            overwrites: line["overwrites"].as_bool()?,
            has_partner: line["has_partner"].as_bool()?,
        })
    }

    fn last_in(file: &File) -> io::Result<Option<Self>> {
        Ok(lines(file)?.iter().rev().find_map(Self::from_json))
    }

    /// That of a writer who is gone. Nothing is written, and nobody is waited for.
    pub fn left_at(place: &Place) -> Option<Self> {
        let path = place.lock();
        let file = is_regular(&path).then(|| File::open(path))?.ok()?;
        let is_held = matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock));
        if is_held { None } else { Self::last_in(&file).ok()? }
    }
}

/// The right to change one file, until it is dropped.
pub struct Lock {
    pub place: Place,
    /// While there is one, the lock file and the staged content outlive this process.
    pub intent: Option<Intent>,
    file: File,
}

impl Lock {
    /// Waits for the lock. It comes with the intent of a holder who was killed.
    pub fn take(place: Place) -> io::Result<Self> {
        let start = Instant::now();
        let file = loop {
            let file = open(&place)?;
            if let Some(file) = &file
                && start.elapsed() > PATIENCE
            {
                return Err(held_too_long(file));
            }
            match file {
                Some(file) if try_lock(&file, &place.lock())? => break file,
                _ => std::thread::sleep(PAUSE),
            }
        };
        let lock = Self { place, intent: Intent::last_in(&file)?, file };
        // This only serves another writer's message, so a full disk need not stop a rollback.
        let _ = lock.name_holder();
        Ok(lock)
    }

    pub fn record(&mut self, intent: Intent) -> io::Result<()> {
        self.append(&intent.to_json())?;
        self.file.sync_all()?;
        self.intent = Some(intent);
        Ok(())
    }

    /// Starts afresh once the change of a former holder is settled.
    pub fn forget_intent(&mut self) -> io::Result<()> {
        self.file.set_len(0)?;
        self.intent = None;
        self.name_holder()
    }

    fn name_holder(&self) -> io::Result<()> {
        self.append(&json!({ "process": std::process::id() }))
    }

    fn append(&self, line: &Value) -> io::Result<()> {
        let mut file = &self.file;
        file.seek(SeekFrom::End(0))?;
        // The line before may be torn, so each one starts with the break.
        file.write_all(format!("\n{line}").as_bytes())
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        if self.intent.is_some() {
            return;
        }
        // The lock goes last, since the other two names belong to whoever holds it.
        for path in [self.place.staged(), self.place.unfinished_backup(), self.place.lock()] {
            if fs::remove_file(path).is_err_and(|error| error.kind() != io::ErrorKind::NotFound) {
                // What stays is harmless, and the lock file makes the next change remove it.
                return;
            }
        }
    }
}

/// Whether it is a file itself. A link in a shared folder could lead to anybody's file.
pub fn is_regular(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|metadata| metadata.is_file())
}

/// Opens or creates the lock file. There is none if its holder has just removed it.
fn open(place: &Place) -> io::Result<Option<File>> {
    let path = place.lock();
    match ownership::create_private(&path) {
        Ok(file) => {
            // The owner of the save must get past a lock that the superuser left. A save that does
            // not exist yet has no owner.
            let _ = ownership::copy(place.save(), &file);
            return Ok(Some(file));
        }
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => return Err(error),
        Err(_) => {}
    }
    let opened = path.symlink_metadata().and_then(|metadata| match metadata.is_file() {
        true => File::options().read(true).write(true).open(&path),
        false => Err(io::Error::other("the name of its lock is taken by a link or a folder")),
    });
    match opened {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        opened => opened.map(Some),
    }
}

fn try_lock(file: &File, path: &Path) -> io::Result<bool> {
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => return Ok(false),
        // Some network folders have no locks. Another writer is then noticed by what it wrote.
        Err(TryLockError::Error(error)) if error.kind() == io::ErrorKind::Unsupported => {}
        Err(TryLockError::Error(error)) => return Err(error),
    }
    // The last holder may have removed this file since it was opened.
    let own = Handle::from_file(file.try_clone()?)?;
    Ok(is_regular(path) && Handle::from_path(path).is_ok_and(|named| named == own))
}

fn lines(mut file: &File) -> io::Result<Vec<Value>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(MAX_LEN).read_to_end(&mut bytes)?;
    let lines = bytes.split(|&byte| byte == b'\n');
    Ok(lines.filter_map(|line| serde_json::from_slice(line).ok()).collect())
}

fn held_too_long(file: &File) -> io::Error {
    let lines = lines(file).unwrap_or_default();
    let process = lines.iter().rev().find_map(|line| line["process"].as_u64());
    let process = process.map(|id| format!(", process {id},")).unwrap_or_default();
    io::Error::other(format!(
        "another command{process} is changing this file and has not finished in {} s, \
         so nothing was changed",
        PATIENCE.as_secs()
    ))
}

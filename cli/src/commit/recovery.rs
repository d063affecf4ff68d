//! What a change that did not end has left, and the way back from it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use savespec::{Finding, Result, Severity};

use super::contents;
use super::lock::{Intent, Lock, is_regular};
use super::place::Place;
use crate::message::{say, shown, warn};
use crate::shell;

/// Runs a write to a file under the lock by which a game keeps that file from being read half done.
type Guard = fn(&File, &dyn Fn() -> io::Result<()>) -> Result<()>;

static GUARD: OnceLock<Guard> = OnceLock::new();

/// A torn file may not show its format, so the guard is one for the whole program.
#[cfg(feature = "formats")]
pub fn put_back_under(guard: Guard) {
    GUARD.get_or_init(|| guard);
}

/// How far a change got.
#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    /// The file is the old one.
    Untouched,
    /// It has parts of the old content and of the new, and nothing else.
    Torn,
    /// It is the new one, or was that before later writes.
    Finished,
    /// It may have been torn, but it has bytes from another writer, which a rollback would lose.
    WrittenSince,
}

impl Progress {
    pub fn of(place: &Place, intent: Intent) -> io::Result<Self> {
        let save = place.save();
        let backup = place.backup(intent.backup);
        let staged = place.staged();
        Ok(if !is_regular(&backup) || !save.is_file() {
            // There is nothing to go back to, or nothing to go back from.
            Self::Finished
        } else if contents::are_equal(save, &backup)? {
            Self::Untouched
        } else if !intent.overwrites || !is_regular(&staged) || contents::are_equal(save, &staged)?
        {
            Self::Finished
        } else if contents::is_mixture(save, &backup, &staged)? {
            Self::Torn
        } else {
            Self::WrittenSince
        })
    }
}

/// Writes the backup into the file itself, so that its links and those who have it open see it.
pub fn put_back(save: &Path, backup: &Path) -> Result<()> {
    let file = File::options().read(true).write(true).open(save)?;
    let write = || contents::write_over(&file, backup);
    match GUARD.get() {
        Some(guard) => guard(&file, &write)?,
        None => write()?,
    }
    Ok(file.sync_all()?)
}

/// Ends the change that a former holder of `lock` left: a torn file becomes the old one again.
pub fn settle(lock: &mut Lock) -> Result<()> {
    let Some(intent) = lock.intent else { return Ok(()) };
    let save = lock.place.save();
    let backup = lock.place.backup(intent.backup);
    match Progress::of(&lock.place, intent)? {
        Progress::Finished => {}
        Progress::Untouched => fs::remove_file(&backup)?,
        Progress::Torn => {
            put_back(save, &backup)?;
            fs::remove_file(&backup)?;
            say(format_args!(
                "note: an earlier change to {} was interrupted half-way; it has been rolled back",
                shown(save)
            ));
        }
        Progress::WrittenSince => {
            warn(format_args!("{}: {}", shown(save), written_since(&backup)));
        }
    }
    Ok(lock.forget_intent()?)
}

fn written_since(backup: &Path) -> String {
    format!(
        "a change to this file was interrupted, and another program has written to it since; \
         {} has the file from before that change",
        shown(backup)
    )
}

/// A change that was interrupted and has not been settled, as a command that only reads sees it.
pub struct Interruption {
    pub finding: Finding,
    /// The backup, where the file is torn and the backup is the whole save.
    pub whole_save: Option<PathBuf>,
}

impl Interruption {
    pub fn at(path: &Path) -> io::Result<Option<Self>> {
        let place = Place::of(path);
        let Some(intent) = Intent::left_at(&place) else { return Ok(None) };
        let backup = place.backup(intent.backup);
        let progress = Progress::of(&place, intent)?;
        let message = match progress {
            Progress::Untouched | Progress::Finished => return Ok(None),
            Progress::WrittenSince => written_since(&backup),
            Progress::Torn => format!(
                "a change to this file was interrupted half-way, and {} has the file from before; \
                 to go on from that, run: {} repair {} --in-place",
                shown(&backup),
                shell::program(),
                shell::word(path)
            ),
        };
        // A save of several files is built to outlive the tearing of one, and its format judges it.
        let is_broken = progress == Progress::Torn && !intent.has_partner;
        let severity = if is_broken { Severity::Error } else { Severity::Warning };
        Ok(Some(Self {
            finding: Finding::new(severity, crate::codes::INTERRUPTED_CHANGE, message),
            whole_save: is_broken.then_some(backup),
        }))
    }
}

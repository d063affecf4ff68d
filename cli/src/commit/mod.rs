//! The one way in which a save is changed in place.
//!
//! A change is worked out without a lock. Then every file of the save is locked and compared with
//! what was read. The new contents and the backups go on the disk, and only then is the first file
//! touched. An error rolls all files back. After a kill, the next change does that for a torn one.

mod contents;
mod lock;
mod place;
mod recovery;
mod step;

use std::path::{Path, PathBuf};

use savespec::save::{Change, NewFile};
use savespec::storage::Directory;
use savespec::{Error, ErrorKind};

use crate::exit::{About, Failure, Outcome};
use crate::interrupt;
use crate::message::{shown, warn};
use lock::Lock;
use place::Place;
pub use place::is_own_file;
pub use recovery::Interruption;
#[cfg(feature = "formats")]
pub use recovery::put_back_under;
use step::Step;

/// Settles what a killed command left at `path`, so that a change is not planned from a torn file.
pub fn settle(path: &Path) -> Outcome<()> {
    let place = Place::of(path);
    if !place.lock().exists() {
        return Ok(());
    }
    let mut lock = Lock::take(place).about(path)?;
    let _uninterrupted = interrupt::put_off();
    recovery::settle(&mut lock).about(path)
}

/// Writes `change` over its files, and returns the lines that say what was written.
///
/// If another writer came first, `change` is replaced with what `plan` makes of that one's result.
pub fn in_place(change: &mut Change, plan: impl Fn() -> Outcome<Change>) -> Outcome<Vec<String>> {
    check_writable(change)?;
    let mut locks = lock_all(change)?;
    let _uninterrupted = interrupt::put_off();
    for lock in &mut locks {
        recovery::settle(lock).about(lock.place.save())?;
    }
    if first_outdated(change)?.is_some() {
        *change = plan()?;
        check_writable(change)?;
    }
    let mut steps = steps(change, &mut locks)?;
    if let Err(failure) = write(change, &mut steps) {
        roll_back(&mut steps);
        return Err(failure);
    }
    steps.iter_mut().for_each(Step::finish);
    Ok(describe(&steps))
}

fn changed_files(change: &Change) -> impl Iterator<Item = &NewFile> {
    change.files.iter().filter(|file| file.is_changed)
}

fn paths(change: &Change) -> impl Iterator<Item = PathBuf> {
    change.files.iter().filter_map(path_of)
}

fn path_of(file: &NewFile) -> Option<PathBuf> {
    Directory::path_of(&file.target)
}

fn check_writable(change: &Change) -> Outcome<()> {
    for file in changed_files(change) {
        let Some(path) = &path_of(file) else {
            return Err(Failure::usage("a stream cannot be changed in place; use -o OUT"));
        };
        if path.metadata().is_ok_and(|metadata| metadata.permissions().readonly()) {
            return Err(Failure::usage("the file is read-only; make it writable, or use -o OUT"))
                .about(path);
        }
    }
    Ok(())
}

/// The files that stay as they are get locked too, since the change was worked out from them.
fn lock_all(change: &Change) -> Outcome<Vec<Lock>> {
    let mut places: Vec<_> = paths(change).map(|path| Place::of(&path)).collect();
    let has_leftovers = places.iter().any(|place| place.lock().exists());
    // A save that needs nothing may well be in a folder that cannot be written to.
    if changed_files(change).next().is_none() && !has_leftovers {
        return Ok(Vec::new());
    }
    // Two writers who lock in the same order never wait for each other.
    places.sort();
    places.dedup();
    places.iter().map(|place| Lock::take(place.clone()).about(place.save())).collect()
}

fn first_outdated(change: &Change) -> Outcome<Option<PathBuf>> {
    for file in &change.files {
        if let Some(path) = path_of(file)
            && file.is_outdated().about(&path)?
        {
            return Ok(Some(path));
        }
    }
    Ok(None)
}

fn written_meanwhile<T>(path: &Path) -> Outcome<T> {
    let message = "another program wrote to this file meanwhile, so nothing was changed; \
                   try again while the game or emulator is idle";
    Err(Error::new(ErrorKind::Io, message)).about(path)
}

fn steps<'a>(change: &'a Change, locks: &'a mut [Lock]) -> Outcome<Vec<Step<'a>>> {
    let mut unused: Vec<_> = locks.iter_mut().collect();
    let mut steps = Vec::new();
    for file in changed_files(change) {
        let place = Place::of(&path_of(file).unwrap_or_default());
        // A change that was planned anew may concern a file that the first plan did not.
        let Some(index) = unused.iter().position(|lock| lock.place == place) else {
            return written_meanwhile(place.save());
        };
        steps.push(Step::new(file, unused.swap_remove(index)));
    }
    Ok(steps)
}

fn write(change: &Change, steps: &mut [Step<'_>]) -> Outcome<()> {
    if steps.is_empty() {
        return Ok(());
    }
    let existing = paths(change).find(|path| path.is_file());
    for step in steps.iter_mut() {
        step.prepare(existing.as_deref()).about(step.save())?;
    }
    // Other programs know nothing of our lock, so the comparison comes as late as it can.
    if let Some(path) = first_outdated(change)? {
        return written_meanwhile(&path);
    }
    steps.iter_mut().try_for_each(|step| step.apply().about(step.save()))
}

/// The last file goes back first, so that the save passes only through states that its format
/// has allowed for.
fn roll_back(steps: &mut [Step<'_>]) {
    for step in steps.iter_mut().rev() {
        if let Err(error) = step.roll_back() {
            let backup = step.about_backup().unwrap_or_default();
            warn(format_args!("{}: rolling back failed: {error}. {backup}", shown(step.save())));
        }
    }
}

fn describe(steps: &[Step<'_>]) -> Vec<String> {
    let mut lines: Vec<_> = steps.iter().filter_map(Step::about_backup).collect();
    lines.extend(steps.iter().map(Step::about_result));
    if !steps.is_empty() {
        let commands: Vec<_> = steps.iter().rev().map(Step::undo_command).collect();
        lines.push(format!("To undo this, run: {}", commands.join("; ")));
    }
    lines
}

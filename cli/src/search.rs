//! The saves that a path on the command line stands for.

use std::path::{Path, PathBuf};

use savespec::{Error, ErrorKind};
use savespec_formats::table::Source;
use walkdir::{DirEntry, WalkDir};

use crate::commit::{self, Interruption};
use crate::exit::{About, Failure, Outcome, Status};
use crate::global::Global;
use crate::message::shown;

/// The folders that systems keep on a card or a disk for themselves, in any letter case.
const SYSTEM_FOLDERS: [&str; 10] = [
    "$RECYCLE.BIN",
    "RECYCLER",
    "System Volume Information",
    ".Trash",
    ".Trashes",
    ".Spotlight-V100",
    ".fseventsd",
    ".TemporaryItems",
    "__MACOSX",
    "lost+found",
];

/// `root` itself unless it is a folder; else one file of each save below it, in a fixed order.
pub fn saves<'a>(
    root: &'a Path,
    global: &'a Global,
) -> Box<dyn Iterator<Item = Outcome<PathBuf>> + 'a> {
    if !root.is_dir() {
        return Box::new([Ok(root.into())].into_iter());
    }
    // Links to folders are not entered, so no loop can form and no save is met twice.
    let entries = WalkDir::new(root).sort_by_file_name().into_iter();
    Box::new(entries.filter_entry(|entry| !is_left_alone(entry)).filter_map(move |entry| {
        match entry {
            Ok(entry) => (entry.path().is_file() && is_wanted(entry.path(), global))
                .then(|| Ok(entry.into_path())),
            Err(error) => {
                let path = error.path().unwrap_or(root).to_owned();
                Some(Err(Error::new(ErrorKind::Io, error.io_error()?)).about(&path))
            }
        }
    }))
}

/// Our own backups and temporary files, and what is deleted, are read only if they are named.
fn is_left_alone(entry: &DirEntry) -> bool {
    if entry.depth() == 0 {
        return false;
    }
    if !entry.file_type().is_dir() {
        return commit::is_own_file(entry.path());
    }
    let name = entry.file_name().to_string_lossy();
    // Linux desktops keep one trash for each user, as in `.Trash-1000`.
    name.starts_with(".Trash-")
        || SYSTEM_FOLDERS.iter().any(|folder| name.eq_ignore_ascii_case(folder))
}

/// In a folder, `--format` selects the saves of that format. A file that cannot be read is wanted,
/// so that its failure is reported.
fn is_wanted(path: &Path, global: &Global) -> bool {
    // A file that a killed command has torn may no longer show its format.
    let interruption = Interruption::at(path).ok().flatten();
    let whole = interruption.and_then(|found| found.whole_save).unwrap_or_else(|| path.into());
    match global.detect(&Source::file(whole)) {
        Ok(found) => {
            found.stands_for_its_save(path)
                && global
                    .sought
                    .or(global.format)
                    .is_none_or(|wanted| wanted.name() == found.name())
        }
        Err(error) => error.kind() != ErrorKind::Unsupported,
    }
}

/// Runs `work` on each save. A failure is reported, and the others are still done.
pub fn for_each_save(
    root: &Path,
    global: &Global,
    mut work: impl FnMut(&Path) -> Outcome,
) -> Outcome {
    let mut status = None;
    for path in saves(root, global) {
        let so_far = status.unwrap_or(Status::Done);
        status = Some(so_far.max(match path.and_then(|path| work(&path)) {
            Err(closed @ Failure::ClosedPipe(_)) => return Err(closed.after(so_far)),
            outcome => outcome.unwrap_or_else(Failure::report),
        }));
    }
    status.ok_or_else(|| Error::new(ErrorKind::Absent, "no saves in this folder")).about(root)
}

/// The one save that `root` stands for.
pub fn only_save(root: &Path, global: &Global) -> Outcome<PathBuf> {
    match &saves(root, global).take(2).collect::<Outcome<Vec<_>>>()?[..] {
        [] => Err(Error::new(ErrorKind::Absent, "no saves in this folder")).about(root),
        [only] => Ok(only.clone()),
        [first, ..] => Err(Failure::usage(format_args!(
            "this folder has several saves; name one, such as {}",
            shown(first)
        )))
        .about(root),
    }
}

//! The saves that a path on the command line stands for.

use std::path::{Path, PathBuf};

use savespec::save::{self, Save};
use savespec::storage::Directory;
use savespec::{Error, ErrorKind};
use walkdir::{DirEntry, WalkDir};

use crate::commit::{self, Interruption};
use crate::context::Context;
use crate::exit::{About, Failure, Outcome, Status, next_status};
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

/// What a search through a folder does with a zip archive.
#[derive(Clone, Copy, PartialEq)]
pub enum Archives {
    Enter,
    /// An archive beside saves is most often their backup, and is changed only if it is named.
    Skip,
}

/// `root` itself unless it is a folder; else one file of each save below it, in a fixed order.
pub fn saves<'a>(
    root: &'a Path,
    archives: Archives,
    context: &'a Context,
) -> Box<dyn Iterator<Item = Outcome<PathBuf>> + 'a> {
    if !root.is_dir() {
        return Box::new([Ok(root.into())].into_iter());
    }
    // Links to folders are not entered, so no loop can form and no save is met twice.
    let entries = WalkDir::new(root).sort_by_file_name().into_iter();
    Box::new(entries.filter_entry(|entry| !is_left_alone(entry)).filter_map(move |entry| {
        match entry {
            Ok(entry) => (entry.path().is_file() && is_wanted(entry.path(), archives, context))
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
fn is_wanted(path: &Path, archives: Archives, context: &Context) -> bool {
    // A file that a killed command has torn may no longer show its format.
    let interruption = Interruption::at(path).ok().flatten();
    let whole = interruption.and_then(|found| found.whole_save).unwrap_or_else(|| path.into());
    let is_wanted = |save: &Save<'_>| {
        save.format.stands_for_its_save(&save.source)
            && context.sought.is_none_or(|sought| sought.name() == save.format.name())
            && (archives == Archives::Enter || save.source.name_in_archive().is_none())
    };
    match save::detect_all(&context.formats, &Directory::source(whole), &context.limits) {
        Ok(saves) => saves.iter().any(is_wanted),
        Err(error) => error.kind() != ErrorKind::Unsupported,
    }
}

/// Runs `work` on each save. A failure is reported, and the others are still done.
pub fn for_each_save(
    root: &Path,
    archives: Archives,
    context: &Context,
    mut work: impl FnMut(&Path) -> Outcome,
) -> Outcome {
    let mut status = None;
    for path in saves(root, archives, context) {
        let outcome = path.and_then(|path| work(&path));
        status = Some(next_status(status.unwrap_or(Status::Done), outcome)?);
    }
    status.ok_or_else(|| Error::new(ErrorKind::Absent, "no saves in this folder")).about(root)
}

/// The one save that `root` stands for.
pub fn only_save(root: &Path, context: &Context) -> Outcome<PathBuf> {
    match &saves(root, Archives::Skip, context).take(2).collect::<Outcome<Vec<_>>>()?[..] {
        [] => Err(Error::new(ErrorKind::Absent, "no saves in this folder")).about(root),
        [only] => Ok(only.clone()),
        [first, ..] => Err(Failure::usage(format_args!(
            "this folder has several saves; name one, such as {}",
            shown(first)
        )))
        .about(root),
    }
}

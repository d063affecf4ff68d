//! From a path on the command line to something that a format can read.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use savespec::save::{self, Save, SaveFormat, Source};
use savespec::storage::Directory;
use savespec::{Error, ErrorKind, Finding, Limits, Result};

use crate::commit::Interruption;
use crate::context::Context;
use crate::exit::{About, Outcome};
use crate::message::{shown, warn};
use crate::output::is_standard_stream;
use crate::ownership;

/// A file or standard input, to be read once.
pub(crate) fn stream(path: &Path) -> Result<Box<dyn Read>> {
    if is_standard_stream(path) {
        return Ok(Box::new(io::stdin().lock()));
    }
    if path.is_dir() {
        return Err(Error::new(ErrorKind::Usage, "this is a folder; name a file in it"));
    }
    ownership::note_input(path);
    Ok(Box::new(File::open(path)?))
}

fn read_up_to(stream: &mut impl Read, limit: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A whole file that is no save: a state, a diff, a payload or text.
pub fn read(path: &Path, limits: &Limits) -> Outcome<Vec<u8>> {
    let read = || {
        let bytes = read_up_to(&mut stream(path)?, limits.max_payload)?;
        limits.check_payload("the file", bytes.len() as u64).map(|_| bytes)
    };
    read().about(path)
}

/// The file that `path` names, and the rest of a path that goes on into it as into a folder.
pub fn file_and_entry(path: &Path) -> (&Path, Option<String>) {
    let archive = path.ancestors().skip(1).find(|ancestor| ancestor.is_file());
    let entry = archive.and_then(|archive| path.strip_prefix(archive).ok()?.to_str());
    match archive.zip(entry) {
        Some((archive, entry)) => (archive, Some(entry.replace(std::path::MAIN_SEPARATOR, "/"))),
        None => (path, None),
    }
}

/// The path by which a user names `save`, which was found among others at `path`.
pub fn path_in_archive(path: &Path, save: &Save<'_>) -> PathBuf {
    // Joining would drop `path` for a name that starts with a slash.
    let mut whole = path.as_os_str().to_owned();
    if let Some(name) = save.source.name_in_archive() {
        whole.push(format!("/{name}"));
    }
    whole.into()
}

impl Context {
    /// The save at `path`, out of any wrappers. `-` is standard input.
    ///
    /// If a killed command has torn the file, this is the save from before.
    ///
    /// # Errors
    /// Failed I/O, a foreign file, or an archive with several saves.
    pub fn open(&self, path: &Path) -> Outcome<Save<'static>> {
        let mut saves = self.whole_saves(path).about(path)?;
        if let [first, _, ..] = &saves[..] {
            let example = path_in_archive(path, first);
            let message = format_args!(
                "this archive has several saves; name one, such as {}",
                shown(&example)
            );
            return Err(Error::new(ErrorKind::Usage, message)).about(path);
        }
        Ok(saves.remove(0))
    }

    /// [`open`](Self::open) for a command of one format.
    ///
    /// # Errors
    /// As that, or a save of another format.
    pub fn open_as(&self, format: &dyn SaveFormat, path: &Path) -> Outcome<Source> {
        let save = self.open(path)?;
        if save.format.name() != format.name() {
            let wanted = format.title();
            let found = save.format.title();
            let message = format_args!("this command needs a {wanted}, and this is a {found}");
            return Err(Error::new(ErrorKind::Unsupported, message)).about(path);
        }
        Ok(save.source)
    }

    fn whole_saves(&self, path: &Path) -> Result<Vec<Save<'static>>> {
        let (file, entry) = file_and_entry(path);
        let Some(interruption) = Interruption::at(file)? else {
            return self.saves_in(self.source(file)?, entry);
        };
        warn(format_args!("{}: {}", shown(file), interruption.finding.message));
        let Some(backup) = interruption.whole_save else {
            return self.saves_in(self.source(file)?, entry);
        };
        warn(format_args!("reading {} instead", shown(&backup)));
        // A copy is in no folder, so no change that is planned from it can land in the backup.
        let copy = Source::spooled(|out| Directory::source(&backup).copy_to(out))?;
        self.saves_in(copy.named(file.file_name().unwrap_or_default()), entry)
    }

    /// The very bytes at `path`, for a verdict on them, and the finding if a change was cut short.
    pub(crate) fn open_to_judge(
        &self,
        path: &Path,
    ) -> Result<(Vec<Save<'static>>, Option<Finding>)> {
        let (file, entry) = file_and_entry(path);
        let Some(Interruption { finding, whole_save }) = Interruption::at(file)? else {
            return Ok((self.saves_in(self.source(file)?, entry)?, None));
        };
        // A torn file may no longer show its format.
        let whole = Directory::source(whole_save.as_deref().unwrap_or(file));
        let format = self.saves_in(whole, entry)?[0].format;
        Ok((vec![Save::new(format, Directory::source(file))], Some(finding)))
    }

    fn saves_in(&self, file: Source, entry: Option<String>) -> Result<Vec<Save<'static>>> {
        let source = match entry {
            Some(name) => file.entry(&name, &self.limits)?,
            None => file,
        };
        let saves = self.detect(&source)?;
        self.opened_formats().extend(saves.iter().map(|save| save.format.name()));
        Ok(saves)
    }

    fn detect(&self, source: &Source) -> Result<Vec<Save<'static>>> {
        match self.forced {
            Some(format) => save::detect_as(format, source, &self.limits),
            None => save::detect_all(&self.formats, source, &self.limits),
        }
    }

    /// A pipe or a device is read once, and may never end.
    fn source(&self, path: &Path) -> Result<Source> {
        if !is_standard_stream(path) && path.metadata()?.is_file() {
            ownership::note_input(path);
            return Ok(Directory::source(path));
        }
        let mut stream = stream(path)?;
        let start = read_up_to(&mut stream, self.limits.max_file)?;
        let too_long = self.limits.check_file(start.len() as u64).err();
        let start = Source::memory(start);
        let Some(too_long) = too_long else { return Ok(start) };
        if !self.detect(&start)?.iter().all(|save| save.format.is_streamed()) {
            return Err(too_long);
        }
        Source::spooled(|out| {
            io::copy(&mut start.open()?.chain(stream), out)?;
            Ok(())
        })
    }
}

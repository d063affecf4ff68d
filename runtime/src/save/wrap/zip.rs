//! zip archives, whose entries are unpacked only when they are read.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use std::ffi::{OsStr, OsString};
use std::io::{self, BufReader, Cursor, Read};
use std::sync::{Mutex, MutexGuard, PoisonError};

use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::Unpacked;
use crate::save::{Folder, NewFile, ReadSeek, Source};
use crate::{Error, ErrorKind, Escaped, Limits, Result};

pub(super) const MAGIC: &[u8] = b"PK\x03\x04";
/// macOS puts a second tree here, with the attributes of each file under that file's name.
const ATTRIBUTES_FOLDER: &str = "__MACOSX/";

type Reader = ZipArchive<BufReader<Box<dyn ReadSeek>>>;

pub(super) struct Archive {
    reader: Mutex<Reader>,
    /// The regular files, by their whole names.
    entries: BTreeMap<String, Entry>,
    limits: Limits,
}

struct Entry {
    index: usize,
    len: u64,
}

fn unreadable(cause: impl core::fmt::Display) -> Error {
    let message = format_args!("unsupported: a zip archive that cannot be read here ({cause})");
    Error::new(ErrorKind::Unsupported, message)
}

fn failure(error: ZipError) -> Error {
    match error {
        ZipError::Io(error) if error.raw_os_error().is_some() => error.into(),
        other => unreadable(other),
    }
}

/// The folder of an entry, with its last slash, and the name after that.
fn split(whole_name: &str) -> (&str, &str) {
    // Some programs for Windows write its separator, against the standard.
    whole_name.split_at(whole_name.rfind(['/', '\\']).map_or(0, |slash| slash + 1))
}

impl Archive {
    pub fn open(file: &Source, limits: &Limits) -> Result<Arc<Self>> {
        let mut reader = Reader::new(BufReader::new(file.open()?)).map_err(failure)?;
        // Shared bytes could unpack to any multiple of the archive, and a rewrite would drop a twin.
        if reader.has_duplicate_names() || reader.has_overlapping_files().map_err(failure)? {
            return Err(unreadable("two of its entries share a name or their bytes"));
        }
        let mut entries = BTreeMap::new();
        for index in 0..reader.len() {
            let entry = reader.by_index_data(index).map_err(failure)?;
            let name = entry.name().map_err(failure)?;
            if !entry.is_file() || name.starts_with(ATTRIBUTES_FOLDER) {
                continue;
            }
            if entry.encrypted() {
                return Err(unreadable("it has a password"));
            }
            if ![CompressionMethod::STORE, CompressionMethod::DEFLATE]
                .contains(&entry.compression())
            {
                return Err(unreadable("it is compressed with another method than deflate"));
            }
            entries.insert(name.into(), Entry { index, len: entry.size() });
        }
        Ok(Arc::new(Self { reader: Mutex::new(reader), entries, limits: *limits }))
    }

    /// Each regular file, with its whole name.
    pub fn files(self: &Arc<Self>) -> impl Iterator<Item = (String, Source)> {
        self.entries.keys().map(|whole_name| {
            let (prefix, name) = split(whole_name);
            let folder = ArchiveFolder { archive: self.clone(), prefix: prefix.into() };
            (whole_name.clone(), Source::in_folder(Arc::new(folder), name))
        })
    }

    fn reader(&self) -> MutexGuard<'_, Reader> {
        self.reader.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn entry(&self, whole_name: &str) -> Result<&Entry> {
        self.entries.get(whole_name).ok_or_else(|| io::Error::from(io::ErrorKind::NotFound).into())
    }

    pub fn unpack(&self, whole_name: &str) -> Result<Unpacked> {
        let mut reader = self.reader();
        let mut file = reader.by_index(self.entry(whole_name)?.index).map_err(failure)?;
        let wrapper = format!("zip entry \"{}\"", Escaped(whole_name.as_bytes()));
        Unpacked::read(&mut file, &wrapper, &self.limits)
    }

    /// The archive with `files` in the folder of the entry `beside`. Other entries are copied.
    pub fn with(&self, beside: &str, files: &[NewFile]) -> Result<Source> {
        let (prefix, _) = split(beside);
        // The content of a damaged entry is held apart from the archive, and is written anew.
        let is_to_write =
            |file: &&NewFile| file.is_changed || file.target.folder_and_name().is_none();
        let mut pending: BTreeMap<_, _> = BTreeMap::new();
        for file in files.iter().filter(is_to_write) {
            let name = file.target.name().or(file.name.as_deref()).unwrap_or_default();
            pending.insert(format!("{prefix}{}", name.display()), file.content.as_ref());
        }
        Source::spooled(|out| {
            let mut reader = self.reader();
            let mut writer = ZipWriter::new(out);
            writer.set_raw_comment(reader.comment().into()).map_err(failure)?;
            let mut entries = Vec::new();
            for index in 0..reader.len() {
                let entry = reader.by_index_raw(index).map_err(failure)?;
                let name = String::from(entry.name().map_err(failure)?);
                match pending.remove(&name) {
                    None => writer.raw_copy_file(entry).map_err(failure)?,
                    Some(content) => entries.push((name, entry.options(), content)),
                }
            }
            let options = SimpleFileOptions::default();
            entries.extend(pending.into_iter().map(|(name, content)| (name, options, content)));
            for (name, options, content) in entries {
                let Some(content) = content else { continue };
                writer.start_file(name, options).map_err(failure)?;
                content.copy_to(&mut writer)?;
            }
            writer.finish().map(drop).map_err(failure)
        })
    }
}

/// The entries of an archive whose names start with `prefix`.
struct ArchiveFolder {
    archive: Arc<Archive>,
    prefix: String,
}

impl ArchiveFolder {
    fn whole_name(&self, name: &OsStr) -> String {
        format!("{}{}", self.prefix, name.display())
    }
}

impl Folder for ArchiveFolder {
    fn names(&self) -> Vec<OsString> {
        let split_names = self.archive.entries.keys().map(|name| split(name));
        split_names
            .filter(|(prefix, _)| *prefix == self.prefix)
            .map(|(_, name)| name.into())
            .collect()
    }

    fn len(&self, name: &OsStr) -> Result<u64> {
        Ok(self.archive.entry(&self.whole_name(name))?.len)
    }

    fn open(&self, name: &OsStr) -> Result<Box<dyn ReadSeek>> {
        let Unpacked { content, damage } = self.archive.unpack(&self.whole_name(name))?;
        damage.map_or_else(|| content.open(), Err)
    }

    fn open_start(&self, name: &OsStr, len: usize) -> Result<Box<dyn ReadSeek>> {
        let index = self.archive.entry(&self.whole_name(name))?.index;
        let mut reader = self.archive.reader();
        let mut start = Vec::new();
        // What came before a fault may still tell the format. The fault is reported with the save.
        let _ = reader.by_index(index).map_err(failure)?.take(len as u64).read_to_end(&mut start);
        Ok(Box::new(Cursor::new(start)))
    }
}

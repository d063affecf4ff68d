//! The commands' dealings with a log that a game may be attached to.

use alloc::boxed::Box;
use alloc::vec::Vec;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::time::{Duration, Instant};

use savespec::save::{NewFile, ReadSeek, Source};
use savespec::storage::Directory;
use savespec::{Error, ErrorKind, Format, Result};

use super::Lock;
use super::follow::file_line;
use super::lock::{PATIENCE, PAUSE, holder};
use super::writer::write_at;
use crate::nethack::layout::FileLine;

const CHUNK: u64 = 64 << 10;

/// A file whose last line is waited for if a game is attached, since that writes a line in pieces.
pub(in crate::nethack) struct WaitingReader {
    file: File,
    is_in_a_line: bool,
}

impl WaitingReader {
    pub fn open(source: &Source) -> Result<Box<dyn ReadSeek>> {
        match Directory::path_of(source) {
            Some(path) => Ok(Box::new(Self { file: File::open(path)?, is_in_a_line: false })),
            None => source.open(),
        }
    }
}

impl Read for WaitingReader {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let start = Instant::now();
        loop {
            let is_attached = self.is_in_a_line && holder(&self.file, true).is_some();
            let len = self.file.read(bytes)?;
            if len > 0 || !is_attached || start.elapsed() > Duration::from_millis(250) {
                self.is_in_a_line = len > 0 && bytes[len - 1] != b'\n';
                return Ok(len);
            }
            std::thread::sleep(PAUSE);
        }
    }
}

impl Seek for WaitingReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.is_in_a_line = false;
        self.file.seek(to)
    }
}

fn chunk(stream: &mut (impl Read + Seek), offset: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.seek(SeekFrom::Start(offset))?;
    stream.take(CHUNK).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The offsets of the chunks of `new` that `old` does not have.
fn differences(old: &mut (impl Read + Seek), new: &Source) -> Result<Vec<u64>> {
    let mut stream = new.open()?;
    let mut offsets = Vec::new();
    for offset in (0..new.len()?).step_by(CHUNK as usize) {
        if !chunk(old, offset)?.starts_with(&chunk(&mut stream, offset)?) {
            offsets.push(offset);
        }
    }
    Ok(offsets)
}

/// Whether a game has the log open.
pub(in crate::nethack) fn is_attached(source: &Source) -> bool {
    let file = Directory::path_of(source).and_then(|path| File::open(path).ok());
    file.is_some_and(|file| holder(&file, true).is_some())
}

/// Puts new content into the very file of a log, which attached games keep open.
pub(in crate::nethack) struct Overwriter {
    /// The length and the first chunk, one of which every write by a game changes.
    len: u64,
    front: Vec<u8>,
    /// Whether the new content is a start of the old, so that appending to that changes nothing.
    is_cutting: bool,
}

impl Overwriter {
    /// Call this before reading `original`.
    pub fn of(original: &Source) -> Result<Self> {
        Ok(Self {
            len: original.len()?,
            front: chunk(&mut original.open()?, 0)?,
            is_cutting: false,
        })
    }

    /// For a cut at a place that does not move when the game goes on.
    pub fn cutting(original: &Source) -> Result<Self> {
        Ok(Self { is_cutting: true, ..Self::of(original)? })
    }

    pub fn attach_to(self, file: NewFile) -> NewFile {
        let file = if self.is_cutting { file.ignoring_writers() } else { file };
        file.written_by(move |file, content, on_first_write| {
            self.write(&file, content, on_first_write)
        })
    }

    /// Whether the log is still the one from which content of `new_len` was worked out.
    fn is_current(&self, file: &File, new_len: u64) -> Result<bool> {
        let len = file.metadata()?.len();
        if !self.is_cutting {
            return Ok(len == self.len && chunk(&mut &*file, 0)? == self.front);
        }
        // Only a recovery changes lines that have been written, and it raises the count.
        let count = FileLine::from_prefix(&self.front)?.0.recovery_count;
        Ok(len >= new_len && file_line(file)?.recovery_count == count)
    }

    fn write(&self, file: &File, content: &Source, on_first_write: &mut dyn FnMut()) -> Result<()> {
        // A cut changes only the header and the hint, which the game may rewrite until the lock.
        let offsets = if self.is_cutting { [0].into() } else { differences(&mut &*file, content)? };
        let new_len = content.len()?;
        let mut new = content.open()?;
        let mut write_chunk = |offset| write_at(file, offset, &chunk(&mut new, offset)?);

        let lock = Lock::write(file, PATIENCE)?;
        if !self.is_current(file, new_len)? {
            let message = "the game wrote to the log meanwhile, so nothing was changed; \
                           try again while it is idle";
            return Err(Error::new(ErrorKind::Io, message));
        }
        on_first_write();
        // A full disk must show before an old byte is touched.
        let old_len = file.metadata()?.len();
        let growth = (old_len..new_len).step_by(CHUNK as usize).try_for_each(&mut write_chunk);
        if let Err(error) = growth {
            file.set_len(old_len)?;
            return Err(error);
        }
        offsets.into_iter().try_for_each(write_chunk)?;
        file.set_len(new_len)?;
        drop(lock);
        Ok(file.sync_all()?)
    }
}

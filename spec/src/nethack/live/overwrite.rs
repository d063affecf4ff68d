//! The commands' dealings with a log that a game may be attached to.

use alloc::boxed::Box;
use alloc::vec::Vec;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::time::{Duration, Instant};

use savespec::{Error, ErrorKind, Result};

use super::Lock;
use super::lock::{PATIENCE, PAUSE, holder};
use super::writer::write_at;
use crate::table::{Overwrite, ReadSeek, Source};

const CHUNK: u64 = 64 << 10;

/// A file whose last line is waited for if a game is attached, since that writes a line in pieces.
pub(in crate::nethack) struct Patient {
    file: File,
    is_in_a_line: bool,
}

impl Patient {
    pub fn open(source: &Source) -> Result<Box<dyn ReadSeek + '_>> {
        source.path().map_or_else(
            || source.open(),
            |path| Ok(Box::new(Self { file: File::open(path)?, is_in_a_line: false })),
        )
    }
}

impl Read for Patient {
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

impl Seek for Patient {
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
    let (mut stream, mut offsets) = (new.open()?, Vec::new());
    for offset in (0..new.len()?).step_by(CHUNK as usize) {
        offsets.extend(
            (!chunk(old, offset)?.starts_with(&chunk(&mut stream, offset)?)).then_some(offset),
        );
    }
    Ok(offsets)
}

/// Call this before reading `original`. It gives the way to put new content into that very file,
/// which attached games keep open, and a test of whether some content differs from it.
pub(in crate::nethack) fn overwriter(
    original: &Source,
) -> Result<(Overwrite, impl Fn(&Source) -> Result<bool>)> {
    let (len, front) = (original.len()?, chunk(&mut original.open()?, 0)?);
    let overwrite = move |path: &Path, content: &Source, on_first_write: &mut dyn FnMut()| {
        let file = File::options().read(true).write(true).open(path)?;
        let (offsets, mut new, new_len) =
            (differences(&mut &file, content)?, content.open()?, content.len()?);
        let lock = Lock::write(&file, PATIENCE)?;
        if file.metadata()?.len() != len || chunk(&mut &file, 0)? != front {
            return Err(Error::new(
                ErrorKind::Io,
                "the game wrote to the log meanwhile, so nothing was changed; try again while it is idle",
            ));
        }
        on_first_write();
        // A full disk must show before an old byte is touched.
        let growth = (len..new_len)
            .step_by(CHUNK as usize)
            .try_for_each(|offset| write_at(&file, offset, &chunk(&mut new, offset)?));
        growth.or_else(|error| file.set_len(len).map_err(Error::from).and(Err(error)))?;
        offsets
            .into_iter()
            .try_for_each(|offset| write_at(&file, offset, &chunk(&mut new, offset)?))?;
        file.set_len(new_len)?;
        drop(lock);
        Ok(file.sync_all()?)
    };
    let differs = move |content: &Source| {
        Ok(content.len()? != len || !differences(&mut original.open()?, content)?.is_empty())
    };
    Ok((Box::new(overwrite), differs))
}

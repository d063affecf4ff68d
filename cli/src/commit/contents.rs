//! Comparing and overwriting files of any length, a chunk at a time.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

const CHUNK: usize = 64 << 10;

fn offsets(len: u64) -> impl Iterator<Item = u64> {
    (0..len).step_by(CHUNK)
}

fn len(file: &File) -> io::Result<u64> {
    Ok(file.metadata()?.len())
}

fn chunk(mut file: &File, offset: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(CHUNK);
    file.seek(SeekFrom::Start(offset))?;
    file.take(CHUNK as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn are_equal(one: &Path, other: &Path) -> io::Result<bool> {
    let one = File::open(one)?;
    let other = File::open(other)?;
    if len(&one)? != len(&other)? {
        return Ok(false);
    }
    for offset in offsets(len(&one)?) {
        if chunk(&one, offset)? != chunk(&other, offset)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether `path` holds only what writing `new` over `old` can leave, and so nothing of its own.
///
/// Zeros count as that too. A file system shows them for blocks that a power cut kept from the
/// disk, and a format may blank a header before it writes what the header describes.
pub fn is_mixture(path: &Path, old: &Path, new: &Path) -> io::Result<bool> {
    let file = File::open(path)?;
    let old = File::open(old)?;
    let new = File::open(new)?;
    let shortest = len(&old)?.min(len(&new)?);
    let longest = len(&old)?.max(len(&new)?);
    if !(shortest..=longest).contains(&len(&file)?) {
        return Ok(false);
    }
    for offset in offsets(len(&file)?) {
        let old = chunk(&old, offset)?;
        let new = chunk(&new, offset)?;
        let is_explained = |(index, byte): (usize, &u8)| {
            *byte == 0 || old.get(index) == Some(byte) || new.get(index) == Some(byte)
        };
        if !chunk(&file, offset)?.iter().enumerate().all(is_explained) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Gives `file` the bytes of `content`. Chunks that it already has are not written again.
pub fn write_over(mut file: &File, content: &Path) -> io::Result<()> {
    let content = File::open(content)?;
    for offset in offsets(len(&content)?) {
        let wanted = chunk(&content, offset)?;
        if !chunk(file, offset)?.starts_with(&wanted) {
            file.seek(SeekFrom::Start(offset))?;
            file.write_all(&wanted)?;
        }
    }
    file.set_len(len(&content)?)
}

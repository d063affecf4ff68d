//! What a file held when a change was worked out, to notice another writer.

use alloc::vec::Vec;
use core::hash::Hasher;
use std::hash::DefaultHasher;
use std::io::Read;

use savespec::Result;

use super::Source;

/// A hash may depend on how its input is cut, so bytes and streams are cut alike.
const CHUNK: usize = 64 << 10;

/// A hash of all the bytes of a file. It is only compared within one process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fingerprint(u64);

impl Fingerprint {
    pub fn of_bytes(bytes: &[u8]) -> Self {
        let mut hasher = DefaultHasher::new();
        bytes.chunks(CHUNK).for_each(|chunk| hasher.write(chunk));
        Self(hasher.finish())
    }

    pub fn of_source(source: &Source) -> Result<Self> {
        let mut stream = source.open()?;
        let mut hasher = DefaultHasher::new();
        let mut chunk = Vec::with_capacity(CHUNK);
        while stream.by_ref().take(CHUNK as u64).read_to_end(&mut chunk)? > 0 {
            hasher.write(&chunk);
            chunk.clear();
        }
        Ok(Self(hasher.finish()))
    }
}

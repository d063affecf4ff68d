//! What a file held when a change was worked out, to notice another writer.

use alloc::vec::Vec;
use core::hash::Hasher;
use std::hash::DefaultHasher;
use std::io::{self, Read};

use super::Source;
use crate::Result;

/// A hash may depend on how its input is cut, so bytes and streams are cut alike.
const CHUNK: usize = 64 << 10;

/// A hash of all the bytes of a file. It is only compared within one process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fingerprint(u64);

impl Fingerprint {
    pub fn of_bytes(bytes: &[u8]) -> Self {
        let mut hasher = DefaultHasher::new();
        bytes.chunks(CHUNK).for_each(|chunk| hasher.write(chunk));
        Self(hasher.finish())
    }

    pub fn of_source(source: &Source) -> Result<Self> {
        let mut stream = source.open()?;
        let mut hasher = DefaultHasher::new();
        loop {
            match &next_chunk(&mut stream)?[..] {
                [] => return Ok(Self(hasher.finish())),
                chunk => hasher.write(chunk),
            }
        }
    }
}

/// Whether two files have the same bytes.
pub(super) fn are_equal(one: &Source, other: &Source) -> Result<bool> {
    let mut one = one.open()?;
    let mut other = other.open()?;
    loop {
        let chunk = next_chunk(&mut one)?;
        if chunk != next_chunk(&mut other)? {
            return Ok(false);
        }
        if chunk.is_empty() {
            return Ok(true);
        }
    }
}

fn next_chunk(stream: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut chunk = Vec::with_capacity(CHUNK);
    stream.take(CHUNK as u64).read_to_end(&mut chunk)?;
    Ok(chunk)
}

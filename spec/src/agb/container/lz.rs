//! The LZ code of no$gba, which [`NoCashLzParts`] describes.

use alloc::vec::Vec;

use savespec::codec::Codec;
use savespec::{Error, ErrorKind, Format, Result};

use crate::agb::layout::containers::NoCashLzParts;

/// The extra bits of each leaf in the trees that no$gba writes for a save. Leaf `n` has the code of
/// `n` ones and a zero, which the last does without.
const DISTANCE_BITS: [u8; 4] = [6, 8, 10, 12];
const LENGTH_BITS: [u8; 8] = [0, 1, 1, 2, 3, 4, 7, 10];
const LEAST_DISTANCE: usize = 1;
const LEAST_LENGTH: usize = 2;
/// A byte and a base of 32 bits.
const LEAF_SIZE: u8 = 5;

/// Repeats as a distance and a length.
#[derive(Clone, Copy, Debug)]
pub struct NoCashLz;

impl Codec for NoCashLz {
    const NAME: &'static str = "no$gba LZ";

    fn decode(stored: &[u8], _: Option<usize>, limit: usize) -> Result<Vec<u8>> {
        let damaged = || Error::new(ErrorKind::Encoding, "the LZ stream is damaged");
        let parts = NoCashLzParts::from_bytes(stored).map_err(|_| damaged())?;
        super::check_unpacked(parts.unpacked_len as usize, limit)?;
        unpack(&parts).ok_or_else(damaged)
    }

    /// A save is mostly runs of equal bytes, so no other repeats are looked for.
    fn encode(content: &[u8]) -> Vec<u8> {
        let longest = LEAST_LENGTH + LENGTH_BITS.iter().map(|bits| 1 << bits).sum::<usize>() - 1;
        let mut writer = StreamWriter::default();
        for run in content.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(1 + longest)) {
            let literals = if run.len() > LEAST_LENGTH { &run[..1] } else { run };
            for &byte in literals {
                writer.bit(false);
                writer.stream.push(byte);
            }
            if run.len() > LEAST_LENGTH {
                writer.bit(true);
                writer.number(&DISTANCE_BITS, 0);
                writer.number(&LENGTH_BITS, run.len() - 1 - LEAST_LENGTH);
            }
        }
        let parts = NoCashLzParts {
            unpacked_len: content.len() as u32,
            stream: writer.stream,
            distance_tree: tree(&DISTANCE_BITS, LEAST_DISTANCE),
            length_tree: tree(&LENGTH_BITS, LEAST_LENGTH),
        };
        parts.to_bytes().expect("the limit on payloads keeps every length within its field")
    }
}

fn unpack(parts: &NoCashLzParts) -> Option<Vec<u8>> {
    let len = parts.unpacked_len as usize;
    let mut reader = StreamReader { rest: &parts.stream, word: 0, bits_left: 0 };
    let mut content = Vec::new();
    while content.len() < len {
        if !reader.bit()? {
            content.push(*reader.rest.split_off_first()?);
            continue;
        }
        let start = content.len().checked_sub(reader.number(&parts.distance_tree)?)?;
        let count =
            reader.number(&parts.length_tree).filter(|&count| count <= len - content.len())?;
        // A copy may overlap what it writes.
        for offset in start..start + count {
            content.push(*content.get(offset)?);
        }
    }
    Some(content)
}

struct StreamReader<'a> {
    rest: &'a [u8],
    word: u32,
    bits_left: u32,
}

impl StreamReader<'_> {
    fn bit(&mut self) -> Option<bool> {
        if self.bits_left == 0 {
            let (word, rest) = self.rest.split_first_chunk()?;
            *self = Self { rest, word: u32::from_le_bytes(*word), bits_left: u32::BITS };
        }
        self.bits_left -= 1;
        Some(self.word >> self.bits_left & 1 == 1)
    }

    fn number(&mut self, mut tree: &[u8]) -> Option<usize> {
        loop {
            let (&node, rest) = tree.split_first()?;
            if node % 2 == 0 {
                tree = if self.bit()? { rest.get(usize::from(node / 2)..)? } else { rest };
                continue;
            }
            let mut extra = 0u32;
            for _ in 0..node / 2 {
                extra = extra.checked_mul(2)? + u32::from(self.bit()?);
            }
            return Some(u32::from_le_bytes(*rest.first_chunk()?).checked_add(extra)? as usize);
        }
    }
}

#[derive(Default)]
struct StreamWriter {
    stream: Vec<u8>,
    /// Where the word lies that takes the next bit.
    word_start: usize,
    bits_left: usize,
}

impl StreamWriter {
    fn bit(&mut self, is_set: bool) {
        if self.bits_left == 0 {
            self.word_start = self.stream.len();
            self.stream.extend(0u32.to_le_bytes());
            self.bits_left = u32::BITS as usize;
        }
        self.bits_left -= 1;
        self.stream[self.word_start + self.bits_left / 8] |=
            u8::from(is_set) << (self.bits_left % 8);
    }

    /// Writes the number that lies `rank` above the least of a tree.
    fn number(&mut self, leaves: &[u8], mut rank: usize) {
        for (index, &bits) in leaves.iter().enumerate() {
            let is_beyond = rank >= 1 << bits;
            if index + 1 < leaves.len() {
                self.bit(is_beyond);
            }
            if !is_beyond {
                return (0..bits).rev().for_each(|shift| self.bit(rank >> shift & 1 == 1));
            }
            rank -= 1 << bits;
        }
    }
}

fn tree(leaves: &[u8], least: usize) -> Vec<u8> {
    let mut tree = Vec::new();
    let mut base = least as u32;
    for (index, &bits) in leaves.iter().enumerate() {
        if index + 1 < leaves.len() {
            tree.push(2 * LEAF_SIZE);
        }
        tree.push(2 * bits + 1);
        tree.extend(base.to_le_bytes());
        base += 1 << bits;
    }
    tree
}

//! Reading what is left of a stream.

use alloc::vec::Vec;

use savespec::checksum::Checksum;
use savespec::codec::{Codec, Lz4Block};
use savespec::{Format, Layout};

use super::layout::*;
use crate::paths::{below, field_path};

/// A stream whose payload is not looked into.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub size: usize,
    pub flags: StreamFlags,
    pub hash: u32,
    /// As much of the payload as there is.
    pub stored: &'a [u8],
    pub tail: &'a [u8],
}

impl<'a> Frame<'a> {
    pub fn header_len() -> usize {
        const { Stream::<Mode>::FIELDS.payload.offset().unwrap() }
    }

    pub fn of(bytes: &'a [u8]) -> Option<Self> {
        let (header, rest) = bytes.split_at_checked(Self::header_len())?;
        let fields = Stream::<Mode>::FIELDS;
        let size = fields.size.get(header).ok()? as usize;
        let flags = fields.flags.get(header).ok()?;
        let hash = fields.hash.get(header).ok()?;
        let (stored, tail) = rest.split_at(size.min(rest.len()));
        Some(Self { size, flags, hash, stored, tail })
    }

    pub fn is_cut(&self) -> bool {
        self.stored.len() < self.size
    }

    pub fn verifies(&self) -> bool {
        self.size > 0 && !self.is_cut() && Djb2::compute(self.stored) == self.hash
    }

    /// The size under which the stored hash is right.
    pub fn size_by_hash(&self) -> Option<usize> {
        let mut hashes =
            self.stored.iter().chain(self.tail).scan(Djb2::compute(&[]), |hash, byte| {
                *hash = Djb2::step(*hash, byte);
                Some(*hash)
            });
        hashes.position(|hash| hash == self.hash).map(|last| last + 1)
    }
}

/// What an LZ4 block gives up to its first fault, or nearly so.
pub(super) fn unpack_start(block: &[u8]) -> Vec<u8> {
    const TRIES: usize = 600;
    // More than 255 modes of 255 LEDs take. It bounds the cost of each try.
    const LARGEST_SAVE: usize = 3 << 20;
    let unpack = |block: &[u8]| Lz4Block::decode(block, None, LARGEST_SAVE).ok();
    // A cut in a run of literals: whatever completes the run, the outputs agree up to the cut.
    let completed = |missing| {
        let [zeros, ones] =
            [0, 1].map(|fill| unpack(&[block, &alloc::vec![fill; missing]].concat()));
        Some(
            zeros?
                .into_iter()
                .zip(ones?)
                .take_while(|(zero, one)| zero == one)
                .map(|(byte, _)| byte)
                .collect(),
        )
    };
    let block_is_small = block.len() <= 64 << 10;
    let shortened = || (0..block.len()).rev().take(TRIES).find_map(|len| unpack(&block[..len]));
    block_is_small
        .then(|| (0..TRIES).find_map(completed).or_else(shortened))
        .flatten()
        .unwrap_or_default()
}

/// The modes at the start of `bytes`, and what is left after them.
pub(super) fn modes(mut bytes: &[u8], most: usize) -> (Vec<Mode>, &[u8]) {
    let mut modes = Vec::new();
    while let Some((mode, rest)) = Mode::from_prefix(bytes).ok().filter(|_| modes.len() < most) {
        modes.push(mode);
        bytes = rest;
    }
    (modes, bytes)
}

/// A mode that ends before or inside its last arguments, which the engine loads with their defaults.
pub(super) fn without_last_arguments(bytes: &[u8]) -> Option<Mode> {
    let error = Mode::from_bytes(bytes).err()?;
    let completed =
        |missing| Some((missing, Mode::from_bytes(&[bytes, &[0; 8][..missing]].concat()).ok()?));
    let (missing, mut mode) = (1..=8).find_map(completed)?;
    mode.records().last().filter(|(path, _)| {
        error.path().starts_with(&below(path, &field_path!(Pattern: arguments)))
    })?;
    let last = mode.records_mut().last()?;
    let mut stored = Vec::from(&last.arguments);
    stored.truncate(stored.len().saturating_sub(missing));
    last.arguments = stored.try_into().ok()?;
    Some(mode)
}

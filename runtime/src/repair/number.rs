//! Numbers that a file stores in plain binary, in a byte order that their bytes give away.

use alloc::vec::Vec;

use binrw::Endian;

use crate::trace::clues::{Check, Verdict};

/// How a number is stored.
#[derive(Clone, Copy)]
pub(super) struct Binary {
    len: usize,
    endian: Endian,
}

impl Binary {
    /// The ways in which `bytes` are `number`. There are two if they read the same from both ends.
    pub fn spelling(number: u128, bytes: &[u8]) -> impl Iterator<Item = Self> {
        let ways = [Endian::Little, Endian::Big].map(|endian| Self { len: bytes.len(), endian });
        let has_room = (1..=size_of::<u128>()).contains(&bytes.len());
        ways.into_iter().filter(move |way| has_room && way.encode(number) == bytes)
    }

    /// How many bits of the number lie below its byte `index`.
    pub fn shift(self, index: usize) -> usize {
        match self.endian {
            Endian::Little => 8 * index,
            Endian::Big => 8 * (self.len - 1 - index),
        }
    }

    pub fn encode(self, number: u128) -> Vec<u8> {
        (0..self.len).map(|index| (number >> self.shift(index)) as u8).collect()
    }
}

/// The number that a checksum is spelt as, if it has at most 128 bits.
pub(super) fn from_hex(spelt: &str) -> Option<u128> {
    u128::from_str_radix(spelt.strip_prefix("0x")?, 16).ok()
}

/// The stored and the computed value of a checksum that has failed.
pub(super) fn values_of(check: &Check) -> Option<(u128, u128)> {
    let Verdict::Failed { stored, computed } = &check.verdict else { return None };
    from_hex(stored).zip(from_hex(computed))
}

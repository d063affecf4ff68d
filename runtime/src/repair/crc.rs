//! Telling a CRC from other checksums, and predicting what a flipped bit does to it.
//!
//! A CRC is linear: a flipped bit changes it by a value that depends only on the bit's distance
//! from the end, and the changes of several bits combine by XOR. That is measured here on short
//! messages, so it works for any [`Checksum`](crate::checksum::Checksum) without its parameters.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::number::from_hex;
use crate::schema::{Algorithm, Shape};

/// The chance of a wrong correction is at most one in 2 to the power of this, which is 4,096.
///
/// Damage that is none of the candidates leaves a CRC of `w` bits at any of its 2^w values alike.
/// Each candidate explains one value, so `n` of them explain that damage with a chance of at most
/// n / 2^w. A sum has no such bound, because small errors in different places change it alike.
const MARGIN_BITS: u32 = 12;

/// The changes of so many bytes span those of any CRC of up to 128 bits.
const MEASURED_BYTES: usize = 16;
/// The lengths of the messages on which the predictions are tested.
const TEST_LENGTHS: [usize; 3] = [7, 64, 131];

/// What each of the eight bits of a byte does to a checksum, from the lowest on.
pub(super) type Effects = [u128; 8];

/// What flipping the bits `mask` of that byte does.
pub(super) fn effect_of(effects: &Effects, mask: u8) -> u128 {
    (0..8).filter(|bit| mask >> bit & 1 == 1).fold(0, |sum, bit| sum ^ effects[bit])
}

pub(super) struct Crc {
    last_byte: Effects,
    /// A basis of the changes, each with what it becomes one byte further from the end. They are
    /// sorted from the largest, and no two have the same highest bit.
    basis: Vec<(u128, u128)>,
}

impl Crc {
    /// `None` if `checksum` does not behave as a CRC.
    pub fn measure(checksum: &dyn Fn(&[u8]) -> Option<u128>) -> Option<Self> {
        let change = |message: &[u8]| Some(checksum(message)? ^ checksum(&vec![0; message.len()])?);
        let change_by_bit = |distance: usize, bit: usize| {
            let mut message = [0; MEASURED_BYTES + 1];
            message[MEASURED_BYTES - distance] = 1 << bit;
            change(&message)
        };

        let mut crc = Self { last_byte: [0; 8], basis: Vec::new() };
        for bit in 0..8 {
            crc.last_byte[bit] = change_by_bit(0, bit)?;
            for distance in 0..MEASURED_BYTES {
                crc.learn(change_by_bit(distance, bit)?, change_by_bit(distance + 1, bit)?);
            }
        }
        let is_predicted = |&len: &usize| {
            let message: Vec<u8> = (0..len).map(|index| (index * 167 + len) as u8).collect();
            change(&message) == Some(crc.predict(&message))
        };
        (TEST_LENGTHS.iter().all(is_predicted) && crc.tells_bits_apart()).then_some(crc)
    }

    /// The part of `change` that the basis does not span, and what the other part moves to.
    fn reduce(&self, mut change: u128) -> (u128, u128) {
        let mut moved = 0;
        for &(known, known_moved) in &self.basis {
            if change ^ known < change {
                change ^= known;
                moved ^= known_moved;
            }
        }
        (change, moved)
    }

    fn learn(&mut self, change: u128, moved: u128) {
        let (new, known_moved) = self.reduce(change);
        if new != 0 {
            let place = self.basis.partition_point(|&(known, _)| known > new);
            self.basis.insert(place, (new, moved ^ known_moved));
        }
    }

    /// The effects of each byte of a message, from the last to the first.
    pub fn effects_backwards(&self) -> impl Iterator<Item = Effects> {
        core::iter::successors(Some(self.last_byte), |&effects| {
            Some(self.one_byte_earlier(effects))
        })
    }

    /// The effects of the byte before the one that has `effects`.
    fn one_byte_earlier(&self, effects: Effects) -> Effects {
        effects.map(|change| self.reduce(change).1)
    }

    /// How the checksum of `message` differs from that of as many zeros.
    fn predict(&self, message: &[u8]) -> u128 {
        message.iter().fold(0, |sum, &byte| self.reduce(sum).1 ^ effect_of(&self.last_byte, byte))
    }

    /// An XOR of words is linear too, but bits that are a word apart change it alike.
    fn tells_bits_apart(&self) -> bool {
        let mut seen = BTreeSet::new();
        self.effects_backwards()
            .take(4 * MEASURED_BYTES)
            .flatten()
            .all(|change| seen.insert(change))
    }

    /// Whether it can tell the right one among so many candidates. See [`MARGIN_BITS`].
    pub fn can_judge(&self, candidates: u64) -> bool {
        let spare_bits = (self.basis.len() as u32).checked_sub(MARGIN_BITS);
        spare_bits.is_some_and(|bits| u128::from(candidates) <= 1 << bits)
    }
}

/// The CRCs among the checksums of a format.
pub(super) struct Crcs(Vec<(&'static Algorithm, Crc)>);

impl Crcs {
    pub fn of(shape: Shape) -> Self {
        let measured = |algorithm: &'static Algorithm| {
            Some((algorithm, Crc::measure(&|message| from_hex(&(algorithm.sample)(message)))?))
        };
        Self(algorithms_in(shape).into_iter().filter_map(measured).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, algorithm: &Algorithm) -> Option<&Crc> {
        self.0.iter().find(|(known, _)| is_same(known, algorithm)).map(|(_, crc)| crc)
    }
}

fn is_same(one: &Algorithm, other: &Algorithm) -> bool {
    one.name == other.name && one.parameters == other.parameters
}

/// The checksum algorithms of `shape` and of all its parts, each once.
fn algorithms_in(shape: Shape) -> Vec<&'static Algorithm> {
    let mut algorithms: Vec<&Algorithm> = Vec::new();
    let mut seen = BTreeSet::new();
    let mut pending = vec![shape];
    while let Some(shape) = pending.pop() {
        pending.extend(shape.inner());
        let records = match shape {
            Shape::Struct(record) => core::slice::from_ref(record),
            Shape::Enum(choice) => choice.variants,
            _ => continue,
        };
        // A type may contain itself.
        if !seen.insert(records.as_ptr()) {
            continue;
        }
        for member in records.iter().flat_map(|record| record.members) {
            pending.push((member.shape)());
            let is_new = |new: &&Algorithm| !algorithms.iter().any(|known| is_same(known, new));
            let new = member.role.algorithm().filter(is_new);
            algorithms.extend(new);
        }
    }
    algorithms
}

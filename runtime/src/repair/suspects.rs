//! The small errors that explain how a CRC has failed.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::crc::{Crc, Effects, effect_of};
use crate::checksum::Checksum;

/// The bits `mask` of the byte at `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flip {
    /// Where the byte is.
    pub offset: usize,
    /// Its bits that are wrong.
    pub mask: u8,
}

impl Flip {
    /// The flip of those bits.
    pub const fn new(offset: usize, mask: u8) -> Self {
        Self { offset, mask }
    }
}

/// The errors that a search looks for. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Reach {
    /// One bit.
    Bit,
    /// Any bits of one byte.
    Byte,
    /// Two bits, however far apart.
    TwoBits,
}

/// The bytes under a CRC in which to look for an error: the search of [`repair`](super::repair) on
/// its own.
///
/// It is for a format that can judge candidates in a way that its declaration does not show, such
/// as by a second checksum. A short CRC alone has many explanations, all but one of them wrong.
///
/// ```
/// use savespec::checksum::{Checksum, Crc32};
/// use savespec::repair::{Flip, Reach, Suspects};
///
/// let difference = Crc32::compute(b"gold: 250") ^ Crc32::compute(b"gold: 950");
/// let suspects = Suspects::under::<Crc32>(0..9).unwrap();
/// assert_eq!(suspects.explain(difference.into(), Reach::Byte), [[Flip::new(6, b'2' ^ b'9')]]);
/// ```
#[derive(Clone, Debug)]
pub struct Suspects(pub(super) Vec<(usize, Effects)>);

impl Suspects {
    /// The bytes at these offsets, of which `C` is computed. `None` if `C` is no CRC.
    pub fn under<C: Checksum<Output: Into<u128>>>(covered: Range<usize>) -> Option<Self> {
        let crc = Crc::measure(&|message| Some(C::compute(message).into()))?;
        let mut bytes: Vec<_> = covered.rev().zip(crc.effects_backwards()).collect();
        bytes.reverse();
        Some(Self(bytes))
    }

    /// Adds the bytes in which the CRC is stored, given from its lowest to its highest.
    #[must_use]
    pub fn and_stored_at(mut self, offsets: impl IntoIterator<Item = usize>) -> Self {
        let shifts = (0..u128::BITS as usize).step_by(8);
        let effects = shifts.map(|shift| core::array::from_fn(|bit| 1 << (shift + bit)));
        self.0.extend(offsets.into_iter().zip(effects));
        self.0.sort_by_key(|(offset, _)| *offset);
        self
    }

    /// Those of them whose offset is `wanted`.
    #[must_use]
    pub fn only(&self, wanted: impl Fn(usize) -> bool) -> Self {
        Self(self.0.iter().filter(|(offset, _)| wanted(*offset)).copied().collect())
    }

    /// How a flip changes the CRC, by XOR. One of a byte that is not among these gives 0.
    pub fn effect(&self, flip: Flip) -> u128 {
        let index = self.0.binary_search_by_key(&flip.offset, |(offset, _)| *offset);
        index.map_or(0, |index| effect_of(&self.0[index].1, flip.mask))
    }

    /// The errors within `reach` that account for `difference`, the XOR of the stored CRC and the
    /// computed one.
    pub fn explain(&self, difference: u128, reach: Reach) -> Vec<Vec<Flip>> {
        let mut found = Vec::new();
        for &(offset, ref effects) in &self.0 {
            let masks = masks(effects, difference, reach);
            found.extend(masks.into_iter().map(|mask| vec![Flip { offset, mask }]));
        }
        if reach == Reach::TwoBits {
            found.extend(self.pairs_of_bits(difference));
        }
        found
    }

    /// The pairs of bits in different bytes that together account for `difference`.
    fn pairs_of_bits(&self, difference: u128) -> Vec<Vec<Flip>> {
        let bits_of = |&(offset, effects): &(usize, Effects)| {
            (0..8).map(move |bit| (effects[bit], Flip { offset, mask: 1 << bit }))
        };
        let mut bits: Vec<_> = self.0.iter().flat_map(bits_of).collect();
        bits.sort_unstable_by_key(|(effect, _)| *effect);
        let mut pairs = Vec::new();
        for &(effect, first) in &bits {
            let wanted = effect ^ difference;
            let from = bits.partition_point(|(other, _)| *other < wanted);
            let partners = bits[from..].iter().take_while(|(other, _)| *other == wanted);
            let later = partners.filter(|(_, second)| first.offset < second.offset);
            pairs.extend(later.map(|&(_, second)| vec![first, second]));
        }
        pairs
    }
}

/// The errors in one byte that account for `difference`.
fn masks(effects: &Effects, difference: u128, reach: Reach) -> Vec<u8> {
    if reach == Reach::Bit {
        return (0..8).filter(|&bit| effects[bit] == difference).map(|bit| 1 << bit).collect();
    }
    // In a Gray code each mask differs from the one before in one bit.
    let mut found = Vec::new();
    let mut effect = 0;
    for step in 1..=u8::MAX {
        effect ^= effects[step.trailing_zeros() as usize];
        if effect == difference {
            found.push(step ^ (step >> 1));
        }
    }
    found
}

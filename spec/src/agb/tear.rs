//! Telling whether a write that stops half-way could leave a block with a correct CRC.

use alloc::vec;
use alloc::vec::Vec;

use crc::{Algorithm, CRC_16_ARC, Crc, NoTable};

use super::fields::COVERED_FROM;

/// A message is a multiple of a polynomial exactly if its mirror image is a multiple of the
/// polynomial's. So one pass of this CRC from the end tests every suffix.
const MIRRORED: Algorithm<u16> = Algorithm {
    poly: CRC_16_ARC.poly.reverse_bits() << 1 | 1,
    refin: false,
    refout: false,
    ..CRC_16_ARC
};

/// Whether writing the good block `new` over `old` from its first byte on passes through a third
/// block whose CRC is correct.
pub(super) fn can_pass(old: &[u8], new: &[u8]) -> bool {
    // Headers differ in few bytes, so a table would not be worth its room in a ROM.
    static BACKWARDS: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&MIRRORED);

    // The CRC is linear: such a block differs from `new` by a suffix whose own CRC is 0.
    let differences = old.iter().zip(new).skip(COVERED_FROM).map(|(old, new)| old ^ new);
    let mut digest = BACKWARDS.digest();
    differences.rev().skip_while(|&difference| difference == 0).any(|difference| {
        digest.update(&[difference]);
        digest.clone().finalize() == 0
    })
}

/// A bad block over which `new` can be written safely.
pub(super) fn safe_intermediate(new: &[u8]) -> Vec<u8> {
    let mut bytes = vec![0; new.len()];
    for fill in (0x80..=0xff).rev() {
        bytes.fill(fill);
        if !can_pass(&bytes, new) {
            break;
        }
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::super::layout::{Block, Body};
    use super::super::parse::parse;
    use super::*;

    #[test]
    fn agrees_with_trying_every_tear() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut block = || {
            Block::new(Body::Data((0..120).map(|_| random.u8(..)).collect())).encode(128).unwrap()
        };
        let passing = (0..3000).filter(|_| {
            let old = block();
            let new = block();
            let mut tears = (2..128).map(|at| [&new[..at], &old[at..]].concat());
            let passes = tears.any(|torn| torn != new && parse(&torn).is_some());
            assert_eq!(can_pass(&old, &new), passes);
            passes
        });
        assert!(passing.count() > 0);
    }
}

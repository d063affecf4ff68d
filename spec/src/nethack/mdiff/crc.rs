//! Arithmetic on CRC-32s, which are linear: a changed word adds itself times x^(8 × its distance
//! from the end). Values are polynomials as the CRC keeps them, with x^0 in the top bit.

use crc::CRC_32_ISO_HDLC;

const ONE: u32 = 1 << 31;
const DIGIT: u32 = 11;

const fn times_x(a: u32) -> u32 {
    a >> 1 ^ if a & 1 == 1 { CRC_32_ISO_HDLC.poly.reverse_bits() } else { 0 }
}

const fn slow_product(a: u32, mut b: u32) -> u32 {
    let mut sum = 0;
    let mut bit = ONE;
    while bit != 0 {
        sum ^= if a & bit != 0 { b } else { 0 };
        (b, bit) = (times_x(b), bit >> 1);
    }
    sum
}

/// x^(8n) for each value of each of the three digits of n.
static POWERS: [[u32; 1 << DIGIT]; 3] = {
    let mut powers = [[ONE; 1 << DIGIT]; 3];
    let mut step = ONE >> 8;
    let mut place = 0;
    while place < powers.len() {
        let mut digit = 1;
        while digit < 1 << DIGIT {
            powers[place][digit] = slow_product(powers[place][digit - 1], step);
            digit += 1;
        }
        (step, place) = (slow_product(powers[place][digit - 1], step), place + 1);
    }
    powers
};

/// Each value of each byte of a word, times x^32.
static OVERFLOW: [[u32; 256]; 4] = {
    let mut table = [[0; 256]; 4];
    let mut index = 0;
    while index < 4 * 256 {
        table[index / 256][index % 256] =
            slow_product((index as u32 % 256) << (index / 256 * 8), times_x(1));
        index += 1;
    }
    table
};

/// A way to multiply without carries.
pub(super) trait Multiplier: Copy {
    fn wide(self, a: u32, b: u32) -> u64;

    #[inline(always)]
    fn product(self, a: u32, b: u32) -> u32 {
        reduce(self.wide(a, b))
    }

    /// x^(8 × bytes), the effect of that many more bytes. The powers repeat after 2^32 − 1.
    #[inline(always)]
    fn power(self, bytes: u32) -> u32 {
        let digit =
            |place: usize| POWERS[place][(bytes >> (DIGIT * place as u32)) as usize % (1 << DIGIT)];
        let low = self.product(digit(0), digit(1));
        if bytes >> (2 * DIGIT) == 0 { low } else { self.product(low, digit(2)) }
    }
}

/// The remainder of a wide product, or of a sum of them.
#[inline(always)]
pub(super) fn reduce(wide: u64) -> u32 {
    let overflow = ((wide << 1) as u32).to_le_bytes().into_iter().zip(&OVERFLOW);
    overflow.fold((wide >> 31) as u32, |sum, (byte, table)| sum ^ table[usize::from(byte)])
}

/// Integer multiplication on every fourth bit, which leaves the carries room to die out.
#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Multiplier for Portable {
    #[inline(always)]
    fn wide(self, a: u32, b: u32) -> u64 {
        const EVERY_FOURTH: u64 = 0x1111_1111_1111_1111;
        let part = |value: u32, phase: usize| u64::from(value) & EVERY_FOURTH << (phase % 4);
        let column = |phase: usize| {
            (0..4).fold(0, |sum, own| sum ^ (part(a, own) * part(b, 4 + phase - own)))
                & EVERY_FOURTH << phase
        };
        (0..4).fold(0, |sum, phase| sum | column(phase))
    }
}

/// Work that needs a [`Multiplier`].
pub(super) trait Work {
    fn run(self, multiplier: impl Multiplier) -> u32;
}

/// Runs `work` with the processor's instruction if it has one.
#[inline]
pub(super) fn run(work: impl Work) -> u32 {
    #[cfg(target_arch = "x86_64")]
    if let Some(instruction) = pclmul::Instruction::detect() {
        return instruction.run(work);
    }
    work.run(Portable)
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "an instruction that not every processor has")]
mod pclmul {
    use core::arch::x86_64::{_mm_clmulepi64_si128, _mm_cvtsi32_si128, _mm_cvtsi128_si64};

    use super::{Multiplier, Work};

    cpufeatures::new!(has_pclmul, "pclmulqdq");

    /// Proof that the processor has it.
    #[derive(Clone, Copy)]
    pub struct Instruction(());

    impl Instruction {
        pub fn detect() -> Option<Self> {
            has_pclmul::get().then_some(Self(()))
        }

        pub fn run(self, work: impl Work) -> u32 {
            #[target_feature(enable = "pclmulqdq")]
            fn enabled(work: impl Work, instruction: Instruction) -> u32 {
                work.run(instruction)
            }
            // SAFETY: `self` exists only if the feature was detected.
            unsafe { enabled(work, self) }
        }
    }

    impl Multiplier for Instruction {
        #[inline(always)]
        fn wide(self, a: u32, b: u32) -> u64 {
            // SAFETY: as above.
            unsafe {
                _mm_cvtsi128_si64(_mm_clmulepi64_si128::<0>(
                    _mm_cvtsi32_si128(a as i32),
                    _mm_cvtsi32_si128(b as i32),
                )) as u64
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_multipliers_join_checksums_as_hashing_does() {
        struct Join(u32, u32, u32);
        impl Work for Join {
            fn run(self, multiplier: impl Multiplier) -> u32 {
                multiplier.product(self.0, multiplier.power(self.2)) ^ self.1
            }
        }
        let mut random = fastrand::Rng::with_seed(1);
        let bytes: alloc::vec::Vec<u8> = (0..5 << 20).map(|_| random.u8(..)).collect();
        for len in [0, 1, 2047, 2048, 70_000, (4 << 20) + 5] {
            let (first, second) = bytes[..len + 9].split_at(9);
            let join = || Join(crc32fast::hash(first), crc32fast::hash(second), len as u32);
            assert_eq!(
                [join().run(Portable), run(join())],
                [crc32fast::hash(&bytes[..len + 9]); 2]
            );
        }
    }
}

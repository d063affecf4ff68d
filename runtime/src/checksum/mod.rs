//! Algorithms for `#[spec(checksum = …)]`.

pub(crate) mod any_crc;
pub(crate) mod covered;
mod sums;

pub use crc;
pub use sums::{Adler32, Internet, Sum, WordSumBe, WordSumLe, Xor};

#[doc(inline)]
pub use crate::__declare_crc as declare_crc;

/// A function from encoded bytes to the value of a checksum field.
///
/// ```
/// struct ByteSum;
///
/// impl savespec::checksum::Checksum for ByteSum {
///     type Output = u8;
///     const NAME: &'static str = "byte sum";
///     const PARAMETERS: &'static str = "the sum of all bytes, modulo 256";
///
///     fn compute(bytes: &[u8]) -> u8 {
///         bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a checksum algorithm",
    note = "implement `savespec::checksum::Checksum` for it, or use `savespec::checksum::Crc32`"
)]
pub trait Checksum {
    /// A number or a byte array. The field's type is this one, or converts from it.
    type Output: core::fmt::Debug;
    /// The name shown in the docs and the hex view.
    const NAME: &'static str;
    /// Enough detail to implement the algorithm from the docs.
    const PARAMETERS: &'static str;

    /// The checksum of `bytes`.
    fn compute(bytes: &[u8]) -> Self::Output;
}

/// The CRC-32 of zlib, PNG and Ethernet.
#[derive(Clone, Copy, Debug)]
pub struct Crc32;

impl Checksum for Crc32 {
    type Output = u32;
    const NAME: &'static str = "CRC-32";
    const PARAMETERS: &'static str =
        "polynomial 0x04c11db7, reflected, initial value and final XOR 0xffffffff";

    #[inline]
    fn compute(bytes: &[u8]) -> u32 {
        Self::resume(0, bytes)
    }
}

impl Crc32 {
    /// The checksum of some bytes whose checksum is `so_far`, followed by `bytes`. That of no bytes is 0.
    ///
    /// ```
    /// use savespec::checksum::Crc32;
    ///
    /// assert_eq!(Crc32::resume(Crc32::resume(0, b"1234"), b"56789"), 0xcbf4_3926);
    /// ```
    #[inline]
    pub fn resume(so_far: u32, bytes: &[u8]) -> u32 {
        // The fast way has 16 KiB of tables, which is too much for a chip without a system.
        if cfg!(target_os = "none") {
            return resume_with_one_table(so_far, bytes);
        }
        let mut hasher = crc32fast::Hasher::new_with_initial(so_far);
        hasher.update(bytes);
        hasher.finalize()
    }
}

fn resume_with_one_table(so_far: u32, bytes: &[u8]) -> u32 {
    static CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    // The crate reflects an initial value, and the final XOR has to be undone.
    let mut digest = CRC.digest_with_initial(!so_far.reverse_bits());
    digest.update(bytes);
    digest.finalize()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_small_crc_has_the_check_value_of_the_catalogue() {
        let start = super::resume_with_one_table(0, b"1234");
        assert_eq!(super::resume_with_one_table(start, b"56789"), 0xcbf4_3926);
    }
}

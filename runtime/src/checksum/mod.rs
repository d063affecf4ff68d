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
        crc32fast::hash(bytes)
    }
}

//! Compression schemes for [`Packed`](crate::Packed) fields, and ciphers for
//! [`Enciphered`](crate::Enciphered) ones.

#[cfg(feature = "zlib")]
mod deflate;
#[cfg(feature = "lz4")]
mod lz4;

use alloc::vec::Vec;

#[cfg(feature = "zlib")]
pub use deflate::{Deflate, Zlib, ZlibStream};
#[cfg(feature = "lz4")]
pub use lz4::Lz4Block;

use crate::Result;

/// A reversible transformation of a field's bytes.
pub trait Codec {
    /// The name shown in the docs and the hex view.
    const NAME: &'static str;
    /// Whether the encoded bytes mark their own end, so that their field needs no length. Such a
    /// codec implements [`decode_prefix`](Self::decode_prefix).
    const FINDS_END: bool = false;

    /// Decodes all of `stored`. `hint` is the output length that the file claims, if any.
    ///
    /// # Errors
    /// [`ErrorKind::Encoding`](crate::ErrorKind::Encoding) for bad data, and
    /// [`ErrorKind::Limit`](crate::ErrorKind::Limit) rather than more than `limit` bytes of output.
    fn decode(stored: &[u8], hint: Option<usize>, limit: usize) -> Result<Vec<u8>>;

    /// Decodes the start of `bytes`, and also says how many of them that took.
    ///
    /// # Errors
    /// As [`decode`](Self::decode).
    fn decode_prefix(bytes: &[u8], hint: Option<usize>, limit: usize) -> Result<(Vec<u8>, usize)> {
        Ok((Self::decode(bytes, hint, limit)?, bytes.len()))
    }

    /// Encodes `content` so that [`decode`](Self::decode) gives it back.
    fn encode(content: &[u8]) -> Vec<u8>;
}

/// A transformation that keeps the length, and takes a key from other fields. See
/// [`Enciphered`](crate::Enciphered) for an example.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a cipher",
    note = "implement `savespec::codec::Cipher` for it"
)]
pub trait Cipher {
    /// What the field's `key` gives, or `()` if it needs none.
    type Key: Clone + 'static;
    /// The name shown in the docs and the hex view.
    const NAME: &'static str;

    /// Turns stored bytes into plain ones.
    fn decipher(bytes: &mut [u8], key: &Self::Key);

    /// The inverse of [`decipher`](Self::decipher).
    fn encipher(bytes: &mut [u8], key: &Self::Key);
}

/// The room to offer a decompressor first.
#[cfg(any(feature = "zlib", feature = "lz4"))]
fn first_room(stored: &[u8], wanted: usize, limit: usize) -> usize {
    // Neither scheme expands further, so a forged hint cannot cost more than real data could.
    const BEST_RATIO: usize = 1032;
    wanted.min(stored.len().saturating_mul(BEST_RATIO)).min(limit)
}

/// The room to offer after `room` was too small.
#[cfg(any(feature = "zlib", feature = "lz4"))]
fn next_room(room: usize, limit: usize) -> Result<usize> {
    if room == limit {
        return Err(crate::limits::exceeded("the decompressed data", crate::Limit::Payload, limit));
    }
    Ok(room.saturating_mul(4).max(256).min(limit))
}

//! Compression schemes for [`Packed`](crate::Packed) fields.

use alloc::vec::Vec;

use crate::Result;

/// A reversible transformation of a field's bytes.
pub trait Codec {
    /// The name shown in the docs and the hex view.
    const NAME: &'static str;

    /// Decodes all of `stored`. `hint` is the output length that the file claims, if any.
    ///
    /// # Errors
    /// [`ErrorKind::Encoding`](crate::ErrorKind::Encoding) for bad data, and
    /// [`ErrorKind::Limit`](crate::ErrorKind::Limit) rather than more than `limit` bytes of output.
    fn decode(stored: &[u8], hint: Option<usize>, limit: usize) -> Result<Vec<u8>>;

    /// Encodes `content` so that [`decode`](Self::decode) gives it back.
    fn encode(content: &[u8]) -> Vec<u8>;
}

/// Runs a one-shot decompressor in ever larger buffers. `attempt` gives `None` for "too small".
#[cfg(any(feature = "zlib", feature = "lz4"))]
fn with_growing_buffer(
    stored: &[u8],
    hint: Option<usize>,
    limit: usize,
    mut attempt: impl FnMut(&mut [u8]) -> Result<Option<usize>>,
) -> Result<Vec<u8>> {
    // Neither scheme expands further, so a forged hint cannot cost more than real data could.
    const BEST_RATIO: usize = 1032;
    let plausible = stored.len().saturating_mul(BEST_RATIO);
    let mut size = hint.unwrap_or(stored.len().saturating_mul(4)).min(plausible).min(limit);
    loop {
        let mut buffer = alloc::vec![0; size];
        if let Some(len) = attempt(&mut buffer)? {
            buffer.truncate(len);
            return Ok(buffer);
        }
        if size == limit {
            return Err(crate::limits::exceeded("the decompressed data", "payload", limit));
        }
        size = size.saturating_mul(4).max(256).min(limit);
    }
}

/// A zlib stream (RFC 1950), written at level 9.
#[cfg(feature = "zlib")]
#[derive(Clone, Copy, Debug)]
pub struct Zlib;

#[cfg(feature = "zlib")]
impl Codec for Zlib {
    const NAME: &'static str = "zlib";

    fn decode(stored: &[u8], hint: Option<usize>, limit: usize) -> Result<Vec<u8>> {
        use zlib_rs::{Inflate, InflateFlush, Status};

        let damaged = |cause: &str| {
            let message = format_args!("the zlib stream is damaged: {cause}");
            Err(crate::Error::new(crate::ErrorKind::Encoding, message))
        };
        with_growing_buffer(stored, hint, limit, |buffer| {
            let mut stream = Inflate::new(true, 15);
            let status = stream.decompress(stored, buffer, InflateFlush::Finish);
            let all_read = stream.total_in() == stored.len() as u64;
            let len = stream.total_out() as usize;
            match status {
                Ok(Status::StreamEnd) if all_read => Ok(Some(len)),
                Ok(Status::StreamEnd) => damaged("bytes follow its end"),
                Ok(_) if len == buffer.len() => Ok(None),
                Ok(_) => damaged("it stops before its end"),
                Err(error) => damaged(stream.error_message().unwrap_or(error.as_str())),
            }
        })
    }

    fn encode(content: &[u8]) -> Vec<u8> {
        let mut buffer = alloc::vec![0; zlib_rs::compress_bound(content.len())];
        let config = zlib_rs::DeflateConfig::new(9);
        let len = zlib_rs::compress_slice(&mut buffer, content, config).0.len();
        buffer.truncate(len);
        buffer
    }
}

/// One bare LZ4 block: no frame, no length and no checksum.
#[cfg(feature = "lz4")]
#[derive(Clone, Copy, Debug)]
pub struct Lz4Block;

#[cfg(feature = "lz4")]
impl Codec for Lz4Block {
    const NAME: &'static str = "LZ4";

    fn decode(stored: &[u8], hint: Option<usize>, limit: usize) -> Result<Vec<u8>> {
        use lz4_flex::block::{DecompressError, decompress_into};

        with_growing_buffer(stored, hint, limit, |buffer| match decompress_into(stored, buffer) {
            Ok(len) => Ok(Some(len)),
            Err(DecompressError::OutputTooSmall { .. }) => Ok(None),
            Err(error) => {
                let message = format_args!("the LZ4 block is damaged: {error}");
                Err(crate::Error::new(crate::ErrorKind::Encoding, message))
            }
        })
    }

    fn encode(content: &[u8]) -> Vec<u8> {
        lz4_flex::block::compress(content)
    }
}

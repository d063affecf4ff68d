//! LZ4 blocks.

use alloc::vec::Vec;

use lz4_flex::block::{DecompressError, compress, decompress_into};

use super::{Codec, first_room, next_room};
use crate::error::{Error, ErrorKind, Result, Source};

/// One bare LZ4 block: no frame, no length and no checksum.
#[derive(Clone, Copy, Debug)]
pub struct Lz4Block;

impl Codec for Lz4Block {
    const NAME: &'static str = "LZ4";

    fn decode(stored: &[u8], hint: Option<usize>, limit: usize) -> Result<Vec<u8>> {
        let mut room = first_room(stored, hint.unwrap_or(stored.len().saturating_mul(4)), limit);
        let mut filled = 0;
        loop {
            let mut buffer = alloc::vec![0; room];
            match decompress_into(stored, &mut buffer) {
                Ok(len) => {
                    buffer.truncate(len);
                    return Ok(buffer);
                }
                Err(DecompressError::OutputTooSmall { .. }) => {
                    filled = room;
                    room = next_room(room, limit)?;
                }
                Err(error) => {
                    let message = format_args!("the LZ4 block is damaged: {error}");
                    let error = Error::new(ErrorKind::Encoding, message);
                    return Err(error.raised_by(Source::Decoder { produced: filled }));
                }
            }
        }
    }

    fn encode(content: &[u8]) -> Vec<u8> {
        compress(content)
    }
}

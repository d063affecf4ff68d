//! Deflate, bare and in zlib's frame.

use alloc::vec::Vec;

use zlib_rs::{DeflateConfig, Inflate, InflateFlush, Status};

use super::{Codec, first_room, next_room};
use crate::error::{Error, ErrorKind, Result, Source};

/// The base-2 logarithm of the largest window that deflate allows.
const WINDOW_BITS: u8 = 15;
/// A stream may be a small part of the bytes at hand, so their length tells nothing about its own.
const ROOM_WITHOUT_HINT: usize = 1024;

/// A zlib stream (RFC 1950), written at level 9. It takes all the bytes that its field allows.
#[derive(Clone, Copy, Debug)]
pub struct Zlib;

/// The same stream in a field that ends where the stream does.
#[derive(Clone, Copy, Debug)]
pub struct ZlibStream;

/// A bare deflate stream (RFC 1951), as in gzip and ZIP, written at level 9. Its field ends where
/// the stream does.
#[derive(Clone, Copy, Debug)]
pub struct Deflate;

#[derive(Clone, Copy, PartialEq)]
enum Frame {
    Zlib,
    None,
}

impl Frame {
    const fn name(self) -> &'static str {
        match self {
            Self::Zlib => "zlib",
            Self::None => "deflate",
        }
    }

    fn damaged(self, cause: &str, produced: usize) -> Error {
        let message = format_args!("the {} stream is damaged: {cause}", self.name());
        Error::new(ErrorKind::Encoding, message).raised_by(Source::Decoder { produced })
    }

    fn inflate(self, bytes: &[u8], hint: Option<usize>, limit: usize) -> Result<(Vec<u8>, usize)> {
        let mut stream = Inflate::new(self == Self::Zlib, WINDOW_BITS);
        let mut output =
            alloc::vec![0; first_room(bytes, hint.unwrap_or(ROOM_WITHOUT_HINT), limit)];
        let mut taken = 0;
        let mut produced = 0;
        loop {
            let status =
                stream.decompress(&bytes[taken..], &mut output[produced..], InflateFlush::NoFlush);
            taken = stream.total_in() as usize;
            produced = stream.total_out() as usize;
            match status {
                Ok(Status::StreamEnd) => {
                    output.truncate(produced);
                    return Ok((output, taken));
                }
                Ok(_) if produced == output.len() => output.resize(next_room(produced, limit)?, 0),
                Ok(_) => return Err(self.damaged("it stops before its end", produced)),
                Err(error) => {
                    let cause = stream.error_message().unwrap_or(error.as_str());
                    return Err(self.damaged(cause, produced));
                }
            }
        }
    }

    fn inflate_all(self, stored: &[u8], hint: Option<usize>, limit: usize) -> Result<Vec<u8>> {
        let (output, taken) = self.inflate(stored, hint, limit)?;
        if taken < stored.len() {
            return Err(self.damaged("bytes follow its end", output.len()));
        }
        Ok(output)
    }

    fn deflate(self, content: &[u8]) -> Vec<u8> {
        // zlib's convention for "no frame" is a negative window.
        let sign = if self == Self::Zlib { 1 } else { -1 };
        let config =
            DeflateConfig { window_bits: sign * i32::from(WINDOW_BITS), ..DeflateConfig::new(9) };
        let mut buffer = alloc::vec![0; zlib_rs::compress_bound(content.len())];
        let len = zlib_rs::compress_slice(&mut buffer, content, config).0.len();
        buffer.truncate(len);
        buffer
    }
}

macro_rules! codecs {
    ($($type:ty: $frame:expr, finds_end = $finds_end:literal;)*) => {$(
        impl Codec for $type {
            const NAME: &'static str = $frame.name();
            const FINDS_END: bool = $finds_end;

            fn decode(stored: &[u8], hint: Option<usize>, limit: usize) -> Result<Vec<u8>> {
                $frame.inflate_all(stored, hint, limit)
            }

            fn decode_prefix(
                bytes: &[u8],
                hint: Option<usize>,
                limit: usize,
            ) -> Result<(Vec<u8>, usize)> {
                $frame.inflate(bytes, hint, limit)
            }

            fn encode(content: &[u8]) -> Vec<u8> {
                $frame.deflate(content)
            }
        }
    )*};
}
codecs! {
    Zlib: Frame::Zlib, finds_end = false;
    ZlibStream: Frame::Zlib, finds_end = true;
    Deflate: Frame::None, finds_end = true;
}

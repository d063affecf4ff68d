//! The encodings that editors save text in.

use alloc::borrow::Cow;
use alloc::format;
use alloc::vec::Vec;
use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding};

use crate::{Error, ErrorKind, Result};

/// How many bytes of a stream are decoded at a time.
const CHUNK: usize = 64 << 10;

/// Decodes text that a person saved: UTF-8 or UTF-16, with or without a byte-order mark.
///
/// # Errors
/// Bytes that are neither, with their line.
pub fn decode_text(text: &[u8]) -> Result<Cow<'_, str>> {
    let (decoded, encoding, malformed) = unmarked_encoding(text).decode(text);
    if malformed {
        let sound = decoded.split('\u{fffd}').next().unwrap_or("");
        return Err(not_valid(sound.matches('\n').count() + 1, encoding));
    }
    Ok(decoded)
}

/// JSON and the like start with ASCII, so a zero byte there means UTF-16 without a mark.
fn unmarked_encoding(start: &[u8]) -> &'static Encoding {
    match start {
        [0, 1..=255, ..] => encoding_rs::UTF_16BE,
        [1..=255, 0, ..] => encoding_rs::UTF_16LE,
        _ => encoding_rs::UTF_8,
    }
}

fn not_valid(line: usize, encoding: &'static Encoding) -> Error {
    let message = format!("line {line} is not valid {}; save the file as UTF-8", encoding.name());
    Error::new(ErrorKind::Json, message)
}

/// [`decode_text`] for a stream.
pub(super) struct Decoding<R> {
    stream: R,
    /// The first bytes choose it.
    decoder: Option<Decoder>,
    has_ended: bool,
    line: usize,
}

impl<R: Read> Decoding<R> {
    pub fn new(stream: R) -> Self {
        Self { stream, decoder: None, has_ended: false, line: 1 }
    }

    /// The next piece of the text in UTF-8, unless it has ended.
    pub fn next_piece(&mut self) -> Result<Option<Vec<u8>>> {
        if self.has_ended {
            return Ok(None);
        }
        let mut stored = Vec::new();
        io::copy(&mut self.stream.by_ref().take(CHUNK as u64), &mut stored)?;
        self.has_ended = stored.len() < CHUNK;

        let decoder = self.decoder.get_or_insert_with(|| unmarked_encoding(&stored).new_decoder());
        let room = decoder.max_utf8_buffer_length_without_replacement(stored.len());
        let mut text = alloc::vec![0; room.expect("a chunk is far too short to overflow")];
        let (outcome, _, len) =
            decoder.decode_to_utf8_without_replacement(&stored, &mut text, self.has_ended);
        text.truncate(len);
        self.line += memchr::memchr_iter(b'\n', &text).count();
        match outcome {
            DecoderResult::InputEmpty => Ok(Some(text)),
            _ => Err(not_valid(self.line, decoder.encoding())),
        }
    }
}

//! The run-length code of no$gba.

use alloc::vec::Vec;

use savespec::codec::Codec;
use savespec::{Error, ErrorKind, Result};

const END: u8 = 0;
/// Codes below this are followed by so many literal bytes. It is followed by a byte and a count of
/// 16 bits, and higher codes by a byte to repeat as often as they exceed it.
const LONG_RUN: u8 = 0x80;
/// What the code itself can count.
const MOST_IN_CODE: usize = 0x7f;
/// A shorter run saves nothing.
const SHORTEST_RUN: usize = 3;

/// Runs of equal bytes as a count and the byte.
#[derive(Clone, Copy, Debug)]
pub struct RunLengths;

impl Codec for RunLengths {
    const NAME: &'static str = "run lengths";

    fn decode(mut stored: &[u8], _: Option<usize>, limit: usize) -> Result<Vec<u8>> {
        let mut content = Vec::new();
        loop {
            stored = match *stored {
                [END] => return Ok(content),
                [LONG_RUN, byte, low, high, ref rest @ ..] => {
                    content
                        .resize(content.len() + usize::from(u16::from_le_bytes([low, high])), byte);
                    rest
                }
                [code, byte, ref rest @ ..] if code > LONG_RUN => {
                    content.resize(content.len() + usize::from(code - LONG_RUN), byte);
                    rest
                }
                [code @ 1..LONG_RUN, ref rest @ ..] if usize::from(code) <= rest.len() => {
                    let (literal, rest) = rest.split_at(code.into());
                    content.extend(literal);
                    rest
                }
                _ => {
                    let message = "the run lengths do not end where their block does";
                    return Err(Error::new(ErrorKind::Encoding, message));
                }
            };
            super::check_unpacked(content.len(), limit)?;
        }
    }

    fn encode(content: &[u8]) -> Vec<u8> {
        let mut stored = Vec::new();
        let mut literal = Vec::new();
        let runs = content.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(u16::MAX.into()));
        for run in runs {
            if run.len() < SHORTEST_RUN {
                literal.extend(run);
                continue;
            }
            put_literal(&core::mem::take(&mut literal), &mut stored);
            if run.len() <= MOST_IN_CODE {
                stored.extend([LONG_RUN + run.len() as u8, run[0]]);
            } else {
                stored.extend([LONG_RUN, run[0]]);
                stored.extend((run.len() as u16).to_le_bytes());
            }
        }
        put_literal(&literal, &mut stored);
        stored.push(END);
        stored
    }
}

fn put_literal(literal: &[u8], stored: &mut Vec<u8>) {
    for piece in literal.chunks(MOST_IN_CODE) {
        stored.push(piece.len() as u8);
        stored.extend(piece);
    }
}

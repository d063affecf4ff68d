use alloc::format;

use super::bits::BitReader;
use super::order::Order;
use super::{Model, MruCodec};
use crate::{Error, ErrorKind, Result};

/// A command as it was stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coded<C> {
    /// The command.
    pub command: C,
    /// The widening prefixes in front of it, needed or not.
    pub widenings: u32,
}

/// An iterator over the commands in some bytes. It borrows their data and never allocates.
///
/// It stops after an end command or an error. An error's path starts with the command's index.
#[derive(Clone, Debug)]
pub struct Decoder<'a, C: MruCodec> {
    bits: BitReader<'a>,
    model: Model<C>,
    count: usize,
    done: bool,
}

/// No argument needs more, and a bound keeps widths within 32 bits.
const MAX_WIDENINGS: u32 = 1 << 16;

impl<'a, C: MruCodec> Decoder<'a, C> {
    /// A decoder at the start of a stream.
    #[inline]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bits: BitReader::new(bytes), model: Model::new(), count: 0, done: false }
    }

    /// The offset of the next command, in bits.
    #[inline]
    pub fn bit_position(&self) -> usize {
        self.bits.position()
    }

    /// The number of commands that were decoded.
    #[inline]
    pub fn decoded(&self) -> usize {
        self.count
    }

    /// The bytes after the last command that was decoded.
    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        self.bits.rest()
    }

    /// The list as the next command will find it.
    pub fn model(&self) -> Model<C> {
        self.model
    }

    #[inline(always)]
    fn ranked_code(&mut self) -> Result<usize> {
        let commands = C::SCHEMA.commands.len();
        let ones = self.bits.peek().leading_ones().min((commands + 1).ilog2());
        let code = self.bits.take(2 * ones + 2)? as usize;
        let first_rank = (2 << ones) - 2;
        let rank = first_rank + (code & (first_rank + 1));
        if rank >= commands {
            return Err(unknown_rank(rank, commands));
        }
        let index = self.model.order.at(rank);
        self.model.order.promote(rank);
        Ok(index)
    }

    #[inline(always)]
    fn fixed_code(&mut self) -> Result<usize> {
        let next = self.bits.peek();
        for (index, command) in C::SCHEMA.commands.iter().enumerate() {
            if let Some(code) = command.code.filter(|code| next >> (64 - code.len) == code.bits) {
                return self.bits.take(code.len).map(|_| index);
            }
        }
        Err(Error::mismatch(
            ErrorKind::NoVariant,
            "the code of a command",
            format!("bits {:08b}…", next >> 56),
        ))
    }

    #[inline(always)]
    fn command(&mut self) -> Result<Coded<C::At<'a>>> {
        let set = C::SCHEMA;
        match set.little_endian_word {
            Some(bytes) => self.bits.refill_word(bytes)?,
            None => self.bits.refill(),
        }
        let mut widenings = 0;
        let index = loop {
            let index = if set.is_adaptive() { self.ranked_code()? } else { self.fixed_code()? };
            if set.widen.is_none_or(|(prefix, _)| prefix != index) {
                break index;
            }
            widenings += 1;
            if widenings > MAX_WIDENINGS {
                return Err(Error::new(
                    ErrorKind::OutOfRange,
                    "the command is widened without end",
                ));
            }
            self.bits.refill();
        };
        self.bits.extra_bits = set.widen.map_or(0, |(_, bits)| bits * widenings);
        let command = C::decode_args(index, &mut self.bits)?;
        self.done = set.commands[index].ends;
        if self.done && !set.aligned {
            self.bits.align()?;
        }
        Ok(Coded { command, widenings })
    }
}

impl<'a, C: MruCodec> Iterator for Decoder<'a, C> {
    type Item = Result<Coded<C::At<'a>>>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.done || (C::SCHEMA.open_ended && self.rest().is_empty()) {
            return None;
        }
        let start = self.bits.position();
        Some(match self.command() {
            Ok(coded) => {
                self.count += 1;
                Ok(coded)
            }
            Err(error) => {
                self.done = true;
                let nothing_left = self.bits.position() == start && self.rest().is_empty();
                Err(place(error, nothing_left, start, self.count))
            }
        })
    }
}

#[cold]
fn place(error: Error, nothing_left: bool, bit: usize, index: usize) -> Error {
    let error = if nothing_left {
        Error::new(ErrorKind::UnexpectedEnd, "the data ends before an end command")
    } else {
        error
    };
    error.at(bit as u64 / 8).within_item(index)
}

#[cold]
fn unknown_rank(rank: usize, commands: usize) -> Error {
    Error::mismatch(
        ErrorKind::NoVariant,
        format!("a command rank below {commands}"),
        format!("{rank} or more"),
    )
}

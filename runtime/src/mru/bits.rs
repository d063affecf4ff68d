//! Bits in and out, most significant first.

use alloc::format;
use alloc::vec::Vec;

use super::parts::ArgNumber;
use super::{Arg, Code, CommandSet};
use crate::field::out_of_range;
use crate::{Error, ErrorKind, Result};

/// The bits of a command stream.
#[derive(Clone, Debug)]
pub struct BitReader<'a> {
    bytes: &'a [u8],
    /// In bits.
    position: usize,
    /// The next bits, from the top down; zeros past the end.
    window: u64,
    /// How many bits of the window are real.
    available: u32,
    /// What widening adds to the flexible argument of the command that is being read.
    pub(super) extra_bits: u32,
}

/// A refilled window always has this many bits, unless the data ends.
const SURE_BITS: u32 = 56;

impl<'a> BitReader<'a> {
    #[inline]
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0, window: 0, available: 0, extra_bits: 0 }
    }

    #[inline(always)]
    pub(super) fn position(&self) -> usize {
        self.position
    }

    /// The bytes that no command has touched.
    #[inline(always)]
    pub(super) fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.position.div_ceil(8)..).unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn refill(&mut self) {
        let rest = self.bytes.get(self.position / 8..).unwrap_or_default();
        let used = (self.position % 8) as u32;
        let (word, bits) = match rest.first_chunk() {
            Some(word) => (u64::from_be_bytes(*word), 64),
            None => {
                let word =
                    rest.iter().rev().fold(0, |word, &byte| word >> 8 | u64::from(byte) << 56);
                (word, rest.len() as u32 * 8)
            }
        };
        (self.window, self.available) = (word << used, bits - used);
    }

    /// Fills the window with one little-endian word, so that its top bits come first.
    #[inline(always)]
    pub(super) fn refill_word(&mut self, bytes: usize) -> Result<()> {
        self.refill();
        let bits = bytes as u32 * 8;
        if self.available < bits {
            return Err(cut_off());
        }
        (self.window, self.available) = (self.window.swap_bytes() << (64 - bits), bits);
        Ok(())
    }

    /// The next bits, which start at the top.
    #[inline(always)]
    pub(super) fn peek(&self) -> u64 {
        self.window
    }

    /// Up to [`SURE_BITS`] bits.
    #[inline(always)]
    pub(super) fn take(&mut self, len: u32) -> Result<u64> {
        if len > self.available {
            self.refill();
            if len > self.available {
                return Err(cut_off());
            }
        }
        let value = (self.window >> 1) >> (63 - len);
        self.window <<= len;
        self.available -= len;
        self.position += len as usize;
        Ok(value)
    }

    /// Reads a number, or the length of data.
    #[inline(always)]
    pub fn number<T: ArgNumber>(&mut self, set: &CommandSet, arg: &Arg) -> Result<T> {
        let mut width = arg.bits;
        if arg.flexible {
            width += self.extra_bits;
            if set.aligned {
                width += (self.position as u32).wrapping_add(width).wrapping_neg() % 8;
            }
        }
        if width > SURE_BITS {
            let (value, reader) = self.clone().wide_number(arg, width)?;
            *self = reader;
            return Ok(T::of(value));
        }
        let stored = self.take(width)? as i64;
        let stored = if arg.is_signed() && width > 0 {
            stored << (64 - width) >> (64 - width)
        } else {
            stored
        };
        in_range(arg, stored.into()).map(T::of)
    }

    /// It works on a copy, so that the usual path can keep the reader in registers.
    #[cold]
    fn wide_number(mut self, arg: &Arg, width: u32) -> Result<(i128, Self)> {
        let first = i128::from(self.take(1)?);
        let mut stored = if arg.is_signed() { -first } else { first };
        let mut left = width - 1;
        while left > 0 {
            let len = left.min(32);
            if stored.abs() > 1 << 70 {
                return Err(out_of_range(arg.min.into(), arg.max.into(), "one beyond 64 bits")
                    .within(arg.name));
            }
            stored = stored << len | i128::from(self.take(len)?);
            left -= len;
        }
        Ok((in_range(arg, stored)?, self))
    }

    /// Reads the zeros up to the next byte boundary.
    #[inline(always)]
    pub fn align(&mut self) -> Result<()> {
        match self.take((self.position as u32).wrapping_neg() % 8)? {
            0 => Ok(()),
            bits => Err(Error::mismatch(
                ErrorKind::Magic,
                "zeros up to the byte boundary",
                format!("{bits:#b}"),
            )),
        }
    }

    /// Borrows the data that follows a command.
    #[inline(always)]
    pub fn data(&mut self, arg: &Arg, len: u64) -> Result<&'a [u8]> {
        let rest = self.bytes.get(self.position / 8..).unwrap_or_default();
        let Some(data) = usize::try_from(len).ok().and_then(|len| rest.get(..len)) else {
            return Err(data_cut_off(arg, len, rest.len()));
        };
        self.position += data.len() * 8;
        Ok(data)
    }
}

#[inline(always)]
fn in_range(arg: &Arg, stored: i128) -> Result<i128> {
    let value = stored + i128::from(arg.bias);
    if value < arg.min.into() || value > arg.max.into() {
        return Err(out_of_range(arg.min.into(), arg.max.into(), value).within(arg.name));
    }
    Ok(value)
}

#[cold]
fn cut_off() -> Error {
    Error::new(ErrorKind::UnexpectedEnd, "the data ends inside a command")
}

#[cold]
fn data_cut_off(arg: &Arg, len: u64, left: usize) -> Error {
    Error::mismatch(ErrorKind::UnexpectedEnd, format!("{len} bytes"), format!("only {left}"))
        .within(arg.name)
}

/// Bits on their way into bytes. The last byte is filled up with zeros.
#[derive(Clone, Debug, Default)]
pub(super) struct BitWriter {
    pub(super) bytes: Vec<u8>,
    /// The unused bits of the last byte.
    free: u32,
}

impl BitWriter {
    /// The lowest `width` bits of `value`, with its sign repeated as far as needed.
    #[inline]
    pub(super) fn put(&mut self, value: i128, mut width: u32) {
        while width > 0 {
            if self.free == 0 {
                self.bytes.push(0);
                self.free = 8;
            }
            let len = width.min(self.free);
            width -= len;
            self.free -= len;
            let bits = (value >> width.min(127)) as u8 & (u8::MAX >> (8 - len));
            let last = self.bytes.len() - 1;
            self.bytes[last] |= bits << self.free;
        }
    }

    #[inline]
    pub(super) fn put_code(&mut self, code: Code) {
        self.put(code.bits.into(), code.len);
    }

    #[inline]
    pub(super) fn align(&mut self) {
        self.free = 0;
    }
}

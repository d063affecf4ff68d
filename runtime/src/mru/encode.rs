use alloc::vec::Vec;

use super::bits::BitWriter;
use super::parts::Parts;
use super::{Model, MruCodec};
use crate::{Error, ErrorKind, Result};

/// Writes commands one after another.
#[derive(Clone, Debug)]
pub struct Encoder<C: MruCodec> {
    bits: BitWriter,
    model: Model<C>,
    ended: bool,
}

impl<C: MruCodec> Encoder<C> {
    /// An encoder at the start of a stream.
    pub fn new() -> Self {
        Self { bits: BitWriter::default(), model: Model::new(), ended: false }
    }

    /// The list as the next command will find it.
    pub fn model(&self) -> Model<C> {
        self.model
    }

    /// Writes a command with the fewest widenings that hold its arguments.
    ///
    /// # Errors
    /// If its arguments cannot be stored, or the stream has ended. Nothing is written then.
    #[inline]
    pub fn push(&mut self, command: &C::At<'_>) -> Result<()> {
        command.with_parts(|parts| self.push_parts(parts, None))
    }

    /// Writes a command with exactly these widenings, as a [`Coded`](super::Coded) has them.
    ///
    /// # Errors
    /// As [`push`](Self::push).
    pub fn push_widened(&mut self, command: &C::At<'_>, widenings: u32) -> Result<()> {
        command.with_parts(|parts| self.push_parts(parts, Some(widenings)))
    }

    pub(super) fn push_parts(&mut self, parts: Parts<'_>, widenings: Option<u32>) -> Result<()> {
        let set = C::SCHEMA;
        let command = &set.commands[parts.index];
        if self.ended {
            return Err(Error::new(ErrorKind::Inconsistent, "no command can follow the end")
                .within(command.name));
        }
        let plan = match widenings {
            Some(widenings) => self.model.plan(parts, widenings),
            None => self.model.shortest(parts),
        };
        let Some(plan) = plan else {
            let values: Vec<_> = parts.args.iter().map(|arg| arg.value).collect();
            let message =
                format_args!("this command cannot be stored with the arguments {values:?}");
            return Err(Error::new(ErrorKind::OutOfRange, message).within(command.name));
        };
        let start = self.bits.bytes.len();
        self.model.codes(parts.index, plan.widenings, |_, code| self.bits.put_code(code));
        for (arg, given) in command.args.iter().zip(parts.args) {
            let width = if arg.flexible { plan.flexible_bits } else { arg.bits };
            self.bits.put(given.value - i128::from(arg.bias), width);
        }
        if set.aligned {
            self.bits.align();
        }
        if set.little_endian_word.is_some() {
            self.bits.bytes[start..].reverse();
        }
        parts.args.iter().for_each(|arg| self.bits.bytes.extend_from_slice(arg.data));
        self.ended = command.ends;
        Ok(())
    }

    /// The bytes so far. The caller pushes the end command, if the set has one.
    pub fn finish(self) -> Vec<u8> {
        self.bits.bytes
    }
}

impl<C: MruCodec> Default for Encoder<C> {
    fn default() -> Self {
        Self::new()
    }
}

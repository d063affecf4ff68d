//! Output that is checked to read back as the value it came from.

mod computed;
mod member;
mod noted;
mod passes;
mod read_back;
mod target;

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;

pub use computed::Reserved;
pub use noted::Ticket;
use passes::Notes;
pub use passes::placeholder;
use read_back::Assumption;
use target::Holder;

use crate::Limits;
use crate::error::{Error, ErrorKind, Result};
use crate::escape::Excerpt;
use crate::field::chains::part::Share;
use crate::field::{Field, Int, Site};
use crate::limits::exceeded;
use crate::nesting::Nesting;
use crate::unpacking::Layers;

/// Collects the bytes of a value.
pub struct Writer {
    bytes: Vec<u8>,
    /// What the next bytes must not be, lest a reader take them for part of what came before.
    forbidden: Vec<Forbidden>,
    /// Where the output must end, because a value before it takes the rest.
    last_end: usize,
    /// The bytes that fields of bits share, until the last of those fields is written.
    shared_bytes: Vec<u8>,
    assumptions: Vec<Assumption>,
    /// What one pass tells the next, if the value needs several.
    notes: Option<Box<Notes>>,
    pub(crate) limits: Limits,
    scope: Scope,
    /// How many more bytes may be made up from a mere count.
    filler_left: usize,
    /// The innermost struct with a region that offsets here can point into.
    holder: Option<Box<Holder>>,
    /// Where `position` counts from.
    origin: Int,
    /// The latest place at which an expression has used `position`, and which so must not move.
    last_place_used: usize,
    pub(crate) layers: Layers,
    /// What the parts of the block that is being written are filled from.
    pub(crate) share: Option<Box<Share>>,
    /// Bytes that a binrw type wrote outside its own field, each with its offset.
    pub(crate) outside_writes: Vec<(usize, Vec<u8>)>,
    /// The position of the first byte in its stream.
    pub(crate) base: u64,
    nesting: Nesting,
    /// The decompressed length of the compressed payload that was written last.
    pub(crate) unpacked_len: usize,
}

/// Whether the value is all there is.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Whole,
    /// It may be a part of something, and is written only to be judged or compared.
    MayBePart,
    /// It has needed its holder, so its bytes are not all of it and cannot be read back.
    Part,
}

/// Bytes that may not come next.
#[derive(Clone, Copy)]
pub(crate) enum Forbidden {
    Anything,
    AllBut(&'static [u8]),
    Digit { radix: u32 },
    Prefix(&'static [u8]),
    Between(u8, u8),
}

/// The rules that were in force before a field of known length began.
#[derive(Clone, Copy)]
pub(crate) struct Enclosure {
    pub start: usize,
    forbidden: usize,
    last_end: usize,
}

impl Writer {
    #[inline]
    pub(crate) fn new(limits: &Limits) -> Self {
        Self {
            bytes: Vec::new(),
            forbidden: Vec::new(),
            last_end: usize::MAX,
            shared_bytes: Vec::new(),
            assumptions: Vec::new(),
            notes: None,
            limits: *limits,
            scope: Scope::Whole,
            filler_left: limits.max_payload,
            holder: None,
            origin: 0,
            last_place_used: 0,
            layers: Layers::default(),
            share: None,
            outside_writes: Vec::new(),
            base: 0,
            nesting: Nesting::new(limits),
            unpacked_len: 0,
        }
    }

    /// The bytes of a value that has a stream of its own, such as what a layer decodes to.
    pub(crate) fn apart<T: Field>(&mut self, value: &T, site: Site<'_>) -> Result<Vec<u8>> {
        let mut inner = Self { nesting: self.nesting, ..Self::new(&self.limits) };
        self.swap_common_state(&mut inner);
        let outcome = value.write(&mut inner, site.confined());
        self.swap_common_state(&mut inner);
        outcome?;
        inner.check_outside_writes()?;
        Ok(inner.bytes)
    }

    /// The same for a value that has nothing to do with the block around it.
    pub(crate) fn isolated<T: Field>(&mut self, value: &T, site: Site<'_>) -> Result<Vec<u8>> {
        let share = self.share.take();
        let bytes = self.apart(value, site);
        self.share = share;
        bytes
    }

    /// Exchanges what belongs to the whole value rather than to one of its streams.
    fn swap_common_state(&mut self, other: &mut Self) {
        core::mem::swap(&mut self.notes, &mut other.notes);
        core::mem::swap(&mut self.assumptions, &mut other.assumptions);
        core::mem::swap(&mut self.scope, &mut other.scope);
        core::mem::swap(&mut self.filler_left, &mut other.filler_left);
        core::mem::swap(&mut self.share, &mut other.share);
        core::mem::swap(&mut self.unpacked_len, &mut other.unpacked_len);
    }

    /// The bytes of one value on its own, without whatever only its holder could add.
    pub(crate) fn encode<T: Field>(value: &T, site: Site<'_>) -> Result<Vec<u8>> {
        Self::for_a_part().whole(value, site)
    }

    /// A writer of a value that may be a part of something.
    pub(crate) fn for_a_part() -> Self {
        Self { scope: Scope::MayBePart, ..Self::new(&Limits::DEFAULT) }
    }

    /// Notes that a field needs a holder which is not there. For a whole value that is an error.
    pub(crate) fn lacks_holder(&mut self, message: impl core::fmt::Display) -> Result<()> {
        if self.scope == Scope::Whole {
            return Err(Error::new(ErrorKind::Usage, message));
        }
        self.scope = Scope::Part;
        Ok(())
    }

    /// Writes a value that is all there is, and gives its bytes.
    #[inline]
    pub(crate) fn whole<T: Field>(&mut self, value: &T, site: Site<'_>) -> Result<Vec<u8>> {
        // Growing from nothing would take most of the time that a small value needs.
        self.bytes = Vec::with_capacity(128);
        let site = site.confined();
        let mut outcome = value.write(self, site);
        if self.notes.is_some() {
            outcome = self.repeat_until_stable(outcome, &|writer| value.write(writer, site));
        }
        outcome?;
        if !self.outside_writes.is_empty() {
            self.check_outside_writes()?;
        }
        let bytes = core::mem::take(&mut self.bytes);
        if !self.assumptions.is_empty() && self.scope != Scope::Part {
            self.check_assumptions::<T>(&bytes, site)?;
        }
        Ok(bytes)
    }

    /// The offset of the next byte.
    #[inline]
    pub fn position(&self) -> usize {
        self.bytes.len()
    }

    pub(crate) fn since(&self, start: usize) -> &[u8] {
        &self.bytes[start..]
    }

    #[inline]
    pub(crate) fn put(&mut self, bytes: &[u8]) -> Result<()> {
        if !self.is_free(bytes.len()) && !bytes.is_empty() {
            self.check_boundary(bytes)?;
        }
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    /// Whether any `len` bytes may come next.
    #[inline]
    fn is_free(&self, len: usize) -> bool {
        self.forbidden.is_empty() && self.bytes.len().saturating_add(len) <= self.last_end
    }

    /// Writes `len` bytes at once, if `encode` can make them. Otherwise nothing is written, and the
    /// caller goes field by field to find the fault.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn window(&mut self, len: usize, encode: impl FnOnce(&mut [u8]) -> Option<()>) -> bool {
        if !self.is_free(len) {
            return false;
        }
        let start = self.bytes.len();
        self.bytes.resize(start + len, 0);
        let is_written = encode(&mut self.bytes[start..][..len]).is_some();
        if !is_written {
            self.bytes.truncate(start);
        }
        is_written
    }

    fn check_boundary(&mut self, next: &[u8]) -> Result<()> {
        let agrees_with = |prefix: &[u8]| next.iter().zip(prefix).all(|(a, b)| a == b);
        let clash = self.forbidden.drain(..).any(|rule| match rule {
            Forbidden::Anything => true,
            Forbidden::AllBut(end) => !next.starts_with(end),
            Forbidden::Digit { radix } => char::from(next[0]).is_digit(radix),
            Forbidden::Prefix(prefix) => agrees_with(prefix),
            Forbidden::Between(min, max) => (min..=max).contains(&next[0]),
        });
        if clash || self.bytes.len() + next.len() > self.last_end {
            let message =
                format!("{} would be read back as part of the field before", Excerpt(next));
            return Err(Error::new(ErrorKind::Inconsistent, message));
        }
        Ok(())
    }

    /// Keeps a short dump from describing a file of any size.
    pub(crate) fn pay_for_filler(&mut self, len: usize) -> Result<()> {
        let exceeded = || exceeded("the filler", crate::Limit::Payload, self.limits.max_payload);
        self.filler_left = self.filler_left.checked_sub(len).ok_or_else(exceeded)?;
        Ok(())
    }

    pub(crate) fn forbid(&mut self, rule: Forbidden) {
        self.forbidden.push(rule);
    }

    /// Ends a value that takes the rest, so that only the fixed fields after it may follow.
    #[inline]
    pub fn took_rest(&mut self, site: &Site<'_>) {
        self.last_end = self.last_end.min(self.bytes.len().saturating_add(site.reserve));
    }

    /// Starts a field whose length a reader knows.
    #[inline]
    pub(crate) fn enclose(&self) -> Enclosure {
        Enclosure {
            start: self.position(),
            forbidden: self.forbidden.len(),
            last_end: self.last_end,
        }
    }

    /// Ends that field. The rules that were made inside it end with it.
    #[inline]
    pub(crate) fn close(&mut self, enclosure: Enclosure) {
        let is_empty = self.position() == enclosure.start;
        self.forbidden.truncate(if is_empty { enclosure.forbidden } else { 0 });
        self.last_end = enclosure.last_end;
    }

    /// Runs `write` for the inside of a list or a box.
    #[inline]
    pub(crate) fn nested(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let outer = self.nesting;
        self.nesting = outer.deeper()?;
        let result = write(self);
        self.nesting = outer;
        result
    }

    /// Writes `stored`, which decodes to `decoded`.
    pub(crate) fn put_layer(&mut self, stored: &[u8], decoded: &[u8]) -> Result<()> {
        let start = self.position();
        self.put(stored)?;
        self.layers.add(start..self.bytes.len(), decoded);
        Ok(())
    }
}

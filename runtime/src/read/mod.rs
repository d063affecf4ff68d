//! Reading. This file is the one place where input bounds are checked.

mod clues;
mod holder;
mod member;
mod target;
mod trial;
mod verify;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;

use holder::Holder;
pub(crate) use member::missing_mark;
pub(crate) use trial::Checkpoint;
pub use verify::Place;

use crate::error::{Error, ErrorKind, Result};
use crate::error::{FewBytes, Term};
use crate::field::chains::part::Share;
use crate::field::{Field, Site};
use crate::nesting::Nesting;
use crate::span::{Backlog, Decoded, Span, Value};
use crate::trace::Tracer;
use crate::unpacking::Layers;
use crate::{Keep, Limits};

/// How often an input of any size may be read again before the payload limit applies.
const FREE_REREADS: usize = 8;

/// A stream whose bytes are fetched only as they are needed.
pub(crate) trait Source {
    /// Appends bytes until there are `len`, or the stream ends.
    fn fill(&mut self, bytes: &mut Vec<u8>, len: usize);
}

/// A position in a byte string. With a tracer the read examines; without one it is strict.
pub struct Reader<'a> {
    /// The input. It is owned, and grows, if it comes from a source.
    bytes: Cow<'a, [u8]>,
    position: usize,
    /// The end of the innermost field whose extent is known, or else of the input so far.
    end: usize,
    /// Where more input comes from. There is none inside a field whose extent is known.
    source: Option<&'a mut dyn Source>,
    /// The position of the first byte in its stream.
    pub(crate) base: u64,
    /// How many more bytes may be decompressed.
    pub(crate) payload_left: usize,
    /// How many more bytes may be read a second time.
    rereads_left: usize,
    nesting: Nesting,
    /// The decoded length of the payload that was read last, unless it failed.
    pub(crate) unpacked_len: Option<usize>,
    /// The innermost struct with a region that offsets here can point into.
    holder: Option<Box<Holder>>,
    /// Whether any struct around this place has a region, also beyond a layer.
    is_in_holder: bool,
    /// Where `position` counts from.
    origin: usize,
    pub(crate) layers: Layers,
    /// What the parts of the block that is being read hand over.
    pub(crate) share: Option<Box<Share>>,
    tracer: Option<&'a mut Tracer>,
}

impl<'a> Reader<'a> {
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], limits: Limits, tracer: Option<&'a mut Tracer>) -> Self {
        Self {
            bytes: Cow::Borrowed(bytes),
            position: 0,
            end: bytes.len(),
            source: None,
            base: 0,
            payload_left: limits.max_payload,
            rereads_left: bytes
                .len()
                .saturating_mul(FREE_REREADS)
                .saturating_add(limits.max_payload),
            nesting: Nesting::new(&limits),
            unpacked_len: None,
            holder: None,
            is_in_holder: false,
            origin: 0,
            layers: Layers::default(),
            share: None,
            tracer,
        }
    }

    /// A strict reader of a stream, of which `start` was fetched already from position `base` on.
    pub(crate) fn streaming(source: &'a mut dyn Source, start: Vec<u8>, base: u64) -> Self {
        let empty = Self::new(&[], Limits::DEFAULT, None);
        Self { end: start.len(), bytes: Cow::Owned(start), source: Some(source), base, ..empty }
    }

    /// The offset of the next byte.
    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    /// The input from its first byte up to where it is at hand.
    #[inline]
    pub(crate) fn input(&self) -> &[u8] {
        &self.bytes[..self.end]
    }

    /// The bytes after the position that are at hand. A stream may have more.
    #[inline]
    pub(crate) fn buffered(&self) -> &[u8] {
        self.bytes.get(self.position..self.end).unwrap_or_default()
    }

    /// Whether at least `len` more bytes are there.
    #[inline]
    pub(crate) fn has(&mut self, len: usize) -> bool {
        len <= self.end - self.position || (self.source.is_some() && self.fetch(len))
    }

    fn fetch(&mut self, len: usize) -> bool {
        if let Some(source) = &mut self.source {
            source.fill(self.bytes.to_mut(), self.position.saturating_add(len));
            self.end = self.bytes.len();
        }
        len <= self.end - self.position
    }

    /// The next `len` bytes, or as many as there are.
    #[inline]
    pub(crate) fn peek(&mut self, len: usize) -> &[u8] {
        self.has(len);
        let rest = self.buffered();
        &rest[..len.min(rest.len())]
    }

    /// Whether `expected` comes next. A stream is not read beyond the first byte that differs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_is(&mut self, expected: &[u8]) -> bool {
        // A call of `memcmp` would cost more than these few bytes do.
        let mut bytes = expected.iter().enumerate();
        bytes.all(|(index, byte)| self.has(index + 1) && self.bytes[self.position + index] == *byte)
    }

    /// The number of bytes that are left, but for the last `reserve`.
    #[inline]
    pub(crate) fn rest_len(&mut self, reserve: usize) -> usize {
        self.has(usize::MAX);
        (self.end - self.position).saturating_sub(reserve)
    }

    /// The value of `bytes_left` in an expression.
    pub fn bytes_left(&mut self) -> usize {
        self.rest_len(0)
    }

    /// The number of bytes before the next `mark` that starts at a multiple of `unit`.
    #[inline]
    pub(crate) fn find(&mut self, mark: &[u8], unit: usize) -> Option<usize> {
        find(self.buffered(), mark, unit).or_else(|| self.find_in_stream(mark, unit))
    }

    fn find_in_stream(&mut self, mark: &[u8], unit: usize) -> Option<usize> {
        self.source.as_ref()?;
        let mut offset = 0;
        while self.has(offset + mark.len()) {
            if self.buffered()[offset..].starts_with(mark) {
                return Some(offset);
            }
            offset += unit;
        }
        None
    }

    #[inline]
    pub(crate) fn take(&mut self, len: usize) -> Result<&[u8]> {
        let start = self.position;
        if !self.has(len) {
            self.position = self.end;
            return Err(unexpected_end(len, self.end - start).at(start as u64));
        }
        self.position += len;
        Ok(&self.bytes[start..start + len])
    }

    /// Fails as `take` does, unless `len` more bytes are there.
    pub(crate) fn require(&mut self, len: usize) -> Result<()> {
        if self.has(len) { Ok(()) } else { self.take(len).map(drop) }
    }

    /// Takes `len` bytes, and gives them to the span that is being read as its value.
    #[inline]
    pub(crate) fn take_as(&mut self, len: usize, value: fn(Vec<u8>) -> Value) -> Result<&[u8]> {
        let start = self.position;
        self.take(len)?;
        let bytes = &self.bytes[start..start + len];
        if let Some(tracer) = &mut self.tracer {
            tracer.current.value = value(bytes.into());
        }
        Ok(bytes)
    }

    /// The same for all bytes that a value at `site` may have.
    #[inline]
    pub(crate) fn take_rest_as(
        &mut self,
        site: &Site<'_>,
        value: fn(Vec<u8>) -> Value,
    ) -> Result<&[u8]> {
        let len = self.rest_len(site.reserve);
        self.take_as(len, value)
    }

    /// Reads `len` bytes at once, if they are there and `decode` accepts them. Otherwise nothing is
    /// read, and the caller goes field by field to find the fault or to make the spans.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn window<T>(&mut self, len: usize, decode: impl FnOnce(&[u8]) -> Option<T>) -> Option<T> {
        if self.is_examining() { None } else { self.at_once(len, decode) }
    }

    /// The same for a list of plain numbers, whose spans a verdict can do without.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn numbers<T>(
        &mut self,
        len: usize,
        decode: impl FnOnce(&[u8]) -> Option<T>,
    ) -> Option<T> {
        let needs_spans = self.tracer.as_ref().is_some_and(|tracer| tracer.keep != Keep::Verdict);
        if needs_spans { None } else { self.at_once(len, decode) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_once<T>(&mut self, len: usize, decode: impl FnOnce(&[u8]) -> Option<T>) -> Option<T> {
        if !self.has(len) {
            return None;
        }
        let value = decode(&self.bytes[self.position..][..len])?;
        self.position += len;
        Some(value)
    }

    #[inline]
    pub(crate) fn is_examining(&self) -> bool {
        self.tracer.is_some()
    }

    /// Lets `describe` fill in the span that is being read, if there is one.
    #[inline]
    pub(crate) fn describe(&mut self, describe: impl FnOnce(&mut Span)) {
        if let Some(tracer) = &mut self.tracer {
            describe(&mut tracer.current);
        }
    }

    #[inline]
    pub(crate) fn record(&mut self, value: impl FnOnce() -> Value) {
        self.describe(|span| span.value = value());
    }

    /// Starts a list in the span that is being read.
    #[inline]
    pub(crate) fn backlog(&self) -> Backlog {
        self.tracer
            .as_ref()
            .map(|tracer| Backlog::after(&tracer.current.fields))
            .unwrap_or_default()
    }

    /// Lets the spans of that list's finished items be compressed. No checkpoint that was made
    /// since its start may be used afterwards.
    #[inline]
    pub(crate) fn compact_items(&mut self, backlog: &mut Backlog) {
        if let Some(tracer) = &mut self.tracer {
            backlog.take_in(&mut tracer.current.fields, tracer.keep);
        }
    }

    /// A fault after which reading can go on: fatal when strict, noted when examining.
    #[inline]
    pub(crate) fn fault(&mut self, error: Error) -> Result<()> {
        let is_spoilt = self.is_spoilt();
        match &mut self.tracer {
            Some(tracer) => tracer.report(error),
            None if is_spoilt => {}
            None => return Err(error),
        }
        Ok(())
    }

    /// Runs `read` inside a span of its own. The name is only made if it is needed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn scoped<T>(
        &mut self,
        name: impl Fn() -> Cow<'static, str>,
        doc: &'static str,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if let Some(tracer) = &mut self.tracer {
            tracer.open(name(), doc, self.position);
        }
        let result = read(self);
        if let Some(tracer) = &mut self.tracer {
            tracer.close(&self.bytes[..self.position]);
        }
        result.map_err(|error| error.within(name()))
    }

    /// Runs `read` for the inside of a list or a box.
    #[inline]
    pub(crate) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.nesting;
        self.nesting = outer.deeper().map_err(|error| error.at(self.position as u64))?;
        let result = read(self);
        self.nesting = outer;
        result
    }

    /// Runs `read` for bytes that a writer makes apart from their surroundings.
    pub(crate) fn isolated<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let layers = core::mem::take(&mut self.layers);
        let outside = (self.share.take(), self.holder.take(), self.origin);
        self.origin = self.position;
        let result = read(self);
        self.layers = layers;
        (self.share, self.holder, self.origin) = outside;
        result
    }

    /// Runs `read` on exactly the next `len` bytes, which must be at hand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn confined<T: Field>(
        &mut self,
        len: usize,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer_end = core::mem::replace(&mut self.end, self.position + len);
        let source = self.source.take();
        let mut result = read(self);
        if result.is_err() || self.position < self.end {
            result = self.skip_to_end(result);
        }
        self.end = outer_end;
        self.source = source;
        result
    }

    /// The end of a confined field is known, so an examining read can go on from there.
    #[cold]
    fn skip_to_end<T: Field>(&mut self, result: Result<T>) -> Result<T> {
        let start = self.position;
        let surplus = self.finish();
        self.position = self.end;
        if let Some(tracer) = &mut self.tracer {
            tracer.skip(&self.bytes[..self.end], start);
        }
        match (result, &mut self.tracer) {
            (Ok(value), _) => surplus.or_else(|error| self.fault(error)).map(|()| value),
            (Err(error), Some(tracer)) if error.kind() != ErrorKind::Limit => {
                let Some(stand_in) = T::blank() else { return Err(error) };
                tracer.report(error);
                tracer.stand_ins += 1;
                self.unpacked_len = None;
                Ok(stand_in)
            }
            (Err(error), _) => Err(error),
        }
    }

    /// Ends a strict read, which must have taken everything.
    #[inline]
    pub(crate) fn finish(&self) -> Result<()> {
        match self.buffered() {
            [] => Ok(()),
            left => Err(trailing_bytes(left).at(self.position as u64)),
        }
    }

    /// A reader of other bytes that has what is left of this one's limits.
    fn beside<'b>(&self, bytes: &'b [u8]) -> Reader<'b> {
        let fresh = Reader::new(bytes, Limits::DEFAULT, None);
        let Self { payload_left, rereads_left, nesting, is_in_holder, .. } = *self;
        Reader { payload_left, rereads_left, nesting, is_in_holder, ..fresh }
    }

    /// Reads `T` from `bytes`, which the input from `start` to here decodes to.
    pub(crate) fn decoded<T: Field>(
        &mut self,
        encoding: &'static str,
        start: usize,
        bytes: &[u8],
        site: Site<'_>,
    ) -> Result<T> {
        self.layers.add(start..self.position, bytes);
        let known_clues = self.tracer.as_ref().map_or(0, |tracer| tracer.clues.len());
        let known = self.tracer.as_mut().map_or(0, |tracer| {
            tracer.open("".into(), "", 0);
            tracer.layers += 1;
            tracer.errors.len()
        });
        let mut inner = self.beside(bytes);
        inner.tracer = self.tracer.as_deref_mut();
        inner.share = self.share.take();
        let result = inner.confined(bytes.len(), |inner| T::read(inner, site.confined()));
        self.payload_left = inner.payload_left;
        self.rereads_left = inner.rereads_left;
        self.unpacked_len = inner.unpacked_len;
        self.share = inner.share.take();
        if let Some(tracer) = &mut self.tracer {
            tracer.layers -= 1;
            let span = tracer.take(bytes);
            tracer.current.decoded =
                Some(Box::new(Decoded { encoding, bytes: bytes.into(), span }));
            for error in tracer.errors.since(known) {
                *error = error.clone().leaving_layer(encoding, start);
            }
            let inner_clues = tracer.clues.split_off(known_clues);
            let layer = start..self.position;
            tracer.clues.extend(inner_clues.filter_map(|clue| clue.leaving_layer(&layer)));
        }
        result.map_err(|error| error.leaving_layer(encoding, start))
    }

    /// Reads `len` bytes for their spans alone: a fault is noted, and takes nothing from the value.
    pub(crate) fn read_for_display<T: Field>(&mut self, len: usize, site: Site<'_>) -> Result<()> {
        let before = self.tracer.as_ref().map(|tracer| tracer.mark());
        match self.confined(len, |reader| T::read(reader, site.confined())) {
            Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
            Err(error) => self.fault(error)?,
            Ok(_) => {}
        }
        if let (Some(tracer), Some(before)) = (&mut self.tracer, before) {
            tracer.excuse(&before);
        }
        Ok(())
    }

    /// How many fields and items so far could not be read.
    #[inline]
    pub(crate) fn losses(&self) -> usize {
        self.tracer.as_ref().map_or(0, |tracer| tracer.stand_ins + tracer.lost_items)
    }
}

/// The offset of the first `mark` in `bytes` that starts at a multiple of `unit`.
#[inline]
pub(crate) fn find(bytes: &[u8], mark: &[u8], unit: usize) -> Option<usize> {
    let mut starts = memchr::memchr_iter(*mark.first()?, bytes);
    starts.find(|&start| start % unit == 0 && bytes[start..].starts_with(mark))
}

#[cold]
pub(crate) fn unexpected_end(wanted: usize, left: usize) -> Error {
    Error::unlike(ErrorKind::UnexpectedEnd, Term::Length(wanted), Term::Shortfall(left))
}

#[cold]
fn trailing_bytes(left: &[u8]) -> Error {
    let found = Term::Surplus(left.len(), FewBytes::of(left));
    Error::unlike(ErrorKind::TrailingBytes, "no more bytes".into(), found)
}

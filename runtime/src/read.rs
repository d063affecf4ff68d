//! The one place where input bounds are checked.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;

use crate::Limits;
use crate::checksum::Checksum;
use crate::error::{Error, ErrorKind, Result};
use crate::escape::Excerpt;
use crate::field::{Field, Int, Site, usable_size};
use crate::schema::{Extent, Member, Over, Record, in_hex};
use crate::span::{Decoded, Span, Value};
use crate::trace::Tracer;

/// A position in a byte string. With a tracer the read examines; without one it is strict.
pub struct Reader<'a> {
    /// The input up to the end of the innermost field whose extent is known.
    bytes: &'a [u8],
    position: usize,
    /// What is left of the limits: depth and decompressed bytes are used up.
    pub(crate) allowance: Limits,
    /// The decoded length of the payload that was read last, unless it failed.
    pub(crate) unpacked_len: Option<usize>,
    tracer: Option<&'a mut Tracer>,
}

impl<'a> Reader<'a> {
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], limits: Limits, tracer: Option<&'a mut Tracer>) -> Self {
        Self { bytes, position: 0, allowance: limits, unpacked_len: None, tracer }
    }

    /// The offset of the next byte.
    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    #[inline]
    pub(crate) fn remaining(&self) -> &'a [u8] {
        self.bytes.get(self.position..).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn take(&mut self, len: usize) -> Result<&'a [u8]> {
        match self.remaining().get(..len) {
            Some(bytes) => {
                self.position += len;
                Ok(bytes)
            }
            None => {
                let (start, left) = (self.position, self.take_rest().len());
                Err(unexpected_end(len, left).at(start as u64))
            }
        }
    }

    #[inline]
    pub(crate) fn take_rest(&mut self) -> &'a [u8] {
        let rest = self.remaining();
        self.position += rest.len();
        rest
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

    /// A fault after which reading can go on: fatal when strict, noted when examining.
    #[inline]
    pub(crate) fn fault(&mut self, error: Error) -> Result<()> {
        match &mut self.tracer {
            Some(tracer) => tracer.report(error),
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn literal(
        &mut self,
        name: impl Fn() -> Cow<'static, str>,
        doc: &'static str,
        expected: &'static [u8],
    ) -> Result<()> {
        if expected.is_empty() {
            return Ok(());
        }
        self.scoped(
            name,
            doc,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |reader| {
                let (start, rest) = (reader.position, reader.remaining());
                let found = reader.take(expected.len().min(rest.len()))?;
                reader.record(|| Value::of_literal(found));
                if rest.starts_with(expected) {
                    Ok(())
                } else {
                    Err(bad_magic(expected, found, start))
                }
            },
        )
    }

    /// Reads the magic of a struct or variant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin(&mut self, record: &'static Record) -> Result<()> {
        self.describe(|span| span.doc = if span.doc.is_empty() { record.doc } else { span.doc });
        self.literal(|| "magic".into(), "Fixed bytes that mark what follows.", record.magic)
    }

    /// Runs `read` on the bytes before `terminator`, then reads that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn terminated<T: Field>(
        &mut self,
        terminator: &'static [u8; 1],
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let Some(len) = memchr::memchr(terminator[0], self.remaining()) else {
            let start = self.position;
            self.take_rest();
            let expected = format!("a closing {}", Excerpt(terminator));
            return Err(
                Error::mismatch(ErrorKind::UnexpectedEnd, expected, "the end").at(start as u64)
            );
        };
        let value = self.confined(len, read)?;
        if let Some(tracer) = &mut self.tracer {
            tracer.make_group(&self.bytes[..self.position]);
        }
        self.literal(|| "end".into(), "The byte that ends the value.", terminator)?;
        Ok(value)
    }

    /// Runs `read` on exactly the next `len` bytes, which must be there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn confined<T: Field>(
        &mut self,
        len: usize,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = self.bytes;
        self.bytes = &outer[..self.position + len];
        let mut result = read(self);
        if result.is_err() || self.position < self.bytes.len() {
            result = self.settle(result);
        }
        self.bytes = outer;
        result
    }

    /// Ends a strict read, which must have taken everything.
    #[inline]
    pub(crate) fn finish(&self) -> Result<()> {
        match self.remaining() {
            [] => Ok(()),
            left => Err(trailing_bytes(left).at(self.position as u64)),
        }
    }

    /// The end of a confined field is known, so an examining read can go on from there.
    #[cold]
    fn settle<T: Field>(&mut self, result: Result<T>) -> Result<T> {
        let start = self.position;
        let left = self.take_rest();
        if let Some(tracer) = &mut self.tracer {
            tracer.skip(self.bytes, start);
        }
        match (result, &mut self.tracer) {
            (Ok(value), _) => self.fault(trailing_bytes(left).at(start as u64)).map(|()| value),
            (Err(error), Some(tracer)) if error.kind() != ErrorKind::Limit => {
                tracer.report(error);
                tracer.skipped = true;
                self.unpacked_len = None;
                Ok(T::blank())
            }
            (Err(error), _) => Err(error),
        }
    }

    /// Reads one field with its magic and suffix. `start` is where its record began.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn member<T: Field>(&mut self, mut site: Site<'_>, start: usize) -> Result<T> {
        let member = site.member;
        let around = |end: &str| Cow::Owned(format!("{}_{end}", member.name));
        self.literal(|| around("prefix"), "Fixed bytes before the field.", member.magic)?;
        let value = self.scoped(
            || member.name.into(),
            member.doc,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |reader| {
                let at = reader.position as u64;
                site.size = site.resolve_size(reader.position - start);
                let len = match (site.size, member.extent) {
                    (Some(size), _) => usable_size(size).map_err(|error| error.at(at))?,
                    (None, Extent::Until(end)) => {
                        let rest = reader.remaining();
                        memchr::memchr(end, rest).unwrap_or(rest.len())
                    }
                    _ => return T::read(reader, site),
                };
                if len > reader.remaining().len() {
                    return Err(reader.cut_short::<T>(len, site));
                }
                reader.confined(len, |reader| T::read(reader, site))
            },
        )?;
        self.literal(|| around("suffix"), "Fixed bytes after the field.", member.suffix)?;
        Ok(value)
    }

    /// Shows what there is of a field that the input ends in; the end is its only fault.
    #[cold]
    fn cut_short<T: Field>(&mut self, len: usize, site: Site<'_>) -> Error {
        let error = unexpected_end(len, self.remaining().len()).at(self.position as u64);
        if let Some(known) = self.tracer.as_ref().map(|tracer| tracer.errors.len()) {
            let _ = self.confined(self.remaining().len(), |reader| T::read(reader, site));
            self.tracer.iter_mut().for_each(|tracer| tracer.errors.truncate(known));
        }
        error
    }

    /// Whether an `Option` without a condition is present.
    #[inline]
    pub fn has(&self, member: &Member) -> bool {
        !self.remaining().is_empty() && self.remaining().starts_with(member.magic)
    }

    /// Reads `T` from `bytes`, which the input from `start` to here decodes to.
    pub(crate) fn decoded<T: Field>(
        &mut self,
        encoding: &'static str,
        start: usize,
        bytes: &[u8],
        site: Site<'_>,
    ) -> Result<T> {
        let known = self.tracer.as_mut().map_or(0, |tracer| {
            tracer.open("".into(), "", 0);
            tracer.errors.len()
        });
        let mut inner = Reader::new(bytes, self.allowance, self.tracer.as_deref_mut());
        let result = inner.confined(bytes.len(), |inner| T::read(inner, site));
        (self.allowance, self.unpacked_len) = (inner.allowance, inner.unpacked_len);
        if let Some(tracer) = &mut self.tracer {
            let span = tracer.take(bytes);
            tracer.current.decoded =
                Some(Box::new(Decoded { encoding, bytes: bytes.into(), span }));
            for error in &mut tracer.errors[known..] {
                *error = error.clone().leaving_layer(encoding, start);
            }
        }
        result.map_err(|error| error.leaving_layer(encoding, start))
    }

    /// Runs `read` for its spans alone: a fault in it is noted, and takes nothing from the value.
    pub(crate) fn glance<T: Field>(&mut self, site: Site<'_>) -> Result<()> {
        let skipped = self.tracer.as_ref().is_some_and(|tracer| tracer.skipped);
        self.confined(self.remaining().len(), |reader| T::read(reader, site))?;
        self.tracer.iter_mut().for_each(|tracer| tracer.skipped = skipped);
        Ok(())
    }

    /// Compares a checksum field with the bytes it covers.
    #[inline]
    pub fn verify_checksum<C: Checksum, T: From<C::Output> + PartialEq + core::fmt::Debug>(
        &mut self,
        field: Place<'_>,
        over: Over,
        stored: &T,
    ) -> Result<()> {
        let computed = T::from(C::compute(&self.bytes[over.bytes(field.marks)]));
        if computed == *stored {
            self.explain(field, || format!("correct {}", C::NAME));
            return Ok(());
        }
        let expected = format!("the {} {}", C::NAME, in_hex(&computed));
        self.fault(field.blame(Error::mismatch(ErrorKind::Checksum, expected, in_hex(stored))))
    }

    /// Compares a mirror field with its original.
    #[inline]
    pub fn verify_mirror(&mut self, field: Place<'_>, over: Over) -> Result<()> {
        let original = &self.bytes[over.bytes(field.marks)];
        let copy = &self.bytes[field.value_bytes()];
        if original == copy {
            self.explain(field, || "equals its original".into());
            return Ok(());
        }
        let expected = format!("a copy of {}", Excerpt(original));
        self.fault(field.blame(Error::mismatch(ErrorKind::Mirror, expected, Excerpt(copy))))
    }

    /// Compares a length or count with what it measures.
    #[inline]
    pub fn verify_measure(&mut self, field: Place<'_>, stored: Int, actual: Int) -> Result<()> {
        if stored == actual {
            return Ok(());
        }
        self.fault(field.blame(Error::mismatch(ErrorKind::Length, actual, stored)))
    }

    /// The decoded length of the field that was just read, unless it was skipped.
    #[inline]
    pub fn unpacked_len(&self) -> Option<Int> {
        self.unpacked_len.map(|len| len as Int)
    }

    /// Reports a declared assertion that does not hold.
    #[inline]
    pub fn verify_assertion(&mut self, field: Place<'_>, holds: bool) -> Result<()> {
        if holds { Ok(()) } else { self.fault(field.blame(field.member().broken_assertion())) }
    }

    #[inline]
    fn explain(&mut self, field: Place<'_>, meaning: impl FnOnce() -> String) {
        self.describe(|record| {
            let name = field.member().name;
            if let Some(span) = record.fields.iter_mut().find(|span| span.name == name) {
                span.meaning = Some(meaning());
            }
        });
    }
}

/// One field of the record that is being read or written.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    /// The record.
    pub record: &'static Record,
    /// The field's index in it.
    pub index: usize,
    /// The start of the record, the start of each field so far, and the end of the last.
    pub marks: &'a [usize],
}

impl Place<'_> {
    #[inline]
    fn member(self) -> &'static Member {
        &self.record.members[self.index]
    }

    #[inline]
    fn value_bytes(self) -> core::ops::Range<usize> {
        let member = self.member();
        let start = self.marks[self.index + 1] + member.magic.len();
        start..self.marks[self.index + 2] - member.suffix.len()
    }

    /// Gives an error this field's path and offset.
    #[inline]
    pub fn blame(self, error: Error) -> Error {
        error.at(self.marks[self.index + 1] as u64).within(self.member().name)
    }
}

#[cold]
fn unexpected_end(wanted: usize, left: usize) -> Error {
    let wanted = format!("{wanted} byte{}", if wanted == 1 { "" } else { "s" });
    Error::mismatch(ErrorKind::UnexpectedEnd, wanted, format_args!("only {left}"))
}

#[cold]
fn trailing_bytes(left: &[u8]) -> Error {
    let found = format!("{} more: {}", left.len(), Excerpt(left));
    Error::mismatch(ErrorKind::TrailingBytes, "no more bytes", found)
}

#[cold]
fn bad_magic(expected: &[u8], found: &[u8], start: usize) -> Error {
    let kind =
        if expected.starts_with(found) { ErrorKind::UnexpectedEnd } else { ErrorKind::Magic };
    Error::mismatch(kind, Excerpt(expected), Excerpt(found)).at(start as u64)
}

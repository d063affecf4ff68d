//! What surrounds a value: magic, extent, end mark, filler and suffix.

use alloc::borrow::Cow;
use alloc::format;

use binrw::Endian;

use super::{Reader, unexpected_end};
use crate::error::Term;
use crate::error::{Error, ErrorKind, Result};
use crate::escape::Excerpt;
use crate::field::bits::{self, span_of_bits};
use crate::field::number::Number;
use crate::field::{Field, Int, Site, marker_bytes, usable_size};
use crate::plan::Step;
use crate::schema::{BitRange, Extent, Marker, Member, Record};
use crate::span::Value;

/// The name of a span that stands beside a field.
fn beside(member: &Member, part: &str) -> Cow<'static, str> {
    format!("{}_{part}", member.name).into()
}

impl Reader<'_> {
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
                let start = reader.position;
                let len = reader.peek(expected.len()).len();
                match reader.take_as(len, |found| Value::of_literal(&found))? {
                    found if found == expected => Ok(()),
                    found => Err(bad_magic(expected, found, start)),
                }
            },
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn marker(&self, marker: &Marker, endian: Option<Endian>) -> Result<&'static [u8]> {
        marker_bytes(marker, endian).map_err(|error| error.at(self.position as u64))
    }

    /// Reads the magic of a struct or variant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin(&mut self, record: &'static Record, endian: Option<Endian>) -> Result<()> {
        self.describe(|span| span.doc = if span.doc.is_empty() { record.doc } else { span.doc });
        let magic = self.marker(&record.magic_marker, endian)?;
        self.literal(|| "magic".into(), "Fixed bytes that mark what follows.", magic)?;
        self.confirm_magic(magic);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn confirm_magic(&mut self, magic: &[u8]) {
        // Any file has a given single byte here and there.
        if magic.len() > 1
            && let Some(tracer) = &mut self.tracer
        {
            tracer.confirmed.magic_bytes += crate::examine::telling_len(magic);
        }
    }

    /// Runs `read` on the bytes before `terminator`, then reads that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn terminated<T: Field>(
        &mut self,
        terminator: &'static [u8; 1],
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let len = self.len_before(terminator, 1)?;
        let value = self.confined(len, read)?;
        if let Some(tracer) = &mut self.tracer {
            tracer.make_group(&self.bytes[..self.position]);
        }
        self.literal(|| "end".into(), "The byte that ends the value.", terminator)?;
        Ok(value)
    }

    /// The number of bytes before a mark that must come. Without it, all that is left is passed over.
    #[inline]
    pub(crate) fn len_before(&mut self, mark: &[u8], unit: usize) -> Result<usize> {
        self.find(mark, unit).ok_or_else(|| {
            let start = core::mem::replace(&mut self.position, self.end);
            missing_mark(mark).at(start as u64)
        })
    }

    /// Whether an `Option` without a condition is present.
    #[inline]
    pub fn is_present(&mut self, site: Site<'_>) -> Result<bool> {
        let magic = self.marker(&site.member.magic_marker, site.endian)?;
        if let Some((min, max)) = site.member.starts_with {
            return Ok(self.peek(1).iter().any(|byte| (min..=max).contains(byte)));
        }
        let trailer = site.reserve - site.member.suffix.len();
        Ok(if magic.is_empty() { self.has(trailer.saturating_add(1)) } else { self.next_is(magic) })
    }

    /// Reads one field, whose value `read` reads. `start` is where its record began.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn member<T: Field>(
        &mut self,
        mut site: Site<'_>,
        start: usize,
        read: impl Fn(&mut Self, Site<'_>) -> Result<T>,
    ) -> Result<T> {
        let member = site.member;
        let magic = self.marker(&member.magic_marker, site.endian)?;
        self.literal(|| beside(member, "prefix"), "Fixed bytes before the field.", magic)?;
        self.confirm_magic(magic);
        site.start_at(self.position - start);
        let value = if site.has_mark_or_filler::<T>() {
            self.marked(site, &read)?
        } else {
            self.scoped(
                || member.name.into(),
                member.doc,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |reader| match reader.extent(&site)? {
                    None => read(reader, site),
                    Some(len) if !reader.has(len) => Err(reader.cut_short(len, site, &read)),
                    Some(len) => reader.confined(len, |reader| read(reader, site.confined())),
                },
            )?
        };
        let suffix = self.marker(&member.suffix_marker, site.endian)?;
        self.literal(|| beside(member, "suffix"), "Fixed bytes after the field.", suffix)?;
        Ok(value)
    }

    /// The length that the field's directives give it, if they do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn extent(&mut self, site: &Site<'_>) -> Result<Option<usize>> {
        if let Some(size) = site.size {
            return usable_size(size).map(Some).map_err(|error| error.at(self.position as u64));
        }
        let found = match site.member.extent {
            Extent::Until(end) => self.find(&[end], 1),
            Extent::UntilBytes(end) => self.find(end, 1),
            Extent::UntilLastTarget => Some(self.len_of_targets()),
            Extent::UntilLast(mark) => {
                self.has(usize::MAX);
                let found = memchr::memmem::rfind(self.buffered(), mark);
                Some(found.ok_or_else(|| self.blame(missing_mark(mark)))?)
            }
            _ => return Ok(None),
        };
        Ok(Some(found.unwrap_or(self.end - self.position)))
    }

    /// Shows what there is of a field that the input ends in; the end is its only fault.
    #[cold]
    fn cut_short<T: Field>(
        &mut self,
        len: usize,
        site: Site<'_>,
        read: &impl Fn(&mut Self, Site<'_>) -> Result<T>,
    ) -> Error {
        let left = self.end - self.position;
        let error = unexpected_end(len, left).at(self.position as u64);
        if let Some(known) = self.tracer.as_ref().map(|tracer| tracer.errors.len()) {
            let _ = self.confined(left, |reader| read(reader, site.confined()));
            self.tracer.iter_mut().for_each(|tracer| tracer.errors.truncate(known));
        }
        error
    }

    /// Reads a field that has an `end` or a `fill`. The mark and the filler get spans of their own.
    fn marked<T: Field>(
        &mut self,
        site: Site<'_>,
        read: &impl Fn(&mut Self, Site<'_>) -> Result<T>,
    ) -> Result<T> {
        let member = site.member;
        let Some(len) = self.extent(&site).map_err(|error| error.within(member.name))? else {
            return self.value_and_mark(site, read);
        };
        if !self.has(len) {
            let name = || member.name.into();
            return self.scoped(name, member.doc, |reader| Err(reader.cut_short(len, site, read)));
        }
        self.confined(len, |reader| {
            let mut value = reader.value_and_mark(site.confined(), read)?;
            if site.is_slot() {
                reader.filler(member, &mut value)?;
            }
            Ok(value)
        })
    }

    fn value_and_mark<T: Field>(
        &mut self,
        site: Site<'_>,
        read: &impl Fn(&mut Self, Site<'_>) -> Result<T>,
    ) -> Result<T> {
        let member = site.member;
        let mark = self.marker(&member.end_marker, site.endian)?;
        let inner = Site { size: None, ..site };
        let value = self.scoped(
            || member.name.into(),
            member.doc,
            |reader| match reader.len_before_mark_or_filler::<T>(&site, mark)? {
                Some(len) => reader.confined(len, |reader| read(reader, inner.confined())),
                None => read(reader, inner),
            },
        )?;
        // A value that fills its slot has no room for the mark, and needs none.
        if !site.is_slot() || self.has(1) {
            self.literal(|| beside(member, "end"), "The mark that ends the field.", mark)?;
        }
        Ok(value)
    }

    /// `None` for a value that finds its own end.
    fn len_before_mark_or_filler<T: Field>(
        &mut self,
        site: &Site<'_>,
        mark: &[u8],
    ) -> Result<Option<usize>> {
        let unit = T::SHAPE.text_unit();
        if !site.is_cut_at_mark::<T>() {
            Ok(None)
        } else if mark.is_empty() {
            let filler = site.member.fill.unwrap_or(0);
            let used = self.buffered().iter().rposition(|&byte| byte != filler);
            let len = used.map_or(0, |last| last + 1).next_multiple_of(unit);
            Ok(Some(len.min(self.buffered().len())))
        } else if site.is_slot() {
            Ok(Some(self.find(mark, unit).unwrap_or(self.buffered().len())))
        } else {
            self.len_before(mark, unit).map(Some)
        }
    }

    /// Reads what a value leaves of its slot. Bytes that the value cannot keep would be lost.
    fn filler<T: Field>(&mut self, member: &Member, value: &mut T) -> Result<()> {
        let filler = member.fill.unwrap_or(0);
        let start = self.position;
        let len = self.buffered().len();
        if len == 0 {
            return Ok(());
        }
        let read = |reader: &mut Self| {
            let bytes = reader.take_as(len, Value::Bytes)?;
            let Some(first) = bytes.iter().position(|&byte| byte != filler) else { return Ok(()) };
            if value.keep_stale_bytes(&bytes[first..]) {
                return Ok(());
            }
            let expected = format!("only the filler {filler:02x} (`Str` can keep other bytes)");
            let error = Error::mismatch(ErrorKind::Syntax, expected, Excerpt(&bytes[first..]));
            reader.fault(error.at((start + first) as u64))
        };
        self.scoped(|| beside(member, "filler"), "What the value leaves of its field.", read)
    }

    /// Reads a field of `bits`. The position moves on with the last field of the shared bytes.
    pub fn bits<T: Number>(&mut self, site: Site<'_>, range: BitRange) -> Result<T> {
        let member = site.member;
        let start = self.position;
        let blame = |error: Error| error.at((start + range.offset / 8) as u64).within(member.name);
        let bytes = self.peek(range.bytes);
        if bytes.len() < range.bytes {
            return Err(blame(unexpected_end(range.bytes, bytes.len())));
        }
        let number = bits::get::<T>(bytes, range);
        self.describe(|record| record.fields.push(span_of_bits::<T>(member, range, start, number)));
        let value = T::checked(number);
        // After a fault no field will claim the other bits, and the position must not lag behind.
        self.position += if value.is_ok() { range.bytes_completed() } else { range.bytes };
        let value = value.map_err(blame)?;
        site.check_range(number).or_else(|error| self.fault(blame(error)))?;
        Ok(value)
    }

    /// The length of a body whose tag follows it, which has to be known before that is read.
    pub fn len_of_tagged_body(&mut self, site: &Site<'_>, step: &Step) -> Int {
        match (site.size, step.value.size) {
            (Some(size), _) => size,
            (None, Some(size)) => size as Int,
            (None, None) => self.rest_len(site.member.magic.len() + site.reserve) as Int,
        }
    }

    /// The length of the value at `site`, which reaches to a run whose length is stored at the end.
    /// `length` is the site of that field, and `after_run` the number of fixed bytes after the run.
    pub fn len_before_measured_run<T: Field + Number>(
        &mut self,
        site: &Site<'_>,
        length: Site<'_>,
        after_run: usize,
    ) -> Result<Int> {
        let left = self.rest_len(0) as Int;
        let framed = length.member.magic.len() + T::FACTS.size.unwrap_or(0) + length.reserve;
        let distance = (left - framed as Int).max(0);
        let run = length.member.measured(self.look_ahead::<T>(distance, length)?.number());
        let room = left - (site.member.magic.len() + site.member.suffix.len() + after_run) as Int;
        if !(0..=room).contains(&run) {
            let error =
                Error::mismatch(ErrorKind::Length, format_args!("at most {room} bytes"), run);
            return Err(error
                .at(self.position as u64 + distance as u64)
                .within(length.member.name));
        }
        Ok(room - run)
    }

    /// Reads a field that starts `distance` bytes ahead, without moving and without a span.
    pub fn look_ahead<T: Field>(&mut self, distance: Int, site: Site<'_>) -> Result<T> {
        let here = self.position as u64;
        let blame = |error: Error| error.at(here).within(site.member.name);
        let distance = usable_size(distance).map_err(blame)?;
        if !self.has(distance) {
            return Err(blame(unexpected_end(distance, self.buffered().len())));
        }
        let start = self.position + distance;
        let len = site.member.fixed_size().unwrap_or(usize::MAX);
        self.has(distance.saturating_add(len));
        let mut ahead = self.beside(self.input());
        ahead.position = start;
        ahead.member(site, start, T::read)
    }
}

#[cold]
fn bad_magic(expected: &[u8], found: &[u8], start: usize) -> Error {
    let kind =
        if expected.starts_with(found) { ErrorKind::UnexpectedEnd } else { ErrorKind::Magic };
    Error::unlike(kind, Term::bytes(expected), Term::bytes(found)).at(start as u64)
}

#[cold]
pub(crate) fn missing_mark(mark: &[u8]) -> Error {
    Error::mismatch(
        ErrorKind::UnexpectedEnd,
        format_args!("a closing {}", Excerpt(mark)),
        "the end",
    )
}

//! Output that is checked to read back as the value it came from.

use alloc::format;
use alloc::vec::Vec;

use crate::checksum::Checksum;
use crate::error::{Error, ErrorKind, Result};
use crate::escape::Excerpt;
use crate::field::number::{Number, measure};
use crate::field::{Field, Int, Site, usable_size};
use crate::schema::{Extent, Member, Over, Record};

/// Collects the bytes of a value.
#[derive(Default)]
pub struct Writer {
    bytes: Vec<u8>,
    /// What the next bytes must not be, lest a reader take them for part of what came before.
    forbidden: Vec<Forbidden>,
    /// The decompressed length of the compressed payload that was written last.
    pub(crate) unpacked_len: usize,
}

/// Bytes that may not come next.
#[derive(Clone, Copy)]
pub(crate) enum Forbidden {
    Anything,
    AllBut(u8),
    Digit { radix: u32 },
    Prefix(&'static [u8]),
}

impl Writer {
    /// The bytes of one value on its own.
    pub(crate) fn encode<T: Field>(value: &T, site: Site<'_>) -> Result<(Vec<u8>, usize)> {
        // Growing from nothing would take most of the time that a small value needs.
        let mut writer = Self { bytes: Vec::with_capacity(128), ..Self::default() };
        value.write(&mut writer, site)?;
        Ok((writer.bytes, writer.unpacked_len))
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
        if !self.forbidden.is_empty() && !bytes.is_empty() {
            self.check_boundary(bytes)?;
        }
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    fn check_boundary(&mut self, next: &[u8]) -> Result<()> {
        let clash = self.forbidden.drain(..).any(|rule| match rule {
            Forbidden::Anything => true,
            Forbidden::AllBut(end) => next[0] != end,
            Forbidden::Digit { radix } => char::from(next[0]).is_digit(radix),
            Forbidden::Prefix(prefix) => next.iter().zip(prefix).all(|(a, b)| a == b),
        });
        if clash {
            let message =
                format!("{} would be read back as part of the field before", Excerpt(next));
            return Err(Error::new(ErrorKind::Inconsistent, message));
        }
        Ok(())
    }

    pub(crate) fn forbid(&mut self, rule: Forbidden) {
        self.forbidden.push(rule);
    }

    /// Writes the magic of a struct or variant.
    #[inline]
    pub fn begin(&mut self, record: &'static Record) -> Result<()> {
        self.put(record.magic)
    }

    /// Ends a value, begun at `start`, that a reader takes up to the first `end` byte.
    pub(crate) fn close_before(&mut self, start: usize, end: u8) -> Result<()> {
        self.forbidden.clear();
        if memchr::memchr(end, self.since(start)).is_some() {
            let message = format!("the value holds {}, which would end it early", Excerpt(&[end]));
            return Err(Error::new(ErrorKind::Inconsistent, message));
        }
        Ok(())
    }

    /// Writes the terminator of the value that began at `start`.
    pub fn terminate(&mut self, start: usize, terminator: u8) -> Result<()> {
        self.close_before(start, terminator)?;
        self.put(&[terminator])
    }

    /// Writes one field with its magic and suffix. `start` is where its record began.
    pub fn member<T: Field>(&mut self, value: &T, site: Site<'_>, start: usize) -> Result<()> {
        self.framed(value, site, start).map_err(|error| error.within(site.member.json_step()))
    }

    fn framed<T: Field>(&mut self, value: &T, mut site: Site<'_>, start: usize) -> Result<()> {
        let member = site.member;
        let field_start = self.position();
        self.put(member.magic)?;
        let value_start = self.position();
        site.size = site.resolve_size(value_start - start);
        let size = site.size.map(usable_size).transpose()?;
        let pending = self.forbidden.len();
        value.write(self, site)?;
        let len = self.position() - value_start;
        match (size, member.extent) {
            (Some(size), _) if size != len => {
                let expected = format!("{size} bytes");
                return Err(Error::mismatch(ErrorKind::Length, expected, len));
            }
            // Rules made inside a field of known length end with it.
            (Some(_), _) | (_, Extent::MeasuredBy(_)) => {
                self.forbidden.truncate(if len == 0 { pending } else { 0 });
            }
            (_, Extent::Until(end)) => {
                self.close_before(value_start, end)?;
                self.forbid(Forbidden::AllBut(end));
            }
            _ => {}
        }
        self.put(member.suffix)?;
        if member.optional && member.condition.is_none() && self.position() == field_start {
            return Err(Error::new(
                ErrorKind::Inconsistent,
                "an empty value would be read back as none",
            ));
        }
        Ok(())
    }

    /// Writes an `Option`. `wanted` is the value of its condition, if it has one.
    pub fn optional<T: Field>(
        &mut self,
        value: &Option<T>,
        member: &'static Member,
        wanted: Option<bool>,
        write: impl FnOnce(&mut Self, &T) -> Result<()>,
    ) -> Result<()> {
        if let (Some(wanted), Some(condition)) = (wanted, member.condition)
            && wanted != value.is_some()
        {
            let (expected, found) = if wanted { ("a value", "none") } else { ("none", "a value") };
            let expected = format!("{expected}, because `{}` is {wanted}", condition.text);
            return Err(Error::mismatch(ErrorKind::Inconsistent, expected, found)
                .within(member.json_step()));
        }
        match (value, wanted) {
            (Some(value), _) => return write(self, value),
            (None, None) if member.magic.is_empty() => self.forbid(Forbidden::Anything),
            (None, None) => self.forbid(Forbidden::Prefix(member.magic)),
            (None, Some(_)) => {}
        }
        Ok(())
    }

    /// Holds the place of a field that is computed once the rest is written.
    pub fn reserve<T: Field>(&mut self, member: &'static Member) -> Result<()> {
        let unchecked = Site { range: None, ..Site::new(member) };
        self.member(&T::blank(), unchecked, 0)
    }

    /// The decompressed length of the field that was just written.
    pub fn unpacked_len(&self) -> Int {
        self.unpacked_len as Int
    }

    /// Fills in a length that was reserved.
    pub fn fill_len<T: Field + Number>(
        &mut self,
        slot: Slot<'_>,
        over: Over,
        bias: Int,
    ) -> Result<()> {
        let Slot { record, index, marks } = slot;
        // A length in digits that counts itself grows with them, so repeat until it stands.
        loop {
            let len = over.bytes(marks).len();
            let value: T = measure(
                &record.members[index],
                len as Int,
                bias,
                &record.members[over.last],
                "bytes",
            )?;
            self.fill_value(Slot { record, index, marks }, &value)?;
            if over.bytes(marks).len() == len {
                return Ok(());
            }
        }
    }

    /// Fills in the decompressed length of field `of`.
    pub fn fill_unpacked_len<T: Field + Number>(
        &mut self,
        slot: Slot<'_>,
        len: Int,
        of: usize,
    ) -> Result<()> {
        let value: T = measure(slot.member(), len, 0, &slot.record.members[of], "bytes")?;
        self.fill_value(slot, &value)
    }

    /// Fills in a checksum that was reserved.
    pub fn fill_checksum<C: Checksum, T: Field + From<C::Output>>(
        &mut self,
        slot: Slot<'_>,
        over: Over,
    ) -> Result<()> {
        let value = T::from(C::compute(&self.bytes[over.bytes(slot.marks)]));
        self.fill_value(slot, &value)
    }

    /// Fills in a mirror that was reserved.
    pub fn fill_mirror<T: Field>(&mut self, slot: Slot<'_>, over: Over) -> Result<()> {
        let copy = self.bytes[over.bytes(slot.marks)].to_vec();
        if let Some(size) = T::SHAPE.fixed_size().filter(|&size| size != copy.len()) {
            let expected = format!("an original of {size} bytes");
            return Err(
                Error::mismatch(ErrorKind::Mirror, expected, copy.len()).within(slot.member().name)
            );
        }
        self.fill(slot, &copy);
        Ok(())
    }

    fn fill_value<T: Field>(&mut self, slot: Slot<'_>, value: &T) -> Result<()> {
        let member = slot.member();
        let (bytes, _) =
            Self::encode(value, Site::new(member)).map_err(|error| error.within(member.name))?;
        self.fill(slot, &bytes);
        Ok(())
    }

    /// A number in digits can outgrow its placeholder, which moves all that follows.
    fn fill(&mut self, slot: Slot<'_>, bytes: &[u8]) {
        let member = slot.member();
        let start = slot.marks[slot.index + 1] + member.magic.len();
        let end = slot.marks[slot.index + 2] - member.suffix.len();
        if bytes.len() == end - start {
            return self.bytes[start..end].copy_from_slice(bytes);
        }
        self.bytes.splice(start..end, bytes.iter().copied());
        for mark in &mut slot.marks[slot.index + 2..] {
            *mark = *mark - end + start + bytes.len();
        }
    }
}

/// A reserved field of the record that is being written.
pub struct Slot<'a> {
    /// The record.
    pub record: &'static Record,
    /// The field's index in it.
    pub index: usize,
    /// The start of the record, the start of each field, and the end of the last.
    pub marks: &'a mut [usize],
}

impl Slot<'_> {
    fn member(&self) -> &'static Member {
        &self.record.members[self.index]
    }
}

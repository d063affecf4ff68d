//! Fields that are filled in once the rest of their record is written.

use alloc::format;

use binrw::Endian;

use super::{Ticket, Writer, placeholder};
use crate::checksum::Checksum;
use crate::checksum::covered::{Covered, gather};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, Int, Site, bits};
use crate::number::Spelling;
use crate::read::Place;
use crate::schema::{Member, Over, Record};
use crate::unpacking::Unpacked;

/// `Number::measure`. With it as a bound, a type that is no number would cause a second error.
type Measure<T> = fn(&Member, Int, &Member, &str) -> Result<T>;

/// A reserved field of the record that is being written.
pub struct Reserved<'a> {
    /// The record.
    pub record: &'static Record,
    /// The field's index in it.
    pub index: usize,
    /// The start of the record, the start of each field, and the end of the last.
    pub marks: &'a mut [usize],
    /// The field's byte order.
    pub endian: Option<Endian>,
    /// The spelling to use if it is that of the computed number.
    pub spelling: Spelling,
    /// Its ticket, if the next pass needs its value.
    pub ticket: Option<Ticket>,
}

impl Reserved<'_> {
    fn member(&self) -> &'static Member {
        &self.record.members[self.index]
    }
}

impl Writer {
    /// Holds the place of a field that is computed once the rest is written. With a ticket, that
    /// place is as wide as the field was in the previous pass.
    pub fn reserve<T: Field>(&mut self, site: Site<'_>, ticket: Option<Ticket>) -> Result<()> {
        if let Some(range) = site.member.bits {
            return self.put_bits(0, range);
        }
        let blank = ticket.map_or_else(placeholder, |ticket| self.recall(ticket));
        let blank: T = blank.map_err(|error| error.within(site.member.name))?;
        // No error is tolerated here, because filling the field in relies on these bytes.
        self.framed(&blank, Site { is_placeholder: true, ..site }, 0, T::write)
            .map_err(|error| error.within(site.member.json_step()))
    }

    /// Checks that a field with `computed_if` keeps a value exactly if its condition does not hold.
    pub fn check_kept(&mut self, member: &Member, is_computed: bool, is_kept: bool) -> Result<()> {
        let condition = member.computed_if.map_or("", |condition| condition.text);
        let message = match (is_computed, is_kept) {
            (true, true) => {
                format!("`{condition}` holds, so this field is computed; remove its value")
            }
            (false, false) => format!("`{condition}` does not hold, so this field needs a value"),
            _ => return Ok(()),
        };
        self.tolerate_error(Error::new(ErrorKind::Inconsistent, message).within(member.json_step()))
    }

    /// Fills in a length that was reserved.
    pub fn fill_len<T: Field>(
        &mut self,
        mut field: Reserved<'_>,
        over: Over,
        measure: Measure<T>,
        number: fn(&T) -> Int,
    ) -> Result<()> {
        // A length in digits that counts itself grows with them, so repeat until it stands.
        for _ in 0..8 {
            let len = over.bytes(field.marks).len();
            let measured = &field.record.members[over.last];
            let value = measure(field.member(), len as Int, measured, "bytes")?;
            self.fill_number(&mut field, number(&value), value)?;
            if over.bytes(field.marks).len() == len {
                return Ok(());
            }
        }
        let message =
            "this length counts itself, and no spelling of it has the length that it says";
        Err(Error::new(ErrorKind::Length, message).within(field.member().name))
    }

    /// Fills in the decompressed length of field `of`.
    pub fn fill_unpacked_len<T: Field>(
        &mut self,
        mut field: Reserved<'_>,
        unpacked: &Unpacked,
        of: usize,
        measure: Measure<T>,
        number: fn(&T) -> Int,
    ) -> Result<()> {
        let len = unpacked.len.unwrap_or(0);
        let value = measure(field.member(), len, &field.record.members[of], "bytes")?;
        self.fill_number(&mut field, number(&value), value)
    }

    /// Fills in a checksum that was reserved.
    pub fn fill_checksum<C: Checksum, T: Field + From<C::Output>>(
        &mut self,
        mut field: Reserved<'_>,
        over: Over,
    ) -> Result<()> {
        let value = T::from(C::compute(&self.bytes[over.bytes(field.marks)]));
        self.fill_value(&mut field, value)
    }

    /// The same for a checksum of several parts.
    pub fn fill_checksum_of<C: Checksum, T: Field + From<C::Output>>(
        &mut self,
        mut field: Reserved<'_>,
        parts: &[Covered<'_>],
    ) -> Result<()> {
        let place = Place { record: field.record, index: field.index, marks: field.marks };
        let covered = gather(&self.bytes, place, parts).unwrap_or_default();
        self.fill_value(&mut field, T::from(C::compute(&covered)))
    }

    /// Fills in a mirror that was reserved.
    pub fn fill_mirror<T: Field>(&mut self, mut field: Reserved<'_>, over: Over) -> Result<()> {
        let copy = self.bytes[over.bytes(field.marks)].to_vec();
        if let Some(size) = T::FACTS.size.filter(|&size| size != copy.len()) {
            let expected = format!("an original of {size} bytes");
            let error = Error::mismatch(ErrorKind::Mirror, expected, copy.len());
            return Err(error.within(field.member().name));
        }
        self.fill(&mut field, &copy)
    }

    fn fill_number<T: Field>(
        &mut self,
        field: &mut Reserved<'_>,
        number: Int,
        value: T,
    ) -> Result<()> {
        let Some(range) = field.member().bits else { return self.fill_value(field, value) };
        field.ticket.map_or(Ok(()), |ticket| self.note(ticket, &value))?;
        let start = field.marks[field.index + 1];
        bits::set(&mut self.bytes[start..], range, number);
        Ok(())
    }

    fn fill_value<T: Field>(&mut self, field: &mut Reserved<'_>, value: T) -> Result<()> {
        let member = field.member();
        let value = value.with_spelling(field.spelling);
        field.ticket.map_or(Ok(()), |ticket| self.note(ticket, &value))?;
        if member.stored_in.is_some() {
            return Ok(());
        }
        let site = Site::new(member, field.endian);
        if let (Some(len), Some(endian), None) =
            (T::FACTS.window(), site.window_order::<T>(), member.range)
        {
            let start = field.marks[field.index + 1] + member.magic.len();
            if value.to_window(&mut self.bytes[start..][..len], endian).is_some() {
                return Ok(());
            }
        }
        let bytes = Self::encode(&value, site).map_err(|error| error.within(member.name))?;
        self.fill(field, &bytes)
    }

    /// A number in digits can outgrow its placeholder, which moves all that follows.
    fn fill(&mut self, field: &mut Reserved<'_>, bytes: &[u8]) -> Result<()> {
        let member = field.member();
        let start = field.marks[field.index + 1] + member.magic.len();
        let end = field.marks[field.index + 2] - member.suffix.len();
        if bytes.len() == end - start {
            self.bytes[start..end].copy_from_slice(bytes);
            return Ok(());
        }
        self.bytes.splice(start..end, bytes.iter().copied());
        let shift = |place: &mut usize| *place = *place - end + start + bytes.len();
        field.marks[field.index + 2..].iter_mut().for_each(shift);
        for (layer, _) in self.layers.found.iter_mut().filter(|(layer, _)| layer.start >= end) {
            shift(&mut layer.start);
            shift(&mut layer.end);
        }
        if self.last_end != usize::MAX && member.placed_by.is_none() {
            shift(&mut self.last_end);
        }
        if self.last_place_used >= end {
            let message = "this number takes more bytes than were left for it, which moves a later \
                           field that uses `position`; give it a type of a fixed size";
            return Err(Error::new(ErrorKind::Unsupported, message).within(member.name));
        }
        Ok(())
    }
}

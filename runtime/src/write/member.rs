//! What surrounds a value: magic, extent, end mark, filler and suffix.

use alloc::format;

use binrw::Endian;

use super::{Enclosure, Forbidden, Writer};
use crate::Limits;
use crate::error::{Error, ErrorKind, Result};
use crate::escape::Excerpt;
use crate::field::choice::check_first_byte;
use crate::field::number::Number;
use crate::field::padding::end_aligned;
use crate::field::{Field, Int, Site, bits, marker_bytes, usable_size};
use crate::read::find;
use crate::schema::{BitRange, Extent, Record};

impl Writer {
    /// Writes the magic of a struct or variant.
    #[inline]
    pub fn begin(&mut self, record: &'static Record, endian: Option<Endian>) -> Result<()> {
        self.put(marker_bytes(&record.magic_marker, endian)?)
    }

    /// Ends a value that a reader takes up to the first `mark` at a multiple of `unit`.
    pub(crate) fn close_before(
        &mut self,
        value: Enclosure,
        mark: &[u8],
        unit: usize,
    ) -> Result<()> {
        self.close(value);
        let bytes = self.since(value.start);
        // The last bytes of the value and the first of the mark may look like the mark too.
        let seam_start = bytes.len().saturating_sub(mark.len()) / unit * unit;
        let is_found_at_its_place = || {
            let seam = [&bytes[seam_start..], mark].concat();
            find(&seam, mark, unit) == Some(bytes.len() - seam_start)
        };
        if find(bytes, mark, unit).is_some() || (mark.len() > 1 && !is_found_at_its_place()) {
            let message = format!("the value holds {}, which would end it early", Excerpt(mark));
            return Err(Error::new(ErrorKind::Inconsistent, message));
        }
        Ok(())
    }

    /// Runs `write`, and then writes `terminator`.
    #[inline]
    pub fn terminated(
        &mut self,
        terminator: &'static [u8; 1],
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let value = self.enclose();
        write(self)?;
        self.close_before(value, terminator, 1)?;
        self.put(terminator)
    }

    /// Writes one field, whose value `write` writes. `start` is where its record began.
    #[inline]
    pub fn member<T: Field>(
        &mut self,
        value: &T,
        site: Site<'_>,
        start: usize,
        write: impl FnOnce(&T, &mut Self, Site<'_>) -> Result<()>,
    ) -> Result<()> {
        let enclosure = self.enclose();
        self.framed(value, site, start, write).or_else(|error| {
            self.close(enclosure);
            self.tolerate_error(error.within(site.member.json_step()))
        })
    }

    #[inline]
    pub(super) fn framed<T: Field>(
        &mut self,
        value: &T,
        mut site: Site<'_>,
        start: usize,
        write: impl FnOnce(&T, &mut Self, Site<'_>) -> Result<()>,
    ) -> Result<()> {
        let member = site.member;
        let field_start = self.position();
        self.put(marker_bytes(&member.magic_marker, site.endian)?)?;
        site.start_at(self.position() - start);
        if let Some(Err(error)) = site.size.map(usable_size) {
            self.tolerate_error(error)?;
            site.size = None;
        }
        let size = site.size.map(|size| size as usize);
        let enclosure = self.enclose();
        let is_confined = !matches!(member.extent, Extent::Natural) || site.is_measured_later;
        let inner = if is_confined { site.confined() } else { site };
        if site.has_mark_or_filler::<T>() {
            self.marked(value, inner, size, write)?;
        } else {
            write(value, self, inner)?;
        }
        let len = self.position() - enclosure.start;
        match (size, &member.extent) {
            (Some(size), _) if size != len => {
                return Err(Error::mismatch(ErrorKind::Length, format!("{size} bytes"), len));
            }
            (_, Extent::Until(end)) => self.close_until(enclosure, core::slice::from_ref(end))?,
            (_, Extent::UntilBytes(end)) => self.close_until(enclosure, end)?,
            (_, Extent::UntilLast(_)) => {
                self.close(enclosure);
                self.assume_because(
                    "a reader looks for the last mark after this field",
                    len as Int,
                );
            }
            (_, Extent::UntilLastTarget) => {
                self.close(enclosure);
                self.assume_because("no gap may follow the last target of this region", len as Int);
            }
            _ if is_confined => self.close(enclosure),
            _ => {}
        }
        if site.takes_rest {
            self.took_rest(&site);
        }
        self.put(marker_bytes(&member.suffix_marker, site.endian)?)?;
        check_first_byte(member.starts_with, self.since(field_start))?;
        if member.optional
            && member.condition.is_none()
            && !member.is_behind_null
            && self.position() == field_start
        {
            let message = "an empty value would be read back as none";
            return Err(Error::new(ErrorKind::Inconsistent, message));
        }
        Ok(())
    }

    fn close_until(&mut self, value: Enclosure, end: &'static [u8]) -> Result<()> {
        self.close_before(value, end, 1)?;
        self.forbid(Forbidden::AllBut(end));
        Ok(())
    }

    /// Writes a value that has an `end` or a `fill`, with its mark and its filler.
    fn marked<T: Field>(
        &mut self,
        value: &T,
        site: Site<'_>,
        size: Option<usize>,
        write: impl FnOnce(&T, &mut Self, Site<'_>) -> Result<()>,
    ) -> Result<()> {
        let mark = marker_bytes(&site.member.end_marker, site.endian)?;
        let filler = site.member.fill.unwrap_or(0);
        let enclosure = self.enclose();
        let inner = Site { size: None, ..site };
        if !site.is_cut_at_mark::<T>() {
            write(value, self, inner)?;
        } else if mark.is_empty() {
            write(value, self, inner.confined())?;
            self.close(enclosure);
            let last_unit = self.since(enclosure.start).rchunks(T::SHAPE.text_unit()).next();
            if last_unit.is_some_and(|unit| unit.iter().all(|&byte| byte == filler)) {
                let message = format!("it ends with {filler:02x}, which would be read as filler");
                return Err(Error::new(ErrorKind::Inconsistent, message));
            }
        } else {
            write(value, self, inner.confined())?;
            self.close_before(enclosure, mark, T::SHAPE.text_unit())?;
        }

        let Some(size) = size.filter(|_| site.is_slot()) else { return self.put(mark) };
        Limits::DEFAULT.check_payload("the field", size as u64)?;
        let len = self.position() - enclosure.start;
        if len == size {
            return Ok(());
        }
        let Some(room) = size.checked_sub(len + mark.len()) else {
            return Err(Error::mismatch(ErrorKind::Length, format!("at most {size} bytes"), len));
        };
        self.put(mark)?;
        self.put(&end_aligned(value.stale_bytes(), room, filler))
    }

    /// Writes an `Option`. `wanted` is the value of its condition, if that is known.
    pub fn optional<T>(
        &mut self,
        value: Option<&T>,
        site: Site<'_>,
        wanted: Option<bool>,
        write: impl FnOnce(&mut Self, &T) -> Result<()>,
    ) -> Result<()> {
        let member = site.member;
        match (member.condition, wanted) {
            (Some(condition), Some(wanted)) if wanted != value.is_some() => {
                let (expected, found) =
                    if wanted { ("a value", "none") } else { ("none", "a value") };
                let expected = format!("{expected}, because `{}` is {wanted}", condition.text);
                let error = Error::mismatch(ErrorKind::Inconsistent, expected, found);
                self.tolerate_error(error.within(member.json_step()))?;
            }
            (Some(_), None) => self.assume(value.is_some().into()),
            (None, _) if let (Some((min, max)), None) = (member.starts_with, value) => {
                self.forbid(Forbidden::Between(min, max));
            }
            (None, _) if value.is_none() => {
                match marker_bytes(&member.magic_marker, site.endian)? {
                    [] => self
                        .took_rest(&Site { reserve: site.reserve - member.suffix.len(), ..site }),
                    magic => self.forbid(Forbidden::Prefix(magic)),
                }
            }
            _ => {}
        }
        value.map_or(Ok(()), |value| write(self, value))
    }

    /// Writes a field of `bits`. The shared bytes go out with the last of their fields.
    pub fn bits<T: Number>(&mut self, value: &T, site: Site<'_>, range: BitRange) -> Result<()> {
        let number = value.int();
        let checked = site.check_range(number).and_then(|()| bits::check::<T>(number, range));
        checked.map_err(|error| error.within(site.member.json_step()))?;
        self.put_bits(number, range)
    }

    pub(super) fn put_bits(&mut self, number: Int, range: BitRange) -> Result<()> {
        self.shared_bytes.resize(range.bytes, 0);
        bits::set(&mut self.shared_bytes, range, number);
        if range.bytes_completed() == 0 {
            return Ok(());
        }
        let bytes = core::mem::take(&mut self.shared_bytes);
        self.put(&bytes)
    }
}

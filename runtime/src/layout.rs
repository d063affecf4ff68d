//! Typed access to the fields of a file that does not read as a whole.

use core::marker::PhantomData;
use core::ops::Range;

use crate::field::{Endian, Field, Int, Reader, Site, Writer};
use crate::plan::{Step, record_of};
use crate::read::unexpected_end;
use crate::schema::{BitRange, Member, Order};
use crate::{Error, ErrorKind, FixedField, Format, Keep, Options, Result};

/// The magic, the size and the fields of a struct with named fields, for code that repairs.
///
/// Computed fields are there too, and nothing is checked against anything else. A field that is
/// renamed fails to compile wherever it is used.
///
/// ```
/// use savespec::checksum::Crc32;
/// use savespec::{Format, Layout};
///
/// #[savespec::format]
/// #[brw(little, magic = b"SV")]
/// struct Save {
///     gold: u16,
///     #[spec(checksum = Crc32, over = ..)]
///     crc: u32,
/// }
///
/// const CRC_OFFSET: usize = Save::FIELDS.crc.offset().unwrap();
/// assert_eq!((Save::MAGIC, Save::SIZE, CRC_OFFSET), (&b"SV"[..], Some(8), 4));
///
/// let mut bytes = Save { gold: 250 }.to_bytes()?;
/// Save::FIELDS.crc.set(&mut bytes, &7)?;
/// assert!(Save::from_bytes(&bytes).is_err());
/// assert_eq!((Save::FIELDS.gold.get(&bytes)?, Save::FIELDS.crc.get(&bytes)?), (250, 7));
/// # Ok::<(), savespec::Error>(())
/// ```
pub trait Layout: Format {
    /// The fixed bytes in front. A number whose order is inherited is given as little-endian.
    const MAGIC: &'static [u8] = record_of(&Self::SHAPE, 0).magic;
    /// The encoded length, if every value has the same.
    const SIZE: Option<usize> = Self::FACTS.size;
    /// An [`Accessor`] for each field, under the field's name.
    const FIELDS: Self::Fields;
    /// The type of [`FIELDS`](Self::FIELDS), which has no name of its own.
    type Fields;
}

/// One field, of type `T`, in the bytes of a `Holder`. See [`Layout`].
pub struct Accessor<'a, Holder, T> {
    index: usize,
    /// How a field of `bits` becomes a `T` and back, which no bound on `T` could say for it alone.
    bits: Option<BitConversion<T>>,
    options: Options<'a>,
    holder: PhantomData<fn() -> Holder>,
}

struct BitConversion<T> {
    get: fn(&[u8], BitRange) -> Result<T>,
    set: fn(&T, &mut [u8], BitRange) -> Result<()>,
}

impl<Holder, T> Accessor<'_, Holder, T> {
    #[doc(hidden)]
    pub const fn new(index: usize) -> Self {
        Self { index, bits: None, options: Options::DEFAULT, holder: PhantomData }
    }

    #[doc(hidden)]
    pub const fn of_bits(
        index: usize,
        get: fn(&[u8], BitRange) -> Result<T>,
        set: fn(&T, &mut [u8], BitRange) -> Result<()>,
    ) -> Self {
        let conversion = BitConversion { get, set };
        Self { index, bits: Some(conversion), options: Options::DEFAULT, holder: PhantomData }
    }
}

impl<Holder: Format, T: Field> Accessor<'_, Holder, T> {
    const fn member(&self) -> &'static Member {
        &record_of(&Holder::SHAPE, 0).members[self.index]
    }

    const fn step(&self) -> &'static Step {
        &Holder::PLANS[0][self.index]
    }

    /// The same field of a holder that needs arguments, a byte order or other limits.
    pub fn with<'b>(self, options: Options<'b>) -> Accessor<'b, Holder, T> {
        Accessor { index: self.index, bits: self.bits, options, holder: PhantomData }
    }

    /// Its name, as paths spell it.
    pub const fn name(&self) -> &'static str {
        self.member().name
    }

    /// The offset of its value, if that is fixed. For `bits` it is that of the bytes they share.
    pub const fn offset(&self) -> Option<usize> {
        match self.step().start {
            Some(_) if self.member().placed_by.is_some() => None,
            Some(start) => Some(start + self.member().magic.len()),
            None => None,
        }
    }

    /// The length of its value, if that is fixed. For `bits` it is that of the bytes they share.
    pub const fn size(&self) -> Option<usize> {
        let member = self.member();
        match (member.bits, self.step().framed.size) {
            (Some(range), _) => Some(range.bytes),
            (None, Some(size)) => Some(size - member.magic.len() - member.suffix.len()),
            (None, None) => None,
        }
    }

    /// The field without its holder's schema. Make a constant of it.
    ///
    /// # Panics
    /// Unless the field is a plain value with a fixed offset, size and byte order. For a constant,
    /// that is an error of the compiler.
    pub const fn fixed(&self) -> FixedField<T> {
        let member = self.member();
        let (Some(start), Some(len)) = (self.offset(), self.size()) else {
            panic!("this field has no fixed offset and size")
        };
        let is_framed = !member.end.is_empty() || !member.delimiter.is_empty();
        let is_converted = member.bits.is_some() || member.fill.is_some() || member.is_mapped;
        let fills_its_place = match T::FACTS.size {
            Some(size) => size == len,
            None => true,
        };
        assert!(
            T::FACTS.has_window && fills_its_place && !is_framed && !is_converted,
            "this field needs the general reader; use `get` and `set` of its accessor"
        );
        let order = match member.order {
            Order::Inherited => record_of(&Holder::SHAPE, 0).order,
            own => own,
        };
        let endian = match order.fixed() {
            Some(endian) => endian,
            None if T::FACTS.needs_order => panic!("this field has no fixed byte order"),
            None => Endian::Little,
        };
        FixedField::new(start, len, endian)
    }

    /// Where its value is in `bytes`. A place that is not fixed is found by an examining read.
    ///
    /// # Errors
    /// If `bytes` end before the field does, or reading does not get as far.
    pub fn locate(&self, bytes: &[u8]) -> Result<Range<usize>> {
        let has_fixed_value = self.member().end.is_empty() && self.member().fill.is_none();
        if let (Some(start), Some(len), true) = (self.offset(), self.size(), has_fixed_value) {
            let left = bytes.len().saturating_sub(start);
            let error = || unexpected_end(len, left).at(start.min(bytes.len()) as u64);
            return if len <= left {
                Ok(start..start + len)
            } else {
                Err(error().within(self.name()))
            };
        }
        let examined = Holder::examine_with(bytes, &self.options.keep(Keep::Compact));
        let Some(span) = examined.span.find(self.name()) else {
            let absent =
                || Error::new(ErrorKind::Absent, "this field is not there").within(self.name());
            return Err(examined.errors.into_iter().next_back().unwrap_or_else(absent));
        };
        Ok(match self.member().bits {
            Some(range) => {
                let start = (span.bit_offset as usize - range.offset) / 8;
                start..start + range.bytes
            }
            None => span.bytes().start as usize..span.bytes().end as usize,
        })
    }

    /// The site of the value alone, in `len` bytes and without the checks of its field.
    fn site(&self, len: usize) -> Site<'static> {
        let member = self.member();
        let is_chosen = |order| matches!(order, Order::If(..));
        let has_known_order =
            !is_chosen(member.order) && !is_chosen(record_of(&Holder::SHAPE, 0).order);
        Site {
            size: Some(len as Int),
            is_placeholder: true,
            is_item: member.delimiter.is_empty(),
            ..Site::new(member, self.options.endian.filter(|_| has_known_order))
        }
    }

    /// Its value in `bytes`, whatever is wrong with the other fields.
    ///
    /// # Errors
    /// As [`locate`](Self::locate); bytes that are no `T`; or a `T` that needs something from the
    /// other fields, such as arguments.
    pub fn get(&self, bytes: &[u8]) -> Result<T> {
        let place = self.locate(bytes)?;
        let own = &bytes[place.clone()];
        let value = match (&self.bits, self.member().bits) {
            (Some(conversion), Some(range)) => (conversion.get)(own, range),
            _ => Reader::new(own, self.options.limits, None)
                .confined(own.len(), |reader| T::read(reader, self.site(own.len()))),
        };
        value.map_err(|error| error.shifted(place.start as u64).within(self.name()))
    }

    /// Overwrites its value in `bytes`, and nothing else: no length or checksum follows.
    ///
    /// # Errors
    /// As [`locate`](Self::locate), or a value of another length than the old one.
    pub fn set(&self, bytes: &mut [u8], value: &T) -> Result<()> {
        let place = self.locate(bytes)?;
        let own = &mut bytes[place];
        let blame = |error: Error| error.within(self.name());
        if let (Some(conversion), Some(range)) = (&self.bits, self.member().bits) {
            return (conversion.set)(value, own, range).map_err(blame);
        }
        let new =
            Writer::new(&self.options.limits).whole(value, self.site(own.len())).map_err(blame)?;
        if new.len() != own.len() {
            let expected = format_args!("{} bytes", own.len());
            return Err(blame(Error::mismatch(ErrorKind::Length, expected, new.len())));
        }
        own.copy_from_slice(&new);
        Ok(())
    }
}

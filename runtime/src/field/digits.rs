//! Numbers spelt in ASCII. Each value has one spelling, and only that one is read.

use alloc::format;

use super::number::{Number, accept, in_bounds, number_methods};
use super::*;
use crate::escape::Excerpt;
use crate::expression::{Kind, Operand, Whole};
use crate::write::Forbidden;

/// An integer in decimal digits: exactly `WIDTH` of them, or with 0 as many as it needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Dec<T, const WIDTH: usize = 0>(pub T);

/// An integer in lower-case hex digits: exactly `WIDTH` of them, or with 0 as many as it needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hex<T, const WIDTH: usize = 0>(pub T);

#[derive(Clone, Copy)]
struct Digits {
    radix: u32,
    width: usize,
    signed: bool,
}

impl Digits {
    const fn new<T: Number>(radix: u32, width: usize) -> Self {
        assert!(width <= 20, "no integer has that many digits; use a width up to 20");
        assert!(T::MAX <= u64::MAX as Int, "numbers in digits have at most 64 bits");
        Self { radix, width, signed: width == 0 && T::MIN < 0 }
    }

    const fn shape(self) -> Shape {
        let width = if self.width == 0 { None } else { Some(self.width) };
        Shape::Digits { radix: self.radix, width, signed: self.signed }
    }

    const fn highest<T: Number>(self) -> Int {
        let highest = (self.radix as Int).pow(self.width as u32) - 1;
        if self.width > 0 && highest < T::MAX { highest } else { T::MAX }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<T: Number>(self, reader: &mut Reader<'_>, site: Site<'_>) -> Result<T> {
        let start = reader.position();
        let negative = self.signed && reader.next_is(b"-");
        let first = usize::from(negative);
        // One digit more than any integer has is enough to tell that a number is too large.
        let most = if self.width == 0 { 21 } else { self.width };
        let (mut magnitude, mut len): (Int, usize) = (0, 0);
        while len < most && reader.has(first + len + 1) {
            let byte = reader.buffered()[first + len];
            let digit = match byte {
                b'0'..=b'9' => byte - b'0',
                b'a'..=b'f' if self.radix == 16 => byte - b'a' + 10,
                _ => break,
            };
            magnitude = magnitude * Int::from(self.radix) + Int::from(digit);
            len += 1;
        }
        let rest = reader.buffered();
        let well_spelt = match self.width {
            0 => len > 0 && (rest[first] != b'0' || (len == 1 && !negative)),
            width => len == width,
        };
        if !well_spelt {
            let error = self.misspelt(rest, first + len == rest.len());
            reader.take(first + len)?;
            return Err(error.at(start as u64));
        }
        reader.take(first + len)?;
        let int = if negative { -magnitude } else { magnitude };
        let value = T::checked(int).map_err(|error| error.at(start as u64))?;
        accept(reader, site, start, int)?;
        Ok(value)
    }

    #[cold]
    fn misspelt(self, found: &[u8], at_end: bool) -> Error {
        let digits = if self.radix == 16 { "lower-case hex digits" } else { "decimal digits" };
        let expected = match self.width {
            0 => format!("{digits} without a leading zero"),
            width => format!("{width} {digits}"),
        };
        let cut = at_end && (self.width > 0 || found.is_empty());
        Error::mismatch(
            if cut { ErrorKind::UnexpectedEnd } else { ErrorKind::Syntax },
            expected,
            Excerpt(found),
        )
    }

    fn write<T: Number>(self, value: &T, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        let int = value.int();
        let width = self.width;
        T::checked(int)?;
        site.check_range(int)?;
        let sign = if int < 0 { "-" } else { "" };
        let magnitude = int.abs();
        let text = match self.radix {
            16 => format!("{sign}{magnitude:0width$x}"),
            _ => format!("{sign}{magnitude:0width$}"),
        };
        writer.put(text.as_bytes())?;
        if width == 0 {
            writer.forbid(Forbidden::Digit { radix: self.radix });
        }
        Ok(())
    }
}

macro_rules! spelt {
    ($($name:ident $radix:literal)*) => {$(
        impl<T, const WIDTH: usize> From<T> for $name<T, WIDTH> {
            fn from(value: T) -> Self {
                Self(value)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: Number, const WIDTH: usize> Operand for $name<T, WIDTH> {
            const KIND: Kind = T::KIND;

            #[inline]
            fn whole(&self) -> Whole {
                self.0.whole()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: Number, const WIDTH: usize> Number for $name<T, WIDTH> {
            const MIN: Int = if WIDTH == 0 { T::MIN } else { 0 };
            const MAX: Int = Digits::new::<T>($radix, WIDTH).highest::<T>();

            #[inline]
            fn checked(int: Int) -> Result<Self> {
                T::checked(in_bounds::<Self>(int)?).map(Self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: Number, const WIDTH: usize> Field for $name<T, WIDTH> {
            const SHAPE: Shape = Digits::new::<T>($radix, WIDTH).shape();

            #[inline]
            fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
                const { Digits::new::<T>($radix, WIDTH) }.read(reader, site)
            }

            fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
                Digits::new::<T>($radix, WIDTH).write(self, writer, site)
            }

            number_methods!();
        }
    )*};
}
spelt!(Dec 10 Hex 16);

//! Binary numbers, which binrw reads and writes.

use alloc::format;
use alloc::vec::Vec;

use super::*;
use crate::expression::Operand;
use crate::schema::{BitRange, Member};
use crate::span::Value;

/// A field type that stands for a whole number, and can be made from one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot hold a length, a count, bits or a variant's number",
    label = "not a number",
    note = "use an integer type, or one such as `savespec::Dec<_>` or `savespec::Leb128`"
)]
pub trait Number: Operand + Sized {
    /// The lowest value.
    const MIN: Int;
    /// The highest value.
    const MAX: Int;

    /// The value `int`, or an error that says which there are.
    fn checked(int: Int) -> Result<Self>;

    /// The value `int`, if there is one.
    #[inline]
    fn exactly(int: Int) -> Option<Self> {
        Self::checked(int).ok()
    }

    /// The inverse of `checked`.
    #[inline]
    fn number(&self) -> Int {
        self.int()
    }

    /// The value of `field`, which stores that `measured` has `len` of what `noun` names.
    #[inline]
    fn measure(field: &Member, len: Int, measured: &Member, noun: &str) -> Result<Self> {
        measure(field, len, measured, noun)
    }

    /// The lowest and highest number that this type, and the bits and range of `field`, allow.
    fn bounds(field: &Member) -> (Int, Int) {
        bounds::<Self>(field)
    }

    /// The value of a field of `bits` in the bytes that it shares.
    fn from_bits(bytes: &[u8], range: BitRange) -> Result<Self> {
        Self::checked(bits::get::<Self>(bytes, range))
    }

    /// The inverse of `from_bits`.
    fn to_bits(&self, bytes: &mut [u8], range: BitRange) -> Result<()> {
        bits::check::<Self>(self.int(), range).map(|()| bits::set(bytes, range, self.int()))
    }

    /// Reads a field of `bits`.
    fn read_bits(reader: &mut Reader<'_>, site: Site<'_>, range: BitRange) -> Result<Self> {
        reader.bits(site, range)
    }

    /// Writes a field of `bits`.
    fn write_bits(&self, writer: &mut Writer, site: Site<'_>, range: BitRange) -> Result<()> {
        writer.bits(self, site, range)
    }

    /// How a span shows the value `int`.
    fn shown(int: Int) -> Value {
        Value::Int(int)
    }
}

/// Checks that `int` lies between the lowest and the highest value of `T`.
#[inline]
pub(crate) fn in_bounds<T: Number>(int: Int) -> Result<Int> {
    if (T::MIN..=T::MAX).contains(&int) { Ok(int) } else { Err(out_of_range(T::MIN, T::MAX, int)) }
}

#[inline]
fn measure<T: Number>(field: &Member, len: Int, measured: &Member, noun: &str) -> Result<T> {
    let (min, max) = bounds::<T>(field);
    let unit = field.unit as Int;
    let unbiased = len - field.bias();
    let expected = if unbiased % unit != 0 {
        format!("a multiple of {unit} {noun}, which is what `{}` counts", field.name)
    } else if (min..=max).contains(&(unbiased / unit)) {
        return T::checked(unbiased / unit).map_err(|error| error.within(measured.json_step()));
    } else {
        let min = field.measured(min).max(0);
        let max = field.measured(max);
        format!("{min} to {max} {noun}, which is what `{}` can hold", field.name)
    };
    Err(Error::mismatch(ErrorKind::OutOfRange, expected, len).within(measured.json_step()))
}

/// The lowest and highest number that the type, the bits and the range of a field allow.
pub(crate) fn bounds<T: Number>(field: &Member) -> (Int, Int) {
    let limits = [field.range, field.bits.map(bits::bounds::<T>)].into_iter().flatten();
    limits.fold((T::MIN, T::MAX), |(min, max), (low, high)| (min.max(low), max.min(high)))
}

/// Reads a value of one window, whose bytes are all valid.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_binary<T: Field>(reader: &mut Reader<'_>, site: Site<'_>) -> Result<T> {
    let start = reader.position() as u64;
    let endian = site.order(size_of::<T>() > 1).map_err(|error| error.at(start))?;
    T::from_window(reader.take(size_of::<T>())?, endian).ok_or_else(|| refused().at(start))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn write_binary<T: Field>(value: &T, writer: &mut Writer, site: Site<'_>) -> Result<()> {
    let mut buffer = [0; 16];
    let bytes = &mut buffer[..size_of::<T>()];
    value.to_window(bytes, site.order(size_of::<T>() > 1)?).ok_or_else(refused)?;
    writer.put(bytes)
}

#[cold]
fn refused() -> Error {
    Error::new(ErrorKind::Inconsistent, "binrw refuses this number")
}

/// Records a number that was read from `start` on, and checks its declared range.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn accept(
    reader: &mut Reader<'_>,
    site: Site<'_>,
    start: usize,
    value: Int,
) -> Result<()> {
    reader.record(|| Value::Int(value));
    site.check_range(value).or_else(|error| reader.fault(error.at(start as u64)))
}

/// The parts of [`Field`] that are the same for most kinds of [`Number`].
macro_rules! number_methods {
    () => {
        fn blank() -> Option<Self> {
            Self::checked(0).or_else(|_| Self::checked(<Self as Number>::MAX)).ok()
        }

        #[cfg(feature = "json")]
        fn to_json_value(&self, _: Site<'_>) -> Json {
            crate::json::fields::from_int(self.int())
        }

        #[cfg(feature = "json")]
        fn from_json_value(json: &Json, _: Site<'_>, _: Nesting) -> Result<Self> {
            Self::checked(crate::json::fields::int(json)?)
        }

        #[cfg(feature = "arbitrary")]
        fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
            generator.number(site.member)
        }
    };
}
pub(crate) use number_methods;

/// The parts of [`Field`] for a number that any bytes of its size spell.
macro_rules! binary_methods {
    () => {
        const FACTS: Facts = Facts::of_shape(&Self::SHAPE).windowed();

        #[inline]
        fn from_window(bytes: &[u8], endian: Endian) -> Option<Self> {
            let bytes = *bytes.first_chunk()?;
            Some(match endian {
                Endian::Little => Self::from_le_bytes(bytes),
                Endian::Big => Self::from_be_bytes(bytes),
            })
        }

        #[inline]
        fn to_window(&self, bytes: &mut [u8], endian: Endian) -> Option<()> {
            *bytes.first_chunk_mut()? = match endian {
                Endian::Little => self.to_le_bytes(),
                Endian::Big => self.to_be_bytes(),
            };
            Some(())
        }

        /// A loop that cannot fail and has one order is one that the compiler turns into vector code.
        #[inline]
        fn from_windows(bytes: &[u8], _: usize, endian: Endian) -> Option<Vec<Self>> {
            let windows = bytes.as_chunks::<{ size_of::<Self>() }>().0.iter();
            let read =
                |window: &[u8], endian| Self::from_window(window, endian).unwrap_or_default();
            Some(match endian {
                Endian::Little => windows.map(|window| read(window, Endian::Little)).collect(),
                Endian::Big => windows.map(|window| read(window, Endian::Big)).collect(),
            })
        }
    };
}

macro_rules! integers {
    ($($type:ident { $($extra:item)* })*) => {$(
        #[diagnostic::do_not_recommend]
        impl Number for $type {
            const MIN: Int = $type::MIN as Int;
            const MAX: Int = $type::MAX as Int;

            #[inline]
            fn checked(int: Int) -> Result<Self> {
                in_bounds::<Self>(int).map(|int| int as Self)
            }

            #[inline]
            fn exactly(int: Int) -> Option<Self> {
                Self::try_from(int).ok()
            }
        }

        #[diagnostic::do_not_recommend]
        impl Field for $type {
            const SHAPE: Shape = Shape::Integer { bytes: size_of::<Self>(), signed: $type::MIN != 0 };

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
                let start = reader.position();
                let value: Self = read_binary(reader, site)?;
                accept(reader, site, start, value.into())?;
                Ok(value)
            }

            #[inline]
            fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
                site.check_range(self.int())?;
                write_binary(self, writer, site)
            }

            number_methods!();
            binary_methods!();
            $($extra)*
        }
    )*};
}
integers! {
    u8 {
        #[inline]
        fn as_bytes(items: &[u8]) -> Option<&[u8]> {
            Some(items)
        }

        #[inline]
        fn from_byte_string(bytes: &[u8]) -> Vec<u8> {
            bytes.into()
        }
    }
    u16 {} u32 {} u64 {} i8 {} i16 {} i32 {} i64 {} i128 {}
}

/// As a length or a count it stops where `i128` does, which no file comes near.
#[diagnostic::do_not_recommend]
impl Number for u128 {
    const MIN: Int = 0;
    const MAX: Int = Int::MAX;

    fn checked(int: Int) -> Result<Self> {
        in_bounds::<Self>(int).map(Int::cast_unsigned)
    }
}

#[diagnostic::do_not_recommend]
impl Field for u128 {
    const SHAPE: Shape = Shape::Integer { bytes: 16, signed: false };

    fn blank() -> Option<Self> {
        Some(0)
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let value: Self = read_binary(reader, site)?;
        reader.record(|| value.try_into().map_or(Value::HugeInt(value), Value::Int));
        Ok(value)
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        write_binary(self, writer, site)
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, _: Site<'_>) -> Json {
        Int::try_from(*self)
            .map_or_else(|_| format!("{self}").into(), crate::json::fields::from_int)
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, _: Site<'_>, _: Nesting) -> Result<Self> {
        use crate::json::fields;

        let huge = json.as_str().and_then(|text| match text.strip_prefix("0x") {
            Some(digits) => Self::from_str_radix(digits, 16).ok(),
            None => text.parse().ok(),
        });
        huge.map_or_else(|| Self::checked(fields::int(json)?), Ok)
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        match site.member.bits {
            Some(_) => generator.number(site.member),
            None => Ok(generator.int((Int::MIN, Int::MAX)).cast_unsigned()),
        }
    }

    binary_methods!();
}

macro_rules! floats {
    ($($type:ident $bits:ident)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Field for $type {
            const SHAPE: Shape = Shape::Float(size_of::<Self>());

            fn blank() -> Option<Self> {
                Some(0.0)
            }

            #[inline]
            fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
                let value: Self = read_binary(reader, site)?;
                reader.record(|| Value::Float(value.into()));
                Ok(value)
            }

            fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
                write_binary(self, writer, site)
            }

            /// JSON has no infinity and no NaN, so those are spelt as their bits.
            #[cfg(feature = "json")]
            fn to_json_value(&self, _: Site<'_>) -> Json {
                if self.is_finite() {
                    f64::from(*self).into()
                } else {
                    format!("{:#x}", self.to_bits()).into()
                }
            }

            #[cfg(feature = "json")]
            fn from_json_value(json: &Json, site: Site<'_>, nesting: Nesting) -> Result<Self> {
                let expected = concat!("a number that fits an ", stringify!($type));
                match json.scalar().and_then(serde_json::Value::as_f64).map(|value| value as Self) {
                    Some(value) if value.is_finite() => Ok(value),
                    Some(_) => Err(Error::mismatch(ErrorKind::OutOfRange, expected, json)),
                    None => $bits::from_json_value(json, site, nesting).map(Self::from_bits),
                }
            }

            #[cfg(feature = "arbitrary")]
            fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
                // NaN is not equal to itself, so no round trip could be confirmed.
                let value = Self::from_bits($bits::generate(generator, site)?);
                Ok(if value.is_nan() { 0.0 } else { value })
            }

            binary_methods!();
        }
    )*};
}
floats!(f32 u32 f64 u64);

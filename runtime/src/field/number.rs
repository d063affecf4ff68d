//! Binary numbers, which binrw reads and writes, and what expressions make of values.

use alloc::format;
use alloc::vec::Vec;

use binrw::io::Cursor;
use binrw::{BinRead, BinWrite};

use super::*;
use crate::interop::from_binrw;
use crate::span::Value;

/// A value that an expression can use.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be used in an expression",
    note = "expressions work on integers, `bool` and enums without fields; name one of its fields, or call a method that gives a number"
)]
pub trait Operand {
    /// The value as a number.
    fn int(&self) -> Int;
}

impl<T: Operand> Operand for &T {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn int(&self) -> Int {
        T::int(self)
    }
}

macro_rules! operands {
    ($($type:ty)*) => {$(
        impl Operand for $type {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn int(&self) -> Int {
                *self as Int
            }
        }
    )*};
}
operands!(bool u8 u16 u32 u64 usize i8 i16 i32 i64 i128 isize);

/// A field type that can hold a length or a count.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot hold a length, a count or a variant's number",
    note = "use an integer type, `savespec::Dec<_>` or `savespec::Hex<_>`"
)]
pub trait Number: Operand + Copy {
    /// The lowest value.
    const MIN: Int;
    /// The highest value.
    const MAX: Int;

    /// The value `int`, which lies between `MIN` and `MAX`.
    fn wrapping(int: Int) -> Self;

    /// The value `int`, or an error that gives the range.
    #[inline]
    fn checked(int: Int) -> Result<Self> {
        if (Self::MIN..=Self::MAX).contains(&int) {
            Ok(Self::wrapping(int))
        } else {
            Err(out_of_range(Self::MIN, Self::MAX, int))
        }
    }
}

/// Runs an expression, whose operators give `None` where Rust's would panic.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn evaluate(text: &'static str, expression: impl FnOnce() -> Option<Int>) -> Result<Int> {
    expression().ok_or_else(|| {
        Error::new(ErrorKind::OutOfRange, format_args!("`{text}` overflows or divides by zero"))
    })
}

/// The value of `field`, which stores that `measured` has `len` of `unit`.
pub fn measure<T: Number>(
    field: &Member,
    len: Int,
    bias: Int,
    measured: &Member,
    unit: &str,
) -> Result<T> {
    let (min, max) = bounds::<T>(field.range);
    if (min..=max).contains(&(len - bias)) {
        return Ok(T::wrapping(len - bias));
    }
    let (min, max) = ((min + bias).max(0), max + bias);
    let expected = format!("{min} to {max} {unit}, which is what `{}` can hold", field.name);
    Err(Error::mismatch(ErrorKind::OutOfRange, expected, len).within(measured.json_step()))
}

pub(crate) fn bounds<T: Number>(range: Option<(Int, Int)>) -> (Int, Int) {
    range.map_or((T::MIN, T::MAX), |(min, max)| (min.max(T::MIN), max.min(T::MAX)))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_binary<T: for<'a> BinRead<Args<'a> = ()>>(
    reader: &mut Reader<'_>,
    site: Site<'_>,
) -> Result<T> {
    let mut bytes = Cursor::new(reader.take(size_of::<T>())?);
    T::read_options(&mut bytes, site.member.endian, ()).map_err(from_binrw)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn write_binary<T: for<'a> BinWrite<Args<'a> = ()>>(
    value: &T,
    writer: &mut Writer,
    site: Site<'_>,
) -> Result<()> {
    let mut buffer = [0; 8];
    let bytes = &mut buffer[..size_of::<T>()];
    value
        .write_options(&mut Cursor::new(&mut *bytes), site.member.endian, ())
        .map_err(from_binrw)?;
    writer.put(bytes)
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

/// The parts of [`Field`] that are the same for every [`Number`].
macro_rules! number_methods {
    () => {
        fn blank() -> Self {
            Self::wrapping(0)
        }

        #[cfg(feature = "json")]
        fn to_json_value(&self) -> Json {
            crate::json::fields::from_int(self.int())
        }

        #[cfg(feature = "json")]
        fn from_json_value(json: &Json) -> Result<Self> {
            Self::checked(crate::json::fields::int(json)?)
        }

        #[cfg(feature = "arbitrary")]
        fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
            Ok(Self::wrapping(generator.int(crate::field::number::bounds::<Self>(site.range))))
        }
    };
}
pub(crate) use number_methods;

macro_rules! integers {
    ($($type:ident { $($extra:item)* })*) => {$(
        impl Number for $type {
            const MIN: Int = $type::MIN as Int;
            const MAX: Int = $type::MAX as Int;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn wrapping(int: Int) -> Self {
                int as Self
            }
        }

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
        fn as_bytes_mut(items: &mut [u8]) -> Option<&mut [u8]> {
            Some(items)
        }

        #[inline]
        fn from_byte_string(bytes: &[u8]) -> Vec<u8> {
            bytes.into()
        }
    }
    u16 {} u32 {} u64 {} i8 {} i16 {} i32 {} i64 {}
}

macro_rules! floats {
    ($($type:ident $bits:ident)*) => {$(
        impl Field for $type {
            const SHAPE: Shape = Shape::Float(size_of::<Self>());

            fn blank() -> Self {
                0.0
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
            fn to_json_value(&self) -> Json {
                if self.is_finite() { f64::from(*self).into() } else { format!("{:#x}", self.to_bits()).into() }
            }

            #[cfg(feature = "json")]
            fn from_json_value(json: &Json) -> Result<Self> {
                match json.as_f64().map(|value| value as Self) {
                    Some(value) if value.is_finite() => Ok(value),
                    Some(_) => Err(Error::mismatch(ErrorKind::OutOfRange, concat!("a number that fits an ", stringify!($type)), json)),
                    None => $bits::from_json_value(json).map(Self::from_bits),
                }
            }

            #[cfg(feature = "arbitrary")]
            fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
                // NaN is not equal to itself, so no round trip could be confirmed.
                let value = Self::from_bits($bits::generate(generator, site)?);
                Ok(if value.is_nan() { 0.0 } else { value })
            }
        }
    )*};
}
floats!(f32 u32 f64 u64);

//! `bool`, `char` and `NonZero`: integers of which some values are faults.

use alloc::string::ToString;
use core::num::NonZero;

use super::number::{Number, in_bounds};
use super::*;
use crate::expression::{Kind, Operand, Whole};
use crate::span::Value;

/// The parts of [`Field`] for a type that is stored as a `$stored`, and is made of it by `$check`.
macro_rules! stored_as {
    ($stored:ty, $check:expr) => {
        const FACTS: Facts = <$stored>::FACTS;

        #[inline]
        fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
            let start = reader.position() as u64;
            let stored = <$stored>::read(reader, site)?;
            let value: Self = $check(stored).map_err(|error: Error| error.at(start))?;
            reader.describe(|span| value.describe(span));
            Ok(value)
        }

        #[inline]
        fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
            <$stored>::from(*self).write(writer, site)
        }

        #[inline]
        fn from_window(bytes: &[u8], endian: Endian) -> Option<Self> {
            $check(<$stored>::from_window(bytes, endian)?).ok()
        }

        #[inline]
        fn to_window(&self, bytes: &mut [u8], endian: Endian) -> Option<()> {
            <$stored>::from(*self).to_window(bytes, endian)
        }
    };
}

/// How a span shows a value, where the number that it is stored as would not do.
trait Describe {
    fn describe(&self, _span: &mut crate::span::Span) {}
}

impl Describe for bool {
    fn describe(&self, span: &mut crate::span::Span) {
        span.value = Value::Bool(*self);
    }
}

impl Describe for char {
    fn describe(&self, span: &mut crate::span::Span) {
        span.value = Value::Text(self.to_string().into());
    }
}

#[diagnostic::do_not_recommend]
impl Number for bool {
    const MIN: Int = 0;
    const MAX: Int = 1;

    #[inline]
    fn checked(int: Int) -> Result<Self> {
        in_bounds::<Self>(int).map(|int| int == 1)
    }

    fn shown(int: Int) -> Value {
        Self::checked(int).map_or(Value::Int(int), Value::Bool)
    }
}

#[diagnostic::do_not_recommend]
impl Field for bool {
    const SHAPE: Shape = Shape::Bool;

    stored_as!(u8, |byte: u8| Self::checked(byte.into()));

    fn blank() -> Option<Self> {
        Some(false)
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, _: Site<'_>) -> Json {
        (*self).into()
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, _: Site<'_>, _: Nesting) -> Result<Self> {
        json.scalar()
            .and_then(serde_json::Value::as_bool)
            .ok_or_else(|| crate::json::fields::expected("true or false", json))
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, _: Site<'_>) -> Result<Self> {
        Ok(generator.index(2) == 1)
    }
}

fn scalar_value(number: u32) -> Result<char> {
    char::from_u32(number).ok_or_else(|| {
        Error::mismatch(
            ErrorKind::OutOfRange,
            "a Unicode scalar value",
            format_args!("{number:#x}"),
        )
    })
}

#[diagnostic::do_not_recommend]
impl Field for char {
    const SHAPE: Shape = Shape::Unicode;

    stored_as!(u32, scalar_value);

    fn blank() -> Option<Self> {
        Some('\0')
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, _: Site<'_>) -> Json {
        self.to_string().into()
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, _: Site<'_>, _: Nesting) -> Result<Self> {
        let character = json.as_str().and_then(|text| text.parse().ok());
        character.ok_or_else(|| crate::json::fields::expected("one character", json))
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, _: Site<'_>) -> Result<Self> {
        let number = generator.int((0, u32::from(char::MAX).into()));
        Ok(char::from_u32(number as u32).unwrap_or(char::REPLACEMENT_CHARACTER))
    }
}

#[cold]
fn zero() -> Error {
    Error::mismatch(ErrorKind::OutOfRange, "a number other than 0", 0)
}

macro_rules! non_zero {
    ($($type:ident)*) => {$(
        impl Describe for NonZero<$type> {}

        #[diagnostic::do_not_recommend]
        impl Operand for NonZero<$type> {
            const KIND: Kind = $type::KIND;

            #[inline]
            fn whole(&self) -> Whole {
                self.get().whole()
            }
        }

        #[diagnostic::do_not_recommend]
        impl Number for NonZero<$type> {
            const MIN: Int = if $type::MIN == 0 { 1 } else { <$type as Number>::MIN };
            const MAX: Int = <$type as Number>::MAX;

            fn checked(int: Int) -> Result<Self> {
                Self::new($type::checked(int)?).ok_or_else(zero)
            }
        }

        #[diagnostic::do_not_recommend]
        impl Field for NonZero<$type> {
            const SHAPE: Shape = Shape::NonZero { bytes: size_of::<Self>(), signed: $type::MIN != 0 };

            stored_as!($type, |number| Self::new(number).ok_or_else(zero));

            fn blank() -> Option<Self> {
                Self::new(1)
            }

            #[cfg(feature = "json")]
            fn to_json_value(&self, site: Site<'_>) -> Json {
                self.get().to_json_value(site)
            }

            #[cfg(feature = "json")]
            fn from_json_value(json: &Json, site: Site<'_>, nesting: Nesting) -> Result<Self> {
                Self::new($type::from_json_value(json, site, nesting)?).ok_or_else(zero)
            }

            #[cfg(feature = "arbitrary")]
            fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
                Self::new($type::generate(generator, site)?).or(Self::blank()).ok_or_else(zero)
            }
        }
    )*};
}
non_zero!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);

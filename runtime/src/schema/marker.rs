//! Fixed bytes, which may be a number and then depend on the byte order.

use binrw::Endian;

use super::Tag;
use crate::plan::starts_with;

/// A `magic`, a `suffix` or an `end` in both byte orders.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Marker {
    little: &'static [u8],
    big: &'static [u8],
    needs_order: bool,
}

impl Marker {
    pub const NONE: Self = Self::of_bytes(&[]);

    pub const fn of_bytes(bytes: &'static [u8]) -> Self {
        Self { little: bytes, big: bytes, needs_order: false }
    }

    /// The same bytes in whatever order is asked for later, if `endian` is given.
    pub const fn fixed_to(self, endian: Option<Endian>) -> Self {
        match endian {
            Some(endian) => Self::of_bytes(self.bytes(endian)),
            None => self,
        }
    }

    #[inline]
    pub const fn bytes(&self, endian: Endian) -> &'static [u8] {
        match endian {
            Endian::Little => self.little,
            Endian::Big => self.big,
        }
    }

    #[inline]
    pub const fn needs_order(&self) -> bool {
        self.needs_order
    }

    /// Whether it starts with `prefix` in both orders.
    pub(crate) const fn begins_with(&self, prefix: Self) -> bool {
        starts_with(self.little, prefix.little) && starts_with(self.big, prefix.big)
    }
}

/// A literal or a constant from an attribute. Each type has its own methods, because a constant
/// cannot call those of a trait.
#[doc(hidden)]
pub struct Literal<T: ?Sized + 'static>(pub &'static T);

/// The bytes of a [`Literal`], which a constant must own before a [`Marker`] can borrow them.
#[doc(hidden)]
pub enum LiteralBytes {
    Text(&'static [u8]),
    Number { little: [u8; 16], big: [u8; 16], len: usize },
}

impl LiteralBytes {
    const fn of_number(little: &[u8]) -> Self {
        let len = little.len();
        let mut forwards = [0; 16];
        let mut backwards = [0; 16];
        let mut index = 0;
        while index < len {
            forwards[index] = little[index];
            backwards[index] = little[len - 1 - index];
            index += 1;
        }
        Self::Number { little: forwards, big: backwards, len }
    }

    pub const fn marker(&'static self) -> Marker {
        match self {
            Self::Text(bytes) => Marker::of_bytes(bytes),
            Self::Number { little, big, len } => {
                let little = little.split_at(*len).0;
                let big = big.split_at(*len).0;
                Marker { little, big, needs_order: !starts_with(little, big) }
            }
        }
    }
}

macro_rules! numbers {
    ($($type:ty)*) => {$(
        impl Literal<$type> {
            pub const fn bytes(self) -> LiteralBytes {
                LiteralBytes::of_number(&self.0.to_le_bytes())
            }

            pub const fn tag(self) -> Tag {
                Tag::Number(*self.0 as i128)
            }
        }
    )*};
}
numbers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64);

macro_rules! texts {
    ($([$($generics:tt)*] $type:ty => $as_bytes:ident;)*) => {$(
        impl<$($generics)*> Literal<$type> {
            pub const fn bytes(self) -> LiteralBytes {
                LiteralBytes::Text(self.0.$as_bytes())
            }

            pub const fn tag(self) -> Tag {
                Tag::Bytes(self.0.$as_bytes())
            }
        }
    )*};
}
texts! {
    [const N: usize] [u8; N] => as_slice;
    [const N: usize] &[u8; N] => as_slice;
    [] &str => as_bytes;
}

impl Literal<&[u8]> {
    pub const fn bytes(self) -> LiteralBytes {
        LiteralBytes::Text(self.0)
    }

    pub const fn tag(self) -> Tag {
        Tag::Bytes(self.0)
    }
}

//! A command taken apart, so that one encoder serves every command set.

/// A command as its index and its arguments.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    /// The variant's index.
    pub index: usize,
    /// Its fields in order.
    pub args: &'a [Argument<'a>],
}

/// The value of one field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Argument<'a> {
    /// The number, or the length of the data.
    pub value: i128,
    /// The data.
    pub data: &'a [u8],
}

/// The type of a command's field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an argument of a command",
    note = "use an integer type, `bool`, or `&[u8]` for data"
)]
pub trait ArgType {
    /// The lowest value or length.
    const MIN: i64;
    /// The highest value or length.
    const MAX: u64;
    /// Whether it is data.
    const DATA: bool = false;

    /// The value taken apart.
    fn argument(&self) -> Argument<'_>;
}

/// An [`ArgType`] that is a number.
pub trait ArgNumber {
    /// `value`, which is in range.
    fn of(value: i128) -> Self;
}

macro_rules! numbers {
    ($($type:ident)*) => {$(
        impl ArgType for $type {
            const MIN: i64 = $type::MIN as i64;
            const MAX: u64 = $type::MAX as u64;

            #[inline(always)]
            fn argument(&self) -> Argument<'_> {
                Argument { value: *self as i128, data: &[] }
            }
        }

        impl ArgNumber for $type {
            #[inline(always)]
            fn of(value: i128) -> Self {
                value as Self
            }
        }
    )*};
}
numbers!(u8 u16 u32 u64 usize i8 i16 i32 i64);

impl ArgType for bool {
    const MIN: i64 = 0;
    const MAX: u64 = 1;

    fn argument(&self) -> Argument<'_> {
        Argument { value: (*self).into(), data: &[] }
    }
}

impl ArgNumber for bool {
    fn of(value: i128) -> Self {
        value != 0
    }
}

impl ArgType for &[u8] {
    const MIN: i64 = 0;
    const MAX: u64 = u64::MAX;
    const DATA: bool = true;

    #[inline(always)]
    fn argument(&self) -> Argument<'_> {
        Argument { value: self.len() as i128, data: self }
    }
}

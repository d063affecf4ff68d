//! The values that a field passes to its type.
//!
//! They travel without their types, so that lists and wrappers can pass them on unseen. [`Import`]
//! has the compiler check the types where the field is declared.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::{Any, type_name};
use core::marker::PhantomData;

use crate::expression::{Int, Whole};
use crate::{Base64, Chains, Copies, Enciphered, Error, ErrorKind, Packed, Result, Slot, View};

/// One argument: a number, a value of any type, or both.
pub struct Arg<'a> {
    number: Option<Whole>,
    value: Held<'a>,
}

enum Held<'a> {
    Nothing,
    Borrowed(&'a dyn Any),
    Owned(Box<dyn Any>),
}

impl<'a> Arg<'a> {
    /// An argument that cannot be worked out. Only a use of it is an error.
    pub const UNKNOWN: Self = Self { number: None, value: Held::Nothing };

    /// The result of arithmetic.
    #[inline]
    pub fn number(number: Whole) -> Self {
        Self { number: Some(number), value: Held::Nothing }
    }

    /// The same value, which also stands for `number`.
    pub fn with_number(self, number: Whole) -> Self {
        Self { number: Some(number), ..self }
    }

    #[inline]
    pub(crate) fn borrowed(value: &'a dyn Any, number: Option<Whole>) -> Self {
        Self { number, value: Held::Borrowed(value) }
    }

    pub(crate) fn owned(value: Box<dyn Any>, number: Option<Whole>) -> Self {
        Self { number, value: Held::Owned(value) }
    }
}

/// The arguments of one value.
#[derive(Clone, Copy)]
pub enum Args<'a> {
    /// From [`Options::args`](crate::Options::args).
    Numbers(&'a [Int]),
    /// In the order of the parameters.
    Listed(&'a [Arg<'a>]),
    /// In the order of these names.
    Named(&'a [Arg<'a>], &'static [&'static str]),
}

impl<'a> Args<'a> {
    /// No arguments.
    pub const NONE: Self = Self::Numbers(&[]);

    #[inline]
    fn find(self, index: usize, name: &str) -> Option<&'a Arg<'a>> {
        match self {
            Self::Numbers(_) => None,
            Self::Listed(args) => args.get(index),
            Self::Named(args, names) => args.get(names.iter().position(|given| *given == name)?),
        }
    }

    #[inline]
    pub(crate) fn whole(self, index: usize, name: &str) -> Option<Whole> {
        match self {
            Self::Numbers(numbers) => numbers.get(index).map(|&number| Whole::signed(number)),
            _ => self.find(index, name)?.number,
        }
    }

    /// The argument for parameter `index`, which is called `name`, as a primitive integer or `bool`.
    #[inline]
    pub fn primitive<T: Primitive>(self, index: usize, name: &str) -> Result<T> {
        let number = self.whole(index, name);
        number.and_then(T::exactly).ok_or_else(|| unfit(name, type_name::<T>(), number))
    }

    /// The same argument as a value of any other type.
    pub fn value<T: Any>(self, index: usize, name: &str) -> Result<&'a T> {
        let value = match self.find(index, name).map(|arg| &arg.value) {
            Some(Held::Borrowed(value)) => value.downcast_ref(),
            Some(Held::Owned(value)) => value.downcast_ref(),
            _ => None,
        };
        value.ok_or_else(|| unfit(name, type_name::<T>(), None))
    }

    /// The same argument, for a type of which nothing is known but that it can be cloned.
    pub(crate) fn cloned<T: Any + Clone>(self, index: usize, name: &str) -> Result<T> {
        let mut converted = None::<T>;
        macro_rules! convert_number {
            ($($type:ty)*) => {$(
                if let Some(slot) = <dyn Any>::downcast_mut::<Option<$type>>(&mut converted) {
                    *slot = Some(self.primitive(index, name)?);
                }
            )*};
        }
        convert_number!(bool u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
        converted.map_or_else(|| self.value(index, name).cloned(), Ok)
    }

    #[cfg(feature = "arbitrary")]
    pub(crate) fn is_empty(self) -> bool {
        matches!(self, Self::Numbers([]) | Self::Listed([]))
    }
}

#[cold]
fn unfit(name: &str, type_name: &str, found: Option<Whole>) -> Error {
    let expected = format_args!("a `{type_name}` as the argument `{name}`");
    match found.and_then(Whole::to_int) {
        Some(number) => Error::mismatch(ErrorKind::OutOfRange, expected, number),
        None => Error::mismatch(ErrorKind::Inconsistent, expected, "none"),
    }
}

/// A type of parameter that takes any number which fits it.
pub trait Primitive: Sized {
    /// The value that is exactly `number`.
    fn exactly(number: Whole) -> Option<Self>;
}

macro_rules! primitives {
    ($($type:ty)*) => {$(
        impl Primitive for $type {
            #[inline]
            fn exactly(number: Whole) -> Option<Self> {
                let fitting = <Self as crate::expression::Operand>::KIND.check(number)?;
                Some(fitting.low_bits() as Self)
            }
        }
    )*};
}
primitives!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl Primitive for bool {
    #[inline]
    fn exactly(number: Whole) -> Option<Self> {
        (number == Whole::ZERO || number == Whole::ONE).then_some(number.is_true())
    }
}

/// Arguments that differ from one item of a list to the next.
pub trait ItemArgs {
    /// The arguments of item `index`.
    fn of(&self, index: usize) -> Result<Vec<Arg<'_>>>;
}

/// The arguments of each item, from a closure.
pub fn item_args<'a>(of: impl Fn(usize) -> Result<Vec<Arg<'a>>> + 'a) -> impl ItemArgs + 'a {
    struct Closure<'a, F>(F, PhantomData<&'a ()>);

    impl<'a, F: Fn(usize) -> Result<Vec<Arg<'a>>>> ItemArgs for Closure<'a, F> {
        fn of(&self, index: usize) -> Result<Vec<Arg<'_>>> {
            self.0(index)
        }
    }

    Closure(of, PhantomData)
}

/// A type whose parameter `INDEX` takes a `Given`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` takes no such argument",
    label = "a `{Given}` is given here",
    note = "give one argument for each parameter in the type's `import` or `params`, of that \
        parameter's type"
)]
pub trait Import<const INDEX: usize, Given: ?Sized> {
    /// Does nothing, and compiles only if the argument suits.
    fn takes(_: PhantomData<Given>) {}
}

macro_rules! pass_on {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<const INDEX: usize, Given: ?Sized, T: Import<INDEX, Given>, $($generics)*>
            Import<INDEX, Given> for $type
        {
        }
    )*};
}
pass_on! {
    [] Vec<T>;
    [] Box<T>;
    [] Base64<T>;
    [] View<T>;
    [] Slot<T>;
    [P] Chains<T, P>;
    [const N: usize] Copies<T, N>;
    [C] Packed<C, T>;
    [C] Enciphered<C, T>;
    [const N: usize] [T; N];
}

/// The index of the parameter `name`; one past the last if there is none.
pub const fn param_index(params: &[&str], name: &str) -> usize {
    let mut index = 0;
    while index < params.len() {
        let param = params[index].as_bytes();
        if param.len() == name.len() && crate::plan::starts_with(param, name.as_bytes()) {
            break;
        }
        index += 1;
    }
    index
}

//! What was expected and what was found, kept as values until somebody reads them.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use core::fmt::{self, Display};

use binrw::Endian;

use crate::escape::Excerpt;
use crate::field::Int;
use crate::schema::Choice;
use crate::wording::plural;

/// One side of a mismatch. It is displayed as the error's message shows it.
///
/// ```
/// use savespec::Format;
///
/// #[savespec::format]
/// #[brw(magic = b"LV")]
/// #[derive(Debug)]
/// struct Level(#[spec(range = 1..=99)] u8);
///
/// let error = Level::from_bytes(b"LV\x64").unwrap_err();
/// assert_eq!(error.found().unwrap().number(), Some(100));
/// assert_eq!(error.expected().unwrap().to_string(), "a number from 1 to 99");
///
/// let error = Level::from_bytes(b"XY\x01").unwrap_err();
/// assert_eq!(error.expected().unwrap().bytes(), Some(&b"LV"[..]));
/// ```
#[derive(Clone)]
pub struct Evidence(pub(crate) Term);

#[derive(Clone)]
pub(crate) enum Term {
    Words(Cow<'static, str>),
    Number(Int),
    Range(Int, Int),
    Bytes(FewBytes),
    /// The bytes that a field needs.
    Length(usize),
    /// The bytes that were left for it.
    Shortfall(usize),
    /// The bytes that are left after a value.
    Surplus(usize, FewBytes),
    /// A checksum in hex, with the name of its algorithm if that is to be shown.
    Checksum(Option<&'static str>, String),
    /// What selects each variant of an enum.
    Variants(&'static Choice, Option<Endian>, ListVariants),
}

pub(crate) type ListVariants = fn(&Choice, Option<Endian>) -> String;

/// The start of some bytes: what an excerpt shows, and one more if they go on.
#[derive(Clone)]
pub(crate) struct FewBytes {
    bytes: [u8; Excerpt::MOST + 1],
    len: u8,
}

impl FewBytes {
    pub fn of(all: &[u8]) -> Self {
        let mut bytes = [0; Excerpt::MOST + 1];
        let len = all.len().min(bytes.len());
        bytes[..len].copy_from_slice(&all[..len]);
        Self { bytes, len: len as u8 }
    }

    fn get(&self) -> &[u8] {
        &self.bytes[..self.len.into()]
    }
}

impl Term {
    pub fn words(text: impl Display) -> Self {
        Self::Words(text.to_string().into())
    }

    pub fn bytes(bytes: &[u8]) -> Self {
        Self::Bytes(FewBytes::of(bytes))
    }
}

impl From<Int> for Term {
    fn from(number: Int) -> Self {
        Self::Number(number)
    }
}

impl From<&'static str> for Term {
    fn from(words: &'static str) -> Self {
        Self::Words(words.into())
    }
}

impl Evidence {
    /// The number, the count of bytes or the checksum, if it is one.
    pub fn number(&self) -> Option<i128> {
        match &self.0 {
            Term::Number(number) => Some(*number),
            Term::Length(len) | Term::Shortfall(len) | Term::Surplus(len, _) => Some(*len as Int),
            Term::Checksum(_, hex) => Int::from_str_radix(hex.strip_prefix("0x")?, 16).ok(),
            _ => None,
        }
    }

    /// The bytes, if it is some. Of more than 16, only the first are kept.
    pub fn bytes(&self) -> Option<&[u8]> {
        match &self.0 {
            Term::Bytes(few) | Term::Surplus(_, few) => {
                Some(&few.get()[..few.get().len().min(Excerpt::MOST)])
            }
            _ => None,
        }
    }
}

impl Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Term::Words(words) => f.write_str(words),
            Term::Number(number) => write!(f, "{number}"),
            Term::Range(min, max) => write!(f, "a number from {min} to {max}"),
            Term::Bytes(few) => Excerpt(few.get()).fmt(f),
            Term::Length(len) => write!(f, "{len} byte{}", plural(*len)),
            Term::Shortfall(left) => write!(f, "only {left}"),
            Term::Surplus(len, few) => write!(f, "{len} more: {}", Excerpt(few.get())),
            Term::Checksum(Some(algorithm), hex) => write!(f, "the {algorithm} {hex}"),
            Term::Checksum(None, hex) => f.write_str(hex),
            Term::Variants(choice, endian, list) => write!(f, "one of {}", list(choice, *endian)),
        }
    }
}

impl fmt::Debug for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Evidence({self})")
    }
}

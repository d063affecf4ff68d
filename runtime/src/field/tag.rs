//! Tags: fields whose value chooses the variant of another field.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::number::Number;
use super::*;
use crate::escape::Excerpt;
use crate::schema::{Record, Tag};
use crate::{Base64, Char, Enciphered, Packed, PaddedText, Text};

/// The value of a tag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TagValue {
    /// A number.
    Number(Int),
    /// Text or bytes.
    Bytes(Vec<u8>),
}

impl TagValue {
    /// The tag of a variant that has one of its own.
    pub fn of(variant: &Record) -> Self {
        match variant.tag {
            Some(Tag::Bytes(bytes)) => Self::Bytes(bytes.into()),
            Some(Tag::Number(number)) => Self::Number(number),
            _ => Self::Bytes(Vec::new()),
        }
    }

    pub(crate) fn selects(&self, tag: Tag) -> bool {
        match (self, tag) {
            (_, Tag::Other) => true,
            (Self::Number(own), Tag::Number(number)) => *own == number,
            (Self::Bytes(own), Tag::Bytes(bytes)) => own == bytes,
            // `b'a'` is a number to Rust, and one character of text to a reader.
            (Self::Bytes(own), Tag::Number(number)) => {
                matches!(own[..], [byte] if number == byte.into())
            }
            (Self::Number(_), Tag::Bytes(_)) => false,
        }
    }

    fn bytes(&self) -> Result<Vec<u8>> {
        match self {
            Self::Bytes(bytes) => Ok(bytes.clone()),
            Self::Number(number) => Ok([u8::checked(*number)?].into()),
        }
    }

    #[cold]
    fn unfit(&self, expected: impl fmt::Display) -> Error {
        Error::mismatch(ErrorKind::OutOfRange, format_args!("a tag of {expected}"), self)
    }
}

impl fmt::Display for TagValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Bytes(bytes) if bytes.is_empty() => f.write_str("\"\""),
            Self::Bytes(bytes) => Excerpt(bytes).fmt(f),
        }
    }
}

/// A field type that can hold a tag.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot hold a tag",
    label = "not a number, text or an array of bytes",
    note = "use an integer, an enum with a `repr`, `[u8; N]`, `Text` or `String`"
)]
pub trait TagField: Sized {
    /// The tag that it holds.
    fn to_tag(&self) -> TagValue;
    /// The inverse of `to_tag`.
    fn from_tag(tag: &TagValue) -> Result<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Number> TagField for T {
    fn to_tag(&self) -> TagValue {
        TagValue::Number(self.int())
    }

    fn from_tag(tag: &TagValue) -> Result<Self> {
        match tag {
            TagValue::Number(number) => Self::checked(*number),
            TagValue::Bytes(_) => Err(tag.unfit("a number")),
        }
    }
}

macro_rules! text_tags {
    ($([$($generics:tt)*] $type:ty, $expected:literal, $to:expr, $from:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> TagField for $type {
            fn to_tag(&self) -> TagValue {
                let to: fn(&Self) -> &[u8] = $to;
                TagValue::Bytes(to(self).into())
            }

            fn from_tag(tag: &TagValue) -> Result<Self> {
                let from: fn(Vec<u8>) -> Option<Self> = $from;
                from(tag.bytes()?).ok_or_else(|| tag.unfit($expected))
            }
        }
    )*};
}
text_tags! {
    [const N: usize] [u8; N], "the length of its field", |tag| tag, |bytes| bytes.try_into().ok();
    [] String, "UTF-8", |tag| tag.as_bytes(), |bytes| String::from_utf8(bytes).ok();
    [] Text, "text", |tag| tag, |bytes| Some(Text(bytes));
    [] Char, "one byte", |tag| core::slice::from_ref(&tag.0), |bytes| (bytes.len() == 1).then(|| Char(bytes[0]));
    [const WIDTH: usize, const FILL: u8, const LEFT: bool] PaddedText<WIDTH, FILL, LEFT>, "text",
        |tag| &tag.0, |bytes| Some(PaddedText(Text(bytes)));
}

/// An enum whose variants are chosen by a tag, or a wrapper of one.
#[diagnostic::on_unimplemented(
    message = "`tag_of` needs an enum whose variants have tags, and `{Self}` is none",
    label = "has no tags",
    note = "put `#[spec(tag = …)]` on each variant"
)]
pub trait Tagged {
    /// The tag of this value's variant.
    fn tag(&self) -> TagValue;
}

#[diagnostic::do_not_recommend]
impl<T: Tagged> Tagged for Box<T> {
    fn tag(&self) -> TagValue {
        T::tag(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Tagged> Tagged for Base64<T> {
    fn tag(&self) -> TagValue {
        self.0.tag()
    }
}

#[diagnostic::do_not_recommend]
impl<C, T: Tagged> Tagged for Packed<C, T> {
    fn tag(&self) -> TagValue {
        self.content.tag()
    }
}

#[diagnostic::do_not_recommend]
impl<C, T: Tagged> Tagged for Enciphered<C, T> {
    fn tag(&self) -> TagValue {
        self.content.tag()
    }
}

/// The tag that chose an `other` variant, as the type of the field that keeps it.
pub fn own_tag<T: TagField>(site: &Site<'_>) -> Result<T> {
    T::from_tag(site.tag.ok_or_else(missing_tag)?)
}

#[cold]
pub(crate) fn missing_tag() -> Error {
    let message = "a tag chooses the variant of this enum; hold it in a struct that has `tag_of`";
    Error::new(ErrorKind::Usage, message)
}

//! Text, which is bytes that are shown and edited as characters.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::number::Operand;
use super::*;
use crate::escape::{Escaped, Excerpt};
use crate::span::Value;
use crate::write::Forbidden;

/// Text in no particular encoding. It takes all the bytes that its field allows.
///
/// Use `String` instead where anything but UTF-8 is damage.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text(pub Vec<u8>);

/// Exactly `WIDTH` bytes of text, filled up with `FILL` on the right or, with `LEFT`, on the left.
///
/// The value is the text without the filling.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct PaddedText<const WIDTH: usize, const FILL: u8 = 0, const LEFT: bool = false>(pub Text);

/// One byte of text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Char(pub u8);

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl core::ops::Deref for Text {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

/// The text as [`Escaped`] shows it.
impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}", Escaped(&self.0)))
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{self}\"")
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn check(text: &[u8], site: Site<'_>) -> Result<()> {
    site.check_len(text.len(), "bytes")?;
    match site.member.chars {
        Some((min, max)) if !text.iter().all(|byte| (min..=max).contains(byte)) => {
            let expected =
                format!("only characters from {} to {}", Excerpt(&[min]), Excerpt(&[max]));
            Err(Error::mismatch(ErrorKind::Syntax, expected, Excerpt(text)))
        }
        _ => Ok(()),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn accept(reader: &mut Reader<'_>, site: Site<'_>, start: usize, text: &[u8]) -> Result<()> {
    reader.record(|| Value::Text(text.into()));
    check(text, site).or_else(|error| reader.fault(error.at(start as u64)))
}

fn write_open(text: &[u8], writer: &mut Writer, site: Site<'_>) -> Result<()> {
    check(text, site)?;
    writer.put(text)?;
    writer.forbid(Forbidden::Anything);
    Ok(())
}

impl Field for Text {
    const SHAPE: Shape = Shape::Text(None);

    fn blank() -> Self {
        Self::default()
    }

    #[inline]
    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let (start, text) = (reader.position(), reader.take_rest());
        accept(reader, site, start, text)?;
        Ok(Self(text.into()))
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        write_open(self, writer, site)
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self) -> Json {
        crate::json::fields::from_text(self)
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json) -> Result<Self> {
        crate::json::fields::text(json).map(Self)
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        let len = generator.len(site.size, site.max_len())?;
        Ok(Self(generator.text(len, site, u8::MAX)))
    }
}

impl Field for String {
    const SHAPE: Shape = Shape::Text(None);

    fn blank() -> Self {
        Self::new()
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let start = reader.position();
        Self::from_utf8(Text::read(reader, site)?.0).map_err(|error| {
            let valid = error.utf8_error().valid_up_to();
            Error::mismatch(ErrorKind::Syntax, "UTF-8", Excerpt(&error.as_bytes()[valid..]))
                .at((start + valid) as u64)
        })
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        write_open(self.as_bytes(), writer, site)
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self) -> Json {
        self.as_str().into()
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json) -> Result<Self> {
        json.as_str().map(Self::from).ok_or_else(|| crate::json::fields::expected("text", json))
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        let len = generator.len(site.size, site.max_len())?;
        Ok(generator.text(len, site, 0x7f).into_iter().map(char::from).collect())
    }
}

impl<const WIDTH: usize, const FILL: u8, const LEFT: bool> PaddedText<WIDTH, FILL, LEFT> {
    /// The most bytes of text.
    pub const WIDTH: usize = WIDTH;

    fn trim(text: &[u8]) -> &[u8] {
        if LEFT {
            &text[text.iter().take_while(|&&byte| byte == FILL).count()..]
        } else {
            &text[..text.len() - text.iter().rev().take_while(|&&byte| byte == FILL).count()]
        }
    }
}

impl<const WIDTH: usize, const FILL: u8, const LEFT: bool> Field for PaddedText<WIDTH, FILL, LEFT> {
    const SHAPE: Shape = Shape::PaddedText { bytes: WIDTH, fill: FILL, left: LEFT };

    fn blank() -> Self {
        Self::default()
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let start = reader.position();
        let text = Self::trim(reader.take(WIDTH)?);
        accept(reader, site, start, text)?;
        Ok(Self(Text(text.into())))
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        let text = &self.0.0;
        check(text, site)?;
        if text.len() > WIDTH {
            return Err(Error::mismatch(
                ErrorKind::OutOfRange,
                format!("at most {WIDTH} bytes"),
                text.len(),
            ));
        }
        if Self::trim(text).len() < text.len() {
            let side = if LEFT { "starts" } else { "ends" };
            let message = format!(
                "the text {side} with {}, which would be read back as filling",
                Excerpt(&[FILL])
            );
            return Err(Error::new(ErrorKind::Inconsistent, message));
        }
        let mut bytes = [FILL; WIDTH];
        let start = if LEFT { WIDTH - text.len() } else { 0 };
        bytes[start..start + text.len()].copy_from_slice(text);
        writer.put(&bytes)
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self) -> Json {
        self.0.to_json_value()
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json) -> Result<Self> {
        Text::from_json_value(json).map(Self)
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        let len = generator.len(None, Some(WIDTH))?;
        Ok(Self(Text(Self::trim(&generator.text(len, site, u8::MAX)).into())))
    }
}

impl Operand for Char {
    fn int(&self) -> Int {
        self.0.into()
    }
}

impl Field for Char {
    const SHAPE: Shape = Shape::Text(Some(1));

    fn blank() -> Self {
        Self(b' ')
    }

    #[inline]
    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let (start, text) = (reader.position(), reader.take(1)?);
        accept(reader, site, start, text)?;
        Ok(Self(text[0]))
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        check(&[self.0], site)?;
        writer.put(&[self.0])
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self) -> Json {
        crate::json::fields::from_text(&[self.0])
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json) -> Result<Self> {
        match crate::json::fields::text(json)?[..] {
            [byte] => Ok(Self(byte)),
            _ => Err(crate::json::fields::expected("one ASCII character", json)),
        }
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        Ok(Self(generator.text(1, site, u8::MAX)[0]))
    }
}

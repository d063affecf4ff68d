//! Values behind an encoding or a compression.

use alloc::format;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use base64::engine::general_purpose::{GeneralPurpose, PAD, STANDARD};
use base64::{DecodeError, Engine, alphabet};

use super::*;
use crate::Limits;
use crate::codec::Codec;
use crate::error::Source;
use crate::escape::Excerpt;
use crate::schema::Wrapper;
use crate::span::Value;

/// A value in standard, padded base64. It takes all the bytes that its field allows.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Base64<T>(pub T);

/// The bytes that `text` spells, with a fault that an examining read can go on after.
fn decode_base64(start: usize, text: &[u8]) -> Result<(Vec<u8>, Option<Error>)> {
    const LENIENT: GeneralPurpose =
        GeneralPurpose::new(&alphabet::STANDARD, PAD.with_decode_allow_trailing_bits(true));

    let error = match STANDARD.decode(text) {
        Ok(bytes) => return Ok((bytes, None)),
        Err(error) => error,
    };
    let misspelt = |index: usize, expected: &str, found: &dyn fmt::Display| {
        Error::mismatch(ErrorKind::Encoding, expected, found).at((start + index) as u64)
    };
    if let DecodeError::InvalidByte(index, byte) = error {
        return Err(misspelt(index, "a base64 character", &Excerpt(&[byte])));
    }
    // Stray bits in the last character change no decoded byte, so an examining read goes on.
    let bytes = LENIENT.decode(text).map_err(|_| {
        misspelt(0, "base64 in whole groups of four", &format!("{} characters", text.len()))
    })?;
    let last = text.iter().rposition(|&byte| byte != b'=').unwrap_or(0);
    let expected = "a last base64 character without stray bits";
    Ok((bytes, Some(misspelt(last, expected, &Excerpt(&text[last..=last])))))
}

#[diagnostic::do_not_recommend]
impl<T: Field> Field for Base64<T> {
    const SHAPE: Shape = Shape::Layer("base64", &T::SHAPE);
    const FACTS: Facts = T::FACTS.in_layer();

    fn blank() -> Option<Self> {
        T::blank().map(Self)
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let start = reader.position();
        let (bytes, stray_bits) = decode_base64(start, reader.take_rest_as(&site, Value::Text)?)?;
        stray_bits.map_or(Ok(()), |error| reader.fault(error))?;
        let value = reader.decoded("base64", start, &bytes, site.decoded())?;
        if !T::SHAPE.is_layer() {
            reader.unpacked_len = Some(bytes.len());
        }
        Ok(Self(value))
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        let bytes = writer.apart(&self.0, site.decoded())?;
        if !T::SHAPE.is_layer() {
            writer.unpacked_len = bytes.len();
        }
        writer.put_layer(STANDARD.encode(&bytes).as_bytes(), &bytes)?;
        writer.took_rest(&site);
        Ok(())
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, site: Site<'_>) -> Json {
        self.0.to_json_value(site)
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, site: Site<'_>, nesting: Nesting) -> Result<Self> {
        T::from_json_value(json, site, nesting).map(Self)
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        T::generate(generator, site.decoded()).map(Self)
    }
}

/// A value compressed with the codec `C`. It takes all the bytes that its field allows, unless the
/// codec [finds its own end](Codec::FINDS_END).
///
/// Compressors differ, so the bytes that were read are kept, and written again for as long as
/// they still decompress to the content. Comparisons look at the content alone.
pub struct Packed<C, T> {
    /// The value.
    pub content: T,
    stored: Option<Vec<u8>>,
    codec: PhantomData<fn() -> C>,
}

impl<C, T> Packed<C, T> {
    /// A value that is compressed when it is written.
    pub fn new(content: T) -> Self {
        Self { content, stored: None, codec: PhantomData }
    }
}

/// Decodes the next `len` bytes or their start, and says how many that took. All that the codec
/// puts out counts against the payload limit, even if it then fails.
fn decompress<C: Codec>(
    reader: &mut Reader<'_>,
    len: usize,
    hint: Option<usize>,
) -> Result<(Vec<u8>, usize)> {
    let bytes = &reader.buffered()[..len];
    let limit = reader.payload_left;
    let mut outcome = match C::FINDS_END {
        true => C::decode_prefix(bytes, hint, limit),
        false => C::decode(bytes, hint, limit).map(|decoded| (decoded, len)),
    };
    let produced = match &mut outcome {
        Ok((decoded, _)) => decoded.len(),
        Err(error) => match error.take_source() {
            Source::Decoder { produced } => produced,
            _ => 0,
        },
    };
    reader.payload_left = limit.saturating_sub(produced);
    outcome
}

#[diagnostic::do_not_recommend]
impl<C: Codec, T: Field> Field for Packed<C, T> {
    const SHAPE: Shape = match C::FINDS_END {
        true => Shape::Wrapped(Wrapper::Stream(C::NAME), &T::SHAPE),
        false => Shape::Layer(C::NAME, &T::SHAPE),
    };
    const FACTS: Facts = match Self::SHAPE {
        Shape::Wrapped(wrapper, _) => T::FACTS.wrapped(wrapper),
        _ => T::FACTS.in_layer(),
    };

    fn blank() -> Option<Self> {
        T::blank().map(Self::new)
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let start = reader.position();
        let rest = reader.rest_len(site.reserve);
        let (bytes, len) = match decompress::<C>(reader, rest, site.unpacked_len) {
            Ok(decompressed) => decompressed,
            Err(error) => {
                reader.take_as(rest, Value::Bytes)?;
                return Err(error.at(start as u64));
            }
        };
        let stored = reader.take_as(len, Value::Bytes)?.to_vec();
        let inner = Site { unpacked_len: None, ..site.decoded() };
        let content = reader.decoded(C::NAME, start, &bytes, inner)?;
        reader.unpacked_len = Some(bytes.len());
        Ok(Self { content, stored: Some(stored), codec: PhantomData })
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        let bytes =
            writer.apart(&self.content, site.decoded()).map_err(|error| error.within("content"))?;
        let limit = Limits::DEFAULT.max_payload.max(bytes.len());
        match &self.stored {
            Some(stored)
                if C::decode(stored, Some(bytes.len()), limit).is_ok_and(|old| old == bytes) =>
            {
                writer.put_layer(stored, &bytes)?;
            }
            _ => writer.put_layer(&C::encode(&bytes), &bytes)?,
        }
        writer.unpacked_len = bytes.len();
        if !C::FINDS_END {
            writer.took_rest(&site);
        }
        Ok(())
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, site: Site<'_>) -> Json {
        let stored = self.stored.iter().map(|stored| ("stored", hex::encode(stored).into()));
        [("content", self.content.to_json_value(site))].into_iter().chain(stored).collect()
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, site: Site<'_>, nesting: Nesting) -> Result<Self> {
        use crate::json::fields::{self, Object};

        let object = Object::with_keys(json, &["content", "stored"])?;
        let stored = object.optional_with("stored", fields::bytes)?;
        let content =
            object.required_with("content", |json| T::from_json_value(json, site, nesting))?;
        Ok(Self { content, stored, codec: PhantomData })
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        T::generate(generator, site.decoded()).map(Self::new)
    }
}

impl<C, T: Clone> Clone for Packed<C, T> {
    fn clone(&self) -> Self {
        Self { content: self.content.clone(), stored: self.stored.clone(), codec: PhantomData }
    }
}

impl<C, T: PartialEq> PartialEq for Packed<C, T> {
    fn eq(&self, other: &Self) -> bool {
        self.content == other.content
    }
}

impl<C, T: Eq> Eq for Packed<C, T> {}

impl<C, T: fmt::Debug> fmt::Debug for Packed<C, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Packed").field(&self.content).finish()
    }
}

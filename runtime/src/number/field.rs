//! A [`Num`] as the field of a declared type.

use alloc::vec::Vec;

use super::{Notation, Num, Spelling};
use crate::escape::Excerpt;
use crate::expression::{Kind, Operand, Whole};
use crate::field::number::{Number, accept, in_bounds};
use crate::field::*;
use crate::schema::NumberForm;

impl<N: Notation> Num<N> {
    /// The number at the start of `bytes` with its length, unless they end before it does.
    fn decode(bytes: &[u8], endian: Endian) -> Result<Option<(Self, usize)>> {
        let Some((value, len)) = N::decode(bytes, endian)? else { return Ok(None) };
        in_bounds::<Self>(value.int())?;
        let is_possible = len > 0 && N::SIZE.is_none_or(|size| size == len);
        let read = bytes.get(..len).filter(|_| is_possible).ok_or_else(faulty::<N>)?;
        let spelling = match N::encode(value, endian) == read {
            true => Spelling::USUAL,
            false => Spelling::of(read).ok_or_else(faulty::<N>)?,
        };
        Ok(Some((Self { value, spelling }, len)))
    }

    /// The spelling that was read, for as long as it spells the value, or else the usual one.
    fn encode(&self, endian: Endian) -> Result<Vec<u8>> {
        in_bounds::<Self>(self.int())?;
        let spells_value = |bytes: &[u8]| {
            let has_size = N::SIZE.is_none_or(|size| size == bytes.len());
            has_size && N::decode(bytes, endian) == Ok(Some((self.value, bytes.len())))
        };
        if !self.spelling.is_usual() && spells_value(self.spelling.bytes()) {
            return Ok(self.spelling.bytes().into());
        }
        Some(N::encode(self.value, endian))
            .filter(|usual| spells_value(usual))
            .ok_or_else(faulty::<N>)
    }
}

#[cold]
fn faulty<N: Notation>() -> Error {
    let message = format_args!("the notation \"{}\" does not read what it writes", N::NAME);
    Error::new(ErrorKind::Inconsistent, message)
}

#[diagnostic::do_not_recommend]
impl<N: Notation> Operand for Num<N> {
    const KIND: Kind = N::Value::KIND;

    #[inline]
    fn whole(&self) -> Whole {
        self.value.whole()
    }
}

#[diagnostic::do_not_recommend]
impl<N: Notation> Number for Num<N> {
    const MIN: Int =
        if *N::RANGE.start() > N::Value::MIN { *N::RANGE.start() } else { N::Value::MIN };
    const MAX: Int = if *N::RANGE.end() < N::Value::MAX { *N::RANGE.end() } else { N::Value::MAX };

    fn checked(int: Int) -> Result<Self> {
        N::Value::checked(in_bounds::<Self>(int)?).map(Self::new)
    }
}

#[diagnostic::do_not_recommend]
impl<N: Notation> Field for Num<N> {
    const SHAPE: Shape = Shape::Number(&NumberForm {
        name: N::NAME,
        size: N::SIZE,
        has_order: N::HAS_ORDER,
        family: N::FAMILY,
    });
    const FACTS: Facts = Facts { has_window: N::SIZE.is_some(), ..Facts::of_shape(&Self::SHAPE) };

    fn blank() -> Option<Self> {
        Self::checked(0.clamp(<Self as Number>::MIN, <Self as Number>::MAX)).ok()
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let start = reader.position();
        let blame = |error: Error| error.at(start as u64);
        let endian = site.order(N::HAS_ORDER).map_err(blame)?;
        // A stream must not be read beyond the number, so its bytes are fetched one at a time.
        let mut wanted = N::SIZE.unwrap_or(reader.buffered().len().clamp(1, Spelling::LONGEST));
        let (number, len) = loop {
            let bytes = reader.peek(wanted);
            let kind = match Self::decode(bytes, endian).map_err(blame)? {
                Some(decoded) => break decoded,
                None if bytes.len() < wanted => ErrorKind::UnexpectedEnd,
                None if wanted >= Spelling::LONGEST => ErrorKind::Syntax,
                None => {
                    wanted += 1;
                    continue;
                }
            };
            let expected = format_args!("a whole number in {}", N::NAME);
            return Err(blame(Error::mismatch(kind, expected, Excerpt(bytes))));
        };
        reader.take(len)?;
        accept(reader, site, start, number.int())?;
        Ok(number)
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        site.check_range(self.int())?;
        writer.put(&self.encode(site.order(N::HAS_ORDER)?)?)
    }

    /// An unusual spelling goes field by field, where a computed field can tell that it loses it.
    fn from_window(bytes: &[u8], endian: Endian) -> Option<Self> {
        let (number, _) = Self::decode(bytes, endian).ok()??;
        number.spelling.is_usual().then_some(number)
    }

    fn to_window(&self, bytes: &mut [u8], endian: Endian) -> Option<()> {
        self.encode(endian).ok()?.to_window(bytes, endian)
    }

    fn unusual_spelling(&self) -> Spelling {
        self.spelling
    }

    fn with_spelling(self, spelling: Spelling) -> Self {
        Self { spelling, ..self }
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, _: Site<'_>) -> Json {
        let number = crate::json::fields::from_int(self.int());
        match self.spelling.to_json() {
            Some(spelling) => Json::from_iter([("value", number), ("spelling", spelling)]),
            None => number,
        }
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, _: Site<'_>, _: Nesting) -> Result<Self> {
        use crate::json::fields::{self, Object};

        let number = |json: &Json| Self::checked(fields::int(json)?);
        if !json.is_object() {
            return number(json);
        }
        let object = Object::with_keys(json, &["value", "spelling"])?;
        let spelling = object.optional_with("spelling", Spelling::from_json)?.unwrap_or_default();
        Ok(object.required_with("value", number)?.with_spelling(spelling))
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        generator.number(site.member)
    }
}

#[cfg(feature = "json")]
impl Spelling {
    pub(crate) fn to_json(self) -> Option<Json> {
        (!self.is_usual()).then(|| hex::encode(self.bytes()).into())
    }

    pub(crate) fn from_json(json: &Json) -> Result<Self> {
        use crate::json::fields;

        Self::of(&fields::bytes(json)?).ok_or_else(|| fields::expected("at most 23 bytes", json))
    }
}

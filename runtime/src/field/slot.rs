//! Rooms of a fixed size that need not hold a value.

use alloc::format;
use alloc::vec::Vec;

use super::padding::evident_filler;
use super::*;
use crate::schema::Wrapper;
use crate::span::Value;

/// A room that holds a value, is blank, or holds bytes that are no `T`. None of the three is a fault.
///
/// It has the size of `T` if that is fixed, and otherwise takes all the bytes that its field allows.
///
/// ```
/// use savespec::{Format, Slot};
///
/// #[savespec::format]
/// #[brw(magic = b"L")]
/// #[derive(Debug, PartialEq)]
/// struct Level(u8);
///
/// #[savespec::format]
/// struct Flash([Slot<Level>; 3]);
///
/// let Flash(slots) = Flash::from_bytes(b"L\x07\xff\xff?!")?;
/// assert_eq!(slots, [Slot::Value(Level(7)), Slot::Blank(0xff), Slot::Raw(b"?!".into())]);
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Slot<T> {
    /// A value without a fault.
    Value(T),
    /// Nothing but this byte, which is `0x00` or `0xff`. Only a slot of a declared size can be blank.
    Blank(u8),
    /// Any other bytes. The hex view says why they are no `T`.
    Raw(Vec<u8>),
}

impl<T> Slot<T> {
    /// The value, if it holds one.
    pub fn value(&self) -> Option<&T> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    /// The same, to be changed.
    pub fn value_mut(&mut self) -> Option<&mut T> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }
}

/// The byte that all of `bytes` are, if it is one that erasing or clearing leaves.
pub(crate) fn blank_byte(bytes: &[u8]) -> Option<u8> {
    evident_filler(bytes).filter(|byte| [0x00, 0xff].contains(byte))
}

/// The size that a writer knows without the bytes.
fn declared_size<T: Field>(site: &Site<'_>) -> Option<usize> {
    let given = site.size.filter(|_| site.is_slot()).and_then(|size| usable_size(size).ok());
    T::FACTS.size.or(given)
}

#[diagnostic::do_not_recommend]
impl<T: Field> Field for Slot<T> {
    const SHAPE: Shape = Shape::Wrapped(Wrapper::Slot, &T::SHAPE);
    const FACTS: Facts = T::FACTS.wrapped(Wrapper::Slot);

    fn blank() -> Option<Self> {
        Some(Self::Blank(0))
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let len = T::FACTS.size.unwrap_or_else(|| reader.rest_len(site.reserve));
        reader.require(len)?;
        if let Some(byte) =
            blank_byte(reader.peek(len)).filter(|_| declared_size::<T>(&site).is_some())
        {
            reader.take_as(len, Value::Bytes)?;
            reader.describe(|span| span.meaning = Some("blank".into()));
            return Ok(Self::Blank(byte));
        }
        let read = |reader: &mut Reader<'_>| {
            reader.confined(len, |reader| T::read(reader, site.confined()))
        };
        match reader.if_sound(read)? {
            Ok(value) => Ok(Self::Value(value)),
            Err(error) => {
                reader.describe(|span| span.meaning = Some(format!("kept raw: {error}")));
                Ok(Self::Raw(reader.take_as(len, Value::Bytes)?.into()))
            }
        }
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        let refuse = |message| Err(Error::new(ErrorKind::Inconsistent, message));
        let size = declared_size::<T>(&site);
        let enclosure = writer.enclose();
        match (self, size) {
            (Self::Value(value), _) => {
                value.write(writer, site.confined())?;
                if size.is_some() && blank_byte(writer.since(enclosure.start)).is_some() {
                    return refuse("this value would be read back as a blank slot");
                }
            }
            (Self::Blank(byte @ (0x00 | 0xff)), Some(size @ 1..)) => {
                writer.pay_for_filler(size)?;
                writer.put(&alloc::vec![*byte; size])?;
            }
            (Self::Blank(_), Some(1..)) => return refuse("a blank slot is all 00 or all ff"),
            (Self::Blank(_), _) => return refuse("a slot without a declared size cannot be blank"),
            (Self::Raw(bytes), Some(size)) if bytes.len() != size => {
                return Err(Error::mismatch(
                    ErrorKind::Length,
                    format!("{size} bytes"),
                    bytes.len(),
                ));
            }
            (Self::Raw(bytes), _) => {
                writer.assume_because("a raw slot must be neither blank nor sound", 0);
                writer.put(bytes)?;
            }
        }
        writer.close(enclosure);
        if T::FACTS.size.is_none() {
            writer.took_rest(&site);
        }
        Ok(())
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, site: Site<'_>) -> Json {
        Json::from_iter([match self {
            Self::Value(value) => ("value", value.to_json_value(site)),
            Self::Blank(byte) => ("blank", byte.to_json_value(site)),
            Self::Raw(bytes) => ("raw", bytes.to_json_value(site)),
        }])
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, site: Site<'_>, nesting: Nesting) -> Result<Self> {
        use crate::json::fields::{self, plain};

        let object = fields::Object::with_keys(json, &["value", "blank", "raw"])?;
        let value =
            object.optional_with("value", |json| T::from_json_value(json, site, nesting))?;
        let blank = object.optional_with("blank", plain)?;
        match (value, blank, object.optional_with("raw", fields::bytes)?) {
            (Some(value), None, None) => Ok(Self::Value(value)),
            (None, Some(byte), None) => Ok(Self::Blank(byte)),
            (None, None, Some(bytes)) => Ok(Self::Raw(bytes)),
            _ => Err(fields::expected("exactly one of \"value\", \"blank\" and \"raw\"", json)),
        }
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        Ok(match (generator.index(8), declared_size::<T>(&site)) {
            (0, Some(_)) => Self::Blank(0x00),
            (1, Some(_)) => Self::Blank(0xff),
            (2, size) => {
                let len = generator.len(size.map(|size| size as Int), None)?;
                Self::Raw(generator.bytes(len))
            }
            _ => Self::Value(T::generate(generator, site)?),
        })
    }
}

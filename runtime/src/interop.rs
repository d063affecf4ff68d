//! binrw types inside declarations, and declared types inside binrw's.

use alloc::boxed::Box;
use alloc::vec::Vec;

use binrw::io::{Cursor, Read, Seek, SeekFrom, Write};
use binrw::{BinRead, BinResult, BinWrite, Endian};

use crate::field::*;
use crate::schema::Shape;
use crate::span::Value;
use crate::{Error, ErrorKind, Format, Limits, Options, Result};

/// A field that binrw reads and writes by itself, for what a declaration cannot say.
///
/// It shows as plain bytes in the hex view and in JSON, and none of savespec's guards apply inside
/// it. The type needs a byte order of its own and a `Default`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Binrw<T>(pub T);

#[cold]
pub(crate) fn from_binrw(error: binrw::Error) -> Error {
    let kind = if error.is_eof() { ErrorKind::UnexpectedEnd } else { ErrorKind::Inconsistent };
    let message = alloc::format!("{}", error.root_cause());
    Error::new(kind, crate::Escaped(message.as_bytes()))
}

impl<T> Binrw<T>
where
    T: for<'a> BinRead<Args<'a> = ()> + for<'a> BinWrite<Args<'a> = ()>,
{
    fn decode(bytes: &[u8]) -> Result<(Self, usize)> {
        let mut stream = Cursor::new(bytes);
        let value = T::read_options(&mut stream, Endian::Little, ()).map_err(from_binrw)?;
        Ok((Self(value), stream.position() as usize))
    }

    fn encode(&self) -> Result<Vec<u8>> {
        let mut stream = Cursor::new(Vec::new());
        self.0.write_options(&mut stream, Endian::Little, ()).map_err(from_binrw)?;
        Ok(stream.into_inner())
    }
}

impl<T> Field for Binrw<T>
where
    T: for<'a> BinRead<Args<'a> = ()> + for<'a> BinWrite<Args<'a> = ()>,
    T: binrw::meta::ReadEndian + Default,
{
    const SHAPE: Shape = Shape::Foreign;

    fn blank() -> Self {
        Self::default()
    }

    fn read(reader: &mut Reader<'_>, _: Site<'_>) -> Result<Self> {
        let start = reader.position() as u64;
        let (value, len) = Self::decode(reader.remaining()).map_err(|error| error.at(start))?;
        let bytes = reader.take(len)?;
        reader.record(|| Value::Bytes(bytes.into()));
        Ok(value)
    }

    fn write(&self, writer: &mut Writer, _: Site<'_>) -> Result<()> {
        writer.put(&self.encode()?)
    }

    /// A value that cannot be written becomes `null`, which `from_json_value` refuses.
    #[cfg(feature = "json")]
    fn to_json_value(&self) -> Json {
        self.encode().map_or(Json::Null, |bytes| bytes.to_json_value())
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json) -> Result<Self> {
        let bytes = crate::json::fields::bytes(json)?;
        match Self::decode(&bytes)? {
            (value, len) if len == bytes.len() => Ok(value),
            (_, len) => {
                Err(Error::mismatch(ErrorKind::Length, format_args!("{len} bytes"), bytes.len()))
            }
        }
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, _: Site<'_>) -> Result<Self> {
        let len = Self::default().encode()?.len();
        Ok(Self::decode(&generator.bytes(len)).map_or_else(|_| Self::default(), |(value, _)| value))
    }
}

/// `BinRead` for a declared type: reads ever more of the stream until the value ends inside it.
pub fn read_from_stream<T: Field, R: Read + Seek>(stream: &mut R) -> BinResult<T> {
    let start = stream.stream_position()?;
    let limits = Limits::DEFAULT;
    let mut bytes = Vec::new();
    let result = loop {
        let wanted = bytes.len().max(256);
        let at_end = stream.by_ref().take(wanted as u64).read_to_end(&mut bytes)? < wanted;
        let mut reader = Reader::new(&bytes, limits, None);
        let result = Options::DEFAULT.site::<T>().and_then(|site| T::read(&mut reader, site));
        // Any fault may be the work of the cut, and a value that reaches it may go on.
        const MARGIN: usize = 64;
        if at_end || (result.is_ok() && reader.remaining().len() >= MARGIN) {
            break result.map(|value| (value, reader.position()));
        }
        if let Err(error) = limits.check_payload("the value", bytes.len() as u64) {
            break result.and(Err(error)).map(|value: T| (value, 0));
        }
    };
    stream.seek(SeekFrom::Start(start + result.as_ref().map_or(0, |(_, len)| *len as u64)))?;
    result.map(|(value, _)| value).map_err(|error| into_binrw(error.shifted(start), start))
}

/// `BinWrite` for a declared type.
pub fn write_to_stream<T: Format, W: Write + Seek>(value: &T, stream: &mut W) -> BinResult<()> {
    let start = stream.stream_position()?;
    let bytes = value.to_bytes().map_err(|error| into_binrw(error, start))?;
    Ok(stream.write_all(&bytes)?)
}

fn into_binrw(error: Error, start: u64) -> binrw::Error {
    binrw::Error::Custom { pos: error.offset().unwrap_or(start), err: Box::new(error) }
}

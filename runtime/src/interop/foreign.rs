//! A type that binrw reads and writes, as the field of a declared type.

use alloc::vec::Vec;
use core::any::Any;

use binrw::io::{self, Read, Seek, SeekFrom, Write};
use binrw::{BinRead, BinWrite};

use super::errors::from_binrw;
use crate::Limits;
use crate::args::Args;
use crate::escape::Excerpt;
use crate::field::*;
use crate::span::Value;

/// A field that binrw reads and writes by itself, for what a declaration cannot say.
///
/// `T` sees what it would in a binrw holder: the position in the file, the holder's byte order, and
/// the field's `args` as a tuple. It needs a `Default`. A value that would not be written back as
/// the bytes that were read is a fault. Beyond that, none of savespec's guards apply inside it.
///
/// It shows as plain bytes in the hex view and in JSON. Those are its own bytes only, so a type that
/// reads elsewhere in the file cannot be built from JSON.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Binrw<T>(pub T);

/// The arguments of a binrw type, made from those of its field.
pub trait FromArgs: Sized {
    /// The arguments, each converted to its type.
    fn from_args(args: Args<'_>) -> Result<Self>;
}

macro_rules! tuples {
    ($(($($index:tt $type:ident),*))*) => {$(
        #[allow(unused_variables, reason = "the empty tuple uses none")]
        impl<$($type: Any + Clone),*> FromArgs for ($($type,)*) {
            fn from_args(args: Args<'_>) -> Result<Self> {
                Ok(($(args.cloned::<$type>($index, stringify!($index))?,)*))
            }
        }
    )*};
}
tuples! {
    ()
    (0 A)
    (0 A, 1 B)
    (0 A, 1 B, 2 C)
    (0 A, 1 B, 2 C, 3 D)
    (0 A, 1 B, 2 C, 3 D, 4 E)
    (0 A, 1 B, 2 C, 3 D, 4 E, 5 F)
}

fn moved(position: u64, by: i64) -> io::Result<u64> {
    let before_start = || io::Error::new(io::ErrorKind::InvalidInput, "a seek to before the start");
    position.checked_add_signed(by).ok_or_else(before_start)
}

/// The input of a reader as a stream, with the positions that its bytes have in their file.
struct Input<'r, 'a> {
    reader: &'r mut Reader<'a>,
    position: u64,
    /// The bytes at the end that belong to the fields after this one.
    reserve: usize,
}

impl Read for Input<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let offset = self.position.checked_sub(self.reader.base).ok_or_else(|| {
            io::Error::new(io::ErrorKind::InvalidInput, "a read before the declared value")
        })?;
        let start = usize::try_from(offset).unwrap_or(usize::MAX);
        let wanted = start.saturating_add(buffer.len()).saturating_add(self.reserve);
        self.reader.has(wanted.saturating_sub(self.reader.position()));
        let input = self.reader.input();
        let own = &input[..input.len().saturating_sub(self.reserve)];
        let rest = own.get(start..).unwrap_or_default();
        let len = rest.len().min(buffer.len());
        buffer[..len].copy_from_slice(&rest[..len]);
        self.position += len as u64;
        Ok(len)
    }
}

impl Seek for Input<'_, '_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(by) => moved(self.position, by)?,
            SeekFrom::End(by) => {
                let len = self.reader.position() + self.reader.rest_len(0);
                moved(self.reader.base + len as u64, by)?
            }
        };
        Ok(self.position)
    }
}

/// A stream that notes what is written where, so that a wild seek takes no memory.
struct Output {
    start: u64,
    position: u64,
    end: u64,
    writes: Vec<(u64, Vec<u8>)>,
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.writes.last_mut() {
            Some((start, run)) if *start + run.len() as u64 == self.position => run.extend(bytes),
            _ => self.writes.push((self.position, bytes.into())),
        }
        self.position = moved(self.position, bytes.len() as i64)?;
        self.end = self.end.max(self.position);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Output {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(by) => moved(self.position, by)?,
            SeekFrom::End(by) => moved(self.end, by)?,
        };
        Ok(self.position)
    }
}

/// What a binrw type wrote.
struct Written {
    /// The bytes from where it started to where it stopped.
    own: Vec<u8>,
    /// Any others, each with its offset from the start of the declared value.
    outside: Vec<(usize, Vec<u8>)>,
}

impl Output {
    fn finish(self, base: u64) -> Result<Written> {
        let astray = || Error::new(ErrorKind::Inconsistent, "binrw seeks to before this value");
        let len = self.position.checked_sub(self.start).ok_or_else(astray)?;
        let mut own = alloc::vec![0; Limits::DEFAULT.check_payload("the binrw field", len)?];
        let mut outside = Vec::new();
        for (position, bytes) in self.writes {
            // One run of writes may begin before the value's own bytes, and go on after them.
            let cut = |at: u64| at.saturating_sub(position).min(bytes.len() as u64) as usize;
            let first = cut(self.start);
            let last = cut(self.position);
            if first < last {
                let offset = (position + first as u64 - self.start) as usize;
                own[offset..][..last - first].copy_from_slice(&bytes[first..last]);
            }
            for part in [0..first, last..bytes.len()].into_iter().filter(|part| !part.is_empty()) {
                let offset = (position + part.start as u64).checked_sub(base).ok_or_else(astray)?;
                outside.push((offset.try_into().unwrap_or(usize::MAX), bytes[part].into()));
            }
        }
        Ok(Written { own, outside })
    }
}

impl<T> Binrw<T>
where
    T: for<'a> BinRead<Args<'a>: FromArgs> + for<'a> BinWrite<Args<'a>: FromArgs>,
{
    /// A type in a holder without a byte order is taken to have its own.
    fn order(site: &Site<'_>) -> Endian {
        site.endian.unwrap_or(Endian::Little)
    }

    /// The value at the position of `reader`, with its length.
    fn decode(reader: &mut Reader<'_>, site: &Site<'_>) -> Result<(Self, usize)> {
        let start = reader.base + reader.position() as u64;
        let mut input = Input { reader, position: start, reserve: site.reserve };
        let args = FromArgs::from_args(site.args)?;
        let value = T::read_options(&mut input, Self::order(site), args).map_err(from_binrw)?;
        let len = input.position.checked_sub(start).ok_or_else(|| {
            Error::new(ErrorKind::Inconsistent, "binrw stops before the start of this field")
        })?;
        Ok((Self(value), len.try_into().unwrap_or(usize::MAX)))
    }

    /// What the value writes at `offset` in a declared value whose stream position is `base`.
    fn encode(&self, base: u64, offset: usize, site: &Site<'_>) -> Result<Written> {
        let start = base + offset as u64;
        let mut output = Output { start, position: start, end: start, writes: Vec::new() };
        let args = FromArgs::from_args(site.args)?;
        self.0.write_options(&mut output, Self::order(site), args).map_err(from_binrw)?;
        output.finish(base)
    }

    /// Checks that writing the value at `start` would change none of the input.
    fn check_writes_back(
        &self,
        reader: &mut Reader<'_>,
        start: usize,
        site: &Site<'_>,
    ) -> Result<()> {
        let Written { own, outside } = self.encode(reader.base, start, site)?;
        let read = &reader.input()[start..reader.position()];
        if own != read {
            let expected = format_args!("{}, which binrw writes for this value", Excerpt(&own));
            return Err(Error::mismatch(ErrorKind::Inconsistent, expected, Excerpt(read)));
        }
        for (offset, bytes) in outside {
            reader.has(offset.saturating_add(bytes.len()).saturating_sub(reader.position()));
            if !reader.input().get(offset..).is_some_and(|there| there.starts_with(&bytes)) {
                let message =
                    format_args!("binrw would write {} at offset {offset}", Excerpt(&bytes));
                return Err(Error::new(ErrorKind::Inconsistent, message));
            }
        }
        Ok(())
    }

    /// The value in bytes of its own, with its length.
    #[cfg(any(feature = "json", feature = "arbitrary"))]
    fn decode_alone(bytes: &[u8], site: Site<'_>) -> Result<(Self, usize)> {
        Self::decode(&mut Reader::new(bytes, Limits::DEFAULT, None), &site.confined())
    }
}

#[diagnostic::do_not_recommend]
impl<T> Field for Binrw<T>
where
    T: for<'a> BinRead<Args<'a>: FromArgs> + for<'a> BinWrite<Args<'a>: FromArgs> + Default,
{
    const SHAPE: Shape = Shape::Foreign;

    fn blank() -> Option<Self> {
        Some(Self::default())
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let start = reader.position();
        let blame = |error: Error| error.at(start as u64);
        let (value, len) = Self::decode(reader, &site).map_err(blame)?;
        reader.take_as(len, Value::Bytes)?;
        value.check_writes_back(reader, start, &site).map_err(blame)?;
        Ok(value)
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        let Written { own, outside } = self.encode(writer.base, writer.position(), &site)?;
        writer.outside_writes.extend(outside);
        writer.put(&own)
    }

    /// A value that cannot be written becomes `null`, which `from_json_value` refuses.
    #[cfg(feature = "json")]
    fn to_json_value(&self, site: Site<'_>) -> Json {
        self.encode(0, 0, &site).map_or(Json::NULL, |written| hex::encode(written.own).into())
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, site: Site<'_>, _: Nesting) -> Result<Self> {
        let bytes = crate::json::fields::bytes(json)?;
        match Self::decode_alone(&bytes, site)? {
            (value, len) if len == bytes.len() => Ok(value),
            (_, len) => {
                Err(Error::mismatch(ErrorKind::Length, format_args!("{len} bytes"), bytes.len()))
            }
        }
    }

    /// Its length may depend on its arguments, so it is offered more bytes than its default has.
    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        let usual = Self::default().encode(0, 0, &site).map_or(0, |written| written.own.len());
        let bytes = generator.bytes(usual + if site.args.is_empty() { 0 } else { 256 });
        let writes_back = |(value, len): &(Self, usize)| {
            value
                .encode(0, 0, &site)
                .is_ok_and(|written| Some(&written.own[..]) == bytes.get(..*len))
        };
        let decoded = Self::decode_alone(&bytes, site).ok().filter(writes_back);
        Ok(decoded.map_or_else(Self::default, |(value, _)| value))
    }
}

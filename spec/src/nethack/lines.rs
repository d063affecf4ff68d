//! Splits a stream into lines, and tells their kinds without parsing them.

use alloc::vec::Vec;

use savespec::binrw::io::{self, Read, Seek, SeekFrom};
use savespec::schema::Shape;
use savespec::{Error, ErrorKind, Format, Limits, Options, Result};

use super::layout::Line;

pub(super) const HEADER_LINES: usize = 3;
const CHUNK: usize = 64 << 10;
pub(super) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// The first byte of the named variant of [`Line`].
const fn marker(variant: &str) -> u8 {
    let Shape::Enum(line) = <Line as Format>::SCHEMA else { panic!("a line is an enum") };
    let mut index = 0;
    while !line.variants[index].name.eq_ignore_ascii_case(variant) {
        index += 1;
    }
    line.variants[index].magic[0]
}

/// A line that has not been parsed.
#[derive(Clone, Copy)]
pub(super) struct RawLine<'a> {
    pub offset: u64,
    /// With its LF, which only the last line can lack.
    pub bytes: &'a [u8],
    /// Whether a CR was taken from before the LF.
    pub had_cr: bool,
}

impl RawLine<'_> {
    /// The offset of the next line.
    #[inline]
    pub(super) fn end(&self) -> u64 {
        self.offset + (self.bytes.len() + usize::from(self.had_cr)) as u64
    }

    pub(super) fn is_complete(&self) -> bool {
        self.bytes.ends_with(b"\n")
    }

    #[inline]
    pub(super) fn is_backup(&self) -> bool {
        self.bytes.first() == Some(&const { marker("backup") })
    }

    #[inline]
    pub(super) fn is_state(&self) -> bool {
        self.bytes.first() == Some(&const { marker("diff") }) || self.is_backup()
    }

    /// The pointer of a backup, whatever its payload is like.
    pub(super) fn pointer(&self) -> Option<u64> {
        let start = self.bytes.split_inclusive(|&byte| byte == b' ').next()?;
        let start = start.get(..start.len().min(32))?;
        Line::examine(&[start, b"\n"].concat()).span.int("pointer")?.try_into().ok()
    }

    /// The line as a `T`. An error has its offset in the file.
    #[inline]
    pub(super) fn parse<T: Format>(&self, limits: &Limits) -> Result<T> {
        T::from_bytes_with(self.bytes, &Options::DEFAULT.limits(*limits))
            .map_err(|error| error.shifted(self.offset))
    }
}

pub(super) struct Lines<R> {
    source: R,
    buffer: Vec<u8>,
    /// The part of the buffer that has been filled and not yet handed out.
    start: usize,
    end: usize,
    /// The offset in the stream of `start`.
    offset: u64,
    pub(super) limits: Limits,
    /// Whether lines are handed out as they are, CR included.
    pub(super) verbatim: bool,
}

impl<R: Read> Lines<R> {
    pub(super) fn new(source: R, limits: Limits) -> Self {
        Self { source, buffer: Vec::new(), start: 0, end: 0, offset: 0, limits, verbatim: false }
    }

    /// Where the next line starts.
    pub(super) fn offset(&self) -> u64 {
        self.offset
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<Option<RawLine<'_>>> {
        let mut searched = 0;
        let len = loop {
            if let Some(found) =
                memchr::memchr(b'\n', &self.buffer[self.start + searched..self.end])
            {
                break searched + found + 1;
            }
            searched = self.end - self.start;
            if !self.fill()? {
                break searched;
            }
        };
        self.limits.check_payload("a line", len as u64).map_err(|error| error.at(self.offset))?;
        let offset = self.offset;
        let mut bytes = &mut self.buffer[self.start..self.start + len];
        self.start += len;
        self.offset += len as u64;
        // The answer to a yes-or-no question is any one character.
        let had_cr = !self.verbatim && bytes.ends_with(b"\r\n") && bytes != b"Y\r\n";
        if had_cr {
            bytes = &mut bytes[..len - 1];
            bytes[len - 2] = b'\n';
        }
        Ok((len > 0).then_some(RawLine { offset, bytes, had_cr }))
    }

    /// The first three lines, or as much as there is of them.
    pub(super) fn header(&mut self) -> Result<Vec<u8>> {
        let mut header = Vec::new();
        for _ in 0..HEADER_LINES {
            header.extend_from_slice(self.next()?.map_or(&[], |line| line.bytes));
        }
        Ok(header)
    }

    /// Reads more, and says whether there was more.
    #[cold]
    fn fill(&mut self) -> Result<bool> {
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        self.limits
            .check_payload("a line", self.end as u64)
            .map_err(|error| error.at(self.offset))?;
        if self.buffer.len() < self.end + CHUNK / 2 {
            self.buffer.resize(self.end + CHUNK.max(self.end / 4), 0);
        }
        loop {
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(len) => {
                    self.end += len;
                    return Ok(len > 0);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
    }
}

impl<R: Read + Seek> Lines<R> {
    pub(super) fn seek(&mut self, offset: u64) -> Result<()> {
        self.source.seek(SeekFrom::Start(offset))?;
        (self.start, self.end, self.offset) = (0, 0, offset);
        Ok(())
    }
}

/// Whether an error is about the machine or the request, rather than about the file.
pub(super) fn is_fatal(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Io | ErrorKind::Limit)
}

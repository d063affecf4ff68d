//! Bytes written out as text: the rows of hex viewers and serial monitors, and the records of chip
//! programmers.

mod line;
mod memory;
mod records;
mod rows;
mod style;
mod write;

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use memory::Memory;
use style::Style;

use crate::json::decode_text;
use crate::{Error, ErrorKind, Limits, Result};

/// Beyond a gap of this many bytes a text describes another memory, such as a chip's fuses.
const WIDEST_GAP: u64 = 64 << 10;

/// The memory that a dump as text describes.
///
/// It reads the output of `xxd`, `hexdump`, `od`, avrdude and PowerShell, lists such as
/// `0x0010: 0x05, 0x02`, Intel HEX and S-records. Titles, comments and the time stamps of a serial
/// monitor are passed over. Detection unwraps such text for every format; use this type where a
/// format must know the addresses.
///
/// ```
/// use savespec::save::HexText;
///
/// let text = HexText::parse(b"my dump\n0100: 53 41 56 45 01 00 00 00\n", &Default::default())?;
/// assert_eq!(text.bytes_at(&[0x100..0x104]), b"SAVE");
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct HexText {
    form: Form,
    memory: Memory,
    misspelling: Option<Error>,
}

/// The form in which a text is written again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    IntelHex,
    SRecords,
    /// `0x0010:  0x05, 0x02,`
    List,
    /// What `xxd` writes, which stands in for all other rows with offsets.
    Rows,
    /// Digits alone, as from `xxd -p`.
    Plain,
}

/// How a text is read.
enum Syntax {
    Records(Form),
    Rows(Style),
}

impl Syntax {
    fn of(text: &str) -> Option<Self> {
        let start = &text[..text.floor_char_boundary(HexText::TELLING_LEN)];
        let records = line::lines(start).find_map(|(_, line)| records::form_of(line));
        records.map(Self::Records).or_else(|| Style::of(start).map(Self::Rows))
    }
}

/// The column of characters beside the digits is often in a code page of Windows.
fn decode(file: &[u8]) -> Option<Cow<'_, str>> {
    let text = decode_text(file).unwrap_or_else(|_| String::from_utf8_lossy(file));
    (!text.contains('\0')).then_some(text)
}

fn misspelt(line: usize, what: impl Display) -> Error {
    Error::new(ErrorKind::Syntax, format_args!("line {line}: {what}"))
}

impl HexText {
    /// So many bytes at the start of a file tell whether it is such a text.
    pub const TELLING_LEN: usize = 4096;

    /// Whether a file starts as such a text does.
    pub fn is_likely(file: &[u8]) -> bool {
        // An even length cuts no unit of UTF-16 in two.
        let start = &file[..file.len().min(Self::TELLING_LEN) & !1];
        decode(start).is_some_and(|text| Syntax::of(&text).is_some())
    }

    /// Reads all that can be read. A line that cannot is the [`misspelling`](Self::misspelling).
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`] if it is no such text at all, or an exceeded limit.
    pub fn parse(file: &[u8], limits: &Limits) -> Result<Self> {
        let no_dump = || Error::new(ErrorKind::Syntax, "this is no dump of bytes as text");
        let text = decode(file).ok_or_else(no_dump)?;
        let mut memory = Memory::default();
        let mut misspelling = None;
        let mut complain = |error: Error| {
            misspelling.get_or_insert(error);
        };
        let form = match Syntax::of(&text).ok_or_else(no_dump)? {
            Syntax::Records(form) => {
                records::read(&text, form, &mut memory, &mut complain);
                form
            }
            Syntax::Rows(style) => {
                rows::read(&text, &style, limits, &mut memory, &mut complain)?;
                style.form()
            }
        };
        Ok(Self { form, memory, misspelling })
    }

    /// The name of its form.
    pub fn name(&self) -> &'static str {
        match self.form {
            Form::IntelHex => "Intel HEX",
            Form::SRecords => "S-records",
            Form::List | Form::Rows | Form::Plain => "hex text",
        }
    }

    /// The first line that could not be read, whose bytes are missing.
    pub fn misspelling(&self) -> Option<&Error> {
        self.misspelling.as_ref()
    }

    /// The addresses that it has bytes for, in rising order.
    pub fn ranges(&self) -> Vec<Range<u64>> {
        self.memory.ranges()
    }

    /// The bytes in these ranges, one after the other, up to the last that the text has. Those that
    /// it lacks before that one are erased bytes.
    pub fn bytes_at(&self, ranges: &[Range<u64>]) -> Vec<u8> {
        self.memory.bytes_at(ranges)
    }

    /// The text written anew, with `bytes` in these ranges and nothing in the rest of them.
    ///
    /// # Errors
    /// A [`misspelling`](Self::misspelling), which would be lost; or an address that its form
    /// cannot hold.
    pub fn with_bytes_at(&self, ranges: &[Range<u64>], bytes: &[u8]) -> Result<Vec<u8>> {
        if let Some(error) = &self.misspelling {
            return Err(error.reworded(format_args!("correct the text first: {error}")));
        }
        write::text(self.form, &self.memory.with(ranges, bytes))
    }

    /// What writing it anew would lose of `file`, from which it was parsed.
    pub fn loss_in_rewriting(&self, file: &[u8]) -> Option<String> {
        let is_kept = write::text(self.form, &self.memory).is_ok_and(|text| text == file);
        let name = self.name();
        (!is_kept).then(|| format!("the layout and any comments of the {name}, but no byte in it"))
    }

    /// The addresses from the lowest on, up to the first wide gap.
    fn first_memory(&self) -> Range<u64> {
        let ranges = self.ranges();
        let mut memories = ranges.chunk_by(|before, after| after.start - before.end < WIDEST_GAP);
        memories.next().map_or(0..0, |near| near[0].start..near[near.len() - 1].end)
    }

    /// The bytes of a file that was dumped, with the fault if some are missing.
    pub(super) fn file(&self, limits: &Limits) -> Result<(Vec<u8>, Option<Error>)> {
        let whole = self.first_memory();
        limits.check_file(whole.end - whole.start)?;
        // Programmers leave out what is erased, but a viewer shows every row.
        let may_have_gaps = matches!(self.form, Form::IntelHex | Form::SRecords);
        let gap = match &self.ranges()[..] {
            [before, after, ..] if !may_have_gaps => {
                let start = before.end;
                let end = after.start;
                let message = format_args!("the text has no bytes from {start:#x} to {end:#x}");
                Some(Error::new(ErrorKind::Syntax, message))
            }
            _ => None,
        };
        Ok((self.bytes_at(&[whole]), self.misspelling.clone().or(gap)))
    }

    /// The text with other bytes in place of that [`file`](Self::file).
    pub(super) fn with_file(&self, bytes: &[u8]) -> Result<Vec<u8>> {
        let Range { start, end } = self.first_memory();
        let place = start..end.max(start + bytes.len() as u64);
        self.with_bytes_at(&[place], bytes)
    }
}

//! Reading rows of numbers, with or without an offset in front and characters behind.

use alloc::vec::Vec;

use super::line::{Offset, Words, is_comment, lines};
use super::memory::Memory;
use super::misspelt;
use super::style::Style;
use crate::{Error, Limits, Result};

/// A line that is no row is taken for a spoilt one if at most this many bytes are missing there.
const LONGEST_ROW: u64 = 64;
/// The marks on both sides of a column of characters, as in `|....|`.
const CHARACTER_MARKS: usize = 2;

enum Line {
    Row {
        offset: Option<u64>,
        bytes: Vec<u8>,
    },
    /// It starts as a row, but does not go on as one.
    Misspelt,
    /// `*`: the last row repeats up to the next offset.
    Repeat,
    /// An offset alone, which gives the length of the whole.
    End(u64),
    Other,
}

impl Line {
    fn of(line: &str, style: &Style) -> Self {
        if line == "*" {
            return Self::Repeat;
        }
        let (offset, rest) = match (style.offset_radix, Offset::of(line)) {
            (None, _) => (None, line),
            (Some(radix), Some((offset, rest))) => match offset.value(radix) {
                Some(offset) if rest.is_empty() => return Self::End(offset),
                Some(offset) => (Some(offset), rest),
                None => return Self::Misspelt,
            },
            (Some(_), None) if style.are_words_prefixed && is_like_values(line) => {
                return Self::Misspelt;
            }
            (Some(_), None) => return Self::Other,
        };
        let words = Words::of(rest, style.words_before_characters.unwrap_or(usize::MAX));
        if words.all.is_empty() && offset.is_none() {
            return Self::Other;
        }
        let is_in_style = !words.all.is_empty()
            && words.are_prefixed == style.are_words_prefixed
            && (words.width() == style.word_width || words.all.len() == 1);
        match style.bytes(&words) {
            Some(bytes) if is_in_style && may_end_a_row(words.rest, bytes.len(), style) => {
                Self::Row { offset, bytes }
            }
            _ => Self::Misspelt,
        }
    }
}

/// Whether a line may be values that were typed after a list, rather than a remark.
fn is_like_values(line: &str) -> bool {
    let is_like_a_byte = |word: &str| word.len() <= 2 && word.chars().all(char::is_alphanumeric);
    line.split([' ', ',']).all(is_like_a_byte)
}

fn may_end_a_row(rest: &str, row_len: usize, style: &Style) -> bool {
    let are_characters = style.words_before_characters.is_some()
        && rest.chars().count() <= row_len + CHARACTER_MARKS;
    rest.is_empty() || is_comment(rest) || rest.starts_with('}') || are_characters
}

/// What the lines so far have left.
#[derive(Default)]
struct Position {
    /// The address after the last row.
    next: u64,
    last_row: Vec<u8>,
    repeats: bool,
    /// The first line since the last row that was no row.
    stray_line: Option<usize>,
    repeated_len: u64,
}

impl Position {
    /// Fills what a `*` stands for, and tells which line should have held any other missing bytes.
    fn reach(
        &mut self,
        offset: u64,
        limits: &Limits,
        memory: &mut Memory,
    ) -> Result<Option<usize>> {
        let missing = offset.saturating_sub(self.next);
        let stray_line = self.stray_line.take();
        if !core::mem::take(&mut self.repeats) {
            return Ok(stray_line.filter(|_| (1..=LONGEST_ROW).contains(&missing)));
        }
        self.repeated_len += missing;
        limits.check_file(self.repeated_len)?;
        let bytes: Vec<_> = self.last_row.iter().copied().cycle().take(missing as usize).collect();
        // Rows that the text gave before keep their bytes.
        memory.fill(self.next, &bytes);
        Ok(None)
    }
}

pub(super) fn read(
    text: &str,
    style: &Style,
    limits: &Limits,
    memory: &mut Memory,
    complain: &mut dyn FnMut(Error),
) -> Result<()> {
    let no_row = |number| misspelt(number, "expected a row of bytes like those around it");
    let mut position = Position::default();
    for (number, line) in lines(text) {
        let is_title = position.last_row.is_empty();
        match Line::of(line, style) {
            Line::Row { offset, bytes } => {
                let spoilt = match offset {
                    Some(offset) => position.reach(offset, limits, memory)?,
                    // Without offsets, nothing shows that a line in between held no bytes.
                    None => position.stray_line.take(),
                };
                spoilt.into_iter().map(no_row).for_each(&mut *complain);
                let start = offset.unwrap_or(position.next);
                memory.add(start, &bytes, number).unwrap_or_else(&mut *complain);
                position.next = start + bytes.len() as u64;
                position.last_row = bytes;
            }
            Line::Misspelt if is_title && style.offset_radix.is_none() => {}
            Line::Misspelt if is_title => position.stray_line = Some(number),
            Line::Misspelt => complain(no_row(number)),
            _ if is_title => {}
            Line::Repeat if style.offset_radix.is_some() => position.repeats = true,
            Line::Repeat => complain(misspelt(number, "without offsets, `*` has no length")),
            Line::End(end) => {
                position
                    .reach(end, limits, memory)?
                    .into_iter()
                    .map(no_row)
                    .for_each(&mut *complain);
                // The last word is filled up where the file ends inside it.
                if position.next.saturating_sub(end) < style.word_width as u64 / 2 {
                    memory.truncate(end);
                }
            }
            Line::Other => drop(position.stray_line.get_or_insert(number)),
        }
    }
    Ok(())
}

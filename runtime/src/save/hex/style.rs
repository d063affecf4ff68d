//! How the rows of one dump are written, as its first lines show.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Form;
use super::line::{Offset, Words, is_comment, lines};

/// Fewer bytes than this are more likely a few numbers in some other text.
const FEWEST_BYTES: usize = 8;

pub(super) struct Style {
    /// The radix of the offsets, if the rows have any.
    pub offset_radix: Option<u32>,
    pub are_words_prefixed: bool,
    pub word_width: usize,
    /// The words of a full row, if a column of characters follows them.
    pub words_before_characters: Option<usize>,
    word_radix: u32,
    is_little_endian: bool,
}

/// A line that may be a row.
struct Sample<'a> {
    offset: Option<Offset<'a>>,
    words: Words<'a>,
}

impl<'a> Sample<'a> {
    /// Without a colon, only another width tells an offset from the first word.
    fn with_offset(line: &'a str) -> Option<Self> {
        let (offset, rest) = Offset::of(line)?;
        let words = Words::of(rest, usize::MAX);
        let stands_out = words.all.len() > 1 && words.width() != offset.digits.len();
        let is_row = !words.all.is_empty() && (offset.has_colon || stands_out);
        is_row.then_some(Self { offset: Some(offset), words })
    }

    fn without_offset(line: &'a str) -> Option<Self> {
        let words = Words::of(line, usize::MAX);
        let is_row = !words.all.is_empty() && (words.rest.is_empty() || is_comment(words.rest));
        is_row.then_some(Self { offset: None, words })
    }
}

/// Of two that are equally common, the greater.
fn most_common<T: Ord>(values: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts.into_iter().max_by_key(|(_, count)| *count).map(|(value, _)| value)
}

impl Style {
    /// The style of a text that starts with `start`; `None` if it has no rows.
    pub fn of(start: &str) -> Option<Self> {
        let samples =
            |read: fn(_) -> Option<_>| lines(start).filter_map(move |(_, line)| read(line));
        let with_offsets = Self::of_rows(samples(Sample::with_offset).collect());
        with_offsets.or_else(|| Self::of_rows(samples(Sample::without_offset).collect()))
    }

    fn of_rows(mut rows: Vec<Sample<'_>>) -> Option<Self> {
        let shape = |row: &Sample<'_>| (row.words.width(), row.words.are_prefixed);
        let (word_width, are_words_prefixed) = most_common(rows.iter().map(shape))?;
        rows.retain(|row| shape(row) == (word_width, are_words_prefixed));

        let offset = rows[0].offset;
        let is_from_od = offset.is_some_and(|offset| !offset.has_colon);
        let mut digits = rows.iter().flat_map(|row| &row.words.all).flat_map(|word| word.bytes());
        let word_radix = match word_width {
            3 | 6 if is_from_od => 8,
            5 if is_from_od => 10,
            // `xxd -b` has six words in a row, and `xxd -g4` four.
            8 if rows[0].words.all.len() > 4 && digits.all(|digit| digit <= b'1') => 2,
            _ => 16,
        };
        let has_characters = |row: &&Sample<'_>| !row.words.rest.is_empty() && !are_words_prefixed;
        let with_characters = rows.iter().filter(has_characters);
        let mut style = Self {
            offset_radix: None,
            are_words_prefixed,
            word_width,
            words_before_characters: most_common(with_characters.map(|row| row.words.all.len())),
            word_radix,
            is_little_endian: is_from_od,
        };
        if rows.iter().filter(has_characters).count() * 2 < rows.len() {
            style.words_before_characters = None;
        }
        style.settle_byte_order(&rows);
        style.offset_radix = offset.map(|_| style.likeliest_offset_radix(&rows));

        let len: usize = rows.iter().filter_map(|row| Some(style.bytes(&row.words)?.len())).sum();
        (len >= FEWEST_BYTES).then_some(style)
    }

    /// `xxd -e` differs from `xxd -g4` only in what its characters show.
    fn settle_byte_order(&mut self, rows: &[Sample<'_>]) {
        let rows_that_agree = |style: &Self| {
            let agrees = |row: &&Sample<'_>| {
                let shown = style.bytes(&row.words).map(|bytes| super::write::characters(&bytes));
                shown.is_some_and(|shown| shown.trim() == row.words.rest)
            };
            rows.iter().filter(agrees).count()
        };
        let reversed = Self { is_little_endian: !self.is_little_endian, ..*self };
        if rows_that_agree(&reversed) > rows_that_agree(self) {
            *self = reversed;
        }
    }

    /// The one in which most rows start where the row before them ends.
    fn likeliest_offset_radix(&self, rows: &[Sample<'_>]) -> u32 {
        let follows = |radix, before: &Sample<'_>, after: &Sample<'_>| {
            let len = self.bytes(&before.words)?.len() as u64;
            let step = after.offset?.value(radix)?.checked_sub(before.offset?.value(radix)?)?;
            // Equal rows may have been left out in between, which says less.
            Some(usize::from(step == len) * 4 + usize::from(step.is_multiple_of(len)))
        };
        let score = |radix| -> usize {
            rows.windows(2).filter_map(|pair| follows(radix, &pair[0], &pair[1])).sum()
        };
        // The last of equals wins.
        [10, 8, 16].into_iter().max_by_key(|&radix| score(radix)).unwrap_or(16)
    }

    /// `None` if a word is no number of this style.
    pub fn bytes(&self, words: &Words<'_>) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        for word in &words.all {
            let mut own = self.big_endian_bytes(word)?;
            if self.is_little_endian {
                own.reverse();
            }
            bytes.extend(own);
        }
        Some(bytes)
    }

    fn big_endian_bytes(&self, word: &str) -> Option<Vec<u8>> {
        let is_one_byte = self.are_words_prefixed || self.word_radix == 2 || self.word_width == 3;
        match self.word_radix {
            radix if is_one_byte => Some([u8::from_str_radix(word, radix).ok()?].into()),
            16 => hex::decode(word).ok(),
            radix => Some(u16::from_str_radix(word, radix).ok()?.to_be_bytes().into()),
        }
    }

    pub fn form(&self) -> Form {
        match (self.are_words_prefixed, self.offset_radix) {
            (true, _) => Form::List,
            (false, Some(_)) => Form::Rows,
            (false, None) => Form::Plain,
        }
    }
}

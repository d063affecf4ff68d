//! One line of a dump, taken apart.

use alloc::vec::Vec;

/// A bare offset has at least this many digits, which tells it from a byte.
const SHORTEST_OFFSET: usize = 4;
const COMMENT_MARKS: [&str; 5] = ["#", ";", "//", "/*", "```"];

/// The lines that are neither blank nor comments, with their numbers and without time stamps.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    let bare = text.split(line_end).map(|line| without_time_stamp(without_quote_mark(line)));
    (1..).zip(bare).filter(|(_, line)| !line.is_empty() && !is_comment(line))
}

pub(super) fn is_comment(text: &str) -> bool {
    COMMENT_MARKS.iter().any(|mark| text.starts_with(mark))
}

fn without_quote_mark(line: &str) -> &str {
    let line = line.trim();
    line.strip_prefix("> ").unwrap_or(line).trim_start()
}

/// Serial monitors start a line with `12:34:56.789 ->` or `[2025-03-14 12:34:56]`.
fn without_time_stamp(line: &str) -> &str {
    let is_of_a_stamp = |c: char| c.is_ascii_digit() || "[]-/.:TZ".contains(c);
    let mut rest = line;
    // A date may come before the time.
    for _ in 0..2 {
        let (word, after) = rest.split_once(' ').unwrap_or((rest, ""));
        if !word.chars().all(is_of_a_stamp) {
            break;
        }
        rest = after.trim_start();
        if word.matches(':').count() >= 2 {
            let after_arrow = rest.strip_prefix("->").or_else(|| rest.strip_prefix('>'));
            return after_arrow.unwrap_or(rest).trim_start();
        }
    }
    line
}

fn is_hex(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|digit| digit.is_ascii_hexdigit())
}

fn without_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

fn is_separator(c: char) -> bool {
    c == ',' || c.is_whitespace()
}

/// Splits off the first word, and tells how many separators stand before it.
fn first_word(text: &str) -> (usize, &str, &str) {
    let trimmed = text.trim_start_matches(is_separator);
    let (word, rest) = trimmed.split_at(trimmed.find(is_separator).unwrap_or(trimmed.len()));
    (text.len() - trimmed.len(), word, rest)
}

/// The digits that a row starts with, in a radix that only the whole text tells.
#[derive(Clone, Copy)]
pub(super) struct Offset<'a> {
    pub digits: &'a str,
    pub has_colon: bool,
}

impl<'a> Offset<'a> {
    /// The offset of a line and the rest, if the line can start with one.
    pub fn of(line: &'a str) -> Option<(Self, &'a str)> {
        let end = line.find(|c| c == ':' || is_separator(c)).unwrap_or(line.len());
        let (word, rest) = line.split_at(end);
        let digits = without_prefix(word).unwrap_or(word);
        let after_colon = rest.strip_prefix(':');
        let has_colon = after_colon.is_some();
        let is_marked = has_colon && digits != word;
        let is_offset = is_hex(digits) && (is_marked || digits.len() >= SHORTEST_OFFSET);
        is_offset.then_some((Self { digits, has_colon }, after_colon.unwrap_or(rest)))
    }

    pub fn value(self, radix: u32) -> Option<u64> {
        // No chip has more addresses, and no sum of such a number and a length can overflow.
        u32::from_str_radix(self.digits, radix).ok().map(u64::from)
    }
}

/// The numbers of a row, and what follows them.
pub(super) struct Words<'a> {
    /// The digits of each.
    pub all: Vec<&'a str>,
    /// Whether they start with `0x`.
    pub are_prefixed: bool,
    pub rest: &'a str,
}

impl<'a> Words<'a> {
    /// Takes at most `most` words. They end where their width or their spacing changes, since the
    /// column of characters beside them may look like digits too.
    pub fn of(text: &'a str, most: usize) -> Self {
        let are_prefixed = without_prefix(first_word(text).1).is_some();
        let mut words = Self { all: Vec::new(), are_prefixed, rest: text };
        let mut spacing = None;
        while words.all.len() < most {
            let (gap, word, rest) = first_word(words.rest);
            let digits = if are_prefixed { without_prefix(word).unwrap_or("") } else { word };
            if !is_hex(digits) || !(are_prefixed || words.go_on_with(digits, gap, spacing)) {
                break;
            }
            if words.all.len() == 1 {
                spacing = Some(gap);
            }
            words.all.push(digits);
            words.rest = rest;
        }
        words.rest = words.rest.trim_start_matches(is_separator);
        words
    }

    fn go_on_with(&self, digits: &str, gap: usize, spacing: Option<usize>) -> bool {
        // `hexdump -x` has the widest spacing.
        const WIDEST_SPACING: usize = 4;
        let (Some(first), Some(last)) = (self.all.first(), self.all.last()) else { return true };
        let Some(missing) = first.len().checked_sub(digits.len()) else { return false };
        let is_after_short_word = last.len() < first.len();
        // Some tools widen the gap in the middle of a row of bytes.
        let is_middle = first.len() == 2 && self.all.len().is_multiple_of(4);
        let is_spaced_alike = spacing.map_or(gap <= WIDEST_SPACING, |spacing| {
            gap == spacing + missing || gap == spacing || (is_middle && gap == spacing + 1)
        });
        !is_after_short_word && missing.is_multiple_of(2) && is_spaced_alike
    }

    /// The digits of a whole word.
    pub fn width(&self) -> usize {
        if self.are_prefixed { 2 } else { self.all.first().map_or(0, |word| word.len()) }
    }
}

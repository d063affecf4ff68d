//! Recognising a log, even a damaged one, and telling it from its older relatives.

use alloc::vec::Vec;

use savespec::save::{Claim, Source};
use savespec::{Format, Layout, Result};

use super::encoding::Encoding;
use super::layout::{FileLine, GameLine, Line, SummaryLine};
use super::lines::{BYTE_ORDER_MARK, RawLine};
use super::order::Kind;

const OLDER: &str =
    "a save of NitroHack, DynaHack or NetHack 4.2, which are other formats than NetHack 4.3's";
/// A log whose start is lost is searched this far, which is beyond the end of most backups.
const SEARCHED: usize = 2 << 20;

pub(super) fn claim(source: &Source) -> Result<Claim> {
    let head = source.head(512)?;
    let text = head.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&head);
    Ok(match text.trim_ascii_start().strip_prefix(FileLine::MAGIC) {
        Some(fields) if is_older_relative(fields) => Claim::Relative(OLDER.into()),
        Some(_) => Claim::Certain,
        None if Encoding::of(&head).utf16.is_some() => Claim::Certain,
        None if has_later_header_lines(text) => Claim::Likely,
        None if may_have_lost_its_start(source, &head) && has_play(&source.head(SEARCHED)?) => {
            Claim::Likely
        }
        None => Claim::No,
    })
}

fn may_have_lost_its_start(source: &Source, head: &[u8]) -> bool {
    source.has_extension("nhgame") || head.starts_with(&[0; 16])
}

/// Whether a time line is followed by a state line somewhere.
fn has_play(bytes: &[u8]) -> bool {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n');
    let kind = |line: &[u8]| Line::from_bytes(line).ok().map(|line| Kind::of(&line));
    lines.clone().zip(lines.skip(1)).any(|(line, next)| {
        let raw = RawLine { offset: 0, bytes: next, had_cr: false };
        raw.is_state() && next.len() > 12 && kind(line) == Some(Kind::Time) && kind(next).is_some()
    })
}

/// They have the status `inpr`, more fields, or a version without leading zeros.
fn is_older_relative(after_magic: &[u8]) -> bool {
    let line = after_magic
        .split(|byte| b"\r\n".contains(byte))
        .next()
        .unwrap_or_default()
        .trim_ascii_end();
    let fields: Vec<_> = line.split(|&byte| byte == b' ').collect();
    let is_number = |part: &[u8]| !part.is_empty() && part.iter().all(u8::is_ascii_digit);
    let is_version = |field: &[u8]| {
        field.split(|&byte| byte == b'.').filter(|part| is_number(part)).count() == 3
    };
    let len = line.len() + b"NHGAME \n".len();
    // A line that swallowed the summary, or has one space too many, is damaged rather than older.
    let is_ours = |rest: &[&[u8]]| {
        rest.iter().any(|field| field.is_empty())
            || FileLine::SIZE.is_some_and(|size| (size..=size + 1).contains(&len))
    };
    match &fields[..] {
        [b"inpr", ..] => true,
        [_, _, version] => is_version(version) && version.len() < b"4.003.0".len(),
        [_, _, rest @ ..] => rest.len() > 1 && !is_ours(rest),
        _ => false,
    }
}

fn has_later_header_lines(head: &[u8]) -> bool {
    let start = FileLine::SIZE.zip(SummaryLine::schema().fixed_size());
    start
        .and_then(|(file, summary)| head.get(file + summary..))
        .is_some_and(|rest| GameLine::from_prefix(rest).is_ok())
}

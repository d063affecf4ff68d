//! Recognising a log, even a damaged one, and telling it from its older relatives.

use alloc::vec::Vec;

use savespec::save::{Claim, Source};
use savespec::{Format, Layout, Result};

use super::layout::{FileLine, GameLine, SummaryLine};
use super::lines::BYTE_ORDER_MARK;

const OLDER: &str =
    "a save of NitroHack, DynaHack or NetHack 4.2, which are other formats than NetHack 4.3's";
const WIDENED: &str =
    "a NetHack log that an editor saved as UTF-16; save it as UTF-8 with LF line ends";

pub(super) fn claim(source: &Source) -> Result<Claim> {
    let head = source.head(512)?;
    let head = head.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&head);
    Ok(match head.strip_prefix(FileLine::MAGIC) {
        Some(fields) if is_older_relative(fields) => Claim::Relative(OLDER.into()),
        Some(_) => Claim::Certain,
        None if has_later_header_lines(head) => Claim::Likely,
        None if is_utf16(head) => Claim::Relative(WIDENED.into()),
        None => Claim::No,
    })
}

fn is_utf16(head: &[u8]) -> bool {
    let narrowed: Vec<_> = head.iter().copied().filter(|byte| (1..0xfe).contains(byte)).collect();
    narrowed.len() <= head.len() / 2 && narrowed.starts_with(FileLine::MAGIC)
}

/// They have the status `inpr`, more fields, or a version without leading zeros.
fn is_older_relative(after_magic: &[u8]) -> bool {
    let line = after_magic.split(|&byte| byte == b'\n').next().unwrap_or_default().trim_ascii_end();
    let fields: Vec<_> = line.split(|&byte| byte == b' ').collect();
    let is_number = |part: &[u8]| !part.is_empty() && part.iter().all(u8::is_ascii_digit);
    let is_version = |field: &[u8]| {
        field.split(|&byte| byte == b'.').filter(|part| is_number(part)).count() == 3
    };
    // A line that swallowed the summary, or has a space for a digit, is damaged rather than older.
    let is_ours = |rest: &[&[u8]]| {
        rest.iter().any(|field| field.is_empty())
            || Some(line.len() + b"NHGAME \n".len()) == FileLine::SIZE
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

//! Undoing what an editor or a mail program did to a line: blanks at its ends, and wrapping.

use alloc::vec::Vec;

use savespec::binrw::io::Read;
use savespec::{Limits, Result};

use super::queue::{BEFORE_PAYLOAD, Queue, Queued};
use crate::nethack::layout::Line;

/// No program wraps text into shorter lines than these.
const NARROWEST: usize = 40;
/// Pieces of one line have one length, so only the first few places where that changes are tried.
const MOST_TRIES: usize = 4;

/// Takes the blanks off a line that does not parse with them, and tells whether there were any.
pub(super) fn trim(line: &mut Queued, limits: &Limits) -> bool {
    let has_blanks = line.raw().is_complete() && line.text().len() + 1 < line.bytes.len();
    let is_stray = has_blanks && line.raw().parse::<Line>(limits).is_err();
    if is_stray {
        line.bytes = [line.text(), b"\n"].concat();
    }
    is_stray
}

fn is_piece(line: &Queued) -> bool {
    let is_of_a_payload = |byte: &u8| byte.is_ascii_alphanumeric() || b"+/=$#".contains(byte);
    !line.text().is_empty() && line.text().iter().all(is_of_a_payload)
}

/// Joins the lines that `line` was wrapped into, if `is_whole` confirms the result.
pub(super) fn unwrap(
    line: &mut Queued,
    queue: &mut Queue<impl Read>,
    limits: &Limits,
    mut is_whole: impl FnMut(&[u8]) -> bool,
) -> Result<bool> {
    let mut joined: Vec<u8> = line.text().into();
    // Wrapping at words breaks a backup at its only space.
    if line.raw().is_backup() && joined.len() == BEFORE_PAYLOAD - 1 {
        joined.push(b' ');
    } else if joined.len() < NARROWEST {
        return Ok(false);
    }
    let mut pieces = 0;
    let mut tries = 0;
    while tries < MOST_TRIES
        && joined.len() <= limits.max_payload
        && let Some(piece) = queue.peek(pieces)?.filter(|next| is_piece(next))
    {
        let width = piece.text().len();
        joined.extend(piece.text());
        pieces += 1;
        let goes_on =
            |next: &Queued| width >= NARROWEST && next.text().len() == width && is_piece(next);
        if queue.peek(pieces)?.is_some_and(goes_on) {
            continue;
        }
        tries += 1;
        let whole = [&joined[..], b"\n"].concat();
        if is_whole(&whole) {
            queue.skip(pieces);
            line.bytes = whole;
            return Ok(true);
        }
    }
    Ok(false)
}

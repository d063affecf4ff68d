//! Mending the first three lines.

use alloc::vec::Vec;

use savespec::binrw::io::Read;
use savespec::{Error, ErrorKind, Format, Result};

use super::tally::{Step, Tally};
use crate::nethack::layout::*;
use crate::nethack::lines::{BYTE_ORDER_MARK, Lines, RawLine};

pub(super) fn mend(lines: &mut Lines<impl Read>, tally: &mut Tally) -> Result<Header> {
    let mut next = |tally: &mut Tally| -> Result<Vec<u8>> {
        let line = lines.next()?.filter(RawLine::is_complete);
        let line = line.ok_or_else(|| {
            Error::new(ErrorKind::Absent, "the file ends inside its header, so it holds no game")
        })?;
        if line.had_cr {
            tally.note(Step::LineEnd, line.offset);
        }
        Ok(line.bytes.into())
    };
    let (first, second, third) = (next(tally)?, next(tally)?, next(tally)?);
    let bare = first
        .strip_prefix(BYTE_ORDER_MARK)
        .inspect(|_| tally.account.did("removed the byte-order mark"))
        .unwrap_or(&first);
    let file = FileLine::from_bytes(bare).unwrap_or_else(|_| {
        tally
            .account
            .did("wrote line 1 anew, with the version of NetHack 4.3, which no program compares");
        FileLine::NEW
    });
    let summary = SummaryLine::from_bytes(&second).unwrap_or_else(|_| {
        tally.account.did("gave the summary its full length");
        SummaryLine::new(&second)
    });
    let game = GameLine::from_bytes(&third).map_err(|error| {
        let message = format_args!("line 3 is damaged ({}), and nothing else tells the player's name and mode; correct it by hand after another log's", error.message());
        Error::new(ErrorKind::Syntax, message).within("header.game")
    })?;
    Ok(Header { file, summary, game })
}

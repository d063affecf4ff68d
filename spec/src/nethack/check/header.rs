//! The first three lines, each on its own, so that damage in one does not hide the others.

use alloc::format;
use alloc::vec::Vec;

use savespec::binrw::io::Read;
use savespec::{Finding, Format, Layout, Result};

use super::{Checker, Outlook, Survey, reader};
use crate::nethack::codes;
use crate::nethack::encoding::Encoding;
use crate::nethack::layout::{FileLine, GameLine, SummaryLine};
use crate::nethack::lines::{BYTE_ORDER_MARK, Lines, RawLine, is_fatal};
use crate::nethack::origin::LONGEST_NAME;

/// A line of the header as it is in the file.
struct HeaderLine {
    number: u64,
    field: &'static str,
    offset: u64,
    bytes: Vec<u8>,
    had_cr: bool,
}

impl HeaderLine {
    /// The bytes that the game sees.
    fn stored(&self) -> Vec<u8> {
        let end: &[u8] = if self.had_cr { b"\r\n" } else { b"\n" };
        [&self.bytes[..self.bytes.len() - 1], end].concat()
    }

    fn place(&self, finding: Finding) -> Finding {
        super::in_line(self.number, finding).at(self.offset, self.field)
    }
}

impl Checker {
    pub(super) fn encoding(&mut self, encoding: Encoding) {
        if encoding.utf16.is_some() {
            let message = "an editor saved the log as UTF-16; offsets here count characters";
            self.report(Finding::error(codes::UTF16, message));
            self.evidence.meet_header(Outlook::Rejects);
        }
        if encoding.has_bare_cr {
            let message = "lines end in CR, as after an editor; the game needs LF";
            self.report(Finding::error(codes::LINE_ENDS, message));
            self.evidence.meet_header(Outlook::Fails);
        }
    }

    pub(super) fn header(&mut self, lines: &mut Lines<impl Read>) -> Result<()> {
        let Some(line) = self.header_line(lines, 1, "header.file")? else { return Ok(()) };
        self.file_line(line)?;
        let Some(line) = self.header_line(lines, 2, "header.summary")? else { return Ok(()) };
        self.summary_line(&line);
        let Some(line) = self.header_line(lines, 3, "header.game")? else { return Ok(()) };
        self.game_line(&line)
    }

    /// A journal reads its header by the layout, without the leniency of the game.
    pub(super) fn read_header_as_a_journal(&mut self) {
        let Survey { file, summary, game, .. } = &self.survey;
        if file.is_none() || summary.is_none() || game.is_none() {
            self.evidence.meet_header(Outlook::Rejects);
        }
    }

    fn header_line(
        &mut self,
        lines: &mut Lines<impl Read>,
        number: u64,
        field: &'static str,
    ) -> Result<Option<HeaderLine>> {
        let offset = lines.offset();
        let line = lines.next()?;
        let Some(line) = line.filter(RawLine::is_complete) else {
            let message = "the file ends inside its header, so it holds no game";
            self.report(Finding::error(codes::TORN_HEADER, message).at(offset, field));
            self.evidence.torn_header = true;
            self.evidence.meet_header(if line.is_some() {
                Outlook::Fails
            } else {
                Outlook::Rejects
            });
            return Ok(None);
        };
        self.note_line_end(&line);
        Ok(Some(HeaderLine {
            number,
            field,
            offset,
            bytes: line.bytes.into(),
            had_cr: line.had_cr,
        }))
    }

    fn parse_header_line<T: Format>(&mut self, line: &HeaderLine) -> Result<Option<T>> {
        let raw = RawLine { offset: line.offset, bytes: &line.bytes, had_cr: false };
        match raw.parse(&self.limits).map_err(|error| error.within(line.field)) {
            Ok(value) => Ok(Some(value)),
            Err(error) if is_fatal(&error) => Err(error),
            Err(error) => {
                let mut finding = Finding::from(&error);
                finding.code = codes::HEADER;
                self.report(super::in_line(line.number, finding));
                Ok(None)
            }
        }
    }

    fn file_line(&mut self, mut line: HeaderLine) -> Result<()> {
        let stored = line.stored();
        match reader::file_line(&stored) {
            Outlook::Replays => self.evidence.is_done = true,
            outlook => self.evidence.meet_header(outlook),
        }
        self.survey.is_ruined_by_play = Some(stored.len()) != FileLine::SIZE;
        if line.bytes.starts_with(BYTE_ORDER_MARK) {
            let message = "an editor put a byte-order mark in front of the file";
            self.report(Finding::error(codes::BYTE_ORDER_MARK, message));
            line.bytes.drain(..BYTE_ORDER_MARK.len());
            line.offset = BYTE_ORDER_MARK.len() as u64;
            self.added += line.offset;
        }
        self.survey.file = self.parse_header_line(&line)?;
        Ok(())
    }

    fn summary_line(&mut self, line: &HeaderLine) {
        let size = SummaryLine::schema().fixed_size().unwrap_or_default();
        if reader::summary_len(&line.stored()) + 1 != size {
            self.evidence.meet_header(Outlook::Rejects);
        }
        self.survey.summary = SummaryLine::from_bytes(&line.bytes).ok();
        let len = line.bytes.len();
        let message = if len != size {
            self.added = self.added.wrapping_add(len as u64).wrapping_sub(size as u64);
            let cause = "an editor may have trimmed its spaces";
            format!("the summary has {} characters and must have {}; {cause}", len - 1, size - 1)
        } else if line.bytes.contains(&0) {
            "the summary holds a zero byte, where the game takes it to end".into()
        } else {
            return;
        };
        self.report(line.place(Finding::error(codes::SUMMARY_LENGTH, message)));
    }

    fn game_line(&mut self, line: &HeaderLine) -> Result<()> {
        let outlook = reader::game_line(&line.stored());
        self.evidence.meet_header(outlook);
        let Some(game) = self.parse_header_line::<GameLine>(line)? else { return Ok(()) };
        self.states.start_clock(game.start_time.0);
        let len = game.name.content().len();
        if len > LONGEST_NAME || outlook == Outlook::Fails {
            let message = format!(
                "the player's name has {len} bytes, which is more than the game can read back"
            );
            let finding = line.place(Finding::warning(codes::LONG_NAME, message));
            self.report(finding.at(line.offset, "header.game.name"));
        }
        self.survey.game = Some(game);
        Ok(())
    }
}

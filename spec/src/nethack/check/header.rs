//! The first three lines, each on its own, so that damage in one does not hide the others.

use alloc::format;

use savespec::binrw::io::Read;
use savespec::{Finding, Format, Result};

use super::Checker;
use crate::nethack::codes;
use crate::nethack::layout::{GameLine, SummaryLine};
use crate::nethack::lines::{BYTE_ORDER_MARK, Lines, RawLine, is_fatal};

/// The game keeps a name in 32 bytes, with its NUL.
const LONGEST_NAME: usize = 31;

impl Checker {
    pub(super) fn header(&mut self, lines: &mut Lines<impl Read>) -> Result<()> {
        self.survey.file = self.header_line(lines, "file")?;
        self.survey.summary = self.header_line(lines, "summary")?;
        let offset = lines.offset();
        self.survey.game = self.header_line::<GameLine>(lines, "game")?;
        self.evidence.header_rejected = !self.survey.is_sound();
        if let Some(game) = &self.survey.game {
            self.states.start_clock(game.start_time.0);
            if game.name.content().len() > LONGEST_NAME {
                let message = format!(
                    "the player's name has {} bytes, and the game allows {LONGEST_NAME}",
                    game.name.content().len()
                );
                self.report(
                    Finding::warning(codes::LONG_NAME, message).at(offset, "header.game.name"),
                );
            }
        }
        Ok(())
    }

    fn header_line<T: Format>(
        &mut self,
        lines: &mut Lines<impl Read>,
        name: &str,
    ) -> Result<Option<T>> {
        let (offset, field) = (lines.offset(), format!("header.{name}"));
        let Some(mut line) = lines.next()?.filter(RawLine::is_complete) else {
            if !core::mem::replace(&mut self.evidence.torn_header, true) {
                let message = "the file ends inside its header, so it holds no game";
                self.report(Finding::error(codes::TORN_HEADER, message).at(offset, field));
            }
            return Ok(None);
        };
        self.note_line_end(&line);
        if let Some(bytes) = line.bytes.strip_prefix(BYTE_ORDER_MARK).filter(|_| offset == 0) {
            self.report(Finding::error(
                codes::BYTE_ORDER_MARK,
                "an editor put a byte-order mark in front of the file",
            ));
            self.added += BYTE_ORDER_MARK.len() as u64;
            line = RawLine { offset: BYTE_ORDER_MARK.len() as u64, bytes, ..line };
        }
        let finding = match (line.parse::<T>(&self.limits), SummaryLine::schema().fixed_size()) {
            (Ok(value), _) => return Ok(Some(value)),
            (Err(error), _) if is_fatal(&error) => return Err(error.within(field)),
            (Err(_), Some(size)) if name == "summary" => {
                self.added =
                    self.added.wrapping_add((line.bytes.len() as u64).wrapping_sub(size as u64));
                let message = format!(
                    "line 2 has {} characters and must have {}; an editor may have trimmed its spaces",
                    line.bytes.len() - 1,
                    size - 1
                );
                Finding::error(codes::SUMMARY_LENGTH, message).at(offset, field)
            }
            (Err(error), _) => {
                let mut finding = Finding::from(&error.within(field));
                finding.code = codes::HEADER;
                finding
            }
        };
        self.report(finding);
        Ok(None)
    }
}

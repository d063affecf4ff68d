//! The repaired log. It can only be started once a state has told whose game it is.

use savespec::Result;
use savespec::binrw::io::{Seek, Write};

use super::chain::{Content, Link};
use super::input::Input;
use super::queue::Queued;
use super::tally::{Step, Tally};
use crate::nethack::layout::Header;
use crate::nethack::rewrite::Rewriter;

pub(super) struct Output<W> {
    out: Rewriter<W>,
    pub header: Option<Header>,
    /// The pointer that the first backup had.
    hint: Option<u64>,
}

impl<W: Write + Seek> Output<W> {
    pub fn new(out: W) -> Self {
        Self { out: Rewriter::new(out), header: None, hint: None }
    }

    pub fn has_started(&self) -> bool {
        self.header.is_some()
    }

    pub fn start_time(&self) -> Option<u64> {
        self.header.as_ref().map(|header| header.game.start_time.0)
    }

    pub fn start(&mut self, header: Header, first_backup: &Queued) -> Result<()> {
        self.hint = first_backup.raw().pointer();
        self.out.push_header(self.header.insert(header))
    }

    pub fn push(&mut self, link: &Link, tally: &mut Tally) -> Result<()> {
        self.out.push(link.input.bytes())?;
        if matches!(link.content, Content::Diff(_)) {
            return self.out.push(&link.line);
        }
        if self.out.push_backup(&link.line)? && !tally.has_moved_lines() {
            tally.note_at(Step::Pointer, link.number);
        }
        Ok(())
    }

    pub fn finish(mut self, input: &Input, header: &Header, tally: &mut Tally) -> Result<()> {
        self.out.push(input.bytes())?;
        if Some(self.out.finish(header)?) != self.hint {
            tally.account.did("pointed the hint at the latest backup");
        }
        Ok(())
    }
}

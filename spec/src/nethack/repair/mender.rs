//! Deciding for each line of a damaged log what it is, and whether it stays.

use alloc::vec::Vec;

use savespec::binrw::io::{Read, Seek, Write};
use savespec::{Format, Limits, Result};

use super::chain::Content;
use super::correct::{diff_of, parse, state_of};
use super::header::{Remains, starts_a_header, take_lines};
use super::input::{Evidence, Input};
use super::output::Output;
use super::queue::Queued;
use super::states::{States, is_beta3};
use super::strands::{Strand, Strands};
use super::tally::Step;
use super::{OtherGame, tidy};
use crate::nethack::layout::{Line, Payload};
use crate::nethack::lines::is_fatal;
use crate::nethack::order::Kind;
use crate::nethack::origin::Origin;

/// The state lines since the last good state that cannot be rebuilt.
#[derive(Clone, Copy)]
pub(super) struct Loss {
    pub first_line: u64,
    pub states: u64,
}

pub(super) struct Mender<'a, R, W> {
    pub states: States<'a, R>,
    pub strands: Strands,
    pub remains: Remains,
    pub output: Output<W>,
    pub loss: Option<Loss>,
    /// A last line that has no end.
    pub torn: Option<Queued>,
    /// Whether a line that may have been a diff was dropped since the last good state.
    pub is_in_doubt: bool,
    /// Whether the lines that come now are those of another game.
    pub is_in_other_game: bool,
    pub other_game: Option<OtherGame>,
}

impl<R: Read, W: Write + Seek> Mender<'_, R, W> {
    fn limits(&self) -> Limits {
        self.states.corrector.limits
    }

    fn note(&mut self, step: Step, line: &Queued) {
        self.states.tally.note(step, line);
    }

    /// A game that has a header of its own is accounted for as a whole.
    fn note_foreign(&mut self, line: u64) {
        if self.other_game.is_none() {
            self.states.tally.note_at(Step::Foreign, line);
        }
    }

    pub fn line(&mut self, mut line: Queued) -> Result<()> {
        self.states.corrector.line = line.number;
        if line.had_cr {
            self.note(Step::LineEnd, &line);
        }
        if starts_a_header(&line) {
            return self.further_header(line);
        }
        let zeros = line.bytes.iter().take_while(|&&byte| byte == 0).count();
        let is_after_zeros = zeros > 1 || zeros == line.bytes.len();
        if is_after_zeros {
            self.note(Step::Zeros, &line);
            line.bytes.drain(..zeros);
            self.is_in_doubt = true;
            self.strands.pending.weigh(Evidence::Unreadable);
        }
        if !line.raw().is_complete() {
            let whole = [&line.bytes[..], b"\n"].concat();
            let limits = self.limits();
            if whole != Line::GameOver.to_bytes()?
                && !is_whole_state(&whole, &mut self.strands, &limits)
            {
                self.torn = Some(line).filter(|line| !line.text().is_empty());
                return Ok(());
            }
            self.note(Step::LastLineEnd, &line);
            line.bytes = whole;
        }
        self.tidy(&mut line)?;
        if let Some(line) = self.take_as_state(line)? {
            self.take_as_input(line, is_after_zeros)?;
        }
        Ok(())
    }

    fn tidy(&mut self, line: &mut Queued) -> Result<()> {
        let limits = self.limits();
        if tidy::trim(line, &limits) {
            self.note(Step::Blanks, line);
        }
        let is_state = line.raw().is_state();
        let mut is_whole = |bytes: &[u8]| match is_state {
            true => is_whole_state(bytes, &mut self.strands, &limits),
            false => parse(bytes, &limits).is_some(),
        };
        if !is_whole(&line.bytes) && tidy::unwrap(line, &mut self.states.queue, &limits, is_whole)?
        {
            self.note(Step::Wrapping, line);
        }
        Ok(())
    }

    /// A second log was put into the file. It may be a copy of this game, or another game.
    fn further_header(&mut self, line: Queued) -> Result<()> {
        let here = OtherGame { line: line.number, offset: line.offset };
        self.states.queue.put_back(line);
        let start_time = take_lines(&mut self.states.queue)?.1.map(|game| game.start_time.0);
        self.strands.pending.weigh(Evidence::Unreadable);
        let own =
            self.output.start_time().or(self.remains.game.as_ref().map(|game| game.start_time.0));
        self.is_in_other_game = start_time.is_some() && start_time != own;
        if self.is_in_other_game {
            self.other_game.get_or_insert(here);
        } else {
            self.states.tally.note_at(Step::Header, here.line);
        }
        Ok(())
    }

    /// Gives the line back if it is no state line.
    fn take_as_state(&mut self, mut line: Queued) -> Result<Option<Queued>> {
        let limits = self.limits();
        if line.may_be_backup()
            && let Some(state) = self.states.backup(&mut line)?
        {
            return self.backup(line, state).map(|()| None);
        }
        if !line.may_be_diff() && !line.raw().is_state() {
            return Ok(Some(line));
        }
        let mut content = diff_of(&line.bytes, &limits).map(Content::Diff);
        if self.output.has_started() {
            let known = content.as_ref().map(|diff| self.strands.strand_of(&line, diff));
            let mut strand = known.transpose()?.flatten();
            if strand.is_none()
                && line.may_be_diff()
                && self.loss.is_none()
                && !self.is_in_other_game
            {
                let last = &mut self.strands.main.last;
                if let Some(diff) =
                    self.states.unconfirmed_diff(last, &mut line, self.is_in_doubt)?
                {
                    let diff = content.insert(Content::Diff(diff));
                    strand = Some(Strand::Main(self.strands.input_of(diff)));
                }
            }
            if let Some(strand) = strand
                && let Some(content) = content.take()
            {
                return self.place(line, content, strand).map(|()| None);
            }
        }
        // Among lost states, a diff with a wrong marker can pass for input.
        let remarked = || diff_of(&[b"~", &line.bytes[1..]].concat(), &limits);
        let is_lost_diff = self.loss.is_some() && remarked().is_some_and(|diff| is_beta3(&diff));
        if !line.raw().is_state() && !is_lost_diff {
            return Ok(Some(line));
        }
        if self.is_in_other_game {
            self.strands.pending.weigh(Evidence::Stray);
            self.note_foreign(line.number);
        } else {
            self.strands.weigh_lost(content.as_ref());
            self.loss.get_or_insert(Loss { first_line: line.number, states: 0 }).states += 1;
        }
        Ok(None)
    }

    fn backup(&mut self, line: Queued, state: Vec<u8>) -> Result<()> {
        self.is_in_other_game = match (Origin::of(&state), self.output.start_time()) {
            (Some(origin), Some(own)) => origin.start_time != own,
            (Some(origin), None) => self.remains.disowns(&origin),
            (None, _) => self.is_in_other_game,
        };
        if !self.is_in_other_game && !self.output.has_started() {
            self.output.start(self.remains.complete(&state, &mut self.states.tally), &line)?;
            if self.loss.is_none() && self.strands.pending.input().len() > 0 {
                self.states.tally.account.lose("the input before the first backup");
            }
            return self.keep(line, Content::Backup(state), Input::default());
        }
        let content = Content::Backup(state);
        let strand = if self.is_in_other_game {
            self.strands.start_foreign();
            Strand::Side
        } else {
            self.strands.strand_of(&line, &content)?.unwrap_or(Strand::Main(None))
        };
        self.place(line, content, strand)
    }

    fn place(&mut self, line: Queued, content: Content, strand: Strand) -> Result<()> {
        match strand {
            Strand::Main(input) => {
                let step = if input.is_some() { Step::StrayInput } else { Step::DoubtfulInput };
                let input = input.unwrap_or_else(|| self.strands.known_input_of(&content));
                let pending = &self.strands.pending;
                if input.len() < pending.input().len() && self.loss.is_none() {
                    let is_explained = step == Step::StrayInput && pending.is_disturbed();
                    if !is_explained {
                        self.note(step, &line);
                    }
                }
                self.keep(line, content, input)
            }
            Strand::Repeat => {
                self.note(Step::Repeat, &line);
                self.strands.pending.weigh(Evidence::Stray);
                Ok(())
            }
            Strand::Side => {
                self.is_in_other_game = self.strands.is_side_foreign();
                let main_links = self.strands.main.len();
                let number = line.number;
                self.strands.push_side(line, content)?;
                if self.is_in_other_game {
                    self.note_foreign(number);
                } else if self.strands.main.len() == main_links {
                    // A side that takes over adds a state to the game, and none to what is left out.
                    self.states.tally.note_at(Step::Fork, number);
                }
                Ok(())
            }
        }
    }

    fn keep(&mut self, line: Queued, content: Content, input: Input) -> Result<()> {
        let turn_before = self.strands.main.head().map(|head| head.turn);
        self.strands.push_main(line, content, input)?;
        if let Some(Loss { first_line, states }) = self.loss.take() {
            let turn = self.strands.main.head().map(|head| head.turn);
            self.states.tally.lose_stretch(first_line, states, (turn_before, turn));
        }
        self.is_in_doubt = false;
        self.is_in_other_game = false;
        while self.strands.main.is_overfull() {
            self.write_first_link()?;
        }
        Ok(())
    }

    pub fn write_first_link(&mut self) -> Result<()> {
        let link = self.strands.pop_first()?;
        link.map_or(Ok(()), |link| self.output.push(&link, &mut self.states.tally))
    }

    /// What follows zeros may be the rest of a line, which can pass for another command.
    fn take_as_input(&mut self, line: Queued, is_after_zeros: bool) -> Result<()> {
        let limits = self.limits();
        match line.raw().parse::<Line>(&limits) {
            Err(error) if is_fatal(&error) => return Err(error),
            Err(_) if line.text().is_empty() => self.note(Step::BlankLine, &line),
            Ok(mut parsed) if !is_after_zeros => {
                let is_changed = parsed.make_replayable();
                if is_changed {
                    self.note(Step::Text, &line);
                }
                let bytes = if is_changed { parsed.to_bytes()? } else { line.bytes };
                let step = if let Line::Time(step) = parsed { step.0 } else { 0 };
                self.strands.pending.push(Kind::of(&parsed), step, &bytes, &limits)?;
            }
            _ if self.is_in_other_game => {}
            _ => {
                self.note(Step::BadLine, &line);
                let last = self.strands.pending.input().last_kind();
                self.is_in_doubt |= last.is_some_and(|last| Kind::State.may_follow(last));
                self.strands.pending.weigh(Evidence::Unreadable);
            }
        }
        Ok(())
    }
}

/// Whether a line is a diff that its checksum confirms, or a backup that unpacks to its full size.
fn is_whole_state(line: &[u8], strands: &mut Strands, limits: &Limits) -> bool {
    match parse(line, limits) {
        Some(Line::Diff { payload }) => {
            strands.confirms(&Content::Diff(payload.content().bytes.clone()))
        }
        Some(Line::Backup { payload: Payload::Plain(_), .. }) => false,
        other => other.as_ref().and_then(state_of).is_some(),
    }
}

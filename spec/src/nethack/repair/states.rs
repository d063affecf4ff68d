//! Deciding whether a line gives the next state, as it is or corrected.

use alloc::vec::Vec;

use savespec::binrw::io::Read;
use savespec::{ErrorKind, Format, Keep, Options, Result};

use super::correct::{Corrector, diff_of, state_of};
use super::queue::{BEFORE_PAYLOAD, Queue, Queued};
use super::tally::{Step, Tally};
use crate::mdiff::{Dialect, Patcher};
use crate::nethack::compose::backup_start;
use crate::nethack::layout::Line;
use crate::nethack::lines::is_fatal;

/// The characters of a diff line that hold its marker and its dialect.
const FRONT: usize = 4;

pub(super) struct States<'a, R> {
    pub queue: Queue<R>,
    pub corrector: Corrector<'a>,
    pub tally: Tally,
}

fn unless_damaged<T>(result: Result<T>) -> Result<Option<T>> {
    result.map(Some).or_else(|error| if is_fatal(&error) { Err(error) } else { Ok(None) })
}

pub(super) fn is_beta3(diff: &[u8]) -> bool {
    Dialect::from_prefix(diff).is_ok_and(|(dialect, _)| dialect == Dialect::Beta3)
}

impl<R: Read> States<'_, R> {
    /// Whether the next diff speaks against a state: it is well formed, and no change of one
    /// character makes its checksum right.
    fn is_refuted(&mut self, mut state: Patcher, skip: usize) -> Result<bool> {
        let Some(line) = self.queue.next_diff(skip)? else { return Ok(false) };
        let outcome = diff_of(&line, &self.corrector.limits)
            .map(|diff| state.apply(&diff, &self.corrector.limits));
        let fault = outcome.and_then(Result::err).map(|error| error.kind());
        let is_wrong = matches!(fault, Some(ErrorKind::Checksum | ErrorKind::OutOfRange));
        Ok(is_wrong && self.corrector.near(&mut state, &line, 0..line.len() - 1).is_empty())
    }

    /// The state of a backup line, which is corrected if it must be.
    pub fn backup(&mut self, line: &mut Queued) -> Result<Option<Vec<u8>>> {
        let limits = self.corrector.limits;
        let is_well_formed = unless_damaged(line.raw().parse::<Line>(&limits))?.is_some();
        let (backup, is_changed) = match self.readable_backup(line, is_well_formed)? {
            Some(backup) => (Some(backup), !is_well_formed),
            None => {
                let next = self.queue.next_diff(0)?.and_then(|next| diff_of(&next, &limits));
                let next = next.filter(|diff| is_beta3(diff));
                (
                    next.and_then(|next| self.corrector.backup(&line.bytes, BEFORE_PAYLOAD, &next)),
                    true,
                )
            }
        };
        let Some(backup) = backup else { return Ok(None) };
        if is_changed {
            self.tally.note(Step::Character, line);
            line.bytes = backup.to_bytes()?;
        }
        Ok(state_of(&backup).map(|(bytes, _)| bytes.into()))
    }

    /// A backup whose payload can be read and is not in doubt, whatever stands before that.
    fn readable_backup(&mut self, line: &Queued, is_well_formed: bool) -> Result<Option<Line>> {
        let payload = line.bytes.get(line.payload_start().unwrap_or(BEFORE_PAYLOAD)..);
        let mended = [&backup_start(0)?[..], payload.unwrap_or_default()].concat();
        let options = Options::DEFAULT.limits(self.corrector.limits).keep(Keep::Verdict);
        let examined = Line::examine_with(&mended, &options);
        if let Some(fatal) = examined.errors.into_iter().find(is_fatal) {
            return Err(fatal);
        }
        let Some((bytes, is_confirmed)) = examined.value.as_ref().and_then(state_of) else {
            return Ok(None);
        };
        let is_good =
            is_confirmed || (is_well_formed && !self.is_refuted(Patcher::new(bytes.into()), 0)?);
        Ok(examined.value.filter(|_| is_good))
    }

    /// The diff of a line that `state` does not confirm: corrected, or as it is if it may well be
    /// without a checksum. It must have one if a line that may have been a diff `is_missing`.
    pub fn unconfirmed_diff(
        &mut self,
        state: &mut Patcher,
        line: &mut Queued,
        is_missing: bool,
    ) -> Result<Option<Vec<u8>>> {
        let limits = self.corrector.limits;
        let diff = match unless_damaged(line.raw().parse(&limits))? {
            Some(Line::Diff { payload }) => Some(payload.content().bytes.clone()),
            _ => None,
        };
        if let Some(corrected) =
            self.correction(state, line, diff.as_deref().is_none_or(is_beta3))?
        {
            line.bytes = corrected;
            return Ok(diff_of(&line.bytes, &limits));
        }
        let Some(diff) = diff.filter(|_| !is_missing) else { return Ok(None) };
        // It may be legal without a checksum, but damage looks the same.
        let mut after = state.clone();
        let applies = unless_damaged(after.apply(&diff, &limits))?.is_some();
        Ok((applies && !self.is_refuted(after, 0)?).then_some(diff))
    }

    fn correction(
        &mut self,
        state: &mut Patcher,
        line: &Queued,
        is_beta3: bool,
    ) -> Result<Option<Vec<u8>>> {
        if let Some(restored) =
            is_beta3.then(|| self.corrector.before_overflow(state, &line.bytes)).flatten()
        {
            self.tally.note(Step::Overflow, line);
            return Ok(Some(restored));
        }
        let end = line.bytes.len() - 1;
        let is_marked = line.raw().is_state();
        let places = if !is_marked {
            0..1
        } else if is_beta3 {
            0..end
        } else {
            0..end.min(FRONT)
        };
        let found = self.corrector.near(state, &line.bytes, places);
        let mut corrected = self.only(state, found, 0)?;
        if corrected.is_none() && is_marked && (is_beta3 || end < FRONT) {
            corrected = self.with_other_line_ends(state, line)?;
        }
        corrected.iter().for_each(|_| self.tally.note(Step::Character, line));
        Ok(corrected)
    }

    /// A character may have become a line end, or the line end another character.
    fn with_other_line_ends(
        &mut self,
        state: &mut Patcher,
        line: &Queued,
    ) -> Result<Option<Vec<u8>>> {
        let end = line.bytes.len() - 1;
        if let Some(next) = self.queue.peek(0)?.filter(|next| next.raw().is_complete()) {
            let joined = [&line.bytes[..], &next.bytes].concat();
            let found = self.corrector.near(state, &joined, end..end + 1);
            if let Some(whole) = self.only(state, found, 1)? {
                self.queue.pop()?;
                return Ok(Some(whole));
            }
        }
        // The line that was swallowed is a command, and so is short.
        let limits = self.corrector.limits;
        let split = |at: usize| ([&line.bytes[..at], b"\n"].concat(), &line.bytes[at + 1..]);
        let is_right = |(own, rest): &(Vec<u8>, &[u8])| {
            Line::from_bytes(rest).is_ok()
                && diff_of(own, &limits).is_some_and(|diff| state.confirms(&diff, &limits, &mut 0))
        };
        Ok((1..end).rev().take(200).map(split).find(is_right).map(|(own, rest)| {
            let offset = line.offset + own.len() as u64;
            self.queue.put_back(Queued { offset, bytes: rest.into(), ..*line });
            own
        }))
    }

    /// A candidate, if all that the next diff does not refute give the same state.
    fn only(
        &mut self,
        state: &Patcher,
        candidates: Vec<Vec<u8>>,
        skip: usize,
    ) -> Result<Option<Vec<u8>>> {
        let mut found = None::<(Vec<u8>, Patcher)>;
        for candidate in candidates {
            let mut after = state.clone();
            after.apply(
                &diff_of(&candidate, &self.corrector.limits).unwrap_or_default(),
                &self.corrector.limits,
            )?;
            match &found {
                Some((_, first)) if first.bytes() == after.bytes() => {}
                _ if self.is_refuted(after.clone(), skip)? => {}
                Some(_) => return Ok(None),
                None => found = Some((candidate, after)),
            }
        }
        Ok(found.map(|(line, _)| line))
    }
}

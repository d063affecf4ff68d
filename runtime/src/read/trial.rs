//! Reading bytes more than once: trying a place, going back, and giving up an item.
//!
//! Every byte that is read again is paid for from one budget, so no input makes that take long.

use alloc::vec::Vec;

use super::Reader;
use crate::Keep;
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, Site};
use crate::trace::{TraceMark, Tracer};

/// What even a probe that reads nothing costs, in bytes.
const LEAST_COST: usize = 16;

/// A moment of a read to which it can go back.
pub(crate) struct Checkpoint {
    pub position: usize,
    payload_left: usize,
    layers: usize,
    shared_bytes: usize,
    /// How much the holder had found, and the number of its targets' spans.
    targets: (usize, usize),
    pub(super) trace: Option<TraceMark>,
}

impl Reader<'_> {
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            position: self.position,
            payload_left: self.payload_left,
            layers: self.layers.found.len(),
            targets: self.holder.as_ref().map_or((0, 0), |it| (it.found.mark(), it.spans.len())),
            shared_bytes: self.share.as_ref().map_or(0, |share| share.bytes.len()),
            trace: self.tracer.as_ref().map(|tracer| tracer.mark()),
        }
    }

    /// The number of faults that were noted since `checkpoint`.
    pub(crate) fn faults_since(&self, checkpoint: &Checkpoint) -> usize {
        let both = self.tracer.as_ref().zip(checkpoint.trace.as_ref());
        both.map_or(0, |(tracer, mark)| tracer.errors.len() - mark.errors)
    }

    /// The first of those faults.
    pub(crate) fn first_fault_since(&self, checkpoint: &Checkpoint) -> Option<&Error> {
        self.tracer.as_ref()?.errors.get(checkpoint.trace.as_ref()?.errors)
    }

    /// Whether a blank stands in for something that was read since `checkpoint`. Those blanks are
    /// forgotten, so the caller must drop the value or count it again.
    pub(crate) fn forget_stand_ins(&mut self, checkpoint: &Checkpoint) -> bool {
        let both = self.tracer.as_mut().zip(checkpoint.trace.as_ref());
        both.is_some_and(|(tracer, mark)| {
            core::mem::replace(&mut tracer.stand_ins, mark.stand_ins) > mark.stand_ins
        })
    }

    /// Undoes all that was read since `checkpoint`, and pays for it.
    pub(crate) fn rewind(&mut self, checkpoint: &Checkpoint) -> Result<()> {
        let cost = self.undo(checkpoint);
        self.pay_for_rereading(cost)
    }

    /// Undoes all that was read since `checkpoint`, and says how many bytes that was.
    fn undo(&mut self, checkpoint: &Checkpoint) -> usize {
        let read = self.position.saturating_sub(checkpoint.position);
        let decoded = checkpoint.payload_left - self.payload_left;
        self.position = checkpoint.position;
        self.payload_left = checkpoint.payload_left;
        self.layers.found.truncate(checkpoint.layers);
        if let (Some(holder), (found, spans)) = (&mut self.holder, checkpoint.targets) {
            holder.found.go_back(found);
            holder.spans.truncate(spans);
        }
        self.share.iter_mut().for_each(|share| share.bytes.truncate(checkpoint.shared_bytes));
        if let (Some(tracer), Some(mark)) = (&mut self.tracer, &checkpoint.trace) {
            tracer.go_back(mark);
        }
        read + decoded
    }

    /// Runs `read` without spans, so that its first fault is its error, and goes back if it fails.
    /// The outer error is one that no other way of reading these bytes could avoid.
    pub(crate) fn attempt<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Result<T>> {
        let tracer = self.tracer.take();
        let before = self.checkpoint();
        let outcome = read(self);
        self.tracer = tracer;
        let Err(error) = outcome else { return Ok(outcome) };

        // A forged length moves the position to the end, although nothing on the way was read.
        if let (ErrorKind::UnexpectedEnd, Some(offset)) = (error.kind(), error.offset()) {
            self.position = self.position.min(offset as usize);
        }
        let paid = self.rewind(&before);
        if error.is_about_the_bytes() { paid.map(|()| Err(error)) } else { Err(error) }
    }

    /// The same, but it goes back in any case.
    pub(crate) fn probe<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Result<T>> {
        let before = Checkpoint { trace: None, ..self.checkpoint() };
        let outcome = self.attempt(read)?;
        if outcome.is_ok() {
            self.rewind(&before)?;
        }
        Ok(outcome)
    }

    /// Like [`attempt`](Self::attempt), but what is sound gets its spans.
    pub(crate) fn if_sound<T>(
        &mut self,
        read: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Result<T>> {
        if !self.is_examining() {
            return self.attempt(read);
        }
        match self.probe(&read)? {
            Ok(_) => read(self).map(Ok),
            failure => Ok(failure),
        }
    }

    /// Runs `test` at `place`, and undoes all that it read. Its first fault makes the answer `false`.
    /// There is no answer once the budget or another limit is reached.
    pub(crate) fn probe_at(
        &mut self,
        place: usize,
        test: impl FnOnce(&mut Self) -> Result<bool>,
    ) -> Option<bool> {
        let position = core::mem::replace(&mut self.position, place.min(self.end));
        let outcome = self.probe(test);
        self.position = position;
        outcome.ok().map(|answer| answer.unwrap_or(false))
    }

    pub(crate) fn pay_for_rereading(&mut self, bytes: usize) -> Result<()> {
        let left = self.rereads_left.checked_sub(bytes.saturating_add(LEAST_COST));
        self.rereads_left = left.unwrap_or(0);
        left.map(drop).ok_or_else(|| too_many_rereads().at(self.position as u64))
    }

    /// The bytes of the field at `path` in the member that was read from `start` on. A field that is
    /// absent has none.
    pub fn bytes_within<T: Field>(
        &mut self,
        start: usize,
        site: Site<'_>,
        path: &str,
    ) -> Result<Vec<u8>> {
        let end = self.position.saturating_sub(site.member.suffix.len());
        let value = self.bytes.get(start + site.member.magic.len()..end).unwrap_or_default();
        let mut tracer = Tracer::new(Keep::Compact);
        let mut again = self.beside(value);
        again.tracer = Some(&mut tracer);
        let outcome = T::read(&mut again, site.decoded());
        let reached = again.position;
        let rereads_left = again.rereads_left;
        let decoded = self.payload_left - again.payload_left;
        let found = tracer.take(&value[..reached]).find(path).map(|span| span.bytes());
        let found = found.map_or(&[][..], |found| &value[found.start as usize..found.end as usize]);
        let found = found.to_vec();

        self.rereads_left = rereads_left;
        self.pay_for_rereading(reached + decoded)?;
        match outcome {
            Err(error) if error.kind() == ErrorKind::Limit => Err(error.shifted(start as u64)),
            _ => Ok(found),
        }
    }

    /// Ends the list item that began at `start` at `next`, which its own fields did not tell.
    /// `error` is what stopped it, if anything did.
    pub(crate) fn give_up_item(&mut self, start: &Checkpoint, next: usize, error: Option<Error>) {
        let (Some(tracer), Some(mark)) = (&mut self.tracer, &start.trace) else { return };
        if next < self.position {
            // Later faults came from misreading the next items, so only the first one is kept.
            tracer.errors.truncate(mark.errors + usize::from(error.is_none()));
        }
        error.into_iter().for_each(|error| tracer.report(error));
        tracer.end_last_field_at(&self.bytes[..next]);
        self.position = next;
    }

    /// Notes that a list lacks an item which could not be read.
    pub(crate) fn note_lost_item(&mut self) {
        self.tracer.iter_mut().for_each(|tracer| tracer.lost_items += 1);
    }

    /// Notes that the value holds a blank in place of something that could not be read.
    pub(crate) fn note_stand_in(&mut self) {
        self.tracer.iter_mut().for_each(|tracer| tracer.stand_ins += 1);
    }
}

#[cold]
fn too_many_rereads() -> Error {
    let message = "reading the same bytes again, for shared targets or for alternatives, takes \
                   more than the payload limit";
    Error::exceeding(crate::Limit::Payload, message)
}

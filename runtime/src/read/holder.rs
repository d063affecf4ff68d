//! Reading a struct that has a region.
//!
//! An offset may come before its region, and a region before the offsets that make its gaps. So the
//! struct is read again and again, each time knowing what the pass before found, until two agree.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::Reader;
use crate::error::{Error, ErrorKind, Result};
use crate::field::Int;
use crate::offsets::survey::Survey;
use crate::offsets::{RegionId, holds_targets, second_region};
use crate::plan::Step;
use crate::schema::{Extent, Record};
use crate::trace::targets::Targets;

/// Each level of tables, or of targets without an end, takes one more pass.
const MOST_PASSES: usize = 16;

#[derive(Default)]
pub(super) struct Holder {
    /// Its start, and the end of the bytes that it may take.
    pub bounds: Range<usize>,
    /// Whether its offsets count from the start of its region rather than from its own.
    pub counts_from_region: bool,
    /// Whether its region ends with the last target, so that targets may reach as far as it can.
    pub ends_with_targets: bool,
    pub known: Survey,
    pub found: Survey,
    /// Whether `known` may lack something, so that a target which fails is passed over in silence.
    pub may_guess: bool,
    /// Whether one was, which spoils this pass.
    pub has_guessed: bool,
    /// The targets that are being read: where each starts, and the address of its offset's member.
    pub open: Vec<(usize, usize)>,
    pub spans: Targets,
}

impl Holder {
    /// Where the offsets into a region count from.
    pub fn origin(&self, id: RegionId, region: &Range<usize>) -> usize {
        if id.is_some() || self.counts_from_region { region.start } else { self.bounds.start }
    }
}

impl Reader<'_> {
    /// The value of `position` in an expression, for a field that starts at `start`.
    pub fn place_of(&self, start: usize) -> Int {
        start as Int - self.origin as Int
    }

    /// Runs `read` for a record that may have a region.
    pub fn holding<T>(
        &mut self,
        record: &Record,
        plan: &[Step],
        mut read: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let Some(counts_from_region) = holds_targets(record, plan, self.holder.is_some()) else {
            return read(self);
        };
        self.has(usize::MAX);
        let bounds = self.position..self.end;
        let ends_with_targets =
            record.members.iter().any(|it| matches!(it.extent, Extent::UntilLastTarget));
        let holder = Holder {
            bounds,
            counts_from_region,
            ends_with_targets,
            may_guess: true,
            ..Holder::default()
        };
        let outer = self.holder.replace(Box::new(holder));
        let outer_origin = core::mem::replace(&mut self.origin, self.position);
        // Holders within holders multiply their passes, so those pay for them.
        let is_outermost = !core::mem::replace(&mut self.is_in_holder, true);
        let result = self.read_until_settled(is_outermost, &mut read);

        self.is_in_holder = !is_outermost;
        self.origin = outer_origin;
        let holder = core::mem::replace(&mut self.holder, outer).unwrap_or_default();
        if let Some(tracer) = &mut self.tracer {
            tracer.place_targets(holder.spans, &holder.found, &self.bytes);
        }
        result
    }

    fn read_until_settled<T>(
        &mut self,
        is_free: bool,
        read: &mut impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let before = self.checkpoint();
        let rereads_left = self.rereads_left;
        for _ in 0..MOST_PASSES {
            let result = read(self);
            let Some(holder) = &mut self.holder else { return result };
            let is_settled = holder.found == holder.known;
            let has_failed = |error: &Error| !holder.may_guess || !error.is_about_the_bytes();
            if (is_settled && !holder.has_guessed) || result.as_ref().is_err_and(has_failed) {
                return result;
            }
            // Once nothing new is found, a target that still fails has a real fault.
            holder.may_guess &= !is_settled;
            holder.has_guessed = false;
            holder.known = core::mem::take(&mut holder.found).finished();
            if is_free {
                self.rereads_left = rereads_left;
            }
            self.rewind(&before)?;
        }
        let message =
            "its offsets lead to other targets each time it is read, or lie too many tables deep";
        Err(self.blame(Error::new(ErrorKind::Inconsistent, message)))
    }

    /// The bytes from here to the end of the last target that is known.
    pub(super) fn len_of_targets(&self) -> usize {
        let end = self.holder.as_ref().and_then(|holder| holder.known.furthest(None));
        end.map_or(0, |end| end.saturating_sub(self.position))
    }

    /// Notes that a region lies between `start` and here. Gives where its offsets count from, and
    /// its gaps.
    pub(crate) fn find_gaps(
        &mut self,
        id: RegionId,
        start: usize,
    ) -> Result<(usize, Vec<Range<usize>>)> {
        let region = start..self.position;
        let Some(holder) = &mut self.holder else { return Ok((start, [region].into())) };
        if holder.found.region(id).is_some() {
            return Err(second_region(id));
        }
        holder.found.add_region(id, region.clone());
        Ok((holder.origin(id, &region), holder.known.gaps(id, region)))
    }

    /// Whether this pass will be thrown away, so that its faults mean nothing.
    pub(super) fn is_spoilt(&self) -> bool {
        self.holder.as_ref().is_some_and(|holder| holder.has_guessed)
    }
}

//! Searching for a wrong bit or byte by reading the file again for each candidate.
//!
//! This is for faults that hide what a CRC covers: a wrong length, a wrong magic, or damage in
//! compressed data whose CRC is that of the decoded content.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::ops::Range;

use super::Flip;
use super::Step;
use super::correct::Outcome;
use super::mender::{Mend, Mender};
use super::reading::{Reading, bytes_of};
use crate::examine::MOST_LISTED;
use crate::trace::clues::{Check, Verdict};
use crate::{Error, ErrorKind};

/// A wrong length or magic is looked for this many bytes before and after the fault that it causes.
const NEARBY: usize = 8;

const BITS: [u8; 8] = [1, 2, 4, 8, 16, 32, 64, 128];

/// Bytes that may hold the error behind the fault at `path`.
struct Suspect<'a> {
    bytes: Range<usize>,
    path: &'a str,
}

/// Corrects the first fault for which one candidate alone is confirmed.
pub(super) fn correct_by_rereading(mender: &mut Mender<'_>) -> Option<Mend> {
    if mender.crcs.is_empty() {
        return None;
    }
    let reading = mender.reading.clone();
    let is_open_crc = |check: &Check| {
        check.verdict != Verdict::Passed && mender.crcs.get(check.algorithm).is_some()
    };
    // A file with more is too large for the budget to reach them.
    let crcs: Vec<_> = reading.checks().filter(is_open_crc).take(MOST_LISTED).collect();
    let others = reading.errors.iter().filter(|fault| fault.kind() != ErrorKind::Checksum);
    let mut suspects: Vec<_> =
        crcs.iter().flat_map(|check| around_check(&reading, check)).collect();
    suspects.extend(others.flat_map(|fault| around_fault(&reading, fault)));
    let mut seen = BTreeSet::new();
    suspects.retain(|it| !it.bytes.is_empty() && seen.insert((it.bytes.start, it.bytes.end)));

    // Bits come first everywhere, since they are likelier and cost a thirtieth.
    let other_masks: Vec<u8> = (1..=u8::MAX).filter(|mask| !mask.is_power_of_two()).collect();
    let mut search = Search { mender, candidates: 0 };
    let mut kinds = [&BITS[..], &other_masks].into_iter();
    kinds.find_map(|masks| suspects.iter().find_map(|suspect| search.run(suspect, masks)))
}

/// The lengths of what `check` covers, and the encoded bytes that it is decoded from.
fn around_check<'a>(reading: &'a Reading, check: &'a Check) -> impl Iterator<Item = Suspect<'a>> {
    let encoded = check.parts.iter().filter(|part| part.decoded_len.is_some());
    let places = reading.lengths_of(check).chain(encoded.map(|part| part.bytes.clone()));
    places.map(|bytes| Suspect { bytes, path: &check.field.path })
}

/// The encoded field that `fault` is in, the bytes near it, and the start of its record.
fn around_fault<'a>(reading: &Reading, fault: &'a Error) -> impl Iterator<Item = Suspect<'a>> {
    let offset = fault.offset().unwrap_or(0) as usize;
    let end = bytes_of(&reading.span).end;
    let near = offset.saturating_sub(NEARBY)..offset.saturating_add(NEARBY).min(end);
    let field = reading.field_at(offset);
    let is_encoded = fault.kind() == ErrorKind::Encoding || field.is_encoded;
    // A length that is too large may show only at a field long after it.
    let holder = fault.path().rsplit_once('.').map_or("", |(holder, _)| holder);
    let holder = reading.span.find(holder).filter(|_| fault.kind() == ErrorKind::UnexpectedEnd);
    let head = holder.as_deref().map(bytes_of).map(|it| it.start..(it.start + NEARBY).min(end));
    let places = is_encoded.then_some(field.located.bytes).into_iter().chain([near]).chain(head);
    places.map(|bytes| Suspect { bytes, path: fault.path() })
}

impl Suspect<'_> {
    /// Whether `fault` may be another one, which even the right candidate would leave.
    fn is_apart_from(&self, fault: &Error) -> bool {
        let near = self.bytes.start..self.bytes.end + NEARBY;
        let is_far = fault.offset().is_some_and(|offset| !near.contains(&(offset as usize)));
        is_far && fault.path() != self.path
    }
}

struct Search<'a, 'b> {
    mender: &'a mut Mender<'b>,
    /// How many were tried so far.
    candidates: u64,
}

impl Search<'_, '_> {
    /// The only correction that flips one of `masks` in one byte of `suspect`.
    fn run(&mut self, suspect: &Suspect<'_>, masks: &[u8]) -> Option<Mend> {
        let is_affordable = self.mender.can_afford(suspect.bytes.len().saturating_mul(masks.len()));
        let outcome = is_affordable.then(|| self.try_all(suspect, suspect.bytes.clone(), masks));
        let obstacle = match outcome.flatten() {
            Some(Outcome::One(mend)) if self.is_only_value(suspect, &mend) => return Some(*mend),
            Some(Outcome::One(_) | Outcome::Several) => "singles out no correction",
            Some(Outcome::Nothing) => "finds no correction",
            None => "is beyond the budget",
        };
        let unit = if masks == BITS { "bit" } else { "byte" };
        let Range { start, end } = suspect.bytes;
        self.mender.note_obstacle(format_args!(
            "trying each {unit} from offset {start} to {end} {obstacle}"
        ));
        None
    }

    /// A compressed stream may have bits that its content does not depend on. A CRC of the content
    /// cannot say what those were.
    fn is_only_value(&mut self, suspect: &Suspect<'_>, mend: &Mend) -> bool {
        let [Step::Corrected { offset, .. }] = mend.steps[..] else { return false };
        let offset = offset as usize;
        let masks: Vec<u8> = (1..=u8::MAX).collect();
        matches!(self.try_all(suspect, offset..offset + 1, &masks), Some(Outcome::One(_)))
    }

    /// Tries `offsets`, which are in `suspect`. `None` says that the budget ran out on the way.
    fn try_all(
        &mut self,
        suspect: &Suspect<'_>,
        offsets: Range<usize>,
        masks: &[u8],
    ) -> Option<Outcome> {
        self.candidates += (offsets.len() * masks.len()) as u64;
        let mut bytes = self.mender.bytes().to_vec();
        let mut outcome = Outcome::Nothing;
        for offset in offsets {
            for &mask in masks {
                *bytes.get_mut(offset)? ^= mask;
                let strict = self.mender.read(&bytes)?;
                bytes[offset] ^= mask;
                if strict.err().is_none_or(|fault| suspect.is_apart_from(&fault)) {
                    outcome.consider(self.mender, &[Flip { offset, mask }], self.candidates)?;
                }
            }
        }
        Some(outcome)
    }
}

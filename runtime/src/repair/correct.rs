//! The rules by which a candidate becomes a correction, whichever search has found it.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::mender::{Mend, Mender};
use super::reading::Reading;
use super::{Flip, Step};
use crate::span::step_past;
use crate::trace::clues::Check;

/// What a search has come to.
pub(super) enum Outcome {
    Nothing,
    One(Box<Mend>),
    Several,
}

impl Outcome {
    /// Tries `flips` as one of `count` candidates. `None` says that the budget is spent.
    pub fn consider(&mut self, mender: &mut Mender<'_>, flips: &[Flip], count: u64) -> Option<()> {
        let mut bytes = mender.bytes().to_vec();
        for flip in flips {
            bytes[flip.offset] ^= flip.mask;
        }
        let trial = mender.examine(bytes)?;
        if !trial.reading.is_better_than(&mender.reading) {
            return Some(());
        }
        let step = |&Flip { offset, mask }: &Flip| {
            Some(Step::Corrected {
                checksum: confirming_checksum(mender, &trial.reading, offset, count)?,
                path: trial.reading.field_at(offset).located.path,
                offset: offset as u64,
                old: trial.bytes[offset] ^ mask,
                new: trial.bytes[offset],
            })
        };
        if let Some(steps) = flips.iter().map(step).collect::<Option<Vec<_>>>() {
            *self = match self {
                Self::Nothing => Self::One(Box::new(Mend { trial, steps, loss: None })),
                _ => Self::Several,
            };
        }
        Some(())
    }
}

/// The path of a CRC that passes in `after`, and leaves the byte at `offset` no other value.
///
/// That a file reads better is not enough: a wrong length can make up for another wrong length,
/// and a wrong flag can turn a checksum off.
fn confirming_checksum(
    mender: &Mender<'_>,
    after: &Reading,
    offset: usize,
    candidates: u64,
) -> Option<String> {
    // Some CRCs of zeros are zero, so cleared storage would pass for an empty record.
    let is_strong = |check: &Check| {
        let crc = mender.crcs.get(check.algorithm);
        !check.is_blank && crc.is_some_and(|crc| crc.can_judge(candidates))
    };
    let field = after.field_at(offset);
    // A magic has only one right value, so any CRC that it brings to light will do.
    let covers = |check: &Check| {
        let is_covered = check.parts.iter().any(|part| part.bytes.contains(&offset));
        field.is_magic || is_covered || check.field.bytes.contains(&offset)
    };
    let fixes_length = |check: &Check| {
        check.lengths.iter().any(|length| step_past(&field.located.path, length).is_some())
    };

    let covering = after.gains_over(&mender.reading).filter(is_strong).find(covers);
    let check = covering.or_else(|| after.passed_checks().filter(is_strong).find(fixes_length))?;
    Some(check.field.path)
}

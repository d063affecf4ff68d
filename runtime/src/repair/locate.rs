//! Computing where the error is from how a CRC has failed, without reading the file again.

use alloc::vec::Vec;

use super::correct::Outcome;
use super::crc::{Crc, Effects};
use super::mender::{Mend, Mender};
use super::number::{Binary, values_of};
use super::suspects::{Reach, Suspects};
use crate::trace::clues::{Check, Clue, Verdict};

/// The most bytes to search under one CRC. It bounds the memory, and no CRC-32 can judge more.
const MOST_BYTES: usize = 128 << 10;
/// What the search of one byte costs of the budget.
const COST_OF_A_BYTE: usize = 256;

impl Reach {
    /// How many such errors there are in `len` bytes, at most.
    fn candidates(self, len: usize) -> u64 {
        let len = len as u64;
        match self {
            Self::Bit => 8 * len,
            Self::Byte => 255 * len,
            Self::TwoBits => 255 * len + 32 * len * len,
        }
    }

    fn words(self) -> &'static str {
        match self {
            Self::Bit => "single bit",
            Self::Byte => "single byte",
            Self::TwoBits => "single byte or pair of bits",
        }
    }
}

/// Corrects the first error that a failed CRC singles out.
pub(super) fn correct_by_crc(mender: &mut Mender<'_>) -> Option<Mend> {
    let reading = mender.reading.clone();
    let of_other_variants = reading.clues().filter_map(|clue| match clue {
        Clue::OtherVariant(check) => Some(check),
        _ => None,
    });
    let checks = reading.checks().chain(of_other_variants);
    let mut failed = checks.filter(|check| matches!(check.verdict, Verdict::Failed { .. }));
    failed.find_map(|check| search(mender, &check))
}

fn search(mender: &mut Mender<'_>, check: &Check) -> Option<Mend> {
    let path = &check.field.path;
    let name = check.algorithm.name;
    let crcs = mender.crcs.clone();
    let Some(crc) = crcs.get(check.algorithm) else {
        mender.note_obstacle(format_args!("the {name} in `{path}` cannot locate an error"));
        return None;
    };
    let covered_len = len_from_first_plain_byte(check);
    let len = covered_len + check.field.bytes.len();
    let is_safe = |reach: &Reach| len <= MOST_BYTES && crc.can_judge(reach.candidates(len));
    let Some(reach) = [Reach::TwoBits, Reach::Byte, Reach::Bit].into_iter().find(is_safe) else {
        mender.note_obstacle(format_args!(
            "the {name} in `{path}` is too short to locate an error in {len} bytes"
        ));
        return None;
    };
    mender.pay(len * COST_OF_A_BYTE)?;

    let (stored, computed) = values_of(check)?;
    let mut suspects = covered_bytes(crc, check, covered_len);
    suspects.extend(stored_bytes(check, stored, mender.bytes()));
    let mut outcome = Outcome::Nothing;
    for flips in Suspects(suspects).explain(stored ^ computed, reach) {
        outcome.consider(mender, &flips, reach.candidates(len))?;
    }
    let amount = match outcome {
        Outcome::One(mend) => return Some(*mend),
        Outcome::Nothing => "no",
        Outcome::Several => "more than one",
    };
    let errors = reach.words();
    mender.note_obstacle(format_args!("{amount} {errors} of {len} bytes explains `{path}`"));
    None
}

/// The length of what `check` covers, but for leading parts that are not in the file as they are.
fn len_from_first_plain_byte(check: &Check) -> usize {
    let parts = check.parts.iter().skip_while(|part| part.decoded_len.is_some());
    parts.map(|part| part.decoded_len.unwrap_or(part.bytes.len())).sum()
}

/// The offsets and the effects of those of the last `len` covered bytes that are in the file.
fn covered_bytes(crc: &Crc, check: &Check, len: usize) -> Vec<(usize, Effects)> {
    let offsets = check.parts.iter().flat_map(|part| {
        let plain = part.bytes.clone().filter(|_| part.decoded_len.is_none());
        plain.map(Some).chain(core::iter::repeat_n(None, part.decoded_len.unwrap_or(0)))
    });
    // A checksum that covers its own field sees a filler there.
    let suspect = |(offset, effects): (Option<usize>, Effects)| {
        Some((offset.filter(|offset| !check.field.bytes.contains(offset))?, effects))
    };
    offsets.rev().take(len).zip(crc.effects_backwards()).filter_map(suspect).collect()
}

/// The same for the checksum's own bytes, if they are plain binary.
fn stored_bytes(check: &Check, stored: u128, file: &[u8]) -> Vec<(usize, Effects)> {
    let own = check.field.bytes.clone();
    let of_spelling = |spelling: Binary| {
        own.clone().enumerate().map(move |(index, offset)| {
            (offset, core::array::from_fn(|bit| 1 << (spelling.shift(index) + bit)))
        })
    };
    let bytes = file.get(own.clone()).unwrap_or_default();
    Binary::spelling(stored, bytes).take(1).flat_map(of_spelling).collect()
}

//! Computing checksums anew for content that was changed on purpose.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::number::{Binary, values_of};
use super::reading::{DamagedItems, Reading};
use super::{Repaired, Step};
use crate::examine::MOST_LISTED;
use crate::trace::clues::{Check, Verdict};
use crate::{Error, ErrorKind, Format, Options, Result};

/// A checksum that covers another is right one round after that one.
const MOST_ROUNDS: usize = 8;

/// Accepts the content as it is, and computes the checksums anew, as is needed after an edit with
/// a hex editor. Lengths and copies that then disagree with the content are computed anew too.
///
/// Damage is accepted like any edit, and cannot be found afterwards.
///
/// # Errors
/// If the content cannot be read, breaks a declared rule, or can be read in more than one way.
pub fn reseal<T: Format>(bytes: &[u8], options: &Options<'_>) -> Result<Repaired> {
    options.limits.check_file(bytes.len() as u64)?;
    let mut resealed = Repaired::unchanged(bytes);
    let mut steps = Steps::default();
    let (mut reading, mut value) = Reading::with_value::<T>(bytes, options, DamagedItems::Keep);
    if let Some(path) = reading.tie() {
        let message = "only a right checksum could tell which variant this is";
        return Err(Error::new(ErrorKind::NoVariant, message).within(path));
    }
    // The writer leaves a damaged one of some `Copies` as it is, so checksums are set in place.
    for _ in 0..MOST_ROUNDS {
        let mut is_changed = false;
        for check in reading.checks() {
            if seal_in_place(&check, &mut resealed.bytes).is_some() {
                steps.extend(step_for(check));
                is_changed = true;
            }
        }
        if !is_changed {
            break;
        }
        // The old ones go first, so that there are never two.
        drop((reading, value));
        (reading, value) = Reading::with_value::<T>(&resealed.bytes, options, DamagedItems::Keep);
    }
    let value = value.filter(|_| !reading.errors.is_empty());
    if let Some(fault) = reading.errors.first() {
        let is_first_change = steps.listed.is_empty();
        let value = value.filter(|_| !may_undo_the_edit(&reading, is_first_change));
        let unknown = || fault.clone().with_note("it is not known what content is meant");
        resealed.bytes = value.ok_or_else(unknown)?.to_bytes_with(options)?;
        let others = reading.errors.iter().filter(|fault| fault.kind() != ErrorKind::Checksum);
        steps.extend(reading.checks().filter_map(step_for));
        steps.extend(others.map(|fault| Step::Recomputed { fault: fault.clone() }));
    }
    drop(reading);
    resealed.steps = steps.finish();
    resealed.read_back::<T>(options)
}

/// Overwrites a failed checksum, if it is stored in plain binary.
fn seal_in_place(check: &Check, file: &mut [u8]) -> Option<()> {
    let (stored, computed) = values_of(check)?;
    let own = file.get_mut(check.field.bytes.clone())?;
    // If the old bytes fit both byte orders, the next round shows whether this was the right one.
    let spelling = Binary::spelling(stored, own).next()?;
    own.copy_from_slice(&spelling.encode(computed));
    Some(())
}

/// Of a `mirror` and its original, a value has the side that the checksums confirm. That is the
/// edited side only once they have all been computed for it.
fn may_undo_the_edit(reading: &Reading, is_first_change: bool) -> bool {
    let has = |kind| reading.errors.iter().any(|fault| fault.kind() == kind);
    has(ErrorKind::Mirror) && (is_first_change || has(ErrorKind::Checksum))
}

fn step_for(check: Check) -> Option<Step> {
    let Verdict::Failed { stored, computed } = check.verdict else { return None };
    Some(Step::Resealed {
        path: check.field.path,
        offset: check.field.bytes.start as u64,
        old: stored,
        new: computed,
    })
}

/// The first steps, and the number of the others. A checksum that is set in several rounds is
/// listed once.
#[derive(Default)]
struct Steps {
    listed: Vec<Step>,
    /// The place of each checksum among them, by its path.
    places: BTreeMap<String, usize>,
    others: usize,
}

impl Steps {
    fn extend(&mut self, steps: impl IntoIterator<Item = Step>) {
        steps.into_iter().for_each(|step| self.push(step));
    }

    fn push(&mut self, step: Step) {
        if let Step::Resealed { path, new: latest, .. } = &step
            && let Some(&place) = self.places.get(path)
            && let Step::Resealed { new, .. } = &mut self.listed[place]
        {
            return new.clone_from(latest);
        }
        if self.listed.len() == MOST_LISTED {
            self.others += 1;
            return;
        }
        if let Step::Resealed { path, .. } = &step {
            self.places.insert(path.clone(), self.listed.len());
        }
        self.listed.push(step);
    }

    fn finish(mut self) -> Vec<Step> {
        self.listed.extend((self.others > 0).then_some(Step::More { count: self.others }));
        self.listed
    }
}

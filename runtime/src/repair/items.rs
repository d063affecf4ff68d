//! Writing a file anew without its damaged items.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::mender::Mender;
use super::reading::{DamagedItems, Reading};
use super::{Loss, Repaired, Step};
use crate::examine::MOST_LISTED;
use crate::trace::clues::{Clue, Located, Verdict};
use crate::{Error, Format, Result};

/// Ends a repair in which `fault` and perhaps others could not be mended.
pub(super) fn keep_sound_items<T: Format>(
    mut mender: Mender<'_>,
    fault: Error,
) -> Result<Repaired> {
    let (bytes, losses) = match without_damaged_items::<T>(&mender) {
        Ok(rewritten) => rewritten,
        Err(obstacle) => return Err(mender.refusal(fault, obstacle)),
    };
    mender.change(bytes, [Step::Rewritten].into(), losses);
    mender.repaired.read_back::<T>(&mender.options)
}

/// The new file and what it lacks, or else what stands in the way.
fn without_damaged_items<T: Format>(mender: &Mender<'_>) -> Result<(Vec<u8>, Vec<Loss>), String> {
    let (reading, value) =
        Reading::with_value::<T>(mender.bytes(), &mender.options, DamagedItems::Drop);
    // The faults of dropped items are gone. Writing would put a right checksum on any other.
    let is_confirmed = reading.errors.is_empty()
        && reading.checks().all(|check| check.verdict == Verdict::Passed)
        && reading.tie().is_none();
    let value = value.filter(|_| is_confirmed);
    let value = value.ok_or("the damage is not confined to items that can be left out")?;

    if let Some(list) = emptied_list(&reading) {
        return Err(format!("no item of `{list}` is sound"));
    }
    let bytes = value.to_bytes_with(&mender.options);
    let bytes = bytes.map_err(|error| format!("the sound items alone make no file ({error})"))?;
    let loss = |(item, cause): (Located, Error)| Loss::Item {
        path: item.path,
        offset: item.bytes.start as u64,
        len: item.bytes.len() as u64,
        cause,
    };
    let mut dropped = dropped_items(&reading);
    let mut losses: Vec<_> = dropped.by_ref().take(MOST_LISTED).map(loss).collect();
    let count = dropped.count();
    losses.extend((count > 0).then_some(Loss::MoreItems { count }));
    Ok((bytes, losses))
}

/// Each with its first fault.
fn dropped_items(reading: &Reading) -> impl Iterator<Item = (Located, Error)> {
    reading.clues().filter_map(|clue| match clue {
        Clue::Dropped(item, cause) => Some((item, cause)),
        _ => None,
    })
}

/// A list that would lose every item. Such a file is likelier to be of another format than damaged.
fn emptied_list(reading: &Reading) -> Option<String> {
    let mut counts = BTreeMap::<String, usize>::new();
    for (item, _) in dropped_items(reading) {
        // Only a list that has lost its first item needs counting.
        match item.path.rsplit_once('[') {
            Some((list, "0]")) => _ = counts.insert(list.into(), 1),
            Some((list, _)) => counts.get_mut(list).into_iter().for_each(|lost| *lost += 1),
            None => {}
        }
    }
    let items_in = |list: &str| {
        let span = reading.span.find(list)?;
        Some(span.parts().filter(|part| part.name.starts_with('[')).count())
    };
    counts.into_iter().find(|(list, lost)| items_in(list) == Some(*lost)).map(|(list, _)| list)
}

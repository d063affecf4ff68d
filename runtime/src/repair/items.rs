//! Writing a file anew without its damaged items.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::mender::Mender;
use super::reading::{DamagedItems, Reading};
use super::{Loss, Repaired, Step};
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

    let dropped = reading.clues.iter().filter_map(|clue| match clue {
        Clue::Dropped(item, cause) => Some((item, cause)),
        _ => None,
    });
    if let Some(list) = emptied_list(&reading, dropped.clone().map(|(item, _)| item)) {
        return Err(format!("no item of `{list}` is sound"));
    }
    let bytes = value.to_bytes_with(&mender.options);
    let bytes = bytes.map_err(|error| format!("the sound items alone make no file ({error})"))?;
    let losses = dropped.map(|(item, cause)| Loss::Item {
        path: item.path.clone(),
        offset: item.bytes.start as u64,
        len: item.bytes.len() as u64,
        cause: cause.clone(),
    });
    Ok((bytes, losses.collect()))
}

/// A list that would lose every item. Such a file is likelier to be of another format than damaged.
fn emptied_list<'a>(
    reading: &Reading,
    dropped: impl Iterator<Item = &'a Located>,
) -> Option<&'a str> {
    let mut counts = BTreeMap::<_, usize>::new();
    for (list, _) in dropped.filter_map(|item| item.path.rsplit_once('[')) {
        *counts.entry(list).or_default() += 1;
    }
    let items_in = |list| {
        let fields = reading.span.get(list).map_or(&[][..], |span| &span.fields);
        fields.iter().filter(|field| field.name.starts_with('[')).count()
    };
    counts.into_iter().find(|&(list, lost)| items_in(list) == lost).map(|(list, _)| list)
}

//! Enums with `try_each`, whose variant is the first that reads without a fault.

use alloc::vec::Vec;

use super::choice::no_match;
use super::*;
use crate::compact::CompactList;
use crate::schema::Choice;
use crate::trace::clues::Clue;

/// Reads the first sound variant. `read` gives `None` for one whose magic, tag or condition does not fit.
pub fn read<T>(
    reader: &mut Reader<'_>,
    choice: &'static Choice,
    site: &Site<'_>,
    read: impl Fn(&mut Reader<'_>, usize) -> Result<Option<T>>,
) -> Result<T> {
    let mut failures = Vec::new();
    for index in 0..choice.variants.len() {
        match reader.if_sound(|reader| read(reader, index))? {
            Ok(Some(value)) => return Ok(value),
            Ok(None) => {}
            Err(error) => failures.push((index, error)),
        }
    }

    // The variant that got furthest is the likeliest, and among equals the first.
    failures.sort_by_key(|(_, error)| core::cmp::Reverse(error.offset()));
    let candidates = failures.iter().map(|(index, _)| *index);
    let chosen =
        if reader.is_examining() { least_damaged(reader, candidates, &read)? } else { None };
    match (chosen, failures.into_iter().next()) {
        (Some(index), _) => read(reader, index)?.ok_or_else(|| no_match(reader, choice, site)),
        (None, Some((index, error))) => {
            let name = choice.variants[index].name;
            Err(error.with_note(format_args!("read as `{name}`; no other variant fits either")))
        }
        (None, None) => Err(no_match(reader, choice, site)),
    }
}

/// The first of `candidates` that loses the least, and then has the fewest faults.
fn least_damaged<T>(
    reader: &mut Reader<'_>,
    candidates: impl Iterator<Item = usize>,
    read: &impl Fn(&mut Reader<'_>, usize) -> Result<Option<T>>,
) -> Result<Option<usize>> {
    let mut ranked = Vec::new();
    let mut failed_checks = CompactList::default();
    for index in candidates {
        let before = reader.checkpoint();
        let losses = reader.losses();
        let has_failed = match read(reader, index) {
            Err(error) if !error.is_about_the_bytes() => return Err(error),
            outcome => outcome.is_err(),
        };
        let damage = (has_failed, reader.losses() - losses, reader.faults_since(&before));
        ranked.push((damage, index));
        failed_checks.extend(reader.take_failed_checks(&before).into_items());
        reader.rewind(&before)?;
    }
    for clue in failed_checks.into_items() {
        reader.note(|_| Some(clue));
    }
    ranked.sort_by_key(|(damage, _)| *damage);
    if matches!(ranked[..], [(least, _), (next, _), ..] if least == next) {
        reader.note(|reader| Some(Clue::Tie(reader.path_of(""))));
    }
    Ok(ranked.first().map(|(_, index)| *index))
}

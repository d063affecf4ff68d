//! Overwriting a damaged copy with a sound one.

use alloc::vec;
use alloc::vec::Vec;

use super::mender::{Mend, Mender};
use super::number::Binary;
use super::reading::bytes_of;
use super::{Loss, Step};
use crate::span::{Span, Value};
use crate::trace::clues::{Clue, Located};

/// No budget lasts for trying more fields than this as the original of a `same_as`.
const MOST_ORIGINALS: usize = 8192;

/// Mends the first twin, `mirror` or `same_as` whose sound side is known.
pub(super) fn take_sound_copy(mender: &mut Mender<'_>) -> Option<Mend> {
    let reading = mender.reading.clone();
    reading.clues().find_map(|clue| match &clue {
        Clue::DamagedCopy { damaged, sound, is_generation: false } => {
            replace_copy(mender, damaged, sound)
        }
        Clue::Mirror(copy, original) => {
            let ways = vec![copy_over(mender, copy, original)?, copy_over(mender, original, copy)?];
            confirmed_way(mender, copy, ways)
        }
        Clue::Repeat(copy, original) => mend_repeat(mender, copy, *original),
        _ => None,
    })
}

/// Replaces a damaged generation. That may lose the newest state, so it comes after correcting.
pub(super) fn give_up_generation(mender: &mut Mender<'_>) -> Option<Mend> {
    let reading = mender.reading.clone();
    reading.clues().find_map(|clue| {
        let Clue::DamagedCopy { damaged, sound, is_generation: true } = &clue else { return None };
        let loss = Loss::Generation {
            path: damaged.path.clone(),
            offset: damaged.bytes.start as u64,
            kept: sound.path.clone(),
        };
        Some(Mend { loss: Some(loss), ..replace_copy(mender, damaged, sound)? })
    })
}

fn replace_copy(mender: &mut Mender<'_>, damaged: &Located, sound: &Located) -> Option<Mend> {
    copy_over(mender, damaged, sound).filter(|it| it.trial.reading.is_better_than(&mender.reading))
}

/// Mends a `same_as`. The reader does not know which field the number `original` came from, so
/// every field with that number is tried.
fn mend_repeat(mender: &mut Mender<'_>, copy: &Located, original: i128) -> Option<Mend> {
    let reading = mender.reading.clone();
    let repeated = reading.span.int(&copy.path)?;
    mender.pay(reading.work)?;
    let mut fields = Vec::new();
    let fits = |span: &Span| {
        span.value == Value::Int(original) && span.bit_len == 8 * copy.bytes.len() as u64
    };
    find_leaves(&reading.span, "", &fits, &mut fields);
    if fields.len() > MOST_ORIGINALS {
        mender.note_obstacle(format_args!(
            "too many fields could be the original of `{}`",
            copy.path
        ));
        return None;
    }

    let mut ways = Vec::new();
    let mut source = None;
    for field in &fields {
        // The two may differ in their byte order, so each is written in its own.
        for new in respellings(mender, field, original, repeated) {
            let way = overwrite(mender, field, copy, new)?;
            let after = &way.trial.reading;
            let is_agreed = after.errors.iter().all(|fault| fault.path() != copy.path);
            if is_agreed && after.span.find(&copy.path).is_some() {
                source = Some(field);
                ways.push(way);
            }
        }
    }
    let source = source?;
    for new in respellings(mender, copy, repeated, original) {
        ways.push(overwrite(mender, copy, source, new)?);
    }
    let mend = confirmed_way(mender, copy, ways)?;

    // With `computed_if` a writer may have left the copy as 0, and then either could be right.
    let unset = overwrite(mender, copy, source, vec![0; copy.bytes.len()])?;
    (!is_rival(&unset, &mend)).then_some(mend)
}

/// Adds the leaves of `span` for which `fits` holds, but only one more than can be tried.
fn find_leaves(span: &Span, path: &str, fits: &impl Fn(&Span) -> bool, found: &mut Vec<Located>) {
    if span.fields.is_empty() && fits(span) && found.len() <= MOST_ORIGINALS {
        found.push(Located { path: path.into(), bytes: bytes_of(span) });
    }
    span.parts().for_each(|part| find_leaves(&part, &part.path(path), fits, found));
}

/// The bytes that `field`, which holds the number `old`, may have for the number `new`.
fn respellings(mender: &Mender<'_>, field: &Located, old: i128, new: i128) -> Vec<Vec<u8>> {
    let bytes = mender.bytes().get(field.bytes.clone()).unwrap_or_default();
    Binary::spelling(old as u128, bytes).map(|spelling| spelling.encode(new as u128)).collect()
}

/// The one of `ways` that gives a better file than any other. Without one, either side may be the
/// only good copy.
fn confirmed_way(mender: &mut Mender<'_>, copy: &Located, mut ways: Vec<Mend>) -> Option<Mend> {
    ways.sort_by_cached_key(|way| way.trial.reading.rank());
    let best = ways.pop()?;
    let has_rival = ways.iter().any(|way| is_rival(way, &best));
    if !has_rival && best.trial.reading.is_better_than(&mender.reading) {
        return Some(best);
    }
    let path = &copy.path;
    mender.note_obstacle(format_args!("nothing tells whether `{path}` or its original is right"));
    None
}

/// Whether `other` gives another file than `best` does, and no worse one.
fn is_rival(other: &Mend, best: &Mend) -> bool {
    other.trial.bytes != best.trial.bytes && other.trial.reading.rank() >= best.trial.reading.rank()
}

fn copy_over(mender: &mut Mender<'_>, field: &Located, source: &Located) -> Option<Mend> {
    let new = mender.bytes().get(source.bytes.clone())?.to_vec();
    overwrite(mender, field, source, new)
}

/// Tries the file in which `field` has the bytes `new`, if they are as many as it has now.
fn overwrite(
    mender: &mut Mender<'_>,
    field: &Located,
    source: &Located,
    new: Vec<u8>,
) -> Option<Mend> {
    mender.pay(mender.bytes().len())?;
    let mut bytes = mender.bytes().to_vec();
    let own = bytes.get_mut(field.bytes.clone()).filter(|own| own.len() == new.len())?;
    let old = own.to_vec();
    own.copy_from_slice(&new);
    let path = field.path.clone();
    let offset = field.bytes.start as u64;
    let step = Step::Copied { path, offset, from: source.path.clone(), old, new };
    Some(Mend { trial: mender.examine(bytes)?, steps: vec![step], loss: None })
}

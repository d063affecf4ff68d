//! Finding the copy that counts.

use alloc::format;
use alloc::vec::Vec;

use super::Copies;
use crate::field::slot::blank_byte;
use crate::field::stretch::Stretch;
use crate::field::*;
use crate::span::{Value, item_name};
use crate::trace::clues::Clue;

/// Gives the counter of a generation.
pub(super) type Counter<'a, T> = Option<&'a dyn Fn(&T) -> Result<Int>>;

/// What one copy turns out to be.
enum State<T> {
    Sound { value: T, counter: Int },
    Erased,
    Damaged(Error),
}

/// Reads twins, or generations if there is a `counter`.
pub(super) fn read<T: Field, const N: usize>(
    reader: &mut Reader<'_>,
    site: Site<'_>,
    counter: Counter<'_, T>,
) -> Result<Copies<T, N>> {
    let start = reader.position();
    let len = T::FACTS.size.unwrap_or_else(|| reader.rest_len(site.reserve) / N);
    reader.require(len.saturating_mul(N))?;
    let mut states = Vec::new();
    for index in 0..N {
        let read = |reader: &mut Reader<'_>| {
            reader.isolated(|reader| one_copy(reader, site, len, counter))
        };
        states.push(reader.scoped(|| item_name(index), "", read)?);
    }

    let newest = newest(&states);
    let sound = |index| matches!(states[index], State::Sound { .. });
    let older: Vec<_> = (0..N).filter(|&index| sound(index) && Some(index) != newest).collect();
    for index in (0..N).filter(|&index| matches!(states[index], State::Damaged(_))) {
        reader.note(|reader| {
            let copy = |index: usize| {
                reader.locate(&item_name(index), start + index * len..start + (index + 1) * len)
            };
            let is_generation = counter.is_some();
            Some(Clue::DamagedCopy { damaged: copy(index), sound: copy(newest?), is_generation })
        });
    }
    let (current, value) = take_value(states, newest).map_err(|error| error.at(start as u64))?;
    let bytes_of = |index: usize| &reader.input()[start + index * len..][..len];
    let holds_value =
        |index| index == current || (counter.is_none() && bytes_of(index) == bytes_of(current));
    let others: [_; N] =
        core::array::from_fn(|index| (!holds_value(index)).then(|| Stretch::new(bytes_of(index))));
    let are_unequal_twins = counter.is_none() && others.iter().any(Option::is_some);
    let crc_as_read = are_unequal_twins.then(|| crc32fast::hash(bytes_of(current)));

    reader.describe(|span| {
        let mut explain =
            |index: usize, meaning: &str| span.fields[index].meaning = Some(meaning.into());
        explain(current, "the copy that counts");
        for index in older {
            match (counter, &others[index]) {
                (Some(_), _) => explain(index, "an older generation"),
                (None, Some(_)) => explain(index, "sound, but differs from the copy that counts"),
                (None, None) => explain(index, "equals the copy that counts"),
            }
        }
    });
    Ok(Copies { value, others, crc_as_read })
}

/// Reads the next `len` bytes as a copy. An examining read notes the faults of a damaged one.
fn one_copy<T: Field>(
    reader: &mut Reader<'_>,
    site: Site<'_>,
    len: usize,
    counter: Counter<'_, T>,
) -> Result<State<T>> {
    let start = reader.position() as u64;
    let read = |reader: &mut Reader<'_>| {
        let value = reader.confined(len, |reader| T::read(reader, site.decoded()))?;
        let counter = counter.map_or(Ok(0), |counter| counter(&value));
        Ok(State::Sound { value, counter: counter.map_err(|error| error.at(start))? })
    };
    let error = match reader.if_sound(read)? {
        Ok(sound) => return Ok(sound),
        Err(error) => error,
    };
    if blank_byte(reader.peek(len)).is_some() {
        reader.take_as(len, Value::Bytes)?;
        reader.describe(|span| span.meaning = Some("erased".into()));
        return Ok(State::Erased);
    }
    if reader.is_examining() {
        reader.read_for_display::<T>(len, site.decoded())?;
    } else {
        reader.take(len)?;
    }
    Ok(State::Damaged(error))
}

/// The first sound copy with the highest counter.
fn newest<T>(states: &[State<T>]) -> Option<usize> {
    let counters = states.iter().enumerate().filter_map(|(index, state)| match state {
        State::Sound { counter, .. } => Some((index, *counter)),
        _ => None,
    });
    // A counter that is all ones is followed by 0, and then by the few after that.
    let has = |wanted: Int| counters.clone().any(|(_, counter)| counter == wanted);
    let period =
        [8, 16, 32, 64].map(|bits| 1 << bits).into_iter().find(|period| has(period - 1) && has(0));
    let unwrapped = |counter: Int| match period {
        Some(period) if counter < states.len() as Int => counter + period,
        _ => counter,
    };
    counters
        .clone()
        .min_by_key(|(_, counter)| core::cmp::Reverse(unwrapped(*counter)))
        .map(|(index, _)| index)
}

/// The index and the value of the copy that counts, or else what is wrong with each.
fn take_value<T>(states: Vec<State<T>>, newest: Option<usize>) -> Result<(usize, T)> {
    let mut kind = ErrorKind::Absent;
    let mut reasons = Vec::new();
    for (index, state) in states.into_iter().enumerate() {
        match state {
            State::Sound { value, .. } if Some(index) == newest => return Ok((index, value)),
            State::Sound { .. } => {}
            State::Erased => reasons.push(format!("copy {index} is erased")),
            // Copies may hold copies, so telling every cause would multiply the message.
            State::Damaged(_) if kind != ErrorKind::Absent => {
                reasons.push(format!("copy {index} is damaged too"))
            }
            State::Damaged(error) => {
                kind = error.kind();
                reasons.push(format!("copy {index} is damaged ({error})"));
            }
        }
    }
    Err(Error::new(kind, format_args!("no copy is sound: {}", reasons.join("; "))))
}

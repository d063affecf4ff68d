//! What the compiler works out about a declaration, since the macro sees no types: sizes, offsets,
//! the room that trailers need, and the mistakes that only types show.

mod facts;
pub mod rules;

pub use facts::{Facts, Open};

use crate::schema::{Extent, Member, Order, Record, Role, Shape};

/// What is known about one field of a record.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The layout of its type.
    pub shape: Shape,
    /// The facts of its type.
    pub value: Facts,
    /// The facts of the field, with its directives, magic and suffix.
    pub framed: Facts,
    /// Where it starts in its record or its target, if that is fixed.
    pub start: Option<usize>,
    /// Where it ends in its record, if that is fixed.
    pub end: Option<usize>,
    /// The fixed bytes after its value, which it must leave if it takes the rest.
    pub reserve: usize,
    /// Whether it would take the rest, and a length at the end says where the next fields start.
    pub ends_by_late_length: bool,
}

/// What the type of a field says about itself.
#[derive(Clone, Copy)]
pub struct OfType {
    /// Its layout.
    pub shape: Shape,
    /// Its facts.
    pub value: Facts,
    /// The facts of its items, if it is a list of a constant number of them.
    pub item: Option<Facts>,
}

/// The steps of a record whose fields have these types.
pub const fn plan<const N: usize>(record: &Record, types: [OfType; N]) -> [Step; N] {
    let empty = Facts::EMPTY;
    let unplanned = Step {
        shape: Shape::Foreign,
        value: empty,
        framed: empty,
        start: None,
        end: None,
        reserve: 0,
        ends_by_late_length: false,
    };
    let mut steps = [unplanned; N];
    let mut start = Some(record.magic.len());
    let mut index = 0;
    while index < N {
        let member = &record.members[index];
        if record.starts_target(index) {
            start = Some(0);
        }
        let framed = framed(record, index, types[index], start);
        let end = match (member.extent, start, framed.size) {
            (Extent::PadTo(end), ..) if !member.optional => {
                add(end.constant(), member.suffix.len())
            }
            (_, Some(start), size) => add(size, start),
            _ => None,
        };
        let OfType { shape, value, .. } = types[index];
        steps[index] = Step { shape, value, framed, start, end, ..unplanned };
        start = end;
        index += 1;
    }

    let mut trailer = 0usize;
    while index > 0 {
        index -= 1;
        steps[index].reserve = trailer.saturating_add(record.members[index].suffix.len());
        steps[index].ends_by_late_length = ends_by_late_length(record, &steps, index);
        if let Some(size) = steps[index].framed.size {
            trailer = trailer.saturating_add(size);
        }
        if record.starts_target(index) {
            trailer = 0;
        }
    }
    steps
}

/// That needs a run of no fixed size, and after it and from the length on only fields that have one.
const fn ends_by_late_length(record: &Record, steps: &[Step], index: usize) -> bool {
    let Some(length) = record.members[index].next_measured_by else { return false };
    let Role::LenOf(over, _) = record.members[length].role else { return false };
    let mut varies = false;
    let mut later = index + 1;
    while later < steps.len() && !record.starts_target(later) {
        if steps[later].framed.size.is_none() {
            if later >= length || later > over.last {
                return false;
            }
            varies = true;
        }
        later += 1;
    }
    varies && matches!(steps[index].framed.open, Open::Always)
}

const fn add(size: Option<usize>, more: usize) -> Option<usize> {
    match size {
        Some(size) => size.checked_add(more),
        None => None,
    }
}

/// The facts of field `index`, which begins at `start`.
const fn framed(record: &Record, index: usize, of: OfType, start: Option<usize>) -> Facts {
    let member = &record.members[index];
    let mut facts = of.value;
    if member.is_stored_elsewhere() {
        return Facts::EMPTY;
    }
    if let Some(bits) = member.bits {
        return Facts { size: Some(bits.bytes_completed()), ..Facts::EMPTY };
    }
    if !takes_what_its_type_does(record, index) {
        facts.open = Open::Never;
        facts.size = value_size(member, of, add(start, member.magic.len()));
    }
    facts.size = add(facts.size, member.magic.len() + member.suffix.len());
    if member.optional {
        facts.size = None;
        if matches!(facts.open, Open::Always) {
            facts.open = Open::Sometimes;
        }
    }
    facts.needs_order |= member.has_ordered_marker();
    facts.needs_order &= matches!(member.order, Order::Inherited);
    facts.has_window &=
        facts.size.is_some() && (of.value.size.is_none() || of.value.window().is_some());
    facts
}

/// Whether no directive says where field `index` ends.
const fn takes_what_its_type_does(record: &Record, index: usize) -> bool {
    let member = &record.members[index];
    matches!(member.extent, Extent::Natural)
        && member.end.is_empty()
        && member.last.is_none()
        && !is_counted(record, index)
}

/// Whether the number of items of field `index` is known before they are read.
const fn is_counted(record: &Record, index: usize) -> bool {
    let mut earlier = 0;
    while earlier < index {
        let Member { role, computed_if, .. } = record.members[earlier];
        if matches!(role, Role::CountOf(list, _) if list == index) && computed_if.is_none() {
            return true;
        }
        earlier += 1;
    }
    record.members[index].count.is_some()
}

/// The fixed length that directives give a value which begins at `start`.
const fn value_size(member: &Member, of: OfType, start: Option<usize>) -> Option<usize> {
    match (member.extent, start) {
        (Extent::Size(size), _) => size.constant(),
        (Extent::PadTo(end), Some(start)) => match end.constant() {
            Some(end) => end.checked_sub(start),
            None => None,
        },
        (Extent::Align(unit), Some(start)) => Some(start.next_multiple_of(unit) - start),
        (Extent::MeasuredBy(_), _) => of.value.size,
        (Extent::Natural, _) if member.delimiter.is_empty() => match (member.count, of.item) {
            (Some(count), Some(item)) if let Some(count) = count.constant() => {
                item.repeated(count).size
            }
            _ => None,
        },
        _ => None,
    }
}

/// The bytes from the start of field `body` to that of its `tag`, apart from the body's value.
#[inline]
pub fn distance_to_tag(record: &Record, steps: &[Step], body: usize, tag: usize) -> i128 {
    // A rule has made sure that the distance is fixed.
    (record.members[body].magic.len() + distance(record, steps, body, tag).unwrap_or(0)) as i128
}

/// The bytes between the value of field `from` and the start of field `to`, if they are fixed.
const fn distance(record: &Record, steps: &[Step], from: usize, to: usize) -> Option<usize> {
    let mut distance = Some(record.members[from].suffix.len());
    let mut index = from + 1;
    while index < to {
        distance = match steps[index].framed.size {
            Some(size) => add(distance, size),
            None => None,
        };
        index += 1;
    }
    distance
}

/// The record of a struct, or variant `index` of an enum.
pub const fn record_of(shape: &Shape, index: usize) -> &'static Record {
    match *shape {
        Shape::Struct(record) => record,
        Shape::Enum(choice) => &choice.variants[index],
        _ => panic!("only structs and enums have records"),
    }
}

pub(crate) const fn starts_with(bytes: &[u8], prefix: &[u8]) -> bool {
    let mut index = 0;
    while index < prefix.len() {
        if index == bytes.len() || bytes[index] != prefix[index] {
            return false;
        }
        index += 1;
    }
    true
}

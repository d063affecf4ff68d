//! The fixed sizes that the reader counts on.
//!
//! These follow its plan, which knows more than [`Shape::fixed_size`]: it also counts padding that
//! is aligned at a fixed place, and a value of a fixed size whose length is stored.

use super::targets;
use crate::schema::{Extent, Member, Record, Shape};

/// A type that contains itself in a box has no fixed size, and would be measured for ever.
const DEEPEST: usize = 64;

pub(super) fn of_shape(shape: &Shape) -> Option<usize> {
    shape_size(shape, 0)
}

/// The length that the reader leaves for a field when one before it takes the rest.
pub(super) fn room_of(member: &Member) -> Option<usize> {
    member_size(member, None, 0)
}

/// The fixed bytes that follow field `index` in its record or its target.
pub(super) fn trailer(record: &Record, index: usize) -> usize {
    let later = targets::fields_after(record, index).iter();
    later.filter_map(room_of).fold(0, usize::saturating_add)
}

fn shape_size(shape: &Shape, depth: usize) -> Option<usize> {
    let (size, terminator) = match *shape {
        _ if depth == DEEPEST => return None,
        Shape::List(item, len) => return len?.checked_mul(shape_size(item, depth + 1)?),
        Shape::Wrapped(wrapper, inner) => return wrapper.size(shape_size(inner, depth + 1)),
        Shape::Struct(record) => (record_size(record, depth + 1)?, record.terminator),
        Shape::Enum(choice) if choice.repr.is_none() => {
            let mut sizes = choice.variants.iter().map(|variant| record_size(variant, depth + 1));
            let first = sizes.next()??;
            (sizes.all(|size| size == Some(first)).then_some(first)?, choice.terminator)
        }
        _ => return shape.fixed_size(),
    };
    size.checked_add(usize::from(terminator.is_some()))
}

fn record_size(record: &Record, depth: usize) -> Option<usize> {
    let in_place = record.members.iter().filter(|member| member.placed_by.is_none());
    let mut end = Some(record.magic.len());
    for member in in_place {
        end = match (member.extent, end) {
            (Extent::PadTo(place), _) if !member.optional => {
                place.constant().and_then(|place| place.checked_add(member.suffix.len()))
            }
            (_, Some(start)) => {
                member_size(member, Some(start), depth).and_then(|size| start.checked_add(size))
            }
            (_, None) => None,
        };
    }
    end
}

/// `start` is where the field starts in its record, if that is fixed.
fn member_size(member: &Member, start: Option<usize>, depth: usize) -> Option<usize> {
    let value = match (member.extent, (member.shape)(), member.count) {
        _ if member.optional => return None,
        _ if member.is_stored_elsewhere() || member.bits.is_some() => return member.fixed_size(),
        (Extent::Size(size), ..) => size.constant()?,
        (Extent::Align(unit), ..) => {
            let start = start?.checked_add(member.magic.len())?;
            start.checked_next_multiple_of(unit)? - start
        }
        (Extent::Natural, Shape::List(item, None), Some(count)) if member.delimiter.is_empty() => {
            count.constant()?.checked_mul(shape_size(item, depth + 1)?)?
        }
        (Extent::Natural | Extent::MeasuredBy(_), shape, _) => shape_size(&shape, depth)?,
        _ => return None,
    };
    value.checked_add(member.magic.len() + member.suffix.len())
}

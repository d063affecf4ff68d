//! How a value depends on the end of the bytes that it is read from.

use alloc::vec::Vec;

use super::expr::mentions;
use super::{sizes, targets, uses};
use crate::schema::{Expr, Extent, Member, Node, Over, Record, Role, Shape, Wrapper};

/// The field before field `index` that gives the number of its items.
pub(super) fn counter(record: &Record, index: usize) -> Option<usize> {
    let counts = |member: &Member| {
        matches!(member.role, Role::CountOf(list, _) if list == index)
            && member.computed_if.is_none()
    };
    record.members[..index].iter().position(counts)
}

/// Whether the end mark or the filler is searched for, rather than met after the value or an item.
pub(super) fn is_cut_at_mark(member: &Member, is_counted: bool) -> bool {
    match (member.shape)() {
        _ if is_counted || member.last.is_some() => false,
        shape if member.end.is_empty() => member.fill.is_some() && shape.is_string(),
        Shape::List(item, _) => item.is_byte() || !member.delimiter.is_empty(),
        _ => true,
    }
}

/// Whether a value of this layout takes all that is left, unless a directive ends it.
pub(super) fn is_rest(shape: &Shape) -> bool {
    use Shape::{EncodedText, Filler, Layer, List, Padding, Region, Text, View};

    match shape {
        Text(None) | EncodedText(_) | List(_, None) => true,
        Padding | Filler | Region | View(_) | Layer(..) => true,
        // A compressed stream finds its own end, but Kaitai can only go by the fields after it.
        Shape::Wrapped(..) => sizes::of_shape(shape).is_none(),
        _ => false,
    }
}

/// Whether a value may take all that is left, in itself or in a part.
pub(super) fn may_take_rest(shape: &Shape) -> bool {
    Exposed::of(shape).takes_rest
}

/// Whether it is read differently when fixed fields follow it.
pub(super) fn leaves_room(shape: &Shape) -> bool {
    let exposed = Exposed::of(shape);
    let members = exposed.records.iter().flat_map(|record| record.members);
    let mut optional = members.filter(|member| member.optional && member.placed_by.is_none());
    exposed.takes_rest
        || optional.any(|member| member.condition.is_none() && member.magic.is_empty())
}

/// Whether Kaitai cannot tell where field `index` ends and the fields in `later` begin.
pub(super) fn has_unknown_end(record: &Record, index: usize, later: &[Member]) -> bool {
    let mut exposed = Exposed::default();
    exposed.add_field(record, index);
    let is_followed =
        later.iter().any(|member| !member.optional) || !record.members[index].suffix.is_empty();
    let has_fixed_trailer = later.iter().all(|member| sizes::room_of(member).is_some());
    (exposed.is_opaque && is_followed) || (exposed.has_compressed_stream && !has_fixed_trailer)
}

/// Whether field `index` may end where a length that is stored after it says.
pub(super) fn may_end_by_late_length(record: &Record, index: usize) -> bool {
    let Some(length) = record.members[index].next_measured_by else { return false };
    let mut exposed = Exposed::default();
    exposed.add_field(record, index);
    let mut between = record.members[index + 1..length].iter();
    exposed.takes_rest && between.any(|member| sizes::room_of(member).is_none())
}

/// Whether Kaitai cannot tell where a value without directives ends.
pub(super) fn is_opaque(shape: &Shape) -> bool {
    let exposed = Exposed::of(shape);
    exposed.is_opaque || exposed.has_compressed_stream
}

/// Whether it has compressed bytes whose end only decompressing would show.
pub(super) fn has_compressed_stream(shape: &Shape) -> bool {
    Exposed::of(shape).has_compressed_stream
}

/// Whether the target `over` may take all that is left, or has an end that Kaitai cannot tell.
pub(super) fn target_has_no_end(record: &Record, over: Over) -> bool {
    let exposed = Exposed::of_target(record, over);
    exposed.takes_rest || exposed.is_opaque
}

/// Whether the bytes after the target `over`, or their number, may decide how it is read.
pub(super) fn target_looks_ahead(record: &Record, over: Over) -> bool {
    Exposed::of_target(record, over).looks_ahead
}

/// Whether an expression in it counts the bytes up to the end of its stream.
pub(super) fn counts_bytes_left(shape: &Shape) -> bool {
    Exposed::of(shape).records.iter().any(|record| {
        record.condition.is_some_and(has_bytes_left) || record.members.iter().any(uses_bytes_left)
    })
}

pub(super) fn uses_bytes_left(member: &Member) -> bool {
    uses::expressions(member).any(has_bytes_left)
}

fn has_bytes_left(expr: &Expr) -> bool {
    mentions(expr, |node| matches!(node, Node::BytesLeft))
}

fn is_chosen_by_bytes_ahead(variant: &Record) -> bool {
    !variant.magic.is_empty()
        || variant.starts_with.is_some()
        || variant.condition.is_some_and(has_bytes_left)
}

/// The parts of a value that are read from the same stream as it is.
#[derive(Default)]
struct Exposed {
    types: Vec<Shape>,
    records: Vec<&'static Record>,
    takes_rest: bool,
    is_opaque: bool,
    has_compressed_stream: bool,
    looks_ahead: bool,
}

impl Exposed {
    fn of(shape: &Shape) -> Self {
        let mut exposed = Self::default();
        exposed.add(shape);
        exposed
    }

    fn of_target(record: &Record, over: Over) -> Self {
        let mut exposed = Self::default();
        over.indices().for_each(|index| exposed.add_field(record, index));
        exposed
    }

    fn add(&mut self, shape: &Shape) {
        self.looks_ahead |= match shape {
            Shape::Enum(choice) => choice.variants.iter().any(is_chosen_by_bytes_ahead),
            _ => matches!(shape, Shape::Digits { width: None, .. }),
        };
        self.takes_rest |= is_rest(shape);
        self.is_opaque |= matches!(shape, Shape::Commands(_) | Shape::Foreign);
        self.has_compressed_stream |= matches!(shape, Shape::Wrapped(Wrapper::Stream(_), _));
        let records = match *shape {
            Shape::List(item, _) => return self.add(item),
            Shape::Struct(record) if record.terminator.is_none() => core::slice::from_ref(record),
            Shape::Enum(choice) if choice.terminator.is_none() => choice.variants,
            _ => return,
        };
        if self.types.iter().any(|known| known.is_same_type(shape)) {
            return;
        }
        self.types.push(*shape);
        for record in records {
            self.records.push(record);
            let is_in_place = |index: &usize| record.members[*index].placed_by.is_none();
            for index in (0..record.members.len()).filter(is_in_place) {
                self.add_field(record, index);
            }
        }
    }

    fn add_field(&mut self, record: &Record, index: usize) {
        let member = &record.members[index];
        self.looks_ahead |= uses_bytes_left(member)
            || !member.delimiter.is_empty()
            || matches!(member.extent, Extent::Until(_) | Extent::UntilBytes(_))
            || (targets::is_optional_in_place(record, index) && member.condition.is_none());
        let is_counted = member.count.is_some() || counter(record, index).is_some();
        let has_own_stream =
            !matches!(member.extent, Extent::Natural) || is_cut_at_mark(member, is_counted);
        let has_last_item = is_counted || member.last.is_some() || !member.end.is_empty();
        match (member.shape)() {
            _ if has_own_stream || matches!(member.role, Role::OwnTag) => {}
            Shape::List(item, None) if has_last_item => self.add(item),
            shape => self.add(&shape),
        }
    }
}

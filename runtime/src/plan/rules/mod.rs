//! The mistakes in a declaration that only its types show. Each rule gives what to write instead.

use super::{Facts, Open, Step, is_counted, starts_with};
use crate::schema::{Extent, Member, Order, Record, Shape, Tag, Wrapper};

/// What is wrong, or `None`.
type Mistake = Option<&'static str>;

/// Returns the first of these rules that finds a mistake, so that a field gets one error.
macro_rules! first_of {
    ($($rule:expr,)*) => {{
        $(if let Some(mistake) = $rule {
            return Some(mistake);
        })*
        None
    }};
}

// These come after the macro, so that they can use it.
mod computed;
mod regions;

const fn unless(holds: bool, mistake: &'static str) -> Mistake {
    if holds { None } else { Some(mistake) }
}

/// The first mistake of field `index`. `item` has the facts of its items, if it is a list.
pub const fn member(record: &Record, steps: &[Step], index: usize, item: Option<Facts>) -> Mistake {
    let member = &record.members[index];
    let step = &steps[index];
    first_of! {
        every_parameter_has_an_argument(member, &step.shape),
        directives_suit_the_type(member, &step.shape),
        cipher_and_key_go_together(member, &step.shape),
        size_is_that_of_the_type(member, step),
        regions::region_can_be_told_from_others(record, steps, index),
        regions::only_the_last_region_ends_with_its_targets(record, steps, index),
        end_mark_can_be_found(record, index, step),
        filler_can_be_told_from_the_value(record, index, step),
        items_find_their_end(member, item),
        rest_is_followed_by_fixed_fields(record, steps, index),
        computed::tagged_enum_gets_its_tag(record, index, &step.shape),
        computed::computed_field_suits_its_target(record, steps, index),
    }
}

/// A surplus argument is left to [`Import`](crate::args::Import), which can point at it.
const fn every_parameter_has_an_argument(member: &Member, shape: &Shape) -> Mistake {
    unless(
        member.args.len() >= shape.params().len(),
        "give this field `args(…)`, with one value for each of its type's parameters",
    )
}

/// A directive that the type would ignore promises a check that never happens.
const fn directives_suit_the_type(member: &Member, shape: &Shape) -> Mistake {
    let is_list = matches!(shape, Shape::List(_, None));
    let is_chains = matches!(shape, Shape::Wrapped(Wrapper::Chains(_), _));
    let has_extent = !matches!(member.extent, Extent::Natural | Extent::MeasuredBy(_));
    first_of! {
        unless(
            has_extent || !matches!(shape, Shape::Padding),
            "padding needs an extent; add `size`, `pad_to` or `align`",
        ),
        unless(
            is_list || is_chains || member.count.is_none(),
            "`count` needs a `Vec`; for a length in bytes use `size`",
        ),
        unless(
            !is_chains || member.first.is_some(),
            "say how these blocks are linked: add `first = …, next = …, null = …`",
        ),
        unless(
            !is_chains || member.end.is_empty(),
            "blocks have no end mark; give their field a `count` or a length",
        ),
        unless(
            is_list || member.delimiter.is_empty(),
            "`separator` needs a `Vec`; for one field use `suffix`",
        ),
        unless(
            member.max_len.is_none() || is_list || is_open_text(shape),
            "`max_len` needs a `Vec` or text; for a number use `range`",
        ),
        unless(
            member.range.is_none() || holds_numbers(shape),
            "`range` needs an integer other than `u128`; use `chars`, `max_len` or `assert`",
        ),
        unless(
            member.chars.is_none() || holds_text(shape),
            "`chars` needs text; for a number use `range`",
        ),
        unless(
            !member.keeps_spelling || matches!(shape, Shape::Number(_)),
            "this type has only one spelling of each number; remove `keep_spelling`",
        ),
    }
}

/// Without its key a cipher cannot be read, and a key without a cipher hides nothing.
const fn cipher_and_key_go_together(member: &Member, shape: &Shape) -> Mistake {
    match (takes_key(shape), member.key) {
        (true, None) => Some("this cipher needs a key; add `key = …`"),
        (false, Some(_)) => Some("`key` needs an `Enciphered` whose cipher takes one; remove it"),
        _ => None,
    }
}

const fn takes_key(shape: &Shape) -> bool {
    match shape {
        Shape::Wrapped(Wrapper::Cipher { has_key: true, .. }, _) => true,
        _ if let Some(inner) = shape.inner() => takes_key(inner),
        _ => false,
    }
}

const fn is_open_text(shape: &Shape) -> bool {
    matches!(shape, Shape::Text(None) | Shape::EncodedText(_))
}

const fn holds_numbers(shape: &Shape) -> bool {
    match shape {
        Shape::List(item, _) => holds_numbers(item),
        Shape::Integer { bytes, signed } | Shape::NonZero { bytes, signed } => {
            *bytes < 16 || *signed
        }
        _ => matches!(shape, Shape::Digits { .. } | Shape::Number(_)),
    }
}

const fn holds_text(shape: &Shape) -> bool {
    match shape {
        Shape::List(item, _) => holds_text(item),
        _ => matches!(shape, Shape::Text(_) | Shape::PaddedText { .. } | Shape::EncodedText(_)),
    }
}

/// `size` says where a field ends. It does not make a number narrower or wider.
const fn size_is_that_of_the_type(member: &Member, step: &Step) -> Mistake {
    let given = match (member.extent, step.start) {
        (Extent::Size(size), _) => size.constant(),
        (Extent::PadTo(end), Some(start)) if let Some(end) = end.constant() => {
            let Some(size) = end.checked_sub(start + member.magic.len()) else {
                return Some("the fields before this one already end after that offset; raise it");
            };
            Some(size)
        }
        _ => None,
    };
    let (Some(given), Some(needed)) = (given, step.value.size) else { return None };
    if given == needed || (given > needed && member.fill.is_some()) {
        None
    } else if given == 3 && needed > 3 && matches!(step.shape, Shape::Integer { .. }) {
        Some("`size` does not narrow a number; use `savespec::U24` or `savespec::I24`")
    } else if given < needed {
        Some(
            "this type is longer than the bytes it is given; use a shorter type, or remove the \
             size",
        )
    } else {
        Some("this type is shorter than the bytes it is given; add `fill`, or a `Padding` after it")
    }
}

/// A value that finds its own end would stop before or after the mark.
const fn end_mark_can_be_found(record: &Record, index: usize, step: &Step) -> Mistake {
    let member = &record.members[index];
    if member.end.is_empty() {
        return None;
    }
    first_of! {
        unless(
            !matches!(step.value.open, Open::Never) && !is_counted(record, index),
            "`end` needs a list or text of no known length; for fixed bytes after a field use \
             `suffix`",
        ),
        unless(
            member.end.len().is_multiple_of(step.shape.text_unit()),
            "the end of this text takes a whole code unit; write it as in `end = 0u16`",
        ),
    }
}

/// Only text and bytes can be cut where the filler starts. Other values must find their own end.
const fn filler_can_be_told_from_the_value(record: &Record, index: usize, step: &Step) -> Mistake {
    let member = &record.members[index];
    let has_own_end = !matches!(step.value.open, Open::Always)
        || !member.end.is_empty()
        || member.last.is_some()
        || is_counted(record, index);
    let can_be_cut = step.shape.is_string() || matches!(step.shape, Shape::Padding | Shape::Region);
    unless(
        member.fill.is_none() || has_own_end || can_be_cut,
        "this value would take the filler too; add `end` or `count`",
    )
}

/// An item that takes the rest leaves nothing for the next, and an empty one never gets on.
const fn items_find_their_end(member: &Member, item: Option<Facts>) -> Mistake {
    let Some(item) = item else { return None };
    first_of! {
        unless(
            !matches!(item.open, Open::Always) || !member.delimiter.is_empty(),
            "the first item would take all that is left; add `separator`, or declare a type for \
             the item that has a length or an `end`",
        ),
        unless(!matches!(item.size, Some(0)), "these items have no bytes; remove the list"),
    }
}

/// The rest ends where the fields after it begin, which only their fixed sizes can tell.
const fn rest_is_followed_by_fixed_fields(
    record: &Record,
    steps: &[Step],
    index: usize,
) -> Mistake {
    if !matches!(steps[index].framed.open, Open::Always) || steps[index].ends_by_late_length {
        return None;
    }
    let mut later = index + 1;
    while later < steps.len() && !record.starts_target(later) {
        let member = &record.members[later];
        let framed = steps[later].framed;
        let can_be_empty = member.optional
            || matches!(member.extent, Extent::PadTo(_) | Extent::Align(_))
            || (matches!(framed.open, Open::Always) && member.magic.is_empty());
        if framed.size.is_none() && !can_be_empty {
            return Some(
                "this field takes all that is left, and a field of no fixed size follows; give it \
                 a `len_of`, `count`, `size` or `end`",
            );
        }
        later += 1;
    }
    None
}

/// The first variant that fits is read, so one that fits whenever a later one does hides that.
pub const fn variant(shape: &Shape, index: usize) -> Mistake {
    let Shape::Enum(choice) = shape else { return None };
    // The compiler itself keeps the numbers of an enum with a `repr` apart. With `try_each` a
    // later variant is read whenever the earlier one has a fault.
    if choice.repr.is_some() || choice.tries_each {
        return None;
    }
    let variant = &choice.variants[index];
    let mut position = 0;
    while position < index {
        let earlier = &choice.variants[position];
        let has_same_tag = match (earlier.tag, variant.tag) {
            (None | Some(Tag::Other), _) => true,
            (Some(Tag::Number(a)), Some(Tag::Number(b))) => a == b,
            (Some(Tag::Bytes(a)), Some(Tag::Bytes(b))) => a.len() == b.len() && starts_with(a, b),
            _ => false,
        };
        let is_unconditional = earlier.condition.is_none() && earlier.starts_with.is_none();
        if has_same_tag
            && is_unconditional
            && variant.magic_marker.begins_with(earlier.magic_marker)
        {
            return Some(
                "an earlier variant is chosen for the same bytes; give that one a distinct \
                 `magic`, `tag` or `if`, or move it below",
            );
        }
        position += 1;
    }
    None
}

/// Whether the byte order that a field is given can have no effect on it.
pub const fn order_is_idle(member: &Member, shape: &Shape) -> bool {
    !member.has_ordered_marker() && ignores_order(shape)
}

const fn ignores_order(shape: &Shape) -> bool {
    match shape {
        Shape::Struct(record) => !matches!(record.order, Order::Inherited),
        Shape::Enum(choice) => !matches!(choice.order, Order::Inherited),
        _ if let Some(inner) = shape.inner() => ignores_order(inner),
        Shape::Foreign => false,
        _ => !Facts::of_shape(shape).needs_order,
    }
}

/// Stable Rust lets a macro warn only by using something deprecated.
pub struct IdleOrder<const IS_IDLE: bool>;

impl IdleOrder<false> {
    /// Says nothing.
    pub const fn byte_order() {}
}

impl IdleOrder<true> {
    /// Warns.
    #[deprecated = "this byte order has no effect, because the field's type has its own or needs \
        none; remove it, or change the type's"]
    pub const fn byte_order() {}
}

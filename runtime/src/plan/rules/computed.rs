//! The rules for tags, and for other fields that describe one beside them.

use super::{Mistake, unless};
use crate::plan::{Step, distance};
use crate::schema::{Choice, Coverage, Extent, Record, Role, Shape, Tag};

pub(super) const fn tagged_enum_gets_its_tag(
    record: &Record,
    index: usize,
    shape: &Shape,
) -> Mistake {
    let mut other = 0;
    while other < record.members.len() {
        if matches!(record.members[other].role, Role::TagOf(body) if body == index) {
            return None;
        }
        other += 1;
    }
    unless(
        tagged_choice(shape).is_none(),
        "a tag chooses the variant of this enum; add a field with `tag_of` that names this one",
    )
}

const fn tagged_choice(shape: &Shape) -> Option<&'static Choice> {
    match *shape {
        Shape::Enum(choice) if choice.variants[0].tag.is_some() => Some(choice),
        Shape::List(inner, _) | Shape::Layer(_, inner) | Shape::Wrapped(_, inner) => {
            tagged_choice(inner)
        }
        _ => None,
    }
}

pub(super) const fn computed_field_suits_its_target(
    record: &Record,
    steps: &[Step],
    index: usize,
) -> Mistake {
    match record.members[index].role {
        Role::UnpackedLenOf(target) => unless(
            may_hold_a_layer(&steps[target].shape),
            "`unpacked_len_of` needs a `Packed` or `Base64` field; use `len_of`",
        ),
        Role::ChecksumOf(_, parts) => first_of! {
            unless(
                record.members[index].itself.is_none() || steps[index].value.size.is_some(),
                "a checksum that covers itself needs a type of a fixed size",
            ),
            decoded_parts_have_layers(parts, steps),
        },
        Role::TagOf(body) => first_of! {
            tags_fit_their_field(&steps[index], &steps[body].shape),
            unless(index < body || late_tag_can_be_found(record, steps, body, index), LATE_TAG),
        },
        _ => None,
    }
}

const fn may_hold_a_layer(shape: &Shape) -> bool {
    match shape {
        Shape::Struct(_) | Shape::Enum(_) => true,
        Shape::List(item, _) => may_hold_a_layer(item),
        _ => shape.is_layer(),
    }
}

const fn decoded_parts_have_layers(mut parts: &[Coverage], steps: &[Step]) -> Mistake {
    while let [part, rest @ ..] = parts {
        if matches!(*part, Coverage::Decoded(field) if !may_hold_a_layer(&steps[field].shape)) {
            return Some("nothing in that field is compressed or encoded; remove `decoded`");
        }
        parts = rest;
    }
    None
}

const LATE_TAG: &str = "a tag after its body is read first, so its place must be known; give the \
    body a length, or let only fields of fixed size follow it";

const fn late_tag_can_be_found(record: &Record, steps: &[Step], body: usize, tag: usize) -> bool {
    let has_length = steps[body].value.size.is_some()
        || matches!(record.members[body].extent, Extent::Size(_) | Extent::MeasuredBy(_));
    let mut last_fixed = tag;
    while !has_length && last_fixed < steps.len() && !record.starts_target(last_fixed) {
        last_fixed += 1;
    }
    distance(record, steps, body, last_fixed).is_some()
}

/// A tag that its field cannot hold would never be read.
const fn tags_fit_their_field(field: &Step, body: &Shape) -> Mistake {
    let Some(choice) = tagged_choice(body) else { return None };
    let is_text = field.shape.is_string() || super::holds_text(&field.shape);
    let is_text = is_text || matches!(field.shape, Shape::List(..));
    let mut index = 0;
    while index < choice.variants.len() {
        let fits = match (choice.variants[index].tag, field.shape) {
            (Some(Tag::Bytes(tag)), Shape::List(_, Some(len))) => tag.len() == len,
            (Some(Tag::Bytes(_)), _) => is_text,
            (Some(Tag::Number(tag)), Shape::Integer { bytes: bytes @ ..16, signed }) => {
                let values = 1 << (8 * bytes);
                let lowest = if signed { -values / 2 } else { 0 };
                lowest <= tag && tag < lowest + values
            }
            (Some(Tag::Number(_)), shape) => !is_text || matches!(shape, Shape::Text(Some(1))),
            _ => true,
        };
        if !fits {
            return Some(
                "this type cannot hold every tag of the enum; use the type that the tags have",
            );
        }
        index += 1;
    }
    None
}

//! The section of one declared type.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::names::Names;
use super::titles::Titles;
use super::{commands, or_blank, table};
use crate::render::words::{self, literal};
use crate::schema::{BitRange, Bitfield, Choice, Marker, Member, Order, Record, Shape, Tag};

pub(super) fn section(
    f: &mut fmt::Formatter<'_>,
    shape: &Shape,
    titles: Titles<'_>,
) -> fmt::Result {
    writeln!(f, "\n## {}", titles.of(shape))?;
    let terminator = match shape {
        Shape::Struct(record) => record.terminator,
        Shape::Enum(choice) => choice.terminator,
        _ => None,
    };
    let facts = [
        shape
            .fixed_size()
            .map(|size| format!("Size: {size} byte{}.", crate::wording::plural(size))),
        terminator.map(|byte| format!("Ends with {}.", literal(&[byte]))),
        (!shape.params().is_empty())
            .then(|| format!("Parameters: `{}`.", shape.params().join("`, `"))),
        byte_order(shape),
        carry(shape),
    ];
    let assertions = if let Shape::Struct(record) = shape { record.assertions } else { &[] };
    let facts: Vec<_> = facts.into_iter().flatten().chain(words::rules(assertions)).collect();
    for paragraph in [shape.doc().into(), facts.join(" ")] {
        if !paragraph.is_empty() {
            writeln!(f, "\n{paragraph}")?;
        }
    }
    let names = Names { titles, generic: shape.type_args().iter().map(|arg| arg()).collect() };
    match shape {
        Shape::Struct(record) => {
            table(f, ["Offset", "Size", "Field", "Type", "Description"], names.rows(record, true))
        }
        Shape::Enum(choice) => names.variants(f, choice),
        Shape::Bitfield(layout) => bits(f, layout, titles),
        Shape::Commands(set) => commands::section(f, set),
        _ => Ok(()),
    }
}

impl Names<'_> {
    /// A row for each field and for each run of fixed bytes.
    fn rows(&self, record: &Record, with_magic: bool) -> Vec<[String; 5]> {
        let fixed = |offset: Option<usize>, bytes: &[u8], marker: &Marker| {
            (!bytes.is_empty()).then(|| {
                [
                    or_blank(offset),
                    bytes.len().to_string(),
                    String::new(),
                    "fixed".into(),
                    words::marker(marker),
                ]
            })
        };
        let mut rows: Vec<_> = fixed(Some(0), record.magic, &record.magic_marker)
            .filter(|_| with_magic)
            .into_iter()
            .collect();
        let offsets: Vec<_> = record.offsets().collect();
        for (member, ends) in record.members.iter().zip(offsets.windows(2)) {
            let framing = member.magic.len() + member.suffix.len();
            let ends = if member.placed_by.is_some() { &[None, None] } else { ends };
            let size = ends[0].zip(ends[1]).map(|(start, end)| end.saturating_sub(start));
            let size = size
                .or(Member { optional: false, ..*member }.fixed_size())
                .map(|size| size.saturating_sub(framing));
            let start = ends[0].map(|start| start + member.magic.len());
            let notes = [member.doc.into()]
                .into_iter()
                .chain(member.bits.map(place_of_bits))
                .chain(words::placement(record, member))
                .chain(words::role(record, member))
                .chain(words::framing(member))
                .chain(words::limits(member))
                .chain(words::mapping(member));
            let shown_size = match member.bits {
                Some(BitRange { width: 1, .. }) => "1 bit".into(),
                Some(BitRange { width, .. }) => format!("{width} bits"),
                None => or_blank(size),
            };
            let has_byte_order = member.bits.is_none() && !member.is_stored_elsewhere();
            let order = if has_byte_order { member.order } else { Order::Inherited };
            rows.extend(fixed(ends[0], member.magic, &member.magic_marker));
            rows.push([
                or_blank(start),
                shown_size,
                format!("`{}`", member.name),
                self.of(&(member.shape)(), order),
                notes.collect::<Vec<_>>().join(" "),
            ]);
            rows.extend(fixed(
                start.zip(size).map(|(start, size)| start + size),
                member.suffix,
                &member.suffix_marker,
            ));
        }
        rows
    }

    fn variants(&self, f: &mut fmt::Formatter<'_>, choice: &Choice) -> fmt::Result {
        if let Some(repr) = choice.repr {
            writeln!(f, "\nStored as {}.", self.of(&(repr.shape)(), repr.order))?;
            let rows = choice.variants.iter().map(|variant| {
                let number = variant.number.map_or("any other".into(), |number| number.to_string());
                [number, format!("`{}`", variant.name), variant.doc.into()]
            });
            return table(f, ["Value", "Name", "Description"], rows);
        }
        if choice.tries_each {
            writeln!(
                f,
                "\nThe variants are tried in turn, and the first without a fault is taken."
            )?;
        }
        let rows = choice.variants.iter().map(|variant| {
            let (content, notes) = match &self.rows(variant, false)[..] {
                [] => Default::default(),
                [[.., content, notes]] if variant.is_wrapper() => (content.clone(), notes.clone()),
                _ => ("see below".into(), String::new()),
            };
            let notes =
                [variant.doc.into(), notes].into_iter().chain(words::chosen_order(variant.order));
            let notes: Vec<_> = notes.chain(words::rules(variant.assertions)).collect();
            [selector(variant), format!("`{}`", variant.name), content, notes.join(" ")]
        });
        table(f, ["Chosen by", "Variant", "Followed by", "Description"], rows)?;
        for variant in choice.variants {
            let rows = self.rows(variant, false);
            if rows.len() > usize::from(variant.is_wrapper()) {
                writeln!(f, "\n`{}`:", variant.name)?;
                table(f, ["Offset", "Size", "Field", "Type", "Description"], rows)?;
            }
        }
        Ok(())
    }
}

/// Where the byte order of a type comes from, unless its fields say it all.
fn byte_order(shape: &Shape) -> Option<String> {
    let order = match shape {
        _ if words::inherits_order(shape) => {
            return Some(
                "Numbers without LE or BE have the byte order of the field that holds it.".into(),
            );
        }
        Shape::Struct(record) => record.order,
        Shape::Enum(choice) => choice.order,
        _ => return None,
    };
    words::chosen_order(order)
}

fn carry(shape: &Shape) -> Option<String> {
    let Shape::Struct(record) = shape else { return None };
    let text = record.carry?.text;
    Some(format!("`previous` is 0 in the first item of a list, and in each next one `{text}`."))
}

/// What chooses a variant.
fn selector(variant: &Record) -> String {
    let tag = variant.tag.map(|tag| match tag {
        Tag::Number(number) => format!("the tag {number}"),
        Tag::Bytes(bytes) => format!("the tag {}", literal(bytes)),
        Tag::Other => "any other tag".into(),
    });
    let selectors = [
        tag,
        (!variant.magic.is_empty()).then(|| words::marker(&variant.magic_marker)),
        variant.starts_with.map(|(min, max)| {
            format!("a first byte from {} to {}", literal(&[min]), literal(&[max]))
        }),
        variant.condition.map(|condition| format!("`{}`", condition.text)),
    ];
    let selector = selectors.into_iter().flatten().reduce(|a, b| format!("{a} and {b}"));
    selector.unwrap_or("anything else".into())
}

/// Which bits of the bytes that it shares a field has.
fn place_of_bits(range: BitRange) -> String {
    let BitRange { offset, width, bytes, low_bit_first } = range;
    let lowest = if low_bit_first { offset } else { bytes * 8 - offset - width };
    let bits = match width {
        1 => format!("Bit {lowest}"),
        _ => format!("Bits {lowest}-{}", lowest + width - 1),
    };
    let order = if low_bit_first { "little" } else { "big" };
    match bytes {
        1 => format!("{bits} of the byte."),
        _ => format!("{bits} of a {order}-endian number of {bytes} bytes."),
    }
}

fn bits(f: &mut fmt::Formatter<'_>, layout: &Bitfield, titles: Titles<'_>) -> fmt::Result {
    if layout.bytes > 1 {
        writeln!(
            f,
            "\nBits of a {}-endian number.",
            if layout.big_endian { "big" } else { "little" }
        )?;
    }
    let rows = layout.positions().map(|(lowest, field)| {
        let bits = if field.width == 1 {
            lowest.to_string()
        } else {
            format!("{lowest}-{}", lowest + field.width - 1)
        };
        let kind = field.names.map_or_else(
            || if field.flag { "flag" } else { "number" }.into(),
            |names| titles.link(&Shape::Enum(names)),
        );
        let mask = (layout.bytes <= 8).then(|| {
            format!("`{:#01$x}`", ((1u128 << field.width) - 1) << lowest, 2 + 2 * layout.bytes)
        });
        [bits, or_blank(mask), format!("`{}`", field.name), kind, field.doc.into()]
    });
    table(f, ["Bits", "Mask", "Field", "Type", "Description"], rows)
}

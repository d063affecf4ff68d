//! A schema in words, for the docs and the Kaitai export.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use binrw::Endian;

use crate::escape::Excerpt;
use crate::plan::Facts;
use crate::schema::{
    Coverage, Expr, Extent, Marker, Member, Order, Over, Record, Role, Shape, Wrapper,
};

/// A doc comment without its line breaks.
pub(super) fn one_line(doc: &str) -> String {
    doc.replace("\n\n", " ").replace('\n', " ")
}

pub(super) fn first_sentence(doc: &str) -> String {
    let line = one_line(doc);
    line.find(". ").map_or(&*line, |end| &line[..=end]).into()
}

pub(super) fn literal(bytes: &[u8]) -> String {
    format!("`{}`", Excerpt(bytes))
}

/// Fixed bytes that may be a number in a byte order which is not fixed.
pub(super) fn marker(marker: &Marker) -> String {
    let little = literal(marker.bytes(Endian::Little));
    if marker.needs_order() { little + " (reversed if big-endian)" } else { little }
}

/// A name for a layout. Declared types of one name from different modules have the same.
pub(super) fn identity(shape: &Shape) -> String {
    match *shape {
        Shape::Integer { bytes, signed } => {
            format!("{}{}", if signed { 'i' } else { 'u' }, bytes * 8)
        }
        Shape::NonZero { bytes, signed } => {
            format!("non-zero {}", identity(&Shape::Integer { bytes, signed }))
        }
        Shape::Float(bytes) => format!("f{}", bytes * 8),
        Shape::Bool => "bool".into(),
        Shape::Unicode => "char".into(),
        Shape::Number(form) => form.name.into(),
        Shape::EncodedText(form) => format!("{} text", form.name),
        Shape::Digits { radix, width, .. } => format!("digits{radix} {}", width.unwrap_or(0)),
        Shape::Text(None) => "text".into(),
        Shape::Text(Some(bytes)) | Shape::PaddedText { bytes, .. } => format!("text{bytes}"),
        Shape::List(item, None) if item.is_byte() => "bytes".into(),
        Shape::List(item, len) => {
            format!("{} list{}", identity(item), len.map_or(String::new(), |len| len.to_string()))
        }
        Shape::Layer(name, inner) => format!("{name} {}", identity(inner)),
        Shape::Wrapped(wrapper, inner) => wrapped(wrapper, &identity(inner)),
        Shape::View(inner) => identity(inner),
        _ => {
            let name = shape.name().unwrap_or("opaque").to_string();
            let types = shape.type_args().iter().map(|arg| identity(&arg()));
            let constants = shape.origin().const_args.iter().map(ToString::to_string);
            types.chain(constants).fold(name, |name, arg| name + " " + &arg)
        }
    }
}

/// A wrapper around what is called `inner`.
pub(super) fn wrapped(wrapper: Wrapper, inner: &str) -> String {
    match wrapper {
        Wrapper::Stream(name) => format!("{name} stream of {inner}"),
        Wrapper::Cipher { name, .. } => format!("{inner} under {name}"),
        Wrapper::Copies(copies) => format!("{copies} copies of {inner}"),
        Wrapper::Chains(_) => format!("linked blocks of {inner}"),
        Wrapper::Slot => format!("slot that is blank or holds {inner}"),
    }
}

/// Whether a layout has numbers whose byte order comes from the field that holds it.
pub(super) fn inherits_order(shape: &Shape) -> bool {
    inherits_order_unless_seen(shape, &mut Vec::new())
}

/// `seen` has the declared types that were looked into, since one may contain itself.
fn inherits_order_unless_seen(shape: &Shape, seen: &mut Vec<Shape>) -> bool {
    let is_inherited = |order| matches!(order, Order::Inherited);
    let records = match *shape {
        _ if let Some(inner) = shape.inner() => return inherits_order_unless_seen(inner, seen),
        Shape::Enum(choice) if !is_inherited(choice.order) => return false,
        Shape::Enum(choice) if let Some(repr) = choice.repr => {
            return inherits_order_unless_seen(&(repr.shape)(), seen);
        }
        Shape::Enum(choice) => choice.variants,
        Shape::Struct(record) => core::slice::from_ref(record),
        _ => return Facts::of_shape(shape).needs_order,
    };
    if seen.iter().any(|known| known.is_same_type(shape)) {
        return false;
    }
    seen.push(*shape);
    let mut member_inherits = |member: &Member| {
        let is_in_bytes = member.bits.is_none() && !member.is_stored_elsewhere();
        is_in_bytes
            && is_inherited(member.order)
            && (member.has_ordered_marker() || inherits_order_unless_seen(&(member.shape)(), seen))
    };
    records.iter().filter(|record| is_inherited(record.order)).any(|record| {
        record.magic_marker.needs_order() || record.members.iter().any(&mut member_inherits)
    })
}

/// How a byte order is chosen at run time.
pub(super) fn chosen_order(order: Order) -> Option<String> {
    let Order::If(endian, condition) = order else { return None };
    let [chosen, other] = if endian == Endian::Big { ["Big", "little"] } else { ["Little", "big"] };
    Some(format!("{chosen}-endian if `{}`, otherwise {other}-endian.", condition.text))
}

pub(super) fn rules(assertions: &[Expr]) -> impl Iterator<Item = String> {
    assertions.iter().map(|rule| format!("`{}` must hold.", rule.text))
}

pub(super) fn mapping(member: &Member) -> Option<String> {
    member.is_mapped.then(|| "The program converts what is stored here to another type.".into())
}

pub(super) fn run(record: &Record, over: Over) -> String {
    let last = record.members[over.last].name;
    match over.first {
        Some(first) if first == over.last => format!("`{last}`"),
        Some(first) => format!("`{}` to `{last}`", record.members[first].name),
        None => format!("everything up to and including `{last}`"),
    }
}

/// Where a field is that an offset places, and where the offsets into a region count from.
pub(super) fn placement(record: &Record, member: &Member) -> Vec<String> {
    let place = member.placed_by.map(|index| {
        let pointer = &record.members[index];
        match pointer.role {
            Role::OffsetOf(Over { first: Some(first), .. }, _)
                if record.members[first].name != member.name =>
            {
                "After the field before.".into()
            }
            _ => format!("Where `{}` points.", pointer.name),
        }
    });
    let origin =
        matches!((member.shape)(), Shape::Region).then(|| match (member.table, member.is_table) {
            (Some(table), _) => {
                format!("It is table `{}`, and offsets count from its start.", table.text)
            }
            (None, true) => "Offsets count from its start.".into(),
            (None, false) => format!("Offsets count from the start of the `{}`.", record.name),
        });
    place.into_iter().chain(origin).collect()
}

fn coverage(record: &Record, part: Coverage) -> String {
    match part {
        Coverage::Run(over) => run(record, over),
        Coverage::Decoded(field) => format!("what `{}` decodes to", record.members[field].name),
        Coverage::Nested(field, path) => format!("`{}.{path}`", record.members[field].name),
        Coverage::Value(text) => format!("the bytes of `{text}`"),
    }
}

/// How and when a computed field is computed, and where it is stored.
pub(super) fn role(record: &Record, member: &Member) -> Option<String> {
    let condition = member.computed_if.map(|it| format!(" That holds only if `{}`.", it.text));
    let place = member.stored_in.map(|it| format!(" It is stored in `{}`.", it.text));
    Some(computation(record, member)? + &condition.unwrap_or_default() + &place.unwrap_or_default())
}

fn computation(record: &Record, member: &Member) -> Option<String> {
    let less = |bias: i128| match bias {
        0 => String::new(),
        ..0 => format!(", plus {}", -bias),
        _ => format!(", less {bias}"),
    };
    let unit = |what: &str| match member.unit {
        1 => String::new(),
        unit => format!(", in units of {unit} {what}"),
    };
    Some(match member.role {
        Role::Stored => return None,
        Role::LenOf(over, bias) => {
            format!("The length of {}{}{}.", run(record, over), less(bias), unit("bytes"))
        }
        Role::CountOf(list, bias) => {
            format!("The number of `{}`{}{}.", record.members[list].name, less(bias), unit("items"))
        }
        Role::UnpackedLenOf(field) => {
            format!("The decoded length of `{}`{}.", record.members[field].name, unit("bytes"))
        }
        Role::Checksum(algorithm, over) => {
            format!("The {} of {}.", algorithm.name, run(record, over))
        }
        Role::ChecksumOf(algorithm, parts) => {
            let parts: Vec<_> = parts.iter().map(|part| coverage(record, *part)).collect();
            let itself = member
                .itself
                .map(|byte| format!(" Each of its own bytes counts as {}.", literal(&[byte])));
            format!(
                "The {} of {}.{}",
                algorithm.name,
                parts.join(", then "),
                itself.unwrap_or_default()
            )
        }
        Role::OffsetOf(over, bias) => {
            let clause = |words: &str, given: Option<&Expr>| {
                given.map(|it| format!("{words} `{}`", it.text))
            };
            let parts = [
                Some(format!("The offset of {}", run(record, over))),
                clause(" in table", member.table),
                clause(", less", member.base),
                Some(less(bias) + &unit("bytes") + "."),
                member.null.map(|null| format!(" {null} means none.")),
                clause(" It changes only by multiples of", member.aligned_to)
                    .map(|text| text + "."),
            ];
            parts.into_iter().flatten().collect()
        }
        Role::Mirror(over) => format!("A copy of {}.", run(record, over)),
        Role::TagOf(field) => format!("Says which variant `{}` is.", record.members[field].name),
        Role::Calc(value) => format!("Always `{}`.", value.text),
        Role::OwnTag => "The tag that chose this variant; it is stored elsewhere.".into(),
    })
}

/// What a field's value must satisfy.
pub(super) fn limits(member: &Member) -> Vec<String> {
    let limits = [
        member.range.map(|(min, max)| {
            if min == max { format!("Always {min}.") } else { format!("From {min} to {max}.") }
        }),
        member.chars.map(|(min, max)| {
            format!("Characters from {} to {}.", literal(&[min]), literal(&[max]))
        }),
        member.max_len.map(|max| format!("At most {max} long.")),
    ];
    limits.into_iter().flatten().chain(rules(member.assertions)).collect()
}

/// When a field is there, and where it ends.
pub(super) fn framing(member: &Member) -> Vec<String> {
    let presence = match (member.condition, member.magic) {
        (Some(condition), _) => format!("Only if `{}`.", condition.text),
        (None, _) if let Some((min, max)) = member.starts_with => {
            format!("Only if the next byte is from {} to {}.", literal(&[min]), literal(&[max]))
        }
        (None, _) if member.is_behind_null => "Only if its offset points somewhere.".into(),
        (None, []) => "Only if bytes are left.".into(),
        (None, _) => format!("Only if {} follows.", marker(&member.magic_marker)),
    };
    let extent = match member.extent {
        Extent::Size(size) if size.constant().is_none() => Some(format!("`{}` bytes.", size.text)),
        Extent::PadTo(end) => Some(format!(
            "Up to offset {}.",
            end.constant().map_or_else(|| format!("`{}`", end.text), |end| end.to_string())
        )),
        Extent::Align(unit) => Some(format!("Up to a multiple of {unit}.")),
        Extent::Until(end) => Some(format!("Up to {} or the end.", literal(&[end]))),
        Extent::UntilLastTarget => Some("Up to the end of its last target.".into()),
        Extent::UntilLast(mark) => Some(format!("Up to the last {}.", literal(mark))),
        Extent::UntilBytes(end) => Some(format!("Up to {} or the end.", literal(end))),
        _ => None,
    };
    let framing = [
        member.optional.then_some(presence),
        extent,
        member.count.map(|count| format!("`{}` items.", count.text)),
        (!member.delimiter.is_empty())
            .then(|| format!("Separated by {}.", literal(member.delimiter))),
        member
            .last
            .map(|last| format!("The last item is the first for which `{}` holds.", last.text)),
        end_mark(member),
        member.fill.map(|filler| format!("Filled up with {}.", literal(&[filler]))),
        chosen_order(member.order),
        arguments(member),
        choice_of_copy(member),
        links(member),
        member.key.map(|key| format!("The key is `{}`.", key.text)),
    ];
    framing.into_iter().flatten().collect()
}

fn choice_of_copy(member: &Member) -> Option<String> {
    let Shape::Wrapped(Wrapper::Copies(_), _) = (member.shape)() else { return None };
    Some(match member.counter {
        Some(counter) => format!("The sound copy with the highest `{}` counts.", counter.text),
        None => "The first sound copy counts.".into(),
    })
}

fn links(member: &Member) -> Option<String> {
    let first = member.first?.text;
    let next = member.next?.text;
    let null = member.null?;
    Some(format!(
        "A chain starts at each block for which `{first}` holds, and goes on at the block with the \
         index `{next}` until that is {null}."
    ))
}

fn end_mark(member: &Member) -> Option<String> {
    let is_slot = matches!(member.extent, Extent::Size(_) | Extent::PadTo(_) | Extent::Align(_));
    let exception = if is_slot { ", unless it fills the field" } else { "" };
    (!member.end.is_empty())
        .then(|| format!("Ends with {}{exception}.", marker(&member.end_marker)))
}

/// The values for the parameters of a field's type, but for those that only pass a namesake on.
fn arguments(member: &Member) -> Option<String> {
    let argument = |(index, name): (usize, &&str)| {
        let value = member.argument(index, name).filter(|value| value.text != *name)?;
        // A constant's name would tell the reader of a page nothing.
        let shown = value.constant().map_or(value.text.into(), |number| number.to_string());
        Some(format!("`{name}` = `{shown}`"))
    };
    let given: Vec<_> = (member.shape)().params().iter().enumerate().filter_map(argument).collect();
    (!given.is_empty()).then(|| format!("With {}.", given.join(", ")))
}

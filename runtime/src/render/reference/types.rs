//! The section of one declared type.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use binrw::Endian;

use super::{commands, or_blank, table};
use crate::render::words::{self, literal};
use crate::schema::{Bitfield, Choice, Member, Record, Shape};

pub(super) fn section(f: &mut fmt::Formatter<'_>, shape: &Shape) -> fmt::Result {
    writeln!(f, "\n## {}", shape.name().unwrap_or(""))?;
    let terminator = match shape {
        Shape::Struct(record) => record.terminator,
        Shape::Enum(choice) => choice.terminator,
        _ => None,
    };
    let facts = [
        shape
            .fixed_size()
            .map(|size| format!("Size: {size} byte{}.", if size == 1 { "" } else { "s" })),
        terminator.map(|byte| format!("Ends with {}.", literal(&[byte]))),
        (!shape.params().is_empty())
            .then(|| format!("Parameters: `{}`.", shape.params().join("`, `"))),
    ];
    for paragraph in [shape.doc().into(), facts.into_iter().flatten().collect::<Vec<_>>().join(" ")]
    {
        if !paragraph.is_empty() {
            writeln!(f, "\n{paragraph}")?;
        }
    }
    let names =
        Names { generic: shape.type_args().iter().map(|arg| words::identity(&arg())).collect() };
    match shape {
        Shape::Struct(record) => {
            table(f, ["Offset", "Size", "Field", "Type", "Description"], names.rows(record, true))
        }
        Shape::Enum(choice) => names.variants(f, choice),
        Shape::Bitfield(layout) => bits(f, layout),
        Shape::Commands(set) => commands::section(f, set),
        _ => Ok(()),
    }
}

/// Names types as they appear within one declaration.
struct Names {
    /// The identities of its type arguments.
    generic: Vec<String>,
}

impl Names {
    fn of(&self, shape: &Shape, endian: Endian) -> String {
        let of = |inner: &Shape| self.of(inner, endian);
        let order = if endian == Endian::Big { " BE" } else { " LE" };
        match *shape {
            _ if self.generic.contains(&words::identity(shape)) => "the content".into(),
            Shape::Integer { bytes, .. } | Shape::Float(bytes) => {
                words::identity(shape) + if bytes > 1 { order } else { "" }
            }
            Shape::Digits { radix: 16, .. } => "lower-case hex digits".into(),
            Shape::Digits { signed, .. } => {
                format!("{}decimal digits", if signed { "signed " } else { "" })
            }
            Shape::Text(_) => "text".into(),
            Shape::PaddedText { fill, left, .. } => format!(
                "text, filled with {} on the {}",
                literal(&[fill]),
                if left { "left" } else { "right" }
            ),
            Shape::Padding => "padding".into(),
            Shape::List(item, _) if item.is_byte() => "bytes".into(),
            Shape::List(item, Some(len)) => format!("{len} × {}", of(item)),
            Shape::List(item, None) => format!("list of {}", of(item)),
            Shape::Layer(name, inner) => format!("{name} of {}", of(inner)),
            Shape::View(inner) => of(inner),
            _ => match shape.name() {
                Some(name) => shape
                    .type_args()
                    .iter()
                    .fold(link(name), |text, arg| format!("{text} of {}", of(&arg()))),
                None => "bytes that binrw reads".into(),
            },
        }
    }

    /// A row for each field and for each run of fixed bytes.
    fn rows(&self, record: &Record, with_magic: bool) -> Vec<[String; 5]> {
        let fixed = |offset: Option<usize>, bytes: &[u8]| {
            (!bytes.is_empty()).then(|| {
                [
                    or_blank(offset),
                    bytes.len().to_string(),
                    String::new(),
                    "fixed".into(),
                    literal(bytes),
                ]
            })
        };
        let mut rows: Vec<_> =
            fixed(Some(0), record.magic).filter(|_| with_magic).into_iter().collect();
        let offsets: Vec<_> = record.offsets().collect();
        for (member, ends) in record.members.iter().zip(offsets.windows(2)) {
            let framing = member.magic.len() + member.suffix.len();
            let size = ends[0].zip(ends[1]).map(|(start, end)| end.saturating_sub(start));
            let size = size
                .or(Member { optional: false, ..*member }.fixed_size())
                .map(|size| size.saturating_sub(framing));
            let start = ends[0].map(|start| start + member.magic.len());
            let notes = [member.doc.into()]
                .into_iter()
                .chain(words::role(record, member))
                .chain(words::framing(member))
                .chain(words::limits(member));
            rows.extend(fixed(ends[0], member.magic));
            rows.push([
                or_blank(start),
                or_blank(size),
                format!("`{}`", member.name),
                self.of(&(member.shape)(), member.endian),
                notes.collect::<Vec<_>>().join(" "),
            ]);
            rows.extend(fixed(start.zip(size).map(|(start, size)| start + size), member.suffix));
        }
        rows
    }

    fn variants(&self, f: &mut fmt::Formatter<'_>, choice: &Choice) -> fmt::Result {
        if let Some(repr) = choice.repr {
            writeln!(f, "\nStored as {}.", self.of(&(repr.shape)(), repr.endian))?;
            let rows = choice.variants.iter().map(|variant| {
                [or_blank(variant.number), format!("`{}`", variant.name), variant.doc.into()]
            });
            return table(f, ["Value", "Name", "Description"], rows);
        }
        let rows = choice.variants.iter().map(|variant| {
            let selectors = [
                (!variant.magic.is_empty()).then(|| literal(variant.magic)),
                variant.starts_with.map(|(min, max)| {
                    format!("a first byte from {} to {}", literal(&[min]), literal(&[max]))
                }),
                variant.condition.map(|condition| format!("`{}`", condition.text)),
            ];
            let selector = selectors.into_iter().flatten().reduce(|a, b| format!("{a} and {b}"));
            let (content, notes) = match &self.rows(variant, false)[..] {
                [] => Default::default(),
                [[.., content, notes]] if variant.is_wrapper() => (content.clone(), notes.clone()),
                _ => ("see below".into(), String::new()),
            };
            [
                selector.unwrap_or("anything else".into()),
                format!("`{}`", variant.name),
                content,
                format!("{} {notes}", variant.doc),
            ]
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

fn link(name: &str) -> String {
    format!("[{name}](#{})", name.to_lowercase())
}

fn bits(f: &mut fmt::Formatter<'_>, layout: &Bitfield) -> fmt::Result {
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
            |names| link(names.name),
        );
        let mask = (layout.bytes <= 8).then(|| {
            format!("`{:#01$x}`", ((1u128 << field.width) - 1) << lowest, 2 + 2 * layout.bytes)
        });
        [bits, or_blank(mask), format!("`{}`", field.name), kind, field.doc.into()]
    });
    table(f, ["Bits", "Mask", "Field", "Type", "Description"], rows)
}

//! A hex dump beside the field tree. Each byte stands in its own column, on the row of its field.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use core::ops::Range;
use std::io::{self, Write};

use super::{About, Form, Part, Position, Selection};
use crate::render::{Tone, words};
use crate::span::{Span, Status, Value};

/// A field of more rows than this shows its first two and its last.
const LONG_FIELD: u64 = 4;
/// A list of more items than this shows `LIST_ENDS` at each end, and all that have a fault.
const LONG_LIST: usize = 20;
const LIST_ENDS: usize = 6;
const OFFSET_WIDTH: usize = 8;

pub(super) struct Text {
    columns: u64,
    started: bool,
    leaves: usize,
    /// A doc comment is shown the first time only.
    documented: BTreeSet<&'static str>,
}

/// The bytes that some spans refer to, and where in the tree they are.
#[derive(Clone, Copy)]
struct Scope<'a> {
    bytes: &'a [u8],
    base: u64,
    position: Position,
    depth: usize,
    selection: &'a Selection,
}

impl Form for Text {
    fn part(&mut self, part: Part<'_>, about: &About, out: &mut dyn Write) -> io::Result<()> {
        if !about.selection.is_in(part.span, part.parent) {
            return Ok(());
        }
        if !core::mem::replace(&mut self.started, true) {
            let hex: String = (0..self.columns).map(|column| format!("{column:02x} ")).collect();
            let ascii: String =
                (0..self.columns).map(|column| format!("{:x}", column % 16)).collect();
            writeln!(
                out,
                "{}",
                Tone::Faint.paint(format_args!("{:OFFSET_WIDTH$} │ {hex}│{ascii}│", ""))
            )?;
        }
        let scope = Scope {
            bytes: part.bytes,
            base: part.span.bytes().start,
            position: Position::default(),
            depth: 0,
            selection: &about.selection,
        };
        self.span(part.span, &part.span.path(part.parent), part.parent, scope, out)
    }

    fn finish(&mut self, _: &About, _: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}

impl Text {
    pub(super) fn new(columns: usize) -> Self {
        Self {
            columns: columns.clamp(1, 64) as u64,
            started: false,
            leaves: 0,
            documented: BTreeSet::new(),
        }
    }

    fn span(
        &mut self,
        span: &Span,
        name: &str,
        parent: &str,
        scope: Scope<'_>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let path = span.path(parent);
        let Some(position) = scope.selection.enter(scope.position, &path, span) else {
            return Ok(());
        };
        let scope = Scope { position, ..scope };
        if span.fields.is_empty() {
            return self.leaf(span, name, &path, scope, out);
        }
        let has_row = !name.is_empty() || span.value != Value::None || span.status != Status::Read;
        if has_row {
            let label = self.label(span, name, Tone::Strong, scope);
            self.note(&label, scope, out)?;
        }
        let inner = Scope { depth: scope.depth + usize::from(has_row), ..scope };
        let count = span.part_count();
        let is_long = count > LONG_LIST
            && span.fields[0].name.starts_with('[')
            && !scope.selection.opens(&path)
            && (scope.position.is_decoded || scope.selection.range.is_none());
        let mut folded = 0;
        for (index, field) in span.parts().enumerate() {
            if is_long && (LIST_ENDS..count - LIST_ENDS).contains(&index) && !field.has_fault() {
                folded += 1;
                continue;
            }
            if folded > 0 {
                let label =
                    format!("… {} more; select {path} to see them", core::mem::take(&mut folded));
                self.note(&Tone::Faint.paint(label).to_string(), inner, out)?;
            }
            self.span(&field, &field.name, &path, inner, out)?;
        }
        Ok(())
    }

    fn leaf(
        &mut self,
        span: &Span,
        name: &str,
        path: &str,
        scope: Scope<'_>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        self.leaves += 1;
        let tone = match span.status {
            Status::Read => Tone::Hue(self.leaves),
            Status::Fault => Tone::Bad,
            _ => Tone::Faint,
        };
        let label = self.label(span, name, tone, scope);
        let mut bytes = span.bytes();
        let window = scope.selection.range.as_ref().filter(|_| !scope.position.is_decoded);
        if let Some(window) = window {
            bytes = bytes.start.max(window.start)..bytes.end.min(window.end);
        }
        if span.bit_len == 0 || span.status == Status::Folded {
            self.note(&label, scope, out)?;
            return self.decoded(span, path, scope, out);
        }
        let rows = bytes.start / self.columns..bytes.end.div_ceil(self.columns);
        let is_long =
            rows.end - rows.start > LONG_FIELD && window.is_none() && !scope.selection.names(path);
        let hidden = if is_long { rows.start + 2..rows.end - 1 } else { rows.end..rows.end };
        for row in rows.start..hidden.start {
            self.row(row, &bytes, tone, if row == rows.start { &label } else { "" }, scope, out)?;
        }
        if is_long {
            let gap = format!(
                "{:>OFFSET_WIDTH$} │ {} bytes more",
                "*",
                (hidden.end - hidden.start) * self.columns
            );
            writeln!(
                out,
                "{}",
                Tone::Faint
                    .paint(format_args!("{gap:0$}│", OFFSET_WIDTH + 4 + 4 * self.columns as usize))
            )?;
            self.row(hidden.end, &bytes, tone, "", scope, out)?;
        }
        self.decoded(span, path, scope, out)
    }

    /// The rows of what `span` decodes to, if it is a layer or the payload of a chain.
    fn decoded(
        &mut self,
        span: &Span,
        path: &str,
        scope: Scope<'_>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let Some(decoded) = &span.decoded else { return Ok(()) };
        let inner = Scope {
            bytes: &decoded.bytes,
            base: 0,
            position: scope.position.decoded(),
            depth: scope.depth + 1,
            ..scope
        };
        let heading = format!("↳ {}, {} bytes", decoded.encoding, decoded.bytes.len());
        self.span(&decoded.span, &heading, path, inner, out)
    }

    fn label(&mut self, span: &Span, name: &str, tone: Tone, scope: Scope<'_>) -> String {
        let mut label =
            if span.status == Status::Fault { Tone::Bad } else { tone }.paint(name).to_string();
        if span.value != Value::None {
            label += &format!("{}{}", if name.is_empty() { "" } else { ": " }, span.value);
        }
        if let Value::Int(value @ 10..) = span.value {
            label += &Tone::Faint.paint(format_args!(" {value:#x}")).to_string();
        }
        if span.fields.is_empty()
            && span.bit_len > 0
            && !(span.bit_offset | span.bit_len).is_multiple_of(8)
        {
            label += &Tone::Faint.paint(format_args!(" {}", bit_picture(span, scope))).to_string();
        }
        if let Some(meaning) = &span.meaning {
            let tone = if span.status == Status::Fault { Tone::Bad } else { Tone::Plain };
            label += &format!(
                " {}",
                tone.paint(format_args!(
                    "({}{meaning})",
                    if tone == Tone::Bad { "FAULT: " } else { "" }
                ))
            );
        }
        if !span.doc.is_empty() && self.documented.insert(span.doc) {
            label += &Tone::Faint
                .paint(format_args!("  # {}", words::first_sentence(span.doc)))
                .to_string();
        }
        label
    }

    /// A row of the tree without bytes.
    fn note(&self, label: &str, scope: Scope<'_>, out: &mut dyn Write) -> io::Result<()> {
        let columns = self.columns as usize;
        let frame = format!("{0:OFFSET_WIDTH$} │ {0:1$}│{0:columns$}│", "", 3 * columns);
        writeln!(out, "{} {:2$}{label}", Tone::Faint.paint(frame), "", 2 * scope.depth)
    }

    fn row(
        &self,
        row: u64,
        bytes: &Range<u64>,
        tone: Tone,
        label: &str,
        scope: Scope<'_>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut hex = String::new();
        let mut ascii = String::new();
        for offset in row * self.columns..(row + 1) * self.columns {
            match bytes.contains(&offset).then(|| scope.byte(offset)) {
                Some(byte) => {
                    hex += &format!("{byte:02x} ");
                    ascii.push(if (b' '..=b'~').contains(&byte) { byte.into() } else { '.' });
                }
                None => {
                    hex += "   ";
                    ascii.push(' ');
                }
            }
        }
        // An offset into decoded bytes is no place in the file, and is marked.
        let offset = format!(
            "{}{:#06x}",
            if scope.position.is_decoded { "+" } else { "" },
            row * self.columns
        );
        let bar = Tone::Faint.paint("│");
        write!(
            out,
            "{} {bar} {}{bar}{}{bar}",
            Tone::Faint.paint(format_args!("{offset:>OFFSET_WIDTH$}")),
            tone.paint(hex),
            tone.paint(ascii)
        )?;
        if label.is_empty() {
            writeln!(out)
        } else {
            writeln!(out, " {:1$}{label}", "", 2 * scope.depth)
        }
    }
}

impl Scope<'_> {
    fn byte(&self, offset: u64) -> u8 {
        self.bytes.get(offset.wrapping_sub(self.base) as usize).copied().unwrap_or(0)
    }
}

/// The field's bytes in binary, with dots for the bits of other fields.
fn bit_picture(span: &Span, scope: Scope<'_>) -> String {
    const MOST_BYTES: usize = 5;
    let picture = span.bytes().take(MOST_BYTES).map(|offset| {
        let digit = |shift: u64| match (span.bit_offset..span.bit_end())
            .contains(&(offset * 8 + if span.low_bit_first { shift } else { 7 - shift }))
        {
            true => char::from(b'0' + (scope.byte(offset) >> shift & 1)),
            false => '.',
        };
        (0..8).rev().map(digit).collect::<String>()
    });
    picture.collect::<alloc::vec::Vec<_>>().join(" ")
        + if span.bytes().count() > MOST_BYTES { "…" } else { "" }
}

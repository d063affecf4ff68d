//! One HTML page. All that comes from the input travels as JSON and is only ever set as text.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use std::collections::HashMap;
use std::io::{self, Write};

use base64::Engine;
use base64::display::Base64Display;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use super::{About, Form, Part, Position, Selection};
use crate::Escaped;
use crate::json::Document;
use crate::render::{Cell, Tone, words};
use crate::span::Span;

/// After so many fields, long lists stay folded where nothing is wrong and nothing is selected.
const MOST_FIELDS: usize = 200_000;
/// After so many distinct strings, each is written where it is used.
const MOST_STRINGS: usize = 20_000;

/// The data is `[parts, head]`, because the parts are written as they come.
#[derive(Default)]
pub(super) struct Page {
    has_started: bool,
    /// Each distinct string once, with its index.
    strings: HashMap<String, usize>,
    /// The stretches of the input that are shown, each with its offset.
    chunks: Vec<(u64, Vec<u8>)>,
    len: u64,
    has_targets: bool,
    fields: usize,
}

/// The fixed text before the style, the data and the script, and after them.
fn frame() -> [&'static str; 4] {
    let mut pieces = include_str!("page.html").split("/*SLOT*/");
    core::array::from_fn(|_| pieces.next().unwrap_or_default())
}

/// Without `<` no text can end the script element or open a comment in it.
fn script_safe(json: &Document) -> String {
    json.to_string().replace('<', "\\u003c")
}

/// Where a span is. It has no position if it is not selected.
#[derive(Clone, Copy)]
struct Within<'a> {
    selection: &'a Selection,
    parent: &'a str,
    position: Option<Position>,
}

impl Within<'_> {
    fn enter(self, span: &Span) -> Option<Position> {
        self.selection.enter(self.position?, &span.path(self.parent), span)
    }
}

impl Page {
    /// Writes what comes before the first part, or else the comma after the last.
    fn start_part(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if core::mem::replace(&mut self.has_started, true) {
            return write!(out, ",");
        }
        let [before_style, before_data, ..] = frame();
        write!(out, "{before_style}{}{before_data}[[", include_str!("page.css"))
    }

    fn intern(&mut self, text: &str) -> usize {
        let next = self.strings.len();
        self.strings.get(text).copied().unwrap_or_else(|| {
            self.strings.insert(text.into(), next);
            next
        })
    }

    /// Writes the index of a string, or else the string.
    fn string(&mut self, text: &str, out: &mut dyn Write) -> io::Result<()> {
        if self.strings.len() < MOST_STRINGS || self.strings.contains_key(text) {
            write!(out, "{},", self.intern(text))
        } else {
            write!(out, "{},", script_safe(&words::one_line(text).into()))
        }
    }

    /// `[name, value, meaning, doc, status, bit offset, bit length, lowest bit first, fields, decoded]`,
    /// without the last three where they are empty. `page.js` reads the same order.
    fn node(&mut self, span: &Span, within: Within<'_>, out: &mut dyn Write) -> io::Result<()> {
        self.fields += 1;
        // The script takes a leading dot to mean that a name is a whole path.
        let name = if span.is_target { format!(".{}", span.name) } else { span.name.to_string() };
        let unexplained = if span.is_run() { "not expanded; select it to see it" } else { "" };
        let meaning = span.meaning.as_deref().unwrap_or(unexplained);
        write!(out, "[")?;
        for text in [&*name, &span.value.to_string(), meaning, span.doc, span.status.name()] {
            self.string(text, out)?;
        }
        write!(out, "{},{}", span.bit_offset, span.bit_len)?;
        if !span.low_bit_first && span.fields.is_empty() && span.decoded.is_none() {
            return write!(out, "]");
        }
        let path = span.path(within.parent);
        let inside = Within { parent: &path, position: within.enter(span), ..within };
        write!(out, ",{},[", u8::from(span.low_bit_first))?;
        self.nodes(&span.fields, inside, out)?;
        write!(out, "]")?;
        if let Some(decoded) = &span.decoded {
            let encoding = self.intern(decoded.encoding);
            write!(out, ",[{encoding},\"{}\",", Base64Display::new(&decoded.bytes, &STANDARD))?;
            let position = inside.position.map(Position::decoded);
            self.node(&decoded.span, Within { position, ..inside }, out)?;
            write!(out, "]")?;
        }
        write!(out, "]")
    }

    fn nodes(&mut self, spans: &[Span], within: Within<'_>, out: &mut dyn Write) -> io::Result<()> {
        for (index, span) in spans.iter().enumerate() {
            write!(out, "{}", if index > 0 { "," } else { "" })?;
            match self.parts_to_show(span, within) {
                Some(parts) => self.nodes(&parts, within, out)?,
                None => self.node(span, within, out)?,
            }
        }
        Ok(())
    }

    /// The parts of `span`, if it is a run that is not to stay folded.
    fn parts_to_show(&self, span: &Span, within: Within<'_>) -> Option<Vec<Span>> {
        if !span.is_run()
            || self.fields < MOST_FIELDS
            || within.selection.unfolded
            || span.has_fault()
        {
            return span.expanded();
        }
        within.position.filter(|_| !within.selection.is_everything())?;
        span.expanded().filter(|parts| parts.iter().any(|part| within.enter(part).is_some()))
    }
}

impl Form for Page {
    fn part(&mut self, part: Part<'_>, about: &About, out: &mut dyn Write) -> io::Result<()> {
        let bytes = part.span.bytes();
        match self.chunks.last_mut() {
            _ if part.bytes.is_empty() => {}
            Some((start, chunk)) if *start + chunk.len() as u64 == bytes.start => {
                chunk.extend_from_slice(part.bytes)
            }
            _ => self.chunks.push((bytes.start, part.bytes.into())),
        }
        self.len = bytes.end;
        self.has_targets |= part.span.has_targets();
        self.start_part(out)?;
        write!(out, "[{},", self.intern(part.parent))?;
        let position = Some(Position::default());
        self.node(
            part.span,
            Within { selection: &about.selection, parent: part.parent, position },
            out,
        )?;
        write!(out, "]")
    }

    fn finish(&mut self, about: &About, out: &mut dyn Write) -> io::Result<()> {
        if !self.has_started {
            self.start_part(out)?;
        }
        let mut strings = vec![String::new(); self.strings.len()];
        for (text, index) in self.strings.drain() {
            strings[index] = words::one_line(&text);
        }
        let tables = about.tables.iter().map(|table| {
            let row = |row: &Vec<Cell>| Document::from(row.iter().map(cell).collect::<Value>());
            let rows: Document = table.rows.iter().map(row).collect();
            Document::from_iter([("title", cell(&table.title).into()), ("rows", rows)])
        });
        let chunks =
            self.chunks.drain(..).map(|(offset, bytes)| json!([offset, STANDARD.encode(bytes)]));
        let mut head = Document::from(json!({
            "title": Escaped(about.title.as_bytes()).to_string(),
            "headline": about.headline,
            "findings": about.findings.iter().map(crate::json::finding).collect::<Value>(),
            "path": about.selection.paths.first(),
            "offset": about.selection.range.as_ref().map(|range| range.start),
            "len": self.len,
            "hasTargets": self.has_targets,
            "chunks": chunks.collect::<Value>(),
            "strings": strings,
        }));
        head.insert("tables", tables.collect::<Document>());
        let [.., before_script, end] = frame();
        write!(out, "],{}]{before_script}{}{end}", script_safe(&head), include_str!("page.js"))
    }
}

/// Each piece as `[class, text]`, or as `["swatch", text, colour]`.
fn cell(cell: &Cell) -> Value {
    let piece = |(tone, text): &(Tone, String)| match tone {
        Tone::Swatch(colour) => json!(["swatch", text, format!("#{}", hex::encode(colour))]),
        Tone::Hue(hue) => json!([format!("hue{}", hue % 5), text]),
        other => json!([format!("{other:?}").to_lowercase(), text]),
    };
    cell.0.iter().map(piece).collect()
}

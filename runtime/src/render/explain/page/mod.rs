//! One HTML page. All that comes from the input travels as JSON and is only ever set as text.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use std::collections::HashMap;
use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use super::{About, Form, Part};
use crate::Escaped;
use crate::render::{Cell, Tone, words};
use crate::span::Span;

#[derive(Default)]
pub(super) struct Page {
    /// Each distinct string once, with its index.
    strings: HashMap<String, usize>,
    /// The stretches of the input that are shown, each with its offset.
    chunks: Vec<(u64, Vec<u8>)>,
    len: u64,
    has_targets: bool,
    /// The parts as JSON text, each `[parent, node]` and a comma.
    parts: String,
}

impl Page {
    fn intern(&mut self, text: &str) -> usize {
        let next = self.strings.len();
        self.strings.get(text).copied().unwrap_or_else(|| {
            self.strings.insert(text.into(), next);
            next
        })
    }

    /// `[name, value, meaning, doc, status, bit offset, bit length, lowest bit first, fields, decoded]`,
    /// without the last three where they are empty. `page.js` reads the same order.
    fn node(&mut self, span: &Span) {
        // The script takes a leading dot to mean that a name is a whole path.
        let name = if span.is_target { format!(".{}", span.name) } else { span.name.to_string() };
        let texts = [
            &*name,
            &span.value.to_string(),
            span.meaning.as_deref().unwrap_or(""),
            span.doc,
            span.status.name(),
        ];
        let [name, value, meaning, doc, status] = texts.map(|text| self.intern(text));
        self.parts += &format!(
            "[{name},{value},{meaning},{doc},{status},{},{}",
            span.bit_offset, span.bit_len
        );
        if span.low_bit_first || !span.fields.is_empty() || span.decoded.is_some() {
            self.parts += &format!(",{},[", u8::from(span.low_bit_first));
            for (index, field) in span.fields.iter().enumerate() {
                self.parts += if index > 0 { "," } else { "" };
                self.node(field);
            }
            self.parts += "]";
        }
        if let Some(decoded) = &span.decoded {
            let encoding = self.intern(decoded.encoding);
            self.parts += &format!(",[{encoding},\"{}\",", STANDARD.encode(&decoded.bytes));
            self.node(&decoded.span);
            self.parts += "]";
        }
        self.parts += "]";
    }
}

impl Form for Page {
    fn part(&mut self, part: Part<'_>, _: &About, _: &mut dyn Write) -> io::Result<()> {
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
        let parent = self.intern(part.parent);
        self.parts += &format!("[{parent},");
        self.node(part.span);
        self.parts += "],";
        Ok(())
    }

    fn finish(&mut self, about: &About, out: &mut dyn Write) -> io::Result<()> {
        let mut strings = vec![String::new(); self.strings.len()];
        for (text, index) in self.strings.drain() {
            strings[index] = words::one_line(&text);
        }
        let tables = about.tables.iter().map(|table| {
            let rows = table.rows.iter().map(|row| row.iter().map(cell).collect::<Value>());
            json!({ "title": cell(&table.title), "rows": rows.collect::<Value>() })
        });
        let head = json!({
            "title": Escaped(about.title.as_bytes()).to_string(),
            "headline": about.headline,
            "findings": about.findings.iter().map(crate::json::finding).collect::<Value>(),
            "tables": tables.collect::<Value>(),
            "path": about.selection.paths.first(),
            "offset": about.selection.range.as_ref().map(|range| range.start),
            "len": self.len,
            "hasTargets": self.has_targets,
            "chunks": self.chunks.iter().map(|(offset, bytes)| json!([offset, STANDARD.encode(bytes)])).collect::<Value>(),
            "strings": strings,
        });
        // Without `<` no text can end the script element or open a comment in it.
        let data = format!(
            "[{},[{}]]",
            head.to_string().replace('<', "\\u003c"),
            self.parts.trim_end_matches(',')
        );
        let slots = [include_str!("page.css"), &data, include_str!("page.js"), ""];
        include_str!("page.html")
            .split("/*SLOT*/")
            .zip(slots)
            .try_for_each(|(fixed, slot)| write!(out, "{fixed}{slot}"))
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

//! The fields with their offsets, as the plain text of a snapshot.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::io::{self, Write};

use super::{About, Form, Part, Position, Selection};
use crate::render::snapshot::{Node, show_bytes, show_text};
use crate::span::{Span, Status, Value};

/// The parts are gathered first, because a list that comes item by item is folded as a whole.
#[derive(Default)]
pub(super) struct Snapshot {
    root: Node,
}

impl Form for Snapshot {
    fn part(&mut self, part: Part<'_>, about: &About, _: &mut dyn Write) -> io::Result<()> {
        let Some(node) = node_of(part.span, part.parent, Position::default(), &about.selection)
        else {
            return Ok(());
        };
        let top = &mut self.root.parts;
        match top.last_mut() {
            _ if part.parent.is_empty() && node.name.is_empty() => self.root = node,
            _ if part.parent.is_empty() => top.push(node),
            Some(group) if group.name == part.parent => group.parts.push(node),
            _ => {
                let mut group = Node::new(part.parent.into());
                group.place = node.place.clone();
                group.parts.push(node);
                top.push(group);
            }
        }
        Ok(())
    }

    fn finish(&mut self, _: &About, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.root.to_text().as_bytes())
    }
}

/// The selected part of `span`, if there is any.
fn node_of(span: &Span, parent: &str, outer: Position, selection: &Selection) -> Option<Node> {
    let path = span.path(parent);
    let position = selection.enter(outer, &path, span)?;
    let mut parts: Vec<_> =
        span.parts().filter_map(|field| node_of(&field, &path, position, selection)).collect();
    if let Some(decoded) = &span.decoded {
        let inside = node_of(&decoded.span, &path, position.decoded(), selection);
        parts.extend(inside.map(|node| Node { name: format!("as {}", decoded.encoding), ..node }));
    }
    let is_faulty = span.status == Status::Fault;
    Some(Node {
        name: span.name.to_string(),
        value: value_of(span),
        place: Some(place_of(span, position.is_decoded)),
        fault: span.meaning.clone().filter(|_| is_faulty),
        parts,
    })
}

fn value_of(span: &Span) -> String {
    match &span.value {
        Value::Text(text) => show_text(text),
        Value::Bytes(bytes) => show_bytes(bytes),
        Value::None if span.status == Status::Folded => span.meaning.clone().unwrap_or_default(),
        Value::None if span.fields.is_empty() => "nothing".into(),
        other => other.to_string(),
    }
}

/// The byte, and the bit if it is not the first. An offset into decoded bytes has a plus sign.
fn place_of(span: &Span, is_decoded: bool) -> String {
    let sign = if is_decoded { "+" } else { "" };
    match span.bit_offset % 8 {
        0 => format!("{sign}{}", span.bit_offset / 8),
        bit => format!("{sign}{}.{bit}", span.bit_offset / 8),
    }
}

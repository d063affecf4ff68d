//! The leaves as JSON, written as they come.

use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, Write};

use serde_json::Value;

use super::{About, Form, Part, Position, Selection};
use crate::json::{self, terminal_safe};
use crate::span::{Span, Status};

#[derive(Default)]
pub(super) struct Json {
    started: bool,
    /// A doc comment is written once, and spans give its index.
    docs: Vec<&'static str>,
}

impl Json {
    /// Writes the selected leaves of `span`. `lead` is what comes before the next.
    fn leaves(
        &mut self,
        span: &Span,
        parent: &str,
        lead: &mut &str,
        within: Within<'_>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let path = span.path(parent);
        let Some(position) = within.selection.enter(within.position, &path, span) else {
            return Ok(());
        };
        let within = Within { position, ..within };
        if !span.fields.is_empty() || (span.bit_len == 0 && span.decoded.is_none()) {
            let faulty = span.meaning.as_deref().filter(|_| span.status == Status::Fault);
            let within = Within { fault: faulty.or(within.fault), ..within };
            return span
                .parts()
                .try_for_each(|field| self.leaves(&field, &path, lead, within, out));
        }
        let offset = span.bit_offset;
        let len = span.bit_len;
        let value = json::fields::from_value(&span.value);
        write!(
            out,
            r#"{}{{"path":{},"bit_offset":{offset},"bit_len":{len},"value":{value}"#,
            core::mem::replace(lead, ",\n"),
            safe(path.as_str().into())
        )?;
        let (status, meaning) = match (span.status, within.fault) {
            (Status::Read, Some(fault)) => (Status::Fault, Some(fault)),
            (status, _) => (status, span.meaning.as_deref()),
        };
        if let Some(meaning) = meaning {
            write!(out, r#","meaning":{}"#, safe(meaning.into()))?;
        }
        if status != Status::Read {
            write!(out, r#","status":"{}""#, status.name())?;
        }
        if span.low_bit_first {
            write!(out, r#","low_bit_first":true"#)?;
        }
        if !span.doc.is_empty() {
            write!(out, r#","doc":{}"#, self.doc_index(span.doc))?;
        }
        if let Some(decoded) = &span.decoded {
            write!(out, r#","encoding":{},"children":["#, safe(decoded.encoding.into()))?;
            self.leaves(
                &decoded.span,
                &path,
                &mut "\n",
                Within { position: position.decoded(), fault: None, ..within },
                out,
            )?;
            write!(out, "]")?;
        }
        write!(out, "}}")
    }

    fn doc_index(&mut self, doc: &'static str) -> usize {
        self.docs.iter().position(|known| *known == doc).unwrap_or_else(|| {
            self.docs.push(doc);
            self.docs.len() - 1
        })
    }
}

#[derive(Clone, Copy)]
struct Within<'a> {
    selection: &'a Selection,
    position: Position,
    /// What is wrong with an enclosing field, which has no entry of its own.
    fault: Option<&'a str>,
}

fn safe(value: Value) -> String {
    terminal_safe(alloc::string::ToString::to_string(&value))
}

const START: &str = "{\"spans\":[\n";

impl Form for Json {
    fn part(&mut self, part: Part<'_>, about: &About, out: &mut dyn Write) -> io::Result<()> {
        let mut lead = if self.started { ",\n" } else { START };
        self.leaves(
            part.span,
            part.parent,
            &mut lead,
            Within { selection: &about.selection, position: Position::default(), fault: None },
            out,
        )?;
        self.started = lead != START;
        Ok(())
    }

    fn finish(&mut self, about: &About, out: &mut dyn Write) -> io::Result<()> {
        let findings = safe(about.findings.iter().map(json::finding).collect());
        let start = if self.started { "" } else { START };
        writeln!(
            out,
            "{start}],\n\"findings\":{findings},\n\"docs\":{}}}",
            safe(self.docs.clone().into())
        )
    }
}

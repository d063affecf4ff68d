//! JSON text, written as it is made.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use core::fmt::{self, Debug, Display};
use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::document::{Document, Node};

impl Serialize for Document {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Node::Scalar(value) => value.serialize(serializer),
            Node::List(items) => serializer.collect_seq(items.iter()),
            Node::Object(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
            }
        }
    }
}

impl Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = match f.alternate() {
            true => serde_json::to_writer_pretty(TerminalSafe(f), self),
            false => serde_json::to_writer(TerminalSafe(f), self),
        };
        written.map_err(|_| fmt::Error)
    }
}

impl Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

/// Passes on what serde_json writes, which always ends with a whole character.
struct TerminalSafe<'a, 'b>(&'a mut fmt::Formatter<'b>);

impl Write for TerminalSafe<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = core::str::from_utf8(bytes).map_err(io::Error::other)?;
        self.0.write_str(&with_controls_spelt_out(text)).map_err(io::Error::other)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Spells out the control characters that JSON allows in strings but a terminal would act on.
pub fn terminal_safe(json: String) -> String {
    match with_controls_spelt_out(&json) {
        Cow::Borrowed(_) => json,
        Cow::Owned(safe) => safe,
    }
}

fn with_controls_spelt_out(json: &str) -> Cow<'_, str> {
    let acts = |c: char| c >= '\x7f' && (c.is_control() || crate::escape::rearranges_text(c));
    if json.bytes().all(|byte| byte < 0x7f) || !json.contains(acts) {
        return json.into();
    }
    let mut safe = String::new();
    for c in json.chars() {
        if acts(c) {
            safe += &format!("\\u{:04x}", u32::from(c));
        } else {
            safe.push(c);
        }
    }
    safe.into()
}

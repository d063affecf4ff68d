//! Showing untrusted bytes as text.

use core::fmt::{self, Display, Write};

/// Displays bytes from a file so that they cannot act on a terminal.
///
/// Valid UTF-8 is kept. Control characters, direction overrides and invalid bytes are spelt out.
///
/// ```
/// let shown = savespec::Escaped(b"caf\xc3\xa9\x1b[2J\xff").to_string();
/// assert_eq!(shown, r"café\x1b[2J\xff");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Escaped<'a>(pub &'a [u8]);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            for c in chunk.valid().chars() {
                match c {
                    '\n' => f.write_str("\\n"),
                    '\r' => f.write_str("\\r"),
                    '\t' => f.write_str("\\t"),
                    c if c.is_ascii_control() => write!(f, "\\x{:02x}", u32::from(c)),
                    c if c.is_control() || rearranges_text(c) => c.escape_unicode().fmt(f),
                    c => f.write_char(c),
                }?;
            }
            for byte in chunk.invalid() {
                write!(f, "\\x{byte:02x}")?;
            }
        }
        Ok(())
    }
}

pub(crate) fn rearranges_text(c: char) -> bool {
    matches!(c, '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// A few bytes for a message: quoted if they look like text, otherwise in hex.
pub(crate) struct Excerpt<'a>(pub &'a [u8]);

impl Excerpt<'_> {
    /// It shows this many bytes.
    pub const MOST: usize = 16;
}

impl Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = &self.0[..self.0.len().min(Self::MOST)];
        if shown.is_empty() {
            return f.write_str("the end");
        }
        if shown.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n' | b'\r' | b'\t')) {
            write!(f, "\"{}\"", Escaped(shown))?;
        } else {
            for (index, byte) in shown.iter().enumerate() {
                write!(f, "{}{byte:02x}", if index > 0 { " " } else { "" })?;
            }
        }
        f.write_str(if shown.len() < self.0.len() { "…" } else { "" })
    }
}

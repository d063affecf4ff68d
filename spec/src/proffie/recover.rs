//! Finding the owner's text in a file, whatever an editor did to it.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use encoding_rs::{Encoding, MACINTOSH, UTF_16BE, UTF_16LE, WINDOWS_1252};
use savespec::{Error, ErrorKind, Finding, Result};

use super::codes;
use super::layout::FIRST_BLOCK;
use super::slot::{Header, magic};
use super::text::Reading;
use super::{Content, Dialect};

/// What a file says when it is read with good will.
#[derive(Clone, Debug)]
pub(super) struct Recovered {
    pub reading: Reading,
    /// Whether something other than text stands in front.
    pub has_header: bool,
    /// What an editor did to it, to follow "it".
    pub changes: Vec<&'static str>,
    /// Whether presets follow its `end` line.
    pub has_more: bool,
}

pub(super) fn find(text: &[u8], word: &[u8]) -> Option<usize> {
    text.windows(word.len()).position(|window| window.eq_ignore_ascii_case(word))
}

/// The file in UTF-8 if it is in UTF-16.
pub(super) fn narrowed(file: &[u8]) -> Cow<'_, [u8]> {
    let encoding = match file {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => UTF_16BE,
        _ => return file.into(),
    };
    encoding.decode(file).0.as_bytes().to_vec().into()
}

/// The code page as which an editor read the file, told from what became of the magic.
fn misread_as(text: &[u8]) -> Option<&'static Encoding> {
    [WINDOWS_1252, MACINTOSH]
        .into_iter()
        .find(|page| text.starts_with(page.decode_without_bom_handling(magic()).0.as_bytes()))
}

/// Whether it starts with the magic in any encoding, which leaves its two ASCII bytes alone.
pub(super) fn has_mangled_magic(text: &[u8]) -> bool {
    find(&text[..text.len().min(8)], &magic()[1..3]).is_some()
}

impl Recovered {
    pub fn of(file: &[u8], dialect: Dialect) -> Self {
        let narrow = narrowed(file);
        let mut changes = Vec::new();
        let mut note = |is_so: bool, change| changes.extend(is_so.then_some(change));
        let text = narrow.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&narrow);
        note(matches!(narrow, Cow::Owned(_)), "was saved as UTF-16");
        note(text.len() < narrow.len(), "starts with a byte-order mark");
        note(has_mangled_magic(text) && !text.starts_with(magic()), "had its header re-encoded");

        let is_binary =
            |byte: &u8| *byte == 0xff || (byte.is_ascii_control() && !b"\t\r\n".contains(byte));
        let first_line = [&b"installed"[..], b"new_preset"]
            .into_iter()
            .filter_map(|word| find(text, word))
            .min();
        let has_header = has_mangled_magic(text)
            || text[..first_line.unwrap_or(0)].iter().any(is_binary)
            || Header::confirming(file).next().is_some();
        let is_moved = |at: &usize| {
            !text.starts_with(magic())
                || *at < FIRST_BLOCK && Header::of(file).is_none()
                || text[..*at].ends_with(&[0; 8])
                || text[..*at].ends_with(&[b' '; 8])
        };
        let start = if has_header {
            first_line.filter(is_moved).unwrap_or(FIRST_BLOCK).min(text.len())
        } else {
            0
        };
        let (head, body) = text.split_at(start);
        let fate = if start < FIRST_BLOCK {
            "lost its NUL bytes"
        } else {
            "had its NUL bytes turned into spaces"
        };
        note(has_mangled_magic(head) && !head.contains(&0), fate);

        let body = body.split(|&byte| byte == 0).next().filter(|_| has_header).unwrap_or(body);
        let body = &body[..body.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
        let line_end = if body.contains(&b'\n') { b'\n' } else { b'\r' };
        let page = misread_as(text);
        let mut clean = Vec::new();
        for line in body.split(|&byte| byte == line_end) {
            let line =
                &line[..line.iter().rposition(|&byte| byte != b'\r').map_or(0, |last| last + 1)];
            // A line that was UTF-8 gets its bytes back; one that was typed since stays as it is.
            let former = page.zip(str::from_utf8(line).ok()).map(|(page, line)| page.encode(line));
            let former =
                former.filter(|(bytes, _, is_lossy)| !is_lossy && str::from_utf8(bytes).is_ok());
            clean.extend(former.as_ref().map_or(line, |(bytes, ..)| bytes));
            clean.push(b'\n');
        }
        let reading = Reading::lenient(&clean, dialect);
        let first = body.split_inclusive(|&byte| byte == b'\n').take(reading.line_count);
        note(
            line_end == b'\r' && body.contains(&b'\r')
                || first.into_iter().any(|line| line.ends_with(b"\r\n")),
            "has Windows or old Mac line ends",
        );
        let has_more = !has_header && find(&clean[reading.len()..], b"new_preset").is_some();
        Self { reading, has_header, changes, has_more }
    }

    /// What the firmware would misread, or leave unread.
    pub fn warnings(&self) -> Vec<Finding> {
        let more = Finding::warning(
            codes::AFTER_END,
            "the saber stops at the first `end` line, and presets follow it; remove that line to \
             keep them",
        );
        let more = self.has_more.then(|| more.at(self.reading.len() as u64, ""));
        self.reading.warnings.iter().cloned().chain(more).collect()
    }

    pub fn of_text(text: &[u8], dialect: Dialect) -> Result<Self> {
        let recovered = Self::of(text, dialect);
        if let Some(limit) = recovered.reading.warnings.iter().find(|finding| finding.is_error()) {
            return Err(Error::new(ErrorKind::Limit, &limit.message));
        }
        let message = match dialect {
            Dialect::Presets => {
                "the text has no presets; each starts with a line that says new_preset"
            }
            Dialect::Numeric => "the text has no values; each is a line such as volume=1500",
        };
        if recovered.reading.content.is_empty() {
            Err(Error::new(ErrorKind::Absent, message))
        } else {
            Ok(recovered)
        }
    }
}

impl Content {
    /// Reads text as its author meant it: in UTF-8 or UTF-16, with any line ends, even under a header.
    ///
    /// # Errors
    /// [`ErrorKind::Absent`] if it has no preset or no value.
    pub fn from_text(text: &[u8], dialect: Dialect) -> Result<Self> {
        Recovered::of_text(text, dialect).map(|recovered| recovered.reading.content)
    }
}

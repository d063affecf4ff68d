//! The fields of a file, with a span for each line of its text.

use alloc::format;

use savespec::span::{Span, Value};
use savespec::{Format, Layout};

use crate::proffie::Dialect;
use crate::proffie::check::PLAIN_TEXT;
use crate::proffie::layout::SaveFile;
use crate::proffie::recover::has_mangled_magic;
use crate::proffie::slot::Header;
use crate::proffie::text::Reading;

pub(super) fn span(file: &[u8], dialect: Dialect) -> Span {
    let has_header = has_mangled_magic(file) || Header::confirming(file).next().is_some();
    let (mut whole, name) = match has_header {
        true => (SaveFile::examine(file).span, SaveFile::FIELDS.payload.name()),
        false => (plain(file), PLAIN_TEXT),
    };
    let text = whole.fields.iter_mut().find(|field| field.name == name);
    if let Some(text) = text.filter(|text| text.bit_len > 0 && !text.has_fault()) {
        divide(text, file, dialect);
    }
    whole
}

fn plain(file: &[u8]) -> Span {
    let mut whole = Span::new("", "", 0..file.len() as u64);
    if !file.is_empty() {
        whole.fields.push(Span::new(PLAIN_TEXT, "Plain text, without a header.", whole.bytes()));
    }
    whole
}

fn divide(text: &mut Span, file: &[u8], dialect: Dialect) {
    let start = text.bytes().start;
    let bytes = &file[start as usize..text.bytes().end as usize];
    let reading = Reading::lenient(bytes, dialect);
    let unread =
        (reading.len() < bytes.len()).then(|| (reading.len()..bytes.len(), "not read".into()));
    text.value = Value::None;
    for (index, (range, meaning)) in reading.lines.into_iter().chain(unread).enumerate() {
        let place = start + range.start as u64..start + range.end as u64;
        let line = &bytes[range];
        let value = if line.contains(&0) { Value::Bytes } else { Value::Text }(line.into());
        let mut line = Span::new(format!("[{index}]"), "", place).with_value(value);
        line.meaning = Some(meaning);
        text.fields.push(line);
    }
}

//! The fields of a file, with a span for each line of its text.

use alloc::format;

use savespec::Format;
use savespec::span::{Span, Value};

use crate::proffie::Dialect;
use crate::proffie::layout::SaveFile;
use crate::proffie::recover::has_mangled_magic;
use crate::proffie::slot::Header;
use crate::proffie::text::Reading;

pub(super) fn span(file: &[u8], dialect: Dialect) -> Span {
    let mut whole = if has_mangled_magic(file) || Header::confirming(file).next().is_some() {
        SaveFile::examine(file).span
    } else {
        let mut whole = Span::new("", "", 0..file.len() as u64);
        whole.fields.extend(
            (!file.is_empty())
                .then(|| Span::new("text", "Plain text, without a header.", 0..file.len() as u64)),
        );
        whole
    };
    if let Some(text) = whole.fields.iter_mut().find(|field| {
        matches!(&*field.name, "payload" | "text") && field.bit_len > 0 && !field.has_fault()
    }) {
        divide(text, file, dialect);
    }
    whole
}

fn divide(text: &mut Span, file: &[u8], dialect: Dialect) {
    let (start, bytes) =
        (text.bytes().start, &file[text.bytes().start as usize..text.bytes().end as usize]);
    let reading = Reading::lenient(bytes, dialect);
    let unread =
        (reading.len() < bytes.len()).then(|| (reading.len()..bytes.len(), "not read".into()));
    text.value = Value::None;
    for (index, (range, meaning)) in reading.lines.into_iter().chain(unread).enumerate() {
        let (place, line) = (start + range.start as u64..start + range.end as u64, &bytes[range]);
        let value = if line.contains(&0) { Value::Bytes } else { Value::Text }(line.into());
        let mut line = Span::new(format!("[{index}]"), "", place).with_value(value);
        line.meaning = Some(meaning);
        text.fields.push(line);
    }
}

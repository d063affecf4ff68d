//! One file as JSON: its text as a list of lines, and its size instead of the zeros at its end.

use alloc::vec::Vec;

use savespec::json::Document;
use savespec::{Format, Limits, Options, Padding, Result, Text};

use super::layout::SaveFile;

fn lines(text: &[u8]) -> Document {
    text.split(|&byte| byte == b'\n').map(|line| Document::of(&Text(line.into()))).collect()
}

/// The text whose lines are under `key`.
fn joined(json: &Document, key: &str) -> Result<Text> {
    let mut text = Vec::new();
    for (index, line) in json[key].items().map_err(|error| error.within(key))?.enumerate() {
        let line = line.to::<Text>(&Options::DEFAULT);
        text.extend((index > 0).then_some(b'\n'));
        text.extend(line.map_err(|error| error.within(format_args!("{key}[{index}]")))?.0);
    }
    Ok(Text(text))
}

pub(super) fn data(file: &[u8]) -> Document {
    let examined = SaveFile::examine(file);
    let Some(mut save) = examined.value.or(examined.unconfirmed) else {
        let text = Padding::new(file);
        let size = (text.bytes().len() < file.len()).then_some(("size", file.len().into()));
        return [("text", lines(text.bytes()))].into_iter().chain(size).collect();
    };
    save.leftovers = Padding::new(&save.leftovers).bytes().into();
    let payload = core::mem::take(&mut save.payload);
    let mut json = Document::of(&save);
    json.insert("payload", lines(&payload));
    json.insert("size", file.len());
    json
}

pub(super) fn build(data: &Document, limits: &Limits) -> Result<Vec<u8>> {
    let mut file = if data.get("text").is_some() || !data.is_object() {
        data.check_keys(&["text", "size"])?;
        joined(data, "text")?.0
    } else {
        let payload = joined(data, "payload")?;
        let mut fields = data.clone();
        fields.insert("payload", "");
        fields.remove("size");
        SaveFile { payload, ..fields.to(&Options::DEFAULT)? }.to_bytes()?
    };
    let size = limits.check_file(data.optional("size")?.unwrap_or(0))?;
    file.resize(file.len().max(size), 0);
    Ok(file)
}

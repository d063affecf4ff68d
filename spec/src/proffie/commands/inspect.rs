//! Which file wins and why, for people and for scripts.

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use savespec::Escaped;
use savespec::json::to_value;
use savespec::render::{Cell, Table, Tone};
use savespec::save::{Inspection, Verification};
use savespec::wording::count;
use serde_json::{Value, json};

use crate::proffie::slot::Header;
use crate::proffie::{Content, Dialect, Loaded, PairFiles, Side};

/// What becomes of a file, and why.
fn fate(files: &PairFiles, side: Side, loaded: Option<&Loaded<'_>>) -> (Tone, &'static str) {
    let pair = &files.pair;
    let firmware = &files.firmware;
    match (pair.file(side), pair.valid(side, firmware), loaded) {
        (None, ..) => (Tone::Faint, "missing"),
        (_, None, Some(loaded)) if loaded.side == side => (Tone::Good, "loaded, as plain text"),
        (_, _, Some(loaded)) if loaded.side == side => (Tone::Good, "loaded"),
        (_, Some(header), Some(loaded)) if header.iteration == loaded.iteration => {
            (Tone::Plain, "valid, but .ini wins a tie")
        }
        (_, Some(_), _) => (Tone::Plain, "valid, but its count is lower"),
        _ if pair.intact(side).is_some() => (Tone::Odd, "ignored: from another firmware"),
        (Some(file), ..) if Header::of(file).is_some() => (Tone::Bad, "ignored: wrong checksum"),
        _ => (Tone::Odd, "ignored: no valid header"),
    }
}

fn content_table(content: &Content) -> Table {
    if content.dialect == Dialect::Numeric {
        let mut table = Table::new("Values");
        content.entries().into_iter().for_each(|(key, value)| table.fact(key, value));
        return table;
    }
    let mut table =
        Table::new("Presets").columns(&["", "name", "font", "track", "variation", "styles"]);
    for (index, preset) in content.presets.iter().enumerate() {
        let styles = preset.styles.iter().map(ToString::to_string).collect::<Vec<_>>().join(" | ");
        table.row([
            index.into(),
            Cell::new(Tone::Strong, &preset.name),
            (&preset.font).into(),
            (&preset.track).into(),
            preset.variation.into(),
            styles.into(),
        ]);
    }
    table
}

pub(super) fn inspection(files: &PairFiles, verification: Verification) -> Inspection {
    let loaded = files.pair.load(&files.firmware);
    let mut details = Vec::new();
    let mut table = Table::new("Files").columns(&["file", "", "size", "count", "install time"]);
    for side in Side::BOTH.into_iter().filter(|&side| files.source(side).is_some()) {
        let (tone, fate) = fate(files, side, loaded.as_ref());
        let file = files.pair.file(side);
        let header = file.and_then(Header::of);
        let mut row = vec![files.name(side).into(), Cell::new(tone, fate)];
        row.extend(file.map(|file| count(file.len(), "byte").into()));
        row.extend(
            header.iter().flat_map(|header| {
                [header.iteration.into(), Escaped(header.install_time()).into()]
            }),
        );
        table.row(row);
        details.push(json!({
            "name": files.name(side),
            "status": fate,
            "size": file.map(<[u8]>::len),
            "iteration": header.as_ref().map(|header| header.iteration),
            "install_time": header.as_ref().map(|header| String::from_utf8_lossy(header.install_time())),
        }));
    }
    let next = files.pair.next_save(&files.firmware);
    let content = loaded.as_ref().map(|loaded| &loaded.content);
    let of_dialect = |dialect| content.filter(|content| content.dialect == dialect);
    let presets = of_dialect(Dialect::Presets).map(|content| {
        let all = content.presets.iter().map(|preset| {
            json!({
                "font": to_value(&preset.font),
                "track": to_value(&preset.track),
                "styles": to_value(&preset.styles),
                "name": to_value(&preset.name),
                "variation": preset.variation,
            })
        });
        all.collect::<Value>()
    });
    let values = of_dialect(Dialect::Numeric).map(|content| {
        content
            .entries()
            .into_iter()
            .map(|(key, value)| (key, serde_json::from_slice::<Value>(&value).unwrap_or_default()))
            .collect::<Value>()
    });
    let details = json!({
        "firmware": {
            "install_time": files.firmware.install_time.as_deref().map(String::from_utf8_lossy),
            "assumed": files.is_assumed,
            "keep": files.firmware.keeps,
        },
        "files": details,
        "chosen": loaded.as_ref().map(|loaded| files.name(loaded.side)),
        "mode": loaded.as_ref().map(|loaded| if loaded.is_plain { "plain" } else { "header" }),
        "iteration": loaded.as_ref().map(|loaded| loaded.iteration),
        "next_save": { "file": next.0.extension(), "iteration": next.1 },
        "presets": presets,
        "values": values,
    });
    let tables = [table].into_iter().chain(content.map(content_table)).collect();
    Inspection::new(verification, tables, details)
}

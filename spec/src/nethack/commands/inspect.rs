//! A survey, for people and for scripts.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use savespec::render::Table;
use savespec::{Text, Variants};
use serde_json::{Map, Value, json};

use crate::nethack::layout::Version;
use crate::nethack::verdict::verification;
use crate::nethack::{Survey, Variant, clock_time};
use savespec::save::Inspection;
use savespec::wording::count;

pub(super) fn inspection(survey: &Survey) -> Inspection {
    let variant = survey.last_good.as_ref().and_then(Variant::of);
    let mut game = Table::new("Game");
    let mut file = Table::new("Log");
    let mut header = Map::new();
    let mut note = |key: &str, value: Value| drop(header.insert(key.into(), value));
    let text = |text: &Text| Value::from(String::from_utf8_lossy(text));
    if let Some(variant) = variant {
        game.fact("program", variant);
    }
    if let Some(line) = &survey.game {
        let name = line.name.content();
        let mode = line.mode.0;
        game.fact(
            "player",
            format!("{name} ({} {} {} {})", line.role, line.race, line.gender, line.alignment),
        );
        game.fact(
            "mode",
            variant
                .and_then(|variant| variant.mode_name(mode))
                .map_or_else(|| mode.to_string(), String::from),
        );
        game.fact("started", clock_time(line.start_time.0));
        note("start_time_us", line.start_time.0.into());
        note("mode", mode.into());
        for (key, value) in [
            ("name", name),
            ("role", &line.role),
            ("race", &line.race),
            ("gender", &line.gender),
            ("alignment", &line.alignment),
        ] {
            note(key, text(value));
        }
    }
    if let Some(head) = survey.last_good {
        game.fact("last played", clock_time(head.clock));
        game.fact("turn", head.turn);
    }
    if let Some(line) = &survey.summary {
        game.fact("summary", &line.0.0);
        note("summary", text(&line.0.0));
    }
    if let Some(line) = survey.file {
        let Version { major, minor, patch } = line.version;
        let version = format!("{}.{:03}.{:03}", major.0, minor.0, patch.0);
        file.fact("status", line.status.variant_name());
        file.fact("version", &version);
        file.fact("recovery count", line.recovery_count.0);
        note("status", line.status.variant_name().into());
        note("version", version.into());
        note("recovery_count", line.recovery_count.0.into());
    }
    let diffs = survey.diffs.iter().map(|(dialect, &diffs)| {
        format!(", {}", count(diffs, &format!("{} diff", dialect.variant_name())))
    });
    file.fact("size", count(survey.bytes, "byte"));
    file.fact("input", count(survey.commands, "command"));
    file.fact(
        "states",
        format!("{}{}", count(survey.backups, "backup"), diffs.collect::<Vec<_>>().concat()),
    );
    let by_dialect = survey.diffs.iter().map(|(dialect, &diffs)| (dialect.variant_name(), diffs));
    let details = json!({
        "program": variant.map(|variant| variant.to_string()),
        "game_will": survey.outlook.code(),
        "pending": survey.pending.as_ref().map(|(command, _)| command.to_string()),
        "header": header,
        "turn": survey.last_good.map(|head| head.turn),
        "bytes": survey.bytes,
        "states": survey.states,
        "good_states": survey.good_states,
        "backups": survey.backups,
        "commands": survey.commands,
        "diffs": by_dialect.collect::<Value>(),
        "diff_bytes": survey.diff_bytes,
    });
    Inspection::new(verification(survey), vec![game, file], details)
}

pub(super) fn add_sections(inspection: &mut Inspection, state: &[u8]) {
    let sections = crate::nethack::sections::sections(state);
    let ends = sections.iter().skip(1).map(|(start, _)| *start).chain([state.len()]);
    let mut table =
        Table::new("The last state, as a best guess").columns(&["offset", "bytes", "section"]);
    let mut details = Vec::new();
    for ((start, name), end) in sections.iter().zip(ends) {
        table.row([start.into(), (end - start).into(), name.into()]);
        details.push(json!({ "offset": start, "len": end - start, "name": name }));
    }
    inspection.tables.push(table);
    inspection.details.insert("sections", details);
}

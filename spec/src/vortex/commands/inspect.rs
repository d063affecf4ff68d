//! The modes of a file, for people and for scripts.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use savespec::Finding;
use savespec::render::{Cell, Table, Tone};
use serde_json::{Value, json};

use crate::vortex::document::Kind;
use crate::vortex::image::{Plan, Slot};
use crate::vortex::layout::{HeaderSlot, SaveHeader, Version};
use crate::vortex::{Defaults, Device, Document, Image, Mode, Pattern, text};
use savespec::save::{Inspection, Verification};
use savespec::wording::{count, listed};

pub(super) fn slot_status(image: &Image, index: usize) -> &'static str {
    let is_leftover = image.header().is_some_and(|header| index > header.mode_count.into());
    match image.read::<Mode>(index) {
        _ if index == 0 && image.header().is_some() => "header",
        Slot::Holds(_) if index > 0 && is_leftover => "leftover",
        Slot::Holds(_) if index > 0 => "mode",
        Slot::Blank => "blank",
        Slot::Missing => "missing",
        Slot::CutOff if is_leftover => "leftover, cut off",
        Slot::CutOff => "cut off",
        _ if is_leftover => "leftover, damaged",
        _ => "damaged",
    }
}

pub(super) fn arguments(pattern: &Pattern, defaults: Defaults) -> String {
    let names = pattern
        .id
        .played_as()
        .arguments
        .iter()
        .copied()
        .filter(|_| pattern.id.name(defaults) != "materia");
    let named = pattern
        .all_arguments(defaults)
        .into_iter()
        .zip(names.map(Some).chain(core::iter::repeat(None)));
    named
        .map(|(value, name)| name.map_or(value.to_string(), |name| format!("{name} {value}")))
        .collect::<Vec<_>>()
        .join(", ")
}

/// "0-2, 5".
fn led_ranges(leds: &[usize]) -> String {
    let runs = leds.chunk_by(|a, b| a + 1 == *b).map(|run| {
        if let [first, .., last] = run { format!("{first}-{last}") } else { run[0].to_string() }
    });
    runs.collect::<Vec<_>>().join(",")
}

fn add_mode(table: &mut Table, label: &str, mode: &Mode, defaults: Defaults) {
    let (singles, mut rows) =
        (mode.singles(), Vec::from_iter(mode.multi().map(|multi| ("across".to_string(), multi))));
    for (led, single) in singles.iter().enumerate() {
        if let Some(pattern) = single.filter(|_| !singles[..led].contains(single)) {
            rows.push((
                led_ranges(
                    &(led..singles.len())
                        .filter(|&other| singles[other] == *single)
                        .collect::<Vec<_>>(),
                ),
                pattern,
            ));
        }
    }
    if rows.is_empty() {
        table.row([label.into(), Cell::default(), Cell::new(Tone::Faint, "no pattern")]);
    }
    for (index, (leds, pattern)) in rows.into_iter().enumerate() {
        let colours =
            pattern.rgb().into_iter().enumerate().fold(Cell::default(), |cell, (place, colour)| {
                cell.and(Tone::Plain, if place == 0 { "" } else { " " })
                    .and(Tone::Swatch(colour), hex::encode(colour))
            });
        table.row([
            if index == 0 { label } else { "" }.into(),
            leds.into(),
            Cell::new(Tone::Strong, pattern.id.name(defaults)),
            colours,
        ]);
        table.row([
            Cell::default(),
            Cell::default(),
            Cell::default(),
            Cell::new(Tone::Faint, arguments(pattern, defaults)),
        ]);
    }
}

fn outlook(document: &Document, findings: &[Finding]) -> &'static str {
    let (has, mut errors) = (
        |code| findings.iter().any(|finding| finding.code == code),
        findings.iter().filter(|finding| finding.is_error()),
    );
    let lacks_arguments =
        |error: &Finding| error.code == "unexpected-end" && error.field.contains(".arguments");
    match (document.kind, errors.clone().next()) {
        (Kind::Image(_), Some(first)) if first.code == "partial" => {
            "What the device does depends on the part that is missing."
        }
        (Kind::Image(_), Some(_)) => {
            "The device will overwrite all its modes with the factory ones when it starts. Keep this dump, and run `savespec repair` on it."
        }
        (Kind::Image(_), None) if has("old-layout") => "The firmware that wrote it will load it.",
        (Kind::Image(_), None) => "The device will load it.",
        (_, Some(_)) if errors.all(lacks_arguments) => {
            "The engine may load it without a word, with defaults for the missing arguments."
        }
        (_, Some(_)) => "The engine will refuse it, although its command-line tool exits with 0.",
        _ if has("no-modes") || has("too-long-for-tools") || has("extension") => {
            "The engine's tools will not load it as it is."
        }
        _ => "The engine will load it.",
    }
}

fn switches(header: &SaveHeader) -> String {
    let flags = header.flags;
    let named = [
        (flags.locked(), "locked"),
        (flags.one_click(), "one click"),
        (flags.advanced_menus(), "advanced menus"),
        (flags.keychain(), "keychain"),
    ];
    let on: Vec<_> = named.into_iter().filter(|(is_on, _)| *is_on).map(|(_, name)| name).collect();
    if on.is_empty() { "none".into() } else { listed(&on, "and").to_string() }
}

pub(super) fn inspection(document: &Document, chosen: Option<Defaults>) -> Inspection {
    let (findings, save, image) = (document.check(chosen), document.content(), document.image());
    let (header, modes) =
        (save.as_ref().map(|save| save.header), save.map(|save| save.modes).unwrap_or_default());
    let defaults = header.map_or(Version::CURRENT, |header| header.version).defaults_or(chosen);
    let device =
        image.as_ref().map(Image::device).or_else(|| Device::with_leds(modes.first()?.leds));
    let build = image
        .as_ref()
        .and_then(Image::header)
        .and_then(|slot: HeaderSlot| slot.build)
        .map_or(String::new(), |build| format!(".{build}"));
    let version = header
        .map(|SaveHeader { version, .. }| format!("{}.{}{build}", version.major, version.minor));
    let settings = header.filter(|_| !document.is_mode());

    let mut facts = Table::new("Settings");
    device.iter().for_each(|device| facts.fact("device", device));
    version.iter().for_each(|version| facts.fact("version", version));
    if let Some(header) = &settings {
        facts.fact("brightness", header.brightness);
        facts.fact("switches", switches(header));
        facts.fact("starts in", format!("mode {}", header.flags.startup_mode()));
    }

    let mut table = Table::new("Modes").columns(&["", "LEDs", "pattern", "colours and arguments"]);
    let mut slots = Vec::new();
    match image.as_ref().filter(|image| image.plan != Plan::Duo10) {
        None => modes.iter().enumerate().for_each(|(index, mode)| {
            add_mode(&mut table, &format!("mode {index}"), mode, defaults)
        }),
        Some(image) => {
            for (index, place) in image.plan.slots().into_iter().enumerate() {
                let (status, mode) =
                    (slot_status(image, index), image.mode(index).filter(|_| index > 0));
                match (&mode, status) {
                    (Some(mode), "mode") => add_mode(
                        &mut table,
                        &format!("slot {index}, mode {}", index - 1),
                        mode,
                        defaults,
                    ),
                    (Some(mode), _) => {
                        add_mode(&mut table, &format!("slot {index}, {status}"), mode, defaults)
                    }
                    (None, "header" | "blank" | "missing") => {}
                    (None, _) => {
                        table.row([Cell::new(Tone::Odd, format_args!("slot {index}, {status}"))])
                    }
                }
                slots.push(json!({ "slot": index, "offset": place.start, "status": status, "mode": mode.map(|mode| text::mode_json(&mode, defaults)) }));
            }
        }
    }

    let summary = match (document.kind, header) {
        (Kind::Mode, _) => "one mode".into(),
        (Kind::Save, Some(_)) => format!("a save with {}", count(modes.len(), "mode")),
        (Kind::Save, None) => "a save".into(),
        (Kind::Image(plan), Some(_)) => {
            format!("{} storage with {}", plan.device(), count(modes.len(), "mode"))
        }
        (Kind::Image(plan), None) => format!("{} storage", plan.device()),
    };
    let details = json!({
        "kind": document.kind.name(),
        "device": device.map(Device::name),
        "layout": image.map(|image| image.plan.name()),
        "version": version,
        "brightness": settings.map(|header| header.brightness),
        "global_flags": settings.map(|header| header.flags.into_bytes()[0]),
        "modes": modes.iter().map(|mode| text::mode_json(mode, defaults)).collect::<Value>(),
        "slots": slots,
    });
    let verification = Verification::new(summary, outlook(document, &findings), findings);
    Inspection::new(verification, vec![facts, table], details)
}

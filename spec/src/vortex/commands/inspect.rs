//! The modes of a file, for people and for scripts.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use savespec::json::Document as Json;
use savespec::render::{Cell, Table, Tone};
use savespec::save::Inspection;
use savespec::wording::listed;
use serde_json::{Value, json};

use crate::vortex::image::SlotStatus;
use crate::vortex::layout::{SaveHeader, Version};
use crate::vortex::{Defaults, Device, Document, Image, Mode, Pattern, text};

/// Beyond so many patterns, which no device has, the table only counts the modes.
const MOST_PATTERNS: usize = 1024;

pub(super) fn arguments(pattern: &Pattern, defaults: Defaults) -> String {
    let names = pattern.argument_names(defaults);
    let named = |(index, value): (usize, u8)| match names.get(index) {
        Some(name) => format!("{name} {value}"),
        None => value.to_string(),
    };
    let all: Vec<_> = pattern.all_arguments(defaults).into_iter().enumerate().map(named).collect();
    all.join(", ")
}

/// The LEDs that play `pattern`, as in "0-2,5".
fn leds_with(pattern: &Pattern, singles: &[Option<&Pattern>]) -> String {
    let leds: Vec<_> = (0..singles.len()).filter(|&led| singles[led] == Some(pattern)).collect();
    let runs = leds.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}

fn swatches(pattern: &Pattern) -> Cell {
    pattern.rgb().into_iter().enumerate().fold(Cell::default(), |cell, (index, colour)| {
        let gap = if index == 0 { "" } else { " " };
        cell.and(Tone::Plain, gap).and(Tone::Swatch(colour), hex::encode(colour))
    })
}

fn add_mode(table: &mut Table, mut label: &str, mode: &Mode, defaults: Defaults) {
    let singles = mode.singles();
    let mut rows = Vec::from_iter(mode.multi().map(|multi| ("across".to_string(), multi)));
    for (led, single) in singles.iter().enumerate() {
        if let Some(pattern) = single.filter(|_| !singles[..led].contains(single)) {
            rows.push((leds_with(pattern, &singles), pattern));
        }
    }
    if rows.is_empty() {
        table.row([label.into(), Cell::default(), Cell::new(Tone::Faint, "no pattern")]);
    }
    for (leds, pattern) in rows {
        let name = Cell::new(Tone::Strong, pattern.id.name(defaults));
        table.row([core::mem::take(&mut label).into(), leds.into(), name, swatches(pattern)]);
        let arguments = Cell::new(Tone::Faint, arguments(pattern, defaults));
        table.row([Cell::default(), Cell::default(), Cell::default(), arguments]);
    }
}

fn add_modes(table: &mut Table, modes: &[Mode], defaults: Defaults) {
    let mut patterns = 0;
    for (index, mode) in modes.iter().enumerate() {
        if patterns > MOST_PATTERNS {
            let rest = format!("and {} more, which --json lists", modes.len() - index);
            return table.row([Cell::new(Tone::Faint, rest)]);
        }
        patterns += mode.patterns.as_ref().map_or(0, |patterns| patterns.singles.len());
        add_mode(table, &format!("mode {index}"), mode, defaults);
    }
}

/// Adds the rows of each slot that holds something, and returns all slots for scripts.
fn add_slots(table: &mut Table, image: &Image, defaults: Defaults) -> Vec<Value> {
    let mut details = Vec::new();
    for (index, place) in image.plan.slots().into_iter().enumerate() {
        let status = image.slot_status(index);
        let mode = image.mode(index).filter(|_| index > 0);
        let label = match status {
            SlotStatus::Mode => format!("slot {index}, mode {}", index - 1),
            _ => format!("slot {index}, {}", status.name()),
        };
        match (&mode, status) {
            (Some(mode), _) => add_mode(table, &label, mode, defaults),
            (None, SlotStatus::Header | SlotStatus::Blank | SlotStatus::Missing) => {}
            (None, _) => table.row([Cell::new(Tone::Odd, label)]),
        }
        details.push(json!({
            "slot": index,
            "offset": place.start,
            "status": status.name(),
            "mode": mode.map(|mode| text::mode_json(&mode, defaults)),
        }));
    }
    details
}

fn add_settings(facts: &mut Table, SaveHeader { flags, brightness, .. }: &SaveHeader) {
    let switches = [
        (flags.locked(), "locked"),
        (flags.one_click(), "one click"),
        (flags.advanced_menus(), "advanced menus"),
        (flags.keychain(), "keychain"),
    ];
    let on: Vec<_> = switches.iter().filter(|(is_on, _)| *is_on).map(|(_, name)| name).collect();
    facts.fact("brightness", brightness);
    facts.fact(
        "switches",
        if on.is_empty() { "none".into() } else { listed(&on, "and").to_string() },
    );
    facts.fact("starts in", format!("mode {}", flags.startup_mode()));
}

pub(super) fn inspection(document: &Document, chosen: Option<Defaults>) -> Inspection {
    let (header, modes) = document.content().map(|save| (save.header, save.modes)).unzip();
    let modes = modes.unwrap_or_default();
    let image = document.image();
    let defaults = header.map_or(Version::CURRENT, |header| header.version).defaults_or(chosen);
    let by_leds = || Device::with_leds(modes.first()?.leds);
    let device = image.as_ref().map(Image::device).or_else(by_leds);
    let build = image.as_ref().and_then(|image| image.header()?.build);
    let version = header.map(|SaveHeader { version: Version { major, minor }, .. }| match build {
        Some(build) => format!("{major}.{minor}.{build}"),
        None => format!("{major}.{minor}"),
    });
    let settings = header.filter(|_| !document.is_mode());

    let mut facts = Table::new("Settings");
    device.iter().for_each(|device| facts.fact("device", device));
    version.iter().for_each(|version| facts.fact("version", version));
    settings.iter().for_each(|header| add_settings(&mut facts, header));

    let mut table = Table::new("Modes").columns(&["", "LEDs", "pattern", "colours and arguments"]);
    let slots = document.slotted().map(|image| add_slots(&mut table, &image, defaults));
    if slots.is_none() {
        add_modes(&mut table, &modes, defaults);
    }

    let mut details = Json::from(json!({
        "kind": document.kind.name(),
        "device": device.map(Device::name),
        "layout": image.map(|image| image.plan.name()),
        "version": version,
        "brightness": settings.map(|header| header.brightness),
        "global_flags": settings.map(|header| header.flags.into_bytes()[0]),
    }));
    let mode_json = |mode| Json::from(text::mode_json(mode, defaults));
    details.insert("modes", modes.iter().map(mode_json).collect::<Json>());
    details.insert("slots", slots.unwrap_or_default());
    Inspection::new(document.verification(chosen), vec![facts, table], details)
}

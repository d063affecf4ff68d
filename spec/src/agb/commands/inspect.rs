//! A survey, for people and for scripts.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use savespec::render::{Cell, Table, Tone};
use savespec::span;
use savespec::{Escaped, Result};
use serde_json::{Value, json};

use super::map;
use crate::agb::scan::{Found, Status};
use crate::agb::{Filler, Image, Opening, Sight, Survey};
use savespec::save::{Inspection, Verification};
use savespec::wording::{count, listed};

pub(super) fn verification(image: &Image, survey: &Survey) -> Verification {
    let saved = survey.scan.slots.iter().filter(|found| found.status == Status::Saved).count();
    let summary = format!(
        "{}, {saved} of {} saved",
        listed(&image.chips, "or"),
        count(survey.scan.slots.len(), "slot")
    );
    let mut outlook = match &survey.opening {
        Opening::Wipes => "The game will wipe every save as soon as it starts. Do not start it; run `savespec repair`.".into(),
        Opening::Fails => "The game will get an error on opening, and reach no slot.".into(),
        Opening::Crashes => "The game will crash on opening.".into(),
        Opening::Lists(sights) => what_it_lists(sights, &survey.scan.slots),
    };
    if image.is_swapped {
        outlook += " That holds on a 3DS; elsewhere it will wipe the medium.";
    }
    Verification::new(summary, outlook, survey.findings.clone())
}

fn what_it_lists(sights: &[Sight], slots: &[Found]) -> String {
    let troubles = sights.iter().zip(slots).enumerate().filter_map(|(slot, (sight, found))| {
        let is_newest = |block| {
            found.status == Status::Saved
                && found.home.as_ref().is_some_and(|home| home.block == block)
        };
        Some(match *sight {
            Sight::Empty => return None,
            Sight::Loads(block) if is_newest(block) => return None,
            Sight::Loads(_) => format!("load an outdated save in slot {slot} without a word"),
            Sight::Unreadable => format!("list slot {slot} but fail to read it"),
            Sight::Corrupted => format!("call slot {slot} corrupted"),
        })
    });
    match &troubles.collect::<Vec<_>>()[..] {
        [] => "The game will open it and load every save.".into(),
        troubles => format!("The game will open it, but {}.", listed(troubles, "and")),
    }
}

fn status(found: &Found) -> (&'static str, Tone) {
    match found.status {
        Status::Empty => ("empty", Tone::Faint),
        Status::Saved => ("saved", Tone::Good),
        Status::Older => ("older", Tone::Odd),
        Status::Damaged => ("damaged", Tone::Bad),
    }
}

fn wrapping(image: &Image) -> Vec<String> {
    let filler = match &image.filler {
        Filler::Bytes(bytes) => {
            (!bytes.is_empty()).then(|| format!("{} of padding", count(bytes.len(), "byte")))
        }
        Filler::Mirrors(copies) => Some(count(*copies, "mirror image").to_string()),
    };
    let parts = [
        image.console_header.as_ref().map(|_| "a 3DS header".into()),
        image.is_swapped.then(|| "swapped words".into()),
        filler,
        image.clock.as_ref().map(|_| "a clock trailer".into()),
    ];
    parts.into_iter().flatten().collect()
}

pub(super) fn inspection(image: &Image) -> Result<Inspection> {
    let (survey, chip, wrapping) = (image.check()?, image.read_chip(), wrapping(image));
    let mut medium = Table::new("Medium");
    medium.fact("chip", listed(&image.chips, "or"));
    medium.fact(
        "blocks",
        format!(
            "{} of {} bytes, {} free",
            chip.blocks(),
            chip.block_size(),
            survey.scan.free.len()
        ),
    );
    let game_id = image.identity().map(|identity| identity.game_id);
    medium.fact("game", game_id.map_or("unknown".into(), |id| Escaped(&id).to_string()));
    if !wrapping.is_empty() {
        medium.fact("file has", listed(&wrapping, "and"));
    }

    let mut slots =
        Table::new("Slots").columns(&["slot", "status", "generation", "data", "metadata"]);
    let mut slot_details = Vec::new();
    for (slot, found) in survey.scan.slots.iter().enumerate() {
        let ((status, tone), header) =
            (status(found), found.home.as_ref().map(|home| &home.header));
        let save = found.home.as_ref().filter(|_| found.status != Status::Empty);
        let mut row = vec![slot.into(), Cell::new(tone, status)];
        row.extend(header.map(|header| header.generation.into()));
        row.extend(save.into_iter().flat_map(|save| {
            [count(save.header.data_len, "byte").into(), shown(&save.metadata.bytes).into()]
        }));
        slots.row(row);
        slot_details.push(json!({
            "slot": slot,
            "status": status,
            "generation": header.map(|header| header.generation),
            "data_len": save.map(|save| save.header.data_len),
            "metadata": save.filter(|save| save.metadata.is_intact).map(|save| hex::encode(&save.metadata.bytes)),
        }));
    }

    let uses = map::uses(image, &survey)?;
    let details = json!({
        "medium": image.chip().map(|chip| chip.name()),
        "block_size": chip.block_size(),
        "game_id": game_id.as_ref().map(|id| String::from_utf8_lossy(id)),
        "form": if survey.is_draft { "draft" } else { "released" },
        "wrapping": wrapping,
        "game_will": match survey.opening {
            Opening::Wipes => "wipe",
            Opening::Fails => "fail",
            Opening::Crashes => "crash",
            Opening::Lists(_) => "open",
        },
        "slots": slot_details,
        "blocks": uses.iter().map(|used| used.name()).collect::<Value>(),
    });
    Ok(Inspection::new(
        verification(image, &survey),
        vec![medium, slots, map::table(&uses)],
        details,
    ))
}

/// Metadata often holds a name for the load menu.
fn shown(metadata: &[u8]) -> span::Value {
    let printable = metadata.iter().filter(|byte| (b' '..=b'~').contains(byte)).count();
    if printable * 3 > metadata.len() * 2 {
        span::Value::Text(metadata.into())
    } else {
        span::Value::Bytes(metadata.into())
    }
}

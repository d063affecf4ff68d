//! A survey, for people and for scripts.

use alloc::string::{String, ToString};
use alloc::{format, vec};

use savespec::render::{Cell, Table, Tone};
use savespec::span;
use savespec::{Escaped, Result};
use serde_json::{Value, json};

use super::map;
use crate::agb::outlook::verification;
use crate::agb::scan::{Found, Status};
use crate::agb::usage::uses;
use crate::agb::{Image, Opening, wrapping};
use savespec::save::Inspection;
use savespec::wording::{count, listed};

fn tone(status: Status) -> Tone {
    match status {
        Status::Empty => Tone::Faint,
        Status::Saved => Tone::Good,
        Status::Older => Tone::Odd,
        Status::Damaged => Tone::Bad,
    }
}

pub(super) fn inspection(image: &Image) -> Result<Inspection> {
    let survey = image.check()?;
    let chip = image.read_chip();
    let wrapping = wrapping::parts(image);
    let game_id = image.identity().map(|identity| identity.game_id);
    let uses = uses(image, &survey)?;

    let mut medium = Table::new("Medium");
    medium.fact("chip", listed(&image.chips, "or"));
    let free = survey.scan.free.len();
    medium.fact("blocks", format!("{} of {} bytes, {free} free", chip.blocks(), chip.block_size()));
    medium.fact("game", game_id.map_or("unknown".into(), |id| Escaped(&id).to_string()));
    if !wrapping.is_empty() {
        medium.fact("file has", listed(&wrapping, "and"));
    }
    let mut slots =
        Table::new("Slots").columns(&["slot", "status", "generation", "data", "metadata"]);
    let numbered = survey.scan.slots.iter().enumerate();
    let slot_details: Value =
        numbered.map(|(slot, found)| add_slot(&mut slots, slot, found)).collect();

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
    let tables = vec![medium, slots, map::table(&uses)];
    Ok(Inspection::new(verification(image, &survey), tables, details))
}

/// Adds a slot's row, and returns the same for scripts.
fn add_slot(table: &mut Table, slot: usize, found: &Found) -> Value {
    let status = found.status.name();
    let generation = found.kept.as_ref().map(|save| save.header.generation);
    let save = found.kept.as_ref().filter(|_| found.status != Status::Empty);
    let mut row = vec![slot.into(), Cell::new(tone(found.status), status)];
    row.extend(generation.map(Cell::from));
    if let Some(save) = save {
        row.extend([
            count(save.header.data_len, "byte").into(),
            shown(&save.metadata.bytes).into(),
        ]);
    }
    table.row(row);
    let metadata = save.map(|save| &save.metadata).filter(|metadata| metadata.is_intact);
    json!({
        "slot": slot,
        "status": status,
        "generation": generation,
        "data_len": save.map(|save| save.header.data_len),
        "metadata": metadata.map(|metadata| hex::encode(&metadata.bytes)),
    })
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

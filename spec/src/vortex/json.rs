//! A file as JSON under the key of its kind. An image is its slots, and the bytes between them.
//!
//! Of a dump as text, the text is kept and written again for as long as it says the same bytes.

use alloc::vec::Vec;

use savespec::json::Document as Json;
use savespec::{Error, ErrorKind, Format, Limits, Options, Result, Text};

use crate::filler;
use crate::vortex::document::Kind;
use crate::vortex::dump_text::DumpText;
use crate::vortex::file::File;
use crate::vortex::layout::*;
use crate::vortex::plan::Plan;
use crate::vortex::{Document, Image};
use savespec::wording::listed;

/// A wrong hash does not prevent a dump.
fn stream<T: Format + Clone>(document: &Document) -> Result<Json> {
    let examined = document.examine::<T>();
    let unreadable = || {
        examined
            .errors
            .first()
            .cloned()
            .unwrap_or_else(|| Error::new(ErrorKind::Inconsistent, "it does not parse"))
    };
    examined.value.as_ref().map(Json::of).ok_or_else(unreadable)
}

/// The tail is left out as far as it is the byte that fills the slot.
fn slot<T: Format + Clone>(bytes: &[u8]) -> Json {
    let Ok(mut stream) = Stream::<T>::from_bytes(bytes) else {
        return Json::from_iter([("bytes", filler::to_json(bytes))]);
    };
    let fill = stream.tail.last().copied().unwrap_or(0);
    stream
        .tail
        .truncate(stream.tail.iter().rposition(|&byte| byte != fill).map_or(0, |last| last + 1));
    Json::from_iter([("stream", Json::of(&stream)), ("fill", fill.into())])
}

fn storage(image: &Image) -> Json {
    let mut slots = Vec::new();
    let mut outside = Vec::new();
    for piece in image.plan.pieces(image.bytes.len()) {
        let bytes = &image.bytes[piece.place];
        match (piece.slot, image.plan) {
            (None, _) => outside.extend(bytes),
            (Some(0), Plan::Duo10) => slots.push(slot::<Save>(bytes)),
            (Some(0), _) => slots.push(slot::<HeaderSlot>(bytes)),
            (Some(_), _) => slots.push(slot::<Mode>(bytes)),
        }
    }
    Json::from_iter([
        ("layout", image.plan.name().into()),
        ("size", image.bytes.len().into()),
        ("slots", slots.into_iter().collect()),
        ("outside", filler::to_json(&outside)),
    ])
}

pub(super) fn dump(File { bytes, text, document }: &File) -> Result<Json> {
    let content = match document.image() {
        Some(image) => storage(&image),
        None if document.kind == Kind::Mode => stream::<LoneMode>(document)?,
        None => stream::<Save>(document)?,
    };
    let text = text.as_ref().map(|_| ("text", Json::of(&Text(bytes.clone()))));
    Ok([(document.kind.name(), content)].into_iter().chain(text).collect())
}

pub(super) fn build(data: &Json, limits: &Limits) -> Result<Vec<u8>> {
    let kind = ["save", "mode", "storage"]
        .into_iter()
        .find(|key| data.get(key).is_some())
        .unwrap_or("save");
    data.check_keys(&[kind, "text"])?;
    let bytes = match kind {
        "save" => stream_bytes::<Save>(&data[kind]),
        "mode" => stream_bytes::<LoneMode>(&data[kind]),
        _ => build_storage(&data[kind], limits),
    };
    let bytes = bytes.map_err(|error| error.within(kind))?;
    let Some(Text(stored)) = data.optional("text")? else { return Ok(bytes) };
    DumpText::parse(&stored, limits).map_err(|error| error.within("text"))?.with(&stored, &bytes)
}

fn stream_bytes<T: Format + Clone>(json: &Json) -> Result<Vec<u8>> {
    json.to::<Stream<T>>(&Options::DEFAULT)?.to_bytes()
}

fn build_storage(json: &Json, limits: &Limits) -> Result<Vec<u8>> {
    json.check_keys(&["layout", "size", "slots", "outside"])?;
    let wrong = |key: &str, message: &dyn core::fmt::Display| {
        Error::new(ErrorKind::Json, message).within(key)
    };
    let plan = Plan::ALL.into_iter().find(|plan| json["layout"].as_str() == Some(plan.name()));
    let plan = plan.ok_or_else(|| {
        wrong("layout", &format_args!("expected {}", listed(&Plan::ALL.map(Plan::name), "or")))
    })?;
    let size = limits.check_file(json.required("size")?)?;
    let places = plan.slots();
    let slots = json["slots"].items().ok().map(|slots| slots.take(places.len() + 1).collect());
    let slots = slots.filter(|slots: &Vec<_>| slots.len() <= places.len());
    let slots = slots.ok_or_else(|| {
        wrong("slots", &format_args!("expected a list of at most {} slots", places.len()))
    })?;
    let outside = filler::from_json(&json["outside"], limits).map_err(|it| it.within("outside"))?;

    let mut bytes = alloc::vec![0; size];
    let gaps = plan.pieces(size).into_iter().filter(|piece| piece.slot.is_none());
    for (offset, byte) in gaps.flat_map(|gap| gap.place).zip(outside) {
        bytes[offset] = byte;
    }
    for (index, (slot, place)) in slots.iter().zip(places).enumerate() {
        let room = &mut bytes[place.start.min(size)..place.end.min(size)];
        fill_slot(slot, (index, plan), room, limits)
            .map_err(|error| error.within(format_args!("slots[{index}]")))?;
    }
    Ok(bytes)
}

fn fill_slot(
    json: &Json,
    (index, plan): (usize, Plan),
    room: &mut [u8],
    limits: &Limits,
) -> Result<()> {
    json.check_keys(if json.get("bytes").is_some() { &["bytes"] } else { &["stream", "fill"] })?;
    let bytes = match (json.get("bytes"), index, plan) {
        (Some(bytes), ..) => {
            filler::from_json(bytes, limits).map_err(|error| error.within("bytes"))
        }
        (None, 0, Plan::Duo10) => slot_bytes::<Save>(json, room.len()),
        (None, 0, _) => slot_bytes::<HeaderSlot>(json, room.len()),
        _ => slot_bytes::<Mode>(json, room.len()),
    }?;
    let len = room.len();
    let message = format_args!("this needs {} bytes, and the slot has {len}", bytes.len());
    let (used, rest) = room
        .split_at_mut_checked(bytes.len())
        .ok_or_else(|| Error::new(ErrorKind::NoSpace, message))?;
    used.copy_from_slice(&bytes);
    rest.fill(json.optional("fill")?.unwrap_or(0));
    Ok(())
}

/// A stream that has grown may push its tail out of the slot.
fn slot_bytes<T: Format + Clone>(json: &Json, room: usize) -> Result<Vec<u8>> {
    let stream: Stream<T> = json.required("stream")?;
    let mut bytes = stream.to_bytes().map_err(|error| error.within("stream"))?;
    bytes.truncate(room.max(bytes.len() - stream.tail.len()));
    Ok(bytes)
}

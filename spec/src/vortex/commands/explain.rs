//! The fields of a file, with patterns, colours and arguments in words.

use alloc::format;
use alloc::vec::Vec;

use savespec::span::{Span, Value};
use savespec::{Format, Layout};

use super::inspect;
use crate::vortex::file::File;
use crate::vortex::image::{SLOTS, SlotState};
use crate::vortex::layout::*;
use crate::vortex::plan::Piece;
use crate::vortex::{Defaults, Image};

pub(super) fn span(file: &File, chosen: Option<Defaults>) -> Span {
    let document = &file.document;
    let version = document.content().map_or(Version::CURRENT, |save| save.header.version);
    let mut span =
        document.slotted().map_or_else(|| document.as_file().span, |image| of_image(&image));
    put_into_words(&mut span, &document.bytes, version.defaults_or(chosen));
    let Some(text) = &file.text else { return span };
    let whole = || 0..file.bytes.len() as u64;
    let mut outer = Span::new("", "", whole());
    let inner =
        Span::new("text", "A dump as text.", whole()).with_value(Value::Text(file.bytes.clone()));
    outer.fields.push(inner.with_decoded(text.text.name(), document.bytes.clone(), span));
    outer
}

fn of_image(image: &Image) -> Span {
    let len = image.bytes.len();
    let mut slots = Span::new(SLOTS, "The header, then one mode each.", 0..len as u64);
    let pieces = image.plan.pieces(len);
    for (position, Piece { slot, place }) in pieces.iter().enumerate() {
        let bytes = &image.bytes[place.clone()];
        let next_slot = pieces.get(position + 1).and_then(|next| next.slot);
        let (name, span) = match (slot, next_slot) {
            (Some(index), _) => (format!("[{index}]"), of_slot(image, *index, bytes)),
            (None, Some(next)) => (format!("gap_{next}"), of_bytes("Belongs to no slot.", bytes)),
            (None, None) => ("rest".into(), of_bytes("Belongs to no slot.", bytes)),
        };
        slots.fields.push(span.placed(name, place.start as u64));
    }
    let mut whole = Span::new("", "", slots.bytes());
    whole.fields.push(slots);
    whole
}

fn of_bytes(doc: &'static str, bytes: &[u8]) -> Span {
    Span::new("", doc, 0..bytes.len() as u64).with_value(Value::Bytes(bytes.into()))
}

fn of_slot(image: &Image, index: usize, bytes: &[u8]) -> Span {
    let mut span = match image.read::<Mode>(index) {
        SlotState::Blank => of_bytes("Never written, or erased.", bytes),
        _ => image.slot_span(index),
    };
    span.meaning.get_or_insert_with(|| image.slot_status(index).name().into());
    span
}

/// `bytes` are those that the offsets of `span` count in.
fn put_into_words(span: &mut Span, bytes: &[u8], defaults: Defaults) {
    if let Some(decoded) = &mut span.decoded {
        return put_into_words(&mut decoded.span, &decoded.bytes, defaults);
    }
    let own = &bytes[span.bytes().start as usize..span.bytes().end as usize];
    let Some(pattern) =
        span.get(Pattern::FIELDS.colours.name()).and_then(|_| Pattern::from_bytes(own).ok())
    else {
        return span.change_parts(|part| put_into_words(part, bytes, defaults));
    };
    let colours: Vec<_> = pattern.rgb().iter().map(hex::encode).collect();
    let words =
        [pattern.id.name(defaults), colours.join(" "), inspect::arguments(&pattern, defaults)];
    for (field, words) in span.fields.iter_mut().zip(words).filter(|(_, words)| !words.is_empty()) {
        field.meaning.get_or_insert(words);
    }
}

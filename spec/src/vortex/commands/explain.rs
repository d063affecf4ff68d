//! The fields of a file, with patterns, colours and arguments in words.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use savespec::Format;
use savespec::span::{Span, Value};

use super::inspect;
use crate::vortex::file::File;
use crate::vortex::image::{Slot, part};
use crate::vortex::layout::*;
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
    let plain = |name, doc, range: Range<usize>| {
        Span::new(name, doc, range.start as u64..range.end as u64)
            .with_value(Value::Bytes(image.bytes[range].into()))
    };
    let (mut slots, mut end) =
        (Span::new("slots", "The header, then one mode each.", 0..image.bytes.len() as u64), 0);
    for (index, slot) in image
        .plan
        .slots()
        .into_iter()
        .enumerate()
        .filter(|(_, slot)| slot.start < image.bytes.len())
    {
        slots.fields.extend(
            (end < slot.start)
                .then(|| plain(format!("gap_{index}"), "Belongs to no slot.", end..slot.start)),
        );
        let (name, bytes) = (format!("[{index}]"), part(&image.bytes, slot.clone()));
        end = slot.start + bytes.len();
        let mut span = match image.read::<Mode>(index) {
            Slot::Blank => plain(name, "Never written, or erased.", slot.start..end),
            _ if index == 0 => {
                Stream::<HeaderSlot>::examine(bytes).span.placed(name, slot.start as u64)
            }
            _ => Stream::<Mode>::examine(bytes).span.placed(name, slot.start as u64),
        };
        span.meaning.get_or_insert_with(|| inspect::slot_status(image, index).into());
        slots.fields.push(span);
    }
    slots.fields.extend(
        (end < image.bytes.len())
            .then(|| plain("rest".into(), "Belongs to no slot.", end..image.bytes.len())),
    );
    let mut whole = Span::new("", "", slots.bytes());
    whole.fields.push(slots);
    whole
}

/// `bytes` are those that the offsets of `span` count in.
fn put_into_words(span: &mut Span, bytes: &[u8], defaults: Defaults) {
    if let Some(decoded) = &mut span.decoded {
        return put_into_words(&mut decoded.span, &decoded.bytes, defaults);
    }
    let own = &bytes[span.bytes().start as usize..span.bytes().end as usize];
    let Some(pattern) = span.get("colours").and_then(|_| Pattern::from_bytes(own).ok()) else {
        return span.fields.iter_mut().for_each(|field| put_into_words(field, bytes, defaults));
    };
    let colours: Vec<_> = pattern.rgb().iter().map(hex::encode).collect();
    let words =
        [pattern.id.name(defaults), colours.join(" "), inspect::arguments(&pattern, defaults)];
    for (field, words) in span.fields.iter_mut().zip(words).filter(|(_, words)| !words.is_empty()) {
        field.meaning.get_or_insert(words);
    }
}

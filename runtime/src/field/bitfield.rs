//! modular-bitfield structs, handled as their bytes: lowest bits first, as that crate keeps them.

use super::choice::index_of;
use super::*;
use crate::schema::{Bitfield, Bits};
use crate::span::{Span, Value};

fn get(bytes: &[u8], lowest: usize, field: &Bits) -> Int {
    let bit = |index: usize| Int::from(bytes[index / 8] >> (index % 8) & 1);
    (0..field.width).map(|index| bit(lowest + index) << index).sum()
}

#[cfg(any(feature = "json", feature = "arbitrary"))]
fn set(bytes: &mut [u8], lowest: usize, field: &Bits, value: Int) {
    for index in 0..field.width {
        bytes[(lowest + index) / 8] |= ((value >> index & 1) as u8) << ((lowest + index) % 8);
    }
}

fn value_of(field: &Bits, int: Int) -> Value {
    match field.names.and_then(|names| Some(names.variants[index_of(names, int).ok()?].name)) {
        Some(name) => Value::Name(name),
        None if field.flag => Value::Bool(int != 0),
        None => Value::Int(int),
    }
}

/// modular-bitfield's getters panic on a number that no variant has, so none may get through.
#[inline]
fn check_names(layout: &Bitfield, bytes: &[u8]) -> Result<()> {
    for (lowest, field) in layout.positions() {
        if let Some(names) = field.names {
            index_of(names, get(bytes, lowest, field)).map_err(|error| error.within(field.name))?;
        }
    }
    Ok(())
}

/// Reads the bytes of a bitfield.
#[inline]
pub fn read<const N: usize>(reader: &mut Reader<'_>, layout: &'static Bitfield) -> Result<[u8; N]> {
    let start = reader.position() as u64;
    let mut bytes = [0; N];
    bytes.copy_from_slice(reader.take(N)?);
    if layout.big_endian {
        bytes.reverse();
    }
    reader.describe(|span| describe(span, layout, &bytes));
    check_names(layout, &bytes).map_err(|error| error.at(start))?;
    Ok(bytes)
}

fn describe(span: &mut Span, layout: &Bitfield, bytes: &[u8]) {
    span.doc = if span.doc.is_empty() { layout.doc } else { span.doc };
    for (lowest, field) in layout.positions() {
        let first = if layout.big_endian { bytes.len() * 8 - lowest - field.width } else { lowest };
        let first = span.bit_offset + first as u64;
        let mut part = Span::of_bits(field.name, field.doc, first..first + field.width as u64);
        part.low_bit_first = !layout.big_endian;
        span.fields.push(part.with_value(value_of(field, get(bytes, lowest, field))));
    }
    span.fields.sort_by_key(|part| part.bit_offset);
}

/// Writes the bytes of a bitfield.
pub fn write<const N: usize>(
    writer: &mut Writer,
    layout: &Bitfield,
    mut bytes: [u8; N],
) -> Result<()> {
    check_names(layout, &bytes)?;
    if layout.big_endian {
        bytes.reverse();
    }
    writer.put(&bytes)
}

/// The bytes of a bitfield in its window.
#[inline]
pub fn from_window<const N: usize>(layout: &Bitfield, window: &[u8]) -> Option<[u8; N]> {
    let mut bytes: [u8; N] = window.try_into().ok()?;
    if layout.big_endian {
        bytes.reverse();
    }
    check_names(layout, &bytes).ok().map(|()| bytes)
}

/// The inverse of [`from_window`].
#[inline]
pub fn to_window(layout: &Bitfield, bytes: &[u8], window: &mut [u8]) -> Option<()> {
    check_names(layout, bytes).ok()?;
    window.copy_from_slice(bytes);
    if layout.big_endian {
        window.reverse();
    }
    Some(())
}

/// An object with one key for each field.
#[cfg(feature = "json")]
pub fn to_json(layout: &Bitfield, bytes: &[u8]) -> Json {
    let entry = |(lowest, field): (usize, &Bits)| {
        (field.name, crate::json::fields::from_value(&value_of(field, get(bytes, lowest, field))))
    };
    layout.positions().map(entry).collect()
}

/// The inverse of [`to_json`].
#[cfg(feature = "json")]
pub fn from_json<const N: usize>(layout: &Bitfield, json: &Json) -> Result<[u8; N]> {
    use crate::json::fields::{self, Object};

    let keys: alloc::vec::Vec<_> = layout.fields.iter().map(|field| field.name).collect();
    let object = Object::with_keys(json, &keys)?;
    let mut bytes = [0; N];
    for (lowest, field) in layout.positions() {
        let value = object.required_with(field.name, |json| {
            let int = match (field.names, field.flag) {
                (Some(names), _) => {
                    names.variants[fields::variant(json, names)?.0].number.unwrap_or(0)
                }
                (_, true) => json
                    .scalar()
                    .and_then(serde_json::Value::as_bool)
                    .ok_or_else(|| fields::expected("true or false", json))?
                    .into(),
                _ => fields::int(json)?,
            };
            let highest = (1 << field.width) - 1;
            if (0..=highest).contains(&int) { Ok(int) } else { Err(out_of_range(0, highest, int)) }
        })?;
        set(&mut bytes, lowest, field, value);
    }
    Ok(bytes)
}

/// Any bytes in which every enum field has a variant's number.
#[cfg(feature = "arbitrary")]
pub fn generate<const N: usize>(generator: &mut Generator<'_, '_>, layout: &Bitfield) -> [u8; N] {
    let mut bytes = [0; N];
    for (lowest, field) in layout.positions() {
        let value = match field.names {
            Some(names) => {
                names.variants[generator.index(names.variants.len())].number.unwrap_or(0)
            }
            None => generator.int((0, (1 << field.width) - 1)),
        };
        set(&mut bytes, lowest, field, value);
    }
    bytes
}

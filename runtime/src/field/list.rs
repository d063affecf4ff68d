//! Vectors and arrays. Memory grows with the items that were read, never with a claimed count.

use alloc::format;
use alloc::vec::Vec;

use super::*;
use crate::span::{Value, item_name};
use crate::write::Forbidden;

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_byte_string<T: Field>(site: Site<'_>) -> bool {
    T::SHAPE.is_byte() && site.range.is_none() && site.member.separator.is_none()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_item<T: Field>(reader: &mut Reader<'_>, site: Site<'_>, index: usize) -> Result<T> {
    reader.scoped(|| item_name(index), "", |reader| T::read(reader, site.item()))
}

fn read_items<T: Field>(
    reader: &mut Reader<'_>,
    site: Site<'_>,
    count: Option<usize>,
) -> Result<Vec<T>> {
    let separator = site.member.separator.as_ref().filter(|_| !site.is_item);
    let mut items = Vec::new();
    while count.map_or(!reader.remaining().is_empty(), |count| items.len() < count) {
        let index = items.len();
        if let Some(separator) = separator.filter(|_| index > 0) {
            let name = || format!("separator_{index}").into();
            reader.literal(
                name,
                "The byte between two items.",
                core::slice::from_ref(separator),
            )?;
        }
        let start = reader.position();
        items.push(read_item(reader, site, index)?);
        if reader.position() == start {
            return Err(empty_item().at(start as u64).within_item(index));
        }
    }
    Ok(items)
}

/// Empty items would let a forged count, or none, keep a reader busy for ever.
#[cold]
fn empty_item() -> Error {
    Error::mismatch(ErrorKind::Inconsistent, "an item of at least one byte", "an empty one")
}

fn write_items<T: Field>(items: &[T], writer: &mut Writer, site: Site<'_>) -> Result<()> {
    if let Some(bytes) = T::as_bytes(items).filter(|_| is_byte_string::<T>(site)) {
        return writer.put(bytes);
    }
    let separator = site.member.separator.filter(|_| !site.is_item);
    items.iter().enumerate().try_for_each(|(index, item)| {
        let mut write = || {
            writer.put(separator.filter(|_| index > 0).as_slice())?;
            let start = writer.position();
            item.write(writer, site.item())?;
            if writer.position() == start { Err(empty_item()) } else { Ok(()) }
        };
        write().map_err(|error| error.within_item(index))
    })
}

fn check_count(expected: Int, found: usize) -> Result<()> {
    if expected == found as Int {
        return Ok(());
    }
    Err(Error::mismatch(ErrorKind::Length, format!("{expected} items"), found))
}

#[cfg(feature = "json")]
fn items_to_json<T: Field>(items: &[T]) -> Json {
    match T::as_bytes(items) {
        Some(bytes) => hex::encode(bytes).into(),
        None => items.iter().map(T::to_json_value).collect(),
    }
}

impl<T: Field> Field for Vec<T> {
    const SHAPE: Shape = Shape::List(&T::SHAPE, None);

    fn blank() -> Self {
        Self::new()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let start = reader.position() as u64;
        let count = site.count.map(usable_size).transpose().map_err(|error| error.at(start))?;
        let items = if is_byte_string::<T>(site) {
            let bytes = reader.take(count.unwrap_or(reader.remaining().len()))?;
            reader.record(|| Value::Bytes(bytes.into()));
            T::from_byte_string(bytes)
        } else {
            // Only a list can make a type contain itself, so only lists count as nesting.
            let depth = reader.allowance.max_depth;
            reader.allowance.max_depth = depth.checked_sub(1).ok_or_else(|| {
                Error::new(ErrorKind::Limit, "lists are nested deeper than the depth limit")
                    .at(start)
            })?;
            let items = read_items(reader, site, count);
            reader.allowance.max_depth = depth;
            items?
        };
        site.check_len(items.len(), "items").or_else(|error| reader.fault(error.at(start)))?;
        Ok(items)
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        site.check_len(self.len(), "items")?;
        site.count.map_or(Ok(()), |count| check_count(count, self.len()))?;
        write_items(self, writer, site)?;
        if site.count.is_none() {
            writer.forbid(Forbidden::Anything);
        }
        Ok(())
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self) -> Json {
        items_to_json(self)
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json) -> Result<Self> {
        use crate::json::fields;

        if T::SHAPE.is_byte() && !json.is_array() {
            return fields::bytes(json).map(|bytes| T::from_byte_string(&bytes));
        }
        let items = json.as_array().ok_or_else(|| fields::expected("a list", json))?;
        let parse =
            |(index, item)| T::from_json_value(item).map_err(|error| error.within_item(index));
        items.iter().enumerate().map(parse).collect()
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        let filling = site
            .size
            .zip(T::SHAPE.fixed_size())
            .and_then(|(size, item)| size.checked_div(item as Int));
        let exact = site.count.or(filling);
        let len = generator.len(exact, site.max_len())?;
        if is_byte_string::<T>(site) {
            return Ok(T::from_byte_string(&generator.bytes(len)));
        }
        generator.items(len, exact.is_some(), site.item())
    }
}

impl<T: Field, const N: usize> Field for [T; N] {
    const SHAPE: Shape = Shape::List(&T::SHAPE, Some(N));

    fn blank() -> Self {
        core::array::from_fn(|_| T::blank())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let mut items = Self::blank();
        if let Some(target) = T::as_bytes_mut(&mut items).filter(|_| is_byte_string::<T>(site)) {
            let bytes = reader.take(N)?;
            reader.record(|| Value::Bytes(bytes.into()));
            target.copy_from_slice(bytes);
            return Ok(items);
        }
        for (index, item) in items.iter_mut().enumerate() {
            *item = read_item(reader, site, index)?;
        }
        Ok(items)
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        write_items(self, writer, site.item())
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self) -> Json {
        items_to_json(self)
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json) -> Result<Self> {
        into_array(Vec::from_json_value(json)?)
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        into_array(Vec::generate(generator, Site { count: Some(N as Int), ..site })?)
    }
}

#[cfg(any(feature = "json", feature = "arbitrary"))]
fn into_array<T, const N: usize>(items: Vec<T>) -> Result<[T; N]> {
    let found = items.len();
    items.try_into().map_err(|_| Error::mismatch(ErrorKind::Length, format!("{N} items"), found))
}

//! Arrays, which are lists of a length that their type gives.

use alloc::format;
use alloc::vec::Vec;

use super::list::{
    Ending, bulk, has_plain_items, is_byte_string, read_in_bulk, read_item, to_windows, write_items,
};
#[cfg(feature = "json")]
use super::list::{items_from_json, items_to_json};
use super::resume::Resumer;
use super::*;
use crate::span::Value;

/// The site of the items of an array, to which the directives of a `Vec` around it do not apply.
#[cfg_attr(not(debug_assertions), inline(always))]
fn array_site(site: Site<'_>) -> Site<'_> {
    Site { is_item: true, ..site }
}

/// An array of what `item` gives for each index, unless it fails for one.
#[inline]
fn try_array<T, E, const N: usize>(
    mut item: impl FnMut(usize) -> core::result::Result<T, E>,
) -> core::result::Result<[T; N], E> {
    let mut items = Vec::with_capacity(N);
    for index in 0..N {
        items.push(item(index)?);
    }
    Ok(items.try_into().unwrap_or_else(|_| unreachable!("there are N items")))
}

/// An array cannot lack an item, so a blank stands in for one that is lost.
fn examine_items<T: Field, const N: usize>(
    reader: &mut Reader<'_>,
    site: Site<'_>,
) -> Result<[T; N]> {
    let ending = Ending::counted(Some(N));
    let mut resumer = Resumer::new(&ending, site);
    let mut backlog = reader.backlog();
    try_array(|index| {
        reader.compact_items(&mut backlog);
        let item = resumer.item(reader, index)?;
        let item = item.unwrap_or_else(|| {
            reader.note_stand_in();
            T::blank().unwrap_or_else(|| unreachable!("the type has a blank"))
        });
        resumer.site =
            resumer.site.after_item(index, &item).map_err(|error| reader.blame(error))?;
        Ok(item)
    })
}

fn read_items<T: Field, const N: usize>(
    reader: &mut Reader<'_>,
    mut site: Site<'_>,
) -> Result<[T; N]> {
    let mut backlog = reader.backlog();
    try_array(|index| {
        reader.compact_items(&mut backlog);
        let item = read_item(reader, site, index)?;
        site = site.after_item(index, &item).map_err(|error| reader.blame(error))?;
        Ok(item)
    })
}

#[diagnostic::do_not_recommend]
impl<T: Field, const N: usize> Field for [T; N] {
    const SHAPE: Shape = Shape::List(&T::SHAPE, Some(N));
    const FACTS: Facts = T::FACTS.repeated(N);
    const ITEM_FACTS: Option<Facts> = if N > 1 { Some(T::FACTS) } else { None };

    fn blank() -> Option<Self> {
        try_array(|_| T::blank().ok_or(())).ok()
    }

    #[inline]
    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let site = array_site(site);
        if let (Some(len), Some((_, endian))) = (Self::FACTS.window(), bulk::<T>(&site))
            && let Some(items) = reader.window(len, |bytes| Self::from_window(bytes, endian))
        {
            return Ok(items);
        }
        if is_byte_string::<T>(&site) {
            return into_array(T::from_byte_string(reader.take_as(N, Value::Bytes)?));
        }
        match read_in_bulk(reader, &site, Some(N)) {
            Some(items) => into_array(items),
            None if reader.is_examining() && T::blank().is_some() => examine_items(reader, site),
            None => read_items(reader, site),
        }
    }

    #[inline]
    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        match T::as_bytes(self).filter(|_| has_plain_items(&array_site(site))) {
            Some(bytes) => writer.put(bytes),
            None => write_items(self, writer, Site { count: Some(N as Int), ..array_site(site) }),
        }
    }

    #[inline]
    fn from_window(bytes: &[u8], endian: Endian) -> Option<Self> {
        let len = T::FACTS.window()?;
        let items: [_; N] =
            core::array::from_fn(|index| T::from_window(&bytes[index * len..][..len], endian));
        let is_whole = items.iter().all(Option::is_some);
        is_whole.then(|| items.map(|item| item.unwrap_or_else(|| unreachable!("all are there"))))
    }

    #[inline]
    fn to_window(&self, bytes: &mut [u8], endian: Endian) -> Option<()> {
        to_windows(self, bytes, endian)
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, site: Site<'_>) -> Json {
        items_to_json(self, site)
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, site: Site<'_>, nesting: Nesting) -> Result<Self> {
        into_array(items_from_json(json, site, nesting)?)
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        let site = Site { count: Some(N as Int), ..array_site(site) };
        generator.allow(N);
        into_array(Vec::generate(generator, site)?)
    }
}

fn into_array<T, const N: usize>(items: Vec<T>) -> Result<[T; N]> {
    let found = items.len();
    items.try_into().map_err(|_| Error::mismatch(ErrorKind::Length, format!("{N} items"), found))
}

//! Vectors. Memory grows with the items that were read, never with a claimed count.

use alloc::format;
use alloc::vec::Vec;

use super::resume::Resumer;
use super::*;
use crate::escape::Excerpt;
use crate::plan::Open;
use crate::read::{find, missing_mark};
use crate::span::{Value, item_name};

/// In bytes of the budget for reading again. It stands for the item's span.
const COST_OF_AN_EMPTY_ITEM: usize = 128;

/// Says whether an item is the last of its list.
type IsLast<'a, T> = Option<&'a dyn Fn(&T) -> Result<bool>>;

/// A field that `count_of` can measure, and that `last` can end.
#[diagnostic::on_unimplemented(
    message = "this needs a `Vec`, and `{Self}` is none",
    label = "not a `Vec`",
    note = "to store a length in bytes, use `len_of`"
)]
pub trait List {
    /// The type of its items.
    type Item;

    /// The number of items.
    fn items(&self) -> Int;
}

impl<T> List for Vec<T> {
    type Item = T;

    fn items(&self) -> Int {
        self.len() as Int
    }
}

#[diagnostic::do_not_recommend]
impl<B, T> List for crate::Chains<B, T> {
    type Item = B;

    fn items(&self) -> Int {
        self.blocks.len() as Int
    }
}

/// A list whose items a `count_of` counts, although it may be absent.
#[diagnostic::on_unimplemented(
    message = "`count_of` needs a `Vec` or an `Option` of one, and `{Self}` is neither",
    note = "to reach into each item of a list or into an `Option`, write `[..]`"
)]
pub trait MaybeList {
    /// The number of items, if it is there.
    fn count(&self) -> Option<Int>;
}

impl<T> MaybeList for Vec<T> {
    fn count(&self) -> Option<Int> {
        Some(self.items())
    }
}

impl<T> MaybeList for Option<Vec<T>> {
    fn count(&self) -> Option<Int> {
        self.as_ref().map(List::items)
    }
}

/// The separator of the list at `site`. A list inside it has none.
#[cfg_attr(not(debug_assertions), inline(always))]
fn separator(site: &Site<'_>) -> &'static [u8] {
    if site.is_item { &[] } else { site.member.delimiter }
}

/// The end mark of the list at `site`, if that is looked for before each item.
#[inline]
fn end_mark<T: Field>(site: &Site<'_>) -> Result<&'static [u8]> {
    if site.is_item || site.member.end.is_empty() || site.is_cut_at_mark::<Vec<T>>() {
        return Ok(&[]);
    }
    marker_bytes(&site.member.end_marker, site.endian)
}

/// Whether nothing but their type says how the items are read.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn has_plain_items(site: &Site<'_>) -> bool {
    let member = site.member;
    let has_rules = member.range.is_some() || member.chars.is_some();
    !has_rules && separator(site).is_empty() && (site.is_item || member.last.is_none())
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_byte_string<T: Field>(site: &Site<'_>) -> bool {
    T::as_bytes(&[]).is_some() && has_plain_items(site)
}

/// The length of each item and the byte order, if the items can go in bulk.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn bulk<T: Field>(site: &Site<'_>) -> Option<(usize, Endian)> {
    let is_marked = !site.is_item && !site.member.end.is_empty();
    let len = T::FACTS.window().filter(|_| has_plain_items(site) && !is_marked)?;
    Some((len, site.window_order::<T>()?))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_in_bulk<T: Field>(
    reader: &mut Reader<'_>,
    site: &Site<'_>,
    count: Option<usize>,
) -> Option<Vec<T>> {
    let (item_len, endian) = bulk::<T>(site)?;
    let len = match count {
        Some(count) => count.checked_mul(item_len)?,
        None => Some(reader.rest_len(site.reserve)).filter(|len| len % item_len == 0)?,
    };
    let decode = |bytes: &[u8]| T::from_windows(bytes, item_len, endian);
    match T::SHAPE {
        Shape::Integer { .. } | Shape::Float(_) => reader.numbers(len, decode),
        _ => reader.window(len, decode),
    }
}

pub(super) fn read_item<T: Field>(
    reader: &mut Reader<'_>,
    site: Site<'_>,
    index: usize,
) -> Result<T> {
    let start = reader.position() as u64;
    let separator = separator(&site);
    let read = |reader: &mut Reader<'_>, item: Site<'_>| {
        if separator.is_empty() || T::FACTS.open == Open::Never {
            return T::read(reader, item);
        }
        // An item that would take the rest gets what comes before the next separator.
        let rest = reader.rest_len(site.reserve);
        let len = find(&reader.buffered()[..rest], separator, 1).unwrap_or(rest);
        reader.confined(len, |reader| T::read(reader, item.confined()))
    };
    reader.scoped(
        || item_name(index),
        "",
        |reader| {
            site.at_item(index, |item| Ok(read(reader, item))).map_err(|error| error.at(start))?
        },
    )
}

/// What tells a reader that a list is over.
pub(super) struct Ending<'a, T> {
    count: Option<usize>,
    is_last: IsLast<'a, T>,
    mark: &'static [u8],
    list_start: u64,
}

impl<T> Ending<'_, T> {
    /// After `count` items, or without one at the end of the bytes.
    pub fn counted(count: Option<usize>) -> Self {
        Self { count, is_last: None, mark: &[], list_start: 0 }
    }

    pub fn takes_the_rest(&self) -> bool {
        self.count.is_none() && self.is_last.is_none() && self.mark.is_empty()
    }

    /// Whether item `index` comes next.
    #[inline]
    pub fn goes_on(&self, reader: &mut Reader<'_>, site: &Site<'_>, index: usize) -> Result<bool> {
        Ok(match self.count {
            Some(count) => index < count,
            None if self.is_last.is_some() => true,
            None if self.mark.is_empty() => has_bytes_left(reader, site),
            None if reader.has(1) => !reader.next_is(self.mark),
            None if site.is_slot() => false,
            None => return Err(missing_mark(self.mark).at(self.list_start)),
        })
    }

    #[inline]
    pub fn is_last(&self, item: &T) -> Result<bool> {
        self.is_last.map_or(Ok(false), |is_last| is_last(item))
    }
}

/// Whether there is more than the fields after the list need.
#[inline]
fn has_bytes_left(reader: &mut Reader<'_>, site: &Site<'_>) -> bool {
    reader.has(site.reserve.saturating_add(1))
}

fn read_one_by_one<T: Field>(
    reader: &mut Reader<'_>,
    mut site: Site<'_>,
    count: Option<usize>,
    is_last: IsLast<'_, T>,
) -> Result<Vec<T>> {
    let list_start = reader.position() as u64;
    let separator = separator(&site);
    let mark = end_mark::<T>(&site).map_err(|error| error.at(list_start))?;
    let ending = Ending { count, is_last, mark, list_start };
    let can_resume = reader.is_examining() && separator.is_empty();
    let mut resumer = Resumer::new(&ending, site);
    let mut items = Vec::new();
    let mut backlog = reader.backlog();
    for index in 0.. {
        reader.compact_items(&mut backlog);
        // A search may have passed over several items, so that fewer are left than were counted.
        let has_run_out = resumer.has_searched && !has_bytes_left(reader, &site);
        if has_run_out || !ending.goes_on(reader, &site, index)? {
            break;
        }
        if index > 0 {
            let name = || format!("separator_{index}").into();
            reader.literal(name, "What stands between two items.", separator)?;
        }
        let start = reader.position();
        let blame = |error: Error| error.at(start as u64).within_item(index);
        let item = match can_resume {
            true => resumer.item(reader, index)?,
            false => Some(read_item(reader, site, index)?),
        };
        if reader.position() == start && separator.is_empty() {
            if count.is_none() {
                return Err(blame(empty_item()));
            }
            // Nothing else bounds the memory that a forged count of such items would take.
            reader
                .pay_for_rereading(COST_OF_AN_EMPTY_ITEM + size_of::<T>())
                .map_err(|_| blame(too_many_empty_items()))?;
        }
        let Some(item) = item else { continue };
        let is_last = ending.is_last(&item).map_err(blame)?;
        site = site.after_item(index, &item).map_err(|error| error.at(start as u64))?;
        resumer.site = site;
        items.push(item);
        if is_last {
            break;
        }
    }
    Ok(items)
}

#[cold]
fn too_many_empty_items() -> Error {
    Error::exceeding(
        crate::Limit::Payload,
        "so many items without bytes take more memory than the payload limit",
    )
}

/// Without a count, empty items would keep a reader busy for ever.
#[cold]
pub(super) fn empty_item() -> Error {
    Error::mismatch(ErrorKind::Inconsistent, "an item of at least one byte", "an empty one")
}

/// Reads a `Vec` that ends as its site says, or with the item for which `is_last` holds.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read<T: Field>(
    reader: &mut Reader<'_>,
    site: Site<'_>,
    is_last: IsLast<'_, T>,
) -> Result<Vec<T>> {
    let start = reader.position() as u64;
    let count = site.count.map(usable_size).transpose().map_err(|error| error.at(start))?;
    let items = if is_byte_string::<T>(&site) {
        let len = count.unwrap_or_else(|| reader.rest_len(site.reserve));
        T::from_byte_string(reader.take_as(len, Value::Bytes)?)
    } else {
        reader.nested(|reader| match read_in_bulk(reader, &site, count) {
            Some(items) => Ok(items),
            None => read_one_by_one(reader, site, count, is_last),
        })?
    };
    site.check_len(items.len(), "items").or_else(|error| reader.fault(error.at(start)))?;
    Ok(items)
}

#[inline]
pub(super) fn to_windows<T: Field>(items: &[T], bytes: &mut [u8], endian: Endian) -> Option<()> {
    if let Some(items) = T::as_bytes(items) {
        return (items.len() == bytes.len()).then(|| bytes.copy_from_slice(items));
    }
    let mut pairs = items.iter().zip(bytes.chunks_exact_mut(T::FACTS.window()?));
    // With the order out of the loop, the compiler can turn it into vector code.
    match endian {
        Endian::Little => pairs.try_for_each(|(item, bytes)| item.to_window(bytes, Endian::Little)),
        Endian::Big => pairs.try_for_each(|(item, bytes)| item.to_window(bytes, Endian::Big)),
    }
}

#[inline]
pub(super) fn write_items<T: Field>(
    items: &[T],
    writer: &mut Writer,
    site: Site<'_>,
) -> Result<()> {
    if let Some((len, endian)) = bulk::<T>(&site)
        && writer.window(len * items.len(), |bytes| to_windows(items, bytes, endian))
    {
        return Ok(());
    }
    write_one_by_one(items, writer, site)
}

fn write_one_by_one<T: Field>(items: &[T], writer: &mut Writer, mut site: Site<'_>) -> Result<()> {
    let separator = separator(&site);
    let end = end_mark::<T>(&site)?;
    // Only a count, or a separator beside it, tells a reader of an empty item.
    let may_be_empty = site.count.is_some() || (!separator.is_empty() && items.len() > 1);
    let mut starts = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let write = |item_site: Site<'_>| {
            writer.put(if index > 0 { separator } else { &[] })?;
            let enclosure = writer.enclose();
            if separator.is_empty() || T::FACTS.open == Open::Never {
                item.write(writer, item_site)?;
            } else {
                item.write(writer, item_site.confined())?;
                writer.close_before(enclosure, separator, 1)?;
                if index + 1 == items.len() {
                    writer.took_rest(&site);
                }
            }
            starts.extend((!end.is_empty()).then_some(enclosure.start));
            let is_empty = writer.position() == enclosure.start;
            if is_empty && !may_be_empty { Err(empty_item()) } else { Ok(()) }
        };
        site.at_item(index, write).map_err(|error| error.within_item(index))?;
        site = site.after_item(index, item)?;
    }
    let looks_like_end =
        |&start: &usize| writer.since(start).iter().chain(end).take(end.len()).eq(end);
    match starts.iter().position(looks_like_end) {
        Some(index) => {
            let message = format!("it starts with {}, which would end the list", Excerpt(end));
            Err(Error::new(ErrorKind::Inconsistent, message).within_item(index))
        }
        None => Ok(()),
    }
}

/// Checks that a reader would stop after the last item, and after no other.
fn check_last<T>(items: &[T], site: &Site<'_>, is_last: &dyn Fn(&T) -> Result<bool>) -> Result<()> {
    let condition = site.member.last.map_or("", |last| last.text);
    for (index, item) in items.iter().enumerate() {
        if is_last(item).map_err(|error| error.within_item(index))? {
            let message =
                format_args!("`{condition}` holds for it, which would end the list early");
            let early = || Error::new(ErrorKind::Inconsistent, message).within_item(index);
            return if index + 1 == items.len() { Ok(()) } else { Err(early()) };
        }
    }
    let expected = format_args!("a last item for which `{condition}` holds");
    Err(Error::mismatch(ErrorKind::Inconsistent, expected, "none"))
}

/// The inverse of [`read`].
#[inline]
pub fn write<T: Field>(
    items: &[T],
    writer: &mut Writer,
    site: Site<'_>,
    is_last: IsLast<'_, T>,
) -> Result<()> {
    site.check_len(items.len(), "items")?;
    if let Some(count) = site.count.filter(|&count| count != items.len() as Int) {
        let error = Error::mismatch(ErrorKind::Length, format!("{count} items"), items.len());
        writer.tolerate_error(error)?;
    }
    is_last.map_or(Ok(()), |is_last| check_last(items, &site, is_last))?;
    match T::as_bytes(items).filter(|_| has_plain_items(&site)) {
        Some(bytes) => writer.put(bytes)?,
        None => writer.nested(|writer| write_items(items, writer, site))?,
    }
    if site.count.is_none() && is_last.is_none() && end_mark::<T>(&site)?.is_empty() {
        writer.took_rest(&site);
    }
    Ok(())
}

#[cfg(feature = "json")]
pub(super) fn items_to_json<T: Field>(items: &[T], mut site: Site<'_>) -> Json {
    if let Some(bytes) = T::as_bytes(items) {
        return hex::encode(bytes).into();
    }
    let to_json = |(index, item): (usize, &T)| {
        let without_args = |_| item.to_json_value(Site { item_args: None, ..site });
        let json =
            site.at_item(index, |site| Ok(item.to_json_value(site))).unwrap_or_else(without_args);
        site = site.after_item(index, item).unwrap_or(site);
        json
    };
    items.iter().enumerate().map(to_json).collect()
}

#[cfg(feature = "json")]
pub(super) fn items_from_json<T: Field>(
    json: &Json,
    mut site: Site<'_>,
    nesting: Nesting,
) -> Result<Vec<T>> {
    use crate::json::fields;

    if T::as_bytes(&[]).is_some() && json.list().is_none() {
        return fields::bytes(json).map(|bytes| T::from_byte_string(&bytes));
    }
    let len = json.list().map_or(0, |items| items.len());
    let mut values = Vec::new();
    for (index, item) in json.items()?.enumerate() {
        let value = site.at_item(index, |site| T::from_json_value(&item, site, nesting));
        let value = value.map_err(|error| error.within_item(index))?;
        site = site.after_item(index, &value)?;
        if index == values.capacity() {
            // It doubles as usual, but never beyond what is needed.
            values.reserve_exact(index.clamp(1, len - index));
        }
        values.push(value);
    }
    Ok(values)
}

#[diagnostic::do_not_recommend]
impl<T: Field> Field for Vec<T> {
    const SHAPE: Shape = Shape::List(&T::SHAPE, None);
    const FACTS: Facts = Facts { has_window: T::SHAPE.is_byte(), ..Facts::of_shape(&Self::SHAPE) };
    const ITEM_FACTS: Option<Facts> = Some(T::FACTS);

    fn blank() -> Option<Self> {
        Some(Self::new())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        read(reader, site, None)
    }

    #[inline]
    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        write(self, writer, site, None)
    }

    #[inline]
    fn from_window(bytes: &[u8], _: Endian) -> Option<Self> {
        T::as_bytes(&[]).map(|_| T::from_byte_string(bytes))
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
        let inner = if is_byte_string::<T>(&site) { nesting } else { nesting.deeper()? };
        items_from_json(json, site, inner)
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        let item_size = T::FACTS.size.filter(|_| separator(&site).is_empty());
        let filling =
            site.size.zip(item_size).and_then(|(size, item)| size.checked_div(item as Int));
        let exact = site.count.or(filling);
        let len = generator.len(exact, site.max_len())?;
        if is_byte_string::<T>(&site) {
            return Ok(T::from_byte_string(&generator.bytes(len)));
        }
        generator
            .avoiding(separator(&site), |generator| generator.items(len, exact.is_some(), site))
    }
}

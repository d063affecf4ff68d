//! The field that targets lie in.

use alloc::vec::Vec;
use core::fmt;

use super::arrange::{Gap, Room};
use crate::field::stretch::Stretch;
use crate::field::*;
use crate::span::{Kind, Value};

/// The bytes that `offset_of` fields point into. It takes all the bytes that its field allows.
///
/// Each target belongs to the value that has the offset. The region keeps only the gaps: the bytes
/// that no target claims. On writing, targets and gaps are laid out in their former order, and every
/// offset is computed. Comparisons look at the bytes of the gaps that are not filler.
///
/// ```
/// use savespec::{Format, Region};
///
/// #[savespec::format]
/// struct Sign {
///     #[spec(offset_of = title)]
///     title_offset: u8,
///     #[spec(offset_of = text)]
///     text_offset: u8,
///     strings: Region,
///     #[spec(end = 0)]
///     title: String,
///     #[spec(end = 0)]
///     text: String,
/// }
///
/// let mut sign = Sign::from_bytes(b"\x06\x02go\0?Hi\0")?;
/// assert_eq!((&*sign.title, &*sign.text), ("Hi", "go"));
/// sign.text = "stop".into();
/// assert_eq!(sign.to_bytes()?, b"\x08\x02stop\0?Hi\0");
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Region {
    /// Each with the place that it was read from.
    gaps: Vec<(usize, Stretch)>,
    filler: u8,
}

impl Region {
    fn content(&self) -> impl Iterator<Item = u8> {
        self.gaps.iter().flat_map(|(_, bytes)| bytes.iter()).filter(|&byte| byte != self.filler)
    }
}

fn filler(site: &Site<'_>) -> u8 {
    site.member.fill.unwrap_or(0)
}

#[diagnostic::do_not_recommend]
impl Field for Region {
    const SHAPE: Shape = Shape::Region;

    fn blank() -> Option<Self> {
        Some(Self::default())
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let start = reader.position();
        reader.take_rest_as(&site, Value::Bytes)?;
        reader.describe(|span| span.kind = Kind::Region);
        let (origin, gaps) =
            reader.find_gaps(site.table(), start).map_err(|error| error.at(start as u64))?;
        let gaps =
            gaps.into_iter().map(|gap| (gap.start - origin, Stretch::new(&reader.input()[gap])));
        Ok(Self { gaps: gaps.collect(), filler: filler(&site) })
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        let gaps = self
            .gaps
            .iter()
            .map(|(was, bytes)| Ok(Gap { was: *was, bytes: bytes.spell_out(writer)? }));
        let room = Room {
            gaps: gaps.collect::<Result<_>>()?,
            start: 0,
            size: site.size.filter(|_| site.is_slot()).map(usable_size).transpose()?,
            filler: filler(&site),
        };
        writer.put_region(site.table(), site.member, room)?;
        writer.took_rest(&site);
        Ok(())
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, _: Site<'_>) -> Json {
        let gap = |(was, bytes): &(usize, Stretch)| {
            Json::from_iter([("was", (*was).into()), ("bytes", bytes.to_json())])
        };
        self.gaps.iter().map(gap).collect()
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, site: Site<'_>, _: Nesting) -> Result<Self> {
        use crate::json::fields::{self, Object};

        let gap = |json: &Json| {
            let object = Object::with_keys(json, &["was", "bytes"])?;
            Ok((
                object.required_with("was", fields::place)?,
                object.required_with("bytes", Stretch::from_json)?,
            ))
        };
        let gaps = json.list().ok_or_else(|| fields::expected("a list of gaps", json))?;
        let gaps = gaps
            .iter()
            .enumerate()
            .map(|(index, json)| gap(&json).map_err(|error: Error| error.within_item(index)));
        Ok(Self { gaps: gaps.collect::<Result<_>>()?, filler: filler(&site) })
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
        let len = generator.len(None, Some(4))?;
        Ok(Self { gaps: [(0, Stretch::new(&generator.bytes(len)))].into(), filler: filler(&site) })
    }
}

impl PartialEq for Region {
    fn eq(&self, other: &Self) -> bool {
        self.content().eq(other.content())
    }
}

impl Eq for Region {}

impl fmt::Debug for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Region({})", hex::encode(self.content().collect::<Vec<_>>()))
    }
}

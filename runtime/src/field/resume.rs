//! Going on with a list after a damaged item, in an examining read.
//!
//! The next item is found by the fixed size of the items, by the length in the damaged one, or else
//! by searching for a place at which sound items follow one another.

use super::list::{Ending, read_item};
use super::*;
use crate::read::Checkpoint;
use crate::schema::{Member, Record, Tag};
use crate::span::item_name;
use crate::trace::clues::covered_fields;

/// So many sound items in a row are needed where a byte or two is all that tells an item.
const RUN_OF_WEAK_ITEMS: usize = 3;
/// A magic of this many bytes hardly occurs by chance.
const STRONG_MAGIC: usize = 3;
/// How deep an item's fields are looked into for a magic or a checksum. A type may contain itself.
const LEVELS_WITH_SIGNS: usize = 2;

/// How well the bytes of an item can be told from others.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    /// Any bytes may read as an item, so a search would invent some.
    None,
    /// A short magic, or one of a few tags.
    Weak,
    /// A long magic or a checksum.
    Strong,
}

impl Sign {
    fn of(shape: &Shape, levels: usize) -> Self {
        match shape {
            Shape::Struct(record) => Self::of_record(record, levels),
            Shape::Enum(choice) => {
                let variants = choice.variants.iter();
                variants.map(|variant| Self::of_record(variant, levels)).min().unwrap_or(Self::None)
            }
            _ => Self::None,
        }
    }

    fn of_record(record: &Record, levels: usize) -> Self {
        let of_magic = |magic: &[u8]| match magic.len() {
            0 => Self::None,
            1..STRONG_MAGIC => Self::Weak,
            _ => Self::Strong,
        };
        let is_chosen = record.number.is_some()
            || record.starts_with.is_some()
            || record.tag.is_some_and(|tag| tag != Tag::Other);
        let members = record.members.iter().filter(|member| !member.optional);
        let of_members = members.map(|member| match member.role {
            role if role.algorithm().is_some() => Self::Strong,
            _ if levels == 0 => of_magic(member.magic),
            _ => of_magic(member.magic).max(Self::of(&(member.shape)(), levels - 1)),
        });
        let own = if is_chosen { Self::Weak } else { Self::None };
        of_members.fold(own.max(of_magic(record.magic)), Ord::max)
    }
}

/// Whether a checksum covers the last field that has no fixed size, and so confirms the end.
fn has_checked_end(shape: &Shape) -> bool {
    let Shape::Struct(record) = shape else { return false };
    let is_open = |member: &Member| member.placed_by.is_none() && member.fixed_size().is_none();
    let Some(last) = record.members.iter().rposition(is_open) else { return false };
    record.members.iter().any(|member| covered_fields(record, member).contains(&last))
}

/// Reads the items of one list, and passes over those that cannot be read.
pub(super) struct Resumer<'a, T> {
    ending: &'a Ending<'a, T>,
    pub site: Site<'a>,
    /// The length of the shortest sound item so far.
    shortest: Option<usize>,
    /// Whether a search has passed over bytes, which may have held several items.
    pub has_searched: bool,
}

/// An item whose reading had a fault.
#[derive(Clone, Copy)]
struct Damaged {
    index: usize,
    start: usize,
    sign: Sign,
}

impl<'a, T: Field> Resumer<'a, T> {
    pub fn new(ending: &'a Ending<'a, T>, site: Site<'a>) -> Self {
        Self { ending, site, shortest: None, has_searched: false }
    }

    /// Item `index`, or `None` if it is lost and the reader stands at the next.
    pub fn item(&mut self, reader: &mut Reader<'_>, index: usize) -> Result<Option<T>> {
        let start = reader.checkpoint();
        let result = read_item::<T>(reader, self.site, index);
        match &result {
            Err(error) if !error.is_about_the_bytes() => return result.map(Some),
            Ok(_) if reader.faults_since(&start) == 0 => {
                let len = reader.position() - start.position;
                self.shortest = Some(self.shortest.map_or(len, |shortest| shortest.min(len)));
                return result.map(Some);
            }
            _ => {}
        }

        let sign = Sign::of(&T::SHAPE, LEVELS_WITH_SIGNS);
        let damaged = Damaged { index, start: start.position, sign };
        let next = match result {
            Ok(_) => self.start_inside(reader, damaged),
            Err(_) => self.next_start(reader, damaged),
        };
        match (result, next) {
            (result, Some(next)) => {
                reader.give_up_item(&start, next, result.err());
                reader.forget_stand_ins(&start);
            }
            (Ok(item), None) => {
                let has_stand_ins = reader.forget_stand_ins(&start);
                if !has_stand_ins && !self.is_to_drop(reader, damaged, &start) {
                    return Ok(Some(item));
                }
            }
            (Err(error), None) => return Err(error),
        }
        if self.is_to_drop(reader, damaged, &start) {
            reader.drop_item(&start, &item_name(index));
        }
        reader.note_lost_item();
        Ok(None)
    }

    /// Whether a repair leaves the damaged item out. It does so only if the other items are known
    /// to start and end where they were read.
    fn is_to_drop(&self, reader: &Reader<'_>, damaged: Damaged, start: &Checkpoint) -> bool {
        if !reader.drops_items() {
            return false;
        }
        let Some(fault) = reader.first_fault_since(start) else { return false };
        if damaged.sign != Sign::Strong {
            // Such items tend to be looked up by their index, so only a torn last one may go.
            let is_torn = fault.kind() == ErrorKind::UnexpectedEnd && reader.is_at_end_of_input();
            return is_torn && T::FACTS.size.is_some();
        }
        // Without its magic this may be no item, but the rest of one whose length is too small.
        let lacks_magic =
            fault.kind() == ErrorKind::Magic && fault.offset() == Some(damaged.start as u64);
        !lacks_magic || damaged.index == 0 || T::FACTS.size.is_some() || has_checked_end(&T::SHAPE)
    }

    /// Where the next item starts, if a wrong length has made the damaged one swallow it.
    fn start_inside(&mut self, reader: &mut Reader<'_>, damaged: Damaged) -> Option<usize> {
        let end = reader.position();
        if T::FACTS.size.is_some() || self.goes_on_at(reader, damaged, end, 0)? {
            return None;
        }
        self.search(reader, damaged, end)
    }

    /// Where the next item starts, if the damaged one could not be read to its end.
    fn next_start(&mut self, reader: &mut Reader<'_>, damaged: Damaged) -> Option<usize> {
        let end = reader.input().len().saturating_sub(self.site.reserve);
        let next = match T::FACTS.size {
            Some(size) => Some(damaged.start + size).filter(|&next| next <= end),
            None => self.search(reader, damaged, end),
        };
        // What is left of a list that takes the rest is its torn last item.
        next.or(self.ending.takes_the_rest().then_some(end)).filter(|&next| next > damaged.start)
    }

    /// The first place before `end` at which the list goes on after the damaged item.
    fn search(&mut self, reader: &mut Reader<'_>, damaged: Damaged, end: usize) -> Option<usize> {
        let first = match damaged.sign {
            Sign::None => return None,
            // The inside of the damaged item could pass for a short item by chance.
            Sign::Weak => damaged.start + self.shortest.unwrap_or(1).max(1),
            Sign::Strong => damaged.start + 1,
        };
        for place in first..end {
            let Some(goes_on) = self.goes_on_at(reader, damaged, place, 1) else {
                let message =
                    "the search for the next item has reached a limit, so sound ones may follow";
                reader.fault(Error::new(ErrorKind::Limit, message).at(place as u64)).ok()?;
                return None;
            };
            if goes_on {
                self.has_searched = true;
                return Some(place);
            }
        }
        None
    }

    /// Whether enough sound items follow `place`, or at least `fewest` and then the end of the list.
    /// `None` says that the budget for such trials is spent.
    fn goes_on_at(
        &self,
        reader: &mut Reader<'_>,
        damaged: Damaged,
        place: usize,
        fewest: usize,
    ) -> Option<bool> {
        let enough = if damaged.sign == Sign::Strong { 1 } else { RUN_OF_WEAK_ITEMS };
        reader.probe_at(place, |reader| {
            let mut site = self.site;
            for found in 0..enough {
                let index = damaged.index + 1 + found;
                if !self.ending.goes_on(reader, &self.site, index)? {
                    return Ok(found >= fewest);
                }
                let item = read_item::<T>(reader, site, index)?;
                site = site.after_item(index, &item)?;
                if self.ending.is_last(&item)? {
                    break;
                }
            }
            Ok(true)
        })
    }
}

//! The values that one pass of a writer notes for the next. There may be one for every few bytes.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

/// Names one field of one value, and is the same in every pass.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticket {
    /// The address of its declaration would not do: the compiler may keep a constant twice.
    pub(super) name: &'static str,
    pub(super) occurrence: usize,
}

#[derive(Default, PartialEq)]
pub(super) struct Noted(BTreeMap<&'static str, Occurrences>);

/// The notes of the fields of one name.
#[derive(Default)]
struct Occurrences {
    bytes: Vec<u8>,
    /// Where the note of each occurrence is in those.
    places: Vec<Option<Range<usize>>>,
}

impl Occurrences {
    fn get(&self, occurrence: usize) -> Option<&[u8]> {
        Some(&self.bytes[self.places.get(occurrence)?.clone()?])
    }
}

impl PartialEq for Occurrences {
    fn eq(&self, other: &Self) -> bool {
        let len = self.places.len();
        len == other.places.len() && (0..len).all(|index| self.get(index) == other.get(index))
    }
}

impl Noted {
    pub fn get(&self, ticket: Ticket) -> Option<&[u8]> {
        self.0.get(ticket.name)?.get(ticket.occurrence)
    }

    pub fn insert(&mut self, ticket: Ticket, note: Vec<u8>) {
        let Occurrences { bytes, places } = self.0.entry(ticket.name).or_default();
        if places.len() <= ticket.occurrence {
            places.resize(ticket.occurrence + 1, None);
        }
        places[ticket.occurrence] = Some(bytes.len()..bytes.len() + note.len());
        bytes.extend(note);
    }
}

//! Writing a value more than once, for fields that must be known before what they describe.
//!
//! A pass goes by what the pass before it found, and notes what it finds itself. Once the two agree,
//! the bytes are right. Most values note nothing, and are written once.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use binrw::Endian;

use super::Writer;
use super::noted::{Noted, Ticket};
use crate::Limits;
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, Reader, Site};
use crate::schema::Member;

/// Each level of values that depend on one another takes a pass.
const MOST_PASSES: usize = 32;

#[derive(Default)]
pub(super) struct Notes {
    /// What the pass before this one found.
    known: Noted,
    /// Whether `known` is final, so that every error is real.
    is_strict: bool,
    pub(super) pass: Pass,
}

/// What starts afresh with each pass.
#[derive(Default)]
pub(super) struct Pass {
    found: Noted,
    /// How many tickets the fields of each name have drawn.
    drawn: BTreeMap<&'static str, usize>,
    /// The tickets of the values that `Shared` fields are to store, by those fields' addresses.
    shared: BTreeMap<usize, Ticket>,
    has_tolerated: bool,
}

/// The site at which a noted value is turned into bytes and back.
fn noting_site<T: Field>() -> Site<'static> {
    Site { endian: Some(Endian::Little), is_placeholder: true, ..Site::root::<T>() }
}

/// What stands for a computed field until its value is known.
pub fn placeholder<T: Field>() -> Result<T> {
    T::blank().ok_or_else(|| Error::new(ErrorKind::Unsupported, "this type cannot be computed"))
}

impl Writer {
    pub(super) fn notes(&mut self) -> &mut Notes {
        self.notes.get_or_insert_default()
    }

    /// The ticket of the next field that `member` declares.
    pub fn ticket(&mut self, member: &'static Member) -> Ticket {
        let drawn = self.notes().pass.drawn.entry(member.name).or_default();
        *drawn += 1;
        Ticket { name: member.name, occurrence: *drawn }
    }

    pub(crate) fn recall_bytes(&self, ticket: Ticket) -> Option<&[u8]> {
        self.notes.as_ref()?.known.get(ticket)
    }

    pub(crate) fn note_bytes(&mut self, ticket: Ticket, bytes: Vec<u8>) {
        self.notes().pass.found.insert(ticket, bytes);
    }

    /// The value that the pass before this one noted, or else a placeholder.
    pub fn recall<T: Field>(&self, ticket: Ticket) -> Result<T> {
        match self.recall_bytes(ticket) {
            Some(bytes) => {
                T::read(&mut Reader::new(bytes, Limits::DEFAULT, None), noting_site::<T>())
            }
            None => placeholder(),
        }
    }

    /// Notes a value for the next pass.
    pub fn note<T: Field>(&mut self, ticket: Ticket, value: &T) -> Result<()> {
        let bytes = Self::encode(value, noting_site::<T>())?;
        self.note_bytes(ticket, bytes);
        Ok(())
    }

    pub(crate) fn lend_ticket(&mut self, address: usize, ticket: Ticket) {
        self.notes().pass.shared.insert(address, ticket);
    }

    pub(crate) fn shared_ticket(&self, address: usize) -> Option<Ticket> {
        self.notes.as_ref()?.pass.shared.get(&address).copied()
    }

    /// Passes over an error that may only come from going by an earlier pass. If it is a real one,
    /// the last pass reports it.
    #[inline]
    pub fn tolerate(&mut self, outcome: Result<()>) -> Result<()> {
        outcome.or_else(|error| self.tolerate_error(error))
    }

    #[cold]
    pub(crate) fn tolerate_error(&mut self, error: Error) -> Result<()> {
        match &mut self.notes {
            Some(notes) if !notes.is_strict && error.is_about_the_bytes() => {
                notes.pass.has_tolerated = true;
                Ok(())
            }
            _ => Err(error),
        }
    }

    /// Repeats `write`, whose first pass gave `outcome`, until it finds what it went by.
    #[cold]
    pub(super) fn repeat_until_stable(
        &mut self,
        mut outcome: Result<()>,
        write: &dyn Fn(&mut Self) -> Result<()>,
    ) -> Result<()> {
        for _ in 1..MOST_PASSES {
            let notes = self.notes();
            let is_settled = notes.pass.found == notes.known;
            let is_fatal = outcome.as_ref().is_err_and(|error| !error.is_about_the_bytes());
            if is_fatal || (is_settled && !notes.pass.has_tolerated) {
                return outcome;
            }
            if is_settled {
                break;
            }
            notes.known = core::mem::take(&mut notes.pass.found);
            self.start_again();
            outcome = write(self);
        }

        self.write_strictly(write)?;
        let notes = self.notes();
        if notes.pass.found != notes.known {
            let message = "the computed fields depend on one another, and no values fit them all";
            return Err(Error::new(ErrorKind::Inconsistent, message));
        }
        Ok(())
    }

    /// One more pass, which takes what is known as final.
    pub(super) fn write_strictly(&mut self, write: &dyn Fn(&mut Self) -> Result<()>) -> Result<()> {
        self.notes().is_strict = true;
        self.start_again();
        write(self)
    }

    fn start_again(&mut self) {
        let mut notes = self.notes.take();
        notes.iter_mut().for_each(|notes| notes.pass = Pass::default());
        *self = Self { notes, base: self.base, scope: self.scope, ..Self::new(&self.limits) };
    }
}

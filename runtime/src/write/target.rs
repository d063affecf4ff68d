//! Writing targets, and the regions that they end up in.
//!
//! A target is first written after the other fields of its record, so that lengths and checksums
//! find it. It is then cut off. When its holder ends, all targets are laid out, and the next pass
//! writes that layout and the offsets into it.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;

use super::{Forbidden, Ticket, Writer, placeholder};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, Int};
use crate::offsets::arrange::{Piece, Room};
use crate::offsets::{
    Former, NO_HOLDER, Named, Offset, Pointer, RegionId, holds_targets, second_region,
};
use crate::plan::Step;
use crate::schema::{Member, Record};

#[derive(Default)]
pub(super) struct Holder {
    start: usize,
    counts_from_region: bool,
    regions: BTreeMap<RegionId, Contents>,
}

/// All that is to be in one region.
#[derive(Default)]
struct Contents {
    /// The region itself, once it has been written, with its ticket and its name.
    room: Option<(Room, Ticket, &'static str)>,
    pieces: Vec<Piece>,
    /// The ticket and the name of the offset of each piece.
    pointers: Vec<(Ticket, &'static str)>,
}

/// What holds outside a target, and not in it.
pub struct Outside {
    start: usize,
    forbidden: Vec<Forbidden>,
    last_end: usize,
    origin: Int,
    last_place_used: usize,
}

impl Writer {
    /// The value of `position` in an expression.
    pub fn place(&mut self) -> Int {
        self.last_place_used = self.position();
        self.position() as Int - self.origin
    }

    /// Runs `write` for a record that may have a region.
    pub fn holding(
        &mut self,
        record: &Record,
        plan: &[Step],
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let Some(counts_from_region) = holds_targets(record, plan, self.holder.is_some()) else {
            return write(self);
        };
        let start = self.position();
        let outer = self.holder.replace(Box::new(Holder {
            start,
            counts_from_region,
            ..Holder::default()
        }));
        let origin = self.origin;
        let last_place_used = self.last_place_used;
        self.origin = start as Int;
        let outcome = write(self);
        (self.origin, self.last_place_used) = (origin, last_place_used);
        let holder = core::mem::replace(&mut self.holder, outer).unwrap_or_default();
        outcome?;

        for (id, contents) in holder.regions {
            let arranged = self.arrange(id, contents);
            self.tolerate(arranged)?;
        }
        Ok(())
    }

    /// Lays out one region for the next pass.
    fn arrange(&mut self, id: RegionId, contents: Contents) -> Result<()> {
        let Some((room, ticket, name)) = contents.room else {
            let message = format!(
                "`{}` points into {}, which is not there",
                contents.pointers[0].1,
                Named(id)
            );
            return self.lacks_holder(&message).map_err(|_| Error::new(ErrorKind::Absent, message));
        };
        let arranged =
            room.arrange(&contents.pieces, self.filler_left).map_err(|error| error.within(name))?;
        self.pay_for_filler(arranged.filled)?;
        self.note_bytes(ticket, arranged.bytes);
        let mut places = contents.pointers.iter().zip(arranged.places);
        places.try_for_each(|((ticket, _), place)| self.note(*ticket, &(place as u64)))
    }

    /// Writes a region as the previous pass laid it out.
    pub(crate) fn put_region(
        &mut self,
        id: RegionId,
        member: &'static Member,
        mut room: Room,
    ) -> Result<()> {
        let ticket = self.ticket(member);
        let position = self.position();
        let Some(holder) = &mut self.holder else {
            return room.gaps.iter().try_for_each(|gap| self.put(&gap.bytes));
        };
        if id.is_none() && !holder.counts_from_region {
            room.start = position - holder.start;
        }
        let size = room.size;
        let contents = holder.regions.entry(id).or_default();
        if contents.room.replace((room, ticket, member.name)).is_some() {
            return Err(second_region(id));
        }
        let bytes = self.recall_bytes(ticket).unwrap_or_default().to_vec();
        if let Some(size) = size.filter(|&size| bytes.len() > size) {
            let expected = format_args!("targets and gaps of at most {size} bytes");
            self.tolerate_error(Error::mismatch(ErrorKind::NoSpace, expected, bytes.len()))?;
        }
        self.put(&bytes)
    }

    /// Where a target lay in the previous pass, or else when it was read.
    fn place_of_target(&self, ticket: Ticket, kept: &Offset) -> Result<Int> {
        Ok(match self.recall_bytes(ticket) {
            Some(_) => self.recall::<u64>(ticket)?.into(),
            None => kept.was().unwrap_or(0) as Int,
        })
    }

    /// The value of an offset. `checked` makes it from its number.
    pub fn offset<T: Field>(
        &mut self,
        pointer: Pointer,
        ticket: Ticket,
        kept: &Offset,
        has_target: bool,
        checked: fn(Int) -> Result<T>,
    ) -> Result<T> {
        let member = pointer.member();
        if !has_target {
            let unused = if let Former::Unused(stored) = kept.0 { stored } else { 0 };
            return checked(member.null.unwrap_or(unused))
                .map_err(|error| error.within(member.json_step()));
        }
        if self.holder.is_none() {
            self.lacks_holder(NO_HOLDER).map_err(|error| error.within(member.json_step()))?;
            return placeholder();
        }
        let place = self.place_of_target(ticket, kept)?;
        let stored = place.saturating_sub(pointer.place_of(0)) / member.unit as Int;
        let is_exact = pointer.place_of(stored) == place && Some(stored) != member.null;
        if let Some(value) = checked(stored).ok().filter(|_| is_exact) {
            return Ok(value);
        }
        // A target without a place has not been reached yet, perhaps because of an error to come.
        if self.recall_bytes(ticket).is_none() {
            return placeholder();
        }
        let message = format!(
            "`{}` would be at offset {place}, which this field cannot say",
            pointer.target_name()
        );
        self.tolerate_error(Error::new(ErrorKind::OutOfRange, message).within(member.json_step()))?;
        placeholder()
    }

    /// Starts the fields of a target.
    pub fn enter_target(&mut self, ticket: Ticket, kept: &Offset) -> Result<Outside> {
        let origin = self.position() as Int - self.place_of_target(ticket, kept)?;
        Ok(Outside {
            start: self.position(),
            forbidden: core::mem::take(&mut self.forbidden),
            last_end: core::mem::replace(&mut self.last_end, usize::MAX),
            origin: core::mem::replace(&mut self.origin, origin),
            last_place_used: self.last_place_used,
        })
    }

    /// Ends them.
    pub fn leave_target(&mut self, outside: Outside) {
        if !self.forbidden.is_empty() || self.last_end != usize::MAX {
            let len = self.position() - outside.start;
            self.assume_because("where a target ends depends on what follows it", len as Int);
        }
        self.forbidden = outside.forbidden;
        self.last_end = outside.last_end;
        self.origin = outside.origin;
        self.last_place_used = outside.last_place_used;
    }

    /// Hands the finished target of `pointer` to its region.
    pub fn detach(
        &mut self,
        pointer: Pointer,
        ticket: Ticket,
        kept: &Offset,
        aligned_to: Int,
        marks: &[usize],
    ) {
        let member = pointer.member();
        // Without a holder the offset itself has said so already.
        let Some(holder) = &mut self.holder else { return };
        let unit = member.unit as Int;
        let of_unit = if unit > 1 { pointer.place_of(0) } else { 0 };
        // A target that was not aligned when it was read must not move either.
        let (modulus, residue) = match aligned_to > 1 && aligned_to % unit == 0 {
            true => (aligned_to, kept.was().map_or(of_unit, |was| was as Int)),
            false => (unit, of_unit),
        };
        let contents = holder.regions.entry(pointer.table).or_default();
        contents.pointers.push((ticket, member.name));
        contents.pieces.push(Piece {
            bytes: self.bytes[pointer.target().bytes(marks)].into(),
            was: kept.was(),
            is_text: pointer.leads_to_text(),
            modulus: modulus.min(u64::MAX.into()),
            residue,
            null_place: member.null.map(|null| pointer.place_of(null)),
        });
    }

    /// Removes the targets of a record, the first of which was written at `start`.
    pub fn cut_off_targets(&mut self, start: usize) {
        self.bytes.truncate(start);
        while self.layers.found.pop_if(|(layer, _)| layer.end > start).is_some() {}
    }
}

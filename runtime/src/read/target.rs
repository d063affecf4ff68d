//! Following an offset.

use alloc::format;
use core::ops::Range;

use super::Reader;
use crate::error::{Error, ErrorKind, Result};
use crate::field::Int;
use crate::offsets::{Former, NO_HOLDER, Named, Offset, Pointer};
use crate::plan::Step;

/// What even an empty target costs of the budget for reading again. It stands for its value's memory.
const COST_OF_A_TARGET: usize = 128;

/// Where a target is to be read.
struct Destination {
    /// From its start to as far as it may reach.
    room: Range<usize>,
    region: Range<usize>,
    origin: usize,
    /// Whether no offset has pointed to its start before.
    is_new: bool,
}

impl Reader<'_> {
    /// Runs `read` where the number `stored` points. `field_start` is where that number is.
    /// If the target has a fault that an examining read can go on after, `blank` stands in for it.
    pub fn follow<T>(
        &mut self,
        pointer: Pointer,
        stored: Int,
        field_start: usize,
        plan: &[Step],
        read: impl FnOnce(&mut Self) -> Result<T>,
        blank: impl FnOnce() -> Option<T>,
    ) -> Result<(T, Offset)> {
        let blame = |error: Error| error.at(field_start as u64).within(pointer.member().name);
        let place = pointer.place_of(stored);
        let offset = Offset(Former::At(usize::try_from(place).unwrap_or(0)));
        let error = match self.destination(pointer, place, plan) {
            Ok(destination) => match self.read_target(pointer, destination, read, &blame) {
                Ok(value) => return Ok((value, offset)),
                Err(error) => error,
            },
            Err(error) => blame(error),
        };

        let may_guess = self.holder.as_ref().is_some_and(|holder| holder.may_guess);
        let can_go_on = error.is_about_the_bytes() && (may_guess || self.is_examining());
        let Some(stand_in) = can_go_on.then(blank).flatten() else { return Err(error) };
        if may_guess {
            self.holder.iter_mut().for_each(|holder| holder.has_guessed = true);
        } else {
            self.fault(error)?;
            self.note_stand_in();
        }
        Ok((stand_in, offset))
    }

    fn destination(&mut self, pointer: Pointer, place: Int, plan: &[Step]) -> Result<Destination> {
        let id = pointer.table;
        let holder = self.holder.as_mut().ok_or_else(|| Error::new(ErrorKind::Usage, NO_HOLDER))?;
        let region = match holder.found.region(id).or_else(|| holder.known.region(id)) {
            Some(region) if id.is_none() && holder.ends_with_targets => {
                region.start..holder.bounds.end
            }
            Some(region) => region,
            // The holder's own region comes later, and reading on is the only way to get there.
            None if holder.may_guess && id.is_none() => {
                holder.has_guessed = true;
                holder.bounds.clone()
            }
            None => {
                let message = format_args!("it points into {}, which is not there", Named(id));
                return Err(Error::new(ErrorKind::Absent, message));
            }
        };
        let origin = holder.origin(id, &region);
        let start = usize::try_from(place).ok().and_then(|place| place.checked_add(origin));
        let Some(start) = start.filter(|&start| start <= region.end) else {
            return Err(outside(pointer, place.saturating_add(origin as Int), &region));
        };
        if holder.open.contains(&(start, address(pointer))) {
            let message =
                format_args!("it points to offset {start}, from where it was reached: a cycle");
            return Err(Error::new(ErrorKind::Inconsistent, message));
        }

        // Only a target without bytes can lie before its region, as an empty list at offset 0 does.
        if start < region.start {
            return Ok(Destination { room: start..start, region, origin, is_new: false });
        }
        let is_new = holder.found.add_start(id, start);
        let mut end = region.end;
        if pointer.leads_to_rest(plan) {
            if holder.may_guess && !holder.known.has_start(id, start) {
                return Err(Error::new(
                    ErrorKind::Length,
                    "where the next target starts is not known yet",
                ));
            }
            end = holder.known.next_start(id, start).map_or(end, |next| next.min(end));
        }
        Ok(Destination { room: start..end, region, origin, is_new })
    }

    fn read_target<T>(
        &mut self,
        pointer: Pointer,
        Destination { room, region, origin, is_new }: Destination,
        read: impl FnOnce(&mut Self) -> Result<T>,
        blame: &dyn Fn(Error) -> Error,
    ) -> Result<T> {
        let start = room.start;
        let outside_state =
            (self.position, self.end, self.origin, self.source.take(), self.share.take());
        (self.position, self.end, self.origin) = (start, room.end, origin);
        self.holder.iter_mut().for_each(|holder| holder.open.push((start, address(pointer))));
        self.tracer.iter_mut().for_each(|tracer| tracer.open_target(pointer, start));
        let mut result = read(self);
        let mut end = self.position;
        (self.position, self.end, self.origin, self.source, self.share) = outside_state;

        let Some(holder) = &mut self.holder else { return result };
        holder.open.pop();
        if start < region.start && result.as_ref().is_err_and(Error::is_about_the_bytes) {
            result = Err(blame(outside(pointer, start as Int, &region)));
        }
        let mut has_own_bytes = false;
        if result.is_ok() {
            match holder.found.claim(pointer.table, start..end, pointer.leads_to_text()) {
                Ok(takes_free_bytes) => has_own_bytes = takes_free_bytes,
                Err(other) => result = Err(blame(overlap(start..end, other))),
            }
        }
        if let Some(tracer) = &mut self.tracer {
            // Keeping no byte's spans twice bounds their memory, however many offsets share it.
            let next = holder.known.next_start(pointer.table, start).filter(|_| result.is_err());
            let shown = &self.bytes[..next.map_or(end, |next| next.min(end))];
            let span = tracer.take_target(pointer, &self.bytes[..end], shown);
            let is_shown =
                if result.is_ok() && start < end { has_own_bytes } else { is_new || start == end };
            if let Some(span) = span.filter(|_| is_shown) {
                holder.spans.push(pointer.table, result.is_ok(), span);
            }
        } else if let Err(error) = &result
            && let (ErrorKind::UnexpectedEnd, Some(offset)) = (error.kind(), error.offset())
        {
            // A forged length moves the position to the end, although nothing on the way was read.
            end = end.min(offset as usize);
        }
        self.pay_for_rereading(end.saturating_sub(start) + COST_OF_A_TARGET).map_err(blame)?;
        result
    }
}

/// Tells one declaration of an offset from another.
fn address(pointer: Pointer) -> usize {
    core::ptr::from_ref(pointer.member()).addr()
}

#[cold]
fn outside(pointer: Pointer, start: Int, region: &Range<usize>) -> Error {
    let name = Named(pointer.table);
    let Range { start: first, end } = region;
    let message =
        format!("it points to offset {start}, and {name} is from offset {first} to {end}");
    Error::new(ErrorKind::OutOfRange, message)
}

#[cold]
fn overlap(own: Range<usize>, other: Range<usize>) -> Error {
    let message = format!(
        "its target, from offset {} to {}, overlaps another one from {} to {}",
        own.start, own.end, other.start, other.end
    );
    Error::new(ErrorKind::Inconsistent, message)
}

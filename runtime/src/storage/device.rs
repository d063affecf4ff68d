//! The hardware behind a [`Simulated`](super::Simulated) medium, and what each fault does to it.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::fault::StepKind;
use super::{ERASED, Fault, Medium, Memory, Wear};
use crate::{Error, ErrorKind, Result};

/// The bytes that a disk writes together.
const SECTOR: usize = 512;
/// What is kept or lost together. It is smaller than a sector, so that small writes tear as well.
const PIECE: usize = 64;
/// As an operating system does, the device makes old changes safe even if nobody asks for a sync.
const MOST_UNSYNCED: usize = 4096;

#[derive(Clone, Debug)]
pub(super) struct Device {
    /// What a read gives, whether it is synced or not.
    pub memory: Memory,
    pub wear: Wear,
    syncs: u64,
    reads: u64,
    plan: Option<(u64, Fault)>,
    is_off: bool,
    unsynced: VecDeque<Unsynced>,
    stuck: Vec<StuckBits>,
    unreadable: Vec<Range<usize>>,
    random: fastrand::Rng,
}

#[derive(Clone, Debug)]
struct Unsynced {
    start: usize,
    before: Vec<u8>,
    after: Vec<u8>,
    /// The units that could not be read before it.
    mended: Vec<Range<usize>>,
}

#[derive(Clone, Copy, Debug)]
struct StuckBits {
    offset: usize,
    mask: u8,
    values: u8,
}

/// A write or an erasure.
pub(super) struct Change<'a> {
    pub place: Range<usize>,
    /// An erasure has none.
    pub bytes: Option<&'a [u8]>,
    pub unit: usize,
}

impl Device {
    pub fn new(memory: Memory) -> Self {
        Self {
            memory,
            wear: Wear::default(),
            syncs: 0,
            reads: 0,
            plan: None,
            is_off: false,
            unsynced: VecDeque::new(),
            stuck: Vec::new(),
            unreadable: Vec::new(),
            random: fastrand::Rng::with_seed(0),
        }
    }

    /// A copy that has power, no plan and no steps counted.
    pub fn restarted(&self) -> Self {
        Self {
            unsynced: self.unsynced.clone(),
            stuck: self.stuck.clone(),
            unreadable: self.unreadable.clone(),
            ..Self::new(self.memory.clone())
        }
    }

    pub fn plan(&mut self, fault: Fault, step: u64, seed: u64) {
        self.plan = Some((step, fault));
        self.random.seed(seed);
    }

    pub fn steps(&self, kind: StepKind) -> u64 {
        match kind {
            StepKind::Byte => self.wear.steps(),
            StepKind::Sync => self.syncs,
            StepKind::Read => self.reads,
        }
    }

    pub fn has_unsynced(&self) -> bool {
        !self.unsynced.is_empty()
    }

    pub fn stick(&mut self, offset: usize, mask: u8) {
        self.stuck.push(StuckBits { offset, mask, values: self.memory.bytes[offset] & mask });
    }

    pub fn check_power(&self) -> Result<()> {
        if self.is_off { Err(Error::new(ErrorKind::Io, "the power is off")) } else { Ok(()) }
    }

    pub fn read(&mut self, start: usize, bytes: &mut [u8]) -> Result<()> {
        let due = self.take_due(StepKind::Read, 1);
        self.reads += 1;
        let end = start + bytes.len();
        let is_torn = self.unreadable.iter().any(|unit| unit.start < end && start < unit.end);
        if due.is_some() || is_torn {
            return Err(Error::new(ErrorKind::Io, "the medium cannot be read").at(start as u64));
        }
        self.memory.read(start, bytes)
    }

    /// As with files, a sync covers only the part that it is called on.
    pub fn sync(&mut self, part: &Range<usize>) -> Result<()> {
        let due = self.take_due(StepKind::Sync, 1);
        self.syncs += 1;
        if let Some((_, fault)) = due {
            return Err(self.fail(fault));
        }
        self.unsynced.retain(|change| !part.contains(&change.start));
        Ok(())
    }

    /// Carries out a change to `part` of the device, as far as the plan allows.
    pub fn change(&mut self, change: &Change<'_>, part: &Range<usize>) -> Result<()> {
        let due = self.take_due(StepKind::Byte, change.place.len() as u64);
        let interruption = due.filter(|(_, fault)| !fault.is_silent());
        self.apply(change, interruption.map_or(change.place.len(), |(index, _)| index));
        let Some((index, fault)) = due else { return Ok(()) };
        let offset = change.place.start + index;
        if fault.is_silent() {
            self.flip_bit(offset, fault == Fault::StuckBit);
            return Ok(());
        }
        let error = self.fail(fault).at(offset as u64);
        let unit_around = |size: usize| {
            let start = offset - (offset - part.start) % size;
            start..part.end.min(start + size)
        };
        match fault {
            Fault::CutWithGarbage => self.fill_with_garbage(unit_around(change.unit)),
            Fault::CutRuiningSector => self.fill_with_garbage(unit_around(change.unit.max(SECTOR))),
            Fault::CutLeavingUnreadable => self.unreadable.push(unit_around(change.unit)),
            _ => {}
        }
        Err(error)
    }

    /// Lets a cut that is still planned happen now, with the loss of all that it can lose.
    pub fn cut_after_the_last_step(&mut self) {
        if self.plan.take().is_some_and(|(_, fault)| fault.loses_unsynced()) {
            self.undo_unsynced();
            self.unsynced.clear();
        }
    }

    /// The planned fault if it lies within the next `count` steps, with its index among them.
    fn take_due(&mut self, kind: StepKind, count: u64) -> Option<(usize, Fault)> {
        let taken = self.steps(kind);
        let (step, fault) = self
            .plan
            .take_if(|(step, fault)| fault.step_kind() == kind && *step < taken + count)?;
        Some((step.saturating_sub(taken) as usize, fault))
    }

    /// Carries out the first `len` bytes of a change.
    fn apply(&mut self, change: &Change<'_>, len: usize) {
        let start = change.place.start;
        let done = start..start + len;
        let before = self.memory.bytes[done.clone()].to_vec();
        match change.bytes {
            Some(bytes) => {
                self.memory.program(start, &bytes[..len]);
                self.wear.written += len as u64;
            }
            None => {
                self.memory.bytes[done.clone()].fill(ERASED);
                self.wear.erased += len as u64;
            }
        }
        self.hold_stuck_bits();
        let can_mend = change.bytes.is_none() || self.memory.geometry().erase_unit.is_none();
        let mended =
            self.unreadable.extract_if(.., |unit| can_mend && covers(&done, unit)).collect();
        if self.unsynced.len() == MOST_UNSYNCED {
            self.unsynced.pop_front();
        }
        let after = self.memory.bytes[done].into();
        self.unsynced.push_back(Unsynced { start, before, after, mended });
    }

    fn flip_bit(&mut self, offset: usize, is_for_good: bool) {
        let mask = 1 << self.random.u8(..8);
        self.memory.bytes[offset] ^= mask;
        if let Some(write) = self.unsynced.back_mut() {
            write.after[offset - write.start] ^= mask;
        }
        self.hold_stuck_bits();
        if is_for_good {
            self.stick(offset, mask);
        }
    }

    fn fill_with_garbage(&mut self, place: Range<usize>) {
        self.random.fill(&mut self.memory.bytes[place]);
        self.hold_stuck_bits();
    }

    fn hold_stuck_bits(&mut self) {
        for StuckBits { offset, mask, values } in &self.stuck {
            self.memory.bytes[*offset] = self.memory.bytes[*offset] & !mask | values;
        }
    }

    /// Does what all faults that are reported have in common, and returns the report.
    fn fail(&mut self, fault: Fault) -> Error {
        if fault.loses_unsynced() {
            self.undo_unsynced();
            self.redo_some_unsynced();
        }
        if !fault.cuts_power() {
            return Error::new(ErrorKind::Io, "the medium failed");
        }
        self.is_off = true;
        self.unsynced.clear();
        Error::new(ErrorKind::Io, "the power was cut")
    }

    fn undo_unsynced(&mut self) {
        for Unsynced { start, before, mended, .. } in self.unsynced.iter().rev() {
            self.memory.bytes[*start..][..before.len()].copy_from_slice(before);
            self.unreadable.extend_from_slice(mended);
        }
        self.hold_stuck_bits();
    }

    /// Each piece of each change has reached the medium or not, whatever became of the others.
    fn redo_some_unsynced(&mut self) {
        let size = self.memory.geometry().write_unit.max(PIECE);
        for Unsynced { start, after, mended, .. } in &self.unsynced {
            for (offset, piece) in (*start..).step_by(size).zip(after.chunks(size)) {
                if self.random.bool() {
                    let place = offset..offset + piece.len();
                    self.unreadable
                        .retain(|unit| !(mended.contains(unit) && place.contains(&unit.start)));
                    self.memory.bytes[place].copy_from_slice(piece);
                }
            }
        }
        self.hold_stuck_bits();
    }
}

fn covers(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

//! A medium that fails on request.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

use super::{ERASED, Geometry, Medium, Memory};
use crate::{Error, ErrorKind, Result};

/// What goes wrong at one step. Writing or erasing takes one step for each byte, in rising order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The power fails. Every earlier step took effect, and no later one does.
    Cut,
    /// As `Cut`, and the unit that was being written or erased holds random bytes.
    CutWithGarbage,
    /// As `Cut`, and any part of what was changed since the last sync is lost, as on a disk.
    CutLosingUnsynced,
    /// The write or erase stops with an error, and the medium goes on working.
    FailedWrite,
    /// The byte gets one wrong bit, and no error is reported.
    FlippedBit,
}

/// What was done to a [`Simulated`] medium.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wear {
    /// Bytes written.
    pub written: u64,
    /// Bytes erased.
    pub erased: u64,
}

impl Wear {
    /// The steps at which a fault could have happened.
    pub fn steps(self) -> u64 {
        self.written + self.erased
    }
}

/// A medium that fails at a chosen step. Clones are handles to the same medium.
#[derive(Clone, Debug)]
pub struct Simulated {
    device: Rc<RefCell<Device>>,
    window: Range<usize>,
}

#[derive(Debug)]
struct Device {
    memory: Memory,
    wear: Wear,
    plan: Option<(u64, Fault)>,
    is_off: bool,
    /// The offset and former bytes of each change since the last sync.
    unsynced: Vec<(usize, Vec<u8>)>,
    random: fastrand::Rng,
}

impl Simulated {
    /// A medium that starts as `memory` and works.
    pub fn new(memory: Memory) -> Self {
        let window = 0..memory.geometry().size;
        let wear = Wear::default();
        let random = fastrand::Rng::with_seed(0);
        let device = Device { memory, wear, plan: None, is_off: false, unsynced: vec![], random };
        Self { device: Rc::new(RefCell::new(device)), window }
    }

    /// Plans `fault` for when `step` steps have been taken. `seed` decides what is random about it.
    #[must_use]
    pub fn failing(self, fault: Fault, step: u64, seed: u64) -> Self {
        self.device.borrow_mut().plan = Some((step, fault));
        self.device.borrow_mut().random.seed(seed);
        self
    }

    /// Some of its bytes as a medium on the same power, such as one of two files on a card.
    ///
    /// # Panics
    /// If they lie beyond it.
    #[must_use]
    pub fn part(&self, bytes: Range<usize>) -> Self {
        assert!(bytes.end <= self.window.len(), "{bytes:?} lies beyond the medium");
        let start = self.window.start;
        Self { device: self.device.clone(), window: start + bytes.start..start + bytes.end }
    }

    /// What the whole medium holds now.
    pub fn memory(&self) -> Memory {
        self.device.borrow().memory.clone()
    }

    /// What was done to the whole medium so far.
    pub fn wear(&self) -> Wear {
        self.device.borrow().wear
    }

    fn locate(&self, offset: usize, len: usize, unit: usize) -> Result<usize> {
        if self.device.borrow().is_off {
            return Err(Error::new(ErrorKind::Io, "the power is off"));
        }
        Ok(self.window.start + self.geometry().access(offset, len, unit)?.start)
    }
}

impl Device {
    /// Writes `bytes`, or erases `len` bytes if there are none, as far as the plan allows.
    fn change(
        &mut self,
        start: usize,
        len: usize,
        bytes: Option<&[u8]>,
        unit: usize,
    ) -> Result<()> {
        let steps = self.wear.steps();
        let hit = self.plan.take_if(|(step, _)| *step < steps + len as u64);
        let hit = hit.map(|(step, fault)| (step.saturating_sub(steps) as usize, fault));
        let done = hit.filter(|(_, fault)| *fault != Fault::FlippedBit).map_or(len, |hit| hit.0);
        if hit.map(|hit| hit.1).or(self.plan.map(|plan| plan.1)) == Some(Fault::CutLosingUnsynced) {
            self.unsynced.push((start, self.memory.bytes[start..start + done].into()));
        }
        match bytes {
            Some(bytes) => self.memory.program(start, &bytes[..done]),
            None => self.memory.bytes[start..start + done].fill(ERASED),
        }
        *if bytes.is_some() { &mut self.wear.written } else { &mut self.wear.erased } +=
            done as u64;
        let Some((index, fault)) = hit else { return Ok(()) };
        match fault {
            Fault::FlippedBit => {
                self.memory.bytes[start + index] ^= 1 << self.random.u8(..8);
                return Ok(());
            }
            Fault::CutWithGarbage => {
                let first = start + index - index % unit;
                self.random.fill(&mut self.memory.bytes[first..first + unit]);
            }
            Fault::CutLosingUnsynced => self.lose_unsynced(),
            Fault::Cut | Fault::FailedWrite => {}
        }
        self.is_off = fault != Fault::FailedWrite;
        let message = if self.is_off { "the power was cut" } else { "the medium failed" };
        Err(Error::new(ErrorKind::Io, message).at((start + index) as u64))
    }

    fn lose_unsynced(&mut self) {
        // Smaller than any disk's sector, so that the small writes of a test are torn as well.
        let piece = self.memory.geometry().write_unit.max(64);
        for (start, former) in self.unsynced.drain(..).rev() {
            for (now, former) in
                self.memory.bytes[start..].chunks_mut(piece).zip(former.chunks(piece))
            {
                if self.random.bool() {
                    now[..former.len()].copy_from_slice(former);
                }
            }
        }
    }
}

impl Medium for Simulated {
    fn geometry(&self) -> Geometry {
        Geometry { size: self.window.len(), ..self.device.borrow().memory.geometry() }
    }

    fn read(&mut self, offset: usize, bytes: &mut [u8]) -> Result<()> {
        let start = self.locate(offset, bytes.len(), 1)?;
        self.device.borrow_mut().memory.read(start, bytes)
    }

    fn erase(&mut self, offset: usize, len: usize) -> Result<()> {
        let unit = self.geometry().erase_unit.unwrap_or(1);
        let start = self.locate(offset, len, unit)?;
        self.device.borrow_mut().change(start, len, None, unit)
    }

    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()> {
        let unit = self.geometry().write_unit;
        let start = self.locate(offset, bytes.len(), unit)?;
        self.device.borrow_mut().change(start, bytes.len(), Some(bytes), unit)
    }

    fn sync(&mut self) -> Result<()> {
        self.locate(0, 0, 1)?;
        // As with files, a sync covers only the part that it is called on.
        self.device.borrow_mut().unsynced.retain(|(start, _)| !self.window.contains(start));
        Ok(())
    }
}

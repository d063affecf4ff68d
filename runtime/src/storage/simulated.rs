//! A medium that fails on request.

use alloc::rc::Rc;
use core::cell::RefCell;
use core::ops::Range;

use super::device::{Change, Device};
use super::{Fault, Geometry, Medium, Memory};
use crate::Result;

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
    /// The steps at which a fault of writing or erasing could have happened.
    pub fn steps(self) -> u64 {
        self.written + self.erased
    }
}

/// A medium that fails at a chosen step. Clones are handles to the same medium.
#[derive(Clone, Debug)]
pub struct Simulated {
    pub(super) device: Rc<RefCell<Device>>,
    window: Range<usize>,
}

impl Simulated {
    /// A medium that starts as `memory` and works.
    pub fn new(memory: Memory) -> Self {
        let window = 0..memory.geometry().size;
        Self { device: Rc::new(RefCell::new(Device::new(memory))), window }
    }

    /// Plans `fault` for when `step` steps have been taken, in place of any earlier plan. `seed`
    /// decides what is random about it.
    #[must_use]
    pub fn failing(self, fault: Fault, step: u64, seed: u64) -> Self {
        self.device.borrow_mut().plan(fault, step, seed);
        self
    }

    /// Makes the bits `mask` of the byte at `offset` keep their present values for good.
    ///
    /// # Panics
    /// If the byte lies beyond the medium.
    #[must_use]
    pub fn with_stuck_bits(self, offset: usize, mask: u8) -> Self {
        assert!(offset < self.window.len(), "{offset} lies beyond the medium");
        self.device.borrow_mut().stick(self.window.start + offset, mask);
        self
    }

    /// A copy on a power of its own, with no fault planned and no step counted. It has the same
    /// stuck bits and unreadable units, and what was not synced can still be lost.
    #[must_use]
    pub fn restarted(&self) -> Self {
        let device = self.device.borrow().restarted();
        Self { device: Rc::new(RefCell::new(device)), window: self.window.clone() }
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

    /// Where an access lies on the whole device.
    fn locate(&self, offset: usize, len: usize, unit: usize) -> Result<Range<usize>> {
        self.device.borrow().check_power()?;
        let within = self.geometry().access(offset, len, unit)?;
        Ok(self.window.start + within.start..self.window.start + within.end)
    }

    fn change(&self, offset: usize, len: usize, bytes: Option<&[u8]>, unit: usize) -> Result<()> {
        let change = Change { place: self.locate(offset, len, unit)?, bytes, unit };
        self.device.borrow_mut().change(&change, &self.window)
    }
}

impl Medium for Simulated {
    fn geometry(&self) -> Geometry {
        Geometry { size: self.window.len(), ..self.device.borrow().memory.geometry() }
    }

    fn read(&mut self, offset: usize, bytes: &mut [u8]) -> Result<()> {
        let place = self.locate(offset, bytes.len(), 1)?;
        self.device.borrow_mut().read(place.start, bytes)
    }

    fn erase(&mut self, offset: usize, len: usize) -> Result<()> {
        self.change(offset, len, None, self.geometry().erase_unit.unwrap_or(1))
    }

    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()> {
        self.change(offset, bytes.len(), Some(bytes), self.geometry().write_unit)
    }

    fn sync(&mut self) -> Result<()> {
        let mut device = self.device.borrow_mut();
        device.check_power()?;
        device.sync(&self.window)
    }
}

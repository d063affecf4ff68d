//! The storage of a device: a slot for the header, and one for each mode.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use savespec::storage::ERASED;
use savespec::{Error, ErrorKind, Format, Result};

use super::layout::{DUO_EEPROM, DUO_FLASH, HeaderSlot, Stream, Version};
use super::salvage::Frame;
use super::{Device, Mode, Save};

const DUO_USER_ROW: usize = 128;

/// Where the slots lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Plan {
    /// Three modes in the EEPROM after a header slot of 27 bytes, and six in the flash.
    Duo,
    /// The same with a header slot of 17 bytes.
    Duo12,
    /// One stream with a whole save, which goes on from the EEPROM into the user row.
    Duo10,
    /// Equal slots in flash.
    Even(Device),
}

impl Plan {
    pub const ALL: [Self; 6] = [
        Self::Duo,
        Self::Duo12,
        Self::Duo10,
        Self::Even(Device::Handle),
        Self::Even(Device::Gloves),
        Self::Even(Device::Orbit),
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Duo => "duo",
            Self::Duo12 => "duo-1.2",
            Self::Duo10 => "duo-1.0",
            Self::Even(device) => device.name(),
        }
    }

    pub fn device(self) -> Device {
        if let Self::Even(device) = self { device } else { Device::Duo }
    }

    pub fn size(self) -> usize {
        match self {
            Self::Duo | Self::Duo12 => DUO_EEPROM + DUO_FLASH,
            Self::Duo10 => DUO_EEPROM + DUO_USER_ROW,
            Self::Even(device) => (device.facts().modes + 1) * device.facts().slot,
        }
    }

    pub fn slots(self) -> Vec<Range<usize>> {
        let facts = self.device().facts();
        let header = match self {
            Self::Duo => 27,
            Self::Duo12 => 17,
            Self::Duo10 => self.size(),
            Self::Even(_) => facts.slot,
        };
        let start = |mode| {
            if self.device() == Device::Duo && mode >= 3 {
                DUO_EEPROM + (mode - 3) * facts.slot
            } else {
                header + mode * facts.slot
            }
        };
        let modes = (0..facts.modes)
            .filter(|_| self != Self::Duo10)
            .map(start)
            .map(|start| start..start + facts.slot);
        core::iter::once(0..header).chain(modes).collect()
    }

    /// How well it explains the bytes: the slots that verify, then the header, then the size.
    fn score(self, bytes: &[u8]) -> (usize, bool, bool) {
        let mut frames = self
            .slots()
            .into_iter()
            .map(|slot| Frame::of(part(bytes, slot)).filter(Frame::verifies));
        let header = frames.next().flatten().filter(|frame| !frame.flags.compressed());
        let modes = frames
            .flatten()
            .filter(|frame| frame.stored.first() == Some(&self.device().leds()))
            .count();
        let is_sized = bytes.len() == self.size()
            || (self.device() == Device::Duo
                && [DUO_EEPROM, Self::Duo.size()].contains(&bytes.len()));
        let has_header =
            header.is_some_and(|frame| match (self, HeaderSlot::from_bytes(frame.stored)) {
                (Self::Duo, Ok(slot)) => slot.build.is_some() && !frame.tail.is_empty(),
                (Self::Duo10, Err(_)) => {
                    is_sized
                        && !frame.tail.is_empty()
                        && Save::from_bytes(frame.stored)
                            .is_ok_and(|save| is_of_the_first_duo(&save))
                }
                (_, slot) => {
                    self != Self::Duo10 && is_sized && slot.is_ok_and(|slot| slot.build.is_none())
                }
            });
        (modes, has_header, is_sized)
    }

    pub fn of(bytes: &[u8]) -> Option<Self> {
        let best = Self::ALL
            .into_iter()
            .rev()
            .map(|plan| (plan.score(bytes), plan))
            .max_by_key(|(score, _)| *score);
        best.filter(|((modes, has_header, _), _)| *modes > 0 || *has_header).map(|(_, plan)| plan)
    }
}

fn is_of_the_first_duo(save: &Save) -> bool {
    save.header.version.minor <= 1 && save.modes.iter().all(|mode| mode.leds == Device::Duo.leds())
}

/// As much of a slot as a partial dump has.
pub(super) fn part(bytes: &[u8], slot: Range<usize>) -> &[u8] {
    &bytes[slot.start.min(bytes.len())..slot.end.min(bytes.len())]
}

/// What a slot holds.
#[derive(Clone, Debug)]
pub(super) enum Slot<T> {
    Holds(T),
    /// Never written, or erased.
    Blank,
    /// The dump ends before it.
    Missing,
    /// The dump ends inside its stream.
    CutOff,
    Damaged(Error),
}

impl<T> Slot<T> {
    pub fn content(self) -> Option<T> {
        if let Self::Holds(content) = self { Some(content) } else { None }
    }
}

/// A dump of a device's storage, whole or in part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    pub(super) plan: Plan,
    pub(super) bytes: Vec<u8>,
}

impl Image {
    /// The storage of a device with today's firmware that holds `save`. A Duo's is its 256 bytes of
    /// EEPROM followed by the last 512 of its flash.
    ///
    /// # Errors
    /// If the save breaks a limit of the device, or if that keeps its slots in a database.
    pub fn new(device: Device, save: &Save) -> Result<Self> {
        let message = format_args!(
            "the {device} keeps its modes in a database, which has no image; write a .vortex file for it"
        );
        let plan = Plan::ALL
            .into_iter()
            .find(|plan| plan.device() == device)
            .ok_or_else(|| Error::new(ErrorKind::Unsupported, message))?;
        device.check(save)?;
        let (mut bytes, mut save) = (vec![0; plan.size()], save.clone());
        if plan == Plan::Duo {
            bytes[DUO_EEPROM..].fill(ERASED);
            // A Duo has no pattern whose defaults changed, and this layout is newer than those versions.
            save.header.version =
                if save.header.version.minor < 4 { Version::CURRENT } else { save.header.version };
        }
        let mut image = Self { plan, bytes };
        image.store(&save)?;
        Ok(image)
    }

    /// The device that it is from.
    pub fn device(&self) -> Device {
        self.plan.device()
    }

    /// Its bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(super) fn read<T: Format + Clone>(&self, index: usize) -> Slot<Stream<T>> {
        let Some(slot) =
            self.plan.slots().into_iter().nth(index).filter(|slot| slot.start < self.bytes.len())
        else {
            return Slot::Missing;
        };
        let bytes = part(&self.bytes, slot.clone());
        let is_blank = |fill| bytes.iter().take(Frame::header_len()).all(|&byte| byte == fill);
        match Stream::from_bytes(bytes) {
            _ if is_blank(0) || is_blank(ERASED) => Slot::Blank,
            Ok(stream) => Slot::Holds(stream),
            Err(_)
                if bytes.len() < slot.len()
                    && Frame::of(bytes)
                        .is_none_or(|frame| frame.is_cut() && frame.size <= slot.len()) =>
            {
                Slot::CutOff
            }
            Err(error) => Slot::Damaged(error.shifted(slot.start as u64)),
        }
    }

    pub(super) fn header(&self) -> Option<HeaderSlot> {
        if self.plan == Plan::Duo10 {
            let save = self.read::<Save>(0).content()?.payload.content().clone();
            return Some(HeaderSlot {
                header: save.header,
                mode_count: save.modes.len() as u8,
                build: None,
            });
        }
        Some(self.read::<HeaderSlot>(0).content()?.payload.content().clone())
    }

    pub(super) fn mode(&self, slot: usize) -> Option<Mode> {
        Some(self.read::<Mode>(slot).content()?.payload.content().clone())
    }

    /// The modes that verify in the slots past the header's count, which a device never loads.
    pub fn leftovers(&self) -> Vec<Mode> {
        let first = self.header().map_or(0, |header| usize::from(header.mode_count)) + 1;
        (first..self.plan.slots().len()).filter_map(|slot| self.mode(slot)).collect()
    }

    /// Writes the header and the modes into their slots. A slot that holds its mode already is left alone.
    pub(super) fn store(&mut self, save: &Save) -> Result<()> {
        if self.plan == Plan::Duo10 {
            return self.write(0, save.clone());
        }
        let build = (self.plan == Plan::Duo)
            .then(|| self.header().and_then(|header| header.build).unwrap_or(0));
        self.write(
            0,
            HeaderSlot { header: save.header, mode_count: save.modes.len() as u8, build },
        )?;
        (1..).zip(&save.modes).try_for_each(|(slot, mode)| self.write(slot, mode.clone()))
    }

    fn write<T: Format + Clone>(&mut self, index: usize, content: T) -> Result<()> {
        let mut stream = Stream::plain(content).to_bytes()?;
        let slot =
            self.plan.slots().into_iter().nth(index).filter(|slot| stream.len() <= slot.len());
        let slot = slot.ok_or_else(|| {
            Error::new(
                ErrorKind::NoSpace,
                format_args!("slot {index} has no room for {} bytes", stream.len()),
            )
        })?;
        if part(&self.bytes, slot.clone()).starts_with(&stream) {
            return Ok(());
        }
        if self.plan.device() != Device::Duo {
            stream.resize(stream.len().next_multiple_of(4), 0);
        }
        stream.resize(
            slot.len(),
            if self.plan.device() == Device::Duo && slot.start < DUO_EEPROM { 0 } else { ERASED },
        );
        self.bytes.resize(self.bytes.len().max(slot.end), ERASED);
        self.bytes[slot].copy_from_slice(&stream);
        Ok(())
    }
}

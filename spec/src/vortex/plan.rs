//! Which of the declared storages a dump is, and where its slots lie.

use alloc::vec::Vec;
use core::ops::Range;

use savespec::{Format, Layout};

use super::layout::{DUO_EEPROM, DuoSlot, DuoStorage, FirstDuoStorage, HeaderSlot, OldDuoStorage};
use super::salvage::Frame;
use super::{Device, Mode, Save};

pub(super) const DUO_SLOT: usize = DuoSlot::SIZE.unwrap();

/// Where a field of a declared storage lies.
macro_rules! place {
    ($storage:ty: $field:ident) => {{
        let start = const { <$storage>::FIELDS.$field.offset().unwrap() };
        start..start + const { <$storage>::FIELDS.$field.size().unwrap() }
    }};
}

/// The slots of a Duo with a slot for each mode.
macro_rules! duo_slots {
    ($storage:ty) => {{
        let banks = [place!($storage: eeprom_modes), place!($storage: flash_modes)];
        let modes = banks.into_iter().flat_map(|bank| equal_slots(bank, DUO_SLOT));
        [place!($storage: header)].into_iter().chain(modes).collect()
    }};
}

pub(super) const DUO_MODES: usize = {
    let eeprom = place!(DuoStorage: eeprom_modes);
    let flash = place!(DuoStorage: flash_modes);
    (eeprom.end - eeprom.start + flash.end - flash.start) / DUO_SLOT
};

fn equal_slots(bank: Range<usize>, size: usize) -> impl Iterator<Item = Range<usize>> {
    bank.step_by(size).map(move |start| start..start + size)
}

/// One of the declared storages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Plan {
    /// [`DuoStorage`].
    Duo,
    /// [`OldDuoStorage`].
    Duo12,
    /// [`FirstDuoStorage`].
    Duo10,
    /// [`FlashStorage`](super::layout::FlashStorage).
    Even(Device),
}

/// A stretch of a dump.
pub(super) struct Piece {
    /// The slot that it is, or all that the dump has of it. `None` for the bytes between slots.
    pub slot: Option<usize>,
    pub place: Range<usize>,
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
            Self::Duo => const { DuoStorage::SIZE.unwrap() },
            Self::Duo12 => const { OldDuoStorage::SIZE.unwrap() },
            Self::Duo10 => const { FirstDuoStorage::SIZE.unwrap() },
            Self::Even(device) => (device.facts().modes + 1) * device.facts().slot,
        }
    }

    pub fn slots(self) -> Vec<Range<usize>> {
        match self {
            Self::Duo => duo_slots!(DuoStorage),
            Self::Duo12 => duo_slots!(OldDuoStorage),
            Self::Duo10 => core::iter::once(place!(FirstDuoStorage: save)).collect(),
            Self::Even(device) => equal_slots(0..self.size(), device.facts().slot).collect(),
        }
    }

    /// A dump of `len` bytes from its start to its end. It may be shorter or longer than the storage.
    pub fn pieces(self, len: usize) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut end = 0;
        for (index, slot) in self.slots().into_iter().enumerate() {
            pieces.push(Piece { slot: None, place: end..slot.start.min(len) });
            end = slot.end.min(len);
            pieces.push(Piece { slot: Some(index), place: slot.start..end });
        }
        pieces.push(Piece { slot: None, place: end..len });
        pieces.retain(|piece| !piece.place.is_empty());
        pieces
    }

    /// How well it explains the bytes: the slots that verify, then the header, then the size.
    fn score(self, bytes: &[u8]) -> (usize, bool, bool) {
        let verified = |slot| Frame::of(part(bytes, slot)).filter(Frame::verifies);
        let mut frames = self.slots().into_iter().map(verified);
        let header = frames.next().flatten().filter(|frame| !frame.flags.compressed());
        let has_own_leds = |frame: &Frame<'_>| {
            Mode::FIELDS.leds.get(frame.stored).is_ok_and(|leds| leds == self.device().leds())
        };
        let modes = frames.flatten().filter(has_own_leds).count();
        let is_of_a_duo = [DUO_EEPROM, Self::Duo.size()].contains(&bytes.len());
        let is_sized = bytes.len() == self.size() || (self.device() == Device::Duo && is_of_a_duo);
        (modes, header.is_some_and(|frame| self.has_header(&frame, is_sized)), is_sized)
    }

    fn has_header(self, frame: &Frame<'_>, is_sized: bool) -> bool {
        // A file ends with its stream, and a slot does not.
        let has_tail = !frame.tail.is_empty();
        let is_whole_save =
            || Save::from_bytes(frame.stored).is_ok_and(|it| is_of_the_first_duo(&it));
        match (self, HeaderSlot::from_bytes(frame.stored)) {
            (Self::Duo10, header) => header.is_err() && is_sized && has_tail && is_whole_save(),
            (Self::Duo, Ok(header)) => header.build.is_some() && has_tail,
            (_, header) => is_sized && header.is_ok_and(|header| header.build.is_none()),
        }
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

//! The storage of each device. Findings and dumps number the slots, from the header's as 0.

use alloc::vec::Vec;

use savespec::{Padding, Slot};

use super::{HeaderSlot, Mode, Save, Stream};

pub(in crate::vortex) const DUO_EEPROM: usize = 256;
pub(in crate::vortex) const DUO_FLASH: usize = 512;
const DUO_USER_ROW: usize = 128;

/// A Duo with firmware from 1.4 on: its EEPROM, followed by the end of its flash.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DuoStorage {
    /// The settings, and the number of modes.
    #[spec(size = 27)]
    pub header: Slot<Stream<HeaderSlot>>,
    /// The first modes.
    pub eeprom_modes: [DuoSlot; 3],
    /// Belongs to no slot.
    #[spec(pad_to = DUO_EEPROM)]
    pub eeprom_rest: Padding,
    /// The other modes.
    pub flash_modes: [DuoSlot; 6],
    /// Belongs to no slot.
    #[spec(pad_to = DUO_EEPROM + DUO_FLASH)]
    pub flash_rest: Padding,
}

/// A Duo with firmware 1.2 or 1.3, whose header has a smaller slot.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OldDuoStorage {
    /// The settings, and the number of modes.
    #[spec(size = 17)]
    pub header: Slot<Stream<HeaderSlot>>,
    /// The first modes.
    pub eeprom_modes: [DuoSlot; 3],
    /// Belongs to no slot.
    #[spec(pad_to = DUO_EEPROM)]
    pub eeprom_rest: Padding,
    /// The other modes.
    pub flash_modes: [DuoSlot; 6],
    /// Belongs to no slot.
    #[spec(pad_to = DUO_EEPROM + DUO_FLASH)]
    pub flash_rest: Padding,
}

/// The place for one mode in a Duo.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DuoSlot {
    /// A slot that is not in use may hold anything.
    #[spec(size = 76)]
    pub mode: Slot<Stream<Mode>>,
}

/// A Duo with firmware 1.0 or 1.1.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FirstDuoStorage {
    /// One stream with a whole save, which goes on from the EEPROM into the user row.
    #[spec(size = DUO_EEPROM + DUO_USER_ROW)]
    pub save: Stream<Save>,
}

/// A Handle, Gloves or an Orbit: equal slots, whose size and number the device decides.
#[savespec::format]
#[spec(params(slot_size))]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FlashStorage {
    /// The settings, and the number of modes.
    #[spec(size = slot_size)]
    pub header: Slot<Stream<HeaderSlot>>,
    /// The modes.
    #[spec(args(slot_size))]
    pub modes: Vec<FlashSlot>,
}

/// The place for one mode in the flash of such a device.
#[savespec::format]
#[spec(params(size))]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FlashSlot {
    /// A slot that is not in use may hold anything.
    #[spec(size = size)]
    pub mode: Slot<Stream<Mode>>,
}

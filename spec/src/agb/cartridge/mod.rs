//! The save chips of a real cartridge, as media. The `gba_save` crate erases and writes them.
//!
//! Each constructor also puts the marker into the ROM by which emulators and flash carts choose
//! the chip, so a game must use only one of them.
//!
//! ```no_run
//! use savespec_formats::agb::cartridge::Sram;
//! use savespec_formats::agb::{Identity, Store};
//!
//! // SAFETY: this runs on a Game Boy Advance, and nothing else uses the save chip.
//! let chip = unsafe { Sram::new() };
//! let store = Store::start(chip, Identity::new(*b"my-game-v1______________________", 3))?;
//! # Ok::<(), savespec::Error>(())
//! ```

// Only the game can know that it runs on the console, and that it has no second driver.
#![allow(unsafe_code)]

use core::fmt::Debug;
use core::ops::RangeInclusive;

use deranged::{RangedU8, RangedUsize};
use embedded_io::Write;
use gba_save::flash::Flash as FlashDriver;
use savespec::storage::{Geometry, Medium};
use savespec::{ErrorKind, Result};

use super::Chip;
use super::failure::error;
use super::layout::LARGE_BLOCK;

mod bus;
mod serial;

/// Emulators look for a marker at multiples of four bytes.
#[repr(align(4))]
struct Marker<const LEN: usize>([u8; LEN]);

/// Keeps the linker from dropping a marker.
fn put_into_rom<const LEN: usize>(marker: &'static Marker<LEN>) {
    core::hint::black_box(&marker.0);
}

/// 32 KiB of battery-backed SRAM.
#[derive(Debug)]
pub struct Sram(gba_save::sram::Sram);

impl Sram {
    /// The cartridge's SRAM.
    ///
    /// # Safety
    /// The program must run on a Game Boy Advance. Nothing else may use the save chip, or change
    /// its wait states.
    pub unsafe fn new() -> Self {
        put_into_rom(const { &Marker(*b"SRAM_V113\0") });
        // SAFETY: the caller has promised the same.
        Self(unsafe { gba_save::sram::Sram::new() })
    }
}

impl Medium for Sram {
    fn geometry(&self) -> Geometry {
        Chip::Sram32k.geometry()
    }

    fn read(&mut self, offset: usize, bytes: &mut [u8]) -> Result<()> {
        check_within(Chip::Sram32k, offset, bytes.len())?;
        // SAFETY: this value owns the chip, and the bytes lie on it.
        unsafe { bus::read(offset, bytes) };
        Ok(())
    }

    fn erase(&mut self, offset: usize, _: usize) -> Result<()> {
        Err(nothing_to_erase(offset))
    }

    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()> {
        write(offset, bytes, |range| self.0.writer(range))
    }
}

macro_rules! eeprom {
    ($(#[$doc:meta])* $name:ident, $driver:ty, address_bits = $address_bits:literal) => {
        $(#[$doc])*
        #[derive(Debug)]
        pub struct $name($driver);

        impl $name {
            /// The cartridge's EEPROM.
            ///
            /// # Safety
            /// The program must run on a Game Boy Advance. Nothing else may use the save chip, or
            /// change its wait states. During an access, DMA channel 3 must be free and the
            /// other channels off.
            pub unsafe fn new() -> Self {
                put_into_rom(const { &Marker(*b"EEPROM_V124\0") });
                // SAFETY: the caller has promised the same.
                Self(unsafe { <$driver>::new() })
            }
        }

        impl Medium for $name {
            fn geometry(&self) -> Geometry {
                Chip::$name.geometry()
            }

            fn read(&mut self, offset: usize, bytes: &mut [u8]) -> Result<()> {
                check_within(Chip::$name, offset, bytes.len())?;
                // SAFETY: this value owns the chip, and `new` has asked for the rest.
                unsafe { serial::read($address_bits, offset, bytes) };
                Ok(())
            }

            fn erase(&mut self, offset: usize, _: usize) -> Result<()> {
                Err(nothing_to_erase(offset))
            }

            fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()> {
                write(offset, bytes, |range| self.0.writer(range))
            }
        }
    };
}

eeprom! {
    /// 512 bytes of EEPROM.
    Eeprom512, gba_save::eeprom::Eeprom512B, address_bits = 6
}
eeprom! {
    /// 8 KiB of EEPROM.
    Eeprom8k, gba_save::eeprom::Eeprom8K, address_bits = 14
}

/// Flash of 64 KiB, by Atmel or others, or of 128 KiB. The chip tells which, as it does to agb.
#[derive(Debug)]
pub struct Flash(FlashDriver);

impl Flash {
    /// The cartridge's flash, with the marker that asks for 64 KiB.
    ///
    /// # Errors
    /// If no known chip answers.
    ///
    /// # Safety
    /// As for [`Sram::new`].
    pub unsafe fn new_64k() -> Result<Self> {
        put_into_rom(const { &Marker(*b"FLASH512_V131\0") });
        // SAFETY: the caller has promised the same.
        unsafe { Self::identify() }
    }

    /// The cartridge's flash, with the marker that asks for 128 KiB.
    ///
    /// # Errors
    /// If no known chip answers.
    ///
    /// # Safety
    /// As for [`Sram::new`].
    pub unsafe fn new_128k() -> Result<Self> {
        put_into_rom(const { &Marker(*b"FLASH1M_V103\0") });
        // SAFETY: the caller has promised the same.
        unsafe { Self::identify() }
    }

    unsafe fn identify() -> Result<Self> {
        // SAFETY: the public constructors ask for all that the driver does.
        unsafe { bus::identify_flash() }.map(Self).map_err(|cause| failed(0, cause))
    }

    /// The kind of chip that answered.
    pub fn chip(&self) -> Chip {
        match self.0 {
            FlashDriver::Flash64K(_) => Chip::Flash64k,
            FlashDriver::Flash64KAtmel(_) => Chip::Atmel64k,
            FlashDriver::Flash128K(_) => Chip::Flash128k,
        }
    }
}

impl Medium for Flash {
    fn geometry(&self) -> Geometry {
        self.chip().geometry()
    }

    fn read(&mut self, offset: usize, bytes: &mut [u8]) -> Result<()> {
        check_within(self.chip(), offset, bytes.len())?;
        let in_first_bank = bus::BANK.saturating_sub(offset).min(bytes.len());
        let (first, second) = bytes.split_at_mut(in_first_bank);
        for (start, part) in [(offset, first), (offset + in_first_bank, second)] {
            if part.is_empty() {
                continue;
            }
            if let FlashDriver::Flash128K(chip) = &mut self.0 {
                // Making a reader switches to its bank.
                chip.reader(place(start, part.len())?);
            }
            // SAFETY: this value owns the chip, and the part lies in the bank that it shows.
            unsafe { bus::read(start % bus::BANK, part) };
        }
        Ok(())
    }

    fn erase(&mut self, offset: usize, len: usize) -> Result<()> {
        let erased = match &mut self.0 {
            FlashDriver::Flash64K(chip) => chip.erase_sectors(sectors(offset, len)?),
            FlashDriver::Flash64KAtmel(_) => return Err(nothing_to_erase(offset)),
            FlashDriver::Flash128K(chip) => chip.erase_sectors(sectors(offset, len)?),
        };
        erased.map_err(|cause| failed(offset, cause))
    }

    fn write(&mut self, offset: usize, bytes: &[u8]) -> Result<()> {
        match &mut self.0 {
            FlashDriver::Flash64K(chip) => write(offset, bytes, |range| chip.writer(range)),
            FlashDriver::Flash64KAtmel(chip) => write(offset, bytes, |range| chip.writer(range)),
            FlashDriver::Flash128K(chip) => write(offset, bytes, |range| chip.writer(range)),
        }
    }
}

fn check_within(chip: Chip, offset: usize, len: usize) -> Result<()> {
    if offset.saturating_add(len) <= chip.size() { Ok(()) } else { Err(beyond(offset)) }
}

/// The first and the last byte of an access, in the form that the drivers take.
type Place<const LAST: usize> = RangeInclusive<RangedUsize<0, LAST>>;

fn place<const LAST: usize>(offset: usize, len: usize) -> Result<Place<LAST>> {
    let last = RangedUsize::new(offset.saturating_add(len - 1));
    let (first, last) = RangedUsize::new(offset).zip(last).ok_or_else(|| beyond(offset))?;
    Ok(first..=last)
}

fn sectors<const LAST: u8>(offset: usize, len: usize) -> Result<RangeInclusive<RangedU8<0, LAST>>> {
    let is_whole = len > 0 && offset.is_multiple_of(LARGE_BLOCK) && len.is_multiple_of(LARGE_BLOCK);
    let sector =
        |byte: usize| RangedU8::new((byte / LARGE_BLOCK).try_into().ok().filter(|_| is_whole)?);
    let last = sector(offset.saturating_add(len).saturating_sub(1));
    let (first, last) = sector(offset).zip(last).ok_or_else(|| beyond(offset))?;
    Ok(first..=last)
}

fn write<const LAST: usize, W: Write>(
    offset: usize,
    bytes: &[u8],
    writer: impl FnOnce(Place<LAST>) -> W,
) -> Result<()> {
    if bytes.is_empty() {
        return Ok(());
    }
    let mut writer = writer(place(offset, bytes.len())?);
    writer.write_all(bytes).and_then(|()| writer.flush()).map_err(|cause| failed(offset, cause))
}

fn failed(offset: usize, cause: impl Debug) -> savespec::Error {
    error(ErrorKind::Io, format_args!("the save chip failed: {cause:?}")).at(offset as u64)
}

fn beyond(offset: usize) -> savespec::Error {
    error(ErrorKind::Io, "the access is not to whole units of the save chip").at(offset as u64)
}

fn nothing_to_erase(offset: usize) -> savespec::Error {
    error(ErrorKind::Io, "this save chip is written without erasing").at(offset as u64)
}

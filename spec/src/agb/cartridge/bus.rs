//! Reading SRAM and flash, and asking flash for its kind. `gba_save` is slow at both.
//!
//! The addresses, commands and identifiers agree with those that `gba_save` uses.

use gba_save::flash::{Flash, Flash64K, Flash128K, UnknownDeviceId};

/// Where SRAM and flash appear.
const CHIP: *mut u8 = 0x0e00_0000 as *mut u8;
/// The bytes of flash that appear at a time.
pub(super) const BANK: usize = 64 << 10;

const ENTER_ID_MODE: u8 = 0x90;
const LEAVE_ID_MODE: u8 = 0xf0;

/// Copies from SRAM or flash.
///
/// These chips must be read a byte at a time, by code in RAM. The linker scripts of agb and of the
/// `gba` crate put this section there.
///
/// # Safety
/// The caller must own the chip, and the bytes must lie within one bank of it.
#[cfg_attr(target_os = "none", unsafe(link_section = ".iwram.savespec_read"))]
#[inline(never)]
pub(super) unsafe fn read(offset: usize, bytes: &mut [u8]) {
    let mut index = 0;
    // An iterator might become a call back into the ROM.
    while index < bytes.len() {
        // SAFETY: the caller has promised that this is a byte of the chip.
        bytes[index] = unsafe { CHIP.add(offset + index).read_volatile() };
        index += 1;
    }
}

/// The driver for the flash that is there.
///
/// `gba_save` pauses for a quarter of a second, since Atmel chips are slow to answer. The others
/// answer at once, so they are asked first.
///
/// # Safety
/// The caller must own the chip and its wait states.
pub(super) unsafe fn identify_flash() -> Result<Flash, UnknownDeviceId> {
    let mut content = [0; 2];
    let mut answer = [0; 2];
    // SAFETY: the caller owns the chip, and these commands change none of its content.
    unsafe {
        // This sets the wait states, which are the same for SRAM and flash.
        gba_save::sram::Sram::new();
        read(0, &mut content);
        send(ENTER_ID_MODE);
        read(0, &mut answer);
        // Sanyo chips need to be told twice.
        send(LEAVE_ID_MODE);
        send(LEAVE_ID_MODE);
    }
    // A chip that has not answered yet still shows its content, which may look like anything.
    match Some(u16::from_le_bytes(answer)).filter(|_| answer != content) {
        // SST, Macronix and Panasonic.
        Some(0xd4bf | 0x1cc2 | 0x1b32) => Ok(Flash::Flash64K(Flash64K)),
        // Sanyo and Macronix.
        Some(0x1362 | 0x09c2) => Ok(Flash::Flash128K(Flash128K)),
        // SAFETY: the caller has promised what the driver asks for.
        _ => unsafe { Flash::new() },
    }
}

unsafe fn send(command: u8) {
    for (offset, byte) in [(0x5555, 0xaa), (0x2aaa, 0x55), (0x5555, command)] {
        // SAFETY: the caller owns the chip.
        unsafe { CHIP.add(offset).write_volatile(byte) };
    }
}

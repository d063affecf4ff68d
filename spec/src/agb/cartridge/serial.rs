//! Reading EEPROM, which `gba_save` does at half the speed of agb's own driver.
//!
//! Each bit of a request and of its answer travels as a halfword, by DMA.

use core::sync::atomic::{Ordering, compiler_fence};

/// The bytes that the chip reads together.
const WORD: usize = 8;

/// Where the chip appears, whatever the size of the ROM.
const CHIP: *mut u16 = 0x0dff_ff00 as *mut u16;
const WAIT_STATES: *mut u16 = 0x0400_0204 as *mut u16;
/// Eight cycles for the part of the cartridge's addresses in which the chip lies.
const SLOWEST: u16 = 0x0300;
const INTERRUPTS_ENABLED: *mut u16 = 0x0400_0208 as *mut u16;
const DMA_SOURCE: *mut *const u16 = 0x0400_00d4 as *mut *const u16;
const DMA_DESTINATION: *mut *mut u16 = 0x0400_00d8 as *mut *mut u16;
const DMA_COUNT: *mut u16 = 0x0400_00dc as *mut u16;
const DMA_CONTROL: *mut u16 = 0x0400_00de as *mut u16;
const DMA_RUNS: u16 = 0x8000;

/// A request is these two bits, an address, and a zero.
const READ: usize = 0b11;
const READ_BITS: usize = 2;
/// An answer starts with so many bits that mean nothing.
const IGNORED_BITS: usize = 4;

/// Copies from a chip whose words have addresses of `address_bits`.
///
/// # Safety
/// The caller must own the chip, its wait states and DMA channel 3.
pub(super) unsafe fn read(address_bits: usize, mut offset: usize, mut bytes: &mut [u8]) {
    while !bytes.is_empty() {
        // SAFETY: the caller has promised the same.
        let word = unsafe { read_word(address_bits, offset / WORD) };
        let wanted = &word[offset % WORD..];
        let (now, later) = bytes.split_at_mut(wanted.len().min(bytes.len()));
        now.iter_mut().zip(wanted).for_each(|(byte, read)| *byte = *read);
        offset += now.len();
        bytes = later;
    }
}

/// Turning bits into bytes takes longer than the chip does, unless it runs from RAM.
#[cfg_attr(target_os = "none", unsafe(link_section = ".iwram.savespec_eeprom"))]
#[inline(never)]
unsafe fn read_word(address_bits: usize, address: usize) -> [u8; WORD] {
    let mut bits = [0; IGNORED_BITS + 8 * WORD];
    let request = (READ << address_bits | address) << 1;
    let request_len = READ_BITS + address_bits + 1;
    for (index, bit) in bits[..request_len].iter_mut().enumerate() {
        *bit = (request >> (request_len - 1 - index) & 1) as u16;
    }
    // SAFETY: the caller owns these registers, and both transfers stay within `bits`.
    unsafe {
        WAIT_STATES.write_volatile(WAIT_STATES.read_volatile() | SLOWEST);
        transfer(bits.as_ptr(), CHIP, request_len);
        transfer(CHIP, bits.as_mut_ptr(), bits.len());
    }
    let mut word = [0; WORD];
    for (byte, own) in word.iter_mut().zip(bits[IGNORED_BITS..].as_chunks::<8>().0) {
        *byte = own.iter().fold(0, |byte, &bit| byte << 1 | (bit & 1) as u8);
    }
    word
}

/// An interrupt between the writes to the registers could use the channel for something else.
unsafe fn transfer(from: *const u16, to: *mut u16, count: usize) {
    // The compiler does not know that the hardware reads and writes the buffer.
    compiler_fence(Ordering::SeqCst);
    // SAFETY: the caller owns the channel, and both pointers are good for `count` halfwords.
    unsafe {
        let were_enabled = INTERRUPTS_ENABLED.read_volatile();
        INTERRUPTS_ENABLED.write_volatile(0);
        DMA_SOURCE.write_volatile(from);
        DMA_DESTINATION.write_volatile(to);
        DMA_COUNT.write_volatile(count as u16);
        DMA_CONTROL.write_volatile(DMA_RUNS);
        while DMA_CONTROL.read_volatile() & DMA_RUNS != 0 {}
        INTERRUPTS_ENABLED.write_volatile(were_enabled);
    }
    compiler_fence(Ordering::SeqCst);
}

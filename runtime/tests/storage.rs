//! The media, and proof that the simulator catches each kind of careless store.

use embedded_storage::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use embedded_storage::nor_flash::{check_erase, check_read, check_write};
use savespec::storage::{Fault, FileMedium, Geometry, Medium, Memory, NorMedium, Simulated, Sweep};
use savespec::{ErrorKind, Result};

const FLASH: Geometry = Geometry::new(64).erased_in(16).written_in(4);

struct Driver([u8; 64]);

impl ErrorType for Driver {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Driver {
    const READ_SIZE: usize = 4;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check_read(self, offset, bytes.len())?;
        bytes.copy_from_slice(&self.0[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.len()
    }
}

impl NorFlash for Driver {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = 16;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check_erase(self, from, to).map(|()| self.0[from as usize..to as usize].fill(0xff))
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        check_write(self, offset, bytes.len())?;
        self.0[offset as usize..][..bytes.len()].copy_from_slice(bytes);
        Ok(())
    }
}

#[test]
fn all_media_behave_alike() {
    let folder = tempfile::tempdir().unwrap();
    let media: [&mut dyn Medium; 4] = [
        &mut Memory::holding(FLASH, [0; 64]),
        &mut Simulated::new(Memory::holding(FLASH, [0; 64])),
        &mut FileMedium::open(folder.path().join("flash"), FLASH, 0).unwrap(),
        &mut NorMedium(Driver([0; 64])),
    ];
    for medium in media {
        assert_eq!(medium.geometry(), FLASH);
        medium.erase(16, 16).unwrap();
        medium.write(16, b"save").unwrap();
        let mut bytes = [1; 6];
        medium.read(15, &mut bytes).unwrap();
        assert_eq!(&bytes, b"\0save\xff");
        let refusals = [medium.write(2, b"save"), medium.erase(8, 16), medium.read(60, &mut bytes)];
        assert_eq!(refusals.map(|result| result.unwrap_err().kind()), [ErrorKind::Io; 3]);
    }
}

#[test]
fn flash_that_was_not_erased_only_loses_bits() {
    let mut flash = Memory::holding(FLASH, [0x0f; 64]);
    flash.write(0, &[0x3c; 4]).unwrap();
    assert_eq!(flash.bytes()[..5], [0x0c, 0x0c, 0x0c, 0x0c, 0x0f]);
}

/// Two copies of 64 bytes, and a byte that says which is current.
fn sweep(fault: Fault) -> Sweep<'static, [u8; 64]> {
    let current = |mut medium: Simulated| {
        let (mut which, mut value) = ([0], [0; 64]);
        medium.read(128, &mut which).unwrap();
        medium.read(usize::from(which[0]).min(65), &mut value).unwrap();
        value
    };
    Sweep::new(
        Memory::holding(Geometry::new(129), [&[0; 64][..], &[9; 64], &[0]].concat()),
        current,
    )
    .fault(fault)
}

fn switch(mut medium: Simulated, syncs: bool) -> Result<()> {
    medium.write(64, &[7; 64])?;
    if syncs {
        medium.sync()?;
    }
    medium.write(128, &[64])?;
    // Some later work, during which the power can fail as well.
    medium.write(0, &[0; 32])?;
    medium.sync()
}

#[test]
fn each_fault_finds_what_the_plain_cut_misses() {
    let wrong = |fault, syncs| sweep(fault).run(|medium| switch(medium, syncs)).wrong;
    assert_eq!((wrong(Fault::Cut, false), wrong(Fault::CutLosingUnsynced, true)), (0, 0));
    assert!(wrong(Fault::CutLosingUnsynced, false) > 0, "a missing sync");
    assert_eq!(wrong(Fault::CutWithGarbage, true), 1, "a switch without a checksum");
    assert!(wrong(Fault::FlippedBit, true) >= 64, "a write that is not read back");
    let ignoring_errors = |medium| switch(medium, true).or(Ok::<(), ()>(()));
    assert_eq!(sweep(Fault::FailedWrite).run(ignoring_errors).wrong, 65);
    assert_eq!(sweep(Fault::Cut).run_flips(|_, _| false).wrong, (64 + 1) * 8);
}

#[test]
fn a_second_cut_finds_a_retry_that_overwrites_the_current_copy() {
    let retry = |mut medium: Simulated| medium.write(64, &[8; 64]);
    let tally = sweep(Fault::Cut).run_pairs(|medium| switch(medium, true), retry);
    assert_eq!((tally.trials(), tally.wrong), (98 * 66, 33 * 63));
    assert!(tally.first_wrong.unwrap().starts_with("step 65, then Cut at step 1: [8, 7"));
}

#[test]
fn a_sample_has_the_wanted_size() {
    assert_eq!(sweep(Fault::Cut).sample(1, 10).run(|medium| switch(medium, true)).trials(), 11);
}

#[test]
fn a_change_that_is_reported_as_done_must_have_been_synced() {
    for fault in [Fault::CutLosingUnsynced, Fault::CutInSync] {
        let tally = sweep(fault).run(|mut medium| medium.write(128, &[64]));
        assert_eq!(tally.wrong, 1, "{fault:?}");
    }
}

#[test]
fn a_cut_in_a_sync_can_keep_a_later_write_and_lose_an_earlier_one() {
    let wrong = |syncs| {
        let seeded = |seed| sweep(Fault::CutInSync).sample(seed, u64::MAX);
        (0..20).map(|seed| seeded(seed).run(|medium| switch(medium, syncs)).wrong).sum::<u64>()
    };
    assert_eq!(wrong(true), 0);
    assert!(wrong(false) > 0);
}

#[test]
fn a_cut_after_a_failed_sync_finds_a_store_that_trusts_what_it_reads() {
    let clear_the_other_copy = |syncs: bool| {
        move |mut medium: Simulated| {
            let mut which = [0];
            medium.read(128, &mut which)?;
            if syncs {
                medium.sync()?;
            }
            medium.write(64 - usize::from(which[0]), &[1; 64])?;
            medium.sync()
        }
    };
    let wrong = |syncs| {
        let pairs = sweep(Fault::FailedSync).second_fault(Fault::CutLosingUnsynced);
        pairs.run_pairs(|medium| switch(medium, true), clear_the_other_copy(syncs)).wrong
    };
    assert_eq!(wrong(true), 0);
    assert!(wrong(false) > 0);
}

#[test]
fn a_ruined_sector_reaches_beyond_the_write() {
    let mut disk =
        Simulated::new(Memory::new(Geometry::new(2048))).failing(Fault::CutRuiningSector, 1, 0);
    disk.write(600, b"save").unwrap_err();
    let memory = disk.memory();
    let is_erased = |piece: &[u8]| piece.iter().all(|&byte| byte == 0xff);
    let erased: Vec<_> = memory.bytes().chunks(256).map(is_erased).collect();
    assert_eq!(erased, [true, true, false, false, true, true, true, true]);
}

#[test]
fn a_torn_unit_cannot_be_read_until_it_is_erased() {
    let mut flash = Simulated::new(Memory::new(FLASH)).failing(Fault::CutLeavingUnreadable, 5, 0);
    flash.write(16, &[0; 8]).unwrap_err();
    let mut flash = flash.restarted();
    let readable = [16, 20, 24].map(|offset| flash.read(offset, &mut [0; 4]).is_ok());
    assert_eq!(readable, [true, false, true]);
    flash.erase(16, 16).unwrap();
    flash.read(20, &mut [0; 4]).unwrap();
}

#[test]
fn a_stuck_bit_outlasts_writes_and_a_restart() {
    let mut chip = Simulated::new(Memory::new(Geometry::new(2))).with_stuck_bits(1, 4).restarted();
    chip.write(0, &[0; 2]).unwrap();
    assert_eq!(chip.memory().bytes(), [0, 4]);
}

#[test]
fn a_failed_read_finds_a_store_that_ignores_it() {
    let careless = |mut medium: Simulated| {
        let mut which = [64];
        let _ = medium.read(128, &mut which);
        medium.write(64 - usize::from(which[0]), &[1; 64])
    };
    assert_eq!(sweep(Fault::FailedRead).run(careless).wrong, 1);
}

//! The two-file store under the power-cut simulator.

use savespec::storage::{Fault, Geometry, Memory, Simulated, Sweep};
use savespec_formats::proffie::Store;

use crate::*;

const HALF: usize = 4096;

fn store(card: &Simulated) -> Store<Simulated> {
    Store::new(card.part(0..HALF), card.part(HALF..2 * HALF))
}

#[test]
fn a_fault_at_every_step_gives_the_old_or_the_new() {
    let from_the_firmware = [
        "small-ini-newest",
        "small-tmp-newest",
        "iteration-sign-flip",
        "iteration-wrap",
        "torn-header",
        "bad-checksum-older",
    ]
    .map(|name| {
        let pair = pair(&recorded(name));
        Memory::holding(
            Geometry::new(2 * HALF),
            Side::BOTH.map(|side| pair.file(side).unwrap()).concat(),
        )
    });
    let mut damaged = from_the_firmware[0].bytes().to_vec();
    let mut payload = store(&Simulated::new(from_the_firmware[0].clone())).read().unwrap().unwrap();
    damaged[600] ^= 1;
    payload[300] ^= 1;
    let flash = Simulated::new(Memory::new(Geometry::new(2 * HALF).erased_in(1024).written_in(4)));
    [b"one", b"two"].into_iter().for_each(|value| store(&flash).write(value).unwrap());
    let others = [
        Memory::holding(Geometry::new(2 * HALF), damaged),
        Memory::holding(Geometry::new(2 * HALF), [0; 2 * HALF]),
        flash.memory(),
    ];

    let mut trials = 0;
    for start in from_the_firmware.into_iter().chain(others) {
        for &fault in Fault::ALL {
            let tally = Sweep::new(start.clone(), |card| store(&card).read())
                .fault(fault)
                .run(|card| store(&card).write(&payload));
            let is_harmless = fault == Fault::FailedRead;
            assert!(tally.wrong == 0 && (tally.old > 0 || is_harmless) && tally.new > 0, "{tally}");
            trials += tally.trials();
        }
    }
    println!("{trials} trials");
}

#[test]
fn a_payload_without_room_changes_nothing() {
    let card = Simulated::new(Memory::new(Geometry::new(2 * HALF)));
    assert_eq!(store(&card).write(&[1; HALF]).unwrap_err().kind(), savespec::ErrorKind::NoSpace);
    assert_eq!(card.wear().steps(), 0);
}

#[test]
fn a_failed_write_never_comes_back() {
    let card = Simulated::new(Memory::new(Geometry::new(2 * HALF)));
    store(&card).write(b"old").unwrap();
    let failed = b"new, and more";
    for header_byte in 0..32 {
        let step = (failed.len() + header_byte) as u64;
        let card = Simulated::new(card.memory()).failing(Fault::FlippedBit, step, 0);
        store(&card).write(failed).unwrap_err();
        let tally = Sweep::new(card.memory(), |card| store(&card).read())
            .run(|card| store(&card).write(b"new"));
        assert!(tally.wrong == 0 && tally.old > 0 && tally.new > 0, "{header_byte}: {tally}");
    }
}

/// A card of that kind after `writes` saves.
fn used(geometry: Geometry, writes: u8) -> Memory {
    let card = Simulated::new(Memory::new(geometry));
    (0..writes).for_each(|value| store(&card).write(&[value; 40]).unwrap());
    card.memory()
}

const DISK: Geometry = Geometry::new(2 * HALF);

#[test]
fn any_two_faults_in_a_row_lose_no_acknowledged_write() {
    let faults = || Fault::ALL.iter().copied();
    for (first, second) in faults().flat_map(|first| faults().map(move |second| (first, second))) {
        for writes in [0, 2] {
            let tally = Sweep::new(used(DISK, writes), |card| store(&card).read())
                .fault(first)
                .second_fault(second)
                .sample(1, 20)
                .run_pairs(
                    |card| store(&card).write(&[7; 90]),
                    |card| store(&card).write(&[8; 70]),
                );
            assert_eq!(tally.wrong, 0, "{writes} writes: {tally}");
        }
    }
}

#[test]
fn a_damaged_newest_copy_does_not_return_when_its_payload_is_written_again() {
    let mut card = used(DISK, 2).bytes().to_vec();
    card[HALF + 512] ^= 1;
    let longer = |card| store(&card).write(&[1; 200]);
    for seed in 0..8 {
        let tally = Sweep::new(Memory::holding(DISK, card.clone()), |card| store(&card).read())
            .fault(Fault::FailedSync)
            .second_fault(Fault::CutInSync)
            .sample(seed, u64::MAX)
            .run_pairs(longer, longer);
        assert_eq!(tally.wrong, 0, "{tally}");
    }
}

#[test]
fn nor_does_a_header_that_hid_behind_an_unreadable_unit() {
    for seed in 0..4 {
        let tally = Sweep::new(used(DISK, 0), |card| store(&card).read())
            .fault(Fault::CutLeavingUnreadable)
            .second_fault(Fault::CutLosingUnsynced)
            .sample(seed, 40)
            .run_pairs(|card| store(&card).write(b"first"), |card| store(&card).write(b"second"));
        assert_eq!(tally.wrong, 0, "{tally}");
    }
}

#[test]
fn any_write_unit_will_do_and_the_store_works_after_any_fault() {
    let kinds = [DISK.erased_in(2048).written_in(1024), DISK.written_in(1024), DISK.written_in(48)];
    for (geometry, writes) in kinds.into_iter().flat_map(|kind| [(kind, 0), (kind, 2)]) {
        for &fault in Fault::ALL.iter().filter(|&&fault| fault != Fault::StuckBit) {
            let read_and_write = |card: Simulated| {
                let seen = store(&card).read();
                store(&card).write(b"later").unwrap();
                assert_eq!(store(&card).read().unwrap().unwrap(), b"later");
                seen
            };
            let tally = Sweep::new(used(geometry, writes), read_and_write)
                .fault(fault)
                .sample(1, 60)
                .run(|card| store(&card).write(&[7; 900]));
            assert!(tally.wrong == 0 && tally.new > 0, "{geometry:?}, {writes} writes: {tally}");
        }
    }
}

#[test]
fn two_programs_can_write_to_the_same_files() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("settings");
    std::thread::scope(|scope| {
        for value in [1, 2] {
            let mut store = Store::in_files(&path, 3000).unwrap();
            scope.spawn(move || {
                for _ in 0..30 {
                    store.write(&[value; 3000]).unwrap();
                    let seen = store.read().unwrap().unwrap();
                    assert!(seen == [1; 3000] || seen == [2; 3000]);
                }
            });
        }
    });
}

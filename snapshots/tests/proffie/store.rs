//! The two-file store under the power-cut simulator.

use savespec::storage::{Fault, Geometry, Memory, Simulated, Sweep};
use savespec_formats::proffie::Store;

use crate::*;

const HALF: usize = 4096;

fn store(card: &Simulated) -> Store<Simulated> {
    Store::new(card.part(0..HALF), card.part(HALF..2 * HALF))
}

#[test]
fn a_fault_at_every_byte_gives_the_old_or_the_new() {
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
        for fault in [
            Fault::Cut,
            Fault::CutWithGarbage,
            Fault::CutLosingUnsynced,
            Fault::FailedWrite,
            Fault::FlippedBit,
        ] {
            let tally = Sweep::new(start.clone(), |card| store(&card).read())
                .fault(fault)
                .run(|card| store(&card).write(&payload));
            assert!(tally.wrong == 0 && tally.old > 0 && tally.new > 0, "{tally}");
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

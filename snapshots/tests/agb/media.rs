//! The store on media that are worn, torn, shared or `agb_save`'s.

use savespec::ErrorKind;
use savespec::storage::{ERASED, Fault, FileMedium, Geometry, Simulated};
use savespec_formats::agb::{AgbSaveMedium, Reason, Store};
use savespec_snapshots::agb::{Peer, Program, slots_of};

use crate::*;

const GAME: Identity = Identity::new([7; 32], 2);

fn saved(seed: u32) -> Seen {
    Seen::Save(noise(seed, 300), Vec::new())
}

#[test]
fn a_save_goes_around_blocks_with_a_stuck_bit() {
    let sram = Simulated::new(Memory::new(Chip::Sram32k.geometry()));
    // The high byte of the kind is 0 in every good block.
    let worn = sram.with_stuck_bits(255 * 128 + 3, 1).with_stuck_bits(254 * 128 + 3, 1);
    for seed in 1..=20 {
        Store::start(worn.clone(), GAME).unwrap().write_bytes(0, &noise(seed, 300), b"").unwrap();
        assert_eq!(Program::Reference.see(&worn.memory(), GAME), [saved(seed), Seen::Empty]);
    }
}

#[test]
fn a_stuck_bit_in_the_spare_header_fails_saves_and_keeps_the_last() {
    let sram = Simulated::new(Memory::new(Chip::Sram32k.geometry()));
    let mut store = Store::start(sram.clone(), GAME).unwrap();
    store.write_bytes(0, &noise(1, 300), b"").unwrap();
    // The ghost's state is 2, and that of a save is 1.
    let worn = sram.with_stuck_bits(128 + 8, 2);
    assert_eq!(store.write_bytes(0, b"next", b"").unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(Program::Reference.see(&worn.memory(), GAME), [saved(1), Seen::Empty]);
}

#[test]
fn flash_that_cannot_read_a_torn_word_can_be_used_further() {
    let flash = Geometry::new(4096).erased_in(256).written_in(8);
    let life = |medium: Simulated| {
        let mut store = Store::start(medium, GAME)?;
        store.write_bytes(0, &noise(1, 300), b"")?;
        store.erase(0)
    };
    for step in (0..).step_by(11) {
        let medium =
            Simulated::new(Memory::new(flash)).failing(Fault::CutLeavingUnreadable, step, 0);
        if life(medium.clone()).is_ok() {
            break;
        }
        life(medium.restarted()).unwrap_or_else(|error| panic!("step {step}: {error}"));
    }
}

#[test]
fn a_medium_that_does_not_answer_is_not_taken_for_blank() {
    let off = Simulated::new(Memory::new(Geometry::new(2048))).failing(Fault::Cut, 0, 0);
    Store::format(off.clone(), GAME).unwrap_err();
    assert!(matches!(Store::start(off, GAME).unwrap_err().reason, Reason::Failed(_)));
}

#[test]
fn two_stores_can_share_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("game.sav");
    let file = || FileMedium::open(&path, Chip::Sram32k.geometry(), ERASED).unwrap();
    std::thread::scope(|scope| {
        for slot in 0..2 {
            scope.spawn(move || {
                let mut store = Store::start(file(), GAME).unwrap();
                for seed in 1..=10 {
                    store.write_bytes(slot, &noise(seed + slot as u32, 300), b"").unwrap();
                }
            });
        }
    });
    let medium = Memory::holding(Chip::Sram32k.geometry(), read(&path));
    assert_eq!(Program::Reference.see(&medium, GAME), [saved(10), saved(11)]);

    let [mut first, mut second] = [(); 2].map(|()| Store::start(file(), GAME).unwrap());
    first.write_bytes(0, &noise(20, 300), b"").unwrap();
    second.write_bytes(1, &noise(21, 300), b"").unwrap();
    assert_eq!(slots_of(&mut first), [saved(20), saved(21)]);

    Store::format(file(), Identity::new([8; 32], 2)).unwrap();
    assert_eq!(first.write_bytes(0, b"late", b"").unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn a_medium_of_agb_save_gets_the_bytes_that_agb_save_writes() {
    let saves = [Action::Write(1, noise(1, 70), noise(2, 9))];
    for chip in Chip::ALL[1..].iter() {
        let [mut ours, mut theirs] = [(); 2].map(|()| Memory::new(chip.geometry()));
        Program::Ours.run(AgbSaveMedium::new(Peer(&mut ours)), GAME, &saves).unwrap();
        Program::Reference.run(&mut theirs, GAME, &saves).unwrap();
        assert!(ours == theirs, "{chip}");
    }

    let cut = Simulated::new(Memory::new(Geometry::new(2048))).failing(Fault::Cut, 0, 0);
    let refusal = Store::start(AgbSaveMedium::new(Peer(cut)), GAME).unwrap_err();
    assert_eq!(refusal.medium.last_error().unwrap().message(), "the power was cut");
}

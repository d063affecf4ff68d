//! What a game finds when it starts, and what it may lose by that.

use savespec::storage::{Fault, Geometry, Medium, Simulated};
use savespec_formats::agb::{Opened, Reason, Slot, Store};
use savespec_snapshots::agb::{Program, slots_of};
use savespec_snapshots::case;

use crate::*;

const SRAM: Geometry = Chip::Sram32k.geometry();
const FORMER: Identity = Identity::new([1; 32], 2);
const GAME: Identity = Identity::new([7; 32], 2);

/// A medium on which each slot has been saved.
fn played(geometry: Geometry, identity: Identity) -> Memory {
    let mut medium = Memory::new(geometry);
    let save = |slot| Action::Write(slot, noise(slot as u32 + 1, 50), b"menu".into());
    let saves: Vec<_> = (0..identity.slots.into()).map(save).collect();
    Program::Reference.run(&mut medium, identity, &saves).unwrap();
    medium
}

/// Why a start is refused, which must then have written nothing.
fn refusal(bytes: &[u8], identity: Identity) -> Reason {
    let medium = Memory::holding(SRAM, bytes);
    let refusal = Store::start(medium.clone(), identity).unwrap_err();
    assert_eq!(refusal.medium, medium);
    refusal.reason
}

fn assert_empty(store: &Store<impl Medium>) {
    assert!(store.slots().all(|slot| slot == Slot::Empty), "{store:?}");
}

#[test]
fn memory_that_no_game_has_written_is_formatted() {
    let stripes = [[0; 16], [0xff; 16]].concat().repeat(SRAM.size / 32);
    let mostly_ones = noise(1, SRAM.size).into_iter().zip(noise(2, SRAM.size)).map(|(a, b)| a | b);
    let kinds = [vec![0; SRAM.size], vec![], stripes, noise(3, SRAM.size), mostly_ones.collect()];
    for bytes in kinds {
        let medium = Memory::holding(SRAM, bytes);
        assert!(matches!(Store::open(medium.clone(), GAME), Ok(Opened::Blank(_))));
        assert_empty(&Store::start(medium, GAME).unwrap());
    }
}

#[test]
fn the_saves_of_other_games_are_reported_in_any_format() {
    let mut damaged = played(SRAM, FORMER).bytes().to_vec();
    damaged[100] ^= 1;
    let text = b"level 12, gold 250; ".repeat(2000);
    for bytes in [played(SRAM, FORMER).bytes(), &damaged, &[3, 1, 0, 0], &text, &noise(1, 2048)] {
        assert_eq!(refusal(bytes, GAME), Reason::OtherGame);
    }
}

#[test]
fn a_damaged_global_header_is_reported_and_can_be_restored() {
    let original = played(SRAM, GAME);
    let flips = (0..128).map(|at| (at..at + 1, original.bytes()[at] ^ 4));
    for (place, value) in flips.chain([(0..128, 0xff), (0..128, 0x3c)]) {
        let mut bytes = original.bytes().to_vec();
        bytes[place].fill(value);
        assert_eq!(refusal(&bytes, GAME), Reason::Damaged);
        let restored = Store::restore(Memory::holding(SRAM, bytes), GAME).unwrap();
        assert_eq!(restored.into_medium(), original);
    }
}

#[test]
fn headers_that_a_repair_could_mend_are_not_formatted() {
    let mut store = Store::format(Memory::new(SRAM), GAME).unwrap();
    store.write_bytes(0, b"data", b"").unwrap();
    let mut bytes = store.into_medium().bytes().to_vec();
    bytes[60] ^= 1;
    bytes[3 * 128 + 60] ^= 1;
    assert_eq!(refusal(&bytes, GAME), Reason::Damaged);
}

#[test]
fn a_format_that_the_first_release_left_cut_is_finished() {
    let medium = Memory::holding(SRAM, read(case("agb/cut-format.sav")));
    assert_empty(&Store::start(medium.clone(), GAME).unwrap());
    assert_empty(&Store::restore(medium, GAME).unwrap());

    let mut just_begun = played(SRAM, FORMER).bytes().to_vec();
    just_begun[..128].fill(0);
    assert_eq!(refusal(&just_begun, GAME), Reason::OtherGame);
}

#[test]
fn no_cut_in_a_format_shows_a_former_save_or_harms_the_former_game() {
    let kinds = [
        Geometry::new(2048),
        Geometry::new(4096).erased_in(256),
        Geometry::new(2048).written_in(128),
    ];
    for (geometry, slots) in kinds.into_iter().flat_map(|kind| [1, 2, 5].map(|slots| (kind, slots)))
    {
        let former = Identity::new(FORMER.game_id, slots);
        let start = played(geometry, former);
        let saves = Program::Reference.see(&start, former);
        for step in (0..).step_by(7) {
            let medium = Simulated::new(start.clone()).failing(Fault::CutWithGarbage, step, step);
            if Store::format(medium.clone(), GAME).is_ok() {
                break;
            }
            match Store::start(medium.memory(), GAME) {
                Ok(store) => assert_empty(&store),
                Err(refusal) => {
                    assert_eq!(refusal.reason, Reason::OtherGame, "{slots} slots, step {step}");
                    assert_eq!(Program::Reference.see(&refusal.medium, former), saves);
                    assert_eq!(slots_of(&mut Store::start(refusal.medium, former).unwrap()), saves);
                }
            }
        }
    }
}

#[test]
fn a_read_that_fails_once_changes_nothing() {
    let original = played(SRAM, GAME);
    let saves = Program::Reference.see(&original, GAME);
    for step in 0..8 {
        let medium = Simulated::new(original.clone()).failing(Fault::FailedRead, step, 0);
        assert_eq!(slots_of(&mut Store::start(medium.clone(), GAME).unwrap()), saves);
        assert_eq!(medium.wear().steps(), 0);
    }
}

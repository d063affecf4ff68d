//! A seeded part of the long sweep, and random play beside `agb_save`.

use savespec::storage::{Fault, Geometry, Simulated, Sweep};
use savespec_snapshots::agb::Program::{Ours, Reference};
use savespec_snapshots::agb::sweep::{DISK, SMALL, Scene, Trial, can_survive, pairs};

use crate::*;

#[test]
fn any_fault_leaves_the_old_or_the_new() {
    for geometry in Chip::ALL.iter().map(|chip| chip.geometry()).chain([DISK]) {
        let scene = Scene::new(geometry);
        for &fault in Fault::ALL.iter().filter(|&&fault| can_survive(geometry, fault)) {
            for reader in [Ours, Reference] {
                for tally in scene.single_faults(Trial { writer: Ours, reader, fault, steps: 30 }) {
                    assert!(tally.wrong == 0 && tally.new > 0, "{geometry:?}, {reader:?}: {tally}");
                }
            }
        }
    }
}

#[test]
fn a_ruined_sector_is_beyond_small_blocks() {
    let trial = Trial { writer: Ours, reader: Ours, fault: Fault::CutRuiningSector, steps: 30 };
    let [save, ..] = Scene::new(Chip::Sram32k.geometry()).single_faults(trial);
    assert!(save.wrong > 0);
}

#[test]
fn so_do_two_cuts() {
    for reader in [Ours, Reference] {
        let trial = Trial { writer: Ours, reader, fault: Fault::Cut, steps: 25 };
        let tally = Scene::new(Geometry::new(1024)).pairs_of_faults(trial, Fault::Cut);
        assert!(tally.wrong == 0 && tally.old > 0, "{reader:?}: {tally}");
    }
}

#[test]
fn so_do_any_two_faults_in_a_row() {
    let scene = Scene::new(SMALL);
    for (fault, second) in pairs(SMALL) {
        let tally =
            scene.pairs_of_faults(Trial { writer: Ours, reader: Ours, fault, steps: 4 }, second);
        assert_eq!(tally.wrong, 0, "{fault:?}: {tally}");
    }
}

#[test]
fn a_header_whose_write_has_failed_does_not_come_back() {
    for fault in [Fault::CutWithGarbage, Fault::FlippedBit, Fault::StuckBit, Fault::FailedSync] {
        let trial = Trial { writer: Ours, reader: Reference, fault, steps: 16 };
        let tally = Scene::new(SMALL).pairs_of_faults(trial, Fault::CutLosingUnsynced);
        assert_eq!(tally.wrong, 0, "{fault:?}: {tally}");
    }
}

/// `agb_save` cannot open a medium on which a valid header leads to torn metadata, even a replaced one.
#[test]
fn a_ghost_is_safe_before_its_blocks_are_used_again() {
    let identity = Identity::new([7; 32], 1);
    let save = |seed, len| [Action::Write(0, Vec::new(), noise(seed, len))];
    let mut start = Memory::new(SMALL);
    Reference.run(&mut start, identity, &[save(1, 9), save(2, 200)].concat()).unwrap();
    let tally = Sweep::new(start, |medium| Reference.see(&medium.memory(), identity))
        .fault(Fault::FailedSync)
        .second_fault(Fault::CutLosingUnsynced)
        .run_pairs(
            |medium| Ours.run(medium, identity, &save(3, 9)),
            |medium| Ours.run(medium, identity, &save(4, 200)),
        );
    assert!(tally.wrong == 0 && tally.old > 0, "{tally}");
}

/// Elsewhere a ghost follows the header, and the sync before that would cover both.
#[test]
fn a_header_that_is_the_last_write_is_safe_when_the_call_returns() {
    let (image, expect) = recorded("eeprom8k-cut-erase-corrupted");
    let identity = identity(&expect);
    let see = |medium: Simulated| Ours.see(&medium.memory(), identity);
    let into_a_lost_slot = [Action::Write(0, noise(1, 50), noise(2, 9))];
    for fault in [Fault::CutLosingUnsynced, Fault::CutInSync] {
        let sweep = Sweep::new(image.medium().clone(), see).fault(fault);
        let tally = sweep.run(|medium| Ours.run(medium, identity, &into_a_lost_slot));
        assert!(tally.wrong == 0 && tally.new > 0, "{tally}");
    }
}

#[test]
fn the_sweep_finds_the_faults_of_the_reference() {
    let trial = Trial { writer: Reference, reader: Reference, fault: Fault::Cut, steps: 100 };
    let [_, erase, format] = Scene::new(Chip::Flash64k.geometry()).single_faults(trial);
    assert!(erase.wrong > 90 && format.wrong > 0);
}

#[test]
fn random_play_gives_the_same_bytes_with_no_more_writing() {
    let (mut random, identity) = (fastrand::Rng::with_seed(4), Identity::new([7; 32], 3));
    for chip in Chip::ALL[1..].iter().cycle().take(100) {
        let [ours, theirs] = [(); 2].map(|()| Simulated::new(Memory::new(chip.geometry())));
        let block = chip.geometry().erase_unit.unwrap_or(128);
        for _ in 0..4 {
            let mut actions = vec![Action::Erase(random.usize(..3))];
            actions.extend((0..3).map(|_| {
                Action::Write(
                    random.usize(..3),
                    noise(random.u32(1..), random.usize(..block)),
                    noise(9, random.usize(..=block)),
                )
            }));
            random.shuffle(&mut actions);
            Ours.run(ours.clone(), identity, &actions).unwrap();
            Reference.run(theirs.clone(), identity, &actions).unwrap();
            assert!(ours.memory() == theirs.memory(), "{chip}: {actions:?}");
            assert_eq!(
                Ours.see(&theirs.memory(), identity),
                Reference.see(&ours.memory(), identity)
            );
        }
        let save = [Action::Write(0, noise(1, block), noise(2, 9))];
        let [ours, theirs] = [(Ours, ours), (Reference, theirs)].map(|(program, used)| {
            let medium = Simulated::new(used.memory());
            program.run(medium.clone(), identity, &save).map(|()| medium.wear()).unwrap()
        });
        assert_eq!(ours, theirs);
    }
}

#[test]
fn a_save_without_room_changes_nothing() {
    let (mut image, _) = recorded("eeprom8k-nearly-full");
    let (before, room) = (image.clone(), image.slots().unwrap().room());
    let medium = Simulated::new(image.medium().clone());
    assert!(
        Ours.run(
            medium.clone(),
            image.identity().unwrap(),
            &[Action::Write(0, vec![1; room + 1], Vec::new())]
        )
        .is_err()
    );
    assert_eq!(&medium.memory(), before.medium());
    image.change(|store| store.write_bytes(0, &vec![1; room], b"")).unwrap();
}

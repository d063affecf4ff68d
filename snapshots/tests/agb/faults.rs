//! The thirteen recorded faults of `agb_save`, each with our outcome.

use savespec::storage::{Fault, Simulated, Sweep};
use savespec_formats::agb::{Opened, Store};
use savespec_snapshots::agb::{Program, open_or_format, slots_of};

use crate::*;

fn all_agree(seen: &[Seen], load: &Value) -> bool {
    seen.iter().zip(load["slots"].as_array().unwrap()).all(|(seen, verdict)| agrees(seen, verdict))
}

/// Cuts the last operation of a history at every byte. Both programs must see the old or the new.
fn assert_last_step_is_safe(name: &str) {
    let (_, expect) = recorded(name);
    let actions: Vec<_> = expect["history"].as_array().unwrap().iter().map(action).collect();
    let (before, last) = actions.split_at(actions.len() - 1);
    let (mut start, identity) = (blank(&expect), identity(&expect));
    Program::Ours.run(&mut start, identity, before).unwrap();
    for step in (0..).step_by(1 + start.bytes().len() / 16384 * 8) {
        let medium = Simulated::new(start.clone()).failing(Fault::Cut, step, 0);
        let is_done = Program::Ours.run(medium.clone(), identity, last).is_ok();
        for seen in [Program::Ours, Program::Reference]
            .map(|program| program.see(&medium.memory(), identity))
        {
            assert!(
                all_agree(&seen, &expect["load_if_completed"])
                    || (!is_done && all_agree(&seen, &expect["load_before"])),
                "{name}, step {step}"
            );
        }
        if is_done {
            break;
        }
    }
}

/// Saves and erases one slot of a damaged image. No other may change.
fn assert_others_survive(name: &str, slot: usize) {
    let (image, expect) = recorded(name);
    let mut expected = seen(&image);
    let mut store = open_or_format(image.medium().clone(), identity(&expect)).unwrap();
    for round in 1..8 {
        let (data, metadata) = (noise(round, 300), noise(round, 110));
        let (action, result) = match round % 3 {
            1 => (Action::Erase(slot), Seen::Empty),
            _ => (Action::Write(slot, data.clone(), metadata.clone()), Seen::Save(data, metadata)),
        };
        action.on(&mut store).unwrap();
        expected[slot] = result;
        let medium = store.into_medium();
        assert_eq!(Program::Ours.see(&medium, identity(&expect)), expected, "{name}");
        store = open_or_format(medium, identity(&expect)).unwrap();
    }
}

#[test]
fn f1_a_cut_erasure_brings_no_older_save_back() {
    [
        "eeprom8k-cut-erase-older-returns",
        "eeprom8k-cut-erase-phantom",
        "flash64k-cut-erase-older-returns",
    ]
    .into_iter()
    .for_each(assert_last_step_is_safe);
    assert!(matches!(seen(&recorded("eeprom8k-cut-erase-older-returns").0)[0], Seen::Older(..)));
    assert_eq!(seen(&recorded("eeprom8k-cut-erase-phantom").0)[0], Seen::Damaged);
}

#[test]
fn f2_a_slot_without_a_header_harms_no_other() {
    assert_others_survive("eeprom8k-flip-header", 1);
    assert_others_survive("eeprom8k-cut-erase-corrupted", 0);
}

#[test]
fn f3_a_damaged_chain_is_not_released_twice() {
    assert_others_survive("sram32k-flip-data", 0);
    let (mut image, _) = recorded("sram32k-flip-data");
    let saves = |store: &mut Store<Memory>| {
        [0, 1, 2]
            .into_iter()
            .try_for_each(|slot| store.write_bytes(slot, &noise(slot as u32 + 1, 900), b""))
    };
    image.change(saves).unwrap();
    assert_eq!(seen(&image), [1, 2, 3].map(|seed| Seen::Save(noise(seed, 900), Vec::new())));
}

#[test]
fn f4_one_bad_metadata_block_hides_no_other_slot() {
    for name in ["eeprom8k-flip-meta-chain", "eeprom8k-cut-twice-unopenable"] {
        let (image, expect) = recorded(name);
        assert_eq!(expect["load"]["open"], "SlotCorrupted");
        let seen = Program::Ours.see(image.medium(), identity(&expect));
        assert!(
            seen.iter().filter(|seen| **seen == Seen::Damaged).count() <= 1
                && seen.iter().any(|seen| matches!(seen, Seen::Save(..)))
        );
    }
}

#[test]
fn f5_a_flip_in_block_0_wipes_nothing() {
    let (image, expect) = recorded("eeprom8k-flip-global-id");
    let Opened::Damaged(medium) = Store::open(image.medium().clone(), identity(&expect)).unwrap()
    else {
        panic!("not damaged")
    };
    let (original, _) = recorded(expect["from"].as_str().unwrap().trim_end_matches(".sav"));
    assert_eq!(
        &Store::restore(medium, identity(&expect)).unwrap().into_medium(),
        original.medium()
    );
}

#[test]
fn f6_a_cut_format_shows_no_former_save() {
    let (image, expect) = recorded("eeprom8k-filled");
    let successor = Identity::new([b'n'; 32], 3);
    for start in [image.medium().clone(), blank(&expect)] {
        for step in 0..900 {
            let medium = Simulated::new(start.clone()).failing(Fault::Cut, step, 0);
            let _ = Store::format(medium.clone(), successor);
            assert_eq!(
                Program::Reference.see(&medium.memory(), successor),
                [Seen::Empty, Seen::Empty, Seen::Empty]
            );
        }
    }
}

#[test]
fn f7_metadata_chains_do_not_leak() {
    let (_, expect) = recorded("eeprom8k-meta-leak");
    let actions: Vec<_> = expect["history"].as_array().unwrap().iter().map(action).collect();
    assert!(Program::Reference.run(blank(&expect), identity(&expect), &actions).is_err());
    Program::Ours.run(blank(&expect), identity(&expect), &[&actions[..]; 9].concat()).unwrap();
}

#[test]
fn f8_a_game_may_carry_on_after_a_storage_error() {
    let (_, expect) = recorded("eeprom8k-error-then-continue");
    let actions: Vec<_> = expect["history"].as_array().unwrap().iter().map(action).collect();
    let [before @ .., failing, next] = &actions[..] else { panic!("too short") };
    let mut start = blank(&expect);
    Program::Ours.run(&mut start, identity(&expect), before).unwrap();
    let mut failures = 0;
    for (fault, step) in
        (0..512).flat_map(|step| [(Fault::FailedWrite, step), (Fault::FlippedBit, step)])
    {
        let medium = Simulated::new(start.clone()).failing(fault, step, step);
        let mut store = open_or_format(medium.clone(), identity(&expect)).unwrap();
        failures += usize::from(failing.on(&mut store).is_err());
        next.on(&mut store).unwrap();
        let seen = Program::Reference.see(&medium.memory(), identity(&expect));
        assert!(
            seen.iter().all(|seen| matches!(seen, Seen::Save(..))) && seen == slots_of(&mut store)
        );
    }
    // A failure in one of the two headers is reported. One in the data is worked around.
    assert_eq!(failures, 2 * 2 * 128);
}

#[test]
fn f9_forged_pointers_and_lengths_damage_one_slot_at_most() {
    for (name, slot) in [
        ("cycle", 0),
        ("cycle-self", 0),
        ("next-out-of-range", 0),
        ("meta-cycle", 2),
        ("meta-length-huge", 0),
        ("data-length-huge", 0),
    ] {
        assert_others_survive(&format!("eeprom8k-{name}"), slot);
    }
    let seen = seen(&recorded("eeprom8k-meta-pointer-out-of-range").0);
    assert!(seen.iter().filter(|seen| matches!(seen, Seen::Save(..))).count() >= 2);
}

#[test]
fn f10_a_listed_save_can_be_read() {
    for name in ["eeprom8k-chain-short", "eeprom8k-data-crc32-wrong"] {
        assert!(!matches!(
            recorded(name).0.slots().unwrap().slot(0).unwrap(),
            savespec_formats::agb::Slot::Saved(_)
        ));
    }
    (0..3).for_each(|slot| assert_others_survive("eeprom8k-chain-cross-linked", slot));
}

#[test]
fn f11_the_draft_is_read_and_converted_both_ways() {
    let (mut image, expect) = recorded("eeprom8k-pre-release");
    let (draft, mut released) = (image.clone(), blank(&expect));
    let actions: Vec<_> = expect["history"].as_array().unwrap().iter().map(action).collect();
    Program::Reference.run(&mut released, identity(&expect), &actions).unwrap();
    assert_eq!(seen(&image), Program::Reference.see(&released, identity(&expect)));
    image.set_draft(false).unwrap();
    assert_eq!(Program::Reference.see(image.medium(), identity(&expect)), seen(&draft));
    image.set_draft(true).unwrap();
    assert_eq!(image, draft);
}

#[test]
fn f12_the_generation_may_wrap() {
    let (image, expect) = recorded("eeprom8k-generation-max");
    let save = action(&expect["then"][1]["ops"][1]);
    let medium = Simulated::new(image.medium().clone()).failing(Fault::Cut, 256, 0);
    assert!(
        Program::Ours.run(medium.clone(), identity(&expect), std::slice::from_ref(&save)).is_err()
    );
    let Action::Write(slot, data, metadata) = save else { panic!("no save") };
    assert_eq!(
        Program::Ours.see(&medium.memory(), identity(&expect))[slot],
        Seen::Save(data, metadata)
    );
}

#[test]
fn f13_no_torn_header_passes_its_crc() {
    assert_last_step_is_safe("eeprom8k-cut-crc16-collision");
    let (image, expect) = recorded("eeprom8k-cut-crc16-collision");
    assert!(all_agree(&seen(&image), &expect["load_before"]));
}

/// The spare is first overwritten with a block that no tear can mix with, which must reach the
/// medium before the header does.
#[test]
fn f13_nor_does_it_where_writes_can_be_lost() {
    let (_, expect) = recorded("eeprom8k-cut-crc16-collision");
    let actions: Vec<_> = expect["history"].as_array().unwrap().iter().map(action).collect();
    let (before, last) = actions.split_at(actions.len() - 1);
    let identity = identity(&expect);
    let mut start = blank(&expect);
    Program::Ours.run(&mut start, identity, before).unwrap();
    for seed in 0..16 {
        let see = |medium: Simulated| Program::Reference.see(&medium.memory(), identity);
        let sweep = Sweep::new(start.clone(), see).fault(Fault::CutLosingUnsynced);
        let tally =
            sweep.sample(seed, u64::MAX).run(|medium| Program::Ours.run(medium, identity, last));
        assert_eq!(tally.wrong, 0, "{tally}");
    }
}

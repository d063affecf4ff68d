//! Operations and faults against a model in memory.

use savespec::arbitrary::Unstructured;
use savespec::storage::{Fault, Geometry, Memory, Simulated};
use savespec_formats::agb::Identity;
use savespec_formats::proffie::Store;

use crate::agb::{Action, Program, Seen, noise};

/// Garbage is left out, since one time in 65,536 it passes a CRC-16.
const FAULTS: [Fault; 8] = [
    Fault::Cut,
    Fault::CutLosingUnsynced,
    Fault::FailedWrite,
    Fault::FlippedBit,
    Fault::CutInSync,
    Fault::FailedSync,
    Fault::FailedRead,
    Fault::StuckBit,
];

/// Two numbers for the operation, the fault, and its step.
type Step = (u16, u8, u8, u16);

/// After any fault a store holds the old or the new, and the new if it said so.
pub fn stores(data: &[u8]) {
    let mut input = Unstructured::new(data);
    let kind: u8 = input.arbitrary().unwrap_or_default();
    let steps: Vec<Step> =
        (0..input.len() / 6).take(24).filter_map(|_| input.arbitrary().ok()).collect();
    let geometry = [
        Geometry::new(2048),
        Geometry::new(2048).written_in(8),
        Geometry::new(4096).erased_in(256),
    ][usize::from(kind / 2 % 3)];
    if kind.is_multiple_of(2) { slots(geometry, &steps) } else { two_files(geometry, &steps) }
}

fn failing(memory: &Memory, &(.., choice, step): &Step) -> Simulated {
    let fault = FAULTS[usize::from(choice) % FAULTS.len()];
    let counts_calls = matches!(fault, Fault::CutInSync | Fault::FailedSync | Fault::FailedRead);
    let steps = if counts_calls { 24 } else { 3000 };
    Simulated::new(memory.clone()).failing(fault, u64::from(step % steps), choice.into())
}

fn slots(geometry: Geometry, steps: &[Step]) {
    let (identity, mut memory) = (Identity::new([1; 32], 2), Memory::new(geometry));
    let mut model = vec![Seen::Empty; 2];
    for (seed, step) in (1..).zip(steps) {
        let (slot, mut next) = (usize::from(step.0 % 2), model.clone());
        let (data, metadata) =
            (noise(seed, usize::from(step.0 / 2 % 600)), noise(seed + 99, step.1.into()));
        let action;
        (action, next[slot]) = if step.1 % 5 == 4 {
            (Action::Erase(slot), Seen::Empty)
        } else {
            (Action::Write(slot, data.clone(), metadata.clone()), Seen::Save(data, metadata))
        };
        let medium = failing(&memory, step);
        let is_done = Program::Ours.run(medium.clone(), identity, &[action]).is_ok();
        memory = medium.memory();
        let seen = Program::Ours.see(&memory, identity);
        assert!(
            seen == next || (!is_done && seen == model),
            "{seen:?} is neither {model:?} nor {next:?}"
        );
        assert_eq!(Program::Reference.see(&memory, identity), seen);
        model = seen;
    }
}

fn two_files(geometry: Geometry, steps: &[Step]) {
    let store = |card: &Simulated| {
        Store::new(card.part(0..geometry.size / 2), card.part(geometry.size / 2..geometry.size))
    };
    let (mut memory, mut model) = (Memory::new(geometry), None);
    for step in steps {
        let (payload, card) =
            (noise(u32::from(step.1) + 1, usize::from(step.0 % 600)), failing(&memory, step));
        let is_done = store(&card).write(&payload).is_ok();
        memory = card.memory();
        let seen = store(&Simulated::new(memory.clone())).read().unwrap();
        assert!(seen == Some(payload) || (!is_done && seen == model));
        model = seen;
    }
}

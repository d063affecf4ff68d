//! Power cuts during saves, erasures and formats.

use savespec::storage::{Fault, Geometry, Memory, Simulated, Sweep, Tally};
use savespec_formats::agb::Identity;

use super::{Action, Program, Seen, noise, see_with_ours};

/// Who writes, who reads after each fault, and at how many steps of an operation it is tried.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    /// The program whose work is interrupted.
    pub writer: Program,
    /// The program that looks at the medium afterwards.
    pub reader: Program,
    /// What goes wrong.
    pub fault: Fault,
    /// The most steps to try; they are chosen with a fixed seed.
    pub steps: u64,
}

/// A file whose blocks are whole sectors.
pub const DISK: Geometry = Geometry::new(16 * 512).written_in(512);

/// A medium on which pairs of faults are quick to try, with room to go around two worn blocks.
pub const SMALL: Geometry = Geometry::new(1536);

/// A ruined sector takes the neighbours of a smaller block with it, which no store can help.
pub fn can_survive(geometry: Geometry, fault: Fault) -> bool {
    fault != Fault::CutRuiningSector || geometry.erase_unit.unwrap_or(geometry.write_unit) >= 512
}

/// Every pair of the faults that can be survived on such a medium.
pub fn pairs(geometry: Geometry) -> impl Iterator<Item = (Fault, Fault)> {
    let faults =
        move || Fault::ALL.iter().copied().filter(move |&fault| can_survive(geometry, fault));
    faults().flat_map(move |first| faults().map(move |second| (first, second)))
}

/// A medium with saves, some of them replaced, and what can be done to it.
pub struct Scene {
    medium: Memory,
    identity: Identity,
    /// The identity that formats the medium anew.
    successor: Identity,
    saves: Vec<Action>,
}

impl Scene {
    /// A scene that fits the medium.
    ///
    /// # Panics
    /// If the medium has fewer than four blocks.
    pub fn new(geometry: Geometry) -> Self {
        let block = geometry.erase_unit.unwrap_or(geometry.write_unit.max(128));
        let write = |slot, seed, data, metadata| {
            Action::Write(slot, noise(seed, data), noise(seed + 1, metadata))
        };
        let (slots, before, saves) = match geometry.size / block {
            ..8 => (1, vec![write(0, 1, 0, 40), write(0, 3, 0, 50)], vec![write(0, 5, 100, 60)]),
            8..16 => (
                2,
                vec![write(1, 1, 0, 9), write(0, 3, 0, 7), write(0, 5, 90, block)],
                vec![write(0, 7, 70, block)],
            ),
            _ => (
                3,
                vec![write(1, 1, 90, 9), write(0, 3, 60, 7), write(0, 5, block + 9, block)],
                vec![write(0, 7, block + 70, block + 5), write(2, 9, 30, 12)],
            ),
        };
        let (mut medium, identity) = (Memory::new(geometry), Identity::new([b'a'; 32], slots));
        Program::Reference.run(&mut medium, identity, &before).expect("room for the saves");
        Self { medium, identity, successor: Identity::new([b'b'; 32], slots), saves }
    }

    fn sweep(&self, trial: Trial) -> Sweep<'_, [Vec<Seen>; 2]> {
        let see = move |medium: Simulated| {
            [self.identity, self.successor].map(|identity| match trial.reader {
                // Our store must cope with what cannot be read; `agb_save` makes no such claim.
                Program::Ours => see_with_ours(medium.restarted(), identity),
                Program::Reference => trial.reader.see(&medium.memory(), identity),
            })
        };
        Sweep::new(self.medium.clone(), see).fault(trial.fault).sample(1, trial.steps)
    }

    /// The outcomes of the saves, of an erasure and of a format.
    pub fn single_faults(&self, trial: Trial) -> [Tally; 3] {
        let run = |identity, action: &Action| {
            self.sweep(trial)
                .run(|medium| trial.writer.run(medium, identity, std::slice::from_ref(action)))
        };
        let mut saves = Tally::default();
        self.saves.iter().for_each(|save| saves += run(self.identity, save));
        [saves, run(self.identity, &Action::Erase(0)), run(self.successor, &Action::Open)]
    }

    /// The outcomes of a fault in any operation, followed by `second_fault` in any other.
    pub fn pairs_of_faults(&self, trial: Trial, second_fault: Fault) -> Tally {
        let last = usize::from(self.identity.slots) - 1;
        let operations = [
            (self.identity, self.saves[0].clone()),
            (self.identity, Action::Write(last, Vec::new(), noise(11, 20))),
            (self.identity, Action::Erase(0)),
            (self.successor, Action::Open),
        ];
        let run = |(identity, action): &(Identity, Action), medium| {
            trial.writer.run(medium, *identity, std::slice::from_ref(action))
        };
        let mut tally = Tally::default();
        for (first, second) in
            operations.iter().flat_map(|first| operations.iter().map(move |second| (first, second)))
        {
            tally += self
                .sweep(trial)
                .second_fault(second_fault)
                .run_pairs(|medium| run(first, medium), |medium| run(second, medium));
        }
        tally
    }
}

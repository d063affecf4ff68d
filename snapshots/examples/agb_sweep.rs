//! Fails every agb operation in every way, and prints the table of `docs/agb-store.md`.

use std::process::ExitCode;

use savespec::storage::{Fault, Geometry, Tally};
use savespec_formats::agb::Chip;
use savespec_snapshots::agb::Program::{self, Ours, Reference};
use savespec_snapshots::agb::sweep::{DISK, SMALL, Scene, Trial, can_survive, pairs};

/// Enough for every step of an operation, except on flash.
const STEPS: u64 = 3000;
/// The steps of each operation of a pair.
const STEPS_OF_A_PAIR: u64 = 16;

/// The faults that a cartridge can have. `agb_save` is made for nothing else.
const OF_CARTRIDGES: [Fault; 5] =
    [Fault::Cut, Fault::CutWithGarbage, Fault::FailedWrite, Fault::FlippedBit, Fault::StuckBit];

/// Who writes and who reads in each column.
const COLUMNS: [(Program, Program); 3] = [(Ours, Ours), (Ours, Reference), (Reference, Reference)];

fn single_faults(geometries: &[Geometry], trial: Trial) -> Tally {
    let mut sum = Tally::default();
    for &geometry in geometries {
        Scene::new(geometry).single_faults(trial).into_iter().for_each(|tally| sum += tally);
    }
    sum
}

/// Prints a row, and returns the first wrong outcome of our store.
fn row(
    name: &str,
    with_reference: bool,
    run: impl Fn(Program, Program) -> Tally,
) -> Option<String> {
    let mut first_wrong = None;
    let cells = COLUMNS.map(|(writer, reader)| {
        if writer == Reference && !with_reference {
            return String::new();
        }
        let tally = run(writer, reader);
        if writer == Ours {
            first_wrong = first_wrong.take().or(tally.first_wrong.clone());
        }
        format!("{} of {}", tally.wrong, tally.trials())
    });
    println!("| {name} | {} |", cells.join(" | "));
    first_wrong
}

fn main() -> ExitCode {
    // `agb_save` panics on some of the media that it leaves, which the table counts.
    std::panic::set_hook(Box::new(|_| {}));
    println!("| Wrong outcomes | savespec | savespec, read by `agb_save` | `agb_save` |");
    println!("|---|---|---|---|");
    let mut failures = Vec::new();
    for &fault in Fault::ALL {
        let all = Chip::ALL.iter().map(|chip| chip.geometry()).chain([DISK]);
        let geometries: Vec<_> = all.filter(|&geometry| can_survive(geometry, fault)).collect();
        failures.extend(row(
            &format!("`{fault:?}`"),
            OF_CARTRIDGES.contains(&fault),
            |writer, reader| {
                single_faults(&geometries, Trial { writer, reader, fault, steps: STEPS })
            },
        ));
    }
    let geometry = SMALL;
    failures.extend(row("Any two in a row, on 1.5 KiB", false, |writer, reader| {
        let mut sum = Tally::default();
        // To `agb_save` a block that cannot be read is an error, so only our store is asked.
        let is_asked = |&(first, second): &(Fault, Fault)| {
            reader == Ours || ![first, second].contains(&Fault::CutLeavingUnreadable)
        };
        for (fault, second) in pairs(geometry).filter(is_asked) {
            let trial = Trial { writer, reader, fault, steps: STEPS_OF_A_PAIR };
            sum += Scene::new(geometry).pairs_of_faults(trial, second);
        }
        sum
    }));
    failures.iter().for_each(|failure| eprintln!("{failure}"));
    ExitCode::from(u8::from(!failures.is_empty()))
}

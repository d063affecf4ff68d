//! Cuts the power at every byte of every agb operation, and prints the table of `docs/agb.md`.

use std::process::ExitCode;

use savespec::storage::{Fault, Geometry, Tally};
use savespec_formats::agb::Chip;
use savespec_snapshots::agb::Program::{Ours, Reference};
use savespec_snapshots::agb::sweep::{Scene, Trial};

fn main() -> ExitCode {
    // `agb_save` panics on some of the media that it leaves, which the table counts.
    std::panic::set_hook(Box::new(|_| {}));
    let trials =
        |fault| {
            [(Ours, Ours), (Ours, Reference), (Reference, Reference)]
                .map(|(writer, reader)| Trial { writer, reader, fault, steps: u64::MAX })
        };
    let mut failures = Vec::new();
    let mut row = |name: String, tallies: [&Tally; 3]| {
        println!(
            "| {name} | {} |",
            tallies.map(|tally| format!("{} of {}", tally.wrong, tally.trials())).join(" | ")
        );
        failures.extend(tallies[..2].iter().filter_map(|tally| tally.first_wrong.clone()));
    };
    println!(
        "| Wrong outcomes | savespec | savespec, read by `agb_save` | `agb_save` |\n|---|---|---|---|"
    );
    let mut garbage = [Tally::default(), Tally::default(), Tally::default()];
    for chip in Chip::ALL {
        let scene = Scene::new(chip.geometry());
        let tallies = trials(Fault::Cut).map(|trial| scene.single_faults(trial));
        for (index, operation) in ["save", "erase", "format"].iter().enumerate() {
            row(format!("{chip}, {operation}"), tallies.each_ref().map(|tallies| &tallies[index]));
        }
        for (sum, trial) in garbage.iter_mut().zip(trials(Fault::CutWithGarbage)) {
            scene.single_faults(trial).into_iter().for_each(|tally| *sum += tally);
        }
    }
    row("All of these, with garbage in the interrupted unit".into(), garbage.each_ref());
    let scene = Scene::new(Geometry::new(1024));
    row(
        "1 KiB, every pair of cuts".into(),
        trials(Fault::Cut).map(|trial| scene.pairs_of_faults(trial, Fault::Cut)).each_ref(),
    );
    failures.iter().for_each(|failure| eprintln!("{failure}"));
    ExitCode::from(u8::from(!failures.is_empty()))
}

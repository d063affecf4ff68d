//! `repair`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use indicatif::{ProgressBar, ProgressFinish};
use savespec_formats::table::SaveFormat;

use crate::change::Destination;
use crate::exit::{About, Outcome};
use crate::global::Global;
use crate::input::Input;

#[derive(Args)]
pub struct Repair {
    /// The save, or a folder of saves
    path: PathBuf,
    #[command(flatten)]
    destination: Destination,
    /// Take the content as it is, after a hex editor say, and compute its checksums anew
    #[arg(long)]
    reseal: bool,
}

pub fn run(args: &Repair, global: &Global) -> Outcome {
    args.destination.require_choice()?;
    args.destination.for_each_save(&args.path, global, |path| {
        let input = Input::open(path, global).about(path)?;
        // The search for a wrong character can take many seconds.
        let spinner = ProgressBar::new_spinner()
            .with_message("working out the repair")
            .with_finish(ProgressFinish::AndClear);
        spinner.enable_steady_tick(Duration::from_millis(200));
        let mend = if args.reseal { SaveFormat::reseal } else { SaveFormat::repair };
        mend(input.format, &input.source, &global.settings).about(path)
    })
}

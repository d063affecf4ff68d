//! `repair`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use indicatif::{ProgressBar, ProgressFinish};
use savespec::save::SaveFormat;

use crate::change::Destination;
use crate::context::Context;
use crate::exit::{About, Outcome};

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

pub fn run(args: &Repair, context: &Context) -> Outcome {
    args.destination.require_choice()?;
    args.destination.for_each_save(&args.path, context, |path| {
        let save = context.open(path)?;
        // The search for a wrong character can take many seconds.
        let spinner = ProgressBar::new_spinner()
            .with_message("working out the repair")
            .with_finish(ProgressFinish::AndClear);
        spinner.enable_steady_tick(Duration::from_millis(200));
        let mend = if args.reseal { SaveFormat::reseal } else { SaveFormat::repair };
        mend(save.format, &save.source, &context.limits).about(path)
    })
}

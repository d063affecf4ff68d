//! `repair`.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use savespec::save::SaveFormat;

use crate::change::Destination;
use crate::context::Context;
use crate::exit::{About, Outcome};
use crate::progress::Progress;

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
        // The change keeps its source, and the spinner must not outlive this call.
        let progress = Arc::new(Progress::start("working out the repair"));
        let listener = Arc::downgrade(&progress);
        let source = args.destination.prepare(save.source).with_progress(move |text| {
            listener.upgrade().iter().for_each(|progress| progress.show(text));
        });
        let mend = if args.reseal { SaveFormat::reseal } else { SaveFormat::repair };
        mend(save.format, &source, &context.limits).about(path)
    })
}

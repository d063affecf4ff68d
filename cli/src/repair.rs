//! `repair`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use indicatif::{ProgressBar, ProgressFinish};

use crate::agb::game_id;
use crate::args::Global;
use crate::change::Destination;
use crate::exit::{About, Outcome};
use crate::input::Input;
use crate::proffie::Pick;

#[derive(Args)]
pub struct Repair {
    /// The save, or a folder of saves
    path: PathBuf,
    #[command(flatten)]
    destination: Destination,
    /// agb: the game's identifier, for a global header that cannot correct itself
    #[arg(long, value_parser = game_id)]
    id: Option<[u8; 32]>,
    /// agb: the game's number of slots, likewise
    #[arg(long, value_name = "N")]
    slots: Option<u8>,
    #[command(flatten)]
    pick: Pick,
    /// Vortex: keep the modes of a file whose hash is wrong, as far as they parse
    #[arg(long)]
    unverified: bool,
}

pub fn run(args: &Repair, global: &Global) -> Outcome {
    args.destination.require_choice()?;
    let mut settings = global.settings();
    settings.unverified = args.unverified;
    (settings.game_id, settings.slots, settings.pick) =
        (args.id, args.slots, args.pick.side(&args.path, global)?);
    args.destination.for_each_save(&args.path, global, |path| {
        let input = Input::open(path, global).about(path)?;
        // The search for a wrong character can take many seconds.
        let spinner = ProgressBar::new_spinner()
            .with_message("working out the repair")
            .with_finish(ProgressFinish::AndClear);
        spinner.enable_steady_tick(Duration::from_millis(200));
        input.format.repair(&input.source, &settings).about(path)
    })
}

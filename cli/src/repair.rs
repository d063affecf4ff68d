//! `repair`.

use std::path::PathBuf;

use clap::Args;

use crate::agb::game_id;
use crate::args::Global;
use crate::change::Destination;
use crate::exit::{About, Outcome};
use crate::input::Input;

#[derive(Args)]
pub struct Repair {
    /// The save
    path: PathBuf,
    #[command(flatten)]
    destination: Destination,
    /// agb: the game's identifier, for a global header that cannot correct itself
    #[arg(long, value_parser = game_id)]
    id: Option<[u8; 32]>,
    /// agb: the game's number of slots, likewise
    #[arg(long, value_name = "N")]
    slots: Option<u8>,
}

pub fn run(args: &Repair, global: &Global) -> Outcome {
    args.destination.require_choice()?;
    let input = Input::open(&args.path, global).about(&args.path)?;
    let mut settings = global.settings();
    (settings.game_id, settings.slots) = (args.id, args.slots);
    args.destination.carry_out(&input.format.repair(&input.source, &settings).about(&args.path)?)
}

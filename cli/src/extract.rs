//! `extract`.

use std::path::PathBuf;

use clap::Args;

use crate::args::Global;
use crate::exit::{About, Outcome, Status};
use crate::input::Input;
use crate::output::Output;

#[derive(Args)]
pub struct Extract {
    /// The save
    path: PathBuf,
    #[command(flatten)]
    output: Output,
    /// NetHack: the Nth state line, counted from 0 [default: the last]
    #[arg(long, value_name = "N")]
    state: Option<u64>,
    /// NetHack: the last state that is not past this turn
    #[arg(long, value_name = "T", conflicts_with = "state")]
    turn: Option<i32>,
    /// agb and Vortex: the slot, counted from 0
    #[arg(long, value_name = "N")]
    slot: Option<usize>,
    /// agb: the metadata instead of the data
    #[arg(long)]
    metadata: bool,
    /// agb: of a damaged slot, the intact save before it
    #[arg(long)]
    older: bool,
}

pub fn run(args: &Extract, global: &Global) -> Outcome {
    let path = &crate::search::only_save(&args.path, global)?;
    let input = Input::open(path, global).about(path)?;
    let mut settings = global.settings();
    (settings.state, settings.turn) = (args.state, args.turn);
    (settings.slot, settings.metadata, settings.older) = (args.slot, args.metadata, args.older);
    args.output.write_built(&input.format.extract(&input.source, &settings).about(path)?)?;
    Ok(Status::Done)
}

//! `extract`.

use std::path::PathBuf;

use clap::Args;

use crate::exit::{About, Outcome, Status};
use crate::global::Global;
use crate::input::Input;
use crate::output::Output;

#[derive(Args)]
pub struct Extract {
    /// The save
    path: PathBuf,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: &Extract, global: &Global) -> Outcome {
    let path = &crate::search::only_save(&args.path, global)?;
    let input = Input::open(path, global).about(path)?;
    args.output.write_built(&input.format.extract(&input.source, &global.settings).about(path)?)?;
    Ok(Status::Done)
}

//! `extract`.

use std::path::PathBuf;

use clap::Args;

use crate::context::Context;
use crate::exit::{About, Outcome, Status};
use crate::output::Output;

#[derive(Args)]
pub struct Extract {
    /// The save
    path: PathBuf,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: &Extract, context: &Context) -> Outcome {
    let path = &crate::search::only_save(&args.path, context)?;
    let save = context.open(path)?;
    args.output.write_built(&save.format.extract(&save.source, &context.limits).about(path)?)?;
    Ok(Status::Done)
}

//! `mdiff apply`, `encode` and `show`.

use std::path::PathBuf;

use clap::{Subcommand, ValueEnum};
use savespec_formats::mdiff::{self, Dialect};

use crate::context::Context;
use crate::exit::{About, Outcome, Status};
use crate::input::read;
use crate::message::warn;
use crate::output::{Output, print};

pub const EXAMPLES: &[&str] =
    &["savespec mdiff encode old.bin new.bin -o change.diff", "savespec mdiff show change.diff"];

#[derive(Subcommand)]
pub enum Command {
    /// Apply a diff of any dialect
    Apply {
        /// The old state
        old: PathBuf,
        /// The diff, as raw bytes
        diff: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Make the diff between any two files
    Encode {
        /// The old state
        old: PathBuf,
        /// The new state
        new: PathBuf,
        #[command(flatten)]
        output: Output,
        /// The dialect to write; only beta3 has a checksum
        #[arg(long, default_value = "beta3")]
        dialect: DialectName,
    },
    /// List the commands of a diff, with their bits and the list order
    Show {
        /// The diff, as raw bytes
        diff: PathBuf,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum DialectName {
    Beta1,
    Beta2,
    Beta3,
}

pub fn run(command: &Command, context: &Context) -> Outcome {
    let limits = context.limits;
    match command {
        Command::Apply { old, diff, output } => {
            let mut new = Vec::new();
            let applied =
                mdiff::apply_into(&read(old, &limits)?, &read(diff, &limits)?, &mut new, &limits)
                    .about(diff)?;
            if applied.is_suspect() {
                let warning = "the diff ends without a checksum or has bytes after its end; no \
                    game writes that, and damage can look like it";
                warn(warning);
            }
            output.write(&new)?;
        }
        Command::Encode { old, new, output, dialect } => {
            let dialect = match dialect {
                DialectName::Beta1 => Dialect::Beta1,
                DialectName::Beta2 => Dialect::Beta2,
                DialectName::Beta3 => Dialect::Beta3,
            };
            output.write(&mdiff::encode(&read(old, &limits)?, &read(new, &limits)?, dialect))?;
        }
        Command::Show { diff: path } => {
            let (listing, error) = mdiff::listing(&read(path, &limits)?, &limits);
            print(listing)?;
            error.map_or(Ok(()), Err).about(path)?;
        }
    }
    Ok(Status::Done)
}

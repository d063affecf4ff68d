//! The commands that every format has. Each keeps its own arguments.

use clap::Subcommand;

use crate::context::Context;
use crate::exit::{Outcome, Status};
use crate::{dump, explain, extract, output, repair, spec, values, verify};

/// In the help, a format's own commands come before those with this rank.
const LAST: usize = 900;

#[derive(Subcommand)]
pub enum Command {
    /// Show what is in a save, and what its program will do with it
    Inspect(verify::Inspect),
    /// Check everything in saves and in folders of saves
    Verify(verify::Verify),
    /// Show every byte with its field, value and meaning, and mark damage
    Explain(explain::Explain),
    /// Print a save as JSON that can be edited
    Dump(dump::Dump),
    /// Make a save from such JSON, with lengths and checksums recomputed
    Build(dump::Build),
    /// Print values of a save
    Get(values::Get),
    /// Change values of a save, with lengths and checksums recomputed
    Set(values::Set),
    /// List the fields in which two saves differ; the exit code is 1 if there are any
    Diff(values::Diff),
    /// Write the payload of a save to a file
    Extract(extract::Extract),
    /// Mend a save, and say what was kept and what was lost
    Repair(repair::Repair),
    /// Describe the formats: a list, reference pages, Kaitai Struct files
    #[command(subcommand, display_order = LAST)]
    Spec(spec::Command),
    /// Print the completion script for a shell
    #[command(display_order = LAST + 1)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// `command_line` is the whole program's, which the completions describe.
pub fn run(command: &Command, context: &Context, mut command_line: clap::Command) -> Outcome {
    match command {
        Command::Inspect(args) => verify::inspect(args, context),
        Command::Verify(args) => verify::verify(args, context),
        Command::Explain(args) => explain::run(args, context),
        Command::Dump(args) => dump::dump(args, context),
        Command::Build(args) => dump::build(args, context),
        Command::Get(args) => values::get(args, context),
        Command::Set(args) => values::set(args, context),
        Command::Diff(args) => values::diff(args, context),
        Command::Extract(args) => extract::run(args, context),
        Command::Repair(args) => repair::run(args, context),
        Command::Spec(command) => spec::run(command, context),
        Command::Completions { shell } => {
            let name = command_line.get_name().to_owned();
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut command_line, name, &mut script);
            output::print_bytes(&script).map(|()| Status::Done)
        }
    }
}

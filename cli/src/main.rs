//! The `savespec` command: arguments, files and printing.

mod agb;
mod args;
mod change;
mod commit;
mod dump;
mod editor;
mod exit;
mod explain;
mod extract;
mod input;
mod interrupt;
mod mdiff;
mod nethack;
mod output;
mod ownership;
mod parallel;
mod proffie;
mod repair;
mod search;
mod shell;
mod spec;
mod values;
mod verify;
mod vortex;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use exit::{Outcome, Status};

fn main() -> ExitCode {
    let cli = Cli::parse();
    run(cli).unwrap_or_else(|failure| failure.report()).into()
}

fn run(Cli { command, global }: Cli) -> Outcome {
    match command {
        Command::Verify(args) => verify::verify(&args, &global),
        Command::Inspect(args) => verify::inspect(&args, &global),
        Command::Explain(args) => explain::run(&args, &global),
        Command::Dump(args) => dump::dump(&args, &global),
        Command::Build(args) => dump::build(&args, &global),
        Command::Get(args) => values::get(&args, &global),
        Command::Set(args) => values::set(&args, &global),
        Command::Diff(args) => values::diff(&args, &global),
        Command::Spec(command) => spec::run(&command),
        Command::Extract(args) => extract::run(&args, &global),
        Command::Repair(args) => repair::run(&args, &global),
        Command::Agb(command) => agb::run(&command, &global),
        Command::Proffie(command) => proffie::run(&command, &global),
        Command::Vortex(command) => vortex::run(&command, &global),
        Command::Mdiff(command) => mdiff::run(&command, &global),
        Command::Nethack(command) => nethack::run(&command, &global),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "savespec", &mut script);
            output::print_bytes(&script).map(|()| Status::Done)
        }
    }
}

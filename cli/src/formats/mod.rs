//! What the four built-in formats add to the command line.

mod agb;
mod editor;
pub mod help;
mod mdiff;
mod nethack;
mod proffie;
mod vortex;

use clap::Subcommand;
pub use nethack::share_files_with_games;
use savespec::save::SaveFormat;

use crate::context::Context;
use crate::exit::Outcome;
use help::examples;

#[derive(Subcommand)]
pub enum Command {
    /// Apply, make and list the diffs of NetHack 4
    #[command(subcommand, after_help = examples(mdiff::EXAMPLES))]
    Mdiff(mdiff::Command),
    /// Work with NetHack 4 logs
    #[command(subcommand, after_help = examples(nethack::EXAMPLES))]
    Nethack(nethack::Command),
    /// Work with Game Boy Advance saves of games built with agb
    #[command(subcommand, after_help = examples(agb::EXAMPLES))]
    Agb(agb::Command),
    /// Work with the saves of ProffieOS lightsabers
    #[command(subcommand, after_help = examples(proffie::EXAMPLES))]
    Proffie(proffie::Command),
    /// Work with the saves of Vortex LED gloves and flow toys
    #[command(subcommand, after_help = examples(vortex::EXAMPLES))]
    Vortex(vortex::Command),
}

pub fn run(command: &Command, context: &Context) -> Outcome {
    match command {
        Command::Mdiff(command) => mdiff::run(command, context),
        Command::Nethack(command) => nethack::run(command, built_in(context), context),
        Command::Agb(command) => agb::run(command, built_in(context), context),
        Command::Proffie(command) => proffie::run(command, built_in(context), context),
        Command::Vortex(command) => vortex::run(command, built_in(context), context),
    }
}

fn built_in<F: SaveFormat>(context: &Context) -> &'static F {
    context.format().expect("only the program with the built-in formats has their commands")
}

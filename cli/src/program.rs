//! A command line for a list of formats.

use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use clap::{ArgMatches, Args, Command, FromArgMatches, Subcommand};
use savespec::Format;
use savespec_formats::table::{self, SaveFormat};

use crate::exit::{Failure, Outcome};
use crate::extension::{Extension, FlagGroup, OwnCommand};
use crate::global::{Global, GlobalFlags};
use crate::{formats, shared, shell};

const EXIT_CODES: &str = "\
Exit codes:
  0  done, or sound
  1  damage found, or the input cannot give what was asked
  2  wrong usage, an I/O error, an unknown format or a limit exceeded";

/// A program with all the shared commands, for the formats that it is given.
///
/// The [crate's page](crate) has an example.
#[must_use = "a program does nothing until it is run"]
pub struct Program {
    name: &'static str,
    command_line: Command,
    formats: Vec<&'static dyn SaveFormat>,
    extensions: &'static [Extension],
}

impl Program {
    /// A program without formats. Help, completions and suggested commands call it `name`.
    pub fn new(name: &'static str) -> Self {
        let command_line = shared::Command::augment_subcommands(Command::new(name));
        let command_line = GlobalFlags::augment_args(command_line)
            .about("Verify, explain, edit and repair files")
            .after_help(EXIT_CODES)
            .max_term_width(100)
            .subcommand_required(true)
            .arg_required_else_help(true);
        Self { name, command_line, formats: Vec::new(), extensions: &[] }
    }

    /// The `savespec` command itself, with its four formats and their own commands.
    pub fn savespec() -> Self {
        let plain = Self::new("savespec").version(env!("CARGO_PKG_VERSION"));
        Self {
            command_line: formats::help::add_to(plain.command_line, EXIT_CODES),
            formats: table::FORMATS.into(),
            extensions: formats::EXTENSIONS,
            ..plain
        }
    }

    /// Adds `--version`, which prints this.
    pub fn version(self, version: &'static str) -> Self {
        Self { command_line: self.command_line.version(version), ..self }
    }

    /// Adds the format of the files that hold one `T`.
    ///
    /// `name` is for `--format` and for JSON. `title` says what the files are, such as
    /// `"ZIP archive"`. A file is told by its magics and checksums, or else by `name` as its
    /// extension. Where two formats fit equally well, the one that was added first is taken.
    pub fn format<T: Format + 'static>(mut self, name: &'static str, title: &'static str) -> Self {
        // A program's formats are needed until it ends.
        self.formats.push(Box::leak(Box::new(table::declared::<T>(name, title))));
        self
    }

    /// Does what the process's arguments say, and returns the exit code for `main`.
    ///
    /// After `--help` or a mistake in the arguments it ends the process itself.
    pub fn run(self) -> ExitCode {
        shell::set_program(self.name);
        let matches = self.whole_command_line().get_matches();
        self.carry_out(&matches).unwrap_or_else(Failure::report).into()
    }

    fn flag_groups(&self) -> impl Iterator<Item = &'static FlagGroup> {
        self.extensions.iter().flat_map(|extension| extension.flags)
    }

    fn own_commands(&self) -> impl Iterator<Item = &'static OwnCommand> {
        self.extensions.iter().flat_map(|extension| extension.commands)
    }

    fn whole_command_line(&self) -> Command {
        let names = PossibleValuesParser::new(self.formats.iter().map(|format| format.name()));
        let line = self.command_line.clone().mut_arg("format", |flag| flag.value_parser(names));
        let line = self.flag_groups().fold(line, |line, group| group.add_to(line));
        self.own_commands().fold(line, |line, command| command.add_to(line))
    }

    fn carry_out(&self, matches: &ArgMatches) -> Outcome {
        let flags = GlobalFlags::from_arg_matches(matches)?;
        let mut global = Global::new(self.formats.clone(), &flags)?;
        self.flag_groups().try_for_each(|group| group.apply(matches, &mut global))?;

        let own = self.own_commands().find_map(|command| {
            Some((command.run)(matches.subcommand_matches(command.name)?, &global))
        });
        let outcome = own.unwrap_or_else(|| {
            let command = shared::Command::from_arg_matches(matches)?;
            shared::run(&command, &global, self.whole_command_line())
        });
        self.flag_groups().for_each(|group| group.warn_if_unused(matches, &global));
        outcome
    }
}

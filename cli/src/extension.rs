//! What a format adds to the command line: flags of the shared commands, and commands of its own.

use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command};

use crate::exit::Outcome;
use crate::global::Global;
use crate::message::warn;

pub struct Extension {
    pub flags: &'static [FlagGroup],
    pub commands: &'static [OwnCommand],
}

/// Flags that only some formats know.
pub trait Flags: Args {
    /// The shared command that takes them; `None` if every command does.
    const COMMAND: Option<&'static str>;
    const FORMATS: &'static [&'static str];

    fn apply(self, global: &mut Global);
}

/// A type with [`Flags`], as data.
pub struct FlagGroup {
    command: Option<&'static str>,
    formats: &'static [&'static str],
    add_to: fn(Command) -> Command,
    apply: fn(&ArgMatches, &mut Global) -> Outcome<()>,
}

impl FlagGroup {
    pub const fn of<F: Flags>() -> Self {
        Self {
            command: F::COMMAND,
            formats: F::FORMATS,
            add_to: F::augment_args,
            apply: |matches, global| {
                F::from_arg_matches(matches)?.apply(global);
                Ok(())
            },
        }
    }

    pub fn add_to(&self, command_line: Command) -> Command {
        match self.command {
            Some(name) => command_line.mut_subcommand(name, self.add_to),
            None => (self.add_to)(command_line),
        }
    }

    /// The part of the command line that holds these flags, if the command takes them.
    fn own<'a>(&self, matches: &'a ArgMatches) -> Option<&'a ArgMatches> {
        self.command.map_or(Some(matches), |name| matches.subcommand_matches(name))
    }

    pub fn apply(&self, matches: &ArgMatches, global: &mut Global) -> Outcome<()> {
        self.own(matches).map_or(Ok(()), |own| (self.apply)(own, global))
    }

    /// Warns of each of the flags that was given, if all the saves were of other formats.
    pub fn warn_if_unused(&self, matches: &ArgMatches, global: &Global) {
        let opened = global.opened_formats();
        let is_unused = !opened.is_empty() && self.formats.iter().all(|own| !opened.contains(own));
        let Some(own) = self.own(matches).filter(|_| is_unused) else { return };
        for flag in (self.add_to)(Command::new("")).get_arguments() {
            if own.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine) {
                warn(format_args!(
                    "--{} had no effect, since it is only for {} saves",
                    flag.get_long().unwrap_or_default(),
                    self.formats.join(" and ")
                ));
            }
        }
    }
}

/// A command with subcommands, such as `agb`.
pub struct OwnCommand {
    pub name: &'static str,
    pub about: &'static str,
    pub examples: &'static [&'static str],
    pub add_subcommands: fn(Command) -> Command,
    pub run: fn(&ArgMatches, &Global) -> Outcome,
}

impl OwnCommand {
    pub fn add_to(&self, command_line: Command) -> Command {
        let command = (self.add_subcommands)(Command::new(self.name))
            .about(self.about)
            .after_help(examples(self.examples))
            .subcommand_required(true)
            .arg_required_else_help(true);
        command_line.subcommand(command)
    }
}

/// The end of a help page.
pub fn examples(lines: &[&str]) -> String {
    format!("Examples:\n  {}", lines.join("\n  "))
}

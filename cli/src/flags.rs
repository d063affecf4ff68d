//! The flags that formats add to the shared commands.

use clap::builder::PossibleValuesParser;
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command};
use savespec::Escaped;
use savespec::save::{Flag, Operation, SaveFormat};

use crate::context::{COMMON_HEADING, Context};
use crate::exit::{Failure, Outcome};
use crate::message::warn;

/// A flag, which several formats may share.
struct Offer {
    name: &'static str,
    /// The shared command that takes it; `None` if every command does.
    command: Option<&'static str>,
    arg: Arg,
    /// Each format that takes it, and what it means there.
    meanings: Vec<(&'static str, &'static str)>,
}

/// The flags of all the formats of a program.
pub struct FormatFlags(Vec<Offer>);

fn command_of(flag: &Flag<'_>) -> Option<&'static str> {
    match flag.operation {
        Operation::Extract => Some("extract"),
        Operation::Repair => Some("repair"),
        _ => None,
    }
}

fn arg_of(flag: &Flag<'_>) -> Arg {
    let mut arg = Arg::new(flag.name).long(flag.name);
    if command_of(flag).is_none() {
        arg = arg.global(true).help_heading(COMMON_HEADING);
    }
    match flag.placeholder {
        None => arg.action(ArgAction::SetTrue),
        Some(placeholder) if flag.choices.is_empty() => arg.value_name(placeholder),
        Some(placeholder) => {
            let choices = PossibleValuesParser::new(flag.choices.iter().copied());
            arg.value_name(placeholder).value_parser(choices).ignore_case(true)
        }
    }
}

/// The part of the command line that holds the flag `name`, if the user gave it.
fn given<'a>(matches: &'a ArgMatches, command: Option<&str>, name: &str) -> Option<&'a ArgMatches> {
    let own = command.map_or(Some(matches), |command| matches.subcommand_matches(command))?;
    (own.value_source(name) == Some(ValueSource::CommandLine)).then_some(own)
}

impl FormatFlags {
    pub fn of(formats: &mut [Box<dyn SaveFormat>]) -> Self {
        let mut offers: Vec<Offer> = Vec::new();
        for format in formats {
            let format_name = format.name();
            for flag in format.flags() {
                let name = flag.name;
                let command = command_of(&flag);
                let meaning = (format_name, flag.help);
                match offers.iter_mut().find(|offer| (offer.name, offer.command) == (name, command))
                {
                    Some(shared) => shared.meanings.push(meaning),
                    None => {
                        let arg = arg_of(&flag);
                        offers.push(Offer { name, command, arg, meanings: vec![meaning] });
                    }
                }
            }
        }
        Self(offers)
    }

    pub fn add_to(&self, command_line: Command) -> Command {
        self.0.iter().fold(command_line, |command_line, offer| {
            let meanings = offer.meanings.iter().map(|(format, help)| format!("{format}: {help}"));
            let arg = offer.arg.clone().help(meanings.collect::<Vec<_>>().join("; "));
            match offer.command {
                Some(name) => command_line.mut_subcommand(name, |command| command.arg(arg)),
                None => command_line.arg(arg),
            }
        })
    }

    /// Warns of each flag that was given, if all the saves were of formats that do not take it.
    pub fn warn_of_unused(&self, matches: &ArgMatches, context: &Context) {
        let opened = context.opened_formats();
        for Offer { name, command, meanings, .. } in &self.0 {
            let formats: Vec<_> = meanings.iter().map(|(format, _)| *format).collect();
            let is_unused = !opened.is_empty() && formats.iter().all(|own| !opened.contains(own));
            if is_unused && given(matches, *command, name).is_some() {
                let formats = formats.join(" and ");
                warn(format_args!("--{name} had no effect, since it is only for {formats} saves"));
            }
        }
    }
}

/// Gives a format the values of its flags, and tells whether one of them is about a single save.
pub fn apply(matches: &ArgMatches, format: &mut dyn SaveFormat) -> Outcome<bool> {
    let mut is_about_one_save = false;
    for mut flag in format.flags() {
        let name = flag.name;
        let Some(own) = given(matches, command_of(&flag), name) else { continue };
        let value = flag.placeholder.and_then(|_| own.get_one::<String>(name));
        let value = value.map_or("", String::as_str);
        flag.set(value).map_err(|error| {
            let value = Escaped(value.as_bytes());
            Failure::usage(format_args!("invalid value '{value}' for --{name}: {error}"))
        })?;
        is_about_one_save |= flag.is_about_one_save;
    }
    Ok(is_about_one_save)
}

//! A command line for a list of formats.

use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use clap::{ArgMatches, Args, Command, FromArgMatches, Subcommand};
use savespec::Format;
use savespec::save::{Declaration, SaveFormat};

use crate::context::{CommonFlags, Context};
use crate::exit::{Failure, Outcome};
use crate::flags::{self, FormatFlags};
use crate::{shared, shell};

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
    formats: Vec<Box<dyn SaveFormat>>,
    own_commands: Vec<Box<OwnCommands>>,
}

/// Carries out a command line, if it names one of some subcommands.
type OwnCommands = dyn Fn(&ArgMatches, &Context) -> Option<Outcome>;

impl Program {
    /// A program without formats. Help, completions and suggested commands call it `name`.
    pub fn new(name: &'static str) -> Self {
        let command_line = shared::Command::augment_subcommands(Command::new(name));
        let command_line = CommonFlags::augment_args(command_line)
            .about("Verify, explain, edit and repair files")
            .after_help(EXIT_CODES)
            .max_term_width(100)
            .subcommand_required(true)
            .arg_required_else_help(true);
        Self { name, command_line, formats: Vec::new(), own_commands: Vec::new() }
    }

    /// The `savespec` command itself, with its four formats and their own commands.
    #[cfg(feature = "formats")]
    pub fn savespec() -> Self {
        use crate::formats;

        let mut program = Self::new("savespec").version(env!("CARGO_PKG_VERSION"));
        program.formats = savespec_formats::formats();
        program.command_line = formats::help::add_to(program.command_line, EXIT_CODES);
        formats::share_files_with_games();
        program.commands(formats::run)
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
    pub fn format<T: Format + 'static>(self, name: &'static str, title: &'static str) -> Self {
        self.save_format(Declaration::of::<T>(name, title))
    }

    /// Adds a format that has checks, repairs or flags of its own.
    pub fn save_format(mut self, format: impl SaveFormat) -> Self {
        self.formats.push(Box::new(format));
        self
    }

    /// Adds the variants of a clap enum as subcommands, which `run` carries out.
    ///
    /// ```no_run
    /// use std::path::PathBuf;
    ///
    /// use savespec_cli::{Context, Destination, Outcome, Program, clap};
    /// # #[savespec::format]
    /// # #[brw(little, magic = b"GOLD")]
    /// # struct Purse { gold: u32 }
    ///
    /// #[derive(clap::Subcommand)]
    /// enum Own {
    ///     /// Fill a purse
    ///     Fill {
    ///         file: PathBuf,
    ///         #[command(flatten)]
    ///         destination: Destination,
    ///     },
    /// }
    ///
    /// fn run(Own::Fill { file, destination }: &Own, context: &Context) -> Outcome {
    ///     destination.carry_out(file, || {
    ///         let save = context.open(file)?;
    ///         Ok(save.format.set(&save.source, &context.limits, &["gold=9999".parse()?])?)
    ///     })
    /// }
    ///
    /// Program::new("purse").format::<Purse>("purse", "purse of gold").commands(run).run();
    /// ```
    pub fn commands<C: Subcommand + 'static>(mut self, run: fn(&C, &Context) -> Outcome) -> Self {
        // clap would take the enum's doc comment for that of the whole program.
        let about = self.command_line.get_about().cloned().unwrap_or_default();
        self.command_line = C::augment_subcommands(self.command_line).about(about);
        self.own_commands.push(Box::new(move |matches, context| {
            C::has_subcommand(matches.subcommand_name()?).then(|| {
                let command = C::from_arg_matches(matches)?;
                run(&command, context)
            })
        }));
        self
    }

    /// Does what the process's arguments say, and returns the exit code for `main`.
    ///
    /// After `--help` or a mistake in the arguments it ends the process itself.
    pub fn run(self) -> ExitCode {
        shell::set_program(self.name);
        self.carry_out().unwrap_or_else(Failure::report).into()
    }

    fn carry_out(mut self) -> Outcome {
        let flags = FormatFlags::of(&mut self.formats);
        let names = PossibleValuesParser::new(self.formats.iter().map(|format| format.name()));
        let command_line = self.command_line.mut_arg("format", |flag| flag.value_parser(names));
        let command_line = flags.add_to(command_line);
        let matches = command_line.clone().get_matches();

        let context = context_of(&matches, self.formats)?;
        let own = self.own_commands.iter().find_map(|run| run(&matches, &context));
        let outcome = own.unwrap_or_else(|| {
            shared::run(&shared::Command::from_arg_matches(&matches)?, &context, command_line)
        });
        flags.warn_of_unused(&matches, &context);
        outcome
    }
}

fn context_of(matches: &ArgMatches, mut formats: Vec<Box<dyn SaveFormat>>) -> Outcome<Context> {
    let mut is_about_one_save = false;
    for format in &mut formats {
        is_about_one_save |= flags::apply(matches, &mut **format)?;
    }
    // A program's formats are needed until it ends.
    let formats = formats.into_iter().map(|format| &*Box::leak(format)).collect();
    let mut context = Context::new(formats, &CommonFlags::from_arg_matches(matches)?)?;
    context.is_about_one_save = is_about_one_save;
    Ok(context)
}

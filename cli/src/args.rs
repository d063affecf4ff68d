//! The top of the command line. Each command keeps its own arguments.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use savespec::Limits;
use savespec_formats::agb::Chip;
use savespec_formats::proffie::Firmware;
use savespec_formats::table::{self, SaveFormat, Settings};
use savespec_formats::vortex::Defaults;

use crate::exit::Outcome;
use crate::{
    agb, dump, explain, extract, mdiff, nethack, proffie, repair, spec, values, verify, vortex,
};

const AFTER_HELP: &str = "\
Examples:
  savespec verify saves/                       check every save in a folder
  savespec inspect game.sav                    see what is in one
  savespec explain game.sav --html game.html   browse its bytes
  savespec repair game.sav --in-place          mend it, and keep a backup
  savespec dump game.sav > game.json           edit it as JSON, and then:
  savespec build game.json -o new.sav

Exit codes:
  0  done, or sound
  1  damage found, or the input cannot give what was asked
  2  wrong usage, an I/O error, an unknown format or a limit exceeded";

/// Verify, explain, edit and repair game and device saves.
#[derive(Parser)]
#[command(name = "savespec", version, after_help = AFTER_HELP, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub global: Global,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show what is in a save, and what its program will do with it
    #[command(
        after_help = "Examples:\n  savespec inspect game.sav\n  savespec inspect card/ --json"
    )]
    Inspect(verify::Inspect),
    /// Check everything in saves and in folders of saves
    #[command(
        after_help = "Examples:\n  savespec verify saves/\n  savespec verify a.nhgame b.vortex --json"
    )]
    Verify(verify::Verify),
    /// Show every byte with its field, value and meaning, and mark damage
    #[command(
        after_help = "Examples:\n  savespec explain game.sav --html game.html\n  savespec explain game.sav --range 0x80..0x100"
    )]
    Explain(explain::Explain),
    /// Print a save as JSON that can be edited
    #[command(after_help = "Examples:\n  savespec dump game.sav > game.json")]
    Dump(dump::Dump),
    /// Make a save from such JSON, with lengths and checksums recomputed
    #[command(after_help = "Examples:\n  savespec build game.json -o new.sav")]
    Build(dump::Build),
    /// Print values of a save
    #[command(
        after_help = "Examples:\n  savespec get game.nhgame\n  savespec get game.nhgame header.summary"
    )]
    Get(values::Get),
    /// Change values of a save, with lengths and checksums recomputed
    #[command(after_help = "Examples:\n  savespec set game.nhgame header.file.status=save")]
    Set(values::Set),
    /// List the fields in which two saves differ; the exit code is 1 if there are any
    #[command(after_help = "Examples:\n  savespec diff before.sav after.sav")]
    Diff(values::Diff),
    /// Write the payload of a save to a file
    #[command(
        after_help = "Examples:\n  savespec extract game.sav --slot 0 -o slot.bin\n  savespec extract game.nhgame --turn 500 -o state.bin"
    )]
    Extract(extract::Extract),
    /// Mend a save, and say what was kept and what was lost
    #[command(
        after_help = "Examples:\n  savespec repair game.sav --dry-run\n  savespec repair game.sav --in-place"
    )]
    Repair(repair::Repair),
    /// Apply, make and list the diffs of NetHack 4
    #[command(subcommand)]
    #[command(
        after_help = "Examples:\n  savespec mdiff encode old.bin new.bin -o change.diff\n  savespec mdiff show change.diff"
    )]
    Mdiff(mdiff::Command),
    /// Work with NetHack 4 logs
    #[command(subcommand)]
    #[command(
        after_help = "Examples:\n  savespec nethack watch game.nhgame\n  savespec nethack rewind game.nhgame --back 3 --in-place"
    )]
    Nethack(nethack::Command),
    /// Work with Game Boy Advance saves of games built with agb
    #[command(subcommand)]
    #[command(
        after_help = "Examples:\n  savespec agb put game.sav slot.bin --slot 1\n  savespec agb convert 3ds.sav --bare -o game.sav"
    )]
    Agb(agb::Command),
    /// Work with the saves of ProffieOS lightsabers
    #[command(subcommand)]
    #[command(
        after_help = "Examples:\n  savespec proffie set card/ volume=1500\n  savespec proffie edit card/"
    )]
    Proffie(proffie::Command),
    /// Work with the saves of Vortex LED gloves and flow toys
    #[command(subcommand)]
    #[command(
        after_help = "Examples:\n  savespec vortex export modes.vortex --link\n  savespec vortex convert duo.bin -o modes.vortex"
    )]
    Vortex(vortex::Command),
    /// Describe the formats: a list, reference pages, Kaitai Struct files
    #[command(subcommand)]
    #[command(after_help = "Examples:\n  savespec spec kaitai agb > agb.ksy")]
    Spec(spec::Command),
    /// Print the completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Options of every command")]
pub struct Global {
    /// Take the input for this format instead of detecting it
    #[arg(long, global = true, value_name = "NAME", value_parser = format_parser())]
    pub format: Option<&'static dyn SaveFormat>,
    #[arg(skip)]
    pub sought: Option<&'static dyn SaveFormat>,
    /// Most bytes of a state, a line or a decompressed payload [default: 64M]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    max_payload: Option<usize>,
    /// Most bytes of a file that is read whole; logs are streamed [default: 16M]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    max_file: Option<usize>,
    /// Deepest nesting of JSON, up to 1000 [default: 128]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1000))]
    max_depth: Option<u16>,
    /// agb: the save chip, where the file does not tell
    #[arg(long, global = true, value_name = "CHIP", value_parser = agb::chip_parser())]
    medium: Option<Chip>,
    /// ProffieOS: the firmware's install time [default: that of the newest valid file]
    #[arg(long, global = true, value_name = "TEXT")]
    install_time: Option<String>,
    /// ProffieOS: the firmware has KEEP_SAVEFILES_WHEN_PROGRAMMING, and ignores install times
    #[arg(long, global = true)]
    keep: bool,
    /// ProffieOS: the firmware is version 6 or older, and knows only plain text
    #[arg(long, global = true)]
    v6: bool,
    /// Vortex: the default arguments that a file of version 1.1 means [default: old]
    #[arg(long, global = true, value_name = "TABLE", value_parser = vortex::defaults_parser())]
    defaults: Option<Defaults>,
}

impl Global {
    /// For a command of one format, which in a folder looks at that format alone.
    pub fn only(&self, name: &str) -> Outcome<Self> {
        Ok(Self { sought: Some(table::find(name)?), ..self.clone() })
    }

    pub fn limits(&self) -> Limits {
        let mut limits = Limits::DEFAULT;
        limits.max_payload = self.max_payload.unwrap_or(limits.max_payload);
        limits.max_file = self.max_file.unwrap_or(limits.max_file);
        limits.max_depth = self.max_depth.map_or(limits.max_depth, usize::from);
        limits
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.limits = self.limits();
        (settings.chip, settings.defaults) = (self.medium, self.defaults);
        settings.firmware = self.install_time.as_deref().map(Firmware::strict).unwrap_or_default();
        (settings.firmware.keeps, settings.firmware.is_version_6) = (self.keep, self.v6);
        settings
    }
}

pub fn format_parser() -> impl TypedValueParser<Value = &'static dyn SaveFormat> {
    PossibleValuesParser::new(table::FORMATS.iter().map(|format| format.name()))
        .try_map(|name| table::find(&name))
}

/// A number of bytes, in decimal or after `0x` in hex, with `K`, `M` or `G` for powers of 1024.
pub fn size(text: &str) -> Result<usize, &'static str> {
    let unit = text.chars().last().and_then(|last| "KMG".find(last.to_ascii_uppercase()));
    let digits = &text[..text.len() - usize::from(unit.is_some())];
    let number = digits
        .strip_prefix("0x")
        .map_or_else(|| digits.parse(), |hex| usize::from_str_radix(hex, 16));
    let size = number
        .ok()
        .and_then(|number| number.checked_mul(unit.map_or(1, |unit| 1024 << (10 * unit))));
    size.ok_or("write a number of bytes, such as 4096, 0x1000, 32K or 128M")
}

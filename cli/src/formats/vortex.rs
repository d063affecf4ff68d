//! The commands for LED gloves and flow toys.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, FromArgMatches, Subcommand, ValueEnum};
use savespec::render::{self, Tone};
use savespec::{Error, ErrorKind, Result};
use savespec_formats::Account;
use savespec_formats::vortex::{self, Device, Image, Save, text};

use super::flags;
use crate::exit::{About, Failure, Outcome, Status};
use crate::extension::{Extension, FlagGroup, OwnCommand};
use crate::global::Global;
use crate::input::{Input, read};
use crate::message::{say, shown, warn};
use crate::output::{Output, print};

pub const EXTENSION: Extension = Extension {
    flags: &[FlagGroup::of::<flags::VortexDefaults>(), FlagGroup::of::<flags::VortexUnverified>()],
    commands: &[COMMAND],
};

const COMMAND: OwnCommand = OwnCommand {
    name: "vortex",
    about: "Work with the saves of Vortex LED gloves and flow toys",
    examples: &[
        "savespec vortex export modes.vortex --link",
        "savespec vortex convert duo.bin -o modes.vortex",
    ],
    add_subcommands: Command::augment_subcommands,
    run: |matches, global| run(&Command::from_arg_matches(matches)?, global),
};

#[derive(Subcommand)]
enum Command {
    /// Print the engine's own JSON, or share links for the web editor
    Export {
        /// A save, a mode or an image
        file: PathBuf,
        /// Print one link for each mode
        #[arg(long)]
        link: bool,
        /// Only this mode, counted from 0
        #[arg(long, value_name = "N")]
        mode: Option<usize>,
    },
    /// Make a file from the engine's JSON, share links or a listing of the sharing site
    Import {
        /// A file with the text, or a link itself
        json: PathBuf,
        #[command(flatten)]
        target: Target,
    },
    /// Convert between saves, modes and device images; several inputs are joined
    Convert {
        /// Saves, modes or images
        #[arg(required = true)]
        files: Vec<PathBuf>,
        /// Make it a file of today's version that keeps the timing of old patterns
        #[arg(long)]
        upgrade: bool,
        /// Also take the old modes in the unused slots of an image
        #[arg(long)]
        leftovers: bool,
        #[command(flatten)]
        target: Target,
    },
}

#[derive(Args)]
struct Target {
    #[command(flatten)]
    output: Output,
    /// What to write [default: by the extension .vortex, .vtxmode or .bin; modes for a folder]
    #[arg(long, value_name = "KIND")]
    to: Option<Kind>,
    /// Check the limits of this device [default for an image: by the number of LEDs]
    #[arg(long, value_parser = device_parser())]
    device: Option<Device>,
    /// Repeat or drop patterns to fit the LEDs of that device
    #[arg(long, requires = "device")]
    fit: bool,
    /// Only this mode, counted from 0
    #[arg(long, value_name = "N")]
    mode: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// A .vortex file
    Save,
    /// A .vtxmode file
    Mode,
    /// A folder with a .vtxmode file for each mode
    Modes,
    /// The storage of a device, in today's layout
    Image,
}

fn device_parser() -> impl TypedValueParser<Value = Device> {
    PossibleValuesParser::new(Device::ALL.iter().map(|device| device.name()))
        .try_map(|name| Device::named(&name).ok_or("no such device"))
}

/// The modes of a file, and whether it is a lone mode.
fn load(path: &Path, leftovers: bool, global: &Global) -> Outcome<(Save, bool)> {
    let settings = &global.settings;
    let document =
        vortex::read_file(&Input::open_as("vortex", path, global)?.source, settings).about(path)?;
    let mut save = document.save().about(path)?;
    let warnings = document
        .check(settings.defaults)
        .into_iter()
        .filter(|finding| finding.severity > savespec::Severity::Note);
    warnings
        .for_each(|warning| say(format_args!("{}: {}", shown(path), render::finding(&warning))));
    save.modes.extend(document.image().filter(|_| leftovers).iter().flat_map(Image::leftovers));
    Ok((save, document.is_mode()))
}

fn select(save: &mut Save, mode: Option<usize>) -> Result<()> {
    let Some(index) = mode else { return Ok(()) };
    let missing = || {
        Error::new(
            ErrorKind::Absent,
            format_args!(
                "there is no mode {index}: there are {}, counted from 0",
                save.modes.len()
            ),
        )
    };
    save.modes = vec![save.modes.get(index).cloned().ok_or_else(missing)?];
    Ok(())
}

fn run(command: &Command, global: &Global) -> Outcome {
    let (chosen, mut account) = (global.settings.defaults, Account::default());
    match command {
        Command::Export { file, link, mode } => {
            let (mut save, is_mode) = load(file, false, global)?;
            select(&mut save, *mode).about(file)?;
            let defaults = save.header.version.defaults_or(chosen);
            print(match &save.modes[..] {
                modes if *link => {
                    modes.iter().map(|mode| text::link(mode, defaults) + "\n").collect()
                }
                [only] if is_mode || mode.is_some() => {
                    format!("{:#}\n", text::mode_json(only, defaults))
                }
                _ => format!("{:#}\n", text::save_json(&save, defaults)),
            })?;
            Ok(Status::Done)
        }
        Command::Import { json, target } => {
            let link = json.to_str().filter(|text| text.contains("import=") && !json.exists());
            let imported = match link {
                Some(link) => text::import(link.as_bytes(), &global.limits())?,
                None => {
                    text::import(&read(json, &global.limits())?, &global.limits()).about(json)?
                }
            };
            account.lost = imported.lost;
            target.write(imported.save, imported.is_mode, account)
        }
        Command::Convert { files, upgrade, leftovers, target } => {
            let mut loaded = files
                .iter()
                .map(|path| load(path, *leftovers, global))
                .collect::<Outcome<Vec<_>>>()?;
            if *upgrade
                || loaded.iter().any(|(save, _)| save.header.version != loaded[0].0.header.version)
            {
                loaded.iter_mut().try_for_each(|(save, _)| save.upgrade(chosen, &mut account))?;
            }
            let header = loaded.iter().find(|(_, is_mode)| !is_mode).unwrap_or(&loaded[0]).0.header;
            let modes = loaded.iter().flat_map(|(save, _)| save.modes.clone()).collect();
            target.write(
                Save { header, modes, rest: Vec::new() },
                matches!(loaded[..], [(_, true)]),
                account,
            )
        }
    }
}

impl Target {
    fn kind(&self, is_mode: bool) -> Kind {
        let out = &self.output.out;
        let has =
            |wanted: &str| out.extension().is_some_and(|own| own.eq_ignore_ascii_case(wanted));
        let named = [("vortex", Kind::Save), ("vtxmode", Kind::Mode), ("bin", Kind::Image)]
            .into_iter()
            .find(|(extension, _)| has(extension));
        let is_folder = out.is_dir() || out.to_string_lossy().ends_with(std::path::is_separator);
        let natural = if is_mode || self.mode.is_some() { Kind::Mode } else { Kind::Save };
        self.to
            .or(is_folder.then_some(Kind::Modes))
            .or(named.map(|(_, kind)| kind))
            .unwrap_or(natural)
    }

    /// Everything is checked and encoded before the first byte is written.
    fn write(&self, mut save: Save, is_mode: bool, mut account: Account) -> Outcome {
        let kind = self.kind(is_mode);
        select(&mut save, self.mode)?;
        let most_leds = save.modes.iter().map(|mode| mode.leds).max().unwrap_or(0);
        match self.device {
            Some(device) if self.fit => save.fit(device.leds(), &mut account)?,
            // A loader misreads a save whose modes differ, and repeating patterns loses nothing.
            None if matches!(kind, Kind::Save | Kind::Image) => {
                save.fit(most_leds, &mut account)?
            }
            _ => {}
        }
        if let Some(device) = self.device {
            let checked = if kind == Kind::Modes {
                save.modes.iter().try_for_each(|mode| device.check_mode(mode))
            } else {
                device.check(&save)
            };
            let hint = if save.modes.iter().any(|mode| mode.leds != device.leds()) {
                "; add --fit to repeat or drop patterns"
            } else {
                ""
            };
            checked.map_err(|error| Error::new(error.kind(), format_args!("{error}{hint}")))?;
        } else if let Some(Err(error)) = Device::with_leds(most_leds)
            .filter(|_| matches!(kind, Kind::Save | Kind::Mode))
            .map(|device| device.check(&save))
        {
            warn(format_args!("the device with that many LEDs cannot take it: {error}"));
        }
        let mode_file = |mode: &vortex::Mode| mode.to_file(save.header.version);
        match (kind, &save.modes[..]) {
            (Kind::Save, _) => self.output.write(&save.to_file()?)?,
            (Kind::Mode, [only]) => self.output.write(&mode_file(only)?)?,
            (Kind::Mode, modes) => {
                return Err(Failure::usage(format_args!(
                    "there are {} modes; pick one with --mode N, or write them all with --to modes",
                    modes.len()
                )));
            }
            (Kind::Modes, modes) => {
                self.write_folder(&modes.iter().map(mode_file).collect::<Result<Vec<_>>>()?)?
            }
            (Kind::Image, _) => {
                let device = self
                    .device
                    .or(Device::with_leds(most_leds))
                    .ok_or_else(|| Failure::usage("say which device with --device"))?;
                self.output.write(Image::new(device, &save)?.bytes())?;
            }
        }
        account.done.iter().for_each(|step| say(format_args!("note: {step}")));
        account
            .lost
            .iter()
            .for_each(|what| say(format_args!("{} {what}", Tone::Bad.paint("lost:"))));
        Ok(Status::Done)
    }

    fn write_folder(&self, files: &[Vec<u8>]) -> Outcome<()> {
        let Output { out, force } = &self.output;
        let outputs: Vec<_> = (0..files.len())
            .map(|index| Output {
                out: out.join(format!("mode-{index:03}.vtxmode")),
                force: *force,
            })
            .collect();
        outputs.iter().try_for_each(Output::check_free)?;
        std::fs::create_dir_all(out).about(out)?;
        outputs.iter().zip(files).try_for_each(|(output, bytes)| output.write(bytes))
    }
}

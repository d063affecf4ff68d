//! The commands for LED gloves and flow toys.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Subcommand, ValueEnum};
use savespec::Severity;
use savespec::render::{self, Tone};
use savespec_formats::Account;
use savespec_formats::vortex::{
    Conversion, Device, Document, Image, Loaded, OutputKind, Vortex, text,
};

use crate::context::Context;
use crate::exit::{About, Outcome, Status};
use crate::input::read;
use crate::message::{say, shown, warn};
use crate::output::{Output, print};

pub const EXAMPLES: &[&str] = &[
    "savespec vortex export modes.vortex --link",
    "savespec vortex convert duo.bin -o modes.vortex",
];

#[derive(Subcommand)]
pub enum Command {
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
pub struct Target {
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

pub fn run(command: &Command, format: &Vortex, context: &Context) -> Outcome {
    let mut account = Account::default();
    match command {
        Command::Export { file, link, mode } => {
            let mut loaded = load(file, false, format, context)?;
            mode.map_or(Ok(()), |index| loaded.keep_only(index)).about(file)?;
            print(exported(&loaded, *link, format))?;
            Ok(Status::Done)
        }
        Command::Import { json, target } => {
            let limits = &context.limits;
            let link = json.to_str().filter(|text| text.contains("import=") && !json.exists());
            let imported = match link {
                Some(link) => text::import(link.as_bytes(), limits)?,
                None => text::import(&read(json, limits)?, limits).about(json)?,
            };
            account.lost = imported.lost;
            target.write(Loaded::new(imported.save, imported.is_mode), account)
        }
        Command::Convert { files, upgrade, leftovers, target } => {
            let parts = files.iter().map(|path| load(path, *leftovers, format, context));
            let parts = parts.collect::<Outcome<_>>()?;
            let joined = Loaded::join(parts, *upgrade, format.defaults, &mut account)?;
            target.write(joined, account)
        }
    }
}

fn load(path: &Path, leftovers: bool, format: &Vortex, context: &Context) -> Outcome<Loaded> {
    let document = Document::read(&context.open_as(format, path)?, &context.limits).about(path)?;
    let mut save = document.save().about(path)?;
    for finding in document.check(format.defaults) {
        if finding.severity > Severity::Note {
            say(format_args!("{}: {}", shown(path), render::finding(&finding)));
        }
    }
    save.modes.extend(document.image().filter(|_| leftovers).iter().flat_map(Image::leftovers));
    Ok(Loaded::new(save, document.is_mode()))
}

fn exported(Loaded { save, is_mode, .. }: &Loaded, as_links: bool, format: &Vortex) -> String {
    let defaults = save.header.version.defaults_or(format.defaults);
    match &save.modes[..] {
        modes if as_links => modes.iter().map(|mode| text::link(mode, defaults) + "\n").collect(),
        [only] if *is_mode => format!("{:#}\n", text::mode_json(only, defaults)),
        _ => format!("{:#}\n", text::save_json(save, defaults)),
    }
}

impl Target {
    fn kind(&self, is_mode: bool) -> OutputKind {
        let out = &self.output.out;
        let has =
            |wanted: &str| out.extension().is_some_and(|own| own.eq_ignore_ascii_case(wanted));
        let is_folder = out.is_dir() || out.to_string_lossy().ends_with(std::path::is_separator);
        match self.to {
            Some(Kind::Save) => OutputKind::Save,
            Some(Kind::Mode) => OutputKind::Mode,
            Some(Kind::Modes) => OutputKind::Modes,
            Some(Kind::Image) => OutputKind::Image,
            None if is_folder => OutputKind::Modes,
            None if has("bin") => OutputKind::Image,
            None if has("vtxmode") || (is_mode && !has("vortex")) => OutputKind::Mode,
            None => OutputKind::Save,
        }
    }

    /// Everything is checked and encoded before the first byte is written.
    fn write(&self, mut loaded: Loaded, mut account: Account) -> Outcome {
        self.mode.map_or(Ok(()), |index| loaded.keep_only(index))?;
        let mut conversion = Conversion::to(self.kind(loaded.is_mode));
        conversion.device = self.device;
        conversion.fit = self.fit;
        let converted = conversion.run(loaded.save, &mut account)?;
        if let Some(doubt) = converted.doubt {
            warn(format_args!("the device with that many LEDs cannot take it: {doubt}"));
        }
        match &converted.files[..] {
            [only] if conversion.kind != OutputKind::Modes => self.output.write(only)?,
            files => self.write_folder(files)?,
        }
        for step in account.done {
            say(format_args!("note: {step}"));
        }
        for what in account.lost {
            say(format_args!("{} {what}", Tone::Bad.paint("lost:")));
        }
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

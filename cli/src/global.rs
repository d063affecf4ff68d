//! What every command is told beside its own arguments.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use clap::Args;
use savespec::{Limits, Result};
use savespec_formats::table::{self, SaveFormat, Settings, Source};

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct GlobalFlags {
    /// Take the input for this format instead of detecting it
    #[arg(long, global = true, value_name = "NAME")]
    format: Option<String>,
    /// Most bytes of a state, a line or a decompressed payload [default: 64M]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    max_payload: Option<usize>,
    /// Most bytes of a file that is read whole; logs are streamed [default: 16M]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    max_file: Option<usize>,
    /// Deepest nesting of JSON, up to 1000 [default: 128]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1000))]
    max_depth: Option<u16>,
}

#[derive(Clone)]
pub struct Global {
    /// The formats of this program.
    pub formats: Vec<&'static dyn SaveFormat>,
    /// The one that `--format` names.
    pub format: Option<&'static dyn SaveFormat>,
    /// The only one that a search through a folder looks for.
    pub sought: Option<&'static dyn SaveFormat>,
    pub settings: Settings,
    /// Whether a flag holds a choice about one save, which a folder of several cannot take.
    pub is_about_one_save: bool,
    opened: Arc<Mutex<BTreeSet<&'static str>>>,
}

impl Global {
    pub fn new(formats: Vec<&'static dyn SaveFormat>, flags: &GlobalFlags) -> Result<Self> {
        let format = flags.format.as_ref().map(|name| table::find_among(&formats, name));
        let mut settings = Settings::default();
        let limits = &mut settings.limits;
        limits.max_payload = flags.max_payload.unwrap_or(limits.max_payload);
        limits.max_file = flags.max_file.unwrap_or(limits.max_file);
        limits.max_depth = flags.max_depth.map_or(limits.max_depth, usize::from);
        Ok(Self {
            format: format.transpose()?,
            formats,
            sought: None,
            settings,
            is_about_one_save: false,
            opened: Arc::default(),
        })
    }

    /// For a command of one format, which in a folder looks at that format alone.
    pub fn only(&self, name: &str) -> Result<Self> {
        Ok(Self { sought: Some(self.find(name)?), ..self.clone() })
    }

    pub fn find(&self, name: &str) -> Result<&'static dyn SaveFormat> {
        table::find_among(&self.formats, name)
    }

    pub fn detect(&self, source: &Source) -> Result<&'static dyn SaveFormat> {
        table::detect_among(&self.formats, source, &self.settings)
    }

    pub fn limits(&self) -> Limits {
        self.settings.limits
    }

    /// The names of the formats of the saves that were opened so far.
    pub fn opened_formats(&self) -> MutexGuard<'_, BTreeSet<&'static str>> {
        self.opened.lock().unwrap_or_else(PoisonError::into_inner)
    }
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

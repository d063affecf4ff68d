//! What every command is told beside its own arguments.

use std::any::Any;
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use clap::Args;
use savespec::save::{self, SaveFormat};
use savespec::{Limits, Result};

#[derive(Args)]
#[command(next_help_heading = COMMON_HEADING)]
pub struct CommonFlags {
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
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(..=1000))]
    max_depth: Option<u16>,
}

pub const COMMON_HEADING: &str = "Options of every command";

/// The formats of a program with the options that the user gave them, and the limits.
#[derive(Clone)]
pub struct Context {
    pub(crate) formats: Vec<&'static dyn SaveFormat>,
    /// The one that `--format` names.
    pub(crate) forced: Option<&'static dyn SaveFormat>,
    /// The only one that a search through a folder looks for.
    pub(crate) sought: Option<&'static dyn SaveFormat>,
    /// The limits on what is read.
    pub limits: Limits,
    /// Whether a flag holds a choice about one save, which a folder of several cannot take.
    pub(crate) is_about_one_save: bool,
    opened: Arc<Mutex<BTreeSet<&'static str>>>,
}

impl Context {
    pub(crate) fn new(formats: Vec<&'static dyn SaveFormat>, flags: &CommonFlags) -> Result<Self> {
        let forced = flags.format.as_ref().map(|name| save::find(&formats, name)).transpose()?;
        let mut limits = Limits::DEFAULT;
        limits.max_payload = flags.max_payload.unwrap_or(limits.max_payload);
        limits.max_file = flags.max_file.unwrap_or(limits.max_file);
        limits.max_depth = flags.max_depth.map_or(limits.max_depth, usize::from);
        Ok(Self {
            formats,
            forced,
            sought: forced,
            limits,
            is_about_one_save: false,
            opened: Arc::default(),
        })
    }

    /// The program's format of this type, with its flags set.
    pub fn format<F: SaveFormat>(&self) -> Option<&'static F> {
        self.formats.iter().find_map(|&format| (format as &dyn Any).downcast_ref())
    }

    /// The names of the formats of the saves that were opened so far.
    pub(crate) fn opened_formats(&self) -> MutexGuard<'_, BTreeSet<&'static str>> {
        self.opened.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A number of bytes, in decimal or after `0x` in hex, with `K`, `M` or `G` for powers of 1024.
pub fn size(text: &str) -> Result<usize, &'static str> {
    let size = match text.strip_prefix("0x") {
        Some(hex) => hex_size(hex),
        None => parse_size::Config::new().with_binary().parse_size(text).ok(),
    };
    let size = size.and_then(|size| usize::try_from(size).ok());
    size.ok_or("write a number of bytes, such as 4096, 0x1000, 32K or 128M")
}

fn hex_size(text: &str) -> Option<u64> {
    let digits = text.trim_end_matches(|last: char| !last.is_ascii_hexdigit());
    let unit = size(&format!("1{}", &text[digits.len()..])).ok()?;
    u64::from_str_radix(digits, 16).ok()?.checked_mul(unit as u64)
}

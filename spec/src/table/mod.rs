//! Every format behind one trait, for tools that take files of any kind.
//!
//! ```no_run
//! use savespec_formats::table::{self, Settings, Source};
//!
//! let (source, settings) = (Source::file("game.nhgame"), Settings::default());
//! let format = table::detect(&source, &settings)?;
//! for finding in format.verify(&source, &settings)?.findings {
//!     println!("{finding}");
//! }
//! # Ok::<(), savespec::Error>(())
//! ```

mod change;
mod declared;
mod edit;
pub(crate) mod filler;
mod fingerprint;
mod report;
mod settings;
mod source;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::io::Write;

pub(crate) use change::Overwrite;
pub use change::{Change, NewFile};
pub use declared::declared;
pub use edit::Assignment;
pub(crate) use edit::Edited;
pub(crate) use fingerprint::Fingerprint;
pub use report::{Built, Inspection, Verification};
use savespec::render::{Explainer, Reference};
use savespec::{Error, ErrorKind, Escaped, Result};
use serde_json::Value;
pub use settings::Settings;
pub use source::{ReadSeek, Source, WriteSeek};

/// The formats whose features are on.
pub static FORMATS: &[&dyn SaveFormat] = &[
    #[cfg(feature = "nethack")]
    &crate::nethack::NetHack,
    #[cfg(feature = "agb")]
    &crate::agb::Agb,
    #[cfg(feature = "proffie")]
    &crate::proffie::Proffie,
    #[cfg(feature = "vortex")]
    &crate::vortex::Vortex,
];

/// What can be done with a save of any format.
///
/// Damage is reported in findings where a method has them. Otherwise it is an error, as are failed
/// I/O and exceeded limits.
pub trait SaveFormat: Sync + sealed::Detect {
    /// The name in `--format` and in JSON.
    fn name(&self) -> &'static str;

    /// What its files are, in a few words.
    fn title(&self) -> &'static str;

    /// Whether its files may be of any length, rather than within [`Limits::max_file`](savespec::Limits).
    fn is_streamed(&self) -> bool {
        false
    }

    /// Whether a search through a folder lists this file, where a save consists of several.
    fn stands_for_its_save(&self, _path: &std::path::Path) -> bool {
        true
    }

    /// Checks everything.
    ///
    /// # Errors
    /// Failed I/O or an exceeded limit.
    fn verify(&self, source: &Source, settings: &Settings) -> Result<Verification>;

    /// Tells what is in the save.
    ///
    /// # Errors
    /// Failed I/O or an exceeded limit.
    fn inspect(&self, source: &Source, settings: &Settings) -> Result<Inspection>;

    /// [`inspect`](Self::inspect) for this one file, where a save consists of several.
    ///
    /// # Errors
    /// Failed I/O or an exceeded limit.
    fn inspect_file(&self, source: &Source, settings: &Settings) -> Result<Inspection> {
        self.inspect(source, settings)
    }

    /// Gives `explainer` every byte of the file with its field.
    ///
    /// # Errors
    /// Failed I/O or an exceeded limit.
    fn explain(
        &self,
        source: &Source,
        settings: &Settings,
        explainer: &mut Explainer<'_>,
    ) -> Result<()>;

    /// Writes the file as JSON that a person can edit.
    ///
    /// # Errors
    /// If the file does not parse. Nothing is written then.
    fn dump(&self, source: &Source, settings: &Settings, out: &mut dyn Write) -> Result<()>;

    /// The file that the `data` of a dump describes, with lengths and checksums computed.
    ///
    /// # Errors
    /// A wrong edit, with its JSON path.
    fn build(&self, data: &Value, settings: &Settings) -> Result<Built>;

    /// The `data` of the file's dump, for [`savespec::json::get`] and
    /// [`savespec::json::differences`].
    ///
    /// # Errors
    /// If the file does not parse, or its dump exceeds the payload limit.
    fn data(&self, source: &Source, settings: &Settings) -> Result<Value> {
        edit::data(self, source, settings)
    }

    /// Works out the file with new values in its `data`. Nothing is written.
    ///
    /// # Errors
    /// A wrong key or value, or a file that is damaged or would become so.
    fn set(&self, source: &Source, settings: &Settings, values: &[Assignment]) -> Result<Change> {
        let read = source.read(&settings.limits)?;
        let Edited { bytes, account, result } = Edited::of(self, source, settings, values)?;
        Ok(Change::of_file(source, &read, bytes, account, result))
    }

    /// The reference page, drawn from the declarations.
    ///
    /// # Errors
    /// If one of its examples cannot be written, which is a bug.
    fn reference(&self) -> Result<Reference>;

    /// The Kaitai Struct descriptions of its files, each with its name. The first is the main one.
    ///
    /// # Errors
    /// [`ErrorKind::Unsupported`] if Kaitai cannot say what a [`declared`] format does.
    fn kaitai(&self) -> Result<Vec<(&'static str, String)>>;

    /// The payload that `settings` select.
    ///
    /// # Errors
    /// If there is no such payload, or it is damaged.
    fn extract(&self, source: &Source, settings: &Settings) -> Result<Built>;

    /// Works out how to mend the save. Nothing is written.
    ///
    /// # Errors
    /// If nothing can be rescued, or if `settings` lack a choice that only the owner can make.
    fn repair(&self, source: &Source, settings: &Settings) -> Result<Change>;

    /// Works out the file with its content as it is, and its checksums computed anew.
    ///
    /// # Errors
    /// If the content cannot be read. Only [`declared`] formats can do this.
    fn reseal(&self, _source: &Source, _settings: &Settings) -> Result<Change> {
        let message =
            format!("a {} cannot be resealed; edit it with `set` or `dump`", self.title());
        Err(Error::new(ErrorKind::Unsupported, message))
    }
}

pub(crate) mod sealed {
    use super::*;

    /// How sure a format is that a file is one of its own.
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub enum Claim {
        No,
        /// It belongs to a related program; the text says which.
        Relative(String),
        /// Only its name, or the lack of any fault, speaks for it.
        Possible,
        /// It lacks the usual signs, but has enough others.
        Likely,
        Certain,
    }

    pub trait Detect {
        fn claim(&self, source: &Source, settings: &Settings) -> Result<Claim>;
    }
}

/// The format of a file, told from its content.
///
/// # Errors
/// [`ErrorKind::Unsupported`] for a foreign file, or failed I/O.
pub fn detect(source: &Source, settings: &Settings) -> Result<&'static dyn SaveFormat> {
    detect_among(FORMATS, source, settings)
}

/// [`detect`] with a list of your own. Where two formats fit equally well, the first is taken.
///
/// # Errors
/// As [`detect`].
pub fn detect_among<'a>(
    formats: &[&'a dyn SaveFormat],
    source: &Source,
    settings: &Settings,
) -> Result<&'a dyn SaveFormat> {
    use sealed::Claim;

    let mut best = (Claim::No, None);
    for &format in formats {
        match format.claim(source, settings)? {
            Claim::Certain => return Ok(format),
            claim if claim > best.0 => best = (claim, Some(format)),
            _ => {}
        }
    }
    let message = match best {
        (Claim::Likely | Claim::Possible, Some(format)) => return Ok(format),
        (Claim::Relative(what), _) => format!("unsupported: {what}"),
        _ if source.head(1)?.is_empty() => "foreign: the file is empty".into(),
        _ => format!("foreign: not a save of any known format ({})", names(formats)),
    };
    Err(Error::new(ErrorKind::Unsupported, message))
}

/// The format called `name`.
///
/// # Errors
/// [`ErrorKind::Unsupported`], with the names that there are.
pub fn find(name: &str) -> Result<&'static dyn SaveFormat> {
    find_among(FORMATS, name)
}

/// [`find`] with a list of your own.
///
/// # Errors
/// As [`find`].
pub fn find_among<'a>(formats: &[&'a dyn SaveFormat], name: &str) -> Result<&'a dyn SaveFormat> {
    formats.iter().copied().find(|format| format.name() == name).ok_or_else(|| {
        let message = format!(
            "there is no format \"{}\"; the formats are {}",
            Escaped(name.as_bytes()),
            names(formats)
        );
        Error::new(ErrorKind::Unsupported, message)
    })
}

fn names(formats: &[&dyn SaveFormat]) -> String {
    formats.iter().map(|format| format.name()).collect::<Vec<_>>().join(", ")
}

//! The interface of the first release, as adapters over [`savespec::save`].
//!
//! | For | Use |
//! |---|---|
//! | `FORMATS` | [`formats`](crate::formats) |
//! | `Settings` | [`Limits`](savespec::Limits), and the fields of each format's own type |
//! | `Source::file` | [`Directory::source`](savespec::storage::Directory::source) |
//! | `SaveFormat::inspect_file` | `inspect` on [`Source::alone`](savespec::save::Source::alone) |
//! | All else | The item of the same name in [`savespec::save`] |
//!
//! These adapters open no gzip or zip, and take hex text only for Vortex.
#![allow(deprecated)]

mod change;
pub(crate) mod functions;
mod report;
mod rows;
mod settings;
mod source;

use alloc::string::String;
use alloc::vec::Vec;
use std::io::Write;

pub use change::{Change, NewFile};
pub use report::{Built, Inspection, Verification};
use savespec::render::{Explainer, Reference};
use savespec::{Error, ErrorKind, Result, save};
use serde_json::Value;
pub use settings::Settings;
pub use source::{ReadSeek, Source, WriteSeek};

/// The formats whose features are on.
pub static FORMATS: &[&dyn SaveFormat] = &[
    #[cfg(feature = "nethack")]
    &rows::Row(|settings| alloc::boxed::Box::new(settings.nethack())),
    #[cfg(feature = "agb")]
    &rows::Row(|settings| alloc::boxed::Box::new(settings.agb())),
    #[cfg(feature = "proffie")]
    &rows::Row(|settings| alloc::boxed::Box::new(settings.proffie())),
    #[cfg(feature = "vortex")]
    &rows::Row(|settings| alloc::boxed::Box::new(settings.vortex())),
];

/// What can be done with a save of any format.
///
/// Damage is reported in findings where a method has them. Otherwise it is an error, as are failed
/// I/O and exceeded limits.
pub trait SaveFormat: Sync + rows::Sealed {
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

    /// The reference page, drawn from the declarations.
    ///
    /// # Errors
    /// If one of its examples cannot be written, which is a bug.
    fn reference(&self) -> Result<Reference>;

    /// The Kaitai Struct descriptions of its files, each with its name. The first is the main one.
    ///
    /// # Errors
    /// If a declaration cannot be exported, which is a bug.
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
}

/// The format of a file, told from its content.
///
/// # Errors
/// [`ErrorKind::Unsupported`] for a foreign file, or failed I/O.
pub fn detect(source: &Source, settings: &Settings) -> Result<&'static dyn SaveFormat> {
    with_formats(settings, |formats| {
        let found = save::detect_all(formats, &source.inner, &settings.limits)?;
        match &found[..] {
            [only] if !only.source.is_wrapped() => find(only.format.name()),
            _ => {
                Err(Error::new(ErrorKind::Unsupported, "foreign: a wrapped save; unpack it first"))
            }
        }
    })
}

/// The format called `name`.
///
/// # Errors
/// [`ErrorKind::Unsupported`], with the names that there are.
pub fn find(name: &str) -> Result<&'static dyn SaveFormat> {
    with_formats(&Settings::default(), |formats| {
        let found = save::find(formats, name)?;
        let index = formats.iter().take_while(|format| format.name() != found.name()).count();
        Ok(FORMATS[index])
    })
}

fn with_formats<T>(settings: &Settings, work: impl FnOnce(&[&dyn save::SaveFormat]) -> T) -> T {
    let formats: Vec<_> = FORMATS.iter().map(|row| row.with(settings)).collect();
    work(&formats.iter().map(|format| &**format).collect::<Vec<_>>())
}

//! The two files of a save on a card, with the firmware that reads them.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::ffi::OsString;
use std::path::Path;

use savespec::save::{Source, Verification};
use savespec::{Error, ErrorKind, Escaped, Finding, Limits, Result};

use super::codes;
use super::text::Stop;
use super::text::numeric::is_save_name;
use super::{Content, Dialect, Firmware, Loaded, Pair, Proffie, Side};

impl Side {
    /// The side that a file's name puts it on, in any letter case.
    pub fn of(source: &Source) -> Option<Self> {
        // macOS keeps the attributes of a file on a card under its name with this in front.
        let is_companion = source.name()?.as_encoded_bytes().starts_with(b"._");
        Self::BOTH.into_iter().find(|side| !is_companion && source.has_extension(side.extension()))
    }
}

/// A file's name in lower case, without its extension.
pub(super) fn stem(source: &Source) -> Option<String> {
    Some(Path::new(source.name()?).file_stem()?.to_str()?.to_ascii_lowercase())
}

/// The file of `side` in the pair of `source`, or else where it belongs.
pub(super) fn file_of(source: &Source, side: Side) -> Option<Source> {
    let name = Path::new(source.name()?);
    if Side::of(source)? == side {
        return source.beside(name.as_os_str());
    }
    let is_upper = name.extension()?.as_encoded_bytes().iter().all(u8::is_ascii_uppercase);
    let extension =
        if is_upper { side.extension().to_uppercase() } else { side.extension().into() };
    source.beside(name.with_extension(extension).as_os_str())
}

/// A ProffieOS save on a card, with the firmware that reads it. Its methods plan changes.
#[derive(Clone, Debug)]
pub struct PairFiles {
    pub(super) pair: Pair,
    pub(super) firmware: Firmware,
    /// Whether the install time was taken from the files.
    pub(super) is_assumed: bool,
    /// A file that is taken alone counts as the `.ini`, and has no partner.
    pub(super) sources: [Option<Source>; 2],
    pub(super) pick: Option<Side>,
}

impl PairFiles {
    /// The pair that `source` is one file of. Neither file needs to exist yet.
    ///
    /// # Errors
    /// Failed I/O or an exceeded limit.
    pub fn open(source: &Source, options: &Proffie, limits: &Limits) -> Result<Self> {
        let read = |file: &Source| file.exists().then(|| file.read(limits)).transpose();
        let (files, sources) = match Side::BOTH.map(|side| file_of(source, side)) {
            [Some(ini), Some(tmp)] => ([read(&ini)?, read(&tmp)?], [Some(ini), Some(tmp)]),
            _ => ([Some(source.read(limits)?), None], [Some(source.clone()), None]),
        };
        let dialect = dialect_of(&stem(source).unwrap_or_default(), &files);
        let [ini, tmp] = files;
        let pair = Pair::new(dialect, ini, tmp);
        let mut firmware = options.firmware.clone();
        let is_assumed = firmware.install_time.is_none();
        firmware.install_time = firmware.install_time.or_else(|| pair.install_time());
        Ok(Self { pair, firmware, is_assumed, sources, pick: options.pick })
    }

    pub(super) fn source(&self, side: Side) -> Option<&Source> {
        self.sources[side as usize].as_ref()
    }

    /// A file's name in an output folder.
    pub(super) fn file_name(&self, side: Side) -> OsString {
        let own = self.source(side).filter(|source| Side::of(source) == Some(side));
        own.and_then(Source::name).map(Into::into).unwrap_or_else(|| {
            let content = self.loaded().unwrap_or(Content::new(self.pair.dialect));
            format!("{}.{}", Self::name_for(&content), side.extension()).into()
        })
    }

    /// A file's name for messages.
    pub(super) fn name(&self, side: Side) -> String {
        match (self.source(side).and_then(Source::name), side) {
            (Some(name), _) => Escaped(name.as_encoded_bytes()).to_string(),
            (None, Side::Ini) => "the file".into(),
            (None, Side::Tmp) => "its partner".into(),
        }
    }

    /// The name, without an extension, of the save that such content belongs in.
    pub fn name_for(content: &Content) -> &'static str {
        let owner = content.values.iter().find_map(|(key, _)| Content::home_of(key));
        if content.dialect == Dialect::Presets { "presets" } else { owner.unwrap_or("global") }
    }

    /// Whether either file exists.
    pub fn exists(&self) -> bool {
        self.pair.files.iter().any(Option::is_some)
    }

    fn loaded_whole(&self) -> Option<Loaded<'_>> {
        self.pair
            .load(&self.firmware)
            .filter(|loaded| loaded.reading.stop != Stop::OtherInstallTime)
    }

    /// What the saber loads.
    ///
    /// # Errors
    /// [`ErrorKind::Absent`], with the reason, if it loads neither file.
    pub fn loaded(&self) -> Result<Content> {
        self.loaded_whole().map(|loaded| loaded.content).ok_or_else(|| self.refusal())
    }

    pub(super) fn refusal(&self) -> Error {
        let damage = self.findings().into_iter().find(Finding::is_error);
        let cause = damage.map_or("neither file exists".into(), |finding| finding.message);
        let message = format_args!("the saber loads nothing from this save: {cause}");
        Error::new(ErrorKind::Absent, message)
    }

    /// The text of what the saber loads, for an editor.
    ///
    /// # Errors
    /// As [`loaded`](Self::loaded).
    pub fn text(&self) -> Result<Vec<u8>> {
        Ok(self.loaded()?.to_text(self.firmware.time_to_write()?))
    }

    fn findings(&self) -> Vec<Finding> {
        let mut findings = self.pair.check_named(&self.firmware, |side| self.name(side));
        if let Some(time) = &self.firmware.install_time
            && self.is_assumed
            && !self.firmware.keeps
        {
            let message = format_args!(
                "assuming the firmware of {}, as the files say; after a new upload, add \
                 --install-time or --keep",
                Escaped(time)
            );
            findings.push(Finding::note(codes::ASSUMED_FIRMWARE, message));
        }
        findings
    }

    pub(super) fn verification(&self) -> Verification {
        if let Some(loaded) = self.loaded_whole() {
            let outlook = format_args!("The saber will load {}.", self.name(loaded.side));
            return Verification::new(loaded.content.summary(), outlook, self.findings());
        }
        let defaults = match self.pair.dialect {
            Dialect::Presets => "its built-in presets",
            Dialect::Numeric => "its default values",
        };
        let outlook =
            format!("The saber will use {defaults}, and overwrite this save when it next saves.");
        Verification::new("nothing to load", outlook, self.findings())
    }
}

fn dialect_of(stem: &str, files: &[Option<Vec<u8>>; 2]) -> Dialect {
    let has_presets = || files.iter().flatten().any(|file| Dialect::of(file) == Dialect::Presets);
    let is_list = stem == "presets" || (!is_save_name(stem) && has_presets());
    if is_list { Dialect::Presets } else { Dialect::Numeric }
}

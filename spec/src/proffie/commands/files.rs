//! A pair on a card, and the changes to it.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use savespec::storage::{FileMedium, Geometry};
use savespec::{Error, ErrorKind, Escaped, Finding, Limits, Result};

use super::inspect;
use crate::Account;
use crate::proffie::recover::Recovered;
use crate::proffie::slot::{self, Header};
use crate::proffie::text::Stop;
use crate::proffie::{Content, Dialect, Firmware, Pair, Side};
use crate::table::{Change, Fingerprint, NewFile, Settings, Source};

/// The side that a file's name puts it on, in any letter case.
pub(super) fn side_of(path: &Path) -> Option<Side> {
    let is_companion = path.file_name()?.as_encoded_bytes().starts_with(b"._");
    Side::BOTH.into_iter().find(|side| {
        !is_companion
            && path.extension().is_some_and(|own| own.eq_ignore_ascii_case(side.extension()))
    })
}

/// The file of that side beside `path`, in whatever letter case it exists, or else where it belongs.
pub(super) fn beside(path: &Path, side: Side) -> PathBuf {
    let is_upper = path
        .extension()
        .is_some_and(|own| own.as_encoded_bytes().iter().all(u8::is_ascii_uppercase));
    let likely = path.with_extension(if is_upper {
        side.extension().to_uppercase()
    } else {
        side.extension().into()
    });
    if side_of(path) == Some(side) && path.is_file() {
        return path.into();
    }
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let names = || folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
    let found = (!likely.is_file()).then(|| {
        names()
            .filter(|name| likely.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name)))
            .min()
    });
    found.flatten().map_or(likely, |name| path.with_file_name(name))
}

/// A ProffieOS save on a card, with the firmware that reads it. Its methods plan changes.
#[derive(Debug)]
pub struct SaveFiles {
    pub(super) pair: Pair,
    pub(super) firmware: Firmware,
    /// Whether the install time was taken from the files.
    pub(super) is_assumed: bool,
    paths: [Option<PathBuf>; 2],
    pick: Option<Side>,
}

impl SaveFiles {
    /// The pair that `source` is one file of. Neither file needs to exist yet.
    ///
    /// # Errors
    /// Failed I/O or an exceeded limit.
    pub fn open(source: &Source, settings: &Settings) -> Result<Self> {
        let Some(path) = source.path().filter(|path| side_of(path).is_some()) else {
            return Self::alone(source, settings);
        };
        let paths = Side::BOTH.map(|side| beside(path, side));
        let [ini, tmp] = paths.each_ref().map(|path| {
            path.is_file().then(|| Source::file(path).read(&settings.limits)).transpose()
        });
        Ok(Self::of([ini?, tmp?], paths.map(Some), settings))
    }

    /// One file, whatever stands beside it.
    pub(super) fn alone(source: &Source, settings: &Settings) -> Result<Self> {
        Ok(Self::of(
            [Some(source.read(&settings.limits)?), None],
            [source.path().map(Into::into), None],
            settings,
        ))
    }

    fn of(
        [ini, tmp]: [Option<Vec<u8>>; 2],
        paths: [Option<PathBuf>; 2],
        settings: &Settings,
    ) -> Self {
        let name =
            paths[0].as_deref().and_then(Path::file_stem).and_then(OsStr::to_str).unwrap_or("");
        let has_presets =
            || ini.iter().chain(&tmp).any(|file| Dialect::of(file) == Dialect::Presets);
        let is_list = name.eq_ignore_ascii_case("presets")
            || (!crate::proffie::text::numeric::is_save_name(name) && has_presets());
        let pair = Pair::new(if is_list { Dialect::Presets } else { Dialect::Numeric }, ini, tmp);
        let mut firmware = settings.firmware.clone();
        let is_assumed = firmware.install_time.is_none();
        firmware.install_time = firmware.install_time.or_else(|| pair.install_time());
        Self { pair, firmware, is_assumed, paths, pick: settings.pick }
    }

    fn file_name(&self, side: Side) -> PathBuf {
        let own = self.paths[side as usize]
            .as_deref()
            .filter(|path| side_of(path).is_some())
            .and_then(Path::file_name);
        own.map_or_else(
            || {
                Path::new(Self::name_for(&self.loaded().unwrap_or(Content::new(self.pair.dialect))))
                    .with_extension(side.extension())
            },
            Into::into,
        )
    }

    /// A file's name for messages.
    pub(super) fn name(&self, side: Side) -> String {
        let own = self.paths[side as usize].as_deref().and_then(Path::file_name);
        own.map_or(if side == Side::Ini { "the file" } else { "its partner" }.into(), |name| {
            Escaped(name.as_encoded_bytes()).to_string()
        })
    }

    /// The name, without an extension, of the save that such content belongs in.
    pub fn name_for(content: &Content) -> &'static str {
        let home = content.values.iter().find_map(|(key, _)| Content::home_of(key));
        if content.dialect == Dialect::Presets { "presets" } else { home.unwrap_or("global") }
    }

    /// Whether either file exists.
    pub fn exists(&self) -> bool {
        self.pair.files.iter().any(Option::is_some)
    }

    /// What the saber loads.
    ///
    /// # Errors
    /// [`ErrorKind::Absent`], with the reason, if it loads neither file.
    pub fn loaded(&self) -> Result<Content> {
        let loaded = self
            .pair
            .load(&self.firmware)
            .filter(|loaded| loaded.reading.stop != Stop::OtherInstallTime);
        loaded.map(|loaded| loaded.content).ok_or_else(|| self.refusal())
    }

    pub(super) fn refusal(&self) -> Error {
        let cause = inspect::findings(self)
            .into_iter()
            .find(Finding::is_error)
            .map_or("neither file exists".into(), |finding| finding.message);
        Error::new(
            ErrorKind::Absent,
            format_args!("the saber loads nothing from this save: {cause}"),
        )
    }

    /// The text of what the saber loads, for an editor.
    ///
    /// # Errors
    /// As [`loaded`](Self::loaded).
    pub fn text(&self) -> Result<Vec<u8>> {
        Ok(self.loaded()?.to_text(self.firmware.time_to_write()?))
    }

    /// Saves new values for some keys, as the firmware would.
    ///
    /// # Errors
    /// As [`Content::set`], or if the saber loads nothing although there is text to be rescued.
    pub fn set(&self, assignments: &[(&str, &str)]) -> Result<Change> {
        let is_blank = self.pair.dialect == Dialect::Numeric
            && self
                .pair
                .files
                .iter()
                .flatten()
                .all(|file| Recovered::of(file, Dialect::Numeric).reading.content.is_empty());
        let before = if is_blank { Content::new(Dialect::Numeric) } else { self.loaded()? };
        let (mut content, mut warnings) = (before.clone(), Vec::new());
        for (key, value) in assignments {
            content.set(key, value)?;
            if before.get(key).is_err()
                && before.dialect == Dialect::Numeric
                && Content::home_of(key).is_none_or(|home| Some(home) != self.stem().as_deref())
            {
                let message = format!(
                    "\"{}\" was not in this save, and the saber may not know it here; check its spelling",
                    Escaped(key.as_bytes())
                );
                warnings.push(Finding::warning("unknown-key", message));
            }
        }
        self.save(&content, Pair::save, Account::default(), warnings)
    }

    fn stem(&self) -> Option<String> {
        Some(self.paths[0].as_deref()?.file_stem()?.to_str()?.to_ascii_lowercase())
    }

    /// Saves text in any encoding. The warnings of the result say what the saber misreads in it.
    ///
    /// # Errors
    /// If the text holds nothing of this save's kind, or the install time is unknown.
    pub fn seal(&mut self, text: &[u8]) -> Result<Change> {
        let recovered = Recovered::of_text(text, self.pair.dialect)?;
        if self.firmware.install_time.is_none() {
            self.firmware.install_time.clone_from(&recovered.reading.installed);
        }
        self.save(&recovered.reading.content, Pair::seal, Account::default(), recovered.warnings())
    }

    /// Leaves one plain file that the saber takes, and that any editor can change.
    ///
    /// # Errors
    /// As [`Pair::repair`].
    pub fn unlock(&self) -> Result<Change> {
        let (mut account, mut pair) = (Account::default(), self.pair.clone());
        let content = pair.rescue(&self.firmware, self.pick, &mut account)?.reading.content;
        pair.unlock(&content, &self.firmware)?;
        account.did(format_args!(
            "left {} as plain text in {}; after editing it, run `savespec proffie seal` on it",
            content.summary(),
            self.name(Side::Ini)
        ));
        self.change(pair, account, Vec::new())
    }

    /// Mends the pair, which includes giving it the firmware's install time.
    ///
    /// # Errors
    /// As [`Pair::repair`].
    pub fn repair(&self) -> Result<Change> {
        let mut pair = self.pair.clone();
        let mut account = pair.repair(&self.firmware, self.pick)?;
        if let Some(time) = self
            .firmware
            .install_time
            .as_ref()
            .filter(|time| pair != self.pair && self.pair.install_time().as_ref() != Some(time))
        {
            account.did(format_args!(
                "put the install time {} in the header and in the text",
                Escaped(time)
            ));
        }
        self.change(pair, account, Vec::new())
    }

    fn save(
        &self,
        content: &Content,
        how: fn(&mut Pair, &Content, &Firmware) -> Result<()>,
        mut account: Account,
        warnings: Vec<Finding>,
    ) -> Result<Change> {
        let (mut pair, loaded) = (self.pair.clone(), self.pair.load(&self.firmware));
        how(&mut pair, content, &self.firmware)?;
        match loaded.as_ref().map(|loaded| loaded.content.differences(content)) {
            Some(differences) if (1..=20).contains(&differences.len()) => {
                account.done.extend(differences)
            }
            _ => account.did(format_args!("saved {}", content.summary())),
        }
        for side in Side::BOTH.into_iter().filter(|&side| {
            pair.file(side) != self.pair.file(side) && self.pair.intact(side).is_none()
        }) {
            let former = Recovered::of(self.pair.file(side).unwrap_or_default(), pair.dialect)
                .reading
                .content;
            let is_known = loaded.as_ref().is_some_and(|loaded| {
                loaded.side == side || loaded.content.differences(&former).is_empty()
            });
            if !is_known && !former.is_empty() && !former.differences(content).is_empty() {
                account.lose(format_args!("the text in {}, which the saber was ignoring; only the original file still has it", self.name(side)));
            }
        }
        if loaded.is_some_and(|loaded| loaded.is_plain) && !self.firmware.is_version_6 {
            account.did("gave the save the header of ProffieOS 7 and later; for a saber with version 6, add --v6");
        }
        self.change(pair, account, warnings)
    }

    fn change(&self, pair: Pair, account: Account, warnings: Vec<Finding>) -> Result<Change> {
        // The file that the saber loads is the last to change. After a new upload it loads neither,
        // and the one to spare is the one that it would load if it ignored install times.
        let lenient = Firmware { keeps: true, ..self.firmware.clone() };
        let loaded_side = |firmware| self.pair.load(firmware).map(|loaded| loaded.side);
        let last = loaded_side(&self.firmware).or(self.pick).or_else(|| loaded_side(&lenient));
        let first = last.map_or(Side::Ini, Side::other);
        let after =
            Self { pair, firmware: self.firmware.clone(), paths: self.paths.clone(), ..*self };
        let file = |side: Side| {
            let (old, new) = (self.pair.file(side), after.pair.file(side));
            let mut file = NewFile::new(
                self.paths[side as usize].as_deref(),
                old.map(Fingerprint::of_bytes),
                new.map(Source::memory),
                old != new,
            );
            file.name = Some(after.file_name(side));
            if old.and_then(Header::of).is_some()
                && after.pair.intact(side).is_some()
                && old.map(<[u8]>::len) <= new.map(<[u8]>::len)
            {
                file.overwrite = Some(Box::new(overwrite));
            }
            file
        };
        let files = [first, first.other()].map(file).into();
        let mut result = inspect::verification(&after);
        let fresh: Vec<_> = warnings
            .into_iter()
            .filter(|warning| result.findings.iter().all(|known| known.code != warning.code))
            .collect();
        result.findings.extend(fresh);
        Ok(Change { account, files, result })
    }
}

/// In place, as the firmware does it, so that no cut can harm the card's folders.
fn overwrite(path: &Path, content: &Source, on_first_write: &mut dyn FnMut()) -> Result<()> {
    let bytes = content.read(&Limits::DEFAULT)?;
    on_first_write();
    slot::write(&mut FileMedium::open(path, Geometry::new(bytes.len()), 0)?, &bytes)
}

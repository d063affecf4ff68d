//! The changes to a save on a card.

use alloc::format;
use alloc::vec::Vec;
use std::fs::File;

use savespec::save::{Change, NewFile, Source};
use savespec::storage::{FileMedium, Geometry};
use savespec::{Error, ErrorKind, Escaped, Finding, Limits, Options, Result, Severity, repair};

use super::codes;
use super::files::stem;
use super::layout::SaveFile;
use super::recover::Recovered;
use super::slot::{self, Header};
use super::{Content, Dialect, Firmware, Loaded, Pair, PairFiles, Side};
use crate::Account;

/// An account names up to this many changed values, and otherwise sums the content up.
const MOST_NAMED: usize = 20;

impl PairFiles {
    /// Saves new values for some keys, as the firmware would.
    ///
    /// # Errors
    /// As [`Content::set`], or if the saber loads nothing although there is text to be rescued.
    pub fn set(&self, assignments: &[(&str, &str)]) -> Result<Change> {
        let is_blank = self.pair.dialect == Dialect::Numeric
            && Side::BOTH.into_iter().all(|side| self.content_in(side).is_empty());
        let before = if is_blank { Content::new(Dialect::Numeric) } else { self.loaded()? };
        let mut content = before.clone();
        let mut warnings = Vec::new();
        for (key, value) in assignments {
            content.set(key, value)?;
            warnings.extend(self.doubt_about(key, &before));
        }
        self.save(&content, Pair::save, warnings)
    }

    /// What the text of a file holds, whether the saber reads it or not.
    fn content_in(&self, side: Side) -> Content {
        Recovered::of(self.pair.file(side).unwrap_or_default(), self.pair.dialect).reading.content
    }

    fn doubt_about(&self, key: &str, before: &Content) -> Option<Finding> {
        let name = self.source(Side::Ini).and_then(stem);
        let belongs_here =
            Content::home_of(key).is_some_and(|owner| Some(owner) == name.as_deref());
        if before.dialect != Dialect::Numeric || belongs_here || before.get(key).is_ok() {
            return None;
        }
        let message = format_args!(
            "\"{}\" was not in this save, and the saber may not know it here; check its spelling",
            Escaped(key.as_bytes())
        );
        Some(Finding::warning(codes::UNKNOWN_KEY, message))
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
        self.save(&recovered.reading.content, Pair::seal, recovered.warnings())
    }

    /// Saves what an editor made of the [`text`](Self::text) `before`.
    ///
    /// # Errors
    /// As [`seal`](Self::seal); if the save is no longer what the editor was given; or if the edit
    /// has brought in something that the saber misreads.
    pub fn seal_edit(&mut self, before: &[u8], after: &[u8]) -> Result<Change> {
        if self.text()? != before {
            let message = "the save was changed while the editor was open, and your text \
                           would undo that, so nothing was saved";
            return Err(Error::new(ErrorKind::Io, message));
        }
        let known = self.seal(before).map(|change| change.result.findings).unwrap_or_default();
        let change = self.seal(after)?;
        let is_new_fault = |finding: &&Finding| {
            finding.severity > Severity::Note && known.iter().all(|old| old.code != finding.code)
        };
        match change.result.findings.iter().find(is_new_fault) {
            Some(Finding { message, .. }) => {
                Err(Error::new(ErrorKind::Syntax, format_args!("nothing was saved: {message}")))
            }
            None => Ok(change),
        }
    }

    /// Leaves one plain file that the saber takes, and that any editor can change.
    ///
    /// # Errors
    /// As [`Pair::repair`].
    pub fn unlock(&self) -> Result<Change> {
        let mut account = Account::default();
        let mut pair = self.pair.clone();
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
        if let Some(time) = &self.firmware.install_time
            && pair != self.pair
            && self.pair.install_time().as_ref() != Some(time)
        {
            let time = Escaped(time);
            account.did(format_args!("put the install time {time} in the header and in the text"));
        }
        self.change(pair, account, Vec::new())
    }

    /// Gives each file that has a header the checksum of the text that it has.
    pub(super) fn reseal(&self, limits: &Limits) -> Result<Change> {
        let mut pair = self.pair.clone();
        let mut account = Account::default();
        for side in Side::BOTH {
            let Some(file) = &mut pair.files[side as usize] else { continue };
            if !file.starts_with(slot::magic()) || self.pair.intact(side).is_some() {
                continue;
            }
            let resealed = repair::reseal::<SaveFile>(file, &Options::DEFAULT.limits(*limits))?;
            let name = self.name(side);
            resealed.steps.iter().for_each(|step| account.did(format_args!("{name}: {step}")));
            *file = resealed.bytes;
        }
        self.change(pair, account, Vec::new())
    }

    fn save(
        &self,
        content: &Content,
        how: fn(&mut Pair, &Content, &Firmware) -> Result<()>,
        warnings: Vec<Finding>,
    ) -> Result<Change> {
        let loaded = self.pair.load(&self.firmware);
        let mut pair = self.pair.clone();
        how(&mut pair, content, &self.firmware)?;

        let mut account = Account::default();
        match loaded.as_ref().map(|loaded| loaded.content.differences(content)) {
            Some(named) if (1..=MOST_NAMED).contains(&named.len()) => account.done.extend(named),
            _ => account.did(format_args!("saved {}", content.summary())),
        }
        for side in Side::BOTH {
            let is_replaced = pair.file(side) != self.pair.file(side);
            if is_replaced && self.has_text_of_its_own(side, loaded.as_ref(), content) {
                account.lose(format!(
                    "the text in {}, which the saber was ignoring; only the original file still \
                     has it",
                    self.name(side)
                ));
            }
        }
        if loaded.is_some_and(|loaded| loaded.is_plain) && !self.firmware.is_version_6 {
            account.did(
                "gave the save the header of ProffieOS 7 and later; for a saber with version 6, \
                 add --v6",
            );
        }
        self.change(pair, account, warnings)
    }

    /// Whether a file that is not intact holds something that is neither loaded nor being saved.
    fn has_text_of_its_own(&self, side: Side, loaded: Option<&Loaded<'_>>, new: &Content) -> bool {
        if self.pair.intact(side).is_some() {
            return false;
        }
        let own = self.content_in(side);
        let is_loaded = |loaded: &Loaded<'_>| {
            loaded.side == side || loaded.content.differences(&own).is_empty()
        };
        !own.is_empty() && !loaded.is_some_and(is_loaded) && !own.differences(new).is_empty()
    }

    fn change(&self, pair: Pair, account: Account, warnings: Vec<Finding>) -> Result<Change> {
        let after =
            Self { pair, firmware: self.firmware.clone(), sources: self.sources.clone(), ..*self };
        let first = self.side_to_spare().map_or(Side::Ini, Side::other);
        let files = [first, first.other()].map(|side| self.new_file(side, &after));
        let mut result = after.verification();
        let known: Vec<_> = result.findings.iter().map(|finding| finding.code).collect();
        result
            .findings
            .extend(warnings.into_iter().filter(|warning| !known.contains(&warning.code)));
        account.into_change(files, result)
    }

    /// The file that the saber loads is the last to change. After a new upload it loads neither,
    /// and the one to spare is the one that it would load if it ignored install times.
    fn side_to_spare(&self) -> Option<Side> {
        let lenient = Firmware { keeps: true, ..self.firmware.clone() };
        let loaded_side = |firmware| self.pair.load(firmware).map(|loaded| loaded.side);
        loaded_side(&self.firmware).or(self.pick).or_else(|| loaded_side(&lenient))
    }

    fn new_file(&self, side: Side, after: &Self) -> NewFile {
        let old = self.pair.file(side);
        let new = after.pair.file(side);
        let target = self.source(side).cloned().unwrap_or_else(|| Source::memory([]));
        let mut file = NewFile::new(&target, old, new.map(Vec::from));
        file.name = Some(after.file_name(side));
        let keeps_header = old.and_then(Header::of).is_some() && after.pair.intact(side).is_some();
        let shrinks = new.map(<[u8]>::len) < old.map(<[u8]>::len);
        if keeps_header && !shrinks { file.written_by(overwrite) } else { file }
    }
}

/// In place, as the firmware does it, so that no cut can harm the card's folders.
fn overwrite(file: File, content: &Source, on_first_write: &mut dyn FnMut()) -> Result<()> {
    let bytes = content.head(usize::MAX)?;
    on_first_write();
    slot::write(&mut FileMedium::new(file, Geometry::new(bytes.len()), 0)?, &bytes)
}

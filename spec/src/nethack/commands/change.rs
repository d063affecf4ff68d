//! The changes to a log. Each is worked out into a temporary file, without a lock.

use alloc::format;
use std::io::{self, Read, Seek, SeekFrom};

use savespec::Result;

use super::NetHack;
use crate::Account;
use crate::nethack::live::{Patient, overwriter};
use crate::nethack::{Reader, Target};
use crate::table::{
    Assignment, Change, Edited, Fingerprint, NewFile, SaveFormat, Settings, Source, WriteSeek,
};
use crate::wording::count;

fn change(
    source: &Source,
    settings: &Settings,
    write: impl FnOnce(&mut dyn WriteSeek) -> Result<Account>,
) -> Result<Change> {
    let ((overwrite, differs), mut account) = (overwriter(source)?, Account::default());
    let read = Fingerprint::of_source(source)?;
    let content = Source::spooled(|out| write(out).map(|written| account = written))?;
    let (result, is_changed) = (NetHack.verify(&content, settings)?, differs(&content)?);
    let mut file = NewFile::new(source.path(), Some(read), Some(content), is_changed);
    file.overwrite = Some(overwrite);
    Ok(Change { account, files: [file].into(), result })
}

pub(super) fn repair(source: &Source, settings: &Settings) -> Result<Change> {
    let is_flawless = NetHack
        .verify(source, settings)?
        .findings
        .iter()
        .all(|finding| finding.severity == savespec::Severity::Note);
    change(source, settings, |out| match is_flawless {
        true => Ok(io::copy(&mut Patient::open(source)?, out).map(|_| Account::default())?),
        false => crate::nethack::repair(Patient::open(source)?, out, &settings.limits),
    })
}

pub(super) fn set(source: &Source, settings: &Settings, values: &[Assignment]) -> Result<Change> {
    change(source, settings, |out| {
        let edited = Edited::of(&NetHack, source, settings, values)?;
        out.write_all(&edited.bytes)?;
        Ok(edited.account)
    })
}

/// Works out the log that ends with the state of `target`. Nothing is written.
///
/// # Errors
/// As [`Reader::cut_after`].
pub fn rewind(source: &Source, settings: &Settings, target: Target) -> Result<Change> {
    change(source, settings, |out| {
        let mut reader = Reader::with_limits(Patient::open(source)?, settings.limits)?;
        let (cut, last_turn) =
            (reader.cut_after(target)?, reader.seek_last().ok().and_then(|state| state.turn()));
        let mut rest = source.open()?;
        rest.seek(SeekFrom::Start(cut.front.len() as u64))?;
        io::copy(&mut cut.front.chain(rest).take(cut.len), out)?;

        let (mut account, turn) = (
            Account::default(),
            cut.turn.map(|turn| format!(", in turn {turn}")).unwrap_or_default(),
        );
        account.did(format_args!("cut the log after state {}{turn}; raised the recovery count, and set the status, summary and hint", cut.state));
        if cut.dropped > 0 {
            let turns = last_turn
                .zip(cut.turn)
                .map(|(last, kept)| format!("{} and ", count(last.saturating_sub(kept), "turn")));
            account.lose(format_args!(
                "{}{}",
                turns.unwrap_or_default(),
                count(cut.dropped, "state")
            ));
        }
        Ok(account)
    })
}

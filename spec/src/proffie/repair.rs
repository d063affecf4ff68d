//! Deciding which text to keep, and saving it so that the firmware takes it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use savespec::{Error, ErrorKind, Result};

use super::codes;
use super::layout::FIRST_BLOCK;
use super::recover::Recovered;
use super::slot::{Header, outranks};
use super::text::{Reading, Stop};
use super::{Content, Firmware, Pair, Side};
use crate::Account;
use savespec::wording::{count, listed};

/// A file that holds presets or values.
struct Candidate {
    side: Side,
    recovered: Recovered,
    /// The iteration of a header that its text matches, even if the header is half damaged.
    confirmed: Option<u32>,
    /// The iteration of a whole header.
    claimed: Option<u32>,
    /// Whether an editor is known to have touched it.
    is_edited: bool,
}

impl Candidate {
    fn content(&self) -> &Content {
        &self.recovered.reading.content
    }

    fn is_whole(&self) -> bool {
        self.recovered.reading.stop == Stop::End
    }
}

/// The first few differences, one a line.
fn shown(differences: &[String]) -> String {
    const MOST: usize = 12;
    let more = (differences.len() > MOST)
        .then(|| format!("and {}", count(differences.len() - MOST, "other")));
    differences.iter().take(MOST).chain(&more).map(|line| format!("\n    {line}")).collect()
}

impl Pair {
    /// Where the two copies differ in it, it is the one next to the partner's, unless both are.
    fn confirmed_iteration(&self, side: Side) -> Option<u32> {
        let headers = Header::confirming(self.file(side)?).chain(self.intact(side));
        let mut iterations: Vec<_> = headers.map(|header| header.iteration).collect();
        iterations.dedup();
        let first = *iterations.first()?;
        let partner = self.intact(side.other());
        iterations.retain(|own| {
            partner.as_ref().is_some_and(|other| other.iteration.abs_diff(*own) == 1)
        });
        (iterations.len() < 2).then(|| iterations.pop().unwrap_or(first))
    }

    fn candidate(&self, side: Side) -> Option<Candidate> {
        let file = self.file(side)?;
        let recovered = Recovered::of(file, self.dialect);
        let confirmed = self.confirmed_iteration(side);
        let is_resized =
            !file.len().is_multiple_of(FIRST_BLOCK) && recovered.reading.stop == Stop::End;
        let is_edited = confirmed.is_none()
            && (!recovered.has_header || !recovered.changes.is_empty() || is_resized);
        let claimed = Header::of(file).map(|header| header.iteration);
        (!recovered.reading.content.is_empty() || self.intact(side).is_some())
            .then_some(Candidate { side, recovered, confirmed, claimed, is_edited })
    }

    fn is_ruined_and_newer(&self, side: Side, kept: &Candidate) -> bool {
        let claimed = self.file(side).and_then(Header::of).map(|header| header.iteration);
        claimed.zip(kept.confirmed).is_some_and(|(other, own)| outranks(other, own))
            && self.intact(side).is_none()
            && !self.candidate(side).is_some_and(|other| other.is_whole())
    }

    /// The content to go on with. What the other file has besides is entered in `account`.
    pub(super) fn rescue(
        &self,
        firmware: &Firmware,
        pick: Option<Side>,
        account: &mut Account,
    ) -> Result<Recovered> {
        let loaded = self
            .load(firmware)
            .filter(|loaded| !loaded.is_plain || loaded.reading.stop == Stop::End);
        let mut candidates: Vec<_> =
            [Side::Tmp, Side::Ini].into_iter().filter_map(|side| self.candidate(side)).collect();
        candidates.sort_by_key(|candidate| {
            let is_loaded = loaded.as_ref().is_some_and(|loaded| loaded.side == candidate.side);
            (
                pick == Some(candidate.side),
                is_loaded,
                candidate.confirmed.map(u32::cast_signed),
                candidate.is_whole(),
            )
        });
        let Some(mut kept) =
            candidates.pop().filter(|best| pick.is_none_or(|pick| pick == best.side))
        else {
            let place =
                pick.map_or("either file".into(), |side| format!("the .{} file", side.extension()));
            let message = format_args!(
                "no presets or values are left in {place}; without its files, the saber starts \
                 from its built-in ones"
            );
            return Err(Error::new(ErrorKind::Absent, message));
        };
        if let Some(mut rival) =
            candidates.pop().filter(|rival| !kept.content().differences(rival.content()).is_empty())
        {
            let is_superseded =
                loaded.as_ref().is_some_and(|loaded| self.is_superseded(rival.side, loaded));
            let is_next = |iteration: Option<u32>| {
                iteration.is_some() && iteration == kept.confirmed.map(|own| own.wrapping_add(1))
            };
            let may_be_newer = rival.confirmed.is_none()
                && rival.is_whole()
                && kept
                    .confirmed
                    .is_none_or(|own| rival.claimed.is_some_and(|other| outranks(other, own)));
            let is_cut_short = !rival.is_whole()
                && kept.is_whole()
                && loaded.as_ref().is_none_or(|loaded| loaded.is_plain)
                && self.dialect == super::Dialect::Numeric;
            let is_damaged =
                self.intact(rival.side).is_none() || self.has_flipped_time(rival.side, firmware);
            let is_older = rival
                .confirmed
                .zip(kept.confirmed)
                .is_some_and(|(other, own)| outranks(own, other));
            if pick.is_none() && is_damaged && is_next(rival.confirmed) {
                core::mem::swap(&mut kept, &mut rival);
                account.did(format_args!(
                    "restored the newest save from the .{} file, whose text its checksum confirms",
                    kept.side.extension()
                ));
            } else if pick.is_none()
                && !is_superseded
                && !is_cut_short
                && (rival.is_edited || may_be_newer)
            {
                return Err(dilemma(&kept, &rival, loaded.is_some()));
            } else if is_damaged && !is_older || pick.is_some() {
                let name = rival.side.extension();
                let differences = shown(&kept.content().differences(rival.content()));
                account.lose(format_args!(
                    "the other text, in the .{name} file, which `--pick \
                    {name}` keeps instead (kept -> lost):{differences}"
                ));
            }
        } else if self.is_ruined_and_newer(kept.side.other(), &kept) {
            account.lose(format_args!(
                "whatever the newer save in the .{} file changed; too little of it is left to tell",
                kept.side.other().extension()
            ));
        }
        if kept.claimed.is_some() && kept.confirmed.is_none() {
            account.did(
                "took text that its checksum does not confirm; unless you edited it, \
                look it over with `savespec inspect`",
            );
            drop_surplus_styles(&mut kept.recovered.reading, account);
        }
        if !kept.is_whole() {
            account.lose("whatever followed the last line, since the text has no `end`");
        } else if kept.recovered.has_more {
            account.lose("the presets after the first `end` line, which the saber never read");
        }
        Ok(kept.recovered)
    }

    /// Makes the firmware load the owner's text from valid files. A sound pair stays as it is.
    ///
    /// `pick` names the file whose text counts.
    ///
    /// # Errors
    /// [`ErrorKind::Absent`] if no text is left, or if an edit differs from what the firmware loads
    /// and `pick` is `None`; the message then shows the difference. Nothing is changed then.
    pub fn repair(&mut self, firmware: &Firmware, pick: Option<Side>) -> Result<Account> {
        let mut account = Account::default();
        let loaded = self.load(firmware);
        let is_mendable = |(side, finding): &(Side, savespec::Finding)| {
            let is_edit = finding.code == codes::UNREAD_TEXT
                && loaded.as_ref().is_some_and(|loaded| !self.is_superseded(*side, loaded));
            finding.is_error()
                || is_edit
                || matches!(
                    finding.code,
                    codes::MANGLED | codes::INSTALLED_LINE | codes::UNPROTECTED
                )
        };
        if !self.check(firmware).iter().any(is_mendable)
            && pick.is_none_or(|pick| loaded.as_ref().is_some_and(|loaded| loaded.side == pick))
        {
            return Ok(account);
        }
        let kept = self.rescue(firmware, pick, &mut account)?;
        if !kept.changes.is_empty() {
            account.did(format_args!(
                "took the text out of a file that {}",
                listed(&kept.changes, "and")
            ));
        }
        let content = &kept.reading.content;
        self.seal(content, firmware)?;
        account.did(format_args!("saved {} so that the saber takes them", content.summary()));
        Ok(account)
    }
}

/// A power cut can splice two presets into one, whose extra styles crash the firmware.
fn drop_surplus_styles(reading: &mut Reading, account: &mut Account) {
    let mut dropped = Vec::new();
    for (index, preset) in reading.content.presets.iter_mut().enumerate() {
        let surplus = preset.styles.drain(reading.blades.min(preset.styles.len())..);
        dropped.extend(surplus.map(|style| format!("presets[{index}]: \"{style}\"")));
    }
    if !dropped.is_empty() {
        account.lose(format_args!(
            "the styles beyond the {} of the other presets, which would overwrite the saber's \
             memory:{}",
            count(reading.blades, "blade"),
            shown(&dropped)
        ));
    }
}

fn dilemma(kept: &Candidate, rival: &Candidate, is_loaded: bool) -> Error {
    let own = kept.side.extension();
    let other = rival.side.extension();
    let situation = if is_loaded {
        format!("the saber loads the .{own} file and ignores the .{other} file")
    } else {
        "the saber loads neither file".into()
    };
    let differences = shown(&kept.content().differences(rival.content()));
    let message = format_args!(
        "{situation}, and they differ (.{own} -> .{other}):{differences}\n  Nothing was written. \
         Add `--pick {other}` to keep the values on the right, or `--pick {own}` for those on \
         the left"
    );
    Error::new(ErrorKind::Absent, message)
}

impl Content {
    /// "4 presets" or "3 values".
    pub(super) fn summary(&self) -> impl core::fmt::Display + use<> {
        if self.dialect == super::Dialect::Presets {
            count(self.presets.len(), "preset")
        } else {
            count(self.values.len(), "value")
        }
    }
}

//! Findings about a pair.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use savespec::{Escaped, Finding, Format};

use super::layout::{FILE_SIZE, FIRST_BLOCK, SaveFile};
use super::recover::Recovered;
use super::slot::{Header, outranks};
use super::text::{Stop, presets};
use super::{Dialect, Firmware, Loaded, Pair, Side};
use crate::wording::listed;

const REPAIR: &str = "run `savespec repair` on it";

/// The check of one file.
struct Checker<'a> {
    pair: &'a Pair,
    firmware: &'a Firmware,
    loaded: Option<&'a Loaded<'a>>,
    side: Side,
    file: &'a [u8],
    findings: Vec<Finding>,
}

impl Pair {
    /// What is wrong or unusual in each file, for this firmware. Messages follow the file's name.
    pub fn check(&self, firmware: &Firmware) -> Vec<(Side, Finding)> {
        let loaded = self.load(firmware);
        let of_side = |side| {
            let mut checker = Checker {
                pair: self,
                firmware,
                loaded: loaded.as_ref(),
                side,
                file: self.file(side)?,
                findings: Vec::new(),
            };
            checker.run();
            Some(checker.findings.into_iter().map(move |finding| (side, finding)))
        };
        Side::BOTH.into_iter().filter_map(of_side).flatten().collect()
    }

    /// Whether a plain file is only what the firmware read before its first save into the other.
    pub(super) fn is_superseded(&self, side: Side, loaded: &Loaded<'_>) -> bool {
        let is_first_save =
            self.dialect == Dialect::Presets && !loaded.is_plain && loaded.iteration == 1;
        side != loaded.side && (is_first_save || (loaded.is_plain && side == Side::Tmp))
    }
}

impl Checker<'_> {
    fn report(&mut self, finding: Finding, field: &str) {
        let offset = SaveFile::examine(&self.file[..self.file.len().min(FIRST_BLOCK)])
            .span
            .get(field)
            .map_or(0, |span| span.bytes().start);
        self.findings.push(finding.at(offset, field));
    }

    fn run(&mut self) {
        let recovered = Recovered::of(self.file, self.pair.dialect);
        let own = self.loaded.filter(|loaded| loaded.side == self.side);
        match self.pair.intact(self.side) {
            Some(header) => self.intact(&header),
            None if recovered.has_header || Header::of(self.file).is_some() => {
                self.broken(&recovered)
            }
            None if self.file.iter().all(|&byte| byte == 0) => {
                let finding = if self.loaded.is_some() && own.is_none() {
                    Finding::warning
                } else {
                    Finding::error
                };
                return self.findings.push(finding("empty", "holds nothing, as after a power cut while it was made; the saber's next saves fill it"));
            }
            None => self.plain(&recovered),
        }
        if let Some(loaded) = own {
            self.text(loaded, &recovered);
        }
    }

    fn intact(&mut self, header: &Header) {
        if header.hashed_len() != header.length as usize {
            self.report(
                Finding::error(
                    "length",
                    format!(
                        "claims {} bytes, so its checksum protects nothing; {REPAIR}",
                        header.length
                    ),
                ),
                "length",
            );
        }
        if self.firmware.is_version_6 {
            let message = "has the header of version 7, which version 6 cannot read; run `savespec proffie unlock` without --v6";
            return self.report(Finding::error("version", message), "");
        }
        if self.pair.has_flipped_time(self.side, self.firmware) {
            let message =
                format!("has a flipped bit in its install time, so the saber ignores it; {REPAIR}");
            return self.report(Finding::error("install-time", message), "install_time");
        }
        if !self.firmware.accepts(&header.stamp) {
            let cause = format!("was saved by the firmware of {}", Escaped(header.install_time()));
            let finding = match self.loaded {
                Some(_) => {
                    Finding::note("install-time", format!("{cause}, so the saber ignores it"))
                }
                None => Finding::error(
                    "install-time",
                    format!(
                        "{cause}, so the saber ignores it and will overwrite it; run `savespec proffie restamp` with the new --install-time"
                    ),
                ),
            };
            return self.report(finding, "install_time");
        }
        if self.loaded.is_some_and(|loaded| {
            loaded.side != self.side
                && header.iteration == loaded.iteration.wrapping_add(1)
                && outranks(loaded.iteration, header.iteration)
        }) {
            let message = format!(
                "is the newer save, but the count of saves has overflowed, so the saber takes the older; run `savespec repair --pick {}`",
                self.side.extension()
            );
            self.report(Finding::warning("iteration", message), "iteration");
        }
    }

    fn broken(&mut self, recovered: &Recovered) {
        let (code, field, cause) = match Header::of(self.file) {
            _ if !recovered.changes.is_empty() => ("mangled", "", format!("was changed by a text editor: it {}", listed(&recovered.changes, "and"))),
            Some(header) if FIRST_BLOCK + header.hashed_len() > self.file.len() && recovered.reading.stop != Stop::End => {
                ("truncated", "length", format!("is cut off: it has {} of the {} bytes that it needs", self.file.len(), FIRST_BLOCK + header.hashed_len()))
            }
            Some(_) => ("checksum", "checksum", "has text that does not match its checksum, after an edit, a power cut or a fault of the card".into()),
            None if self.file.starts_with(super::slot::magic()) => ("header", "copy", "has a damaged header: its two copies differ".into()),
            None => ("header", "", String::from("has a damaged header: its first bytes are wrong")),
        };
        self.report(Finding::error(code, format!("{cause}; {REPAIR}")), field);
    }

    fn plain(&mut self, recovered: &Recovered) {
        let refusal = match self.pair.dialect {
            Dialect::Presets => presets::refusal(self.file, self.firmware),
            Dialect::Numeric if self.file.len() >= FILE_SIZE => Some("it is too large"),
            Dialect::Numeric => {
                self.pair.file(Side::Ini).is_none().then_some("there is no .ini beside it")
            }
        };
        let changes = if recovered.changes.is_empty() {
            String::new()
        } else {
            format!(" (it {})", listed(&recovered.changes, "and"))
        };
        let differs = |loaded: &Loaded<'_>| {
            !loaded.content.differences(&recovered.reading.content).is_empty()
        };
        self.findings.push(match self.loaded {
            Some(loaded) if loaded.side == self.side => Finding::note("plain", "is plain text without a checksum, as after unlocking or from version 6"),
            Some(loaded) if self.pair.is_superseded(self.side, loaded) || !differs(loaded) => {
                let finding = if loaded.is_plain { Finding::note } else { Finding::warning };
                finding("unread-text", "is plain text that the saber does not read, so editing it changes nothing")
            }
            Some(loaded) if !loaded.is_plain => {
                // A saber leaves just this after its first save from a plain file of numbers.
                let finding = if self.pair.dialect == Dialect::Numeric && loaded.iteration == 2 { Finding::warning } else { Finding::error };
                finding("unread-text", format!("is plain text, which the saber ignores while the other file is valid, and will overwrite; if it holds your edit, {REPAIR}"))
            }
            _ => Finding::error("refused-text", format!("is plain text that the saber refuses, because {}{changes}; {REPAIR}", refusal.unwrap_or("it has no `end` line"))),
        });
    }

    /// The text of the file that is read.
    fn text(&mut self, loaded: &Loaded<'_>, recovered: &Recovered) {
        let (reading, start) =
            (&loaded.reading, if loaded.is_plain { 0 } else { FIRST_BLOCK as u64 });
        let more = recovered
            .warnings()
            .into_iter()
            .filter(|warning| warning.code == "after-end" && !self.firmware.is_version_6);
        let mut findings: Vec<_> = reading.warnings.iter().cloned().chain(more).collect();
        let at = |finding: Finding, offset: usize| finding.at(offset as u64, "");
        let is_stale = reading.installed.as_ref().is_some_and(|time| !self.firmware.accepts(time));
        findings.extend(match reading.stop {
            Stop::OtherInstallTime => Some(Finding::error("installed-line", "has the time of another firmware in its installed= line, where the saber stops reading; run `savespec proffie restamp` with the right --install-time")),
            Stop::EndOfFile => Some(at(Finding::error("no-end", format!("has no `end` line, so it may be cut off; {REPAIR}")), reading.len())),
            Stop::End if reading.len() > loaded.payload.len() + 1 => Some(at(Finding::warning("unprotected", format!("has text beyond its length, which no checksum protects; {REPAIR}")), loaded.payload.len())),
            Stop::End if is_stale => Some(Finding::warning("installed-line", "has the time of another firmware in its installed= line, which does no harm under a header")),
            Stop::End => None,
        });
        if loaded.is_plain
            && !recovered.has_header
            && !loaded.content.differences(&recovered.reading.content).is_empty()
            && !recovered.changes.is_empty()
        {
            findings.push(Finding::warning(
                "mangled",
                format!(
                    "{}, so the saber misreads it; {REPAIR}",
                    listed(&recovered.changes, "and")
                ),
            ));
        }
        if self.pair.dialect == Dialect::Presets && loaded.content.is_empty() {
            findings.push(Finding::warning("no-presets", "has no presets, so the saber has none either; delete both files to get the built-in ones"));
        }
        for finding in findings {
            let (offset, field) =
                (start + finding.offset, if loaded.is_plain { "text" } else { "payload" });
            self.findings.push(finding.at(offset, field));
        }
    }
}

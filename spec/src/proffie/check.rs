//! Findings about a pair.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

use savespec::wording::listed;
use savespec::{Escaped, Finding, Layout, Severity};

use super::codes;
use super::layout::{FILE_SIZE, FIRST_BLOCK, SaveFile};
use super::recover::Recovered;
use super::slot::{Header, magic, outranks};
use super::text::{Stop, presets};
use super::{Dialect, Firmware, Loaded, Pair, Side};

const REPAIR: &str = "run `savespec repair` on it";
/// The name of the one field of a file without a header.
pub(super) const PLAIN_TEXT: &str = "text";

/// The name and the offset of a field of the header.
macro_rules! field {
    ($name:ident) => {
        (SaveFile::FIELDS.$name.name(), const { SaveFile::FIELDS.$name.offset().unwrap() })
    };
}
const WHOLE_FILE: (&str, usize) = ("", 0);

/// A finding about one file.
struct Remark {
    side: Side,
    finding: Finding,
    /// Whether its message is a whole sentence. Otherwise the file is its subject.
    is_sentence: bool,
}

/// The check of one file.
struct Checker<'a> {
    pair: &'a Pair,
    firmware: &'a Firmware,
    loaded: Option<&'a Loaded<'a>>,
    side: Side,
    file: &'a [u8],
    remarks: &'a mut Vec<Remark>,
}

impl Pair {
    /// What is wrong or unusual in each file, for this firmware. Messages follow the file's name.
    pub fn check(&self, firmware: &Firmware) -> Vec<(Side, Finding)> {
        self.remarks(firmware).into_iter().map(|remark| (remark.side, remark.finding)).collect()
    }

    /// The same, with the name of its file in front of each message.
    pub(super) fn check_named(
        &self,
        firmware: &Firmware,
        name: impl Fn(Side) -> String,
    ) -> Vec<Finding> {
        let named = |Remark { side, mut finding, is_sentence }| {
            let colon = if is_sentence { ":" } else { "" };
            finding.message = format!("{}{colon} {}", name(side), finding.message);
            finding
        };
        self.remarks(firmware).into_iter().map(named).collect()
    }

    fn remarks(&self, firmware: &Firmware) -> Vec<Remark> {
        let loaded = self.load(firmware);
        let loaded = loaded.as_ref();
        let mut remarks = Vec::new();
        for side in Side::BOTH {
            if let Some(file) = self.file(side) {
                Checker { pair: self, firmware, loaded, side, file, remarks: &mut remarks }.run();
            }
        }
        remarks
    }

    /// Whether a plain file is only what the firmware read before its first save into the other.
    pub(super) fn is_superseded(&self, side: Side, loaded: &Loaded<'_>) -> bool {
        let is_first_save =
            self.dialect == Dialect::Presets && !loaded.is_plain && loaded.iteration == 1;
        side != loaded.side && (is_first_save || (loaded.is_plain && side == Side::Tmp))
    }
}

impl Checker<'_> {
    fn report(
        &mut self,
        severity: Severity,
        code: &'static str,
        (field, offset): (&str, usize),
        message: impl Display,
    ) {
        let finding = Finding::new(severity, code, message).at(offset as u64, field);
        self.remarks.push(Remark { side: self.side, finding, is_sentence: false });
    }

    /// Damage that a repair can mend.
    fn report_damage(&mut self, code: &'static str, place: (&str, usize), cause: impl Display) {
        self.report(Severity::Error, code, place, format_args!("{cause}; {REPAIR}"));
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
                let has_good_partner = self.loaded.is_some() && own.is_none();
                let severity = if has_good_partner { Severity::Warning } else { Severity::Error };
                let message = "holds nothing, as after a power cut while it was made; the saber's \
                               next saves fill it";
                return self.report(severity, codes::EMPTY, WHOLE_FILE, message);
            }
            None => self.plain(&recovered),
        }
        if let Some(loaded) = own {
            self.text(loaded, &recovered);
        }
    }

    fn intact(&mut self, header: &Header) {
        if header.hashed_len() != header.length as usize {
            let cause = format!("claims {} bytes, so its checksum protects nothing", header.length);
            self.report_damage(codes::LENGTH, field!(length), cause);
        }
        if self.firmware.is_version_6 {
            let message = "has the header of version 7, which version 6 cannot read; run \
                           `savespec proffie unlock` without --v6";
            self.report(Severity::Error, codes::VERSION, WHOLE_FILE, message);
        } else if self.pair.has_flipped_time(self.side, self.firmware) {
            let cause = "has a flipped bit in its install time, so the saber ignores it";
            self.report_damage(codes::INSTALL_TIME, field!(install_time), cause);
        } else if !self.firmware.accepts(&header.stamp) {
            self.of_other_firmware(header);
        } else if self.has_lost_by_overflow(header) {
            let message = format!(
                "is the newer save, but the count of saves has overflowed, so the saber takes the \
                 older; run `savespec repair --pick {}`",
                self.side.extension()
            );
            self.report(Severity::Warning, codes::ITERATION, field!(iteration), message);
        }
    }

    fn of_other_firmware(&mut self, header: &Header) {
        let (severity, outcome) = match self.loaded {
            Some(_) => (Severity::Note, ""),
            None => (
                Severity::Error,
                " and will overwrite it; run `savespec proffie restamp` with the new \
                 --install-time",
            ),
        };
        let time = Escaped(header.install_time());
        let message =
            format!("was saved by the firmware of {time}, so the saber ignores it{outcome}");
        self.report(severity, codes::INSTALL_TIME, field!(install_time), message);
    }

    fn has_lost_by_overflow(&self, header: &Header) -> bool {
        self.loaded.is_some_and(|loaded| {
            loaded.side != self.side
                && header.iteration == loaded.iteration.wrapping_add(1)
                && outranks(loaded.iteration, header.iteration)
        })
    }

    fn broken(&mut self, recovered: &Recovered) {
        let len = self.file.len();
        match Header::of(self.file).map(|header| FIRST_BLOCK + header.hashed_len()) {
            _ if !recovered.changes.is_empty() => {
                let changes = listed(&recovered.changes, "and");
                let cause = format!("was changed by a text editor: it {changes}");
                self.report_damage(codes::MANGLED, WHOLE_FILE, cause);
            }
            Some(needed) if needed > len && recovered.reading.stop != Stop::End => {
                let cause = format!("is cut off: it has {len} of the {needed} bytes that it needs");
                self.report_damage(codes::TRUNCATED, field!(length), cause);
            }
            Some(_) => {
                let cause = "has text that does not match its checksum, after an edit, a power cut \
                             or a fault of the card";
                self.report_damage(codes::CHECKSUM, field!(checksum), cause);
            }
            None if self.file.starts_with(magic()) => {
                let cause = "has a damaged header: its two copies differ";
                self.report_damage(codes::HEADER, field!(copy), cause);
            }
            None => {
                let cause = "has a damaged header: its first bytes are wrong";
                self.report_damage(codes::HEADER, WHOLE_FILE, cause);
            }
        }
    }

    fn plain(&mut self, recovered: &Recovered) {
        let differs = |loaded: &Loaded<'_>| {
            !loaded.content.differences(&recovered.reading.content).is_empty()
        };
        match self.loaded {
            Some(loaded) if loaded.side == self.side => {
                let message =
                    "is plain text without a checksum, as after unlocking or from version 6";
                self.report(Severity::Note, codes::PLAIN, WHOLE_FILE, message);
            }
            Some(loaded) if self.pair.is_superseded(self.side, loaded) || !differs(loaded) => {
                let severity = if loaded.is_plain { Severity::Note } else { Severity::Warning };
                let message =
                    "is plain text that the saber does not read, so editing it changes nothing";
                self.report(severity, codes::UNREAD_TEXT, WHOLE_FILE, message);
            }
            Some(loaded) if !loaded.is_plain => {
                // A saber leaves just this after its first save from a plain file of numbers.
                let is_usual = self.pair.dialect == Dialect::Numeric && loaded.iteration == 2;
                let severity = if is_usual { Severity::Warning } else { Severity::Error };
                let message = format!(
                    "is plain text, which the saber ignores while the other file is valid, and \
                     will overwrite; if it holds your edit, {REPAIR}"
                );
                self.report(severity, codes::UNREAD_TEXT, WHOLE_FILE, message);
            }
            _ => self.refused(recovered),
        }
    }

    fn refused(&mut self, recovered: &Recovered) {
        let reason = match self.pair.dialect {
            Dialect::Presets => presets::refusal(self.file, self.firmware),
            Dialect::Numeric if self.file.len() >= FILE_SIZE => Some("it is too large"),
            Dialect::Numeric => {
                self.pair.file(Side::Ini).is_none().then_some("there is no .ini beside it")
            }
        };
        let reason = reason.unwrap_or("it has no `end` line");
        let mut cause = format!("is plain text that the saber refuses, because {reason}");
        if !recovered.changes.is_empty() {
            cause += &format!(" (it {})", listed(&recovered.changes, "and"));
        }
        self.report_damage(codes::REFUSED_TEXT, WHOLE_FILE, cause);
    }

    /// The text of the file that is read.
    fn text(&mut self, loaded: &Loaded<'_>, recovered: &Recovered) {
        let (field, start) = if loaded.is_plain { (PLAIN_TEXT, 0) } else { field!(payload) };
        let after_end = recovered.warnings().into_iter();
        let after_end =
            after_end.filter(|it| it.code == codes::AFTER_END && !self.firmware.is_version_6);
        for warning in loaded.reading.warnings.iter().cloned().chain(after_end) {
            let offset = start as u64 + warning.offset;
            let finding = warning.at(offset, field);
            self.remarks.push(Remark { side: self.side, finding, is_sentence: true });
        }
        self.end_of_text(loaded, (field, start));
        let is_misread = loaded.is_plain
            && !recovered.has_header
            && !recovered.changes.is_empty()
            && !loaded.content.differences(&recovered.reading.content).is_empty();
        if is_misread {
            let changes = listed(&recovered.changes, "and");
            let message = format!("{changes}, so the saber misreads it; {REPAIR}");
            self.report(Severity::Warning, codes::MANGLED, (field, start), message);
        }
        if self.pair.dialect == Dialect::Presets && loaded.content.is_empty() {
            let message = "has no presets, so the saber has none either; delete both files to get \
                           the built-in ones";
            self.report(Severity::Warning, codes::NO_PRESETS, (field, start), message);
        }
    }

    fn end_of_text(&mut self, loaded: &Loaded<'_>, (field, start): (&str, usize)) {
        const OTHER_TIME: &str = "has the time of another firmware in its installed= line";
        let reading = &loaded.reading;
        let is_stale = reading.installed.as_ref().is_some_and(|time| !self.firmware.accepts(time));
        match reading.stop {
            Stop::OtherInstallTime => {
                let message = format!(
                    "{OTHER_TIME}, where the saber stops reading; run `savespec proffie restamp` \
                     with the right --install-time"
                );
                self.report(Severity::Error, codes::INSTALLED_LINE, (field, start), message);
            }
            Stop::EndOfFile => {
                let cause = "has no `end` line, so it may be cut off";
                self.report_damage(codes::NO_END, (field, start + reading.len()), cause);
            }
            Stop::End if reading.len() > loaded.payload.len() + 1 => {
                let message =
                    format!("has text beyond its length, which no checksum protects; {REPAIR}");
                let place = (field, start + loaded.payload.len());
                self.report(Severity::Warning, codes::UNPROTECTED, place, message);
            }
            Stop::End if is_stale => {
                let message = format!("{OTHER_TIME}, which does no harm under a header");
                self.report(Severity::Warning, codes::INSTALLED_LINE, (field, start), message);
            }
            Stop::End => {}
        }
    }
}

//! Checks a whole log, and foretells what the game will do with it.

mod batch;
mod digest;
mod header;
mod order;
mod outlook;
mod reader;
mod states;

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;

pub use outlook::Outlook;
use savespec::binrw::io::Read;
use savespec::{Error, ErrorKind, Finding, Layout, Limits, Result, Severity};

use super::encoding::Decoded;
use super::layout::{FileLine, GameLine, Line, StateHead, SummaryLine};
use super::lines::{Lines, RawLine, is_fatal};
use super::order::Kind;
use super::read::Place;
use crate::mdiff::Dialect;
use crate::nethack::codes;
use digest::Digest;
use savespec::wording::count;

/// The most findings of one code that are listed, so that memory stays bounded.
const MAX_FINDINGS: u64 = 50;

/// All that [`check`] learns about a log.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Survey {
    /// What is wrong or unusual, by offset.
    pub findings: Vec<Finding>,
    /// What the game will do.
    pub outlook: Outlook,
    /// Line 1, if it can be read.
    pub file: Option<FileLine>,
    /// Line 2, if it can be read.
    pub summary: Option<SummaryLine>,
    /// Line 3, if it can be read.
    pub game: Option<GameLine>,
    /// The length of the log.
    pub bytes: u64,
    /// The number of state lines.
    pub states: u64,
    /// How many of them could be rebuilt.
    pub good_states: u64,
    /// The start of the last state that could be rebuilt.
    pub last_good: Option<StateHead>,
    /// The number of backups.
    pub backups: u64,
    /// The number of commands.
    pub commands: u64,
    /// The diffs that were applied, by dialect.
    pub diffs: BTreeMap<Dialect, u64>,
    /// Their bytes, after decoding and decompression.
    pub diff_bytes: u64,
    /// The last command after the last state, with the number that an editor gives its line. The
    /// game runs it again each time that it loads the log.
    pub pending: Option<(Line, u64)>,
    /// The number of commands after the last state.
    pub pending_commands: u64,
    /// Whether line 1 has another length than the game assumes when it rewrites line 2.
    pub(super) is_ruined_by_play: bool,
}

impl Survey {
    /// Whether no finding is an error.
    pub fn is_sound(&self) -> bool {
        !self.findings.iter().any(Finding::is_error)
    }
}

/// Checks every line of a log, where the game reads only those from the hinted backup on.
///
/// # Errors
/// If `source` fails or a limit is exceeded. Damage is a finding, not an error.
pub fn check(source: impl Read, limits: &Limits) -> Result<Survey> {
    let source = Decoded::new(source)?;
    let mut checker = Checker { limits: *limits, ..Checker::default() };
    checker.encoding(source.encoding);
    let mut lines = Lines::new(source, *limits);
    checker.header(&mut lines)?;
    checker.place.offset = lines.offset();
    batch::for_each_line(&mut lines, |raw, digest| checker.line(raw, digest))?;
    checker.survey.bytes = lines.offset();
    Ok(checker.finish())
}

/// Starts a message with the number that an editor shows.
fn in_line(number: u64, mut finding: Finding) -> Finding {
    finding.message = format!("line {number}: {}", finding.message);
    finding
}

#[derive(Default)]
struct Checker {
    limits: Limits,
    survey: Survey,
    /// How often each code was reported.
    reported: BTreeMap<&'static str, u64>,
    place: Place,
    /// Bytes so far that an editor added, and that the stored offsets do not count.
    added: u64,
    states: states::States,
    order: order::Order,
    evidence: outlook::Evidence,
    /// Faults in input that matter only if the game replays it, that is, if no state follows.
    if_replayed: Vec<(Finding, Outlook)>,
    /// The last command since the last state, and its line number.
    last_command: Vec<u8>,
    last_command_line: Option<u64>,
}

impl Checker {
    fn report(&mut self, finding: Finding) {
        let reported = self.reported.entry(finding.code).or_default();
        *reported += 1;
        let is_first_error = || finding.is_error() && self.survey.is_sound();
        if *reported <= MAX_FINDINGS || is_first_error() {
            self.survey.findings.push(finding);
        }
    }

    /// Gives a finding the place of the present line.
    fn here(&self, finding: Finding, field: &str) -> Finding {
        in_line(self.place.number(), finding)
            .at(self.place.offset, format_args!("lines[{}]{field}", self.place.line))
    }

    fn note_line_end(&mut self, line: &RawLine<'_>) {
        self.added = self.added.wrapping_add(line.had_cr.into());
        if line.had_cr && !self.reported.contains_key(codes::CRLF) {
            let message = "lines end in CR LF, as after an editor or a transfer in text mode; \
                the game needs LF";
            self.report(
                Finding::error(codes::CRLF, message)
                    .at(line.offset + line.bytes.len() as u64 - 1, ""),
            );
        }
    }

    #[inline]
    fn line(&mut self, raw: RawLine<'_>, digest: Digest) -> Result<()> {
        self.place.offset = raw.offset;
        match digest {
            Digest::Torn => {
                self.torn_tail(raw.bytes);
                return Ok(());
            }
            Digest::Time(step) => {
                self.check_order(Kind::Time, false);
                self.states.add_time(step);
            }
            Digest::Input { kind, has_unreplayable_text } => {
                self.check_order(kind, false);
                if kind == Kind::Command {
                    self.survey.commands += 1;
                    self.survey.pending_commands += 1;
                    self.last_command.clear();
                    self.last_command.extend_from_slice(raw.bytes);
                    self.last_command_line = Some(self.place.number());
                }
                if has_unreplayable_text {
                    let message = "typed text is compressed to less than its own length, so the \
                        game cannot replay this line";
                    self.report_if_replayed(
                        Finding::note(codes::COMPRESSED_TEXT, message),
                        Outlook::Fails,
                    );
                }
            }
            Digest::State(line) => self.state(line)?,
            Digest::Malformed(fault) if is_fatal(&fault.0) => {
                return Err(self.place.blame(fault.0));
            }
            Digest::Malformed(fault) => {
                self.malformed(raw, &fault.0, fault.1.is_some());
                match fault.1 {
                    Some(line) => self.state(line)?,
                    None => self.order.lose_track(),
                }
            }
        }
        if raw.is_state() {
            self.place.state += 1;
            self.leave_input_behind();
        }
        self.note_line_end(&raw);
        self.place.line += 1;
        Ok(())
    }

    #[cold]
    fn malformed(&mut self, raw: RawLine<'_>, error: &Error, is_readable: bool) {
        let zeros = raw.bytes.iter().filter(|&&byte| byte == 0).count();
        let at = error.offset().unwrap_or(raw.offset);
        let cause = match raw.bytes {
            b"\n" => "the line is empty".into(),
            _ if zeros > 1 => format!(
                "the line holds {}, as after a power cut or a disk fault",
                count(zeros, "zero byte")
            ),
            _ if error.kind() == ErrorKind::NoVariant && error.path().is_empty() => {
                "the line is of no known kind".into()
            }
            _ if at == raw.offset => error.message().into(),
            _ => format!("{} (at offset {at})", error.message()),
        };
        if !raw.is_state() {
            let finding = if raw.bytes.starts_with(FileLine::MAGIC) {
                Finding::error(
                    codes::TWO_GAMES,
                    "a second log starts here, so the file holds two games",
                )
            } else {
                Finding::error(codes::BAD_LINE, cause)
            };
            self.report(self.here(finding, ""));
            self.evidence.meet_tail(reader::bad_input(raw.bytes));
            return self.states.doubt_clock();
        }
        let finding = self.here(Finding::error(codes::PAYLOAD, cause), ".payload");
        if is_readable {
            return self.report(finding);
        }
        if raw.is_backup() {
            self.backup(raw.pointer());
        }
        self.unreadable_state(finding);
    }

    fn report_if_replayed(&mut self, finding: Finding, outlook: Outlook) {
        if (self.if_replayed.len() as u64) < MAX_FINDINGS {
            self.if_replayed.push((self.here(finding, ""), outlook));
        }
    }

    #[inline]
    fn leave_input_behind(&mut self) {
        self.evidence.tail = None;
        self.last_command_line = None;
        self.survey.pending_commands = 0;
        while let Some((finding, _)) = self.if_replayed.pop() {
            self.report(finding);
        }
    }

    fn torn_tail(&mut self, tail: &[u8]) {
        let len = count(tail.len(), "byte");
        let (code, message) = match tail.iter().all(|&byte| byte == 0) {
            true => {
                (codes::NUL_TAIL, format!("the file ends in {len} of zeros, as after a power cut"))
            }
            false => (
                codes::TORN_TAIL,
                format!(
                    "the last line stops after {len}: the game was killed while writing it, or \
                     is writing it now"
                ),
            ),
        };
        self.report(self.here(Finding::error(code, message), ""));
        self.evidence.torn = true;
    }

    fn finish(mut self) -> Survey {
        self.finish_states();
        for (mut finding, outlook) in core::mem::take(&mut self.if_replayed) {
            finding.severity = Severity::Error;
            self.report(finding);
            self.evidence.meet_tail(outlook);
        }
        let status = self.survey.file.map(|file| file.status);
        self.check_ending(status);
        if self.survey.last_good.is_some_and(|head| head.version == StateHead::JOURNAL) {
            self.read_header_as_a_journal();
        }
        self.survey.outlook = self.evidence.outlook(self.order.is_over());
        let command = RawLine { offset: 0, bytes: &self.last_command, had_cr: false };
        self.survey.pending = command.parse(&self.limits).ok().zip(self.last_command_line);
        let mut findings = core::mem::take(&mut self.survey.findings);
        findings.sort_by_key(|finding| finding.offset);
        for (code, &times) in self.reported.iter().filter(|(_, times)| **times > MAX_FINDINGS) {
            let message = format!(
                "only the first {MAX_FINDINGS} of {} of the kind `{code}` are listed",
                count(times, "finding")
            );
            findings.push(Finding::note(codes::MORE, message).at(self.survey.bytes, ""));
        }
        Survey { findings, states: self.place.state, ..self.survey }
    }
}

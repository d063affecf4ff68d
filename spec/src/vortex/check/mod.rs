//! Findings about a file, also where the engine is silently lenient.

mod stream;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use savespec::wording::{count, listed};
use savespec::{Error, Finding, Layout};
use stream::{Checker, StreamOf};

use super::document::{Kind, Reading};
use super::image::{SLOTS, SlotState};
use super::layout::*;
use super::plan::Plan;
use super::salvage::Frame;
use super::{Defaults, Document, Image};
use crate::paths::field_path;
use crate::vortex::codes;

/// The command-line tool and the Windows editor read no more of a file.
const TOOLS_READ: usize = 4100;
/// A finding about old defaults lists this many modes.
const MOST_LISTED: usize = 20;

impl Document {
    /// What is wrong or unusual. `chosen` says which defaults a file of version 1.1 means.
    pub fn check(&self, chosen: Option<Defaults>) -> Vec<Finding> {
        let mut findings = Vec::new();
        let save = if let Some(image) = self.slotted() {
            check_image(&image, &mut findings);
            self.content()
        } else {
            self.check_file(&mut findings)
        };
        if let Kind::Image(Plan::Duo10 | Plan::Duo12) = self.kind {
            let message = "this is the layout of an old Duo firmware, which today's wipes; \
                           `savespec vortex convert --to image` converts it";
            findings.push(Finding::warning(codes::OLD_LAYOUT, message));
        }
        findings.extend(save.and_then(|save| retiming(&save, chosen)));
        findings
    }

    /// Returns what the file holds, if it parses.
    fn check_file(&self, findings: &mut Vec<Finding>) -> Option<Save> {
        let Some(frame) = Frame::of(&self.bytes).filter(|frame| frame.size > 0) else {
            let message = if self.bytes.len() < Frame::header_len() {
                "the file ends before its header does"
            } else {
                "the size is 0, so it holds nothing"
            };
            findings.push(Finding::error(codes::EMPTY, message).at(0, field_path!(StreamOf: size)));
            return None;
        };
        let Reading { save, span, errors } = self.as_file();
        findings.extend(errors.iter().map(|error| diagnosis(error, &frame)));
        findings.dedup_by(|later, earlier| later.code == earlier.code);
        let save = save?;
        let mut checker = Checker::new(findings, span, String::new(), 0, frame.flags.compressed());
        checker.flags(frame.flags, None);
        if self.kind == Kind::Mode {
            checker.version(save.header.version, &field_path!(LoneMode: version));
            checker.mode(&save.modes[0], &field_path!(LoneMode: mode), 0, None);
        } else {
            checker.header(&save.header, &field_path!(Save: header));
            for (index, mode) in save.modes.iter().enumerate() {
                checker.mode(mode, &format!("{}[{index}]", field_path!(Save: modes)), index, None);
            }
        }
        checker.as_a_whole(&save, frame.flags);
        self.check_for_tools(&frame, &mut checker);
        Some(save)
    }

    fn check_for_tools(&self, frame: &Frame<'_>, checker: &mut Checker<'_>) {
        if !frame.tail.is_empty() && self.image().is_none() {
            let tail = count(frame.tail.len(), "byte");
            let message = format!("{tail} of an older file follow the stream, and are ignored");
            checker.report(Finding::warning(codes::TAIL, message), &field_path!(StreamOf: tail));
        }
        if Frame::header_len() + frame.size > TOOLS_READ {
            let message = format!(
                "the engine's command-line tool and Windows editor read only {TOOLS_READ} bytes, \
                 and refuse this file"
            );
            checker.report(
                Finding::warning(codes::TOO_LONG_FOR_TOOLS, message),
                &field_path!(StreamOf: size),
            );
        }
        if self.named.is_some_and(|named| named != self.kind) {
            let message = format!(
                "this is a {}, which the engine's tools misread unless its name ends in .{}",
                self.kind.name(),
                self.kind.extension()
            );
            checker.report(Finding::warning(codes::EXTENSION, message), "");
        }
    }
}

/// A fault of a stream, in the words of its likely cause.
fn diagnosis(error: &Error, frame: &Frame<'_>) -> Finding {
    let Frame { size, stored, .. } = frame;
    match frame.size_by_hash() {
        Some(hashed) if !frame.verifies() => {
            let message = format!("the size says {size} bytes, and the hash is that of {hashed}");
            Finding::error(codes::SIZE, message).at(0, field_path!(StreamOf: size))
        }
        _ if frame.is_cut() => {
            let len = stored.len();
            let message = format!("the file ends after {len} of the {size} bytes of its payload");
            let end = Frame::header_len() + len;
            Finding::error(codes::TRUNCATED, message)
                .at(end as u64, StreamOf::FIELDS.payload.name())
        }
        _ => Finding::from(error),
    }
}

fn retiming(save: &Save, chosen: Option<Defaults>) -> Option<Finding> {
    let is_affected =
        |&index: &usize| save.modes[index].records().any(|(_, it)| it.depends_on_defaults());
    let affected: Vec<_> = (0..save.modes.len()).filter(is_affected).take(MOST_LISTED).collect();
    let modes = match &affected[..] {
        [] => return None,
        [only] => format!("mode {only}"),
        several => format!("modes {}", listed(several, "and")),
    };
    match save.header.version.defaults().or(chosen) {
        None => {
            let message = format!(
                "version 1.1 had two tables of default arguments, so the timing of {modes} is \
                 ambiguous; the old table of its firmware is assumed, and --defaults old or new \
                 decides"
            );
            Some(Finding::warning(codes::AMBIGUOUS_DEFAULTS, message))
        }
        Some(Defaults::Old) => {
            let message = format!(
                "today's engine has other default arguments, and retimes {modes}; `savespec vortex \
                 convert --upgrade` keeps the timing"
            );
            Some(Finding::warning(codes::OLD_DEFAULTS, message))
        }
        Some(Defaults::New) => None,
    }
}

fn check_image(image: &Image, findings: &mut Vec<Finding>) {
    let header = image.header();
    let last_in_use = header.as_ref().map_or(0, |header| usize::from(header.mode_count));
    for (index, place) in image.plan.slots().into_iter().enumerate() {
        let state = match index {
            0 => image.read::<HeaderSlot>(0).flags(),
            _ => image.read::<Mode>(index).flags(),
        };
        let subject = if index == 0 { "the header's slot".into() } else { format!("slot {index}") };
        let is_in_use = index <= last_in_use;
        if is_in_use && matches!(state, SlotState::Missing | SlotState::CutOff) {
            return findings.push(partial_dump(image, &subject));
        }
        let is_compressed = matches!(state, SlotState::Holds(flags) if flags.compressed());
        let path = format!("{SLOTS}[{index}]");
        let span = image.slot_span(index);
        let mut checker = Checker::new(findings, span, path, place.start as u64, is_compressed);
        match state {
            SlotState::CutOff => {
                let message = format!("the dump ends inside {subject}, which is not in use");
                checker.report(Finding::note(codes::PARTIAL, message), "");
            }
            _ if !is_in_use => {}
            SlotState::Holds(flags) => {
                checker.flags(flags, Some(image.device()));
                check_content(image, index, &mut checker);
            }
            SlotState::Damaged(error) => {
                let message = format!("{subject} is damaged: {}", error.message());
                checker.report(Finding::error(error.kind().code(), message), error.path());
            }
            SlotState::Blank | SlotState::Missing => {
                let message = format!("{subject} is in use, and is blank or erased");
                checker.report(Finding::error(codes::BLANK_SLOT, message), "");
            }
        }
    }
}

fn partial_dump(image: &Image, subject: &str) -> Finding {
    let len = image.bytes.len();
    let message = format!(
        "the dump ends after {}, without all of {subject}, which is in use; a Duo's flash follows \
         its {DUO_EEPROM} bytes of EEPROM",
        count(len, "byte")
    );
    Finding::error(codes::PARTIAL, message).at(len as u64, "")
}

fn check_content(image: &Image, index: usize, checker: &mut Checker<'_>) {
    let device = image.device();
    if index > 0 {
        image.mode(index).iter().for_each(|mode| checker.mode(mode, "", index - 1, Some(device)));
    } else if let Some(slot) = image.header() {
        checker.header(&slot.header, &field_path!(HeaderSlot: header));
        if let Err(error) = device.check_count(slot.mode_count.into()) {
            let finding = Finding::error(codes::MODE_COUNT, error.message());
            checker.report_in_payload(finding, &field_path!(HeaderSlot: mode_count));
        }
    }
}

impl<T> SlotState<Stream<T>> {
    fn flags(self) -> SlotState<StreamFlags> {
        match self {
            Self::Holds(stream) => SlotState::Holds(stream.flags),
            Self::Blank => SlotState::Blank,
            Self::Missing => SlotState::Missing,
            Self::CutOff => SlotState::CutOff,
            Self::Damaged(error) => SlotState::Damaged(error),
        }
    }
}

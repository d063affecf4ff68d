//! The verdict on a document, in words.

use alloc::format;

use savespec::save::Verification;
use savespec::wording::count;
use savespec::{ErrorKind, Finding};

use super::codes;
use super::document::Kind;
use super::layout::Pattern;
use super::{Defaults, Document};
use crate::paths::field_path;

impl Document {
    pub(super) fn verification(&self, chosen: Option<Defaults>) -> Verification {
        let modes = self.content().map(|save| format!(" with {}", count(save.modes.len(), "mode")));
        let modes = modes.unwrap_or_default();
        let summary = match self.kind {
            Kind::Mode => "one mode".into(),
            Kind::Save => format!("a save{modes}"),
            Kind::Image(plan) => format!("{} storage{modes}", plan.device()),
        };
        let findings = self.check(chosen);
        let outlook = match self.kind {
            Kind::Image(_) => what_the_device_does(&findings),
            _ => what_the_engine_does(&findings),
        };
        Verification::new(summary, outlook, findings)
    }
}

fn has(findings: &[Finding], codes: &[&str]) -> bool {
    findings.iter().any(|finding| codes.contains(&finding.code))
}

fn what_the_device_does(findings: &[Finding]) -> &'static str {
    match findings.iter().find(|finding| finding.is_error()) {
        Some(first) if first.code == codes::PARTIAL => {
            "What the device does depends on the part that is missing."
        }
        Some(_) => {
            "The device will overwrite all its modes with the factory ones when it starts. Keep \
             this dump, and run `savespec repair` on it."
        }
        None if has(findings, &[codes::OLD_LAYOUT]) => "The firmware that wrote it will load it.",
        None => "The device will load it.",
    }
}

fn what_the_engine_does(findings: &[Finding]) -> &'static str {
    let arguments = field_path!(Pattern: arguments);
    let lacks_arguments = |error: &Finding| {
        error.code == ErrorKind::UnexpectedEnd.code()
            && error.field.split('.').any(|step| step == arguments)
    };
    let mut errors = findings.iter().filter(|finding| finding.is_error()).peekable();
    match errors.peek() {
        None if has(findings, &[codes::NO_MODES, codes::TOO_LONG_FOR_TOOLS, codes::EXTENSION]) => {
            "The engine's tools will not load it as it is."
        }
        None => "The engine will load it.",
        Some(_) => match errors.all(lacks_arguments) {
            true => {
                "The engine may load it without a word, with defaults for the missing arguments."
            }
            false => "The engine will refuse it, although its command-line tool exits with 0.",
        },
    }
}

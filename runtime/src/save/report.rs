//! What a format says about a save.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use crate::Finding;
use crate::json::Document;
use crate::render::Table;

/// The answers to two questions: is the save sound, and what will its program do with it?
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// What was checked, in a few words.
    pub summary: String,
    /// What the program that owns the save will do with it, as a sentence.
    pub outlook: String,
    /// What is wrong or unusual.
    pub findings: Vec<Finding>,
    /// The commands that its owner may need next.
    pub remedies: Vec<Remedy>,
}

/// A command to suggest. The program puts its own name and the save's path into it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Remedy {
    /// What it is for, as the start of a sentence: `To mend it`.
    pub purpose: String,
    /// The words before the path: `repair`.
    pub command: &'static str,
    /// The words after the path: `--in-place`.
    pub flags: &'static str,
}

impl Remedy {
    /// A remedy of these parts. Only the purpose may hold text from a file.
    pub fn new(purpose: impl Display, command: &'static str, flags: &'static str) -> Self {
        Self { purpose: purpose.to_string(), command, flags }
    }
}

impl Verification {
    /// A verification of these parts.
    pub fn new(summary: impl Display, outlook: impl Display, findings: Vec<Finding>) -> Self {
        Self {
            summary: summary.to_string(),
            outlook: outlook.to_string(),
            findings,
            remedies: Vec::new(),
        }
    }

    /// The first finding that is an error.
    pub fn damage(&self) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.is_error())
    }

    /// Whether no finding is an error.
    pub fn is_sound(&self) -> bool {
        self.damage().is_none()
    }
}

/// What is in a save.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inspection {
    /// Whether it is sound.
    pub verification: Verification,
    /// Its content, for people.
    pub tables: Vec<Table>,
    /// Its content, for scripts: an object whose keys depend on the format, or `null`.
    pub details: Document,
}

impl Inspection {
    /// An inspection of these parts.
    pub fn new(
        verification: Verification,
        tables: Vec<Table>,
        details: impl Into<Document>,
    ) -> Self {
        Self { verification, tables, details: details.into() }
    }
}

/// A file that was built from a dump, or taken out of a save.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Built {
    /// Its bytes.
    pub bytes: Vec<u8>,
    /// What its user should know, such as a change beyond the edit itself.
    pub notes: Vec<String>,
}

impl Built {
    /// A file with notes.
    pub fn new(bytes: Vec<u8>, notes: Vec<String>) -> Self {
        Self { bytes, notes }
    }
}

impl From<Vec<u8>> for Built {
    fn from(bytes: Vec<u8>) -> Self {
        Self::new(bytes, Vec::new())
    }
}

use alloc::string::String;
use alloc::vec::Vec;

use savespec::render::Table;
use savespec::{Finding, save};
use serde_json::Value;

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
}

impl Verification {
    pub(super) fn of(new: save::Verification) -> Self {
        Self { summary: new.summary, outlook: new.outlook, findings: new.findings }
    }

    /// Whether no finding is an error.
    pub fn is_sound(&self) -> bool {
        !self.findings.iter().any(Finding::is_error)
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
    /// Its content, for scripts: an object whose keys depend on the format.
    pub details: Value,
}

impl Inspection {
    pub(super) fn of(new: save::Inspection) -> Self {
        let verification = Verification::of(new.verification);
        Self { verification, tables: new.tables, details: new.details.to_value() }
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
    pub(super) fn of(new: save::Built) -> Self {
        Self { bytes: new.bytes, notes: new.notes }
    }
}

impl From<Vec<u8>> for Built {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, notes: Vec::new() }
    }
}

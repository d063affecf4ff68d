use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

#[cfg(feature = "table")]
use savespec::save::{Change, NewFile, Verification};

/// What a repair or another change did, in sentences for the save's owner.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Account {
    /// The steps that were taken.
    pub done: Vec<String>,
    /// What the result lacks.
    pub lost: Vec<String>,
}

impl Account {
    /// Adds a step.
    pub fn did(&mut self, step: impl Display) {
        self.done.push(step.to_string());
    }

    /// Adds a loss.
    pub fn lose(&mut self, what: impl Display) {
        self.lost.push(what.to_string());
    }

    /// The change to these files that this is the account of.
    #[cfg(feature = "table")]
    pub(crate) fn into_change(
        self,
        files: impl Into<Vec<NewFile>>,
        result: Verification,
    ) -> savespec::Result<Change> {
        let mut change = Change::new(files.into(), result)?;
        change.done.splice(..0, self.done);
        change.lost.splice(..0, self.lost);
        Ok(change)
    }
}

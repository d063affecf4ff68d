use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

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
}

//! The words of an error, which are made only if somebody asks for them.

use alloc::format;
use alloc::string::String;
#[cfg(feature = "std")]
use std::sync::OnceLock;

use super::Evidence;

#[derive(Clone)]
pub(super) struct Message {
    /// What was expected, and what was found.
    pub mismatch: Option<[Evidence; 2]>,
    /// What follows the mismatch, or all that is said.
    rest: String,
    #[cfg(feature = "std")]
    whole: OnceLock<String>,
}

impl Message {
    pub fn of_text(text: String) -> Self {
        Self {
            mismatch: None,
            rest: text,
            #[cfg(feature = "std")]
            whole: OnceLock::new(),
        }
    }

    /// Without the standard library no cell can be shared between threads, so it is worded at once.
    pub fn of_mismatch(mismatch: [Evidence; 2]) -> Self {
        let text = if cfg!(feature = "std") { String::new() } else { worded(&mismatch) };
        Self { mismatch: Some(mismatch), ..Self::of_text(text) }
    }

    pub fn append(&mut self, text: &str) {
        self.rest += text;
        #[cfg(feature = "std")]
        self.whole.take();
    }

    pub fn as_str(&self) -> &str {
        #[cfg(feature = "std")]
        if let Some(mismatch) = &self.mismatch {
            return self.whole.get_or_init(|| worded(mismatch) + &self.rest);
        }
        &self.rest
    }
}

fn worded([expected, found]: &[Evidence; 2]) -> String {
    format!("expected {expected}, found {found}")
}

impl PartialEq for Message {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for Message {}

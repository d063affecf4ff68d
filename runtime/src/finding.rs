//! What a check has to say about a file.

use alloc::string::{String, ToString};
use core::fmt::{self, Display};

use crate::Error;

/// How much a [`Finding`] matters. Only an error makes a file damaged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// Worth knowing.
    Note,
    /// Unusual, but the file works.
    Warning,
    /// Damage.
    Error,
}

impl Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// One observation about a file, with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// How much it matters.
    pub severity: Severity,
    /// A stable name for scripts, such as `diff-checksum`.
    pub code: &'static str,
    /// The byte offset in the file.
    pub offset: u64,
    /// The field path; empty for the file as a whole.
    pub field: String,
    /// A sentence for people. Text from the file is already escaped.
    pub message: String,
}

impl Finding {
    /// A finding about the whole file; place it with [`at`](Self::at).
    pub fn new(severity: Severity, code: &'static str, message: impl Display) -> Self {
        Self { severity, code, offset: 0, field: String::new(), message: message.to_string() }
    }

    /// Damage.
    pub fn error(code: &'static str, message: impl Display) -> Self {
        Self::new(Severity::Error, code, message)
    }

    /// Something unusual in a file that works.
    pub fn warning(code: &'static str, message: impl Display) -> Self {
        Self::new(Severity::Warning, code, message)
    }

    /// Something worth knowing.
    pub fn note(code: &'static str, message: impl Display) -> Self {
        Self::new(Severity::Note, code, message)
    }

    /// Sets the place.
    #[must_use]
    pub fn at(self, offset: u64, field: impl Display) -> Self {
        Self { offset, field: field.to_string(), ..self }
    }

    /// Whether this finding makes the file damaged.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl From<&Error> for Finding {
    fn from(error: &Error) -> Self {
        Self::error(error.kind().code(), error.message())
            .at(error.offset().unwrap_or(0), error.path())
    }
}

impl Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at offset {}", self.severity, self.offset)?;
        if !self.field.is_empty() {
            write!(f, " ({})", self.field)?;
        }
        write!(f, ": {}", self.message)
    }
}

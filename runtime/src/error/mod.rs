//! The one error type.

mod evidence;
mod kind;
mod message;
mod source;

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::{self, Display};

pub use evidence::Evidence;
pub(crate) use evidence::{FewBytes, Term};
pub use kind::ErrorKind;
use message::Message;
pub(crate) use source::{Source, UsersError};

use crate::Limit;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// Why a value could not be read or written, and where.
///
/// Its parts are data. The common faults of reading are put into words only when the error is
/// displayed or its [`message`](Self::message) is asked for. Its `source()` is the `std::io::Error`
/// behind it, or the user's own error from `assert` or `try_map`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    path: String,
    offset: Option<u64>,
    message: Message,
    limit: Option<Limit>,
    source: Source,
}

impl Error {
    /// An error that has no place yet; add one with [`at`](Self::at) and [`within`](Self::within).
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self::of(kind, Message::of_text(message.to_string()))
    }

    fn of(kind: ErrorKind, message: Message) -> Self {
        Self(Box::new(Details {
            kind,
            path: String::new(),
            offset: None,
            message,
            limit: None,
            source: Source::Other,
        }))
    }

    /// An error that reads "expected …, found …".
    #[cold]
    pub fn mismatch(kind: ErrorKind, expected: impl Display, found: impl Display) -> Self {
        Self::unlike(kind, Term::words(expected), Term::words(found))
    }

    /// [`mismatch`](Self::mismatch) for values that are not put into words yet.
    #[cold]
    pub(crate) fn unlike(kind: ErrorKind, expected: Term, found: Term) -> Self {
        Self::of(kind, Message::of_mismatch([Evidence(expected), Evidence(found)]))
    }

    /// An error of the kind [`Limit`](ErrorKind::Limit), which raising `limit` would avoid.
    #[cold]
    pub(crate) fn exceeding(limit: Limit, message: impl Display) -> Self {
        let mut error = Self::new(ErrorKind::Limit, message);
        error.0.limit = Some(limit);
        error
    }

    /// An error of the same kind and [`limit`](Self::limit) in other words, and without a place.
    #[cold]
    #[must_use]
    pub fn reworded(&self, message: impl Display) -> Self {
        let mut error = Self::new(self.kind(), message);
        error.0.limit = self.limit();
        error
    }

    pub(crate) fn raised_by(mut self, source: Source) -> Self {
        self.0.source = source;
        self
    }

    pub(crate) fn take_source(&mut self) -> Source {
        core::mem::replace(&mut self.0.source, Source::Other)
    }

    /// Sets the byte offset.
    #[must_use]
    pub fn at(mut self, offset: u64) -> Self {
        self.0.offset = Some(offset);
        self
    }

    /// Moves the offset, for bytes that were cut from a larger input at `base`.
    #[must_use]
    pub fn shifted(self, base: u64) -> Self {
        let offset = self.0.offset.unwrap_or(0);
        self.at(base + offset)
    }

    /// Puts `parent` (a name, an index such as `[3]`, or a whole path) in front of the path.
    #[cold]
    #[must_use]
    pub fn within(mut self, parent: impl Display) -> Self {
        self.0.path = join_path(&parent.to_string(), &self.0.path);
        self
    }

    #[cold]
    pub(crate) fn within_item(self, index: usize) -> Self {
        self.within(format_args!("[{index}]"))
    }

    /// An offset into decoded bytes is no place in the file, so it moves into the message.
    #[cold]
    pub(crate) fn leaving_layer(mut self, layer: &str, start: usize) -> Self {
        if let Some(inner) = self.0.offset.filter(|&inner| inner > 0) {
            self = self.with_note(format_args!("at byte {inner} after {layer} decoding"));
        }
        self.at(start as u64)
    }

    /// Adds a remark to the message.
    #[cold]
    pub(crate) fn with_note(self, note: impl Display) -> Self {
        self.followed_by(format_args!(" ({note})"))
    }

    #[cold]
    pub(crate) fn followed_by(mut self, words: impl Display) -> Self {
        self.0.message.append(&words.to_string());
        self
    }

    /// Whether other bytes could have avoided it, unlike a limit or a mistake of the caller.
    pub(crate) fn is_about_the_bytes(&self) -> bool {
        !matches!(self.0.kind, ErrorKind::Limit | ErrorKind::Usage)
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The limit that was reached, if it is one that the caller can raise.
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
    }

    /// The field, such as `chunks[2].crc`. Empty for the value as a whole.
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// The byte offset in the input. Errors of writing have none.
    pub fn offset(&self) -> Option<u64> {
        self.0.offset
    }

    /// What was expected and what was found, without the place.
    pub fn message(&self) -> &str {
        match self.0.message.as_str() {
            "" => self.0.kind.meaning(),
            words => words,
        }
    }

    /// What should have been there, if the error is a mismatch.
    pub fn expected(&self) -> Option<&Evidence> {
        self.0.message.mismatch.as_ref().map(|[expected, _]| expected)
    }

    /// What was there instead.
    pub fn found(&self) -> Option<&Evidence> {
        self.0.message.mismatch.as_ref().map(|[_, found]| found)
    }
}

pub(crate) fn join_path(parent: &str, child: &str) -> String {
    let joined = parent.is_empty() || child.is_empty() || child.starts_with('[');
    [parent, if joined { "" } else { "." }, child].concat()
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { path, offset, .. } = &*self.0;
        let message = self.message();
        match (path.as_str(), offset) {
            ("", None) => f.write_str(message),
            ("", Some(offset)) => write!(f, "at offset {offset}: {message}"),
            (_, None) => write!(f, "{path}: {message}"),
            (_, Some(offset)) => write!(f, "{path} at offset {offset}: {message}"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.0.kind)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.source.as_error()
    }
}

/// An error without words of its own, for programs that have no room for them. Its message is the
/// meaning of its kind.
///
/// ```
/// use savespec::{Error, ErrorKind};
///
/// assert_eq!(Error::from(ErrorKind::NoSpace).message(), "The medium has no room for it.");
/// ```
impl From<ErrorKind> for Error {
    #[cold]
    fn from(kind: ErrorKind) -> Self {
        Self::of(kind, Message::of_text(String::new()))
    }
}

impl From<core::convert::Infallible> for Error {
    fn from(never: core::convert::Infallible) -> Self {
        match never {}
    }
}

/// With the `std` feature, binrw's I/O error is that of the standard library.
impl From<binrw::io::Error> for Error {
    fn from(error: binrw::io::Error) -> Self {
        let is_closed = error.kind() == binrw::io::ErrorKind::BrokenPipe;
        let ours = Self::new(if is_closed { ErrorKind::Closed } else { ErrorKind::Io }, &error);
        #[cfg(feature = "std")]
        let ours = ours.raised_by(Source::Io(error.into()));
        ours
    }
}

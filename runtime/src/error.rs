//! The one error type.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Display};

use crate::Limit;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// The cause of an [`Error`], for callers that branch on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The data ends before the field does.
    UnexpectedEnd,
    /// Bytes are left after the value.
    TrailingBytes,
    /// Fixed bytes have another value.
    Magic,
    /// No variant or command matches.
    NoVariant,
    /// A stored checksum is not that of the bytes it covers.
    Checksum,
    /// A mirrored field differs from its original.
    Mirror,
    /// A length or count is not that of what it measures.
    Length,
    /// A value lies outside what its field allows.
    OutOfRange,
    /// A text-shaped field is misspelt.
    Syntax,
    /// A compressed or encoded payload cannot be decoded.
    Encoding,
    /// The value contradicts itself or a declared rule.
    Inconsistent,
    /// One of the [`Limits`](crate::Limits) was reached.
    Limit,
    /// A JSON dump does not describe a value of the type.
    Json,
    /// The file, device or medium failed.
    Io,
    /// The medium has no room for it.
    NoSpace,
    /// Nobody reads the output any more.
    Closed,
    /// The input is of a kind that cannot be handled.
    Unsupported,
    /// The input does not hold what was asked for.
    Absent,
    /// The request is incomplete or contradicts itself.
    Usage,
}

impl ErrorKind {
    /// A stable name for scripts, used as the code of a [`Finding`](crate::Finding).
    pub fn code(self) -> &'static str {
        match self {
            Self::UnexpectedEnd => "unexpected-end",
            Self::TrailingBytes => "trailing-bytes",
            Self::Magic => "magic",
            Self::NoVariant => "unknown-kind",
            Self::Checksum => "checksum",
            Self::Mirror => "mirror",
            Self::Length => "length",
            Self::OutOfRange => "out-of-range",
            Self::Syntax => "syntax",
            Self::Encoding => "encoding",
            Self::Inconsistent => "inconsistent",
            Self::Limit => "limit",
            Self::Json => "json",
            Self::Io => "io",
            Self::NoSpace => "no-space",
            Self::Closed => "closed",
            Self::Unsupported => "unsupported",
            Self::Absent => "absent",
            Self::Usage => "usage",
        }
    }
}

/// Why a value could not be read or written, and where.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    path: String,
    offset: Option<u64>,
    message: String,
    limit: Option<Limit>,
    source: Source,
}

/// What raised an error, where binrw has an error of its own for that or the reader must know.
pub(crate) enum Source {
    Other,
    /// An `assert`, with the message that binrw would give.
    Assertion(String),
    /// No variant of this enum fits.
    Variants(&'static crate::schema::Choice),
    /// The user's own error, from `assert` or `try_map`.
    Custom(Box<dyn binrw::error::CustomError>),
    /// A decompressor, after it had put out so many bytes.
    #[cfg_attr(not(any(feature = "zlib", feature = "lz4")), expect(dead_code))]
    Decoder {
        produced: usize,
    },
}

/// A user's error cannot be cloned, and its words are in the message already.
impl Clone for Source {
    fn clone(&self) -> Self {
        Self::Other
    }
}

impl PartialEq for Source {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Source {}

// A source is only ever moved out whole, so a panic cannot leave it half changed.
impl core::panic::UnwindSafe for Source {}
impl core::panic::RefUnwindSafe for Source {}

impl Error {
    /// An error that has no place yet; add one with [`at`](Self::at) and [`within`](Self::within).
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        let message = message.to_string();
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
        Self::new(kind, format_args!("expected {expected}, found {found}"))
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
    pub(crate) fn with_note(mut self, note: impl Display) -> Self {
        self.0.message += &format!(" ({note})");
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
        &self.0.message
    }
}

pub(crate) fn join_path(parent: &str, child: &str) -> String {
    let joined = parent.is_empty() || child.is_empty() || child.starts_with('[');
    [parent, if joined { "" } else { "." }, child].concat()
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { path, offset, message, .. } = &*self.0;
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

impl core::error::Error for Error {}

impl From<core::convert::Infallible> for Error {
    fn from(never: core::convert::Infallible) -> Self {
        match never {}
    }
}

/// With the `std` feature, binrw's I/O error is that of the standard library.
impl From<binrw::io::Error> for Error {
    fn from(error: binrw::io::Error) -> Self {
        let is_closed = error.kind() == binrw::io::ErrorKind::BrokenPipe;
        Self::new(if is_closed { ErrorKind::Closed } else { ErrorKind::Io }, error)
    }
}

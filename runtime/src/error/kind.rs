/// The cause of an [`Error`](crate::Error), for callers that branch on it.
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

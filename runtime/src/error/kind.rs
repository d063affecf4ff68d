/// Declares the kinds with their codes, so that no list of them can fall behind.
macro_rules! error_kinds {
    ($(#[doc = $meaning:literal] $kind:ident = $code:literal,)*) => {
        /// The cause of an [`Error`](crate::Error), for callers that branch on it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ErrorKind {
            $(#[doc = $meaning] $kind,)*
        }

        impl ErrorKind {
            /// The [code](Self::code) of every kind, with its meaning.
            pub const CODES: &[(&str, &str)] = &[$(($code, $meaning.trim_ascii())),*];

            /// A stable name for scripts, used as the code of a [`Finding`](crate::Finding).
            pub fn code(self) -> &'static str {
                match self {
                    $(Self::$kind => $code,)*
                }
            }

            pub(super) fn meaning(self) -> &'static str {
                match self {
                    $(Self::$kind => $meaning.trim_ascii(),)*
                }
            }
        }
    };
}

error_kinds! {
    /// The data ends before the field does.
    UnexpectedEnd = "unexpected-end",
    /// Bytes are left after the value.
    TrailingBytes = "trailing-bytes",
    /// Fixed bytes have another value.
    Magic = "magic",
    /// No variant or command matches.
    NoVariant = "unknown-kind",
    /// A stored checksum is not that of the bytes it covers.
    Checksum = "checksum",
    /// A mirrored field differs from its original.
    Mirror = "mirror",
    /// A length or count is not that of what it measures.
    Length = "length",
    /// A value lies outside what its field allows.
    OutOfRange = "out-of-range",
    /// A text-shaped field is misspelt.
    Syntax = "syntax",
    /// A compressed or encoded payload cannot be decoded.
    Encoding = "encoding",
    /// The value contradicts itself or a declared rule.
    Inconsistent = "inconsistent",
    /// One of the limits on size and work was reached.
    Limit = "limit",
    /// A JSON dump does not describe a value of the type.
    Json = "json",
    /// The file, device or medium failed.
    Io = "io",
    /// The medium has no room for it.
    NoSpace = "no-space",
    /// Nobody reads the output any more.
    Closed = "closed",
    /// The input is of a kind that cannot be handled.
    Unsupported = "unsupported",
    /// The input does not hold what was asked for.
    Absent = "absent",
    /// The request is incomplete or contradicts itself.
    Usage = "usage",
}

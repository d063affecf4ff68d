//! Bounds on what untrusted input may make us allocate.

use core::fmt::{self, Display};

use crate::Error;

/// Bounds that are checked before anything is allocated.
///
/// ```
/// let mut limits = savespec::Limits::default();
/// limits.max_payload = 4096;
/// let error = limits.check_payload("the picture", 5000).unwrap_err();
/// assert_eq!(error.limit(), Some(savespec::Limit::Payload));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Most bytes of a game state, of a line, or of all that one value decompresses to. 64 MiB.
    pub max_payload: usize,
    /// Most bytes of a file that is read whole. 16 MiB.
    pub max_file: usize,
    /// Deepest nesting of the lists and boxes in a value, and of JSON of no known type. 128.
    pub max_depth: usize,
    /// Most bytes of stack that such nesting may take. 1.25 MiB, which suits a thread of 2 MiB.
    pub max_stack: usize,
}

/// One of the [`Limits`], as [`Error::limit`] names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::max_payload`].
    Payload,
    /// [`Limits::max_file`].
    File,
    /// [`Limits::max_depth`].
    Depth,
    /// [`Limits::max_stack`].
    Stack,
}

impl Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Payload => "the payload limit",
            Self::File => "the file limit",
            Self::Depth => "the depth limit",
            Self::Stack => "the stack limit",
        })
    }
}

impl Limits {
    /// The default limits.
    pub const DEFAULT: Self =
        Self { max_payload: 64 << 20, max_file: 16 << 20, max_depth: 128, max_stack: 1280 << 10 };

    /// Checks that `what`, of `len` bytes, is within [`max_payload`](Self::max_payload).
    ///
    /// # Errors
    /// [`ErrorKind::Limit`](crate::ErrorKind::Limit), naming the limit.
    #[inline]
    pub fn check_payload(&self, what: &str, len: u64) -> Result<usize, Error> {
        match usize::try_from(len) {
            Ok(len) if len <= self.max_payload => Ok(len),
            _ => Err(exceeded(what, Limit::Payload, self.max_payload)),
        }
    }

    /// Checks that a file of `len` bytes is within [`max_file`](Self::max_file).
    ///
    /// # Errors
    /// [`ErrorKind::Limit`](crate::ErrorKind::Limit), naming the limit.
    pub fn check_file(&self, len: u64) -> Result<usize, Error> {
        match usize::try_from(len) {
            Ok(len) if len <= self.max_file => Ok(len),
            _ => Err(exceeded("the file", Limit::File, self.max_file)),
        }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

#[cold]
pub(crate) fn exceeded(what: impl Display, limit: Limit, bytes: usize) -> Error {
    Error::exceeding(limit, format_args!("{what} is larger than {limit} of {bytes} bytes"))
}

//! What lies behind an error.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt::{self, Display};

/// What raised an error, where binrw has an error of its own for that or the reader must know.
pub(crate) enum Source {
    Other,
    /// An `assert`, with the message that binrw would give.
    Assertion(String),
    /// No variant of this enum fits.
    Variants(&'static crate::schema::Choice),
    /// The user's own error, from `assert` or `try_map`.
    Custom(UsersError),
    #[cfg(feature = "std")]
    Io(alloc::sync::Arc<std::io::Error>),
    /// A decompressor, after it had put out so many bytes.
    #[cfg_attr(not(any(feature = "zlib", feature = "lz4")), expect(dead_code))]
    Decoder {
        produced: usize,
    },
}

/// A user's error cannot be cloned, and its words are in the message already.
impl Clone for Source {
    fn clone(&self) -> Self {
        match self {
            #[cfg(feature = "std")]
            Self::Io(error) => Self::Io(error.clone()),
            _ => Self::Other,
        }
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

impl Source {
    pub(super) fn as_error(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            Self::Custom(error) => Some(error),
            #[cfg(feature = "std")]
            Self::Io(error) => Some(&**error),
            _ => None,
        }
    }
}

/// binrw does not ask that a user's error implements `Error`.
#[derive(Debug)]
pub(crate) struct UsersError(pub Box<dyn binrw::error::CustomError>);

impl Display for UsersError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.0, f)
    }
}

impl core::error::Error for UsersError {}

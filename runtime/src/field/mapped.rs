//! `map`: a value that is stored as another type. Each direction checks that the other undoes it.

use alloc::boxed::Box;

use binrw::error::CustomError;

use super::*;
use crate::error::{Source, UsersError};
use crate::escape::{Escaped, Excerpt};

/// The two directions between what is `Stored` and the value that the Rust type holds.
pub struct Mapping<Stored, T> {
    /// For reading.
    pub to_value: fn(Stored) -> Result<T>,
    /// For writing.
    pub to_stored: fn(&T) -> Result<Stored>,
    /// Whether two values are known to differ. Without `PartialEq`, none are.
    pub differ: fn(&T, &T) -> bool,
}

impl<Stored: Field, T> Mapping<Stored, T> {
    /// The value of what was read, provided that it would be written back the same.
    pub fn value(&self, stored: Stored, site: Site<'_>) -> Result<T> {
        let site = Site { size: None, is_placeholder: true, ..site };
        let site = Site { endian: site.endian.or(Some(Endian::Little)), ..site };
        let before = Writer::encode(&stored, site)?;
        let value = (self.to_value)(stored)?;
        let after = Writer::encode(&(self.to_stored)(&value)?, site)?;
        if before != after {
            let expected = format_args!("{}, which `map` writes for this value", Excerpt(&after));
            return Err(Error::mismatch(ErrorKind::Inconsistent, expected, Excerpt(&before)));
        }
        Ok(value)
    }

    /// What is stored for `value`, provided that it would be read back the same.
    pub fn stored(&self, value: &T) -> Result<Stored> {
        let read_back = (self.to_value)((self.to_stored)(value)?)?;
        if (self.differ)(value, &read_back) {
            let message = "`map` would read this value back as another";
            return Err(Error::new(ErrorKind::Inconsistent, message));
        }
        (self.to_stored)(value)
    }

    /// A value that is what the mapping makes of a generated one.
    #[cfg(feature = "arbitrary")]
    pub fn generate(
        &self,
        generator: &mut Generator<'_, '_>,
        site: Site<'_>,
        steers: bool,
    ) -> Result<T> {
        let mut attempts = 0;
        generator.retry(|generator| {
            // A mapping that refuses most numbers is likely to accept small ones.
            attempts += 1;
            (self.to_value)(generator.member(site, steers || attempts > 1, Stored::generate)?)
        })
    }
}

/// Calls `function`, which lets the compiler infer the type of a closure's parameter.
pub fn apply<A, B>(value: A, function: impl FnOnce(A) -> B) -> B {
    function(value)
}

/// An error of the user's own, from `try_map` or `assert`.
#[cold]
pub fn custom_error(error: impl CustomError + 'static) -> Error {
    let message = alloc::format!("{error}");
    Error::new(ErrorKind::Inconsistent, Escaped(message.as_bytes()))
        .raised_by(Source::Custom(UsersError(Box::new(error))))
}

/// The error of an `assert` that does not hold. `message` is the user's own, if there is one.
#[cold]
pub fn broken_assertion(text: &str, message: Option<core::fmt::Arguments<'_>>) -> Error {
    let Some(message) = message.map(alloc::fmt::format) else {
        let error = Error::new(ErrorKind::Inconsistent, format_args!("expected `{text}` to hold"));
        return error.raised_by(Source::Assertion(alloc::format!("assertion failed: `{text}`")));
    };
    // The message may quote text from the file.
    Error::new(ErrorKind::Inconsistent, Escaped(message.as_bytes()))
        .raised_by(Source::Assertion(message))
}

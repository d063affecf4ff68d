//! Our errors as binrw's, and the other way round.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;

use binrw::io;

use crate::error::{Source, UsersError};
use crate::schema::{Choice, Record};
use crate::{Error, ErrorKind, Escaped};

#[cold]
pub(super) fn from_binrw(error: binrw::Error) -> Error {
    let kind = match error.root_cause() {
        _ if error.is_eof() => ErrorKind::UnexpectedEnd,
        binrw::Error::BadMagic { .. } => ErrorKind::Magic,
        binrw::Error::NoVariantMatch { .. } => ErrorKind::NoVariant,
        _ => ErrorKind::Inconsistent,
    };
    let message = format!("{}", error.root_cause());
    Error::new(kind, Escaped(message.as_bytes()))
}

/// The error that binrw's own derive would give, where it has one, and otherwise ours as `Custom`.
///
/// `is_at_end` says whether the stream ran out. A length that is too short for what it measures is
/// no end of file, and `until_eof` must not take it for one.
#[cold]
pub(super) fn into_binrw(mut error: Error, start: u64, is_at_end: bool) -> binrw::Error {
    let pos = error.offset().unwrap_or(start);
    match (error.kind(), error.take_source()) {
        (_, Source::Custom(UsersError(err))) => binrw::Error::Custom { pos, err },
        (_, Source::Assertion(message)) => binrw::Error::AssertFail { pos, message },
        (ErrorKind::UnexpectedEnd, _) if is_at_end => {
            binrw::Error::Io(io::Error::new(io::ErrorKind::UnexpectedEof, error))
        }
        (ErrorKind::Magic, _) => binrw::Error::BadMagic { pos, found: Box::new(error) },
        (ErrorKind::NoVariant, Source::Variants(choice)) => no_variant(choice, &error, pos),
        _ => binrw::Error::Custom { pos, err: Box::new(error) },
    }
}

/// binrw lists why each variant failed, except for an enum without fields.
fn no_variant(choice: &Choice, error: &Error, pos: u64) -> binrw::Error {
    if choice.variants.iter().all(|variant| variant.members.is_empty()) {
        return binrw::Error::NoVariantMatch { pos };
    }
    let cause = |variant: &Record| match variant.condition {
        Some(_) => binrw::Error::AssertFail { pos, message: String::from(error.message()) },
        None => binrw::Error::BadMagic { pos, found: Box::new(error.clone()) },
    };
    let variant_errors = choice.variants.iter().map(|variant| (variant.name, cause(variant)));
    binrw::Error::EnumErrors { pos, variant_errors: variant_errors.collect() }
}

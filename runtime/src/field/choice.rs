//! Choosing the variant of an enum. Nothing is tried and undone, so an error keeps its place.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::number::Number;
use super::*;
use crate::escape::Excerpt;
use crate::schema::{Choice, Record};
use crate::span::Value;
use crate::write::Forbidden;

#[cfg_attr(not(debug_assertions), inline(always))]
fn fits(variant: &Record, bytes: &[u8]) -> bool {
    let first_fits = |(min, max)| bytes.first().is_some_and(|byte| (min..=max).contains(byte));
    // A call of `memcmp` would cost more than these few bytes do.
    let has_magic =
        bytes.len() >= variant.magic.len() && variant.magic.iter().zip(bytes).all(|(a, b)| a == b);
    has_magic && variant.starts_with.is_none_or(first_fits)
}

/// Whether the next bytes fit `variant`; its condition is the caller's to check.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_next(reader: &Reader<'_>, variant: &Record) -> bool {
    fits(variant, reader.remaining())
}

/// Starts reading `variant`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn enter(reader: &mut Reader<'_>, variant: &'static Record) -> Result<()> {
    reader.describe(|span| {
        span.value = Value::Name(variant.name);
        span.doc = if variant.doc.is_empty() { span.doc } else { variant.doc };
    });
    if variant.members.is_empty() {
        reader.take(variant.magic.len()).map(drop)
    } else {
        reader.begin(variant)
    }
}

/// The error for bytes and arguments that select no variant.
#[cold]
pub fn no_match(reader: &Reader<'_>, choice: &Choice, args: &[Int]) -> Error {
    let rest = reader.remaining();
    let selector = |variant: &Record| match (variant.starts_with, variant.condition) {
        (_, Some(condition)) => format!("`{}`", condition.text),
        (Some((min, max)), _) => format!("{} to {}", Excerpt(&[min]), Excerpt(&[max])),
        _ => Excerpt(variant.magic).to_string(),
    };
    let expected: Vec<_> = choice.variants.iter().map(selector).collect();
    let mut found = Excerpt(rest).to_string();
    for (name, value) in choice.params.iter().zip(args) {
        found += &format!(", {name} = {value}");
    }
    let cut = choice.terminator.is_none()
        && choice
            .variants
            .iter()
            .any(|variant| variant.magic.len() > rest.len() && variant.magic.starts_with(rest));
    let kind = if cut { ErrorKind::UnexpectedEnd } else { ErrorKind::NoVariant };
    Error::mismatch(kind, format!("one of {}", expected.join(", ")), found)
        .at(reader.position() as u64)
}

/// Checks that the bytes written since `start` read back as variant `index`.
///
/// `enabled` says for each variant whether its condition holds.
pub fn confirm(
    writer: &mut Writer,
    choice: &'static Choice,
    index: usize,
    start: usize,
    enabled: &[bool],
) -> Result<()> {
    let variant = &choice.variants[index];
    let refuse = |why: String| Err(Error::new(ErrorKind::Inconsistent, why));
    if let Some(condition) = variant.condition.filter(|_| !enabled[index]) {
        return refuse(format!("this variant needs `{}` to hold", condition.text));
    }
    if let Some((min, max)) = variant.starts_with.filter(|_| !fits(variant, writer.since(start))) {
        return refuse(format!("it must start with {} to {}", Excerpt(&[min]), Excerpt(&[max])));
    }
    for (earlier, _) in
        choice.variants[..index].iter().zip(enabled).filter(|(_, enabled)| **enabled)
    {
        if fits(earlier, writer.since(start)) {
            return refuse(format!("it would be read back as `{}`", earlier.name));
        }
        if let Some(rest) = earlier.magic.strip_prefix(writer.since(start)) {
            writer.forbid(if rest.is_empty() {
                Forbidden::Anything
            } else {
                Forbidden::Prefix(rest)
            });
        }
    }
    Ok(())
}

/// Reads the number of an enum with a `repr`, and gives the index of its variant.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_repr<T: Field + Number>(
    reader: &mut Reader<'_>,
    choice: &'static Choice,
) -> Result<usize> {
    let start = reader.position();
    let number = T::read(reader, repr_site::<T>(choice))?.int();
    let index = index_of(choice, number).map_err(|error| error.at(start as u64))?;
    reader.describe(|span| {
        let variant = &choice.variants[index];
        span.value = Value::Name(variant.name);
        span.meaning = Some(format!("{number}"));
        span.doc = if span.doc.is_empty() { variant.doc } else { span.doc };
    });
    Ok(index)
}

/// Writes the number of an enum with a `repr`.
pub fn write_repr<T: Field + Number>(
    writer: &mut Writer,
    choice: &'static Choice,
    number: Int,
) -> Result<()> {
    T::checked(number)?.write(writer, repr_site::<T>(choice))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn repr_site<T: Field>(choice: &Choice) -> Site<'static> {
    choice.repr.map_or(Site::root::<T>(), Site::new)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn index_of(choice: &Choice, number: Int) -> Result<usize> {
    let position = choice.variants.iter().position(|variant| variant.number == Some(number));
    position.ok_or_else(|| unknown_number(choice, number))
}

#[cold]
fn unknown_number(choice: &Choice, number: Int) -> Error {
    let known = |variant: &Record| format!("{} ({})", variant.number.unwrap_or(0), variant.name);
    let known: Vec<_> = choice.variants.iter().map(known).collect();
    Error::mismatch(ErrorKind::NoVariant, format!("one of {}", known.join(", ")), number)
}

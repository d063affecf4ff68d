//! Choosing the variant of an enum by a sign: its magic, first byte, tag or condition.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::number::Number;
use super::tag::{TagValue, missing_tag};
use super::*;
use crate::error::{Source, Term};
use crate::escape::Excerpt;
use crate::schema::{Choice, Record, Tag};
use crate::span::Value;
use crate::write::Forbidden;

/// The magic of a variant. Without a byte order it is refused once the variant is entered.
#[cfg_attr(not(debug_assertions), inline(always))]
fn magic(variant: &Record, endian: Option<Endian>) -> &'static [u8] {
    variant.magic_marker.bytes(endian.unwrap_or(Endian::Little))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn has_first_byte(range: Option<(u8, u8)>, bytes: &[u8]) -> bool {
    range.is_none_or(|(min, max)| bytes.first().is_some_and(|byte| (min..=max).contains(byte)))
}

/// Checks the bytes of a variant or an optional field against its `starts_with`.
#[inline]
pub(crate) fn check_first_byte(range: Option<(u8, u8)>, written: &[u8]) -> Result<()> {
    match range {
        Some((min, max)) if !has_first_byte(range, written) => {
            let message = format!("it must start with {} to {}", Excerpt(&[min]), Excerpt(&[max]));
            Err(Error::new(ErrorKind::Inconsistent, message))
        }
        _ => Ok(()),
    }
}

/// Whether the tag at `site`, if the variant asks for one, selects it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn has_tag(variant: &Record, site: &Site<'_>) -> bool {
    variant.tag.is_none_or(|tag| site.tag.is_some_and(|given| given.selects(tag)))
}

/// Whether the next bytes fit `variant`; its tag and condition are the caller's to check.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_next(reader: &mut Reader<'_>, variant: &Record, endian: Option<Endian>) -> bool {
    reader.next_is(magic(variant, endian))
        && (variant.starts_with.is_none() || has_first_byte(variant.starts_with, reader.peek(1)))
}

/// Starts reading `variant`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn enter(
    reader: &mut Reader<'_>,
    variant: &'static Record,
    endian: Option<Endian>,
) -> Result<()> {
    reader.describe(|span| {
        span.value = Value::Name(variant.name);
        span.doc = if variant.doc.is_empty() { span.doc } else { variant.doc };
    });
    if variant.members.is_empty() {
        let len = reader.marker(&variant.magic_marker, endian)?.len();
        reader.take(len).map(drop)
    } else {
        reader.begin(variant, endian)
    }
}

/// The error for bytes and arguments that select no variant.
#[cold]
pub fn no_match(reader: &mut Reader<'_>, choice: &'static Choice, site: &Site<'_>) -> Error {
    let position = reader.position() as u64;
    let endian = choice.order.fixed().or(site.endian);
    let is_tagged = choice.variants[0].tag.is_some();
    if is_tagged && site.tag.is_none() {
        return missing_tag().at(position);
    }
    let rest = reader.buffered();
    let found = match site.tag.filter(|_| is_tagged) {
        Some(tag) => Term::words(format_args!("the tag {tag}")),
        None => Term::bytes(rest),
    };
    let could_follow = |variant: &Record| {
        let magic = magic(variant, endian);
        let is_cut_magic = magic.len() > rest.len() && magic.starts_with(rest);
        is_cut_magic || (rest.is_empty() && variant.starts_with.is_some())
    };
    let is_cut = choice.terminator.is_none() && choice.variants.iter().any(could_follow);
    let kind = if is_cut { ErrorKind::UnexpectedEnd } else { ErrorKind::NoVariant };
    let mut error = Error::unlike(kind, Term::Variants(choice, endian, selectors), found);
    for (index, name) in choice.params.iter().enumerate() {
        if let Some(value) = site.args.whole(index, name).and_then(|value| value.to_int()) {
            error = error.followed_by(format_args!(", {name} = {value}"));
        }
    }
    error.at(position).raised_by(Source::Variants(choice))
}

/// What selects each variant.
fn selectors(choice: &Choice, endian: Option<Endian>) -> String {
    let selector = |variant: &Record| match (variant.starts_with, variant.condition) {
        (_, Some(condition)) => format!("`{}`", condition.text),
        (Some((min, max)), _) => format!("{} to {}", Excerpt(&[min]), Excerpt(&[max])),
        _ if choice.variants[0].tag.is_some() => TagValue::of(variant).to_string(),
        _ => Excerpt(magic(variant, endian)).to_string(),
    };
    choice.variants.iter().map(selector).collect::<Vec<_>>().join(", ")
}

/// Checks that the bytes written since `start` read back as variant `index`.
///
/// `enabled` says for each variant whether its tag and its condition hold.
pub fn confirm(
    writer: &mut Writer,
    choice: &'static Choice,
    index: usize,
    start: usize,
    enabled: &[bool],
    endian: Option<Endian>,
) -> Result<()> {
    let variant = &choice.variants[index];
    let refuse = |why: String| Err(Error::new(ErrorKind::Inconsistent, why));
    match variant.condition {
        _ if enabled[index] => {}
        Some(condition) => {
            return refuse(format!("this variant needs `{}` to hold", condition.text));
        }
        None => return Err(missing_tag()),
    }
    check_first_byte(variant.starts_with, writer.since(start))?;
    if choice.tries_each {
        writer.assume_because("a reader takes the first variant that is sound", index as Int);
        return Ok(());
    }
    let earlier_variants = choice.variants[..index].iter().zip(enabled);
    for (earlier, _) in earlier_variants.filter(|(_, enabled)| **enabled) {
        let magic = magic(earlier, endian);
        let written = writer.since(start);
        if written.starts_with(magic) && has_first_byte(earlier.starts_with, written) {
            return refuse(format!("it would be read back as `{}`", earlier.name));
        }
        match magic.strip_prefix(written) {
            Some([]) => writer.forbid(Forbidden::Anything),
            Some(rest) => writer.forbid(Forbidden::Prefix(rest)),
            None => {}
        }
    }
    Ok(())
}

/// The site of the number that stands for an enum with a `repr`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn repr_site<T: Field>(choice: &Choice, endian: Option<Endian>) -> Site<'static> {
    choice.repr.map_or(Site::root::<T>(), |repr| Site::new(repr, endian))
}

/// Reads an enum that is stored as a number of type `Stored`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_repr<Stored: Field + Number, T: Number>(
    reader: &mut Reader<'_>,
    choice: &'static Choice,
    endian: Option<Endian>,
) -> Result<T> {
    let start = reader.position() as u64;
    let stored = Stored::read(reader, repr_site::<Stored>(choice, endian))?;
    let number = stored.int();
    let value = T::checked(number).map_err(|error| error.at(start))?;
    if !stored.unusual_spelling().is_usual() {
        let message = "expected the usual spelling of this number, since an enum can keep no other";
        reader.fault(Error::new(ErrorKind::Syntax, message).at(start))?;
    }
    reader.describe(|span| {
        let Ok(index) = index_of(choice, number) else { return };
        let variant = &choice.variants[index];
        span.value = Value::Name(variant.name);
        span.meaning = Some(format!("{number}"));
        span.doc = if span.doc.is_empty() { variant.doc } else { span.doc };
    });
    Ok(value)
}

/// Writes the number of an enum with a `repr`.
pub fn write_repr<Stored: Field + Number>(
    writer: &mut Writer,
    choice: &'static Choice,
    number: Int,
    endian: Option<Endian>,
) -> Result<()> {
    Stored::checked(number)?.write(writer, repr_site::<Stored>(choice, endian))
}

/// Checks that the number in an `other` variant is not that of a named one.
pub fn check_other(choice: &Choice, number: Int) -> Result<()> {
    match choice.variants.iter().find(|variant| variant.number == Some(number)) {
        Some(named) => {
            let message = format_args!("{number} would be read back as `{}`", named.name);
            Err(Error::new(ErrorKind::Inconsistent, message))
        }
        None => Ok(()),
    }
}

/// The index of the variant that a number stands for.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn index_of(choice: &'static Choice, number: Int) -> Result<usize> {
    let position = choice.variants.iter().position(|variant| variant.number == Some(number));
    let other = || choice.variants.iter().position(|variant| variant.tag == Some(Tag::Other));
    position.or_else(other).ok_or_else(|| unknown_number(choice, number))
}

/// How a span shows a number of the enum.
pub fn shown(choice: &'static Choice, number: Int) -> Value {
    let named = choice.variants.iter().find(|variant| variant.number == Some(number));
    named.map_or(Value::Int(number), |variant| Value::Name(variant.name))
}

#[cold]
fn unknown_number(choice: &'static Choice, number: Int) -> Error {
    let expected = Term::Variants(choice, None, numbers_and_names);
    Error::unlike(ErrorKind::NoVariant, expected, number.into()).raised_by(Source::Variants(choice))
}

fn numbers_and_names(choice: &Choice, _: Option<Endian>) -> String {
    let known = |variant: &Record| format!("{} ({})", variant.number.unwrap_or(0), variant.name);
    choice.variants.iter().map(known).collect::<Vec<_>>().join(", ")
}

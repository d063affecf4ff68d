//! Reads that keep what parsed, and collect every fault.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use crate::field::{Field, Reader};
use crate::span::Span;
use crate::trace::{Tracer, UnequalCopies};
use crate::{Error, ErrorKind, Finding, Options};

/// How much an examining read keeps. Set it with [`Options::keep`].
///
/// ```
/// use savespec::{Format, Keep, Options};
///
/// #[savespec::format]
/// #[brw(little)]
/// struct Heights { all: Vec<u16> }
///
/// let examined = Heights::examine_with(&[7; 20_000], &Options::DEFAULT.keep(Keep::Compact));
/// assert_eq!(examined.span.find("all[5000]").map(|item| item.bytes()), Some(10_000..10_002));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keep {
    /// Every span and every fault.
    Everything,
    /// Every span, but those of long lists compressed, and the first 1,000 faults. It takes a few
    /// times the memory of the input. [`Span::parts`] and [`Span::find`] expand what they need, and
    /// so does an explainer.
    Compact,
    /// The value, what is confirmed, and the first 1,000 faults. The spans lack the items of long
    /// lists, and what offsets point to.
    Verdict,
}

/// So many faults, steps of a repair or losses are told one by one, and any others are counted.
pub(crate) const MOST_LISTED: usize = 1000;

impl Keep {
    pub(crate) fn most_faults(self) -> usize {
        if self == Self::Everything { usize::MAX } else { MOST_LISTED }
    }
}

/// The result of [`Format::examine`](crate::Format::examine).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Examined<T> {
    /// The value, if every field could be read. A wrong checksum does not prevent that.
    ///
    /// Where a `mirror` differs from its original, the value has the copy that the rest of the file
    /// confirms. If nothing tells which that is there is no value, because writing it could destroy
    /// the only good copy.
    pub value: Option<T>,
    /// In that last case: the value that the original gives.
    pub unconfirmed: Option<T>,
    /// Where all that could not be read lies in items of a `Vec`: the value without those items.
    /// Writing it loses them.
    pub salvaged: Option<T>,
    /// All that was read. It covers the whole input.
    pub span: Span,
    /// Every fault, in the order found.
    pub errors: Vec<Error>,
    /// How many more there are, which [`Keep`] has left out.
    pub omitted_errors: usize,
    /// What was found to be right.
    pub confirmed: Confirmed,
}

/// What an examining read found to be right, which tells how much its verdict is worth, and whether
/// the input is of this format at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Confirmed {
    /// The number of right checksums. Those inside a compression's own framing are not counted.
    pub checksums: usize,
    /// The bytes of those checksums, without the `00` and `ff` that blank memory has too.
    pub checksum_bytes: usize,
    /// The bytes of right magics that are longer than one byte, counted likewise.
    pub magic_bytes: usize,
}

/// How many of `bytes` blank memory would not have.
pub(crate) fn telling_len(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| ![0x00, 0xff].contains(byte)).count()
}

impl<T> Examined<T> {
    /// The faults as findings. The last is `more-faults` if some were left out.
    pub fn findings(&self) -> Vec<Finding> {
        let mut findings: Vec<_> = self.errors.iter().map(Finding::from).collect();
        if self.omitted_errors > 0 {
            let message =
                format!("only the first faults are listed, and not {} more", self.omitted_errors);
            findings.push(Finding::note("more-faults", message));
        }
        findings
    }
}

pub(crate) fn examine<T: Field>(bytes: &[u8], options: &Options<'_>) -> Examined<T> {
    examine_with_tracer(bytes, options, &mut Tracer::new(options.keep))
}

/// The same, which leaves the clues in `tracer`.
pub(crate) fn examine_with_tracer<T: Field>(
    bytes: &[u8],
    options: &Options<'_>,
    tracer: &mut Tracer,
) -> Examined<T> {
    let mut reader = Reader::new(bytes, options.limits, Some(tracer));
    let allowance = reader.allowance();
    let result = reader.confined(bytes.len(), |reader| T::read(reader, options.site::<T>()?));
    tracer.extra_work = allowance - reader.allowance();
    let read = result.map_err(|error| tracer.report(error)).ok().filter(|_| tracer.stand_ins == 0);
    let (value, salvaged) = if tracer.lost_items == 0 { (read, None) } else { (None, read) };
    let mut span = tracer.take(bytes);
    if tracer.has_targets && tracer.keep != Keep::Verdict {
        span.index_targets();
    }
    // A fault that was counted but not kept may be that of the copies.
    let is_reported = |copies: &&UnequalCopies| match tracer.errors.get(copies.error) {
        Some(error) => error.kind() == ErrorKind::Mirror,
        None => copies.error < tracer.errors.len(),
    };
    let unequal: Vec<_> = tracer.unequal_copies.iter().filter(is_reported).collect();
    let (errors, omitted_errors) = tracer.errors.take();
    let confirmed = tracer.confirmed;
    let mut examined =
        Examined { value, unconfirmed: None, salvaged, span, errors, omitted_errors, confirmed };
    if !unequal.is_empty() {
        judge_copies(&mut examined, &unequal, bytes, options);
    }
    for error in &examined.errors {
        examined.span.mark_fault(error.path(), error.message());
    }
    examined
}

/// Blames the copy without which the file is sound, if that holds for only one of the two.
fn judge_copies<T: Field>(
    examined: &mut Examined<T>,
    unequal: &[&UnequalCopies],
    bytes: &[u8],
    options: &Options<'_>,
) {
    let read_with = |good: &Range<usize>, bad: &Range<usize>| {
        let mended = [&bytes[..bad.start], &bytes[good.clone()], &bytes[bad.end..]].concat();
        crate::format::read_whole::<T>(&mended, options).ok()
    };
    let readings = match unequal {
        [UnequalCopies { bytes: Some((original, copy)), .. }] if examined.omitted_errors == 0 => {
            (read_with(original, copy), read_with(copy, original))
        }
        _ => (None, None),
    };
    match readings {
        (Some(_), None) => {}
        (None, Some(value)) => {
            let UnequalCopies { error, original_field, original_offset, .. } = unequal[0];
            let copy = examined.errors[*error].path();
            let message =
                format!("it differs from its copy `{copy}`, with which the file is sound");
            let blamed = Error::new(ErrorKind::Mirror, message).at(*original_offset as u64);
            examined.errors[*error] = blamed.within(original_field);
            examined.value = Some(value);
        }
        _ => {
            for copies in unequal {
                let is_its_own = |error: &&mut Error| error.kind() == ErrorKind::Mirror;
                let Some(error) = examined.errors.get_mut(copies.error).filter(is_its_own) else {
                    continue;
                };
                let message = format!("{}; either may be the damaged one", error.message());
                let doubted = Error::new(ErrorKind::Mirror, message).within(error.path());
                *error = doubted.at(error.offset().unwrap_or(0));
                let message = format!("it differs from its copy `{}`", error.path());
                examined.span.mark_fault(&copies.original_field, &message);
            }
            examined.unconfirmed = examined.value.take();
        }
    }
}

//! Values for fuzzing that respect a declaration.
//!
//! Each type makes a likely value, and the writer is the judge of whether it is a legal one.

use alloc::vec::Vec;

use arbitrary::Unstructured;

use crate::field::number::{Number, bounds};
use crate::field::{Field, Int, Reader, Site, Writer, usable_size};
use crate::schema::{Extent, Member};
use crate::{Error, ErrorKind, Limits, Options, Result};

const ATTEMPTS: usize = 8;
const MAX_DEPTH: usize = 5;
/// The most items and bytes in one value, however little input there is.
const BUDGET: usize = 1 << 17;

/// Turns a fuzzer's bytes into choices. It never runs dry: missing bytes count as zeros.
pub struct Generator<'a, 'data> {
    input: &'a mut Unstructured<'data>,
    budget: usize,
    depth: usize,
    /// The next number sizes or selects something, so a huge one would be of no use.
    prefer_small: bool,
    /// Bytes that end an enclosing value, and that text must therefore avoid.
    terminators: Vec<u8>,
}

/// `Arbitrary::arbitrary` for a declared type.
pub fn arbitrary_value<T: Field>(input: &mut Unstructured<'_>) -> arbitrary::Result<T> {
    generate_with(input, &Options::DEFAULT).map_err(|_| arbitrary::Error::IncorrectFormat)
}

pub(crate) fn generate_with<T: Field>(
    input: &mut Unstructured<'_>,
    options: &Options<'_>,
) -> Result<T> {
    Generator::new(input).valid(options.site::<T>()?)
}

impl<'a, 'data> Generator<'a, 'data> {
    pub(crate) fn new(input: &'a mut Unstructured<'data>) -> Self {
        Self { input, budget: BUDGET, depth: 0, prefer_small: false, terminators: Vec::new() }
    }

    fn between(&mut self, min: Int, max: Int) -> Int {
        self.input.int_in_range(min..=max.max(min)).unwrap_or(min)
    }

    /// A number below `len`.
    pub fn index(&mut self, len: usize) -> usize {
        self.input.choose_index(len).unwrap_or(0)
    }

    /// Whether an `Option` without a condition is present.
    pub fn flag(&mut self) -> bool {
        self.index(2) == 1
    }

    pub(crate) fn int(&mut self, (min, max): (Int, Int)) -> Int {
        let near_zero = min.max(0).min(max);
        match (self.index(8), core::mem::take(&mut self.prefer_small)) {
            (0..=1, _) | (2..=6, true) => self.between(near_zero, max.min(near_zero + 12)),
            (2, _) => [min, max][self.index(2)],
            // Every magnitude is as likely as any other, which is where widths change.
            (3..=4, _) => {
                let reach = 1 << self.index(64);
                self.between(min.max(near_zero - reach), max.min(near_zero + reach))
            }
            _ => self.between(min, max),
        }
    }

    /// `exact` if it is given and affordable, otherwise a length up to `max`, mostly a short one.
    pub(crate) fn len(&mut self, exact: Option<Int>, max: Option<usize>) -> Result<usize> {
        let len = match exact {
            Some(exact) => usable_size(exact)?,
            None => {
                let most = [4, 4, 4, 12, 12, 12, 40, 300][self.index(8)];
                self.index(most.min(max.unwrap_or(most)).min(self.budget) + 1)
            }
        };
        self.budget = self.budget.checked_sub(len).ok_or_else(too_large)?;
        Ok(len)
    }

    pub(crate) fn bytes(&mut self, len: usize) -> Vec<u8> {
        let mut bytes = alloc::vec![0; len];
        let _ = self.input.fill_buffer(&mut bytes);
        bytes
    }

    pub(crate) fn text(&mut self, len: usize, site: Site<'_>, highest: u8) -> Vec<u8> {
        let usual = if self.index(4) == 3 { (0, highest) } else { (b'a', b'z') };
        let (min, max) =
            site.member.chars.filter(|&(min, max)| min > usual.0 || max < usual.1).unwrap_or(usual);
        let mut pick = |_| match self.between(min.into(), max.min(highest).into()) as u8 {
            byte if self.terminators.contains(&byte) => max.min(highest),
            byte => byte,
        };
        (0..len).map(&mut pick).collect()
    }

    /// The value of a `count_of` field.
    pub fn count<T: Number>(&mut self, field: &Member, list: &Member, bias: Int) -> T {
        let (min, max) = bounds::<T>(field.range);
        let most = if self.depth < MAX_DEPTH { list.max_len.unwrap_or(12).min(12) } else { 0 };
        let min = min.max(-bias).min(max);
        T::wrapping(self.between(min, max.min(most as Int - bias)))
    }

    pub(crate) fn items<T: Field>(
        &mut self,
        len: usize,
        exact: bool,
        site: Site<'_>,
    ) -> Result<Vec<T>> {
        if exact && self.depth > 2 * MAX_DEPTH {
            return Err(too_large());
        }
        self.depth += 1;
        let wanted = if exact || self.depth <= MAX_DEPTH { len } else { 0 };
        let items =
            (0..wanted).map_while(|_| (exact || !self.input.is_empty()).then(|| self.valid(site)));
        let items = items.filter(|item| exact || item.is_ok()).collect();
        self.depth -= 1;
        items
    }

    /// A value that can be written.
    pub(crate) fn valid<T: Field>(&mut self, site: Site<'_>) -> Result<T> {
        self.retry(|generator| {
            let value = T::generate(generator, site)?;
            Writer::encode(&value, site).map(|_| value)
        })
    }

    /// Runs `attempt` until it succeeds, a few times at most.
    pub fn retry<T>(&mut self, mut attempt: impl FnMut(&mut Self) -> Result<T>) -> Result<T> {
        let mut result = attempt(self);
        for _ in 1..ATTEMPTS {
            if result.is_ok() || self.input.is_empty() {
                break;
            }
            result = attempt(self);
        }
        result
    }

    /// Runs `generate` for a value that ends at `terminator`.
    pub fn terminated<T>(
        &mut self,
        terminator: u8,
        generate: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.terminators.push(terminator);
        let result = generate(self);
        self.terminators.pop();
        result
    }

    /// One field. `steers` says that a later size, count or condition depends on it.
    pub fn member<T: Field>(&mut self, mut site: Site<'_>, steers: bool) -> Result<T> {
        self.prefer_small = steers;
        let value = match site.member.extent {
            Extent::Until(end) => self.terminated(end, |generator| T::generate(generator, site))?,
            // The room depends on the fields before, so take one that is likely to be there.
            Extent::PadTo(_) | Extent::Align(_) => {
                site.size = Some(self.index(3) as Int / 2);
                T::generate(self, site)?
            }
            _ => T::generate(self, site)?,
        };
        self.prefer_small = false;
        match (site.member.extent, site.size) {
            (Extent::Size(_), Some(size)) => self.fitted(value, site, usable_size(size)?),
            _ => Ok(value),
        }
    }

    /// Cuts or extends a value's bytes to `size`, which suits any type that ends in open bytes.
    fn fitted<T: Field>(&mut self, value: T, site: Site<'_>, size: usize) -> Result<T> {
        let mut bytes = Writer::encode(&value, site)?.0;
        if bytes.len() == size {
            return Ok(value);
        }
        let missing = self.len(Some(size.saturating_sub(bytes.len()) as Int), None)?;
        bytes.extend(self.bytes(missing));
        Reader::new(&bytes, Limits::DEFAULT, None).confined(size, |reader| T::read(reader, site))
    }

    /// The index of a variant whose condition holds.
    pub fn variant(&mut self, enabled: &[bool]) -> usize {
        let candidates: Vec<_> = (0..enabled.len()).filter(|&index| enabled[index]).collect();
        candidates.get(self.index(candidates.len())).copied().unwrap_or(0)
    }
}

fn too_large() -> Error {
    Error::new(ErrorKind::Limit, "the value would be too large to generate")
}

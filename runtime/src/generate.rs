//! Values for fuzzing that respect a declaration.
//!
//! Each type makes a likely value, and the writer is the judge of whether it is a legal one.

use alloc::vec::Vec;

use arbitrary::Unstructured;

use crate::field::number::{Number, bounds};
use crate::field::tag::{TagField, TagValue};
use crate::field::{Endian, Field, Int, Reader, Site, Writer, usable_size};
use crate::schema::{Expr, Extent, Member, Node, Shape, Tag};
use crate::{Error, ErrorKind, Limits, Options, Result};

const ATTEMPTS: usize = 8;
const MAX_DEPTH: usize = 5;
/// The most items and bytes in one value, however little input there is.
const BUDGET: usize = 1 << 17;
/// The same for what has a constant size inside lists. Outside them, that is made whatever its size.
const BUDGET_FOR_CONSTANTS: usize = 1 << 21;

/// Turns a fuzzer's bytes into choices. It never runs dry: missing bytes count as zeros.
pub struct Generator<'a, 'data> {
    input: &'a mut Unstructured<'data>,
    budget: usize,
    budget_for_constants: usize,
    depth: usize,
    /// The next number sizes or selects something, so a huge one would be of no use.
    prefer_small: bool,
    /// The most bytes that the next text or list has room for.
    room: Option<usize>,
    /// Bytes that end an enclosing value, and that text must therefore avoid.
    terminators: Vec<u8>,
    /// The constants of the conditions that are to be met, which chance would hardly hit.
    wanted: Vec<Int>,
}

/// `Arbitrary::arbitrary` for a declared type. The value is the same in either byte order.
pub fn arbitrary_value<T: Field>(input: &mut Unstructured<'_>) -> arbitrary::Result<T> {
    let options = Options::DEFAULT.endian(Endian::Little);
    generate_with(input, &options).map_err(|_| arbitrary::Error::IncorrectFormat)
}

pub(crate) fn generate_with<T: Field>(
    input: &mut Unstructured<'_>,
    options: &Options<'_>,
) -> Result<T> {
    let site = options.site::<T>()?;
    Generator::new(input).retry(|generator| {
        let value = T::generate(generator, site)?;
        Writer::new(&options.limits).whole(&value, site).map(|_| value)
    })
}

impl<'a, 'data> Generator<'a, 'data> {
    pub(crate) fn new(input: &'a mut Unstructured<'data>) -> Self {
        Self {
            input,
            budget: BUDGET,
            budget_for_constants: BUDGET_FOR_CONSTANTS,
            depth: 0,
            prefer_small: false,
            room: None,
            terminators: Vec::new(),
            wanted: Vec::new(),
        }
    }

    fn between(&mut self, min: Int, max: Int) -> Int {
        self.input.int_in_range(min..=max.max(min)).unwrap_or(min)
    }

    /// A number below `len`.
    pub fn index(&mut self, len: usize) -> usize {
        self.input.choose_index(len).unwrap_or(0)
    }

    /// One of `numbers`, or 0 if there is none.
    pub fn one_of(&mut self, numbers: &[Int]) -> Int {
        numbers.get(self.index(numbers.len())).copied().unwrap_or(0)
    }

    /// Whether an `Option` that nothing else decides is present.
    pub fn flag(&mut self) -> bool {
        self.depth < MAX_DEPTH && self.index(2) == 1
    }

    pub(crate) fn int(&mut self, (min, max): (Int, Int)) -> Int {
        let prefer_small = core::mem::take(&mut self.prefer_small);
        if !self.wanted.is_empty() && self.index(2) == 0 {
            let choice = self.index(self.wanted.len());
            return self.wanted[choice].min(max).max(min);
        }
        let near_zero = min.max(0).min(max);
        match (self.index(8), prefer_small) {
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

    /// A number that the type, the bits and the range of `field` allow.
    pub fn number<T: Number>(&mut self, field: &Member) -> Result<T> {
        T::checked(self.int(bounds::<T>(field)))
    }

    /// Lets the next `len` bytes or items cost nothing, because the declaration demands them.
    pub(crate) fn allow(&mut self, len: usize) {
        if self.depth > 0 {
            let Some(left) = self.budget_for_constants.checked_sub(len) else { return };
            self.budget_for_constants = left;
        }
        self.budget += len.min(Limits::DEFAULT.max_payload);
    }

    /// `exact` if it is given and affordable, otherwise a length up to `max`, mostly a short one.
    pub(crate) fn len(&mut self, exact: Option<Int>, max: Option<usize>) -> Result<usize> {
        let limits = [max, self.room.take(), Some(self.budget)];
        let len = match exact {
            Some(exact) => usable_size(exact)?,
            None => {
                let most = [4, 4, 4, 12, 12, 12, 40, 300][self.index(8)];
                self.index(limits.into_iter().flatten().fold(most, usize::min) + 1)
            }
        };
        self.budget = self.budget.checked_sub(len).ok_or_else(too_large)?;
        Ok(len)
    }

    pub(crate) fn bytes(&mut self, len: usize) -> Vec<u8> {
        let mut bytes = alloc::vec![0; len];
        let _ = self.input.fill_buffer(&mut bytes);
        if let Some(harmless) = (0..=u8::MAX).find(|byte| !self.terminators.contains(byte)) {
            let ends = bytes.iter_mut().filter(|byte| self.terminators.contains(byte));
            ends.for_each(|byte| *byte = harmless);
        }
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

    /// The number in a `count_of` field that holds those from `min` to `max`.
    pub fn count(&mut self, (min, max): (Int, Int), field: &Member, list: &Member) -> Int {
        let most = if self.depth < MAX_DEPTH { list.max_len.unwrap_or(12).min(12) } else { 0 };
        let stored = |items: Int| (items - field.bias()) / field.unit as Int;
        let min = min.max(stored(0)).min(max);
        self.between(min, max.min(stored(most as Int)))
    }

    /// The value of a `tag_of` field: the tag of one of the variants of `body`.
    pub fn tag<T: Field + TagField>(&mut self, site: Site<'_>, body: &Member) -> Result<T> {
        let mut shape = (body.shape)();
        while let Shape::Layer(_, inner) | Shape::Wrapped(_, inner) = shape {
            shape = *inner;
        }
        let Shape::Enum(choice) = shape else { return self.member(site, false, T::generate) };
        let nests =
            |index: usize| choice.variants[index].members.iter().any(|it| nests(&(it.shape)()));
        let variants: Vec<_> =
            (0..choice.variants.len()).map(|index| (true, nests(index))).collect();
        match &choice.variants[self.variant(&variants)] {
            variant if variant.tag == Some(Tag::Other) => self.member(site, false, T::generate),
            variant => T::from_tag(&TagValue::of(variant)),
        }
    }

    /// Runs `generate` for the inside of a list or a box.
    pub(crate) fn nested<T>(&mut self, generate: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth > 2 * MAX_DEPTH {
            return Err(too_large());
        }
        self.depth += 1;
        let value = generate(self);
        self.depth -= 1;
        value
    }

    fn item<T: Field>(&mut self, list: Site<'_>, index: usize) -> Result<T> {
        // What is carried from item to item is often what the next one has to repeat.
        let before = self.wanted.len();
        let carries = matches!(T::SHAPE, Shape::Struct(record) if record.carry.is_some());
        self.wanted.extend(carries.then_some(Int::from(list.previous)));
        let item = list.at_item(index, |site| self.valid(site));
        self.wanted.truncate(before);
        item.map_err(|error| error.within_item(index))
    }

    /// `len` items if that is `exact`, and otherwise at most so many.
    pub(crate) fn items<T: Field>(
        &mut self,
        len: usize,
        exact: bool,
        mut list: Site<'_>,
    ) -> Result<Vec<T>> {
        if len == 0 || (!exact && self.depth >= MAX_DEPTH) {
            return Ok(Vec::new());
        }
        let end = list.member.end_marker.bytes(list.endian.unwrap_or(Endian::Little));
        let looks_like_end = |item: &T, list: Site<'_>, index| {
            let bytes = || list.at_item(index, |site| Writer::encode(item, site));
            !end.is_empty() && bytes().is_ok_and(|bytes| bytes.iter().zip(end).all(|(a, b)| a == b))
        };
        self.nested(|generator| {
            let mut items = Vec::new();
            for _ in 0..len {
                let index = items.len();
                let item = match generator.item(list, index) {
                    item if exact => Some(item?),
                    item => item.ok().filter(|item| !looks_like_end(item, list, index)),
                };
                if let Some(item) = item {
                    list = list.after_item(index, &item)?;
                    items.push(item);
                }
                if !exact && generator.input.is_empty() {
                    break;
                }
            }
            Ok(items)
        })
    }

    /// Items up to the first for which `is_last` holds.
    pub fn items_until<T: Field>(
        &mut self,
        mut list: Site<'_>,
        is_last: &dyn Fn(&T) -> Result<bool>,
    ) -> Result<Vec<T>> {
        const MOST_TRIED: usize = 64;
        let most_kept = self.len(None, list.max_len().map(|max| max.saturating_sub(1)))?;
        self.nested(|generator| {
            let mut items = Vec::new();
            for _ in 0..MOST_TRIED {
                let item =
                    generator.aiming_at(list.member.last, |it| it.item(list, items.len()))?;
                let is_last = is_last(&item)?;
                if is_last || items.len() < most_kept {
                    list = list.after_item(items.len(), &item)?;
                    items.push(item);
                }
                if is_last {
                    return Ok(items);
                }
            }
            Err(Error::new(ErrorKind::Inconsistent, "no generated item was a last one"))
        })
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

    /// Runs `generate` for a value in which `mark` must not occur.
    pub fn avoiding<T>(&mut self, mark: &[u8], generate: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.terminators.len();
        self.terminators.extend(mark.first());
        let value = generate(self);
        self.terminators.truncate(before);
        value
    }

    /// Runs `generate` for a value that is to meet `conditions`.
    pub fn aiming_at<'e, T>(
        &mut self,
        conditions: impl IntoIterator<Item = &'e Expr>,
        generate: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let before = self.wanted.len();
        for condition in conditions {
            collect_constants(&condition.node, &mut self.wanted);
        }
        let value = generate(self);
        self.wanted.truncate(before);
        value
    }

    /// One field, made by `generate`. `steers` says that a later size or condition depends on it.
    pub fn member<T: Field>(
        &mut self,
        site: Site<'_>,
        steers: bool,
        generate: impl FnOnce(&mut Self, Site<'_>) -> Result<T>,
    ) -> Result<T> {
        let member = site.member;
        let size = if let Extent::Size(size) = member.extent { Some(size) } else { None };
        for constant in [size, member.count].into_iter().flatten().filter_map(Expr::constant) {
            self.allow(constant);
        }
        self.prefer_small = steers;
        let value = self.aiming_at(member.assertions, |generator| generator.framed(site, generate));
        (self.prefer_small, self.room) = (false, None);
        value.map_err(|error| error.within(member.json_step()))
    }

    fn framed<T: Field>(
        &mut self,
        mut site: Site<'_>,
        generate: impl FnOnce(&mut Self, Site<'_>) -> Result<T>,
    ) -> Result<T> {
        let member = site.member;
        if site.has_mark_or_filler::<T>() {
            let size = site.size.take().and_then(|size| usize::try_from(size).ok());
            self.room =
                size.map(|size| size / T::ITEM_FACTS.and_then(|it| it.size).unwrap_or(1).max(1));
            let mark = if member.end.is_empty() { member.fill.as_slice() } else { member.end };
            let mark = if site.is_cut_at_mark::<T>() { mark } else { &[] };
            return self.avoiding(mark, |generator| generate(generator, site));
        }
        match (member.extent, site.size) {
            (Extent::Until(end), _) => self.avoiding(&[end], |generator| generate(generator, site)),
            (Extent::UntilBytes(end), _) => {
                self.avoiding(end, |generator| generate(generator, site))
            }
            // The room depends on the fields before, so take one that is likely to be there.
            (Extent::PadTo(_) | Extent::Align(_), _) => {
                site.size = Some(self.index(3) as Int / 2);
                generate(self, site)
            }
            (Extent::Size(_), Some(size)) => {
                let value = generate(self, site)?;
                self.fitted(value, site.confined(), usable_size(size)?)
            }
            _ => generate(self, site),
        }
    }

    /// Cuts or extends a value's bytes to `size`, which suits any type that ends in open bytes.
    pub(crate) fn fitted<T: Field>(&mut self, value: T, site: Site<'_>, size: usize) -> Result<T> {
        let mut bytes = Writer::encode(&value, site)?;
        if bytes.len() == size || site.member.last.is_some() {
            return Ok(value);
        }
        let missing = self.len(Some(size.saturating_sub(bytes.len()) as Int), None)?;
        bytes.extend(self.bytes(missing));
        Reader::new(&bytes, Limits::DEFAULT, None).confined(size, |reader| T::read(reader, site))
    }

    /// The index of the first variant that is enabled.
    pub fn first_variant(&mut self, variants: &[(bool, bool)]) -> usize {
        variants.iter().position(|&(is_enabled, _)| is_enabled).unwrap_or(0)
    }

    /// The index of a variant. Each is given as whether it is enabled, and whether it holds a box.
    pub fn variant(&mut self, variants: &[(bool, bool)]) -> usize {
        let enabled = (0..variants.len()).filter(|&index| variants[index].0);
        // A type that contains itself must come to an end, also when the input does.
        let must_end = self.depth >= MAX_DEPTH || (self.depth > 0 && self.input.is_empty());
        let mut candidates: Vec<_> =
            enabled.clone().filter(|&index| !(must_end && variants[index].1)).collect();
        if candidates.is_empty() {
            candidates = enabled.collect();
        }
        candidates.get(self.index(candidates.len())).copied().unwrap_or(0)
    }
}

/// Whether a value of this shape may hold further declared types.
fn nests(shape: &Shape) -> bool {
    matches!(shape, Shape::Struct(_) | Shape::Enum(_) | Shape::List(..))
}

fn collect_constants(node: &Node, constants: &mut Vec<Int>) {
    match *node {
        Node::Int(value) => constants.push(value),
        Node::Named(number) => constants.extend(number()),
        Node::Unary(_, operand) | Node::Cast(_, operand) => collect_constants(operand, constants),
        Node::Binary(_, left, right) => {
            collect_constants(left, constants);
            collect_constants(right, constants);
        }
        _ => {}
    }
}

fn too_large() -> Error {
    Error::new(ErrorKind::Limit, "the value would be too large to generate")
}

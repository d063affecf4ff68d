//! Where a value stands: its field's declaration, with the expressions evaluated.

use alloc::format;

use super::tag::TagValue;
use super::*;
use crate::args::{Arg, Args, ItemArgs};
use crate::error::Term;
use crate::schema::{Extent, Marker, Member};

/// A field's declaration, with its expressions evaluated.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    /// The declaration.
    pub member: &'static Member,
    /// The byte order, unless nothing has given one.
    pub endian: Option<Endian>,
    /// The values for the parameters of the field's type.
    pub args: Args<'a>,
    /// The same, where they differ from item to item.
    pub item_args: Option<&'a dyn ItemArgs>,
    /// The key of a cipher.
    pub key: Option<&'a Arg<'a>>,
    /// The number of a table.
    pub table: Option<&'a Int>,
    /// The tag that chooses the variant.
    pub tag: Option<&'a TagValue>,
    /// What the item before this one has carried over to it.
    pub previous: i64,
    /// The length in bytes; for `pad_to`, at first the offset.
    pub size: Option<Int>,
    /// How far into its record the value starts.
    pub offset: usize,
    /// The number of items.
    pub count: Option<Int>,
    /// The decompressed length that another field claims.
    pub unpacked_len: Option<usize>,
    /// The bytes of the fixed fields that follow, which a value that takes the rest must leave.
    pub reserve: usize,
    /// Whether the field's place in its record depends on the fields before it.
    pub can_move: bool,
    /// Whether this is an item of the field rather than the field itself.
    pub is_item: bool,
    /// Whether the value only holds a place, so that its range does not apply.
    pub is_placeholder: bool,
    /// When writing: a reader will know the length, although the writer does not.
    pub is_measured_later: bool,
    /// When writing: a reader will take that length to be all the rest.
    pub takes_rest: bool,
}

impl<'a> Site<'a> {
    /// A site in a holder of the order `inherited`, at which no expression has been evaluated yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(member: &'static Member, inherited: Option<Endian>) -> Self {
        Self {
            member,
            endian: if let Some(own) = member.order.fixed() { Some(own) } else { inherited },
            args: Args::NONE,
            item_args: None,
            key: None,
            table: None,
            tag: None,
            offset: 0,
            previous: 0,
            size: None,
            count: None,
            unpacked_len: None,
            reserve: 0,
            can_move: false,
            is_item: false,
            is_placeholder: false,
            is_measured_later: false,
            takes_rest: false,
        }
    }

    /// The same for a field of a record that must leave `reserve` bytes itself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn planned(
        member: &'static Member,
        step: &Step,
        inherited: Option<Endian>,
        reserve: usize,
    ) -> Self {
        let reserve = reserve.saturating_add(step.reserve);
        Self { reserve, can_move: step.start.is_none(), ..Self::new(member, inherited) }
    }

    /// The site of a value that is not inside another.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn root<T: Field>() -> Self {
        Self::new(const { &Member::new("", "", T::SHAPE_FN) }, None)
    }

    /// The site inside bytes whose end is known.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn confined(self) -> Self {
        Self { reserve: 0, ..self }
    }

    /// The site of what a layer decodes to, which has a length of its own.
    #[inline]
    pub(crate) fn decoded(self) -> Self {
        Self { size: None, ..self.confined() }
    }

    /// Runs `work` at the site of item `index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn at_item<T>(
        self,
        index: usize,
        work: impl FnOnce(Site<'_>) -> Result<T>,
    ) -> Result<T> {
        let item = Site { size: None, count: None, unpacked_len: None, is_item: true, ..self };
        let own_args = self.item_args.map(|args| args.of(index)).transpose()?;
        let args = match (&own_args, self.member.arg_names) {
            (None, _) => self.args,
            (Some(own), []) => Args::Listed(own),
            (Some(own), names) => Args::Named(own, names),
        };
        work(Site { args, item_args: None, ..item })
    }

    /// The site of a list after its item `index`, for the next one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn after_item<T: Field>(self, index: usize, item: &T) -> Result<Self> {
        let previous = item.carry(self.previous).map_err(|error| error.within_item(index))?;
        Ok(Self { previous, ..self })
    }

    pub(crate) fn table(&self) -> Option<Int> {
        self.table.copied()
    }

    /// The byte order of a number, which needs one if `has_order`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn order(&self, has_order: bool) -> Result<Endian> {
        self.order_if(has_order).ok_or_else(no_byte_order)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn order_if(&self, is_needed: bool) -> Option<Endian> {
        self.endian.or((!is_needed).then_some(Endian::Little))
    }

    /// The byte order for a window of `T`, unless it needs one and there is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn window_order<T: Field>(&self) -> Option<Endian> {
        self.order_if(T::FACTS.needs_order)
    }

    /// Works out the field's length, given how far into its record it starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn start_at(&mut self, offset: usize) {
        self.offset = offset;
        self.size = match self.member.extent {
            Extent::PadTo(_) => self.size.map(|end| end.saturating_sub(offset as Int)),
            Extent::Align(unit) => Some(((unit - offset % unit) % unit) as Int),
            _ => self.size,
        };
    }

    /// Whether an end mark or filler stands after the value. Padding and a region fill themselves.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_mark_or_filler<T: Field>(&self) -> bool {
        let is_filled =
            self.member.fill.is_some() && !matches!(T::SHAPE, Shape::Padding | Shape::Region);
        is_filled || !self.member.end.is_empty()
    }

    /// Whether the field has a room that does not follow its value, so that filler takes up the rest.
    pub(crate) fn is_slot(&self) -> bool {
        matches!(self.member.extent, Extent::Size(_) | Extent::PadTo(_) | Extent::Align(_))
    }

    /// Whether the mark or the filler is searched for, rather than met after the value or an item.
    pub(crate) fn is_cut_at_mark<T: Field>(&self) -> bool {
        match T::SHAPE {
            _ if self.count.is_some() || self.member.last.is_some() => false,
            _ if self.member.end.is_empty() => T::SHAPE.is_string(),
            Shape::List(item, _) => item.is_byte() || !self.member.delimiter.is_empty(),
            _ => true,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn max_len(&self) -> Option<usize> {
        self.member.max_len.filter(|_| !self.is_item)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn range(&self) -> Option<(Int, Int)> {
        self.member.range.filter(|_| !self.is_placeholder)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn check_len(&self, len: usize, unit: &str) -> Result<()> {
        match self.max_len() {
            Some(max) if len > max => {
                Err(Error::mismatch(ErrorKind::OutOfRange, format!("at most {max} {unit}"), len))
            }
            _ => Ok(()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn check_range(&self, value: Int) -> Result<()> {
        match self.range() {
            Some((min, max)) if !(min..=max).contains(&value) => Err(out_of_range(min, max, value)),
            _ => Ok(()),
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn marker_bytes(marker: &Marker, endian: Option<Endian>) -> Result<&'static [u8]> {
    match endian {
        None if marker.needs_order() => Err(no_byte_order()),
        endian => Ok(marker.bytes(endian.unwrap_or(Endian::Little))),
    }
}

#[cold]
fn no_byte_order() -> Error {
    let message = "this number needs a byte order; add `#[brw(little)]` or `#[brw(big)]` to its \
                   type or to one that holds it, or give one with `Options::endian`";
    Error::new(ErrorKind::Usage, message)
}

#[cold]
pub(crate) fn out_of_range(min: Int, max: Int, found: impl Into<Term>) -> Error {
    Error::unlike(ErrorKind::OutOfRange, Term::Range(min, max), found.into())
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn usable_size(size: Int) -> Result<usize> {
    usize::try_from(size)
        .map_err(|_| Error::mismatch(ErrorKind::Length, "a length that can exist", size))
}

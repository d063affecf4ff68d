use binrw::Endian;

use super::{Expr, Marker, Role, Shape};

/// One field of a [`Record`](super::Record).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Member {
    /// The field's name; for the only field of a tuple, the variant's name or `value`; for one of
    /// several, its index such as `[1]`.
    pub name: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// Whether it is the field of a tuple struct or variant.
    pub unnamed: bool,
    /// The layout of its value. A function, so that types can contain themselves.
    pub shape: fn() -> Shape,
    /// The byte order of its numbers, if [`order`](Self::order) fixes one; otherwise little.
    pub endian: Endian,
    /// Where its byte order comes from.
    pub order: Order,
    /// Fixed bytes in front of the value.
    pub magic: &'static [u8],
    /// Fixed bytes after the value.
    pub suffix: &'static [u8],
    /// Whether it is an `Option`.
    pub optional: bool,
    /// When it is present. An optional field without a condition is present when its magic is.
    pub condition: Option<&'static Expr>,
    /// Which bytes its value takes.
    pub extent: Extent,
    /// The number of items in a list.
    pub count: Option<&'static Expr>,
    /// The [`delimiter`](Self::delimiter), if that is one byte.
    pub separator: Option<u8>,
    /// The bytes between the items of a list.
    pub delimiter: &'static [u8],
    /// The mark that ends a list or text, and is not part of it.
    pub end: &'static [u8],
    /// The condition that holds for the last item of a list, and for no other.
    pub last: Option<&'static Expr>,
    /// The byte that fills what its value leaves of its extent.
    pub fill: Option<u8>,
    /// Its bits, if it shares its bytes with its neighbours.
    pub bits: Option<BitRange>,
    /// The values for the parameters of its type.
    pub args: &'static [Expr],
    /// The names of those values, if they are given by name and not in the parameters' order.
    pub arg_names: &'static [&'static str],
    /// The lowest and highest number allowed.
    pub range: Option<(i128, i128)>,
    /// The lowest and highest byte allowed in text.
    pub chars: Option<(u8, u8)>,
    /// The most items or bytes allowed.
    pub max_len: Option<usize>,
    /// The first of its [`assertions`](Self::assertions).
    pub assertion: Option<&'static Expr>,
    /// The rules that hold once the field is read.
    pub assertions: &'static [Expr],
    /// Whether it is stored or computed.
    pub role: Role,
    /// For a length, a count or an offset: what 1 stands for.
    pub unit: usize,
    /// For a computed field: whether an unusual spelling of it is kept.
    pub keeps_spelling: bool,
    /// Whether the Rust type holds what a `map` makes of it.
    pub is_mapped: bool,
    /// The key of its cipher.
    pub key: Option<&'static Expr>,
    /// For a checksum that covers its own field: the byte that stands for each of its own.
    pub itself: Option<u8>,
    /// For a computed field: when it is computed. Otherwise it is kept like any other.
    pub computed_if: Option<&'static Expr>,
    /// For a computed field that takes no bytes here: the earlier nested field that stores it.
    pub stored_in: Option<&'static Expr>,
    /// For an optional field: the lowest and highest first byte with which it is present.
    pub starts_with: Option<(u8, u8)>,
    /// For copies that are generations: the number that is highest in the newest.
    pub counter: Option<&'static Expr>,
    /// For linked blocks: the condition that holds for the first block of each chain.
    pub first: Option<&'static Expr>,
    /// For linked blocks: the index of the block after this one.
    pub next: Option<&'static Expr>,
    /// The link or offset that leads nowhere.
    pub null: Option<i128>,
    /// For an offset: what is added to it.
    pub base: Option<&'static Expr>,
    /// For an offset: the multiple of bytes by which its target may move.
    pub aligned_to: Option<&'static Expr>,
    /// The number of the table that a region is, or that an offset points into.
    pub table: Option<&'static Expr>,
    /// For a region: whether the offsets into it count from its own start.
    pub is_table: bool,
    /// The index of the offset that places it, if it does not follow the field before.
    pub placed_by: Option<usize>,
    /// For an optional field: whether it is absent when its offset is that offset's `null`.
    pub is_behind_null: bool,
    /// The index of a length that is stored after the next field, and measures from that one on.
    #[doc(hidden)]
    pub next_measured_by: Option<usize>,
    /// For an unnamed field: the `N` of its `self_N`, which also counts the fields that are not stored.
    #[doc(hidden)]
    pub declared_index: Option<usize>,
    /// For an unnamed field that the Rust type has: its number there.
    #[doc(hidden)]
    pub rust_index: Option<usize>,
    #[doc(hidden)]
    pub magic_marker: Marker,
    #[doc(hidden)]
    pub suffix_marker: Marker,
    #[doc(hidden)]
    pub end_marker: Marker,
}

impl Member {
    #[doc(hidden)]
    pub const fn new(name: &'static str, doc: &'static str, shape: fn() -> Shape) -> Self {
        Self {
            name,
            doc,
            unnamed: false,
            shape,
            endian: Endian::Little,
            magic: &[],
            suffix: &[],
            optional: false,
            condition: None,
            extent: Extent::Natural,
            count: None,
            separator: None,
            args: &[],
            range: None,
            chars: None,
            max_len: None,
            assertion: None,
            assertions: &[],
            role: Role::Stored,
            order: Order::Inherited,
            delimiter: &[],
            end: &[],
            last: None,
            fill: None,
            bits: None,
            arg_names: &[],
            unit: 1,
            keeps_spelling: false,
            is_mapped: false,
            key: None,
            declared_index: None,
            rust_index: None,
            next_measured_by: None,
            base: None,
            aligned_to: None,
            table: None,
            is_table: false,
            placed_by: None,
            is_behind_null: false,
            first: None,
            next: None,
            null: None,
            counter: None,
            starts_with: None,
            computed_if: None,
            stored_in: None,
            itself: None,
            magic_marker: Marker::NONE,
            suffix_marker: Marker::NONE,
            end_marker: Marker::NONE,
        }
    }

    /// The order must be set before the markers, which it may fix.
    #[doc(hidden)]
    pub const fn set_order(&mut self, order: Order) {
        self.order = order;
        if let Some(endian) = order.fixed() {
            self.endian = endian;
        }
    }

    #[doc(hidden)]
    pub const fn set_magic(&mut self, magic: Marker) {
        self.magic_marker = magic.fixed_to(self.order.fixed());
        self.magic = self.magic_marker.bytes(Endian::Little);
    }

    #[doc(hidden)]
    pub const fn set_suffix(&mut self, suffix: Marker) {
        self.suffix_marker = suffix.fixed_to(self.order.fixed());
        self.suffix = self.suffix_marker.bytes(Endian::Little);
    }

    #[doc(hidden)]
    pub const fn set_end(&mut self, end: Marker) {
        self.end_marker = end.fixed_to(self.order.fixed());
        self.end = self.end_marker.bytes(Endian::Little);
        assert!(!self.end.is_empty(), "`end` needs at least one byte");
    }

    #[doc(hidden)]
    pub const fn set_separator(&mut self, separator: Marker) {
        self.delimiter = self.plain_bytes(separator);
        if let [byte] = self.delimiter {
            self.separator = Some(*byte);
        }
    }

    #[doc(hidden)]
    pub const fn set_until(&mut self, until: Marker) {
        self.extent = match self.plain_bytes(until) {
            [byte] => Extent::Until(*byte),
            bytes => Extent::UntilBytes(bytes),
        };
    }

    #[doc(hidden)]
    pub const fn set_until_last(&mut self, mark: Marker) {
        self.extent = Extent::UntilLast(self.plain_bytes(mark));
    }

    const fn plain_bytes(&self, marker: Marker) -> &'static [u8] {
        let marker = marker.fixed_to(self.order.fixed());
        assert!(!marker.needs_order(), "this number needs a fixed byte order; write it as bytes");
        assert!(!marker.bytes(Endian::Little).is_empty(), "this needs at least one byte");
        marker.bytes(Endian::Little)
    }

    #[doc(hidden)]
    pub const fn set_assertions(&mut self, assertions: &'static [Expr]) {
        self.assertions = assertions;
        self.assertion = assertions.first();
    }

    /// Whether its bytes are those of a field elsewhere.
    pub(crate) const fn is_stored_elsewhere(&self) -> bool {
        matches!(self.role, Role::OwnTag) || self.stored_in.is_some()
    }

    /// Whether it ends at a set place, so that it shrinks when what is before it grows.
    pub(crate) fn size_follows_start(&self) -> bool {
        matches!(self.extent, Extent::PadTo(_) | Extent::Align(_))
    }

    pub(crate) const fn has_ordered_marker(&self) -> bool {
        self.magic_marker.needs_order()
            || self.suffix_marker.needs_order()
            || self.end_marker.needs_order()
    }

    /// What a length or a count of `stored` stands for.
    #[doc(hidden)]
    #[inline]
    pub fn measured(&self, stored: i128) -> i128 {
        stored.saturating_mul(self.unit as i128).saturating_add(self.bias())
    }

    #[inline]
    pub(crate) fn bias(&self) -> i128 {
        if let Role::LenOf(_, bias) | Role::CountOf(_, bias) | Role::OffsetOf(_, bias) = self.role {
            bias
        } else {
            0
        }
    }

    /// The value for the parameter `index` of its type, which is called `name`.
    pub fn argument(&self, index: usize, name: &str) -> Option<&'static Expr> {
        let named = self.arg_names.iter().position(|given| *given == name);
        self.args.get(named.unwrap_or(index))
    }

    /// The step that this field adds to a path in JSON: none if it is the only field of a tuple.
    pub(crate) fn json_step(&self) -> &'static str {
        if self.unnamed && !self.name.starts_with('[') { "" } else { self.name }
    }
}

/// Where a byte order comes from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Order {
    /// It is that of the holder.
    Inherited,
    /// It is always this one.
    Fixed(Endian),
    /// It is this one if the condition holds, and otherwise the other.
    If(Endian, &'static Expr),
}

impl Order {
    /// The order, if it is always the same.
    #[inline]
    pub const fn fixed(self) -> Option<Endian> {
        if let Self::Fixed(endian) = self { Some(endian) } else { None }
    }
}

/// The bits of a field, within the bytes that it shares with its neighbours.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BitRange {
    /// The number of bits before it in those bytes.
    pub offset: usize,
    /// The number of its bits.
    pub width: usize,
    /// The number of those bytes.
    pub bytes: usize,
    /// Whether they are filled from the least significant bit of the first byte.
    pub low_bit_first: bool,
}

impl BitRange {
    #[doc(hidden)]
    pub const fn new(offset: usize, width: usize, bytes: usize, low_bit_first: bool) -> Self {
        Self { offset, width, bytes, low_bit_first }
    }

    /// The shared bytes count for the last of their fields, so all of those start at one offset.
    pub(crate) const fn bytes_completed(self) -> usize {
        if self.offset + self.width == self.bytes * 8 { self.bytes } else { 0 }
    }
}

/// Which bytes a field's value takes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Extent {
    /// As many as its type reads.
    Natural,
    /// Exactly this many.
    Size(&'static Expr),
    /// Up to this offset from the start of the record.
    PadTo(&'static Expr),
    /// Up to the next multiple of this, counted from the start of the record.
    Align(usize),
    /// Up to this byte, or to the end.
    Until(u8),
    /// What is left of the length in the field with this index.
    MeasuredBy(usize),
    /// Up to these bytes, or to the end.
    UntilBytes(&'static [u8]),
    /// Up to the last place at which these bytes stand.
    UntilLast(&'static [u8]),
    /// For a region: up to the end of the last target in it.
    UntilLastTarget,
}

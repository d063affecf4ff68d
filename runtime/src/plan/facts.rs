//! What is known about a type at compile time.

use super::Step;
use crate::schema::{Order, Record, Shape, Wrapper};

/// The most bytes that are read or written through a copy on the stack.
const LARGEST_WINDOW: usize = 1024;

/// Whether a value takes all the bytes that are left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Open {
    /// It finds its own end.
    Never,
    /// That depends on its variant or on a condition.
    Sometimes,
    /// It takes the rest.
    Always,
}

/// What holds for every value of a type. Unlike its [`Shape`], this takes in the types of its
/// fields, but stops at lists and boxes, through which a type may contain itself.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    /// The encoded length, if it is always the same.
    pub size: Option<usize>,
    /// Whether it takes the rest.
    pub open: Open,
    /// Whether it has numbers whose byte order must come from its holder.
    pub needs_order: bool,
    /// Whether it implements `from_window` and `to_window`.
    pub has_window: bool,
}

impl Facts {
    /// A value of no bytes.
    pub const EMPTY: Self = Self::fixed(0);
    const UNKNOWN: Self = Self { size: None, ..Self::EMPTY };
    const REST: Self = Self { open: Open::Always, ..Self::UNKNOWN };

    const fn fixed(size: usize) -> Self {
        Self { size: Some(size), open: Open::Never, needs_order: false, has_window: false }
    }

    /// As much as a layout tells without the types of its fields.
    pub const fn of_shape(shape: &Shape) -> Self {
        match *shape {
            Shape::Integer { bytes, .. } | Shape::NonZero { bytes, .. } | Shape::Float(bytes) => {
                Self { needs_order: bytes > 1, ..Self::fixed(bytes) }
            }
            Shape::Bool => Self::fixed(1),
            Shape::Unicode => Self { needs_order: true, ..Self::fixed(4) },
            Shape::Digits { width, .. } => Self { size: width, ..Self::UNKNOWN },
            Shape::Number(notation) => {
                Self { size: notation.size, needs_order: notation.has_order, ..Self::UNKNOWN }
            }
            Shape::Text(Some(bytes)) | Shape::PaddedText { bytes, .. } | Shape::Part(bytes) => {
                Self::fixed(bytes)
            }
            Shape::Text(None)
            | Shape::EncodedText(_)
            | Shape::Padding
            | Shape::Filler
            | Shape::Region
            | Shape::View(_) => Self::REST,
            Shape::List(item, Some(len)) => Self::of_shape(item).repeated(len),
            Shape::List(inner, None) | Shape::Layer(_, inner) => Self::of_shape(inner).in_layer(),
            Shape::Wrapped(wrapper, inner) => Self::of_shape(inner).wrapped(wrapper),
            Shape::Bitfield(layout) => Self::fixed(layout.bytes),
            Shape::Struct(_) | Shape::Enum(_) => Self { open: Open::Sometimes, ..Self::UNKNOWN },
            Shape::Commands(_) | Shape::Foreign => Self::UNKNOWN,
        }
    }

    /// The same, with a window.
    pub const fn windowed(self) -> Self {
        Self { has_window: true, ..self }
    }

    /// The facts of `len` such values.
    pub const fn repeated(self, len: usize) -> Self {
        let size = match self.size {
            Some(size) => size.checked_mul(len),
            None => None,
        };
        Self { size, has_window: self.has_window && size.is_some(), ..self }
    }

    /// The facts of something that takes the rest, and has such values inside.
    pub const fn in_layer(self) -> Self {
        Self { needs_order: self.needs_order, ..Self::REST }
    }

    /// The facts of `wrapper` around such a value.
    pub const fn wrapped(self, wrapper: Wrapper) -> Self {
        let size = wrapper.size(self.size);
        let finds_end = size.is_some() || matches!(wrapper, Wrapper::Stream(_));
        Self { size, open: if finds_end { Open::Never } else { Open::Always }, ..self.in_layer() }
    }

    /// The length of its window, if it has one and that is small enough for the stack.
    pub const fn window(self) -> Option<usize> {
        match self.size {
            Some(size) if self.has_window && size > 0 && size <= LARGEST_WINDOW => Some(size),
            _ => None,
        }
    }

    /// The same as the length of an array, where 0 stands for none.
    pub const fn window_len(self) -> usize {
        match self.window() {
            Some(len) => len,
            None => 0,
        }
    }

    /// The facts of the magic and the first `count` fields of a record.
    pub const fn of_start(record: &Record, steps: &[Step], count: usize) -> Self {
        let mut facts = Self::fixed(record.magic.len()).windowed();
        facts.needs_order = record.magic_marker.needs_order();
        let mut index = 0;
        while index < count {
            let Step { framed, end, .. } = steps[index];
            facts.needs_order |= framed.needs_order;
            index += 1;
            if record.members[index - 1].placed_by.is_some() {
                facts.has_window = false;
                continue;
            }
            facts.size = end;
            facts.has_window &= framed.has_window;
            if !matches!(framed.open, Open::Never) && !matches!(facts.open, Open::Always) {
                facts.open = framed.open;
            }
        }
        facts.needs_order &= matches!(record.order, Order::Inherited);
        facts
    }

    /// The facts of a declared type, given the steps of each of its records.
    pub const fn of_declared(shape: &Shape, plans: &[&[Step]]) -> Self {
        let (facts, terminator) = match shape {
            Shape::Struct(record) => {
                (Self::of_start(record, plans[0], plans[0].len()), record.terminator)
            }
            Shape::Enum(choice) => {
                let mut facts = Self::of_variants(choice.variants, plans);
                facts.needs_order &= matches!(choice.order, Order::Inherited);
                (facts, choice.terminator)
            }
            _ => return Self::of_shape(shape),
        };
        Self { has_window: false, ..facts }.terminated(terminator)
    }

    /// The facts of an enum that is stored as a number with these facts.
    pub const fn of_repr(self, shape: &Shape) -> Self {
        let Shape::Enum(choice) = shape else { return self };
        let needs_order = self.needs_order && matches!(choice.order, Order::Inherited);
        let has_window = self.has_window && !matches!(choice.order, Order::If(..));
        Self { needs_order, has_window, ..self }.terminated(choice.terminator)
    }

    const fn terminated(self, terminator: Option<u8>) -> Self {
        if terminator.is_none() {
            return self;
        }
        let size = match self.size {
            Some(size) => Some(size + 1),
            None => None,
        };
        Self { size, open: Open::Never, has_window: false, ..self }
    }

    const fn of_variants(variants: &[Record], plans: &[&[Step]]) -> Self {
        let mut facts = Self::of_start(&variants[0], plans[0], plans[0].len());
        let mut index = 1;
        while index < variants.len() {
            let next = Self::of_start(&variants[index], plans[index], plans[index].len());
            if !matches!((facts.size, next.size), (Some(a), Some(b)) if a == b) {
                facts.size = None;
            }
            if facts.open as u8 != next.open as u8 {
                facts.open = Open::Sometimes;
            }
            facts.needs_order |= next.needs_order;
            index += 1;
        }
        facts
    }
}

//! The type of a field in words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use binrw::Endian;

use super::titles::{Titles, has_section};
use crate::number::Family;
use crate::render::words::{self, literal};
use crate::schema::{Order, Shape, Wrapper};

/// Names types as they appear within one declaration.
pub(super) struct Names<'a> {
    pub titles: Titles<'a>,
    /// Its type arguments.
    pub generic: Vec<Shape>,
}

impl Names<'_> {
    /// An order that is not fixed is left out here, and explained beside the field or its type.
    pub fn of(&self, shape: &Shape, order: Order) -> String {
        let of = |inner: &Shape| self.of(inner, order);
        let suffix = match order.fixed().filter(|_| words::inherits_order(shape)) {
            Some(Endian::Big) => " BE",
            Some(Endian::Little) => " LE",
            None => "",
        };
        match *shape {
            _ if self.generic.iter().any(|arg| arg.is_same_type(shape)) => {
                format!("the content{suffix}")
            }
            Shape::Integer { .. } | Shape::NonZero { .. } | Shape::Float(_) => {
                words::identity(shape) + suffix
            }
            Shape::Bool => "bool (0 or 1)".into(),
            Shape::Unicode => format!("Unicode character as u32{suffix}"),
            Shape::Number(form) if form.family == Family::Octal => {
                "octal digits, filled with spaces or NULs".into()
            }
            Shape::Number(form) => format!("{}{suffix}", form.name),
            Shape::Digits { radix: 16, .. } => "lower-case hex digits".into(),
            Shape::Digits { signed, .. } => {
                format!("{}decimal digits", if signed { "signed " } else { "" })
            }
            Shape::Text(_) => "text".into(),
            Shape::EncodedText(form) => format!("text in {}", form.name),
            Shape::PaddedText { fill, left, .. } => format!(
                "text, filled with {} on the {}",
                literal(&[fill]),
                if left { "left" } else { "right" }
            ),
            Shape::Region => "region that offsets point into".into(),
            Shape::Filler => "filler".into(),
            Shape::Padding => "padding".into(),
            Shape::List(item, _) if item.is_byte() => "bytes".into(),
            Shape::List(item, Some(len)) => format!("{len} × {}", of(item)),
            Shape::List(item, None) => format!("list of {}", of(item)),
            Shape::Layer(name, inner) => format!("{name} of {}", of(inner)),
            Shape::Part(_) => "part of a payload".into(),
            Shape::Wrapped(wrapper @ Wrapper::Chains(payload), block) => {
                format!(
                    "{}; each chain holds {}",
                    words::wrapped(wrapper, &of(block)),
                    of(&payload())
                )
            }
            Shape::Wrapped(wrapper, inner) => words::wrapped(wrapper, &of(inner)),
            Shape::View(inner) => of(inner),
            Shape::Foreign => "bytes that binrw reads".into(),
            Shape::Struct(tuple) if !has_section(shape) => {
                let items: Vec<_> = tuple.members.iter().map(|item| of(&(item.shape)())).collect();
                format!("({})", items.join(", "))
            }
            // The order of a type argument is that of the field which holds it in the generic type.
            Shape::Struct(_) | Shape::Enum(_) | Shape::Bitfield(_) | Shape::Commands(_) => {
                let args = shape.type_args().iter().map(|arg| self.of(&arg(), Order::Inherited));
                args.fold(self.titles.link(shape) + suffix, |text, arg| format!("{text} of {arg}"))
            }
        }
    }
}

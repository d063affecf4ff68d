//! Where a value stands, and what its Kaitai type must be told about that.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use binrw::Endian;

use super::body::identifier;
use super::expr::Scope;
use super::held::Held;
use super::origin::Origin;
use super::{unsupported, uses};
use crate::Result;
use crate::schema::{Marker, Member, Order, Shape};

const ORDER_PARAM: &str = "is_big_endian";
const TAG_PARAM: &str = "chosen_tag";
const COUNT_PARAM: &str = "num_items";

/// The member of a value that no directive applies to.
const PLAIN: &Member = &Member::new("", "", || Shape::Foreign);

#[derive(Clone, PartialEq)]
pub(super) enum ByteOrder {
    Missing,
    Fixed(Endian),
    /// Chosen at run time by this expression, which is 1 for big-endian and 0 for little-endian.
    Chosen(String),
}

impl ByteOrder {
    /// The order of a part that declares `own`, within something of this order.
    pub fn of_part(&self, own: Order, scope: &Scope<'_>) -> Result<Self> {
        Ok(match own {
            Order::Inherited => self.clone(),
            Order::Fixed(endian) => Self::Fixed(endian),
            Order::If(endian, condition) => {
                let values = if endian == Endian::Big { "1 : 0" } else { "0 : 1" };
                Self::Chosen(format!("({} ? {values})", scope.condition(condition)?))
            }
        })
    }

    /// What tells a type of this order from its namesakes.
    pub fn suffix(&self) -> &'static str {
        match self {
            Self::Missing => "",
            Self::Fixed(Endian::Little) => "_le",
            Self::Fixed(Endian::Big) => "_be",
            Self::Chosen(_) => "_either",
        }
    }

    /// An expression whose value is that which `of` gives for this order.
    pub fn select(&self, of: impl Fn(Endian) -> String) -> Result<String> {
        match self {
            Self::Missing => Err(unsupported(
                "this number has no byte order; add `#[brw(little)]` or `#[brw(big)]` to its type \
                 or to one that holds it",
            )),
            Self::Fixed(endian) => Ok(of(*endian)),
            Self::Chosen(is_big) => {
                Ok(format!("({is_big} == 1 ? {} : {})", of(Endian::Big), of(Endian::Little)))
            }
        }
    }

    /// The bytes of `marker`, unless they depend on an order that is not fixed.
    pub fn known_bytes(&self, marker: &Marker) -> Option<&'static [u8]> {
        match self {
            Self::Fixed(endian) => Some(marker.bytes(*endian)),
            _ => (!marker.needs_order()).then(|| marker.bytes(Endian::Little)),
        }
    }

    /// The bytes of `marker` as an expression.
    pub fn spell(&self, marker: &Marker) -> Result<String> {
        match self.known_bytes(marker) {
            Some(bytes) => Ok(format!("{bytes:?}")),
            None => self.select(|endian| format!("{:?}", marker.bytes(endian))),
        }
    }

    /// The parameter that passes on an order which is chosen at run time.
    pub fn input(&self) -> Option<Input> {
        let Self::Chosen(is_big) = self else { return None };
        Some(Input::number(ORDER_PARAM, is_big))
    }

    /// The same order, as a type sees it that takes [`input`](Self::input).
    pub fn inside(&self) -> Self {
        if let Self::Chosen(_) = self { Self::Chosen(ORDER_PARAM.into()) } else { self.clone() }
    }
}

/// A parameter of a Kaitai type, with the argument that is passed for it.
pub(super) struct Input {
    pub name: String,
    pub type_name: &'static str,
    pub value: String,
}

impl Input {
    pub fn number(name: &str, value: &str) -> Self {
        Self { name: identifier(name), type_name: "s8", value: value.into() }
    }
}

/// A value that has been read, and the expression that gives it.
#[derive(Clone)]
pub(super) struct Tag {
    pub text: String,
    pub held: Held,
}

/// The counterpart of the reader's site, with Kaitai's expressions in place of numbers.
#[derive(Clone)]
pub(super) struct Site<'a> {
    pub member: &'static Member,
    pub scope: Scope<'a>,
    pub order: ByteOrder,
    /// The bytes of the fixed fields that follow, which a value that takes the rest must leave.
    pub reserve: usize,
    pub origin: Origin,
    /// One value for each parameter that reading the type needs, in their order.
    pub args: Vec<String>,
    pub tag: Option<Tag>,
    pub count: Option<String>,
    /// Whether this is an item of the field rather than the field itself.
    pub is_item: bool,
    /// The start of the names of the types that are made for this field alone.
    pub hint: String,
}

impl Site<'_> {
    /// The site of a value to which no directive applies.
    pub fn plain(order: ByteOrder) -> Self {
        Self {
            member: PLAIN,
            scope: Scope::EMPTY,
            order,
            reserve: 0,
            origin: Origin::default(),
            args: Vec::new(),
            tag: None,
            count: None,
            is_item: false,
            hint: String::new(),
        }
    }

    pub fn root(shape: &Shape) -> Self {
        Self { args: param_names(shape), ..Self::plain(ByteOrder::Missing) }
    }

    /// The same in a stream that ends with the value.
    pub fn confined(&self) -> Self {
        Self { reserve: 0, origin: self.origin.in_substream(), ..self.clone() }
    }

    /// The same in bytes that are read apart from the file, which no offset can lead out of.
    pub fn isolated(&self) -> Self {
        Self { reserve: 0, origin: Origin::default(), ..self.clone() }
    }

    pub fn item(&self) -> Self {
        Self { count: None, is_item: true, hint: format!("{}_item", self.hint), ..self.clone() }
    }

    /// What a type that reads `shape` here must be given.
    pub fn inputs(&self, shape: &Shape) -> Vec<Input> {
        let args = uses::params(shape).into_iter().zip(&self.args);
        let tag = self.tag.as_ref().map(|tag| Input {
            name: TAG_PARAM.into(),
            type_name: tag.held.type_name(),
            value: tag.text.clone(),
        });
        let count = self.count.as_ref().map(|count| Input::number(COUNT_PARAM, count));
        let args = args.map(|((_, name), value)| Input::number(name, value));
        args.chain(tag).chain(count).chain(self.order.input()).chain(self.origin.inputs()).collect()
    }

    /// The same site, as a type sees it that takes the [`inputs`](Self::inputs).
    pub fn inside(&self, shape: &Shape) -> Site<'static> {
        Site {
            member: self.member,
            scope: Scope::DETACHED,
            order: self.order.inside(),
            reserve: self.reserve,
            origin: self.origin.inside(),
            args: param_names(shape),
            tag: self.tag.clone().map(|tag| Tag { text: TAG_PARAM.into(), ..tag }),
            count: self.count.as_ref().map(|_| COUNT_PARAM.into()),
            is_item: self.is_item,
            hint: self.hint.clone(),
        }
    }
}

fn param_names(shape: &Shape) -> Vec<String> {
    uses::params(shape).into_iter().map(|(_, name)| identifier(name)).collect()
}

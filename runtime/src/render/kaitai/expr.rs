//! The portable subset of expressions in Kaitai's language.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::arithmetic::Term;
use super::body::identifier;
use super::held::{Held, Known, Place};
use super::range::Values;
use super::unsupported;
use crate::expression::Kind;
use crate::schema::{BinaryOp, Expr, Node, UnaryOp};
use crate::{Error, Result};

/// What the names in an expression stand for.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub params: &'static [&'static str],
    pub fields: &'a [Known],
    /// Where the field starts, for `bytes_left` and `position`.
    pub position: Option<&'a str>,
    /// The place in the same stream from which `position` counts.
    pub origin: Option<&'a str>,
    /// In `last`: the item that was just read.
    pub item: Option<&'a Held>,
    /// Whether this is a type that was made for one field, and cannot see those beside it.
    pub is_detached: bool,
}

impl Scope<'_> {
    pub const EMPTY: Self = Self {
        params: &[],
        fields: &[],
        position: None,
        origin: None,
        item: None,
        is_detached: false,
    };
    pub const DETACHED: Self = Self { is_detached: true, ..Self::EMPTY };

    pub fn number(&self, expr: &Expr) -> Result<String> {
        Ok(self.translate(expr)?.as_number())
    }

    pub fn condition(&self, expr: &Expr) -> Result<String> {
        Ok(self.translate(expr)?.as_truth())
    }

    pub fn translate(&self, expr: &Expr) -> Result<Term> {
        Translator { scope: self, expr }.term(&expr.node, Some(Kind::Inferred)).map_err(|cause| {
            unsupported(format_args!(
                "`{}` cannot be said in Kaitai: {}",
                expr.text,
                cause.message()
            ))
        })
    }

    fn field(&self, name: &str) -> Option<&Known> {
        // binrw's expressions call the fields of a tuple `self_0` and so on.
        let number = name.strip_prefix("self_").and_then(|number| number.parse().ok());
        let is_meant = |field: &&Known| {
            field.name == name || (number.is_some() && field.declared_index == number)
        };
        self.fields.iter().find(is_meant)
    }

    fn root(&self, name: &str) -> Result<Place<'_>> {
        const PARAM: &Held = &Held::Number(Values::UNTYPED);

        match self.field(name) {
            Some(field) => Ok(Place::new(&field.id, &field.held)),
            None if self.params.contains(&name) => Ok(Place::new(&identifier(name), PARAM)),
            None if self.is_detached => Err(unsupported(format_args!(
                "a list with a length is read apart from its neighbours, and cannot see `{name}`"
            ))),
            None => Err(unsupported(format_args!("`{name}` is not stored in the file"))),
        }
    }

    fn presence(&self, name: &str) -> Result<String> {
        self.root(name)?;
        let presence = self.field(name).and_then(|field| field.presence.clone());
        presence
            .ok_or_else(|| unsupported(format_args!("`{name}` has neither an `if` nor a magic")))
    }
}

/// Whether some part of `expr` passes the test.
pub(super) fn mentions(expr: &Expr, test: fn(&Node) -> bool) -> bool {
    nodes(&expr.node).into_iter().any(test)
}

/// Whether `expr` uses the field or parameter `name`.
pub(super) fn uses_name(expr: &Expr, name: &str) -> bool {
    nodes(&expr.node).into_iter().any(|node| match *node {
        Node::Path(steps) | Node::UnwrapOr(steps, _) | Node::Index(steps, ..) => {
            steps.first() == Some(&name)
        }
        _ => false,
    })
}

fn nodes(node: &Node) -> Vec<&Node> {
    let children: &[&Node] = match *node {
        Node::UnwrapOr(_, a) | Node::Unary(_, a) | Node::Cast(_, a) | Node::Index(_, a, _) => &[a],
        Node::Binary(_, a, b) => &[a, b],
        Node::If(test, a, b) => &[test, a, b],
        _ => &[],
    };
    children.iter().copied().flat_map(nodes).chain([node]).collect()
}

/// Works out types as the generated reader does. `None` is a type that the schema does not tell.
struct Translator<'a> {
    scope: &'a Scope<'a>,
    expr: &'a Expr,
}

fn meet(a: Option<Kind>, b: Option<Kind>) -> Option<Kind> {
    Some(a?.with(b?))
}

impl Translator<'_> {
    /// The type that a node has by itself.
    fn kind(&self, node: &Node) -> Option<Kind> {
        match *node {
            Node::Int(value) => self.is_bare_literal(value).then_some(Kind::Inferred),
            Node::Cast(target, _) => Some(Kind::Int(target)),
            Node::UnwrapOr(steps, _) => self.kind(&Node::Path(steps)),
            Node::Unary(UnaryOp::Not, _) => Some(Kind::Bool),
            Node::Unary(UnaryOp::CountOnes, _) => Values::of_integer(32, false).kind,
            Node::Unary(_, operand) => self.kind(operand),
            Node::Binary(op, ..) if gives_a_truth(op) => Some(Kind::Bool),
            Node::Binary(op, left, _) if takes_an_amount(op) => self.kind(left),
            Node::Binary(_, a, b) | Node::If(_, a, b) => meet(self.kind(a), self.kind(b)),
            _ => self.leaf(node).ok()?.values.kind,
        }
    }

    /// The tree does not tell `3` from `3u8` or from a constant, but the text does.
    fn is_bare_literal(&self, value: i128) -> bool {
        let words = self.expr.text.split(|c: char| !c.is_alphanumeric() && !"_.'\"".contains(c));
        let written = words.filter(|word| bare_literal(word) == Some(value));
        let mut parts = nodes(&self.expr.node);
        parts.retain(|node| matches!(node, Node::Int(own) if *own == value));
        written.count() == parts.len()
    }

    /// `context` is the type that Rust would infer from what is around the node.
    fn term(&self, node: &Node, context: Option<Kind>) -> Result<Term> {
        let own = self.kind(node);
        let kind = meet(own, context);
        let alone = |node| self.term(node, Some(Kind::Inferred));
        Ok(match *node {
            Node::UnwrapOr([name], otherwise) => {
                let value = self.scope.root(name)?.term(&[])?;
                Term::choose(&self.scope.presence(name)?, &value, &self.term(otherwise, kind)?)
            }
            Node::Cast(target, operand) => alone(operand)?.cast(self.kind(operand), target)?,
            Node::If(test, yes, no) => Term::choose(
                &alone(test)?.as_truth(),
                &self.term(yes, kind)?,
                &self.term(no, kind)?,
            ),
            Node::Unary(UnaryOp::Not, operand) => alone(operand)?.not(),
            Node::Unary(UnaryOp::Neg, operand) => self.term(operand, kind)?.neg(),
            Node::Unary(UnaryOp::Abs, operand) => self.term(operand, kind)?.abs(),
            Node::Unary(UnaryOp::CountOnes, operand) => {
                alone(operand)?.count_ones(self.kind(operand))?
            }
            Node::Unary(UnaryOp::Complement, operand) => {
                let kind = if own == Some(Kind::Inferred) { context } else { own };
                self.term(operand, kind)?.complement(kind)?
            }
            Node::Binary(op, left, right) => self.binary(op, left, right, kind)?,
            _ => self.leaf(node)?,
        })
    }

    fn binary(&self, op: BinaryOp, left: &Node, right: &Node, kind: Option<Kind>) -> Result<Term> {
        if let (Node::Text(text), other) | (other, Node::Text(text)) = (left, right)
            && matches!(op, BinaryOp::Eq | BinaryOp::Ne)
        {
            let is_equal = Term::truth(self.text(other)?.spells(text)?);
            return Ok(if op == BinaryOp::Eq { is_equal } else { is_equal.not() });
        }
        let kind = match op {
            BinaryOp::And | BinaryOp::Or => Some(Kind::Inferred),
            _ if gives_a_truth(op) => meet(self.kind(left), self.kind(right)),
            _ => kind,
        };
        let right_kind = match right {
            _ if takes_an_amount(op) => Some(Kind::Inferred),
            // `n & !3` clears the same bits in every type, so the type need not be known.
            Node::Unary(UnaryOp::Complement, Node::Int(_)) if op == BinaryOp::BitAnd => {
                Some(Kind::Inferred)
            }
            _ => kind,
        };
        self.term(left, kind)?.apply(op, &self.term(right, right_kind)?, kind)
    }

    fn leaf(&self, node: &Node) -> Result<Term> {
        let size =
            Values { min: 0, max: i64::MAX.into(), ..Values::of_integer(usize::BITS, false) };
        match *node {
            Node::Int(value) => constant(value),
            Node::Named(number) => constant(
                number().ok_or_else(|| unsupported("it uses a constant that is no number"))?,
            ),
            Node::Path([name, "is_some"]) => self.scope.presence(name).map(Term::truth),
            Node::Path([name, "is_none"]) => Ok(Term::truth(self.scope.presence(name)?).not()),
            Node::ItemIndex => Ok(Term::number("_index".into(), size)),
            Node::BytesLeft => match self.scope.position {
                Some(position) => Ok(Term::number(format!("(_io.size - {position})"), size)),
                None => Err(unsupported("`bytes_left` is not known in this place")),
            },
            Node::Position => match (self.scope.position, self.scope.origin) {
                (Some(position), Some(origin)) => Ok(Term::number(
                    format!("({position} - {origin})"),
                    Values { kind: None, ..size },
                )),
                (Some(_), None) => Err(unsupported(
                    "`position` is not known within a field that has a length or an end mark",
                )),
                (None, _) => Err(unsupported("`position` is not known in this place")),
            },
            _ => {
                let (place, steps) = self.place(node)?;
                place.term(steps)
            }
        }
    }

    /// The value that a path starts at, and the steps from there.
    fn place(&self, node: &Node) -> Result<(Place<'_>, &'static [&'static str])> {
        match (*node, self.scope.item) {
            (Node::Path([name, steps @ ..]), _) => Ok((self.scope.root(name)?, steps)),
            (Node::Item(steps), Some(item)) => Ok((Place::new("_", item), steps)),
            (Node::Index([name, to_list @ ..], index, steps), _) => {
                let (list, []) = self.scope.root(name)?.follow(to_list) else {
                    return Err(outside_the_subset());
                };
                let index = self.term(index, Values::of_integer(usize::BITS, false).kind)?;
                Ok((list.item(&index.as_number())?, steps))
            }
            _ => Err(outside_the_subset()),
        }
    }

    fn text(&self, node: &Node) -> Result<Place<'_>> {
        let (start, steps) = self.place(node)?;
        match start.follow(steps) {
            (text, []) => Ok(text),
            _ => Err(outside_the_subset()),
        }
    }
}

fn constant(value: i128) -> Result<Term> {
    if value < i64::MIN.into() || value > u64::MAX.into() {
        return Err(unsupported(format_args!("{value} has more than 64 bits")));
    }
    Ok(Term::constant(value))
}

/// The value of a number that is written without a type, on which a method may be called.
fn bare_literal(word: &str) -> Option<i128> {
    let digits = word.split('.').next()?.replace('_', "");
    match digits.split_at_checked(2) {
        Some(("0x", digits)) => i128::from_str_radix(digits, 16).ok(),
        Some(("0o", digits)) => i128::from_str_radix(digits, 8).ok(),
        Some(("0b", digits)) => i128::from_str_radix(digits, 2).ok(),
        _ => digits.parse().ok(),
    }
}

fn gives_a_truth(op: BinaryOp) -> bool {
    use BinaryOp::{And, Eq, Ge, Gt, Le, Lt, Ne, Or};

    matches!(op, And | Or | Eq | Ne | Lt | Le | Gt | Ge)
}

/// Whether the right operand has a type of its own, which does not affect the result's.
fn takes_an_amount(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::Shl | BinaryOp::Shr | BinaryOp::Pow)
}

fn outside_the_subset() -> Error {
    unsupported(
        "keep to fields, parameters, constants, operators, `as`, `if`, `len`, `is_some`, \
         `unwrap_or`, `min`, `max`, `abs`, `pow`, `div_ceil`, `next_multiple_of` and `count_ones`",
    )
}

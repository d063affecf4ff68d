//! Which expressions of a declaration the description has, and which parameters those need.

use alloc::vec::Vec;

use super::expr::{mentions, uses_name};
use crate::schema::{Expr, Extent, Member, Node, Order, Record, Shape, Wrapper};

/// The record of a struct, or the variants of an enum.
pub(super) fn records(shape: &Shape) -> &'static [Record] {
    match *shape {
        Shape::Struct(record) => core::slice::from_ref(record),
        Shape::Enum(choice) => choice.variants,
        _ => &[],
    }
}

/// The expressions that say how a field is read, as opposed to how it is checked.
pub(super) fn expressions(member: &Member) -> impl Iterator<Item = &'static Expr> + use<> {
    let size = match member.extent {
        Extent::Size(size) | Extent::PadTo(size) => Some(size),
        _ => None,
    };
    let order = order_condition(member.order);
    let own = [member.condition, member.count, member.last, member.base, order, size];
    own.into_iter().flatten().chain(member.args)
}

/// Whether reading a field needs its `position`.
pub(super) fn position(member: &Member) -> bool {
    expressions(member).any(|expr| mentions(expr, |node| matches!(node, Node::Position)))
}

/// The parameters that reading `shape` needs, each with its position among all. One that only a
/// checksum, a `same_as` or an assertion uses is left out, since it need not be a number.
pub(super) fn params(shape: &Shape) -> Vec<(usize, &'static str)> {
    let mut used = Vec::new();
    match *shape {
        Shape::Wrapped(Wrapper::Cipher { .. }, _) => return Vec::new(),
        _ if let Some(inner) = shape.inner() => return params(inner),
        Shape::Enum(choice) => used.extend(order_condition(choice.order)),
        _ => {}
    }
    for record in records(shape) {
        used.extend(record.condition);
        used.extend(order_condition(record.order));
        used.extend(record.members.iter().flat_map(expressions));
    }
    let all = shape.params().iter().copied().enumerate();
    all.filter(|(_, name)| used.iter().any(|expr| uses_name(expr, name))).collect()
}

fn order_condition(order: Order) -> Option<&'static Expr> {
    if let Order::If(_, condition) = order { Some(condition) } else { None }
}

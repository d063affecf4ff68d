//! How deep the JSON of a value can be.

use alloc::vec::Vec;

use crate::Limits;
use crate::field::Field;
use crate::schema::{Member, Shape, Wrapper};

/// The limits for parsing a dump of `T`, so that every value within `limits` can be built.
///
/// A value counts one level for each list or box, while its JSON also has one for each struct and
/// variant between them.
pub(crate) fn limits_for<T: Field>(mut limits: Limits) -> Limits {
    const ENVELOPE: usize = 1;
    let levels = Levels::default().of(&T::SHAPE);
    let rounds = if levels.is_recursive { limits.max_depth + 1 } else { 1 };
    let needed = levels.deepest.saturating_mul(rounds).saturating_add(ENVELOPE);
    // Parsing takes stack too, and a type with a long way round need not take it in every round.
    limits.max_depth = needed.clamp(limits.max_depth, limits.max_depth.saturating_mul(8));
    limits
}

/// Whether a value of `T` can contain another.
#[cfg(feature = "save")]
pub(crate) fn is_recursive<T: Field>() -> bool {
    Levels::default().of(&T::SHAPE).is_recursive
}

/// The deepest JSON on any way through a type that meets no declared type twice.
#[derive(Default)]
struct Levels {
    deepest: usize,
    is_recursive: bool,
}

impl Levels {
    fn of(mut self, shape: &Shape) -> Self {
        self.deepest = self.below(shape, &mut Vec::new());
        self
    }

    /// `seen` has each declared type so far with its depth, which is 0 while it is being measured.
    fn below(&mut self, shape: &Shape, seen: &mut Vec<(Shape, usize)>) -> usize {
        let (own, members): (usize, Vec<&Member>) = match shape {
            Shape::List(inner, _) | Shape::Layer(_, inner) => return 1 + self.below(inner, seen),
            Shape::Wrapped(Wrapper::Chains(payload), block) => {
                return 2 + self.below(block, seen).max(self.below(&payload(), seen));
            }
            Shape::Wrapped(_, inner) => return 2 + self.below(inner, seen),
            Shape::Struct(record) => (1, record.members.iter().collect()),
            Shape::Enum(choice) => (2, choice.variants.iter().flat_map(|it| it.members).collect()),
            Shape::Region => return 2,
            _ => return 1,
        };
        if let Some(&(_, depth)) = seen.iter().find(|(known, _)| known.is_same_type(shape)) {
            self.is_recursive |= depth == 0;
            return depth;
        }
        let index = seen.len();
        seen.push((*shape, 0));
        let inside = members.iter().map(|member| self.below(&(member.shape)(), seen)).max();
        seen[index].1 = own + inside.unwrap_or(0);
        seen[index].1
    }
}

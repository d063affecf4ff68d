//! What can be asked of one field.

use super::{Covered, Member, Over, Role};
use crate::format::directives::{Extent, Order};
use crate::format::expr::Expression;
use crate::format::types;

impl Member {
    pub fn role(&self) -> Option<&Role> {
        self.role.as_ref().map(|role| &role.value)
    }

    /// Whether its value is worked out when it is written, rather than taken from the Rust value.
    pub fn is_computed(&self) -> bool {
        !matches!(self.role(), None | Some(Role::OwnTag))
    }

    /// Whether its value is unknown until the rest of the record has been written.
    pub fn is_filled_in_later(&self) -> bool {
        matches!(
            self.role(),
            Some(Role::LenOf(_) | Role::UnpackedLenOf(_) | Role::Checksum(..) | Role::Mirror(_))
        )
    }

    pub fn size(&self) -> Option<&Expression> {
        match &self.given.extent.as_ref()?.value {
            Extent::Size(size) | Extent::PadTo(size) => Some(size),
            Extent::Align(_)
            | Extent::Until(_)
            | Extent::UntilLast(_)
            | Extent::UntilLastTarget => None,
        }
    }

    /// Whether its bytes depend on how far into the record it starts.
    pub(super) fn goes_by_its_place(&self) -> bool {
        let extent = self.given.extent.as_ref().map(|given| &given.value);
        matches!(extent, Some(Extent::PadTo(_) | Extent::Align(_)))
            || types::is_called(&self.written_ty, &["Filler", "Region"])
            || self.expressions().chain(self.pointer_expressions()).any(Expression::uses_position)
    }

    pub fn args(&self) -> &[Expression] {
        self.given.args.as_ref().map_or(&[], |args| &args.value.values)
    }

    /// The expressions that say whether it is there and how long it is.
    pub fn extent_expressions(&self) -> impl Iterator<Item = &Expression> {
        let given = [&self.given.condition, &self.given.count].into_iter().flatten();
        given.map(|given| &given.value).chain(self.size())
    }

    /// The expressions whose values are handed to its type.
    pub fn passed_expressions(&self) -> impl Iterator<Item = &Expression> {
        let single = self
            .given
            .key
            .iter()
            .chain(self.given.table.iter().filter(|_| self.target().is_none()));
        self.args().iter().chain(single.map(|given| &given.value))
    }

    /// For an offset: the fields that it places.
    pub fn target(&self) -> Option<Over> {
        if let Some(Role::OffsetOf(over)) = self.role() { Some(*over) } else { None }
    }

    /// For an offset: the expressions that are evaluated when it is followed.
    pub fn pointer_expressions(&self) -> impl Iterator<Item = &Expression> {
        let given =
            [&self.given.base, &self.given.aligned_to, &self.given.table].into_iter().flatten();
        given.map(|given| &given.value).filter(|_| self.target().is_some())
    }

    /// The expressions whose values a writer needs, and cannot merely check afterwards.
    pub fn value_expressions(&self) -> impl Iterator<Item = &Expression> {
        let calc =
            if let Some(Role::Calc(calc)) = self.role() { Some(&calc.expression) } else { None };
        let covered = self.covered().iter().filter_map(|part| match part {
            Covered::Value(value) => Some(&**value),
            _ => None,
        });
        self.passed_expressions()
            .chain(self.pointer_expressions())
            .chain(calc)
            .chain(covered)
            .chain(self.computed_if())
    }

    pub fn computed_if(&self) -> Option<&Expression> {
        self.given.computed_if.as_ref().map(|given| &given.value)
    }

    pub fn stored_in(&self) -> Option<&Expression> {
        self.given.stored_in.as_ref().map(|given| &given.value)
    }

    /// What it covers, if it is a checksum.
    pub fn covered(&self) -> &[Covered] {
        if let Some(Role::Checksum(_, parts)) = self.role() { parts } else { &[] }
    }

    pub fn is_optional_checksum(&self) -> bool {
        self.optional && !self.covered().is_empty()
    }

    /// The run of a checksum that covers nothing else, and not itself.
    pub fn plain_checksum_run(&self) -> Option<Over> {
        match self.covered() {
            [Covered::Run(over)] if self.given.itself.is_none() => Some(*over),
            _ => None,
        }
    }

    /// The runs of fields that it measures, places, covers or repeats.
    pub fn runs(&self) -> Vec<Over> {
        let run = |part: &Covered| if let Covered::Run(over) = part { Some(*over) } else { None };
        match self.role() {
            Some(Role::LenOf(over) | Role::OffsetOf(over) | Role::Mirror(over)) => vec![*over],
            _ => self.covered().iter().filter_map(run).collect(),
        }
    }

    /// The expressions that are evaluated before the field is read.
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let order = self.order.as_ref().and_then(Order::condition);
        self.extent_expressions().chain(self.args()).chain(order)
    }
}

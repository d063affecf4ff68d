//! How the fields of one record bear on one another.

use proc_macro2::Ident;
use syn::Type;

use super::{Covered, Member, Over, Record, Role};
use crate::common::Given;
use crate::format::directives::{Order, Tag};
use crate::format::types;

impl Record {
    pub fn is_other(&self) -> bool {
        matches!(self.tag, Some(Given { value: Tag::Other, .. }))
    }

    /// The variables of all its fields.
    pub fn field_names(&self) -> Vec<Ident> {
        let members = self.members.iter().map(|member| member.ident.clone());
        members.chain(self.unstored.iter().map(|field| field.ident.clone())).collect()
    }

    pub fn index_of(&self, member: &Member) -> usize {
        self.members.iter().position(|other| other.ident == member.ident).unwrap_or(0)
    }

    fn find(&self, before: usize, is_wanted: impl Fn(&Role) -> bool) -> Option<usize> {
        self.members[..before].iter().position(|member| member.role().is_some_and(&is_wanted))
    }

    /// The same among the fields that are always computed, which alone a reader can go by.
    fn find_unconditional(
        &self,
        before: usize,
        is_wanted: impl Fn(&Role) -> bool,
    ) -> Option<usize> {
        let mut members = self.members[..before].iter();
        members.position(|member| {
            member.computed_if().is_none() && member.role().is_some_and(&is_wanted)
        })
    }

    /// The earlier length field that tells where field `index` ends.
    pub fn sized_by(&self, index: usize) -> Option<usize> {
        let member = &self.members[index];
        let has_own_end = member.given.extent.is_some() || member.bits.is_some();
        let is_open_type = types::is_called(&member.written_ty, &["Vec", "String", "Text", "Str"]);
        let is_calculated =
            matches!(member.role(), Some(Role::Calc(calc)) if calc.is_copy || is_open_type);
        let is_there = !member.optional || self.is_optional_target(index);
        let is_open = !has_own_end && is_there && (member.role.is_none() || is_calculated);
        self.find_unconditional(
            index,
            |role| matches!(role, Role::LenOf(over) if is_open && over.last == index),
        )
    }

    /// A length that is stored after the field after `index`, and measures from that field on.
    pub fn next_measured_by(&self, index: usize) -> Option<usize> {
        let member = &self.members[index];
        let measures_next = |length: &Member| {
            let is_plain = length.bits.is_none()
                && length.computed_if().is_none()
                && length.stored_in().is_none();
            let is_beside = length.placed_by == member.placed_by
                && !matches!(length.order, Some(Order::If(..)));
            is_plain
                && is_beside
                && matches!(length.role(), Some(Role::LenOf(over)) if over.first == Some(index + 1))
        };
        let is_plain = member.role.is_none()
            && !member.optional
            && self.tagged_by(index).is_none_or(|tag| tag < index);
        (index + 2..self.members.len())
            .find(|&length| is_plain && measures_next(&self.members[length]))
    }

    /// The earlier count field that tells how many items field `index` has.
    pub fn counted_by(&self, index: usize) -> Option<usize> {
        let is_open = self.members[index].given.count.is_none();
        self.find_unconditional(
            index,
            |role| matches!(role, Role::CountOf(target) if is_open && *target == index),
        )
    }

    /// The field that claims what field `index` decompresses to.
    pub fn unpacked_len_field(&self, index: usize) -> Option<usize> {
        let all = self.members.len();
        self.find(all, |role| matches!(role, Role::UnpackedLenOf(target) if *target == index))
    }

    /// The field whose tag chooses the variant in field `index`.
    pub fn tagged_by(&self, index: usize) -> Option<usize> {
        self.find(self.members.len(), |role| matches!(role, Role::TagOf(body) if *body == index))
    }

    /// Whether a writer needs field `index` before it is filled in, and so takes it from its
    /// previous pass.
    pub fn is_remembered(&self, index: usize) -> bool {
        let member = &self.members[index];
        let mut uses = self.members.iter().flat_map(Member::value_expressions);
        member.is_filled_in_later() && uses.any(|it| it.late_fields().contains(&member.ident))
    }

    /// Whether each pass of a writer notes the value of field `index` for the next.
    pub fn has_ticket(&self, index: usize) -> bool {
        self.is_remembered(index)
            || self.members[index].stored_in().is_some()
            || self.members[index].target().is_some()
            || self.must_not_grow(index)
    }

    /// Whether field `index` may outgrow its placeholder, although a later one goes by its own place.
    fn must_not_grow(&self, index: usize) -> bool {
        let member = &self.members[index];
        let is_array = matches!(types::bare(&member.written_ty), Type::Array(_));
        let may_grow = member.is_filled_in_later()
            && !types::is_binary_number(&member.written_ty)
            && !is_array;
        may_grow && self.members[index + 1..].iter().any(Member::goes_by_its_place)
    }

    /// The number of fields that follow one another, before the first that an offset places.
    pub fn inline_len(&self) -> usize {
        self.members.iter().take_while(|member| member.placed_by.is_none()).count()
    }

    /// The index of each offset with its target, in the order of the targets.
    pub fn targets(&self) -> Vec<(usize, Over)> {
        let members = self.members.iter().enumerate();
        let mut targets: Vec<_> =
            members.filter_map(|(index, it)| Some((index, it.target()?))).collect();
        targets.sort_by_key(|(_, over)| over.first);
        targets
    }

    /// The target that field `index` is in.
    pub fn target_around(&self, index: usize) -> Option<Over> {
        self.members[self.members[index].placed_by?].target()
    }

    /// Whether field `index` is a whole target, and may be absent.
    pub fn is_optional_target(&self, index: usize) -> bool {
        self.members[index].optional
            && self.target_around(index).is_some_and(|over| over.indices().count() == 1)
    }

    /// Whether field `index` is absent when its offset is `null`.
    pub fn is_behind_null(&self, index: usize) -> bool {
        self.is_optional_target(index) && self.members[index].given.condition.is_none()
    }

    /// Whether it may have a region. Only the compiler knows whose `Region` it is.
    pub fn may_have_region(&self) -> bool {
        self.members.iter().any(|member| types::is_called(&member.written_ty, &["Region"]))
    }

    /// Whether a checksum covers what field `index` decodes to.
    pub fn is_decoded(&self, index: usize) -> bool {
        let mut parts = self.members.iter().flat_map(Member::covered);
        parts.any(|part| matches!(part, Covered::Decoded(field) if *field == index))
    }

    /// Whether a checksum or a length describes what field `index` decodes to.
    pub fn is_watched(&self, index: usize) -> bool {
        self.is_decoded(index) || self.unpacked_len_field(index).is_some()
    }

    /// The paths within field `index` that checksums cover.
    pub fn covered_paths(&self, index: usize) -> impl Iterator<Item = &[Ident]> {
        self.members.iter().flat_map(Member::covered).filter_map(move |part| match part {
            Covered::Nested(field, path) if *field == index => Some(&path[..]),
            _ => None,
        })
    }

    /// The checksums and mirrors, each after those that it covers. `Err` names one in a cycle.
    pub fn fill_order(&self) -> Result<Vec<usize>, usize> {
        let is_filled = |&index: &usize| {
            matches!(self.members[index].role(), Some(Role::Checksum(..) | Role::Mirror(_)))
        };
        let waits_for = |index: usize, other: usize| {
            let member = &self.members[index];
            let is_blanked = index == other && member.given.itself.is_some();
            !is_blanked && member.runs().iter().any(|over| over.contains(other))
        };
        let mut waiting: Vec<_> = (0..self.members.len()).filter(is_filled).collect();
        let mut order = Vec::new();
        while let Some(&first) = waiting.first() {
            let is_ready = |&index: &usize| waiting.iter().all(|&other| !waits_for(index, other));
            order.push(waiting.remove(waiting.iter().position(is_ready).ok_or(first)?));
        }
        Ok(order)
    }
}

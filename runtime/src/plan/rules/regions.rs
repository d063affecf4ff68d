//! The rules for regions.

use super::{Mistake, unless};
use crate::plan::Step;
use crate::schema::{Extent, Record, Shape};

/// An offset names its region by a number, or else means the one of its holder that has none.
pub(super) const fn region_can_be_told_from_others(
    record: &Record,
    steps: &[Step],
    index: usize,
) -> Mistake {
    let member = &record.members[index];
    if !matches!(steps[index].shape, Shape::Region) {
        return unless(
            !member.is_table,
            "`table` belongs to a `Region`, or with a number to an `offset_of` field",
        );
    }
    let mut earlier = 0;
    while earlier < index && member.table.is_none() {
        if matches!(steps[earlier].shape, Shape::Region) && record.members[earlier].table.is_none()
        {
            return Some(
                "this struct has a region already; give this one a number with `table = …`",
            );
        }
        earlier += 1;
    }
    unless(
        member.placed_by.is_none() || member.table.is_some(),
        "a region that an offset points to needs a number; add `table = …`",
    )
}

/// Until the targets are known, nothing after such a region could be read.
pub(super) const fn only_the_last_region_ends_with_its_targets(
    record: &Record,
    steps: &[Step],
    index: usize,
) -> Mistake {
    let member = &record.members[index];
    let is_last = index + 1 == steps.len() || record.starts_target(index + 1);
    let is_own_region = matches!(steps[index].shape, Shape::Region) && member.table.is_none();
    unless(
        !matches!(member.extent, Extent::UntilLastTarget) || (is_own_region && is_last),
        "`until_last_target` needs a `Region` without a number, which only targets \
             follow in its struct",
    )
}

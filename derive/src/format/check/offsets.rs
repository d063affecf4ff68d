//! The rules for offsets and the fields that they place.

use super::fields::{keyword, refuse};
use crate::common::Errors;
use crate::format::model::{Member, Record, Role};

pub fn check(record: &Record, errors: &mut Errors) {
    const RULES: [fn(&Record, &Member) -> syn::Result<()>; 5] = [
        directives_have_their_offset,
        targets_come_last,
        absent_target_has_one_sign,
        runs_lie_in_one_place,
        target_is_only_stored_fields,
    ];

    for member in &record.members {
        errors.keep(RULES.iter().try_for_each(|rule| rule(record, member)));
    }
}

/// A directive without effect promises something that does not happen.
fn directives_have_their_offset(_: &Record, member: &Member) -> syn::Result<()> {
    if member.target().is_none() {
        return refuse(
            keyword(member, &["base", "aligned_to"]),
            "this belongs to an offset; add `offset_of`",
        );
    }
    refuse(
        member.given.own_table.as_ref().map(|given| &given.keyword),
        "say which table this points into, as in `table = 1`; the region of its holder needs none",
    )?;
    refuse(
        keyword(member, &["keep_spelling", "computed_if"]),
        "this does not go with `offset_of`; to leave an offset unused, put `if` on its target",
    )
}

/// A reader follows the offsets of a record once it has read the fields that are in place.
fn targets_come_last(record: &Record, member: &Member) -> syn::Result<()> {
    let is_stray = member.placed_by.is_none() && record.index_of(member) > record.inline_len();
    refuse(
        is_stray.then_some(&member.written_ty),
        "an offset places a field before this one; move such fields to the end of the struct",
    )
}

/// Only the offset or a condition can say that there is nothing to read.
fn absent_target_has_one_sign(record: &Record, member: &Member) -> syn::Result<()> {
    let (Some(over), Some(role)) = (member.target(), &member.role) else { return Ok(()) };
    match (&member.given.null, record.is_behind_null(over.last)) {
        (Some(null), false) => refuse(
            Some(&null.keyword),
            "`null` needs a target that is one `Option<…>` without `if`; put several \
             fields in a struct",
        ),
        (None, true) => refuse(
            Some(&role.keyword),
            "say when this target is absent: add `null = 0` here, or `if` to the target",
        ),
        _ => Ok(()),
    }
}

/// Fields that different offsets place are not next to each other in the file.
fn runs_lie_in_one_place(record: &Record, member: &Member) -> syn::Result<()> {
    let Some(role) = &member.role else { return Ok(()) };
    let are_apart = |a: usize, b: usize| record.members[a].placed_by != record.members[b].placed_by;
    let is_torn = member.runs().iter().any(|over| are_apart(*over.indices().start(), over.last));
    refuse(
        is_torn.then_some(&role.keyword),
        "an offset parts this run; end it there, and give a checksum several runs as \
             `over = (a, b)`",
    )?;
    let index = record.index_of(member);
    refuse(
        matches!(role.value, Role::TagOf(body) if body < index && are_apart(body, index))
            .then_some(&role.keyword),
        "a tag after its body must lie in the same place; move it before the body",
    )
}

/// A damaged target is replaced as a whole, and nothing can stand in for a field that is worked out.
fn target_is_only_stored_fields(record: &Record, member: &Member) -> syn::Result<()> {
    let Some(over) = member.target() else { return Ok(()) };
    let is_inside = |position: usize| over.first < Some(position) && position <= over.last;
    refuse(
        record.unstored.iter().find(|field| is_inside(field.position)).map(|field| &field.ident),
        "this field is not in the file, and stands amid a target; move it before or \
             after those fields",
    )
}

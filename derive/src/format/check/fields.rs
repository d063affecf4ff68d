//! The rules for the directives of one field, and for what a computed field describes.

use proc_macro2::Ident;
use quote::ToTokens;

use crate::common::Errors;
use crate::format::directives::Extent;
use crate::format::model::{Member, Over, Record, Role};

type Rule = fn(&Record, &Member) -> syn::Result<()>;

pub fn check(record: &Record, errors: &mut Errors) {
    const RULES: [Rule; 15] = [
        what_is_read_is_written,
        computed_field_is_always_there,
        computed_field_takes_its_size_from_its_type,
        condition_is_on_an_option,
        first_byte_alone_decides_presence,
        modifiers_have_their_directive,
        conditional_field_keeps_one_thing,
        field_stored_elsewhere_has_no_bytes,
        list_ends_in_one_way,
        links_are_complete,
        filler_has_a_slot,
        bits_stand_alone,
        own_tag_is_in_an_other_variant,
        described_field_is_stored,
        runs_end_on_bytes,
    ];

    for member in &record.members {
        // The first broken rule is the one to mend, and may be why the others are broken.
        errors.keep(RULES.iter().try_for_each(|rule| rule(record, member)));
    }
    checksums_do_not_cover_themselves(record, errors);
}

pub(super) fn refuse(culprit: Option<impl ToTokens>, message: &str) -> syn::Result<()> {
    culprit.map_or(Ok(()), |culprit| Err(syn::Error::new_spanned(culprit, message)))
}

/// The first of the field's directives that is one of `names`.
pub(super) fn keyword<'a>(member: &'a Member, names: &[&str]) -> Option<&'a Ident> {
    member.given.keywords.iter().find(|keyword| names.iter().any(|name| keyword == name))
}

/// The first of the field's directives that is none of `names`.
fn keyword_but<'a>(member: &'a Member, names: &[&str]) -> Option<&'a Ident> {
    member.given.keywords.iter().find(|keyword| !names.iter().any(|name| keyword == name))
}

/// Bytes that are read and never written would be lost.
fn what_is_read_is_written(_: &Record, member: &Member) -> syn::Result<()> {
    refuse(
        member.given.not_written.as_ref().map(|given| &given.keyword),
        "this field would be read but not written; remove this, or write `#[brw(ignore)]` for a \
         field that is not in the file",
    )
}

/// The Rust type has no place to say that it is absent, so only a checksum with a condition that
/// a writer knows can be.
fn computed_field_is_always_there(_: &Record, member: &Member) -> syn::Result<()> {
    let condition = member.given.condition.as_ref().map(|given| &given.value);
    let is_decided = condition
        .is_some_and(|condition| !condition.needs_a_reader() && !condition.uses_position());
    let is_checksum = matches!(member.role(), Some(Role::Checksum(..)));
    let is_conditional = member.optional || condition.is_some();
    let is_refused = is_conditional && !(is_checksum && is_decided);
    refuse(
        member.role.as_ref().filter(|_| is_refused).map(|role| &role.keyword),
        "a computed field is always there; move it, with what it describes, into a struct of \
         their own",
    )
}

/// The directives that say where a field's bytes end.
const EXTENT: &[&str] = &["size", "pad_to", "align", "until", "until_last", "end", "fill"];

/// A field that is filled in later needs a place before its value is known.
fn computed_field_takes_its_size_from_its_type(_: &Record, member: &Member) -> syn::Result<()> {
    let framing = [EXTENT, &["count", "args", "assert"]].concat();
    let mapping = keyword(member, &["map", "try_map", "repr"]).filter(|_| member.role.is_some());
    refuse(mapping, "a computed field is not in the Rust type; give it the type that is stored")?;
    refuse(
        keyword(member, &framing).filter(|_| member.is_filled_in_later()),
        "a length or checksum takes its size from its type; use a number or an array, and \
         `range` to bound it",
    )
}

/// Any value that stood in for an absent field could not be told from a present one.
fn condition_is_on_an_option(_: &Record, member: &Member) -> syn::Result<()> {
    let condition = member.given.condition.as_ref().filter(|_| !member.optional);
    refuse(
        condition.filter(|_| member.mapping.is_some()).map(|given| &given.keyword),
        "a field cannot have both `if` and `map`; put the `map` on a type of its own",
    )?;
    refuse(
        condition.map(|_| &member.written_ty),
        "a field with `if` may be absent; make its type an `Option<…>`",
    )
}

/// With two signs of presence, a file could have one and not the other.
fn first_byte_alone_decides_presence(_: &Record, member: &Member) -> syn::Result<()> {
    let Some(starts_with) = &member.given.starts_with else { return Ok(()) };
    refuse(
        (!member.optional).then_some(&starts_with.keyword),
        "this says when a field is there; make its type an `Option<…>`, or use `range`",
    )?;
    refuse(
        keyword(member, &["if", "magic"]),
        "`starts_with` already says when this field is there; remove one of the two",
    )
}

/// A directive without effect promises something that does not happen.
fn modifiers_have_their_directive(record: &Record, member: &Member) -> syn::Result<()> {
    let given = &member.given;
    let is_measure =
        matches!(member.role(), Some(Role::LenOf(_) | Role::CountOf(_) | Role::OffsetOf(_)));
    refuse(
        given.over.as_ref().map(|over| &over.keyword),
        "`over` belongs to a checksum; add `checksum = Algorithm`",
    )?;
    let index = record.index_of(member);
    let covers_itself =
        !member.covered().is_empty() && member.runs().iter().any(|run| run.contains(index));
    refuse(
        keyword(member, &["itself"]).filter(|_| !covers_itself),
        "`itself` belongs to a checksum whose `over` takes in its own field; remove it",
    )?;
    refuse(
        keyword(member, &["bias", "unit"])
            .filter(|_| !is_measure && keyword(member, &["count_of"]).is_some()),
        "a count of nested lists has no bias or unit; work it out with `#[bw(calc = …)]`",
    )?;
    refuse(
        keyword(member, &["bias", "unit"]).filter(|_| !is_measure),
        "this belongs to a length, a count or an offset; add `len_of`, `count_of` or `offset_of`",
    )?;
    refuse(
        keyword(member, &["keep_spelling"]).filter(|_| !member.is_computed()),
        "a field that is not computed keeps its spelling anyway; remove this",
    )?;
    refuse(
        keyword(member, &["keep_spelling"]).filter(|_| member.optional),
        "a checksum that may be absent has no place for its spelling; remove this",
    )?;
    refuse(
        keyword(member, &["msb_first", "lsb_first"]).filter(|_| given.bits.is_none()),
        "this belongs to a field of bits; add `bits = …`",
    )
}

/// Where it is not computed, the Rust type holds its value, and has no room for anything else.
fn conditional_field_keeps_one_thing(_: &Record, member: &Member) -> syn::Result<()> {
    let Some(condition) = &member.given.computed_if else { return Ok(()) };
    let can_be_kept = match member.role() {
        None | Some(Role::Mirror(_) | Role::TagOf(_) | Role::OwnTag) => false,
        Some(_) => true,
    };
    refuse(
        (!can_be_kept).then_some(&condition.keyword),
        "`computed_if` belongs to a length, a count, a checksum, a `calc` or a `same_as`",
    )?;
    refuse(
        keyword(member, &["keep_spelling", "if", "temp", "stored_in"]),
        "this does not go with `computed_if`; remove one of the two",
    )
}

/// The field that stores it says how its bytes look.
fn field_stored_elsewhere_has_no_bytes(record: &Record, member: &Member) -> syn::Result<()> {
    const OF_BYTES: &[&str] =
        &["magic", "suffix", "bits", "if", "keep_spelling", "itself", "mirror"];

    let Some(place) = &member.given.stored_in else { return Ok(()) };
    refuse(
        (!member.is_computed()).then_some(&place.keyword),
        "`stored_in` belongs to a computed field; add `count_of`, `len_of` or the like",
    )?;
    let is_late_tag =
        matches!(member.role(), Some(Role::TagOf(body)) if *body < record.index_of(member));
    refuse(
        is_late_tag.then_some(&place.keyword),
        "this tag is read already; declare it before its body",
    )?;
    refuse(
        keyword(member, &[EXTENT, OF_BYTES].concat()),
        "this field has no bytes of its own; move this to the field that `stored_in` names",
    )
}

/// With two ways to end, a file could satisfy one and not the other.
fn list_ends_in_one_way(record: &Record, member: &Member) -> syn::Result<()> {
    let given = &member.given;
    let index = record.index_of(member);
    let is_counted = given.count.is_some() || record.counted_by(index).is_some();
    let has_until = matches!(given.extent.as_ref().map(|it| &it.value), Some(Extent::Until(_)));
    let ways =
        [is_counted, given.last.is_some(), given.end.is_some(), has_until && given.end.is_some()];
    refuse(
        keyword(member, &["end", "last"]).filter(|_| ways.iter().filter(|way| **way).count() > 1),
        "another directive already says where this ends; keep one, and use `suffix` for fixed \
         bytes after it",
    )
}

/// A chain needs a start, a way on and an end.
fn links_are_complete(_: &Record, member: &Member) -> syn::Result<()> {
    let given = &member.given;
    let is_complete = given.first.is_some() && given.next.is_some() && given.null.is_some();
    let own: &[&str] =
        if member.target().is_some() { &["first", "next"] } else { &["first", "next", "null"] };
    refuse(
        keyword(member, own).filter(|_| !is_complete),
        "linked blocks need all three of `first`, `next` and `null`",
    )
}

/// Filler takes up what a value leaves of its room, so there must be a room that does not follow it.
fn filler_has_a_slot(_: &Record, member: &Member) -> syn::Result<()> {
    refuse(
        keyword(member, &["fill"])
            .filter(|_| keyword(member, &["size", "pad_to", "align"]).is_none()),
        "filler needs a room to fill; add `size`, `pad_to` or `align`",
    )
}

/// A field of bits has no bytes of its own for other directives to shape.
fn bits_stand_alone(_: &Record, member: &Member) -> syn::Result<()> {
    const ALLOWED: &[&str] = &[
        "bits",
        "msb_first",
        "lsb_first",
        "range",
        "assert",
        "len_of",
        "count_of",
        "unpacked_len_of",
        "tag_of",
        "bias",
        "unit",
        "calc",
        "try_calc",
        "same_as",
        "offset_of",
        "base",
        "null",
        "aligned_to",
        "table",
        "computed_if",
        "temp",
        "map",
        "try_map",
        "repr",
    ];

    let Some(bits) = &member.given.bits else { return Ok(()) };
    refuse(
        keyword_but(member, ALLOWED),
        "this needs whole bytes, and the field has `bits`; remove one of the two",
    )?;
    refuse(
        member.optional.then_some(&bits.keyword),
        "a field of bits is always there; move it and its neighbours into an optional struct",
    )
}

fn own_tag_is_in_an_other_variant(record: &Record, member: &Member) -> syn::Result<()> {
    let Some(Role::OwnTag) = member.role() else { return Ok(()) };
    refuse(
        keyword(member, &["tag"]).filter(|_| !record.is_other()),
        "only an `other` variant keeps its tag; for the field that stores a tag, write `tag_of = \
         body`",
    )?;
    refuse(
        keyword_but(member, &["tag"]),
        "the tag is stored by the holder, so this has nothing to act on; remove it",
    )
}

/// What is counted or tagged must be in the Rust value as it is stored.
fn described_field_is_stored(record: &Record, member: &Member) -> syn::Result<()> {
    let Some(role) = &member.role else { return Ok(()) };
    let (Role::CountOf(target) | Role::UnpackedLenOf(target) | Role::TagOf(target)) = role.value
    else {
        return Ok(());
    };
    let is_second_tag = matches!(role.value, Role::TagOf(_))
        && record
            .tagged_by(target)
            .is_some_and(|first| record.members[first].ident != member.ident);
    refuse(
        is_second_tag.then_some(&role.keyword),
        "that field has a tag already; repeat it with `mirror`",
    )?;
    let target = &record.members[target];
    let must_be_there = !matches!(role.value, Role::CountOf(_));
    let is_unfit =
        (target.optional && must_be_there) || target.role.is_some() || target.mapping.is_some();
    let message = format!(
        "`{}` is optional, computed or mapped; describe a field that is always stored",
        target.name
    );
    refuse(is_unfit.then_some(&role.keyword), &message)
}

/// Lengths, checksums and mirrors are of whole bytes.
fn runs_end_on_bytes(record: &Record, member: &Member) -> syn::Result<()> {
    let Some(role) = &member.role else { return Ok(()) };
    let cuts_a_byte = |&Over { first, last }: &Over| {
        let first = first.and_then(|first| record.members[first].bits);
        let last = record.members[last].bits;
        first.is_some_and(|bits| bits.offset > 0)
            || last.is_some_and(|bits| bits.offset + bits.width < bits.bytes * 8)
    };
    refuse(
        member.runs().iter().any(cuts_a_byte).then_some(&role.keyword),
        "this run starts or ends inside a byte; take in the fields that share it",
    )
}

/// Its value would change the bytes that it is computed from.
fn checksums_do_not_cover_themselves(record: &Record, errors: &mut Errors) {
    if let Err(index) = record.fill_order()
        && let Some(role) = &record.members[index].role
    {
        errors.add(
            &role.keyword,
            "this field depends on its own bytes; leave it out of the run, or say with \
             `itself = 0` what stands for them",
        );
    }
}

//! The rules that span several directives. Those that need types are in `expand::schema`.

use proc_macro2::Ident;

use super::expr::Expression;
use super::model::{Body, Declaration, Member, Record, Role};
use crate::common::Errors;

pub fn declaration(declaration: &Declaration, errors: &mut Errors) {
    owns_its_data(declaration, errors);
    match &declaration.body {
        Body::Struct(body) => record(body, &declaration.params, errors),
        Body::Enum { repr, variants } => {
            has_variants(declaration, variants, errors);
            if repr.is_some() {
                numbered_variants_are_bare(variants, errors)
            } else {
                variants_are_reachable(variants, errors)
            }
            variants.iter().for_each(|variant| record(variant, &declaration.params, errors));
        }
        Body::Bitfield(_) => {}
    }
}

fn record(record: &Record, params: &[Ident], errors: &mut Errors) {
    checksums_do_not_cover_themselves(record, errors);
    if let Some(condition) = &record.condition {
        uses_known_values(&condition.value, record, 0, params, errors);
    }
    for (index, member) in record.members.iter().enumerate() {
        condition_is_on_an_option(member, errors);
        modifiers_have_their_directive(member, errors);
        computed_field_is_plain(member, errors);
        measured_field_is_stored(record, index, errors);
        for expression in member.expressions() {
            uses_known_values(expression, record, index, params, errors);
        }
        if let Some(assertion) = &member.given.assertion {
            uses_known_values(&assertion.value, record, index + 1, params, errors);
        }
    }
}

fn owns_its_data(declaration: &Declaration, errors: &mut Errors) {
    if let Some(lifetime) = declaration.generics.lifetimes().next() {
        errors.add(
            lifetime,
            "a declared type owns its data; use `Vec<u8>` or `String` and remove the lifetime",
        );
    }
}

fn has_variants(declaration: &Declaration, variants: &[Record], errors: &mut Errors) {
    if variants.is_empty() {
        errors.add(&declaration.ident, "an enum without variants cannot be read; add one");
    }
}

fn numbered_variants_are_bare(variants: &[Record], errors: &mut Errors) {
    for variant in variants {
        if !variant.members.is_empty()
            || variant.magic.is_some()
            || variant.starts_with.is_some()
            || variant.condition.is_some()
        {
            errors.add(&variant.ident, "with `repr` a variant is only its number; remove `repr` and give each variant a `magic`");
        }
    }
}

fn variants_are_reachable(variants: &[Record], errors: &mut Errors) {
    fn magic(variant: &Record) -> &[u8] {
        variant.magic.as_ref().map_or(&[], |magic| &magic.value)
    }

    for (position, variant) in variants.iter().enumerate() {
        let hides = |earlier: &&Record| {
            earlier.condition.is_none()
                && earlier.starts_with.is_none()
                && magic(variant).starts_with(magic(earlier))
        };
        if let Some(earlier) = variants[..position].iter().find(hides) {
            let message = format!(
                "`{0}` is chosen first for the same bytes; give `{0}` a distinct `magic` or an `if`, or move it below",
                earlier.ident
            );
            errors.add(&variant.ident, message);
        }
    }
}

fn checksums_do_not_cover_themselves(record: &Record, errors: &mut Errors) {
    if let Err(index) = record.fill_order()
        && let Some(role) = &record.members[index].role
    {
        errors.add(
            &role.keyword,
            "this field depends on its own bytes; choose a run of fields that leaves it out",
        );
    }
}

fn condition_is_on_an_option(member: &Member, errors: &mut Errors) {
    if member.given.condition.is_some() && !member.optional && member.role.is_none() {
        errors.add(&member.ty, "a field with `if` may be absent; make its type an `Option<…>`");
    }
}

fn modifiers_have_their_directive(member: &Member, errors: &mut Errors) {
    if let Some(over) = &member.given.over {
        errors.add(&over.keyword, "`over` belongs to a checksum; add `checksum = Algorithm`");
    }
    if let Some(bias) = member
        .given
        .bias
        .as_ref()
        .filter(|_| !matches!(member.role(), Some(Role::LenOf(_) | Role::CountOf(_))))
    {
        errors.add(
            &bias.keyword,
            "`bias` belongs to a length or a count; add `len_of` or `count_of`",
        );
    }
}

fn computed_field_is_plain(member: &Member, errors: &mut Errors) {
    let Some(role) = &member.role else { return };
    let given = &member.given;
    if member.optional || given.condition.is_some() || member.unnamed {
        errors.add(&role.keyword, "a computed field is always there; move it, with what it describes, into a struct of their own");
    } else if given.extent.is_some()
        || given.count.is_some()
        || given.args.is_some()
        || given.assertion.is_some()
    {
        errors.add(&role.keyword, "a computed field takes its size from its type; use a number or an array, and `range` to bound it");
    }
}

fn measured_field_is_stored(record: &Record, index: usize, errors: &mut Errors) {
    let Some(role) = &record.members[index].role else { return };
    let (Role::CountOf(target) | Role::UnpackedLenOf(target)) = role.value else { return };
    let target = &record.members[target];
    if target.optional || target.role.is_some() {
        errors.add(
            &role.keyword,
            format!(
                "`{}` is optional or computed; measure a field that is always stored",
                target.name
            ),
        );
    }
}

/// The first `known` fields of the record have been read when `expression` is evaluated.
fn uses_known_values(
    expression: &Expression,
    record: &Record,
    known: usize,
    params: &[Ident],
    errors: &mut Errors,
) {
    let roots = expression.roots();
    for name in expression.names().iter().filter(|name| !params.contains(name)) {
        match record.members.iter().position(|member| member.ident == *name) {
            Some(index) if index >= known => {
                errors.add(
                    name,
                    format!("`{name}` has not been read yet; use an earlier field or a parameter"),
                );
            }
            Some(index) if record.members[index].is_filled_in_later() => {
                errors.add(name, format!("`{name}` is not known until the rest is written; use the field that it describes"));
            }
            None if roots.contains(name) => {
                errors.add(name, format!("there is no field `{name}`; to take it from outside, add `#[spec(params({name}))]` to the type"));
            }
            _ => {}
        }
    }
}

//! The rules for the variants of an enum.

use crate::common::Errors;
use crate::format::model::{Declaration, Record, Role};

pub fn check(declaration: &Declaration, has_repr: bool, variants: &[Record], errors: &mut Errors) {
    if variants.is_empty() {
        errors.add(&declaration.ident, "an enum without variants cannot be read; add one");
    } else if let Some(try_each) = &declaration.try_each {
        if has_repr || variants.iter().any(|variant| variant.tag.is_some()) {
            errors.add(
                &try_each.keyword,
                "a number or a tag chooses the variant already; remove this",
            );
        }
    } else if has_repr {
        numbered_variants_are_bare(variants, errors);
    } else if variants.iter().any(|variant| variant.tag.is_some()) {
        every_variant_has_a_tag(variants, errors);
        other_keeps_its_tag(variants, errors);
    } else {
        only_the_last_variant_lacks_a_sign(variants, errors);
    }
    other_comes_last(variants, errors);
}

/// The number is all that is stored.
fn numbered_variants_are_bare(variants: &[Record], errors: &mut Errors) {
    for variant in variants {
        let has_selector = variant.magic.is_some()
            || variant.starts_with.is_some()
            || variant.condition.is_some()
            || (variant.tag.is_some() && !variant.is_other());
        let has_extras = !variant.assertions.is_empty() || !variant.unstored.is_empty();
        if variant.is_other() && variant.members.len() != 1 {
            errors.add(
                &variant.ident,
                "this variant keeps the number; give it one field, as in `Other(u8)`",
            );
        } else if has_selector || has_extras || (!variant.members.is_empty() && !variant.is_other())
        {
            errors.add(
                &variant.ident,
                "with `repr` a variant is only its number; mark the one that keeps any other with \
                 `#[spec(other)]`, or remove `repr` and give each variant a `magic`",
            );
        }
    }
}

/// The tag is computed from the variant, so there must be one to compute.
fn every_variant_has_a_tag(variants: &[Record], errors: &mut Errors) {
    for variant in variants.iter().filter(|variant| variant.tag.is_none()) {
        errors.add(
            &variant.ident,
            "the other variants have tags; add `#[spec(tag = …)]` or `#[spec(other)]`",
        );
    }
}

/// An unknown tag would be lost if the variant did not hold it.
fn other_keeps_its_tag(variants: &[Record], errors: &mut Errors) {
    for variant in variants.iter().filter(|variant| variant.is_other()) {
        let tags =
            variant.members.iter().filter(|member| matches!(member.role(), Some(Role::OwnTag)));
        if tags.count() != 1 {
            errors.add(
                &variant.ident,
                "this variant must keep its tag; give it one field with `#[spec(tag)]`",
            );
        }
    }
}

/// It fits every tag, so nothing after it would be read.
fn other_comes_last(variants: &[Record], errors: &mut Errors) {
    for variant in variants.iter().rev().skip(1).filter(|variant| variant.is_other()) {
        errors.add(&variant.ident, "this variant takes every tag; move it to the end");
    }
}

/// binrw tries each variant in turn, which hides where a fault is. So that has to be asked for.
fn only_the_last_variant_lacks_a_sign(variants: &[Record], errors: &mut Errors) {
    let lacks_sign = |variant: &&Record| {
        variant.magic.is_none() && variant.starts_with.is_none() && variant.condition.is_none()
    };
    if let Some(variant) = variants[..variants.len() - 1].iter().find(lacks_sign) {
        errors.add(
            &variant.ident,
            "this variant is always chosen, because none is tried and undone; give it a `magic`, a \
             `tag` or an `if`, move it to the end, or put `#[spec(try_each)]` on the enum",
        );
    }
}

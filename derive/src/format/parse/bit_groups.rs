//! Gathers fields of `bits` into the whole bytes that they share.

use crate::common::Errors;
use crate::format::directives::{Endian, Order};
use crate::format::model::{BitRange, Member};

/// `default` is the bit order that the type gives, and `order` its byte order.
pub fn place(
    members: &mut [Member],
    default: Option<bool>,
    order: Option<&Order>,
    errors: &mut Errors,
) {
    let both_have_bits = |a: &Member, b: &Member| a.given.bits.is_some() && b.given.bits.is_some();
    for run in members.chunk_by_mut(both_have_bits).filter(|run| run[0].given.bits.is_some()) {
        errors.keep(place_run(run, default, order));
    }
}

fn place_run(
    mut run: &mut [Member],
    default: Option<bool>,
    order: Option<&Order>,
) -> syn::Result<()> {
    let low_bit_first = bit_order(run, default, order)?;
    let width = |member: &Member| member.given.bits.as_ref().map_or(0, |bits| bits.value);
    while let Some(last) = run.last() {
        let mut ends = run.iter().scan(0, |end, member| {
            *end += width(member);
            Some(*end)
        });
        let Some(last_index) = ends.position(|end| end % 8 == 0) else {
            let missing = 8 - run.iter().map(width).sum::<usize>() % 8;
            let message = format!(
                "these bits do not fill their last byte; add a field of `bits = {missing}`"
            );
            return Err(syn::Error::new_spanned(&last.written_ty, message));
        };
        let (group, rest) = run.split_at_mut(last_index + 1);
        let bytes = group.iter().map(width).sum::<usize>() / 8;
        let mut offset = 0;
        for member in group {
            member.bits = Some(BitRange { offset, width: width(member), bytes, low_bit_first });
            offset += width(member);
        }
        run = rest;
    }
    Ok(())
}

/// Diagrams of protocols put the highest bit first, and C on a little-endian machine the lowest. So
/// the first is the default only where nothing hints at the second.
fn bit_order(run: &[Member], default: Option<bool>, order: Option<&Order>) -> syn::Result<bool> {
    if let Some(late) = run[1..].iter().find_map(|member| member.given.low_bit_first.as_ref()) {
        let message = "neighbouring fields of bits have one order; move this to the first of them";
        return Err(syn::Error::new_spanned(&late.keyword, message));
    }
    match (run[0].given.low_bit_first.as_ref().map(|given| given.value).or(default), order) {
        (Some(low_bit_first), _) => Ok(low_bit_first),
        (None, None | Some(Order::Fixed(Endian::Big))) => Ok(false),
        (None, Some(_)) => Err(syn::Error::new_spanned(
            &run[0].written_ty,
            "say which bits come first in a type that may be little-endian: add \
             `#[spec(lsb_first)]` or `#[spec(msb_first)]` to the type",
        )),
    }
}

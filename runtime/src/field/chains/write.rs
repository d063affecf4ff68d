//! Writing blocks, each with its share of a payload.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;

use super::links::{BadLink, Chain, Links};
use super::part::Share;
use super::{Chains, payload_site};
use crate::field::list::empty_item;
use crate::field::*;
use crate::write::Ticket;

/// Every chain, or the first bad link.
pub(super) fn sound_chains<B>(
    blocks: &[B],
    site: &Site<'_>,
    links: &Links<'_, B>,
) -> Result<Vec<Chain>> {
    let chains = links.follow(blocks, site.member.null).into_iter().collect::<Result<_, _>>();
    chains.map_err(|BadLink(index, error)| error.within_item(index).within("blocks"))
}

/// Writes one block with `share`, and says how many bytes its parts take.
pub(super) fn write_block<B: Field>(
    block: &B,
    writer: &mut Writer,
    site: Site<'_>,
    index: usize,
    share: Share,
) -> Result<usize> {
    let start = writer.position();
    let outer = writer.share.replace(Box::new(share));
    let outcome = site.at_item(index, |site| block.write(writer, site));
    let share = core::mem::replace(&mut writer.share, outer);
    let outcome =
        outcome.and_then(|()| if writer.position() == start { Err(empty_item()) } else { Ok(()) });
    outcome.map_err(|error| error.within_item(index).within("blocks"))?;
    Ok(share.map_or(0, |share| share.used))
}

/// The inverse of [`read`](super::read::read). How much a block holds is known from the previous pass.
pub(super) fn write<B: Field, T: Field>(
    value: &Chains<B, T>,
    writer: &mut Writer,
    site: Site<'_>,
    links: Links<'_, B>,
) -> Result<()> {
    let Chains { blocks, payloads } = value;
    if let Some(count) = site.count.filter(|&count| count != blocks.len() as Int) {
        let error = Error::mismatch(ErrorKind::Length, format!("{count} items"), blocks.len());
        writer.tolerate_error(error.within("blocks"))?;
    }
    let chains = sound_chains(blocks, &site, &links)?;
    if chains.len() != payloads.len() {
        let expected = format!("one payload for each of the {} chains", chains.len());
        return Err(Error::mismatch(ErrorKind::Length, expected, payloads.len()).within("payloads"));
    }

    let tickets: Vec<_> = blocks.iter().map(|_| writer.ticket(site.member)).collect();
    let mut shares: Vec<Share> = blocks.iter().map(|_| Share::default()).collect();
    writer.nested(|writer| {
        for (number, (chain, payload)) in chains.iter().zip(payloads).enumerate() {
            let blame = |error: Error| error.within_item(number).within("payloads");
            let bytes = writer.isolated(payload, payload_site(site)).map_err(blame)?;
            let dealt = deal(&bytes, chain, &tickets, &mut shares, writer);
            writer.tolerate(dealt.map_err(blame))?;
        }
        for (index, (block, share)) in blocks.iter().zip(shares).enumerate() {
            let room = write_block(block, writer, site, index, share)?;
            writer.note(tickets[index], &(room as u64))?;
        }
        Ok(())
    })?;
    if site.count.is_none() {
        writer.took_rest(&site);
    }
    Ok(())
}

/// Hands out `payload` to the blocks of its chain, which it must fill.
fn deal(
    payload: &[u8],
    chain: &[usize],
    tickets: &[Ticket],
    shares: &mut [Share],
    writer: &Writer,
) -> Result<()> {
    let mut dealt = 0;
    for &index in chain {
        let room = writer.recall::<u64>(tickets[index])? as usize;
        let bytes = payload.iter().skip(dealt).take(room).copied().collect();
        shares[index] = Share { is_in_chain: true, bytes, used: 0 };
        dealt += room;
    }
    if dealt != payload.len() {
        let expected = format!("the {dealt} bytes that its blocks {chain:?} hold");
        return Err(Error::mismatch(ErrorKind::Length, expected, payload.len()));
    }
    Ok(())
}

//! Reading blocks, and then the payloads that their links put together.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::links::{BadLink, Links};
use super::part::Share;
use super::{Chains, payload_site};
use crate::field::list::{Ending, empty_item, read_item};
use crate::field::*;
use crate::span::item_name;

/// What reading gives of the blocks.
struct Blocks<B> {
    values: Vec<B>,
    starts: Vec<usize>,
    /// The bytes of the parts of each, if it is in a chain.
    shares: Vec<Vec<u8>>,
}

/// Reads the blocks twice: for their links, and then knowing whose parts belong to a payload.
pub(super) fn read<B: Field, T: Field>(
    reader: &mut Reader<'_>,
    site: Site<'_>,
    links: Links<'_, B>,
) -> Result<Chains<B, T>> {
    let before = reader.checkpoint();
    let unlinked = read_blocks::<B>(reader, site, &[])?;
    reader.rewind(&before)?;
    let chains = links.follow(&unlinked.values, site.member.null);
    let mut is_in_chain = alloc::vec![false; unlinked.values.len()];
    chains.iter().flatten().flatten().for_each(|&index| is_in_chain[index] = true);
    let blocks = read_blocks::<B>(reader, site, &is_in_chain)?;

    let mut sound = Vec::new();
    for chain in chains {
        match chain {
            Ok(chain) => sound.push(chain),
            Err(BadLink(index, error)) => {
                reader.fault(
                    error.at(blocks.starts[index] as u64).within_item(index).within("blocks"),
                )?;
                reader.note_stand_in();
            }
        }
    }
    let read_payloads = |reader: &mut Reader<'_>| {
        let mut backlog = reader.backlog();
        let payloads = sound.iter().enumerate().map(|(number, chain)| {
            reader.compact_items(&mut backlog);
            let bytes: Vec<_> =
                chain.iter().flat_map(|&index| &blocks.shares[index]).copied().collect();
            let start = blocks.starts[chain[0]];
            let read = |reader: &mut Reader<'_>| {
                reader.describe(|span| {
                    span.meaning = Some(alloc::format!("in the blocks {chain:?}"))
                });
                reader.isolated(|reader| reader.decoded("chain", start, &bytes, payload_site(site)))
            };
            reader.scoped(|| item_name(number), "", read)
        });
        payloads.collect::<Result<Vec<T>>>()
    };
    let doc = "What each chain of blocks holds.";
    let payloads =
        reader.scoped(|| "payloads".into(), doc, |reader| reader.nested(read_payloads))?;
    Ok(Chains { blocks: blocks.values, payloads })
}

/// A link is an index, so no block may be passed over, however damaged.
fn read_blocks<B: Field>(
    reader: &mut Reader<'_>,
    site: Site<'_>,
    is_in_chain: &[bool],
) -> Result<Blocks<B>> {
    let count = site.count.map(usable_size).transpose().map_err(|error| reader.blame(error))?;
    let ending = Ending::<B>::counted(count);
    let mut blocks = Blocks { values: Vec::new(), starts: Vec::new(), shares: Vec::new() };
    let read_all = |reader: &mut Reader<'_>| {
        let mut backlog = reader.backlog();
        while ending.goes_on(reader, &site, blocks.values.len())? {
            reader.compact_items(&mut backlog);
            let index = blocks.values.len();
            let start = reader.position();
            let share =
                Share { is_in_chain: is_in_chain.get(index) == Some(&true), ..Share::default() };
            let outer = reader.share.replace(Box::new(share));
            let block = read_item(reader, site, index);
            let share = core::mem::replace(&mut reader.share, outer);

            blocks.values.push(block?);
            blocks.starts.push(start);
            blocks.shares.push(share.map_or(Vec::new(), |share| share.bytes));
            if reader.position() == start {
                return Err(reader.blame(empty_item()).within_item(index));
            }
        }
        Ok(())
    };
    reader.scoped(
        || "blocks".into(),
        "The blocks as they are stored.",
        |reader| reader.nested(read_all),
    )?;
    Ok(blocks)
}

//! Linked blocks.

use savespec::checksum::Sum;
use savespec::render::{Explainer, Style};
use savespec::{Chains, ErrorKind, Format, Part};

use crate::support::{assert_fault, assert_layout, assert_unwritable};

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Block {
    is_first: bool,
    #[spec(range = 0..=3)]
    next: u8,
    part: Part<2>,
    #[spec(checksum = Sum<u8>, over = part)]
    sum: u8,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Card {
    #[spec(count = 3, first = is_first, next = next, null = 3)]
    saves: Chains<Block, Vec<u8>>,
}

/// A card with these links, whose blocks hold 1 and 2, 3 and 4, 5 and 6.
fn file(links: [(bool, u8); 3]) -> Vec<u8> {
    let parts = [[1, 2, 3], [3, 4, 7], [5, 6, 11]];
    let block =
        |((is_first, next), [a, b, sum]): ((bool, u8), [u8; 3])| [is_first.into(), next, a, b, sum];
    links.into_iter().zip(parts).flat_map(block).collect()
}

fn card(links: [(bool, u8); 3], payloads: &[&[u8]]) -> Card {
    let blocks = links.map(|(is_first, next)| Block { is_first, next, part: Part::default() });
    Card {
        saves: Chains::new(blocks.into(), payloads.iter().map(|bytes| bytes.to_vec()).collect()),
    }
}

const LINKS: [(bool, u8); 3] = [(false, 3), (true, 3), (true, 0)];

#[test]
fn a_payload_runs_along_its_links() {
    assert_layout(card(LINKS, &[&[3, 4], &[5, 6, 1, 2]]), &file(LINKS));
}

#[test]
fn a_block_in_no_chain_keeps_its_bytes() {
    let file = file([(false, 1), (false, 0), (true, 3)]);
    savespec::roundtrip::check::<Card>(&file);
    assert_eq!(Card::from_bytes(&file).unwrap().saves.payloads, [[5, 6]]);
}

#[test]
fn cycles_and_cross_links_are_faults() {
    let cycle = file([(true, 1), (false, 2), (false, 1)]);
    assert_fault::<Card>(&cycle, ErrorKind::Inconsistent, "saves.blocks[2]", 10);
    let cross_link = file([(true, 2), (true, 2), (false, 3)]);
    assert_fault::<Card>(&cross_link, ErrorKind::Inconsistent, "saves.blocks[1]", 5);

    let examined = Card::examine(&cross_link);
    assert_eq!((examined.value, examined.errors.len()), (None, 1));
    assert!(examined.span.get("saves.payloads[0]").is_some(), "the sound chain is still shown");
}

#[test]
fn a_payload_must_fill_its_blocks() {
    assert_unwritable(card(LINKS, &[&[3, 4], &[5, 6, 1]]), ErrorKind::Length, "saves.payloads[1]");
    assert_unwritable(card(LINKS, &[&[3, 4]]), ErrorKind::Length, "saves.payloads");
}

#[test]
fn the_hex_view_shows_each_payload_whole() {
    let text = Explainer::to_string::<Card>(Style::Text(8), &file(LINKS));
    assert!(text.contains("in the blocks [2, 0]") && text.contains("05 06 01 02"), "{text}");
    let json = Explainer::to_string::<Card>(Style::Json, &file(LINKS));
    assert!(
        json.contains(
            r#""path":"saves.payloads[1]","bit_offset":0,"bit_len":32,"value":"05060102""#
        ),
        "{json}"
    );
}

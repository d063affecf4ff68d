//! PlayStation memory cards.
//!
//! No light crate follows a card's links, so these tests lay out their own cards, frame by frame. An
//! edit must give the very card that they lay out with the new value.

use savespec::Format;
use savespec_gallery::ps1::Card;

use crate::support::*;

const FRAME: usize = 128;
const BLOCK: usize = 64 * FRAME;

/// The states of a block, as its frame in the directory gives them.
const FIRST: u8 = 0x51;
const MIDDLE: u8 = 0x52;
const LAST: u8 = 0x53;
const FREE: u8 = 0xa0;

const NO_LINK: [u8; 2] = [0xff, 0xff];

/// A frame of the first block: `start`, then zeros, then the XOR of it all.
fn frame(start: &[u8]) -> [u8; FRAME] {
    let mut frame = [0; FRAME];
    frame[..start.len()].copy_from_slice(start);
    frame[FRAME - 1] = start.iter().fold(0, |sum, byte| sum ^ byte);
    frame
}

fn put(card: &mut [u8], offset: usize, bytes: &[u8]) {
    card[offset..offset + bytes.len()].copy_from_slice(bytes);
}

/// Writes the directory's frame for one of the blocks 1 to 15.
fn describe(
    card: &mut [u8],
    block: usize,
    state: u8,
    size: usize,
    next: Option<usize>,
    name: &str,
) {
    // A link counts from the first block after the directory.
    let link = next.map_or(NO_LINK, |next| (next as u16 - 1).to_le_bytes());
    let size = (size as u32).to_le_bytes();
    let fields = [&[state, 0, 0, 0][..], &size, &link, name.as_bytes()].concat();
    put(card, block * FRAME, &frame(&fields));
}

fn formatted_card() -> Vec<u8> {
    let mut card = vec![0; 16 * BLOCK];
    put(&mut card, 0, &frame(b"MC"));
    for block in 1..16 {
        describe(&mut card, block, FREE, 0, None, "");
    }
    // These frames list broken sectors, of which there are none.
    for index in 16..36 {
        put(&mut card, index * FRAME, &frame(b"\xff\xff\xff\xff\0\0\0\0\xff\xff"));
    }
    // The console tests whether it can write by copying the header to the last frame.
    put(&mut card, 63 * FRAME, &frame(b"MC"));
    card
}

/// Full-width capitals and spaces in Shift JIS, as games write their titles.
fn shift_jis(title: &str) -> Vec<u8> {
    let encode = |letter: char| match letter {
        '\u{3000}' => [0x81, 0x40],
        'Ａ'..='Ｚ' => [0x82, 0x60 + (letter as u32 - 'Ａ' as u32) as u8],
        other => panic!("the titles of these tests have no {other:?}"),
    };
    title.chars().flat_map(encode).collect()
}

/// Stores a save in the given blocks. Its first block is filled with `a1`, its second with `a2`.
fn store(card: &mut [u8], blocks: &[usize], name: &str, title: &str) {
    for (index, &block) in blocks.iter().enumerate() {
        let next = blocks.get(index + 1).copied();
        match (index, next) {
            (0, _) => describe(card, block, FIRST, blocks.len() * BLOCK, next, name),
            (_, Some(_)) => describe(card, block, MIDDLE, 0, next, ""),
            (_, None) => describe(card, block, LAST, 0, next, ""),
        }
        put(card, block * BLOCK, &[0xa1 + index as u8; BLOCK]);
    }
    let one_icon = 0x11;
    let mut title_frame = vec![b'S', b'C', one_icon, blocks.len() as u8];
    title_frame.extend(shift_jis(title));
    title_frame.resize(FRAME, 0);
    put(card, blocks[0] * BLOCK, &title_frame);
}

const NAME: &str = "BESLES-00001QUEST";
const TITLE: &str = "ＱＵＥＳＴ";
const LONGER_TITLE: &str =
    "ＱＵＥＳＴ\u{3000}ＦＯＲ\u{3000}ＴＨＥ\u{3000}ＬＡＳＴ\u{3000}ＢＬＯＣＫ";

/// Adds a save in the blocks 9, 2 and 5, in that order, and another in block 3.
fn with_two_saves(mut card: Vec<u8>, name: &str, title: &str) -> Vec<u8> {
    store(&mut card, &[9, 2, 5], name, title);
    store(&mut card, &[3], "BESLES-00002RACE", "ＲＡＣＥ");
    card
}

pub fn card() -> Vec<u8> {
    with_two_saves(formatted_card(), NAME, TITLE)
}

/// Checks that a card is refused, and that examining it blames the same, for this reason.
fn assert_fault(card: &[u8], reason: &str) {
    let error = Card::from_bytes(card).expect_err("the card is refused");
    assert!(error.to_string().contains(reason), "{error}");
    assert!(Card::examine(card).errors.contains(&error));
}

#[test]
fn built_cards_round_trip() {
    assert_round_trip::<Card>(&formatted_card());
    assert_round_trip::<Card>(&card());
}

#[test]
fn a_save_is_read_in_the_order_of_its_links() {
    let json = to_json::<Card>(&card()).to_string();
    let second_block = "a2".repeat(BLOCK);
    let third_block = "a3".repeat(BLOCK);
    assert!(json.contains(&format!("a1{second_block}{third_block}\"")));
}

#[test]
fn a_longer_title_changes_nothing_else() {
    let edited = with_text::<Card>(&card(), TITLE, LONGER_TITLE);
    assert_same_bytes(&edited, &with_two_saves(formatted_card(), NAME, LONGER_TITLE));
}

#[test]
fn a_longer_name_gets_its_checksum() {
    let new_name = "BESLES-00001QUEST-02";
    let edited = with_text::<Card>(&card(), NAME, new_name);
    assert_same_bytes(&edited, &with_two_saves(formatted_card(), new_name, TITLE));
}

#[test]
fn a_cycle_is_a_fault() {
    let mut card = card();
    describe(&mut card, 5, MIDDLE, 0, Some(2), "");
    assert_fault(&card, "makes a cycle");
}

#[test]
fn a_block_in_two_saves_is_a_fault() {
    let mut card = card();
    describe(&mut card, 3, FIRST, 2 * BLOCK, Some(5), "BESLES-00002RACE");
    assert_fault(&card, "is in the chain that starts at block 2");
}

#[test]
fn shown() {
    insta::assert_snapshot!(savespec::render::snapshot(&Card::from_bytes(&card()).unwrap()));
}

#[test]
fn generated_values_round_trip() {
    savespec::roundtrip::seeded::<Card>(1, 4);
}

#[test]
#[ignore = "needs real saves in the folder that SAVESPEC_GALLERY_SAVES names"]
fn real_saves_round_trip() {
    assert_round_trip::<Card>(&real_save("ps1/sotn.mcr"));
}

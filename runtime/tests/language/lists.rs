//! Where lists end: at a mark, at a last item, or before a trailer.

use savespec::checksum::Crc32;
use savespec::{ErrorKind, Format, Padding, json};

use crate::support::{assert_fault, assert_layout, assert_unwritable};

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Entry {
    id: u32,
    level: u8,
}

#[test]
fn the_rest_leaves_room_for_a_trailer() {
    #[savespec::format]
    #[brw(little, magic = b"SV")]
    #[derive(Debug, PartialEq)]
    struct Save {
        data: Vec<u8>,
        #[spec(checksum = Crc32, over = data)]
        crc: u32,
    }

    // The CRCs are those of zlib.
    assert_layout(Save { data: b"abc".into() }, b"SVabc\xc2\x41\x24\x35");
    assert_layout(Save { data: b"a".into() }, b"SVa\x43\xbe\xb7\xe8");
    assert_fault::<Save>(b"SVabd\xc2\x41\x24\x35", ErrorKind::Checksum, "crc", 5);
    assert_eq!(Save::from_bytes(b"SVab").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn a_trailer_follows_an_open_struct() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Body {
        words: Vec<u16>,
    }

    #[savespec::format]
    #[brw(big)]
    #[derive(Debug, PartialEq)]
    struct Save {
        body: Body,
        #[brw(magic = b"E")]
        last: u8,
    }

    assert_layout(Save { body: Body { words: vec![1, 2] }, last: 7 }, b"\0\x01\0\x02E\x07");
}

#[test]
fn a_list_ends_at_its_mark() {
    #[savespec::format]
    #[brw(little)]
    #[derive(Debug, PartialEq)]
    struct File {
        #[spec(end = 0u32)]
        entries: Vec<Entry>,
        after: u8,
    }

    let entries = vec![Entry { id: 5, level: 1 }, Entry { id: 6, level: 2 }];
    assert_layout(File { entries, after: 9 }, b"\x05\0\0\0\x01\x06\0\0\0\x02\0\0\0\0\x09");
    let entries = vec![Entry { id: 5, level: 1 }, Entry { id: 0, level: 2 }];
    assert_unwritable(File { entries, after: 9 }, ErrorKind::Inconsistent, "entries[1]");
}

#[test]
fn a_suffix_after_the_rest_is_a_trailer() {
    #[savespec::format]
    #[brw(little)]
    #[derive(Debug, PartialEq)]
    struct File {
        #[spec(suffix = 0u32)]
        entries: Vec<Entry>,
        after: u8,
    }

    let entries = vec![Entry { id: 5, level: 1 }, Entry { id: 6, level: 2 }];
    assert_layout(File { entries, after: 9 }, b"\x05\0\0\0\x01\x06\0\0\0\x02\0\0\0\0\x09");
}

#[test]
fn a_list_ends_with_its_last_item() {
    #[savespec::format]
    #[brw(little)]
    #[derive(Debug, PartialEq)]
    struct File {
        #[spec(last = level == 9)]
        entries: Vec<Entry>,
        rest: Vec<u8>,
    }

    let file = |levels: &[u8]| File {
        entries: levels.iter().map(|&level| Entry { id: 1, level }).collect(),
        rest: vec![7],
    };
    assert_layout(file(&[1, 9]), b"\x01\0\0\0\x01\x01\0\0\0\x09\x07");
    assert_unwritable(file(&[9, 9]), ErrorKind::Inconsistent, "entries[0]");
    assert!(file(&[1]).to_bytes().is_err());
}

#[test]
fn a_separator_splits_text() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Names {
        #[spec(separator = b',')]
        names: Vec<String>,
    }

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Mail {
        #[spec(until = b"\r\n\r\n", suffix = b"\r\n\r\n", separator = b"\r\n")]
        headers: Vec<String>,
        body: String,
    }

    assert_layout(Names { names: vec!["ann".into(), "bo".into()] }, b"ann,bo");
    assert!(Names { names: vec!["a,b".into()] }.to_bytes().is_err());
    let mail = Mail { headers: vec!["a".into(), "b\rc".into()], body: "hi".into() };
    assert_layout(mail, b"a\r\nb\rc\r\n\r\nhi");
}

#[test]
fn an_edit_grows_into_padding_and_leaves_its_filler() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Player {
        #[spec(until = 0, suffix = b"\0")]
        name: String,
        #[spec(pad_to = 8)]
        unused: Padding,
    }

    let bytes = b"ab\0\xff\xff\xff\xff\xff";
    for (name, edited) in [("abc", b"abc\0\xff\xff\xff\xff"), ("a", b"a\0\xff\xff\xff\xff\xff\xff")]
    {
        let mut player = Player::from_bytes(bytes).unwrap();
        let dump = json::dump("player", &player).replace("\"ab\"", &format!("\"{name}\""));
        assert_eq!(json::build::<Player>("player", dump.as_bytes()).unwrap(), edited);
        player.name = name.into();
        assert_eq!(player.to_bytes().unwrap(), edited);
    }
}

#[test]
fn fill_takes_what_a_list_leaves() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Bag {
        #[spec(size = 4, fill = 0xff)]
        items: Vec<u8>,
        gold: u8,
    }

    assert_layout(Bag { items: vec![1, 2], gold: 5 }, &[1, 2, 0xff, 0xff, 5]);
}

#[test]
fn a_trailer_can_be_found_from_the_end() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Signed {
        #[spec(until_last = b"--")]
        letter: String,
        #[spec(magic = b"--")]
        name: String,
    }

    assert_layout(Signed { letter: "a--b".into(), name: "Ada".into() }, b"a--b--Ada");
    assert_fault::<Signed>(b"no name", ErrorKind::UnexpectedEnd, "letter", 0);
    let hidden = Signed { letter: "a".into(), name: "b--c".into() };
    assert_unwritable(hidden, ErrorKind::Inconsistent, "");
}

#[test]
fn a_counted_list_can_have_empty_items_up_to_a_limit() {
    #[savespec::format]
    #[br(import(len: u8))]
    #[derive(Debug, PartialEq)]
    struct Cell(#[spec(size = len)] String);

    #[savespec::format]
    #[brw(big)]
    #[derive(Debug, PartialEq)]
    struct Row {
        lens: [u8; 2],
        #[spec(count_of = cells)]
        count: u32,
        #[spec(args(lens[index.min(1)]))]
        cells: Vec<Cell>,
    }

    let row = Row { lens: [1, 0], cells: [Cell("a".into()), Cell("".into())].into() };
    assert_eq!(row.to_bytes().unwrap(), b"\x01\0\0\0\0\x02a");
    assert_eq!(Row::from_bytes(b"\x01\0\0\0\0\x02a"), Ok(row));
    assert_eq!(Row::from_bytes(b"\0\0\xff\xff\xff\xff").unwrap_err().kind(), ErrorKind::Limit);
}

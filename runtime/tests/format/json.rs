//! Dump and build.

use savespec::codec::Zlib;
use savespec::json::{build, dump};
use savespec::{ErrorKind, Format, Packed, Text};

use crate::fields::{Flags, Speed};

#[savespec::format]
#[brw(little)]
#[derive(Debug, PartialEq)]
struct Save {
    flags: Flags,
    seed: u64,
    #[spec(count_of = scores)]
    count: u8,
    #[spec(max_len = 3)]
    scores: Vec<i16>,
    #[spec(size = 2)]
    tag: Text,
    key: [u8; 2],
    note: Packed<Zlib, String>,
}

fn save() -> Save {
    let flags = Flags::new().with_speed(Speed::Fast);
    Save {
        flags,
        seed: u64::MAX,
        scores: vec![-1],
        tag: Text(vec![0xe9, b'x']),
        key: [0xab, 0xcd],
        note: Packed::new("caf\u{e9}\u{9b}".into()),
    }
}

#[test]
fn the_form_of_a_dump() {
    insta::assert_snapshot!(dump("save", &save()));
}

#[test]
fn wrong_edits_have_their_path() {
    let text = dump("save", &save());
    for (old, new, error) in [
        ("\"seed\"", "\"sede\"", "data.sede: unknown key"),
        ("\"seed\"", "\"count\": 1, \"seed\"", "data.count: this field is computed"),
        ("\"seed\"", "\"seed\": 1, \"seed\"", "invalid JSON: the key \"seed\" occurs twice"),
        ("-1", "40000", "data.scores[0]: expected a number from -32768 to 32767, found 40000"),
        ("-1", "1.5", "data.scores[0]: expected a whole number"),
        ("-1", "1, 2, 3, 4", "data.scores: expected at most 3 items, found 4"),
        ("\"fast\"", "\"quick\"", "data.flags.speed: expected one of \"slow\", \"fast\""),
        ("\"level\": 0", "\"level\": 32", "data.flags.level: expected a number from 0 to 31"),
        ("abcd", "abc", "data.key: expected two hex digits for each byte"),
        ("abcd", "abcdef", "data.key: expected 2 items, found 3"),
        ("\"save\"", "\"other\"", "format: expected \"save\""),
    ] {
        let message =
            build::<Save>("save", text.replacen(old, new, 1).as_bytes()).unwrap_err().to_string();
        assert!(message.starts_with(error), "{message}");
    }
}

#[test]
fn an_edit_wins_over_stored_bytes() {
    let text = dump("save", &Save::from_bytes(&save().to_bytes().unwrap()).unwrap());
    assert!(text.contains("\"stored\""));
    let built = build::<Save>("save", text.replace("caf", "th").as_bytes()).unwrap();
    assert_eq!(Save::from_bytes(&built).unwrap().note.content, "th\u{e9}\u{9b}");
}

#[test]
fn text_that_cannot_be_read_says_why() {
    let latin1: Vec<u8> = dump("save", &save()).chars().map(|c| c as u8).collect();
    assert!(
        build::<Save>("save", &latin1).unwrap_err().message().contains("save the file as UTF-8")
    );
    let (nested, mut limits) =
        (|depth| "[".repeat(depth) + &"]".repeat(depth), savespec::Limits::DEFAULT);
    for depth in [limits.max_depth, 300] {
        limits.max_depth = depth;
        let parse = |depth| savespec::json::parse(nested(depth).as_bytes(), &limits);
        assert!(parse(depth).is_ok());
        assert_eq!(parse(depth + 1).unwrap_err().kind(), ErrorKind::Limit);
    }
}

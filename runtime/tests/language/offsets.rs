//! Offsets: reading along them, and laying their targets out again.

use std::fmt::Debug;

use savespec::checksum::Sum;
use savespec::render::{Explainer, Selection, Style};
use savespec::{ErrorKind, Format, Layout, Offset, Padding, Region, Shared, Vlq, json, roundtrip};

use crate::support::{assert_layout, assert_unwritable};

/// The value of `file`, which must also survive both round trips, as must others of its type.
#[track_caller]
pub fn read<T: Format + PartialEq + Debug>(file: &[u8]) -> T {
    let value = T::from_bytes(file).unwrap();
    roundtrip::check::<T>(file);
    roundtrip::seeded::<T>(1, 200);
    value
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Name {
    #[spec(offset_of = text)]
    offset: u8,
    #[spec(end = 0)]
    text: String,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Names {
    #[spec(count_of = names)]
    count: u8,
    names: Vec<Name>,
    strings: Region,
}

fn name(text: &str) -> Name {
    Name { offset: Offset::default(), text: text.into() }
}

#[test]
fn new_targets_follow_one_another() {
    let names = Names { names: [name("a"), name("bc")].into(), strings: Region::default() };
    assert_layout(names, b"\x02\x03\x05a\0bc\0");
}

#[test]
fn an_edit_moves_later_targets_and_keeps_order_and_gaps() {
    let mut file: Names = read(b"\x02\x08\x04<ab\0|cd\0>");
    assert_eq!(file.names, [name("cd"), name("ab")]);
    file.names[1].text = "abxy".into();
    assert_eq!(file.to_bytes().unwrap(), b"\x02\x0a\x04<abxy\0|cd\0>");
    file.names.insert(1, name("new"));
    assert_eq!(file.to_bytes().unwrap(), b"\x03\x0b\x0e\x05<abxy\0|cd\0new\0>");
    file.names.remove(0);
    assert_eq!(file.to_bytes().unwrap(), b"\x02\x04\x08<new\0abxy\0|>");
}

#[test]
fn equal_targets_and_the_ends_of_texts_stay_shared_until_one_is_edited() {
    let mut file: Names = read(b"\x03\x05\x04\x04cat\0");
    assert_eq!(file.names, [name("at"), name("cat"), name("cat")]);
    file.names[1].text = "dog".into();
    assert_eq!(file.to_bytes().unwrap(), b"\x03\x09\x04\x08dog\0cat\0");
}

#[test]
fn json_says_where_each_target_and_gap_was() {
    let json = json::to_value(&Names::from_bytes(b"\x01\x03?a\0").unwrap());
    let expected =
        r#"{"names":[{"offset":{"was":3},"text":"a"}],"strings":[{"was":2,"bytes":"3f"}]}"#;
    assert_eq!(json.to_string(), expected);
}

#[test]
fn spans_are_in_the_order_of_the_file_and_found_by_their_paths() {
    let examined = Names::examine(b"\x02\x06\x03a\0?b\0");
    let mut paths = Vec::new();
    examined.span.for_each_leaf("", &mut |path, _| paths.push(path.to_owned()));
    assert_eq!(
        paths[3..],
        ["names[1].text", "names[1].text_end", "strings.gap", "names[0].text", "names[0].text_end"]
    );

    let meaning = |path| examined.span.get(path).unwrap().meaning.as_deref();
    assert_eq!(meaning("names[0].offset"), Some("points to `text` at offset 6"));
    assert_eq!(meaning("names[0].text"), Some("from `names[0].offset`"));
}

#[test]
fn an_offset_that_its_field_cannot_hold_is_refused() {
    let names = [name(&"x".repeat(300)), name("y")].into();
    assert_unwritable(
        Names { names, strings: Region::default() },
        ErrorKind::OutOfRange,
        "names[1].offset",
    );
}

#[test]
fn an_offset_needs_a_region() {
    assert_unwritable(name("a"), ErrorKind::Usage, "offset");
    assert_eq!(Name::from_bytes(b"\x01a\0").unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn a_target_can_have_a_length_a_checksum_and_several_fields() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Entry {
        #[spec(checksum = Sum<u8>, over = kind..)]
        sum: u8,
        #[spec(offset_of = kind..)]
        offset: Vlq,
        #[spec(len_of = data)]
        len: Vlq,
        body: Region,
        kind: u8,
        data: Vec<u8>,
    }

    let mut entry: Entry = read(b"\x06\x04\x02?\x01\x02\x03");
    entry.data = [0; 128].into();
    let file = entry.to_bytes().unwrap();
    assert_eq!(file[..7], *b"\x01\x05\x81\x00?\x01\x00");
    assert_eq!((Entry::FIELDS.kind.offset(), Entry::FIELDS.kind.get(&file)), (None, Ok(1)));
}

#[test]
fn sectors_can_be_empty_and_stay_aligned() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Location {
        #[spec(offset_of = data, unit = 4, null = 0)]
        sector: u8,
        #[spec(end = 0)]
        data: Option<Vec<u8>>,
    }

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Disk([Location; 3], #[spec(fill = 0xee, size = 13)] Region);

    let mut disk: Disk = read(b"\x02\x00\x01\xeeab\0\xeec\0\xee\xee\xee\xee\xee\xee");
    disk.0[2].data = Some(b"abcd".into());
    assert_eq!(disk.to_bytes().unwrap(), b"\x03\x00\x01\xeeabcd\0\xee\xee\xeec\0\xee\xee");
    disk.0[1].data = Some(b"x".into());
    assert_unwritable(disk, ErrorKind::NoSpace, "[1]");
}

#[test]
fn an_aligned_target_moves_by_whole_multiples() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Aligned {
        #[spec(offset_of = word, aligned_to = 4)]
        offset: u8,
        #[spec(end = 0, max_len = 9)]
        name: String,
        rest: Region,
        word: u8,
    }

    let mut file: Aligned = read(b"\x03a\0W");
    file.name = "ab".into();
    assert_eq!(file.to_bytes().unwrap(), b"\x07ab\0\0\0\0W");

    let mut file: Aligned = read(b"\x07ab\0\0\0\0W");
    file.name = "a".into();
    assert_eq!(file.to_bytes().unwrap(), b"\x03a\0W", "the filler that aligned it is taken back");
}

#[test]
fn a_target_without_an_end_reaches_to_the_next() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Lump(#[spec(offset_of = self_1)] u8, #[spec(assert(!self_1.is_empty()))] Vec<u8>);

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Lumps([Lump; 2], Region);

    let mut file: Lumps = read(b"\x04\x02abcde");
    assert_eq!((&file.0[0].1[..], &file.0[1].1[..]), (&b"cde"[..], &b"ab"[..]));
    file.0[1].1 = b"z".into();
    assert_eq!(file.to_bytes().unwrap(), b"\x03\x02zcde");
}

#[test]
fn an_offset_can_count_from_its_own_place() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Node {
        #[spec(offset_of = next, base = position, null = 0)]
        link: i8,
        value: u8,
        next: Option<Box<Node>>,
    }

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct List {
        head: Node,
        heap: Region,
    }

    let mut list: List = read(b"\x04a\x00c\xfeb");
    let second = list.head.next.as_mut().unwrap();
    assert_eq!((second.value, second.next.as_ref().unwrap().value), (b'b', b'c'));
    second.next = None;
    assert_eq!(list.to_bytes().unwrap(), b"\x02a\x00b");
}

#[test]
fn position_can_align_a_field_in_the_file() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Word {
        #[spec(size = position % 2)]
        padding: Padding,
        value: [u8; 2],
    }

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Words(u8, Word);

    assert_layout(Words(1, Word { padding: Padding::default(), value: [2, 3] }), b"\x01\0\x02\x03");
}

#[test]
fn offsets_can_count_from_the_start_of_their_region() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Pool {
        names: [Name; 2],
        #[spec(table)]
        strings: Region,
    }

    let mut pool: Pool = read(b"\x00\x02a\0b\0");
    pool.names[0].text = "".into();
    assert_eq!(pool.to_bytes().unwrap(), b"\x00\x01\0b\0");
}

#[test]
fn a_numbered_table_can_itself_be_a_target() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Object {
        #[spec(offset_of = strings)]
        strings_offset: u8,
        #[spec(len_of = strings)]
        strings_len: u8,
        #[spec(offset_of = symbol, table = 1)]
        symbol_offset: u8,
        #[spec(offset_of = code)]
        code_offset: u8,
        body: Region,
        #[spec(end = 0, max_len = 20)]
        symbol: String,
        #[spec(table = 1)]
        strings: Region,
        code: u8,
    }

    let mut object: Object = read(b"\x04\x03\x01\x07\0f\0C");
    object.symbol = "main".into();
    assert_eq!(object.to_bytes().unwrap(), b"\x04\x06\x01\x0a\0main\0C");
    assert_eq!(
        Object::examine(b"\x04\x03\x01\x07\0f\0C").span.get("symbol").unwrap().bytes(),
        5..6
    );
}

#[test]
fn an_offset_can_be_stored_in_a_header_or_be_unused() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Header {
        has_icon: bool,
        icon_offset: Shared<u8>,
    }

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Program {
        header: Header,
        #[spec(offset_of = icon, stored_in = header.icon_offset)]
        offset: u8,
        rest: Region,
        #[spec(if = header.has_icon)]
        icon: Option<u8>,
    }

    let mut program: Program = read(b"\x00\x63?");
    (program.header.has_icon, program.icon) = (true, Some(b'I'));
    assert_eq!(program.to_bytes().unwrap(), b"\x01\x03?I");
}

fn shown(path: &str) -> String {
    let file = b"\x02\x06\x03a\0?b\0";
    let mut selection = Selection::default();
    selection.paths.push(path.into());
    let mut out = Vec::new();
    let mut explainer = Explainer::new(Style::Snapshot, &mut out).select(selection);
    explainer.part("", Names::examine(file).span, file).unwrap();
    assert!(explainer.finish().unwrap(), "{path} is found");
    String::from_utf8(out).unwrap()
}

#[test]
fn selecting_a_field_shows_its_targets_and_selecting_a_region_all_in_it() {
    let item = shown("names[0]");
    assert!(
        item.contains(r#"names[0].text: "b""#)
            && !item.contains("names[1]")
            && !item.contains("gap"),
        "{item}"
    );
    let region = shown("strings");
    assert!(
        region.contains(r#"names[1].text: "a""#)
            && region.contains("gap")
            && !region.contains("offset"),
        "{region}"
    );
    assert!(shown("names[1].text").contains(r#"names[1].text: "a""#));
}

#[test]
fn a_region_can_end_with_its_last_target() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Label {
        names: [Name; 2],
        #[spec(until_last_target)]
        strings: Region,
    }

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Labels(Vec<Label>);

    let mut labels: Labels = read(b"\x05\x02a\0?b\0\x02\x02c\0");
    assert_eq!(labels.0[1].names, [name("c"), name("c")]);
    labels.0[0].names[0].text = "bee".into();
    assert_eq!(labels.to_bytes().unwrap(), b"\x05\x02a\0?bee\0\x02\x02c\0");
}

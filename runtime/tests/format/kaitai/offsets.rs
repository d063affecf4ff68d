//! Offsets and their targets.

use super::*;

#[savespec::format]
struct Label {
    #[spec(offset_of = text)]
    offset: u8,
    #[spec(end = 0)]
    text: String,
}

#[savespec::format]
struct Labels {
    #[spec(count_of = labels)]
    count: u8,
    labels: Vec<Label>,
    strings: Region,
}

#[test]
fn offsets_count_from_the_start_of_their_holder() {
    #[savespec::format]
    struct Sized {
        #[spec(size = 1)]
        label: Label,
        #[spec(size = 5, fill = 0xee)]
        strings: Region,
    }

    #[savespec::format]
    struct Holders {
        first: u8,
        sized: Sized,
        #[spec(size = 6)]
        confined: Labels,
        open: Labels,
        last: u8,
    }

    insta::assert_snapshot!(export::<Holders>(&[
        b"\x07\x02\xeeab\0\xee\x01\x03?cd\0\x02\x06\x03ef\0g\0\x09"
    ]));
}

#[savespec::format]
#[br(import(width: u8))]
struct Entry {
    #[spec(offset_of = kind..=padding, unit = 2, bias = 1)]
    offset: u8,
    #[spec(len_of = body)]
    len: u8,
    #[spec(offset_of = words, base = width * 2)]
    words_offset: u8,
    #[spec(count_of = words)]
    count: u8,
    #[spec(offset_of = note, null = 0xff)]
    note_offset: u8,
    #[spec(len_of = note)]
    note_len: u8,
    #[spec(starts_with = 1..=9)]
    extra: Option<u8>,
    #[spec(tag_of = body)]
    kind: u8,
    body: Letter,
    #[spec(offset_of = icon)]
    icon_offset: u8,
    #[spec(align = 4)]
    padding: Padding,
    words: Vec<u16>,
    note: Option<Text>,
    #[spec(if = note.is_some(), size = width + extra.unwrap_or(0) + words.len())]
    icon: Option<Vec<u8>>,
}

#[test]
fn a_target_sees_the_other_fields_of_its_record() {
    #[savespec::format]
    struct Archive {
        order: u8,
        #[brw(is_big = order == 1)]
        #[spec(args(1))]
        entry: Entry,
        body: Region,
    }

    insta::assert_snapshot!(export::<Archive>(&[
        b"\x01\x04\x03\x0f\x01\x13\x02\x01?bxyz\x15\0\0\0\x01\x02hiABC",
        b"\0\x03\x01\x09\x01\xff\0a\x05\x63\0\x01\x02",
    ]));
}

#[test]
fn an_offset_can_count_from_its_position_or_be_stored_in_a_header() {
    #[savespec::format]
    struct Node {
        #[spec(offset_of = next, base = position, null = 0)]
        link: i8,
        #[spec(size = position % 2)]
        padding: Padding,
        value: u8,
        next: Option<Box<Node>>,
    }

    #[savespec::format]
    struct Header {
        head_offset: Shared<u8>,
    }

    #[savespec::format]
    struct List {
        header: Header,
        #[spec(offset_of = head, stored_in = header.head_offset)]
        offset: u8,
        heap: Region,
        head: Node,
    }

    #[savespec::format]
    struct File {
        version: u8,
        list: List,
    }

    insta::assert_snapshot!(export::<File>(&[b"\x07\x01\x06a?\0\0b\xfdc"]));
}

#[test]
fn offsets_that_kaitai_cannot_follow_are_refused() {
    #[savespec::format]
    struct Pool {
        labels: [Label; 2],
        #[spec(table)]
        strings: Region,
    }

    #[savespec::format]
    struct Endless {
        #[spec(offset_of = data)]
        offset: u8,
        body: Region,
        data: Vec<u8>,
    }

    #[savespec::format]
    struct Peeking {
        #[spec(offset_of = line)]
        offset: u8,
        body: Region,
        last: u8,
        #[spec(until = b'\n')]
        line: Text,
    }

    #[savespec::format]
    struct Nesting {
        #[spec(offset_of = inner, null = 0)]
        offset: u8,
        #[spec(len_of = inner)]
        len: u8,
        body: Region,
        inner: Option<Box<Nesting>>,
    }

    #[savespec::format]
    struct Compressed {
        #[spec(size = 9)]
        label: Packed<Zlib, Label>,
        body: Region,
    }

    assert_refused::<Pool>("strings", "`table`");
    assert_refused::<Endless>("data", "may reach to the next one");
    assert_refused::<Peeking>("line", "past the end of the region");
    assert_refused::<Nesting>("", "contains itself");
    assert_refused::<Label>("offset", "no region");
    assert_refused::<Compressed>("label.offset", "no region");
}

#[test]
fn position_is_known_only_in_the_stream_in_which_it_counts() {
    #[savespec::format]
    struct Word {
        #[spec(size = position % 2)]
        padding: Padding,
        value: [u8; 2],
    }

    #[savespec::format]
    struct Words {
        first: u8,
        words: [Word; 2],
    }

    #[savespec::format]
    struct Confined {
        first: u8,
        #[spec(size = 3)]
        word: Word,
    }

    assert!(export::<Words>(&[b"\x07\0abcd"]).contains("start_of_padding"));
    assert_refused::<Confined>("word.padding", "`position` is not known");
}

#[test]
fn variants_and_terminated_structs_can_hold_targets() {
    #[savespec::format]
    #[br(import(len: u8))]
    struct Cell {
        #[spec(offset_of = bytes)]
        offset: u8,
        #[spec(size = len)]
        bytes: Vec<u8>,
    }

    #[savespec::format]
    #[spec(terminator = b';')]
    struct Line {
        label: Label,
        strings: Region,
    }

    #[savespec::format]
    enum Sheet {
        #[brw(magic = b"S")]
        Cells {
            #[spec(offset_of = cells)]
            offset: u8,
            lens: [u8; 2],
            body: Region,
            #[spec(count = 2, args(lens[index]))]
            cells: Vec<Cell>,
        },
        Lines(Vec<Line>),
    }

    let export = export::<Sheet>(&[b"S\x05\x01\x02a\x04\x07bc", b"\x01a\0;\x02?b\0;"]);
    assert!(export.contains("_parent.lens[_index]"), "{export}");
}

#[test]
fn a_field_that_ends_by_a_length_at_the_end_is_refused() {
    #[savespec::format]
    struct Padded {
        data: Vec<u8>,
        padding: Vec<u8>,
        #[spec(len_of = padding..)]
        len: u8,
    }

    assert_refused::<Padded>("data", "a length at the end");
}

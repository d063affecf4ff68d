//! Computed fields, and values inside ciphers, streams, copies and slots.

use super::*;

#[savespec::format]
#[br(import(listed_name: &String, total: u8))]
struct Local {
    #[spec(len_of = name)]
    len: u8,
    #[spec(same_as = listed_name)]
    name: String,
    #[spec(size = total - 7)]
    data: Vec<u8>,
}

#[savespec::format]
struct Late {
    #[spec(len_of = total..=local)]
    total: u8,
    #[spec(end = 0)]
    name: String,
    #[spec(args(name, total))]
    local: Local,
    is_exact: bool,
    #[spec(count_of = items, computed_if = is_exact)]
    count: u8,
    #[spec(len_of = items, computed_if = is_exact)]
    len: u8,
    #[spec(if = is_exact, checksum = Sum<u8>, over = name)]
    sum: Option<u8>,
    #[spec(size = if is_exact { 1 } else { count & 1 })]
    odd: Vec<u8>,
    items: Vec<u8>,
}

#[test]
fn computed_fields_are_read_like_any_other() {
    insta::assert_snapshot!(export::<Late>(&[
        b"\x08ab\0\x02abX\x01\x02\x02\xc3?yz",
        b"\x07ab\0\x02ab\0\x09\x07?xyz",
    ]));
}

#[test]
fn the_first_byte_says_whether_an_option_is_there() {
    #[savespec::format]
    struct Event {
        #[spec(starts_with = 0x80..=0xff)]
        status: Option<u8>,
        #[spec(size = status.unwrap_or(1) & 3)]
        data: Vec<u8>,
        #[spec(starts_with = 0xf0..=0xf7)]
        end: Option<u8>,
    }

    insta::assert_snapshot!(export::<Event>(&[b"\x82ab\xf7", b"a"]));
}

#[test]
fn a_field_that_is_stored_in_a_header_is_an_instance() {
    #[savespec::format]
    struct Header {
        count: Shared<Vlq>,
        kind: Shared<u8>,
        sum: Shared<u8>,
    }

    #[savespec::format]
    #[brw(big)]
    struct Table {
        header: Header,
        #[spec(count_of = rows, stored_in = header.count)]
        count: Vlq,
        rows: Vec<u16>,
        #[spec(tag_of = body, stored_in = header.kind)]
        kind: u8,
        body: Letter,
        #[spec(checksum = Sum<u8>, over = rows, stored_in = header.sum)]
        sum: u8,
        last: u8,
    }

    insta::assert_snapshot!(export::<Table>(&[b"\x02b\x03\0\x01\0\x02xyz\x09"]));
}

struct Invert;

impl Cipher for Invert {
    type Key = ();
    const NAME: &'static str = "inversion";

    fn decipher(bytes: &mut [u8], (): &()) {
        bytes.iter_mut().for_each(|byte| *byte = !*byte);
    }

    fn encipher(bytes: &mut [u8], key: &()) {
        Self::decipher(bytes, key);
    }
}

#[savespec::format]
#[brw(magic = b"G")]
struct Game {
    generation: u8,
    gold: Enciphered<Invert, u16>,
}

#[test]
fn ciphers_are_opaque_and_copies_are_parsed_on_demand() {
    #[savespec::format]
    #[brw(big)]
    struct Save {
        #[spec(counter = generation)]
        game: Copies<Game, 2>,
        #[spec(size = 2)]
        volume: Copies<u8, 2>,
        name: Enciphered<Invert, String>,
        last: u8,
    }

    insta::assert_snapshot!(export::<Save>(&[
        b"G\x01\xff\xf0G\x02\xff\xe0\x05\x05\x9e\x9d\x09",
        b"\xff\xff\xff\xffG\x02\xff\xe0\x05\x05\x9e\x09",
    ]));
}

#[test]
fn a_compressed_stream_ends_where_the_fixed_fields_after_it_begin() {
    #[savespec::format]
    struct Bare {
        data: Packed<Deflate, String>,
        sum: u8,
    }

    #[savespec::format]
    struct Streams {
        #[spec(len_of = framed)]
        len: u8,
        framed: Packed<ZlibStream, Step>,
        bare: Bare,
        last: u8,
    }

    #[savespec::format]
    struct Followed {
        bare: Bare,
        optional: Option<u8>,
    }

    #[savespec::format]
    struct Repeated {
        members: Vec<Bare>,
    }

    #[savespec::format]
    struct Filled {
        #[spec(size = 20, fill = 0)]
        bare: Bare,
    }

    insta::assert_snapshot!(export::<Streams>(&[
        b"\x09\x78\x9c\x4b\x04\0\0\x62\0\x62\x4b\x04\0\x07\x09"
    ]));
    assert_refused::<Followed>("bare", "cannot tell where this field ends");
    assert_refused::<Repeated>("members", "cannot tell where an item ends");
    assert_refused::<Filled>("bare", "from the filler");
}

#[test]
fn a_slot_is_parsed_on_demand_and_copies_need_a_fixed_size() {
    #[savespec::format]
    struct Slots {
        steps: Vec<Slot<Step>>,
    }

    #[savespec::format]
    struct Halves {
        tails: Copies<Tail, 2>,
    }

    assert!(export::<Slots>(&[b"\x01\x02"]).contains("content:"));
    assert_refused::<Halves>("tails", "`Copies` of a fixed size");
}

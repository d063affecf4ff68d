//! The Kaitai export. Kaitai's own compiler and savespec read the same values from each sample.

mod offsets;
mod wrappers;

use std::any::type_name;
use std::env;
use std::num::NonZeroU16;

use savespec::checksum::Sum;
use savespec::codec::{Cipher, Deflate, Zlib, ZlibStream};
use savespec::json::Value;
use savespec::render::{Explainer, Style, kaitai};
use savespec::text::{Utf8, Utf16Le};
use savespec::{
    Bcd, Copies, Enciphered, ErrorKind, Filler, Format, I24, Leb128, Oct, Packed, Padding, Part,
    Region, Shared, Sleb128, Slot, Str, Text, U24, Vlq,
};

/// The export of `T`, which must read `samples`.
#[track_caller]
fn export<T: Format>(samples: &[&[u8]]) -> String {
    for sample in samples {
        assert_eq!(T::from_bytes(sample).err(), None);
    }
    let ksy = kaitai::<T>("sample").unwrap();
    if env::var_os("SAVESPEC_PRINT_KAITAI_CASES").is_some() {
        print_case::<T>(&ksy, samples);
    }
    ksy
}

/// Prints a line of JSON, which `checks/kaitai.test.js` gives to the real Kaitai compiler.
fn print_case<T: Format>(ksy: &str, samples: &[&[u8]]) {
    let explained = |bytes: &&[u8]| {
        Value::from_iter([
            ("hex", hex::encode(bytes)),
            ("explanation", Explainer::to_string::<T>(Style::Json, bytes)),
        ])
    };
    let mut case = Value::from_iter([("name", type_name::<T>()), ("ksy", ksy)]);
    case["samples"] = samples.iter().map(explained).collect();
    println!("{case}");
}

#[track_caller]
fn assert_refused<T: Format>(path: &str, cause: &str) {
    let error = kaitai::<T>("sample").unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Unsupported, path));
    assert!(error.message().contains(cause), "{error}");
}

mod v1 {
    #[savespec::format]
    pub struct Header {
        pub a: u8,
    }
}

mod v2 {
    #[savespec::format]
    #[brw(little)]
    pub struct Header {
        pub a: u32,
    }
}

#[savespec::format]
struct Name<const N: usize>([u8; N]);

#[savespec::format]
pub struct Namesakes {
    old: v1::Header,
    new: v2::Header,
    short: Name<2>,
    long: Name<7>,
}

#[test]
fn types_of_one_name_stay_apart() {
    insta::assert_snapshot!(export::<Namesakes>(&[b"\x01\x02\0\0\0abcdefghi"]));
}

#[savespec::format]
#[derive(Clone, Copy)]
#[brw(repr = u16)]
enum Unit {
    Inch = 1,
    #[spec(other)]
    Other(u16),
}

#[savespec::format]
#[brw(magic = 0x2a_u16)]
struct Point {
    x: u16,
    y: I24,
    unit: Unit,
}

#[savespec::format]
#[brw(big)]
pub struct Orders {
    mark: u8,
    big: Point,
    #[brw(little)]
    little: Point,
    #[brw(is_little = mark == 1)]
    chosen: Point,
    #[brw(is_big = mark == 1)]
    #[spec(size = chosen.x)]
    pairs: Vec<(u8, u16)>,
}

#[test]
fn inherited_and_chosen_byte_orders() {
    let start = b"\0\x2a\0\x01\xff\xff\xfe\0\x01\x2a\0\x02\0\x03\0\0\x09\0";
    let little = [b"\x01", &start[..], b"\x2a\0\x03\0\0\0\x80\x01\0\x07\x01\x02"].concat();
    let big = [b"\0", &start[..], b"\0\x2a\0\x03\0\0\x80\0\x01\x07\x01\x02"].concat();
    insta::assert_snapshot!(export::<Orders>(&[&little, &big]));
}

#[savespec::format]
#[brw(little)]
pub struct Numbers {
    flag: bool,
    letter: char,
    id: NonZeroU16,
    wide: U24,
    unsigned: Leb128,
    signed: Sleb128,
    quantity: Vlq,
    year: Bcd<2>,
    mode: Oct<u32, 6>,
    #[spec(bits = 3, lsb_first)]
    low: i8,
    #[spec(bits = 1)]
    is_set: bool,
    #[spec(bits = 12)]
    high: u16,
    #[spec(len_of = words, unit = 2)]
    len: Leb128,
    words: Vec<u16>,
}

#[test]
fn numbers_in_every_notation() {
    insta::assert_snapshot!(export::<Numbers>(&[
        b"\x01\xe9\0\0\0\x05\0\x01\x02\x83\xe5\x8e\xa6\x80\x10\xc0\xbb\x78\x81\x80\x05\x19\x87 644 \0\x1e\x32\x02\x01\0\x02\0"
    ]));
}

#[savespec::format]
struct Step {
    kind: u8,
}

#[savespec::format]
struct Tail {
    first: u8,
    #[spec(separator = b", ")]
    words: Vec<Text>,
}

#[savespec::format]
#[brw(little)]
pub struct Endings {
    #[spec(end = 0)]
    plain: Text,
    #[spec(size = 6, end = 0)]
    slot: Str<Utf8>,
    #[spec(end = 0u16)]
    wide: Str<Utf16Le>,
    #[spec(size = 6, fill = 0)]
    filled: Str<Utf16Le>,
    #[spec(size = 4, fill = 0xff)]
    number: u16,
    #[spec(until = b"\r\n", suffix = b"\r\n")]
    line: Text,
    #[spec(end = 0xfffe_u16)]
    marked: Vec<u16>,
    #[spec(last = kind == 9)]
    steps: Vec<Step>,
    #[spec(count = marked.len() + steps.len(), if = slot == "é")]
    extra: Option<Vec<u8>>,
    tail: Tail,
    crc: u16,
}

#[test]
fn end_marks_filler_and_trailers() {
    insta::assert_snapshot!(export::<Endings>(&[
        b"hi\0\xc3\xa9\0xyza\0\0\x01\0\0b\0c\0\0\0\x07\0\xff\xffa\rb\r\n\x01\0\xfe\xff\x01\x09xyz\x05a,b, c, \x34\x12",
        b"\0abcdef\0\0a\0b\0c\0\x07\0\xff\xff\r\n\xfe\xff\x09\x05\x34\x12",
    ]));
}

#[savespec::format]
enum ByNumber {
    #[spec(tag = 1)]
    Small(u8),
    #[spec(tag = 2)]
    Large(u16),
    #[spec(other)]
    Other {
        #[spec(tag)]
        kind: u8,
        #[spec(size = kind & 3)]
        data: Vec<u8>,
    },
}

#[savespec::format]
enum ByText {
    #[spec(tag = b"NM")]
    Name(Text),
    #[spec(tag = b"XY")]
    Place(u8, u16),
}

#[savespec::format]
#[brw(big)]
pub struct Tags {
    #[spec(tag_of = first)]
    kind: u8,
    first: ByNumber,
    second: ByText,
    gap: u8,
    #[spec(tag_of = second)]
    name: [u8; 2],
}

#[test]
fn tags_before_and_after_their_bodies() {
    insta::assert_snapshot!(export::<Tags>(&[
        b"\x02\x01\x02Ada\x07NM",
        b"\x06ab\x01\x02\x03\x07XY"
    ]));
}

#[savespec::format]
#[br(import { len: u8, extra: u8 })]
struct Row {
    #[spec(size = len + extra)]
    cells: Vec<u8>,
}

#[savespec::format]
struct Sums {
    a: u8,
    b: i8,
    #[spec(size = (a + 3) & !3)]
    rounded: Vec<u8>,
    #[spec(size = (a << 6) >> 5)]
    shifted: Vec<u8>,
    #[spec(size = b as u8 % 7)]
    cast: Vec<u8>,
    #[spec(size = 6 + b / 2 + b % 4 + (b >> 2))]
    divided: Vec<u8>,
    #[spec(size = !a - 248 + a.div_ceil(4) + a.next_multiple_of(2))]
    turned: Vec<u8>,
    #[spec(size = b.abs())]
    magnitude: Vec<u8>,
    lens: [u8; 2],
    #[spec(count = 2, args { extra: 1, len: lens[index] })]
    rows: Vec<Row>,
    #[spec(magic = b"\x01", size = bytes_left - 3)]
    most: Vec<u8>,
    rest: Vec<u8>,
}

#[test]
fn expressions_have_the_values_that_rust_gives_them() {
    let negative = [&[5, 0xfb][..], &[1; 60]].concat();
    let positive = [&[2, 7][..], &[1; 60]].concat();
    insta::assert_snapshot!(export::<Sums>(&[&negative, &positive]));
}

#[savespec::format]
enum Letter {
    #[spec(tag = b'a')]
    One(u8),
    #[spec(tag = b'b')]
    Many(Vec<u8>),
}

#[savespec::format]
#[brw(little)]
struct Mixed {
    a: u8,
    #[spec(size = (a << a) as i8 as i64 % 5 + 5)]
    by_field: Vec<u8>,
    #[spec(size = 2u8.pow(a - 5))]
    power: Vec<u8>,
    #[spec(bits = 2, msb_first)]
    unit: Unit,
    #[spec(bits = 6)]
    count: u8,
    #[spec(count = count, separator = b',', if = unit == Unit::Inch)]
    counted: Option<Vec<u8>>,
    #[spec(size = 6, end = 0u16)]
    slot: Vec<u16>,
    #[spec(len_of = body)]
    len: u8,
    body: Letter,
    #[spec(tag_of = body)]
    letter: savespec::Char,
    optional: Option<u8>,
    crc: u8,
}

#[test]
fn features_work_together() {
    insta::assert_snapshot!(export::<Mixed>(&[
        b"\x07xyabcd\x42\x01,\x02\x01\0\0\0\0\0\x02pqb\x08\x09",
        b"\x07xyabcd\x82\x01\0\x02\0\x03\0\x01pa\x09",
    ]));
}

#[test]
fn a_value_that_kaitai_does_not_have_is_refused() {
    #[savespec::format]
    struct Mapped {
        #[br(map = |stored: u8| stored ^ 1)]
        #[bw(map = |value| value ^ 1)]
        len: u8,
        #[spec(size = len)]
        data: Vec<u8>,
    }

    #[savespec::format]
    struct Unstored {
        #[brw(ignore)]
        len: u8,
        #[spec(size = len)]
        data: Vec<u8>,
    }

    assert_refused::<Mapped>("data", "a value that `map` makes");
    assert_refused::<Unstored>("data", "`len` is not stored in the file");
}

#[test]
fn parameters_are_shifted_and_variants_are_compared() {
    #[savespec::format]
    #[derive(Clone, Copy)]
    enum Size {
        #[spec(magic = b"s")]
        Small,
        #[spec(magic = b"l")]
        Large,
    }

    #[savespec::format]
    #[spec(params(rows))]
    struct Page {
        size: Size,
        #[spec(if = size == Size::Large, size = (rows << 4) + rows.count_ones())]
        data: Option<Vec<u8>>,
    }

    let export = savespec::render::kaitai::<Page>("page").unwrap();
    assert!(export.contains("(size.variant == 1)") && export.contains("(rows * 16)"), "{export}");
}

#[test]
fn a_width_or_an_order_that_is_not_known_is_refused() {
    #[savespec::format]
    #[br(import(len: u8))]
    struct Turned {
        #[spec(size = !len & 7)]
        data: Vec<u8>,
    }

    assert_refused::<Turned>("data", "give the type with `as`");
    assert_refused::<Point>("", "no byte order");
}

#[test]
fn trying_and_carrying_are_refused_at_the_root_and_in_a_payload() {
    #[savespec::format]
    #[spec(try_each)]
    enum Guessed {
        Small(#[spec(range = 0..=9)] u8),
        Any([u8; 1]),
    }

    #[savespec::format]
    #[spec(carry = len)]
    struct Run {
        len: u8,
        #[spec(count = previous)]
        pixels: Vec<u8>,
    }

    #[savespec::format]
    struct Compressed {
        payload: Packed<Zlib, Guessed>,
    }

    assert_refused::<Guessed>("", "`try_each`");
    assert_refused::<Compressed>("payload", "`try_each`");
    assert_refused::<Run>("", "`carry`");
}

#[test]
fn numbered_fields_are_found_beside_fields_that_are_not_stored() {
    #[savespec::format]
    struct Own(#[brw(ignore)] u8, u8, u8, #[spec(size = self_1)] Vec<u8>);

    #[savespec::format]
    struct Lengths(#[brw(ignore)] u8, u8, u8);

    #[savespec::format]
    struct Nested {
        lengths: Lengths,
        #[spec(size = lengths.1)]
        data: Vec<u8>,
    }

    #[savespec::format]
    struct Plain {
        lengths: (u8, u8),
        #[spec(size = lengths.1)]
        data: Vec<u8>,
    }

    assert!(export::<Own>(&[b"\x01\x02a"]).contains("size: item_0"));
    assert!(export::<Nested>(&[b"\x01\x02a"]).contains("lengths.item_0"));
    assert!(export::<Plain>(&[b"\x01\x02ab"]).contains("lengths.item_1"));
}

#[test]
fn a_boxed_trailer_is_read_alike_in_each_file_that_we_accept() {
    #[savespec::format]
    struct Boxed {
        optional: Option<u8>,
        trailer: Box<Step>,
    }

    assert!(export::<Boxed>(&[b"\x01\x02"]).contains("_io.size - _io.pos > 1"));
    assert_eq!(Boxed::from_bytes(b"\x02").err().unwrap().kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn filler_and_regions_leave_room_for_their_trailers() {
    #[savespec::format]
    struct Aligned {
        kind: u8,
        #[spec(align = 4)]
        padding: Padding,
    }

    #[savespec::format]
    struct Page {
        block: Part<2>,
        free: Filler,
        trailer: Aligned,
    }

    #[savespec::format]
    struct Book {
        #[spec(size = 9)]
        page: Page,
        rest: Region,
        last: u8,
    }

    let export = export::<Book>(&[b"ab\xff\xff\xff\x07\0\0\0\x09"]);
    assert!(export.contains("_io.size - _io.pos - 4"), "{export}");
    assert!(export.contains("_io.size - _io.pos - 1"), "{export}");
}

//! The types of fields, and the directives that shape them.

use modular_bitfield::prelude::*;
use savespec::schema::Shape;
use savespec::{Char, Dec, ErrorKind, Format, Hex, Options, PaddedText, Padding, Text};

use crate::{assert_fault, assert_layout, assert_unwritable};

#[savespec::format]
#[brw(repr = u8)]
#[derive(Specifier, Clone, Copy, Debug, PartialEq)]
#[bits = 2]
pub enum Speed {
    Slow,
    Fast = 2,
}

/// Switches.
#[savespec::format]
#[bitfield]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flags {
    /// Whether a name follows.
    pub named: bool,
    pub speed: Speed,
    pub level: B5,
}

#[test]
fn a_bitfield_steers_later_fields() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Entry {
        flags: Flags,
        #[spec(if = flags.named(), size = flags.level())]
        name: Option<Text>,
    }

    let flags = Flags::new().with_named(true).with_speed(Speed::Fast).with_level(2);
    assert_layout(Entry { flags, name: Some("hi".into()) }, b"\x15hi");
    assert_fault::<Entry>(&[0b010], ErrorKind::NoVariant, "flags.speed", 0);
    let span = Entry::examine(b"\x15hi").span;
    let level = span.get("flags.level").unwrap();
    assert_eq!((level.bit_offset, level.bit_len, span.int("flags.level")), (3, 5, Some(2)));
    assert_eq!(span.get("flags.named").unwrap().doc, "Whether a name follows.");
}

#[test]
fn numbers_in_both_byte_orders() {
    #[savespec::format]
    #[brw(little, magic = 0x0102u16)]
    #[derive(Debug, PartialEq)]
    struct Numbers {
        #[brw(big)]
        big: i16,
        #[spec(range = 1..=3)]
        small: [u8; 2],
        float: f32,
        wide: u64,
    }

    let value = || Numbers { big: -2, small: [1, 3], float: 1.0, wide: u64::MAX };
    assert_layout(value(), b"\x02\x01\xff\xfe\x01\x03\0\0\x80\x3f\xff\xff\xff\xff\xff\xff\xff\xff");
    assert_fault::<Numbers>(b"\x02\x01\xff\xfe\x01\x04", ErrorKind::OutOfRange, "small[1]", 5);
    assert_fault::<Numbers>(b"\x01\x02", ErrorKind::Magic, "magic", 0);
    assert_unwritable(Numbers { small: [0, 1], ..value() }, ErrorKind::OutOfRange, "small[0]");
}

#[test]
fn text_shaped_fields() {
    #[savespec::format]
    #[spec(terminator = b'\n')]
    #[derive(Clone, Debug, PartialEq)]
    struct Row {
        id: Hex<u16, 4>,
        mark: Char,
        name: PaddedText<5, b'.'>,
        #[spec(until = b'=')]
        key: String,
        #[spec(magic = b"=", separator = b',')]
        values: Vec<Dec<i32>>,
    }

    let row = Row {
        id: Hex(0xbe),
        mark: Char(b'!'),
        name: PaddedText("ab".into()),
        key: "k".into(),
        values: vec![Dec(-1), Dec(20)],
    };
    assert_layout(row.clone(), b"00be!ab...k=-1,20\n");
    assert_fault::<Row>(b"00BE!ab...k=1\n", ErrorKind::Syntax, "id", 0);
    assert_fault::<Row>(b"00be!ab...k=01\n", ErrorKind::Syntax, "values[0]", 12);
    assert_fault::<Row>(b"00be!ab...k=99999999999\n", ErrorKind::OutOfRange, "values[0]", 12);
    assert_unwritable(Row { key: "a=b".into(), ..row.clone() }, ErrorKind::Inconsistent, "key");
    assert_unwritable(
        Row { name: PaddedText("dot.".into()), ..row },
        ErrorKind::Inconsistent,
        "name",
    );
}

#[test]
fn a_value_that_would_read_back_as_another_is_refused() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    enum Token {
        #[spec(magic = b"!")]
        Stop,
        Word(Text),
    }

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Pair {
        number: Dec<u8>,
        next: Char,
    }

    assert_layout(Token::Word("go".into()), b"go");
    assert_unwritable(Token::Word("!go".into()), ErrorKind::Inconsistent, "word");
    assert_layout(Pair { number: Dec(1), next: Char(b'x') }, b"1x");
    assert_unwritable(Pair { number: Dec(1), next: Char(b'2') }, ErrorKind::Inconsistent, "next");
}

#[test]
fn parameters_choose_variants_and_sizes() {
    #[savespec::format]
    #[spec(params(kind, size))]
    #[derive(Debug, PartialEq)]
    enum Body {
        #[spec(if = kind == 0)]
        Empty,
        #[spec(if = kind == 1)]
        Bytes(#[spec(size = size)] Vec<u8>),
    }

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Message {
        #[spec(range = 0..=1)]
        kind: u8,
        mask: u8,
        #[spec(args(kind, mask.count_ones()))]
        body: Body,
        #[spec(align = 4)]
        padding: Padding,
    }

    assert_layout(
        Message { kind: 1, mask: 0b100, body: Body::Bytes(vec![9]), padding: Padding::default() },
        &[1, 4, 9, 0],
    );
    assert_unwritable(
        Message { kind: 1, mask: 0, body: Body::Empty, padding: Padding::default() },
        ErrorKind::Inconsistent,
        "body.empty",
    );
    assert_eq!(
        Body::from_bytes_with(&[5], &Options::DEFAULT.args(&[1, 1])),
        Ok(Body::Bytes(vec![5]))
    );
    assert_eq!(
        Body::from_bytes(&[5]).unwrap_err().message(),
        "expected arguments for (kind, size), found 0"
    );
}

#[test]
fn an_expression_cannot_panic() {
    #[savespec::format]
    #[derive(Debug)]
    struct Ratio {
        a: u8,
        b: u8,
        #[spec(size = a / b - 1)]
        data: Vec<u8>,
    }

    assert_fault::<Ratio>(&[1, 0], ErrorKind::OutOfRange, "data", 2);
    assert_fault::<Ratio>(&[0, 1], ErrorKind::Length, "data", 2);
}

#[test]
fn a_type_that_contains_itself_meets_the_depth_limit() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Tree {
        #[spec(count_of = children)]
        count: u8,
        children: Vec<Tree>,
    }

    assert_layout(Tree { children: vec![Tree { children: vec![] }] }, &[1, 0]);
    assert_eq!(Tree::from_bytes(&[1; 100_000]).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_schema_has_the_doc_comments_and_offsets() {
    /// A record.
    #[savespec::format]
    #[brw(little, magic = b"R")]
    struct Record {
        /// The first.
        first: u16,
        second: Flags,
    }

    let Shape::Struct(record) = Record::schema() else { panic!("not a struct") };
    assert_eq!(
        (record.name, record.doc, record.members[0].doc),
        ("Record", "A record.", "The first.")
    );
    assert_eq!(record.offsets().flatten().collect::<Vec<_>>(), [1, 3, 4]);
    assert_eq!((record.members[1].shape)().doc(), "Switches.");
}

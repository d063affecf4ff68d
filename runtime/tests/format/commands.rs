//! `MruCodec` on command sets that have nothing to do with any real format.

use savespec::mru::{Code, Commands, Decoder, Encoder, Model};
use savespec::roundtrip::{check_commands, inputs};
use savespec::{ErrorKind, Format, MruCodec};

use crate::place;

/// A plotter.
#[derive(MruCodec, Clone, Copy, Debug, PartialEq)]
#[mru(align = 8)]
pub enum Pen<'a> {
    /// Moves.
    Step {
        #[mru(bits = 1)]
        down: bool,
        #[mru(min_bits = 4)]
        by: i64,
    },
    Label {
        #[mru(bits = 3, bias = 1)]
        text: &'a [u8],
    },
    #[mru(widen = 8)]
    Wider,
    Stamp {
        #[mru(bits = 64)]
        time: u64,
        #[mru(bits = 5, bias = -3)]
        tilt: i8,
    },
    #[mru(end)]
    Stop,
}

/// More commands than fit a register, none of them aligned.
#[derive(MruCodec, Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
enum Note {
    A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q,
    Rest { #[mru(min_bits = 2, bias = 1)] beats: u32 },
    #[mru(widen = 3)]
    Longer,
    #[mru(end)]
    Fine,
}

fn encode<C: MruCodec>(commands: &[C::At<'_>]) -> Vec<u8> {
    let mut encoder = Encoder::<C>::new();
    commands.iter().try_for_each(|command| encoder.push(command)).unwrap();
    encoder.finish()
}

#[test]
fn rank_codes() {
    let codes = [0, 1, 2, 5, 6, 13, 14].map(|rank| Code::of_rank(rank).to_string());
    assert_eq!(codes, ["00", "01", "1000", "1011", "110000", "110111", "11100000"]);
}

#[test]
fn bits_worked_out_by_hand() {
    let commands = [
        Pen::Step { down: true, by: -2 },
        Pen::Label { text: b"hi" },
        Pen::Step { down: false, by: 300 },
        Pen::Stop,
    ];
    #[expect(clippy::unusual_byte_groupings, reason = "the groups are the fields")]
    let bytes =
        [0b00_1_11110, 0b01_001_000, b'h', b'i', 0b1000_1000, 0b0_0000001, 0b00101100, 0b1010_0000];
    assert_eq!(encode::<Pen>(&commands), bytes);
    let decoded: Vec<_> = Decoder::<Pen>::new(&bytes)
        .map(Result::unwrap)
        .map(|coded| (coded.command, coded.widenings))
        .collect();
    assert_eq!(decoded, commands.into_iter().zip([0, 0, 1, 0]).collect::<Vec<_>>());
}

#[test]
fn the_cost_follows_the_list() {
    let mut model = Model::<Note>::new();
    assert_eq!(model.advance(&Note::Q), Some(8));
    assert_eq!(model.cost(&Note::Q), Some(2));
    assert_eq!(model.cost(&Note::Rest { beats: 4 }), Some(8 + 2));
    assert_eq!(model.cost(&Note::Rest { beats: 5 }), Some(8 + 8 + 5));
    assert_eq!(model.cost(&Note::Rest { beats: 0 }), None);
    assert_eq!(Model::<Pen>::new().cost(&Pen::Label { text: b"nine bytes" }), None);
}

#[test]
fn commands_longer_than_eight_bytes() {
    let commands = [
        Pen::Stamp { time: u64::MAX - 1, tilt: -19 },
        Pen::Step { down: true, by: i64::MIN },
        Pen::Stop,
    ];
    let bytes = encode::<Pen>(&commands);
    assert!(bytes.len() > 2 * 9);
    assert!(Decoder::<Pen>::new(&bytes).map(|coded| coded.unwrap().command).eq(commands));
}

#[test]
fn decoding_borrows_and_does_not_allocate() {
    let bytes = encode::<Pen>(&[
        Pen::Label { text: b"home" },
        Pen::Step { down: true, by: 1 << 60 },
        Pen::Stop,
    ]);
    let largest = crate::traps::largest_allocation(|| {
        let mut decoder = Decoder::<Pen>::new(&bytes);
        let Pen::Label { text } = decoder.next().unwrap().unwrap().command else {
            panic!("not a label")
        };
        assert!(std::ptr::eq(text, &bytes[1..5]));
        assert_eq!(decoder.flatten().count(), 2);
    });
    assert_eq!(largest, 0);
}

#[test]
fn errors_name_the_command() {
    let error = |bytes| Decoder::<Pen>::new(bytes).find_map(Result::err).unwrap();
    assert_eq!(place(&error(&[0])), (ErrorKind::UnexpectedEnd, "[1]", Some(1)));
    assert_eq!(place(&error(&[0, 0b1011_0000])), (ErrorKind::NoVariant, "[1]", Some(1)));
    assert_eq!(
        place(&error(&[0b0111_1000, b'x'])),
        (ErrorKind::UnexpectedEnd, "[0].text", Some(0))
    );
}

#[test]
fn spans_show_the_list_of_the_moment() {
    let bytes =
        encode::<Pen>(&[Pen::Label { text: b"x" }, Pen::Step { down: true, by: 3 }, Pen::Stop]);
    let span = Commands::<Pen>::examine(&bytes).span;
    let (code, by) = (span.get("[1].code").unwrap(), span.get("[1].by").unwrap());
    assert_eq!(code.meaning.as_deref(), Some("01: rank 1 of label step wider stamp stop"));
    assert_eq!((code.doc, by.bit_offset, by.bit_len), ("Moves.", 19, 5));
}

#[test]
fn round_trips() {
    for data in inputs(1, 2000) {
        check_commands::<Pen>(&data);
        check_commands::<Note>(&data);
    }
    savespec::roundtrip::seeded::<Commands<Pen>>(2, 300);
    savespec::roundtrip::seeded::<Commands<Note>>(3, 300);
}

//! Errors that a CRC locates, and checksums that locate none.

use savespec::checksum::{Adler32, Checksum, Crc32, Sum, crc, declare_crc};
use savespec::{Format, Options};

use crate::support::*;

declare_crc!(Bzip2: u32 = crc::CRC_32_BZIP2, "CRC-32/BZIP2");
declare_crc!(Xz: u64 = crc::CRC_64_XZ, "CRC-64/XZ");
declare_crc!(Xmodem: u16 = crc::CRC_16_XMODEM, "CRC-16/XMODEM");

/// It is as linear as a CRC, and as wide.
struct WordXor;

impl Checksum for WordXor {
    type Output = u32;
    const NAME: &'static str = "XOR of words";
    const PARAMETERS: &'static str = "the words count from the end";

    fn compute(bytes: &[u8]) -> u32 {
        bytes.iter().fold(0, |sum, &byte| sum.rotate_left(8) ^ u32::from(byte))
    }
}

macro_rules! sealed_with {
    ($($name:ident: $order:ident $algorithm:ty, $width:ty;)*) => {$(
        #[savespec::format]
        #[brw($order)]
        struct $name {
            data: Vec<u8>,
            #[spec(checksum = $algorithm, over = data)]
            check: $width,
        }
    )*};
}
sealed_with! {
    WithCrc32: little Crc32, u32;
    WithBzip2: big Bzip2, u32;
    WithXz: little Xz, u64;
    WithXmodem: big Xmodem, u16;
    WithSum: little Sum<u32>, u32;
    WithAdler: little Adler32, u32;
    WithXor: little WordXor, u32;
}

fn data(len: usize) -> Vec<u8> {
    (0..len).map(|index| (index * 7) as u8).collect()
}

#[test]
fn a_sound_file_comes_back_without_steps() {
    assert_eq!(assert_restores::<WithCrc32>(&sealed::<Crc32>(b"abc"), &[]), [""; 0]);
}

#[test]
fn a_bit_or_a_byte_is_corrected_in_the_content_and_in_the_checksum() {
    let reflected = sealed::<Crc32>(&data(12));
    let unreflected = WithBzip2 { data: data(12) }.to_bytes().unwrap();
    for offset in 0..16 {
        for mask in [0x10, 0xb7] {
            assert_restores::<WithCrc32>(&reflected, &[(offset, mask)]);
            assert_restores::<WithBzip2>(&unreflected, &[(offset, mask)]);
        }
    }
}

#[test]
fn two_bits_make_two_steps() {
    let steps = assert_restores::<WithCrc32>(&sealed::<Crc32>(b"abc"), &[(1, 1), (3, 0x80)]);
    assert_eq!(
        steps,
        [
            "data at offset 1: corrected 63 to 62, as the checksum `check` confirms",
            "check at offset 3: corrected 42 to c2, as the checksum `check` confirms",
        ]
    );
}

#[test]
fn the_more_a_crc_covers_the_less_is_tried() {
    let file = |len: usize| sealed::<Crc32>(&data(len - 4));
    let two_bits = [(5, 1), (90, 2)];
    assert_restores::<WithCrc32>(&file(177), &two_bits);
    assert_refuses::<WithCrc32>(&flipped(&file(178), &two_bits), "no single byte of 178 bytes");
    assert_restores::<WithCrc32>(&file(4112), &[(5, 3)]);
    assert_refuses::<WithCrc32>(&flipped(&file(4113), &[(5, 3)]), "no single bit of 4113 bytes");
    assert_restores::<WithCrc32>(&file(128 << 10), &[(5, 1)]);
    assert_refuses::<WithCrc32>(&flipped(&file((128 << 10) + 1), &[(5, 1)]), "is too short");
}

#[test]
fn a_wider_crc_reaches_further_and_a_narrow_one_nowhere() {
    let wide = WithXz { data: data(1000) }.to_bytes().unwrap();
    assert_restores::<WithXz>(&wide, &[(5, 1), (900, 2)]);
    let narrow = WithXmodem { data: data(8) }.to_bytes().unwrap();
    assert_refuses::<WithXmodem>(&flipped(&narrow, &[(5, 1)]), "is too short");
}

#[test]
fn sums_lead_to_no_guess_even_about_their_own_bytes() {
    const REASON: &str = "cannot locate an error";
    for offset in 0..7 {
        let damaged = |file: Vec<u8>| flipped(&file, &[(offset, 1)]);
        assert_refuses::<WithSum>(&damaged(sealed::<Sum<u32>>(b"abc")), REASON);
        assert_refuses::<WithAdler>(&damaged(sealed::<Adler32>(b"abc")), REASON);
        assert_refuses::<WithXor>(&damaged(sealed::<WordXor>(b"abc")), REASON);
    }
}

#[test]
fn a_crc_may_cover_its_own_field_and_bytes_that_are_not_stored() {
    #[savespec::format]
    #[brw(little)]
    struct Packet {
        kind: u8,
        #[spec(checksum = Crc32, over = (kind..=data, 7 as u16), itself = 0)]
        crc: u32,
        data: [u8; 3],
    }

    let file = Packet { kind: 1, data: [2, 3, 4] }.to_bytes().unwrap();
    for offset in 0..file.len() {
        assert_restores::<Packet>(&file, &[(offset, 0x21)]);
    }
}

#[test]
fn the_crc_of_any_variant_of_try_each_may_locate_the_error() {
    #[savespec::format]
    #[spec(try_each)]
    enum Either {
        Little(WithCrc32),
        Big(WithBzip2),
    }

    assert_restores::<Either>(&WithBzip2 { data: data(9) }.to_bytes().unwrap(), &[(2, 4)]);
}

#[test]
fn separate_faults_are_mended_one_after_another() {
    let file = log(&["first", "again", "third"]);
    let steps = assert_restores::<Log>(&file, &[(6, 0xff), (17, 0x40), (34, 1), (36, 1)]);
    assert_eq!(steps.len(), 4);
}

#[test]
fn a_file_beyond_the_file_limit_is_refused() {
    let mut limits = savespec::Limits::DEFAULT;
    limits.max_file = 10;
    let outcome =
        savespec::repair::repair::<Log>(&log(&["first"]), &Options::DEFAULT.limits(limits));
    assert_eq!(outcome.unwrap_err().kind(), savespec::ErrorKind::Limit);
}

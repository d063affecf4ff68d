//! Accepting content as it is.

use savespec::checksum::{Crc32, Sum};
use savespec::repair::{Repaired, reseal};
use savespec::{Base64, Copies, ErrorKind, Format, Hex, Options, Result};

use crate::support::*;

fn resealed<T: Format>(file: &[u8]) -> Result<Repaired> {
    reseal::<T>(file, &Options::DEFAULT)
}

#[test]
fn a_sound_file_comes_back_without_steps() {
    let repaired = resealed::<Game>(&[1, 2, 3]).unwrap();
    assert_eq!((repaired.bytes, repaired.steps), (vec![1, 2, 3], vec![]));
}

#[test]
fn an_edit_is_kept_although_it_could_be_corrected() {
    let edited = flipped(&log(&["first", "again"]), &[(19, 0x20)]);
    assert_eq!(resealed::<Log>(&edited).unwrap().bytes, log(&["first", "Again"]));
}

#[test]
fn a_checksum_around_another_is_set_too_and_each_is_named_once() {
    #[savespec::format]
    #[brw(big)]
    struct Outer {
        game: Game,
        #[spec(checksum = Sum<u16>, over = game)]
        sum: u16,
    }

    let repaired = resealed::<Outer>(&[1, 9, 3, 0, 0]).unwrap();
    assert_eq!(repaired.bytes, [1, 9, 10, 0, 20]);
    assert_eq!(
        words(&repaired.steps),
        [
            "game.sum at offset 2: changed the checksum from 0x03 to 0x0a",
            "sum at offset 3: changed the checksum from 0x00 to 0x14",
        ]
    );
}

#[test]
fn an_edited_generation_counts_again() {
    #[savespec::format]
    struct Flash(#[spec(counter = generation)] Copies<Game, 2>);

    assert_eq!(resealed::<Flash>(&[4, 1, 5, 5, 90, 7]).unwrap().bytes, [4, 1, 5, 5, 90, 95]);
}

#[test]
fn checksums_in_digits_and_inside_an_encoding_are_set() {
    #[savespec::format]
    struct Spelt {
        gold: u8,
        #[spec(checksum = Sum<u8>, over = gold)]
        sum: Hex<u8, 2>,
    }

    #[savespec::format]
    struct Mail(Base64<Game>);

    assert_eq!(resealed::<Spelt>(b"\x1207").unwrap().bytes, b"\x1212");
    assert_eq!(resealed::<Mail>(b"AQIA").unwrap().bytes, b"AQID");
}

#[test]
fn a_mirror_follows_its_edited_original_but_never_undoes_an_edit() {
    #[savespec::format]
    struct Mirrored {
        gold: u8,
        #[spec(mirror = gold)]
        backup: u8,
        #[spec(checksum = Sum<u8>, over = gold)]
        sum: u8,
    }

    assert_eq!(resealed::<Mirrored>(&[9, 1, 1]).unwrap().bytes, [9, 9, 9]);
    assert_eq!(resealed::<Mirrored>(&[1, 9, 1]).unwrap_err().kind(), ErrorKind::Mirror);
}

#[test]
fn content_that_cannot_be_read_is_refused() {
    let error = resealed::<Log>(&log(&["first", "again"])[..22]).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::UnexpectedEnd, "value[1].text"));
}

#[test]
fn a_variant_that_only_its_checksum_tells_is_not_guessed() {
    #[savespec::format]
    #[spec(try_each)]
    enum Either {
        Little(
            u8,
            #[brw(little)]
            #[spec(checksum = Crc32, over = ..)]
            u32,
        ),
        Big(
            u8,
            #[brw(big)]
            #[spec(checksum = Crc32, over = ..)]
            u32,
        ),
    }

    let edited = flipped(&sealed::<Crc32>(&[1]), &[(0, 2)]);
    assert_eq!(resealed::<Either>(&edited).unwrap_err().kind(), ErrorKind::NoVariant);
}

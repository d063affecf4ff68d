//! Twins and generations.

use savespec::checksum::Sum;
use savespec::json;
use savespec::{Copies, ErrorKind, Format};

use crate::support::{assert_fault, assert_layout, assert_unwritable};

#[savespec::format]
#[brw(magic = b"G")]
#[derive(Debug, PartialEq)]
struct Game {
    generation: u8,
    gold: u8,
    #[spec(checksum = Sum<u8>, over = generation..=gold)]
    sum: u8,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Twins(Copies<Game, 2>);

#[savespec::format]
#[derive(Debug, PartialEq)]
struct Generations(#[spec(counter = generation)] Copies<Game, 3>);

const DAMAGED: [u8; 4] = *b"G\x09\x01\x00";
const ERASED: [u8; 4] = [0xff; 4];

fn game(generation: u8, gold: u8) -> [u8; 4] {
    [b'G', generation, gold, generation.wrapping_add(gold)]
}

/// The file after the gold is set to 50 in its JSON. Unedited, it must come back as it is.
fn with_gold<T: Format + PartialEq + std::fmt::Debug>(copies: &[[u8; 4]]) -> Vec<u8> {
    let file = copies.concat();
    savespec::roundtrip::check::<T>(&file);
    let mut json = json::to_value(&T::from_bytes(&file).unwrap());
    json["value"]["gold"] = 50.into();
    json::from_value::<T>(&json).unwrap().to_bytes().unwrap()
}

#[test]
fn a_new_value_goes_to_every_copy() {
    let value = || Game { generation: 1, gold: 2 };
    assert_layout(Twins(Copies::new(value())), &[game(1, 2); 2].concat());
    assert_layout(Generations(Copies::new(value())), &[game(1, 2); 3].concat());
}

#[test]
fn an_edit_goes_to_all_twins() {
    for twins in
        [[game(1, 2); 2], [game(1, 2), game(7, 7)], [DAMAGED, game(1, 2)], [game(1, 2), ERASED]]
    {
        assert_eq!(with_gold::<Twins>(&twins), [game(1, 50); 2].concat());
    }
}

#[test]
fn an_edit_goes_to_the_newest_sound_generation() {
    let edited = with_gold::<Generations>(&[game(4, 1), game(5, 2), DAMAGED]);
    assert_eq!(edited, [game(4, 1), game(5, 50), DAMAGED].concat());
    let edited = with_gold::<Generations>(&[ERASED, game(5, 2), game(5, 3)]);
    assert_eq!(edited, [ERASED, game(5, 50), game(5, 3)].concat());
}

#[test]
fn a_counter_wraps_round() {
    let edited = with_gold::<Generations>(&[game(0, 1), game(1, 2), game(255, 3)]);
    assert_eq!(edited, [game(0, 1), game(1, 50), game(255, 3)].concat());
}

#[test]
fn an_edit_that_makes_the_value_the_older_one_is_refused() {
    let mut file = Generations::from_bytes(&[game(4, 1), game(5, 2), ERASED].concat()).unwrap();
    file.0.value.generation = 3;
    assert_unwritable(file, ErrorKind::Inconsistent, "");
}

#[test]
fn examining_reports_a_damaged_copy_but_not_an_erased_one() {
    let examined = Generations::examine(&[ERASED, DAMAGED, game(5, 2)].concat());
    let paths: Vec<_> = examined.errors.iter().map(|error| error.path()).collect();
    assert_eq!(paths, ["value[1].sum"]);
    assert_eq!(examined.value.unwrap().0.current(), 2);
}

#[test]
fn without_a_sound_copy_there_is_no_value() {
    let file = [ERASED, DAMAGED].concat();
    assert_fault::<Twins>(&file, ErrorKind::Checksum, "value", 0);
    assert_eq!(Twins::examine(&file).value, None);
    assert_fault::<Twins>(&[ERASED; 2].concat(), ErrorKind::Absent, "value", 0);
}

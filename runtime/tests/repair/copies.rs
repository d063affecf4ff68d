//! Twins, generations, `mirror` and `same_as`.

use savespec::checksum::{Crc32, Sum};
use savespec::{Copies, Format};

use crate::support::*;

#[test]
fn a_damaged_twin_is_replaced() {
    #[savespec::format]
    struct Twins(Copies<Game, 2>);

    let file = [1, 2, 3, 1, 2, 3];
    let steps = assert_restores::<Twins>(&file, &[(1, 0xff)]);
    assert_eq!(steps, ["value[0] at offset 0: replaced with its sound copy `value[1]`"]);
    assert_refuses::<Twins>(&flipped(&file, &[(1, 1), (4, 8)]), "cannot be mended safely");
}

#[test]
fn a_damaged_generation_is_a_loss() {
    #[savespec::format]
    struct Flash(#[spec(counter = generation)] Copies<Game, 2>);

    let repaired = repaired::<Flash>(&[4, 10, 14, 5, 99, 25]);
    assert_eq!(repaired.bytes, [4, 10, 14, 4, 10, 14]);
    assert_eq!(
        words(&repaired.losses),
        ["the generation value[1] at offset 3 is lost; `value[0]` is kept, and may be older"]
    );
}

#[test]
fn a_generation_that_can_be_corrected_is_not_given_up() {
    #[savespec::format]
    #[brw(little)]
    struct Counted {
        generation: u8,
        #[spec(checksum = Crc32, over = ..)]
        crc: u32,
    }

    #[savespec::format]
    struct Flash(#[spec(counter = generation)] Copies<Counted, 2>);

    let file = [sealed::<Crc32>(&[4]), sealed::<Crc32>(&[5])].concat();
    assert_restores::<Flash>(&file, &[(5, 0x10)]);
}

#[test]
fn a_checksum_tells_which_side_of_a_mirror_is_right() {
    #[savespec::format]
    struct Mirrored {
        gold: [u8; 2],
        #[spec(mirror = gold)]
        backup: [u8; 2],
        #[spec(checksum = Sum<u8>, over = gold)]
        sum: u8,
    }

    let file = [1, 2, 1, 2, 3];
    let steps = assert_restores::<Mirrored>(&file, &[(0, 8), (1, 8)]);
    assert_eq!(steps, ["gold at offset 0: replaced with its sound copy `backup`"]);
    assert_restores::<Mirrored>(&file, &[(3, 8)]);
}

#[test]
fn without_a_checksum_neither_side_of_a_mirror_is_overwritten() {
    #[savespec::format]
    struct Mirrored {
        gold: u8,
        #[spec(mirror = gold)]
        backup: u8,
    }

    assert_refuses::<Mirrored>(&[1, 2], "nothing tells whether `backup` or its original is right");
}

#[test]
fn a_repeated_number_is_taken_from_the_side_that_is_confirmed() {
    #[savespec::format]
    #[brw(little)]
    struct Repeated {
        id: u16,
        #[spec(checksum = Sum<u8>, over = id)]
        sum: u8,
        unchecked: u8,
        #[brw(big)]
        #[spec(same_as = id)]
        id_again: u16,
        #[spec(same_as = unchecked)]
        unchecked_again: u8,
    }

    let file = Repeated { id: 0x0102, unchecked: 9 }.to_bytes().unwrap();
    assert_restores::<Repeated>(&file, &[(0, 0x70)]);
    assert_restores::<Repeated>(&file, &[(5, 0x70)]);
    assert_refuses::<Repeated>(&flipped(&file, &[(3, 0x70)]), "nothing tells whether");
}

#[test]
fn a_repeated_number_that_may_have_been_left_out_is_not_filled_in() {
    #[savespec::format]
    struct Streamed {
        id: u8,
        #[spec(checksum = Sum<u8>, over = id)]
        sum: u8,
        #[spec(same_as = id, computed_if = id_again != 0)]
        id_again: u8,
    }

    assert_refuses::<Streamed>(&[5, 5, 64], "cannot be mended safely");
}

#[test]
fn a_calculated_field_is_no_copy() {
    #[savespec::format]
    struct Total {
        #[spec(range = 0..=5)]
        first: u8,
        second: u8,
        #[bw(calc = first ^ second)]
        total: u8,
    }

    assert_refuses::<Total>(&[3, 0, 11], "cannot be mended safely");
}

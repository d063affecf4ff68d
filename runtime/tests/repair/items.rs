//! Keeping the items that are sound.

use savespec::checksum::Sum;
use savespec::repair::{Loss, Step, repair};
use savespec::{Format, Limits, Options};

use crate::support::*;

const BURST_IN_SECOND: [(usize, u8); 3] = [(19, 0x55), (20, 0x66), (21, 0x77)];

#[test]
fn an_item_whose_checksum_fails_is_dropped_and_named() {
    let repaired = repaired::<Log>(&flipped(&log(&["first", "again", "third"]), &BURST_IN_SECOND));
    assert_eq!(repaired.bytes, log(&["first", "third"]));
    assert_eq!(repaired.steps, [Step::Rewritten]);
    let [Loss::Item { path, offset: 14, len: 14, cause, .. }] = &repaired.losses[..] else {
        panic!("{:?}", repaired.losses);
    };
    assert_eq!((path.as_str(), cause.path()), ("value[1]", "value[1].crc"));
}

#[test]
fn a_torn_or_zeroed_item_is_dropped() {
    let mut file = log(&["first", "again", "third"]);
    assert_eq!(repaired::<Log>(&file[..36]).bytes, log(&["first", "again"]));
    file[14..28].fill(0);
    assert_eq!(repaired::<Log>(&file).bytes, log(&["first", "third"]));
}

#[test]
fn what_can_be_corrected_is_not_dropped_with_the_rest() {
    let damaged = flipped(&log(&["first", "again", "third"]), &BURST_IN_SECOND);
    let repaired = repaired::<Log>(&flipped(&damaged, &[(31, 0x10)]));
    assert_eq!(repaired.bytes, log(&["first", "third"]));
}

#[test]
fn a_count_follows_the_items_that_are_kept() {
    #[savespec::format]
    struct Counted {
        #[spec(count_of = records)]
        count: u8,
        records: Vec<Record>,
    }

    let records = flipped(&log(&["first", "again"]), &BURST_IN_SECOND);
    let repaired = repaired::<Counted>(&[&[2], &records[..]].concat());
    assert_eq!(repaired.bytes, [&[1], &log(&["first"])[..]].concat());
}

#[test]
fn a_failed_checksum_around_the_list_is_not_put_right() {
    #[savespec::format]
    struct Sealed {
        owner: u8,
        records: Vec<Record>,
        #[spec(checksum = Sum<u8>, over = ..)]
        sum: u8,
    }

    let records = Log::from_bytes(&log(&["first", "again"])).unwrap().0;
    let file = Sealed { owner: 1, records }.to_bytes().unwrap();
    assert_refuses::<Sealed>(
        &flipped(&file, &BURST_IN_SECOND.map(|(at, mask)| (at + 1, mask))),
        "not confined to items",
    );
}

#[test]
fn a_loss_that_a_longer_search_would_avoid_is_marked_as_such() {
    let mut limits = Limits::DEFAULT;
    limits.max_payload = 1000;
    let damaged = flipped(&log(&["first", "again"]), &[(17, 0x10)]);
    let repaired = repair::<Log>(&damaged, &Options::DEFAULT.limits(limits)).unwrap();
    assert_eq!(repaired.steps, [Step::SearchStopped, Step::Rewritten]);
}

#[test]
fn a_file_of_countless_faults_spends_the_budget_and_no_more() {
    let mut limits = Limits::DEFAULT;
    limits.max_payload = 1 << 20;
    let damaged = flipped(&log(&["first"]), &[(6, 1)]).repeat(500);
    let repaired = repair::<Log>(&damaged, &Options::DEFAULT.limits(limits)).unwrap();
    let kept = Log::from_bytes(&repaired.bytes).unwrap().0.len();
    assert!((1..100).contains(&kept), "{kept}");
    assert_eq!(kept + repaired.losses.len(), 500);
    assert!(repaired.steps.contains(&Step::SearchStopped));
}

#[test]
fn a_list_is_not_emptied() {
    assert_refuses::<Log>(&log(&["first"])[..12], "no item of `value` is sound");
}

#[test]
fn of_items_without_a_sign_only_a_torn_last_one_is_dropped() {
    #[savespec::format]
    struct Pair(#[spec(range = 0..=9)] u8, u8);

    #[savespec::format]
    struct Table(Vec<Pair>);

    assert_eq!(repaired::<Table>(&[1, 2, 3, 4, 5]).bytes, [1, 2, 3, 4]);
    assert_refuses::<Table>(&[1, 2, 99, 4, 5, 6], "not confined to items");
}

#[test]
fn the_rest_of_an_item_with_a_wrong_length_is_not_taken_for_a_damaged_item() {
    #[savespec::format]
    #[brw(magic = b"TRK")]
    struct Track {
        #[spec(len_of = notes)]
        len: u8,
        notes: Vec<u8>,
    }

    #[savespec::format]
    struct Song(Vec<Track>);

    assert_refuses::<Song>(b"TRK\x01abcdeTRK\x01f", "not confined to items");
}

//! Repairing a file with very many checksums.

use savespec::Options;
use savespec::repair::{Loss, Step, repair, reseal};

use crate::support::{Ledger, RECORD_LEN, ledger, within_bound};

const RECORDS: u32 = 20_000;

#[test]
fn one_wrong_bit_among_many_checksums_is_corrected() {
    let sound = ledger(0..RECORDS);
    let mut file = sound.clone();
    file[9000 * RECORD_LEN + 4] ^= 8;
    let repaired = within_bound(file.len(), || repair::<Ledger>(&file, &Options::DEFAULT)).unwrap();
    assert!(repaired.bytes == sound);
    assert!(
        matches!(&repaired.steps[..], [Step::Corrected { path, .. }] if path == "records[9000].gold")
    );
}

#[test]
fn many_wrong_checksums_are_resealed_and_counted() {
    let sound = ledger(0..RECORDS);
    let mut file = sound.clone();
    file.chunks_mut(RECORD_LEN).for_each(|record| record[RECORD_LEN - 1] ^= 1);
    let resealed = within_bound(file.len(), || reseal::<Ledger>(&file, &Options::DEFAULT)).unwrap();
    assert!(resealed.bytes == sound);
    assert!(matches!(resealed.steps[1000..], [Step::More { count: 19_000, .. }]));
}

#[test]
fn many_lost_items_are_counted() {
    let mut file = ledger(0..4000);
    file.chunks_mut(2 * RECORD_LEN).for_each(|pair| pair[3..RECORD_LEN].fill(0x55));
    let mut limits = savespec::Limits::DEFAULT;
    limits.max_payload = 0;
    let repaired = repair::<Ledger>(&file, &Options::DEFAULT.limits(limits)).unwrap();
    assert!(repaired.bytes == ledger((1..4000).step_by(2)));
    assert!(
        matches!(&repaired.losses[1], Loss::Item { cause, .. } if cause.path() == "records[2].crc")
    );
    assert!(matches!(repaired.losses[1000..], [Loss::MoreItems { count: 1000, .. }]));
}

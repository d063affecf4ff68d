//! Repairs, judged by the logs that the damaged ones were made from.

use savespec::Finding;
use savespec_formats::Account;

use crate::*;

#[test]
fn every_log_with_a_good_state_repairs_to_a_sound_one() {
    for_each_log(|case, log| {
        let Ok((repaired, account)) = repair(log) else {
            return assert_eq!(case.expect["states"], 0);
        };
        assert!(!findings(&repaired).iter().any(Finding::is_error), "{account:?}");
        assert_eq!(repair(&repaired).unwrap(), (repaired.clone(), Account::default()));
        assert!(states(&repaired).len() as u64 + 1 >= case.expect["states"].as_u64().unwrap());
        if let Some(origin) = case.expect["derived_from"].as_str() {
            let origin = states(&savespec_snapshots::read(
                case.folder.join(origin).with_extension("nhgame"),
            ));
            assert!(
                states(&repaired).iter().all(|state| origin.contains(state)),
                "a state was invented"
            );
        }
    });
}

#[test]
fn what_can_be_corrected_loses_nothing() {
    for name in [
        "damaged-diff-before-last-backup",
        "damaged-diff-after-last-backup",
        "2017-encoder-overflow",
        "damaged-crlf",
    ] {
        let damaged = log(&format!("nh4-{name}"));
        let (repaired, account) = repair(&damaged).unwrap();
        assert_eq!(
            (states(&repaired).len(), account.lost),
            (lines(&damaged).filter(|line| is_state(line)).count(), vec![]),
            "{name}"
        );
    }
}

#[test]
fn one_wrong_character_is_corrected_exactly() {
    let (whole, mut random) = (log("nh4-short"), fastrand::Rng::with_seed(7));
    let starts =
        lines(&whole).scan(0, |end, line| Some((std::mem::replace(end, *end + line.len()), line)));
    let diffs: Vec<_> = starts
        .filter(|(_, line)| line[0] == b'~')
        .map(|(start, line)| start..start + line.len())
        .collect();
    let changes: Vec<_> = (0..1000)
        .map(|_| {
            random
                .choice(&diffs)
                .cloned()
                .map(|line| (random.usize(line), random.u8(1..96)))
                .unwrap()
        })
        .collect();
    let known = states(&whole);
    let is_exact = |&(at, step): &(usize, u8)| {
        let mut damaged = whole.clone();
        // Any other printable character, or a line end.
        damaged[at] = match (whole[at].max(31) - 31 + step) % 96 {
            0 => b'\n',
            other => other + 31,
        };
        let (repaired, account) = repair(&damaged).unwrap();
        let is_exact = repaired == whole;
        assert!(
            is_exact || states(&repaired).iter().all(|state| known.contains(state)),
            "offset {at} was corrected wrongly: {account:?}"
        );
        is_exact
    };
    let exact: usize = std::thread::scope(|scope| {
        let halves: Vec<_> = changes
            .chunks(500)
            .map(|half| scope.spawn(|| half.iter().filter(|change| is_exact(change)).count()))
            .collect();
        halves.into_iter().map(|half| half.join().unwrap()).sum()
    });
    println!("{exact} of 1000 corrected exactly");
    assert!(exact >= 950);
}

#[test]
fn a_flipped_bit_in_a_backup_is_corrected_exactly() {
    for name in ["nh4-tiny", "fiq-tiny"] {
        let whole = log(name);
        let start = whole.windows(2).position(|pair| pair == b"\n*").unwrap();
        for (distance, bit) in [(13, 1), (700, 2), (2000, 0x20), (3001, 0x80)] {
            let mut damaged = whole.clone();
            damaged[start + distance] ^= bit;
            assert!(findings(&damaged).iter().any(Finding::is_error));
            assert!(repair(&damaged).unwrap().0 == whole, "{name}, {distance}");
        }
    }
}

#[test]
fn a_last_line_that_lacks_only_its_line_end_is_kept() {
    for whole in ["nh4-tiny", "nh4-new", "fiq-done-died"].map(log) {
        assert!(repair(&whole[..whole.len() - 1]).unwrap().0 == whole);
    }
}

#[test]
fn a_ruined_stretch_before_a_good_backup_costs_no_play() {
    let (whole, mut damaged) = (log("nh4-short"), log("nh4-short"));
    damaged[30_000..30_512].fill(0);
    let (repaired, account) = repair(&damaged).unwrap();
    assert_eq!(states(&repaired).last(), states(&whole).last());
    assert!(
        !findings(&repaired).iter().any(Finding::is_error)
            && account.lost[0].contains("no play is lost"),
        "{account:?}"
    );
}

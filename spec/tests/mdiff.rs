//! mdiff against the worked examples of the real encoders, and its properties.

use savespec::mru::Encoder;
use savespec::roundtrip::{check_commands, inputs, seeded};
use savespec::{ErrorKind, Format, Limits};
use savespec_formats::mdiff::layout::{Beta1, Beta2, Beta3, Diff};
use savespec_formats::mdiff::{Dialect, apply, apply_into, encode};

const DIALECTS: [Dialect; 3] = [Dialect::Beta1, Dialect::Beta2, Dialect::Beta3];

fn bytes(hex: &str) -> Vec<u8> {
    hex::decode(hex.replace(' ', "")).unwrap()
}

fn random(seed: u64, len: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..len).map(|_| random.u8(..)).collect()
}

fn beta3(commands: &[Beta3<'_>]) -> Vec<u8> {
    let mut encoder = Encoder::<Beta3>::new();
    commands.iter().try_for_each(|command| encoder.push(command)).unwrap();
    [Dialect::Beta3.to_bytes().unwrap(), encoder.finish()].concat()
}

#[test]
fn examples_of_the_real_encoders() {
    let old: Vec<u8> = (0x10..0x20).collect();
    let edited = bytes("10 11 aa bb 14 15 17 17 18 00 00 00 00 1d 1e 1f");
    let shortened = [&old[..4], &old[10..]].concat();
    for (diff, new) in [
        ("02c0 0280aabb 02c0 018017 02c0 048000000000 03c0", &edited),
        ("0140 2002aabb 000217 600200000000 80000003", &edited),
        ("0143 1002aabb cc0217 c882 d051e8a3880003", &edited),
        ("04c0 fa3f 06c0", &shortened),
        ("0140 80000004 fffa 80000006", &shortened),
        ("0143 44 9ffa d3d4c98ba40006", &shortened),
        ("0143 d3d29ff59c0010", &old),
    ] {
        assert_eq!(apply(&old, &bytes(diff)).as_ref(), Ok(new), "{diff}");
    }
    assert_eq!(encode(&old, &old, Dialect::Beta3), bytes("0143 d3d29ff59c0010"));
    let moves = [
        Beta3::Copy { copy: 23 },
        Beta3::Coord { direction: 2, records: 1479 },
        Beta3::Coord { direction: 7, records: 1 },
    ];
    assert_eq!(beta3(&moves), bytes("0143 57 ac15c7 39"));
}

#[test]
fn a_command_can_be_longer_than_eight_bytes() {
    let state = random(1, 5 << 20);
    let diff = encode(&state, &state, Dialect::Beta3);
    assert!((2 + 9..16).contains(&diff.len()));
    assert!(apply(&state, &diff).unwrap() == state);
}

#[test]
fn insertions_deletions_and_moves_cost_a_few_bytes() {
    let old = random(2, 200_000);
    let new =
        [&old[..5000], b"inserted", &old[5000..90_000], &old[150_000..], &old[90_500..150_000]]
            .concat();
    assert!(encode(&old, &new, Dialect::Beta3).len() < 50);
    for dialect in DIALECTS {
        let diff = encode(&old, &new, dialect);
        assert!(diff.len() < 150 && apply(&old, &diff).unwrap() == new);
    }
}

#[test]
fn the_special_commands_are_used() {
    let old: Vec<u8> = random(3, 3000).iter().map(|byte| byte | 2).collect();
    let mut new = old.clone();
    new[700..708].fill(0);
    for index in [100, 333, 570] {
        new[index] = old[index].wrapping_add(1);
    }
    for x in (1000..2000).step_by(85) {
        (new[x], new[x + 1]) = (old[x] - 1, old[x + 1] - 1);
    }
    let diff = Diff::from_bytes(&encode(&old, &new, Dialect::Beta3)).unwrap().beta3.unwrap();
    let used = |wanted: fn(&Beta3<'_>) -> bool| {
        diff.decoder().filter(|coded| wanted(&coded.as_ref().unwrap().command)).count()
    };
    assert_eq!(used(|command| matches!(command, Beta3::Erase { zeros: 8, .. })), 1);
    assert_eq!(used(|command| matches!(command, Beta3::Coord { direction: 1, .. })), 12);
    assert!(used(|command| matches!(command, Beta3::Increment { .. })) > 0);
}

#[test]
fn any_two_strings_round_trip() {
    let mut choose = fastrand::Rng::with_seed(4);
    for case in 0..400 {
        let mask = [0xff, 3, 0][case % 3];
        let old: Vec<u8> =
            random(case as u64, choose.usize(..3000)).iter().map(|byte| byte & mask).collect();
        let mut new = old.clone();
        for _ in 0..choose.usize(..30) {
            let start = choose.usize(..=new.len());
            let end = choose.usize(start..=new.len().min(start + [1, 5, 300][case % 7 % 3]));
            let piece = match choose.u8(..4) {
                0 => random(choose.u64(..), choose.usize(..20)),
                1 => vec![0; end - start],
                2 => new[start..end]
                    .iter()
                    .map(|byte| byte.wrapping_add_signed(choose.i8(-1..=1)))
                    .collect(),
                _ => old[choose.usize(..=old.len())..].iter().copied().take(200).collect(),
            };
            new.splice(start..end, piece);
        }
        for dialect in DIALECTS {
            assert_eq!(apply(&old, &encode(&old, &new, dialect)).as_ref(), Ok(&new), "case {case}");
        }
    }
}

#[test]
fn long_literals_are_split_where_the_dialect_needs_it() {
    let new = random(5, 70_000);
    for dialect in DIALECTS {
        assert!(apply(b"", &encode(b"", &new, dialect)).unwrap() == new);
    }
}

#[test]
fn a_diff_that_repeats_its_input_meets_the_limit() {
    let old = vec![0; 1 << 20];
    let diff =
        beta3(&[Beta3::Copy { copy: 1 << 20 }, Beta3::Seek { back: 1 << 20 }].repeat(100_000));
    let mut new = Vec::new();
    assert_eq!(
        apply_into(&old, &diff, &mut new, &Limits::DEFAULT).unwrap_err().kind(),
        ErrorKind::Limit
    );
    assert!(new.len() <= Limits::DEFAULT.max_payload);
}

#[test]
fn huge_arguments_are_errors_with_a_place() {
    for commands in [
        &[Beta3::Copy { copy: 1 }, Beta3::Copy { copy: u64::MAX }],
        &[Beta3::Copy { copy: 1 }, Beta3::Coord { direction: 0, records: u64::MAX }],
        &[Beta3::Copy { copy: 1 }, Beta3::Seek { back: i64::MIN }],
    ] {
        let error = apply(b"old", &beta3(commands)).unwrap_err();
        assert_eq!(
            (error.kind(), error.path(), error.offset()),
            (ErrorKind::OutOfRange, "beta3[1]", Some(3))
        );
    }
}

#[test]
fn commands_round_trip_both_ways() {
    for data in inputs(6, 2000) {
        check_commands::<Beta1>(&data);
        check_commands::<Beta2>(&data);
        check_commands::<Beta3>(&data);
    }
    seeded::<Diff>(7, 500);
}

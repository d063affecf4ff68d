//! Single diffs.

use savespec::mru::Decoder;
use savespec::{Format, Variants};
use savespec_formats::mdiff::layout::{Beta3, Diff};
use savespec_formats::mdiff::{self, Dialect};
use savespec_snapshots::{for_each_case, read, sha256};
use serde_json::{Value, json};

/// A command as the verdicts list it: its name, its flexible argument and its fixed one.
pub fn as_recorded(command: Beta3<'_>) -> (&'static str, i64, u32) {
    match command {
        Beta3::CopyEdit { data, copy } => ("copyedit", copy as i64, data.len() as u32 - 1),
        Beta3::Copy { copy } => ("copy", copy as i64, 0),
        Beta3::Edit { data } => ("edit", data.len() as i64 - 1, 0),
        Beta3::Seek { back } => ("seek", back, 0),
        Beta3::Wider => unreachable!("a prefix is part of the next command"),
        Beta3::Eof { copy } => ("eof", copy as i64, 0),
        Beta3::Coord { direction, records } => ("coord", records as i64, direction.into()),
        Beta3::Erase { zeros, copy } => ("erase", copy as i64, u32::from(zeros) - 3),
        Beta3::Increment { copy } => ("increment", copy as i64, 0),
        Beta3::CopyEdit1 { copy, .. } => ("copyedit1", copy as i64, 0),
        Beta3::EofCrc32 { crc, copy } => ("eof_crc32", copy as i64, crc),
        Beta3::Rle { len } => ("rle", len as i64, 0),
    }
}

#[test]
fn diffs_give_the_real_result() {
    for_each_case(
        "nethack",
        |case| case.expect.get("old").is_some(),
        |case| {
            let expect = &case.expect;
            let (old, diff) =
                (read(case.folder.join(expect["old"].as_str().unwrap())), read(case.path("diff")));
            let (dialect, commands) = Dialect::from_prefix(&diff).unwrap();
            assert_eq!(expect["dialect"], dialect.variant_name());
            let result = mdiff::apply(&old, &diff);
            assert_eq!(expect["ok"], result.is_ok(), "{:?}", result.as_ref().err());
            let Ok(new) = result else { return };
            assert_eq!(expect["new_sha256"], sha256(&new));
            assert_eq!(Diff::from_bytes(&diff).unwrap().to_bytes().unwrap(), diff);
            if dialect == Dialect::Beta3 {
                let decoded = Decoder::<Beta3>::new(commands)
                    .map(|coded| json!(as_recorded(coded.unwrap().command)));
                assert_eq!(expect["commands"], decoded.collect::<Value>());
            }
            let ours = mdiff::encode(&old, &new, dialect);
            assert_eq!(mdiff::apply(&old, &ours).unwrap(), new);
            if expect["made_by"].as_str().unwrap().starts_with("encoder") {
                assert!(
                    ours.len() <= diff.len() + diff.len() / 10,
                    "{} bytes beside the game's {}",
                    ours.len(),
                    diff.len()
                );
            }
        },
    );
}

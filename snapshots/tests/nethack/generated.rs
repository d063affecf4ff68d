//! Dump, build and explain.

use savespec::json::Dump;
use savespec_formats::table::{self, Settings, Source};
use savespec_snapshots::{assert_explained, assert_rebuilt};
use serde_json::Value;

use crate::{for_each_log, log};

#[test]
fn every_log_is_explained_and_every_sound_one_rebuilt() {
    let format = table::find("nethack").unwrap();
    for_each_log(|_, bytes| {
        assert_explained(format, bytes);
        if format.verify(&Source::memory(bytes), &Settings::default()).unwrap().is_sound() {
            assert_rebuilt(format, bytes);
        }
    });
}

/// The log after an edit of its dump. It must have no finding.
fn edited(name: &str, edit: impl FnOnce(&mut Value)) -> Source {
    let (format, settings, mut text) =
        (table::find("nethack").unwrap(), Settings::default(), Vec::new());
    format.dump(&Source::memory(log(name)), &settings, &mut text).unwrap();
    let mut data = Dump::parse(&text, &Default::default()).unwrap().data;
    edit(&mut data);
    let built = Source::memory(format.build(&data, &settings).unwrap().bytes);
    assert_eq!(format.verify(&built, &settings).unwrap().findings, []);
    built
}

#[test]
fn pointers_follow_an_edit_that_moves_the_backups() {
    let built = edited("nh4-short", |data| {
        data["header"]["game"]["name"] = serde_json::json!({ "plain": "a much longer name" })
    });
    let details =
        table::find("nethack").unwrap().inspect(&built, &Settings::default()).unwrap().details;
    assert_eq!(
        (&details["header"]["name"], &details["backups"]),
        (&"a much longer name".into(), &2.into())
    );
}

#[test]
fn an_edited_state_wins_over_its_stored_bytes_and_later_checksums_follow() {
    let built = edited("nh4-tiny", |data| {
        let content = &mut data["lines"][0]["backup"]["payload"]["zlib"]["data"]["content"];
        let mut digits = content.as_str().unwrap().to_owned();
        digits.replace_range(8..10, "ab");
        *content = digits.into();
    });
    assert_eq!(
        table::find("nethack").unwrap().extract(&built, &Settings::default()).unwrap().bytes[4],
        0xab
    );
}

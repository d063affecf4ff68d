//! Dump, build and explain.

use savespec::Limits;
use savespec::json::Dump;
use savespec::save::Source;
use savespec_snapshots::{assert_explained, assert_rebuilt};
use serde_json::Value;

use crate::{for_each_log, log};

#[test]
fn every_log_is_explained_and_every_sound_one_rebuilt() {
    let format = savespec_snapshots::format("nethack");
    for_each_log(|_, bytes| {
        assert_explained(format, bytes);
        if format.verify(&Source::memory(bytes), &Limits::DEFAULT).unwrap().is_sound() {
            assert_rebuilt(format, bytes);
        }
    });
}

/// The log after an edit of its dump. It must have no finding.
fn edited(name: &str, edit: impl FnOnce(&mut Value)) -> Source {
    let format = savespec_snapshots::format("nethack");
    let mut text = Vec::new();
    format.dump(&Source::memory(log(name)), &Limits::DEFAULT, &mut text).unwrap();
    let mut data = Dump::parse(&text, &Default::default()).unwrap().data;
    edit(&mut data);
    let built = Source::memory(format.build(&data.into(), &Limits::DEFAULT).unwrap().bytes);
    assert_eq!(format.verify(&built, &Limits::DEFAULT).unwrap().findings, []);
    built
}

#[test]
fn pointers_follow_an_edit_that_moves_the_backups() {
    let built = edited("nh4-short", |data| {
        data["header"]["game"]["name"] = serde_json::json!({ "plain": "a much longer name" })
    });
    let details =
        savespec_snapshots::format("nethack").inspect(&built, &Limits::DEFAULT).unwrap().details;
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
        savespec_snapshots::format("nethack").extract(&built, &Limits::DEFAULT).unwrap().bytes[4],
        0xab
    );
}

//! The commands on NetHack logs and diffs.

use savespec_snapshots::sha256;
use serde_json::Value;

use crate::Folder;

#[test]
fn verify_every_log() {
    let folder = Folder::with(&[]);
    let logs =
        savespec_snapshots::dump("nethack").read_dir().unwrap().map(|entry| entry.unwrap().path());
    for log in logs.filter(|path| path.extension().is_some_and(|extension| extension == "nhgame")) {
        folder.write(log.file_name().unwrap(), savespec_snapshots::read(&log));
    }
    insta::assert_snapshot!(folder.transcript(&["verify ."]));
}

#[test]
fn inspect_and_history() {
    let folder = Folder::with(&[
        "nethack/nh4-compressed-name.nhgame",
        "nethack/nh4-mid-prompt.nhgame",
        "nethack/fiq-torn-diff.nhgame",
    ]);
    insta::assert_snapshot!(folder.transcript(&[
        "inspect nh4-compressed-name.nhgame",
        "inspect fiq-torn-diff.nhgame --json",
        "nethack history nh4-mid-prompt.nhgame",
    ]));
}

#[test]
fn extract_gives_the_recorded_states() {
    let folder = Folder::with(&["nethack/fiq-medium.nhgame"]);
    let expect: Value = serde_json::from_slice(&savespec_snapshots::read(
        savespec_snapshots::dump("nethack/fiq-medium.expect.json"),
    ))
    .unwrap();
    let samples = expect["samples"].as_array().unwrap();
    let extracted = |option: &str| {
        sha256(&folder.run(&format!("extract fiq-medium.nhgame -o -{option}")).exits(0).stdout)
    };
    for sample in samples {
        assert_eq!(sample[4], extracted(&format!(" --state {}", sample[0])));
    }
    let last = samples.last().unwrap();
    assert_eq!(last[4], extracted(""));
    assert_eq!(last[4], extracted(&format!(" --turn {}", last[3])));
}

#[test]
fn mdiff_listings() {
    insta::assert_snapshot!(Folder::with(&["nethack/mdiff"]).transcript(&[
        "mdiff show beta3-worked-example.diff",
        "mdiff show beta3-needless-widening.diff",
        "mdiff show beta3-trailing-bytes.diff",
        "mdiff show beta2-explicit-end.diff",
        "mdiff show beta1-seeks.diff",
        "mdiff show beta3-bad-short-literal.diff",
        "mdiff show beta3-bad-rle.diff",
        "mdiff apply small.old.bin beta3-bad-checksum.diff -o new",
        "mdiff apply small.old.bin beta3-bad-copy-past-end.diff -o new",
        "mdiff apply small.old.bin beta3-bad-rank.diff -o new",
        "mdiff apply small.old.bin beta3-plain-eof.diff -o new",
    ]));
}

#[test]
fn mdiff_encode_then_apply() {
    let folder = Folder::with(&["nethack/mdiff"]);
    for dialect in ["beta1", "beta2", "beta3"] {
        let diff = folder
            .run(&format!(
                "mdiff encode small.old.bin beta3-seeks.new.bin -o - --dialect {dialect}"
            ))
            .exits(0)
            .stdout;
        folder.pipe("mdiff show -", &diff).exits(0).says(dialect);
        assert_eq!(
            folder.pipe("mdiff apply small.old.bin - -o -", &diff).exits(0).stdout,
            folder.read("beta3-seeks.new.bin")
        );
    }
}

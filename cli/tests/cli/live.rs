//! Changing and watching NetHack logs.

use std::io::{BufRead, BufReader};

use savespec_formats::nethack::layout::Line;
use savespec_formats::nethack::live::{Journal, Options};
use savespec_snapshots::ledger::Ledger;

use crate::*;

#[test]
fn repair_rewind_and_recode() {
    let names = [
        "nh4-damaged-diff-after-last-backup",
        "nh4-damaged-nul-block",
        "nh4-torn-diff",
        "nh4-damaged-crlf",
        "nh4-done-quit",
        "nh4-beta1",
    ];
    let folder = Folder::with(
        &names.map(|name| format!("nethack/{name}.nhgame")).each_ref().map(|name| name.as_str()),
    );
    insta::assert_snapshot!(folder.transcript(&[
        "repair nh4-damaged-diff-after-last-backup.nhgame --in-place",
        "repair nh4-damaged-nul-block.nhgame --dry-run",
        "repair nh4-torn-diff.nhgame -o whole.nhgame",
        "repair nh4-damaged-crlf.nhgame --in-place",
        "repair nh4-damaged-crlf.nhgame --in-place",
        "repair nh4-done-quit.nhgame",
        "nethack rewind nh4-done-quit.nhgame --turn 50 --in-place",
        "nethack rewind nh4-done-quit.nhgame --back 1000 --dry-run",
        "nethack recode nh4-beta1.nhgame -o beta3.nhgame",
        "nethack recode nh4-torn-diff.nhgame -o torn.nhgame",
    ]));
    assert_eq!(
        folder.read("nh4-damaged-diff-after-last-backup.nhgame"),
        savespec_snapshots::read(savespec_snapshots::dump("nethack/nh4-short.nhgame"))
    );
    folder
        .run("verify whole.nhgame nh4-damaged-crlf.nhgame nh4-done-quit.nhgame beta3.nhgame")
        .exits(0);
}

#[test]
fn watch_follows_play_and_a_rewind_to_the_end() {
    let folder = Folder::with(&[]);
    let mut journal =
        Journal::create(folder.path("log"), &Ledger::default(), "test", Options::default())
            .unwrap();
    let mut watcher = folder.command(["nethack", "watch", "log", "--json"]).spawn().unwrap();
    let mut lines = BufReader::new(watcher.stdout.take().unwrap()).lines();
    let mut next = || serde_json::from_str::<Value>(&lines.next().unwrap().unwrap()).unwrap();
    assert_eq!(next()["event"], "attached");
    for turn in 1..=3 {
        let _ = journal.play(Ledger::add(turn)).unwrap();
        assert_eq!(next()["turn"], turn);
    }
    folder.run("nethack rewind log --back 2 --in-place").exits(0);
    assert_eq!(next(), serde_json::json!({ "event": "reloaded", "state": 1, "turn": 1 }));
    while !journal.is_over() {
        let _ = journal.play(Line::command("quit")).unwrap();
    }
    assert!(
        next()["event"] == "over" && watcher.wait().unwrap().success() && journal.game().0 == [1]
    );
}

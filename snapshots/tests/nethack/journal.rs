//! The journal within one process.

use std::path::{Path, PathBuf};

use savespec::{ErrorKind, Limits};
use savespec_formats::nethack::layout::Line;
use savespec_formats::nethack::live::{Appended, Event, Follower, Game, Journal, Options, Writer};
use savespec_formats::nethack::{Reader, Target};
use savespec_snapshots::ledger::Ledger;
use savespec_snapshots::read;

use crate::*;

fn open(path: &Path) -> savespec::Result<Journal<Ledger>> {
    Journal::open(path, Options::default())
}

fn add(journal: &mut Journal<Ledger>, number: u32) {
    assert_eq!(journal.play(Ledger::add(number)).unwrap(), Appended::Logged);
    if journal.prompt().is_some() {
        assert_eq!(journal.play(Ledger::yes()).unwrap(), Appended::Logged);
    }
}

/// A log of the numbers from 0 on.
fn played(commands: u32) -> (tempfile::TempDir, PathBuf, Journal<Ledger>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let mut journal =
        Journal::create(&path, &Ledger::default(), "test", Options::default()).unwrap();
    (0..commands).for_each(|number| add(&mut journal, number));
    (folder, path, journal)
}

#[test]
fn every_target_is_reached_by_the_same_means() {
    let (_folder, path, mut journal) = played(60);
    let log = read(&path);
    let prompt = log.windows(3).position(|bytes| bytes == b"\nYy").unwrap() as u64 + 1;
    let places = [
        (Target::State(7), 7, None),
        (Target::Offset(prompt), 4, Some("Really?")),
        (Target::Turn(33), 33, None),
        (Target::Back(1), 59, None),
        (Target::End, 60, None),
    ];
    for (target, turn, prompt) in places {
        assert!(journal.go_to(target).unwrap());
        assert_eq!((journal.game(), journal.prompt()), (&Ledger((0..turn).collect()), prompt));
    }
    assert!(findings(&log).is_empty() && journal.find_desync().unwrap().is_none());
}

#[test]
fn a_player_who_is_behind_drops_the_input_and_reloads() {
    let (_folder, path, mut first) = played(3);
    let mut second = open(&path).unwrap();
    add(&mut first, 10);
    assert_eq!(second.play(Ledger::add(20)).unwrap(), Appended::Dropped);
    assert_eq!(second.game().0, [0, 1, 2, 10]);

    // The length may be the same after a rewind, so only the count can tell.
    let mut follower = Follower::open(&path, Limits::DEFAULT).unwrap();
    first.rewind(Target::Back(1)).unwrap();
    add(&mut first, 11);
    assert_eq!(second.play(Ledger::add(20)).unwrap(), Appended::Dropped);
    assert!(
        second.game().0 == [0, 1, 2, 11]
            && matches!(follower.poll().unwrap(), Some(Event::Reloaded))
    );
}

#[test]
fn input_that_breaks_the_game_is_taken_back() {
    let (_folder, path, mut journal) = played(3);
    assert_eq!(journal.play(Ledger::yes()).unwrap_err().kind(), ErrorKind::Usage);
    assert!(journal.play(Line::command("dance")).unwrap_err().message().contains("desync"));
    assert!(
        journal
            .play(Ledger::add(Ledger::POISON))
            .unwrap_err()
            .message()
            .contains("saving it again")
    );
    add(&mut journal, 3);
    assert!(open(&path).unwrap().game().0 == [0, 1, 2, 3] && findings(&read(&path)).is_empty());
}

#[test]
fn the_last_loadable_state_is_found_and_a_desync_is_named() {
    let (_folder, path, _) = played(40);
    let mut writer = Writer::open(&path, Options::default()).unwrap();
    let mut state = writer.follower().state().unwrap().bytes.to_vec();
    for number in [77, Ledger::POISON, 1, 2, 3] {
        state.extend(Ledger(vec![number]).save());
        let _ = (
            writer.append(&[Ledger::add(1), Line::Time(savespec::Hex(0))]).unwrap(),
            writer.append_state(&state, "").unwrap(),
        );
    }
    assert!(open(&path).is_err());
    let mut journal = Journal::<Ledger>::recover(&path, Options::default()).unwrap();
    assert_eq!(
        (journal.game().0[39..].to_vec(), journal.find_desync().unwrap()),
        (vec![39, 77], Some(41))
    );
}

#[test]
fn a_journal_cut_at_any_byte_plays_on() {
    let (_folder, path, _) = played(7);
    let whole = read(&path);
    for len in 0..=whole.len() {
        std::fs::write(&path, &whole[..len]).unwrap();
        let complete =
            lines(&whole[..len]).filter(|line| is_state(line) && line.ends_with(b"\n")).count();
        let Ok(mut journal) = open(&path).inspect_err(|_| assert_eq!(complete, 0, "cut at {len}"))
        else {
            continue;
        };
        assert!((complete - 1..=complete).contains(&journal.game().0.len()));
        if journal.prompt().is_some() {
            assert_eq!(journal.play(Ledger::yes()).unwrap(), Appended::Logged);
        }
        add(&mut journal, 100);
        assert!(
            findings(&read(&path)).iter().all(|finding| finding.code == "hint"),
            "cut at {len}: {:?}",
            findings(&read(&path))
        );
        assert_eq!(journal.find_desync().unwrap(), None);
    }
}

#[test]
fn a_real_log_cut_at_any_byte_opens_at_its_last_complete_state() {
    let whole = log("nh4-tiny");
    let all = states(&whole);
    for len in 0..=whole.len() {
        let complete =
            lines(&whole[..len]).filter(|line| is_state(line) && line.ends_with(b"\n")).count();
        let last = Reader::new(std::io::Cursor::new(&whole[..len]))
            .unwrap()
            .seek_last()
            .map(|state| crc32fast::hash(state.bytes));
        let expected = complete
            .checked_sub(1)
            .map(|last| all[last])
            .ok_or("the log holds no complete state".to_string());
        assert_eq!(last.map_err(|error| error.to_string()), expected, "cut at {len}");
    }
}

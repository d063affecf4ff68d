//! Recoding, rewinding, and writing a recorded game again.

use std::io::Cursor;

use savespec::Limits;
use savespec::save::Source;
use savespec_formats::mdiff::Dialect;
use savespec_formats::nethack::layout::{Line, Status};
use savespec_formats::nethack::live::{Appended, Options, Writer};
use savespec_formats::nethack::{NetHack, Reader, Target, check, recode};

use crate::*;

fn inputs(log: &[u8]) -> Vec<&[u8]> {
    lines(log).skip(3).filter(|line| !is_state(line)).collect()
}

#[test]
fn recoding_keeps_every_state_and_input_in_fewer_bytes() {
    for name in [
        "nh4-medium",
        "fiq-medium",
        "fourk-medium",
        "nh4-mixed-dialects",
        "fiq-zlib-then-lz4",
        "nh4-done-quit",
    ] {
        let (old, mut new) = (log(name), Cursor::new(Vec::new()));
        let sizes = recode(&old[..], &mut new, &Limits::DEFAULT).unwrap();
        let (new, recorded) =
            (new.into_inner(), check(&old[..], &Limits::DEFAULT).unwrap().diff_bytes);
        assert!(states(&new) == states(&old) && inputs(&new) == inputs(&old), "{name}");
        let survey = check(&new[..], &Limits::DEFAULT).unwrap();
        assert!(
            survey.is_sound()
                && survey.diffs.keys().eq(&[Dialect::Beta3])
                && survey.diff_bytes == sizes.after,
            "{name}"
        );
        assert!(!name.ends_with("medium") || sizes.after * 10 < recorded * 9, "{name}: {sizes:?}");
    }
}

#[test]
fn a_rewind_is_a_proper_recovery() {
    let cases = [
        ("nh4-short", Target::State(100), 101),
        ("nh4-short", Target::Back(3), 491),
        ("nh4-done-quit", Target::Back(0), 42),
        ("nh4-torn-diff", Target::Turn(1), 2),
    ];
    for (name, target, kept) in cases {
        let old = log(name);
        let new = NetHack::default()
            .rewind(&Source::memory(&*old), &Limits::DEFAULT, target)
            .unwrap()
            .files
            .remove(0)
            .content
            .unwrap()
            .read(&Limits::DEFAULT)
            .unwrap();
        assert_eq!(
            (states(&new), findings(&new)),
            (states(&old)[..kept].to_vec(), vec![]),
            "{name}"
        );
        let [before, after] =
            [&old, &new].map(|log| Reader::new(&log[..]).unwrap().header().unwrap());
        assert!(
            after.file.status == Status::Save
                && after.file.recovery_count.0 == before.file.recovery_count.0 + 1
        );
        let turn = Reader::new(Cursor::new(&new)).unwrap().seek_last().unwrap().turn().unwrap();
        assert!(
            after.summary.0.0.starts_with(format!("{turn} turns").as_bytes())
                && lines(&new).last().is_some_and(is_state)
        );
    }
}

/// Our diffs are shorter, so backups fall elsewhere; but each falls where the game's rule puts it.
#[test]
fn the_writer_writes_a_recorded_game_by_the_games_rule() {
    for (name, divisor) in
        [("nh4-short", 1), ("fiq-medium", 2), ("nh4-done-quit", 1), ("fiq-line-kinds", 2)]
    {
        let (old, folder) = (log(name), tempfile::tempdir().unwrap());
        let (mut reader, path) = (Reader::new(&old[..]).unwrap(), folder.path().join("log"));
        let mut header = reader.header().unwrap();
        header.file.status = Status::Save;
        let mut writer = Writer::create(
            &path,
            &header,
            reader.next_state().unwrap().unwrap().bytes,
            Options::default(),
        )
        .unwrap();
        while let Some(line) = reader.next_line().unwrap() {
            let appended = match line {
                Line::Backup { .. } | Line::Diff { .. } => {
                    writer.append_state(reader.state().unwrap().bytes, "playing")
                }
                Line::GameOver => writer.finish("quit"),
                input => writer.append(&[input]),
            };
            assert_eq!(appended.unwrap(), Appended::Logged);
        }
        let new = savespec_snapshots::read(&path);
        assert!(
            states(&new) == states(&old)
                && inputs(&new).len() == inputs(&old).len()
                && findings(&new).is_empty(),
            "{name}: {:?}",
            findings(&new)
        );
        for log in [&old, &new] {
            let (mut reader, mut backup, mut previous_len) = (Reader::new(&log[..]).unwrap(), 0, 0);
            while let Some(state) = reader.next_state().unwrap() {
                let last_line = log[..state.offset as usize - 1]
                    .iter()
                    .rposition(|&byte| byte == b'\n')
                    .unwrap()
                    + 1;
                assert_eq!(
                    state.diff.is_none(),
                    state.index == 0 || previous_len / divisor < last_line - backup,
                    "{name}, state {}",
                    state.index
                );
                (backup, previous_len) = (
                    if state.diff.is_none() { state.offset as usize } else { backup },
                    state.bytes.len(),
                );
            }
        }
    }
}

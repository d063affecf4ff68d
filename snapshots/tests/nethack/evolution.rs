//! A journal under a game that changes, refuses moves, or has a bug.

use std::path::{Path, PathBuf};

use savespec::{ErrorKind, Format, Hex, Limits};
use savespec_formats::nethack::layout::Line;
use savespec_formats::nethack::live::{
    Answers, Appended, Flow, Game, Halt, Journal, Options, Writer,
};
use savespec_formats::nethack::{Outlook, Target, check};
use savespec_snapshots::ledger::Ledger;
use savespec_snapshots::read;

use crate::*;

/// A later version of [`Ledger`], whose state has one more field.
#[savespec::format]
#[spec(little, magic = b"sum!")]
#[derive(Debug, Default)]
struct Summing {
    sum: u32,
    ledger: Ledger,
}

impl Game for Summing {
    const NAME: &str = "summing ledger";

    fn save(&self) -> Vec<u8> {
        self.to_bytes().unwrap()
    }

    fn load(bytes: &[u8]) -> savespec::Result<Self> {
        Self::from_bytes(bytes).or_else(|_| {
            Ledger::load(bytes).map(|ledger| Self { sum: ledger.0.iter().sum(), ledger })
        })
    }

    fn run(&mut self, command: &Line, answers: &mut Answers<'_>) -> Result<Flow, Halt> {
        match command.to_command::<String>().as_deref() {
            Ok("crash") => panic!("a bug"),
            Ok("cheat a lot") => return Err(Halt::Refused("no cheating".into())),
            _ => {}
        }
        let flow = self.ledger.run(command, answers)?;
        self.sum = self.ledger.0.iter().sum();
        Ok(flow)
    }

    fn turn(&self) -> i32 {
        self.ledger.turn()
    }
}

/// A log of a game that has added 1 and 2.
fn played<G: Game + Default>() -> (tempfile::TempDir, PathBuf, Journal<G>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let mut journal = Journal::create(&path, &G::default(), "test", Options::default()).unwrap();
    for number in [1, 2] {
        assert_eq!(journal.play(Ledger::add(number)).unwrap(), Appended::Logged);
    }
    (folder, path, journal)
}

fn open(path: &Path) -> Journal<Summing> {
    Journal::open(path, Options::default()).unwrap()
}

/// Logs a command as another version of the game would.
fn append(path: &Path, command: &str) -> Writer {
    let mut writer = Writer::open(path, Options::default()).unwrap();
    let appended = writer.append(&[Line::command(command), Line::Time(Hex(0))]).unwrap();
    assert_eq!(appended, Appended::Logged);
    writer
}

#[test]
fn a_new_layout_starts_with_a_backup_and_the_old_states_still_replay() {
    let (_folder, path, _) = played::<Ledger>();
    let before = read(&path);
    let mut journal = open(&path);
    assert!(journal.game().sum == 3 && read(&path) == before);
    assert_eq!(journal.play(Ledger::add(5)).unwrap(), Appended::Logged);
    assert!(
        lines(&read(&path)).last().unwrap().starts_with(b"*") && findings(&read(&path)).is_empty()
    );
    assert_eq!(journal.find_desync().unwrap(), None);
    let mut watcher = Journal::<Summing>::watch(&path, Options::default()).unwrap();
    assert_eq!(watcher.game().sum, 8);
    watcher.go_to(Target::Turn(1)).unwrap();
    assert_eq!(watcher.game().sum, 1);
    assert_eq!(Journal::<Summing>::recover(&path, Options::default()).unwrap().game().sum, 8);
}

#[test]
fn a_move_that_is_refused_or_panics_leaves_the_log_alone() {
    let (_folder, path, mut journal) = played::<Summing>();
    let before = read(&path);
    let refusal = journal.play(Line::from_command(&"cheat a lot")).unwrap_err();
    assert_eq!((refusal.kind(), refusal.message()), (ErrorKind::Usage, "no cheating"));
    assert!(journal.play(Line::command("crash")).unwrap_err().message().contains("a bug"));
    assert!(read(&path) == before);
}

#[test]
fn a_logged_command_that_panics_does_not_lock_the_player_out() {
    let (_folder, path, _) = played::<Summing>();
    append(&path, "crash");
    let mut journal = open(&path);
    assert_eq!(journal.desync(), Some("a bug"));
    assert_eq!(journal.play(Ledger::add(5)).unwrap(), Appended::Logged);
    assert!(open(&path).game().sum == 8 && findings(&read(&path)).is_empty());
}

#[test]
fn a_watcher_that_desyncs_goes_on_at_the_next_state() {
    let (_folder, path, _) = played::<Ledger>();
    let mut watcher = Journal::<Ledger>::watch(&path, Options::default()).unwrap();
    let mut writer = append(&path, "dance");
    assert!(watcher.go_to(Target::End).unwrap() && watcher.desync().is_some());
    let state = [writer.follower().state().unwrap().bytes, &Ledger(vec![9]).save()].concat();
    assert_eq!(writer.append_state(&state, "").unwrap(), Appended::Logged);
    assert!(watcher.go_to(Target::End).unwrap() && watcher.desync().is_none());
    assert_eq!(watcher.game().0, [1, 2, 9]);
}

#[test]
fn no_forecast_lends_a_journal_the_leniency_of_nethack() {
    let (_folder, path, _) = played::<Ledger>();
    let log = String::from_utf8(read(&path)).unwrap().replace("--- ---\n", "--- --- \n");
    std::fs::write(&path, &log).unwrap();
    assert!(Journal::<Ledger>::open(&path, Options::default()).is_err());
    assert_eq!(check(log.as_bytes(), &Limits::DEFAULT).unwrap().outlook, Outlook::Rejects);
}

#[test]
fn a_game_with_a_name_refuses_the_log_of_another() {
    let (_folder, path, _) = played::<Summing>();
    let mut log = read(&path);
    let at = log.windows(14).position(|name| name == b"summing_ledger").unwrap();
    log[at] = b'h';
    std::fs::write(&path, log).unwrap();
    let error = Journal::<Summing>::recover(&path, Options::default()).err().unwrap();
    assert!(error.message().contains("a log of humming_ledger"), "{error}");
}

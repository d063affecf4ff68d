//! Real processes on one log. This program is the test, and also each of its children.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use savespec::Limits;
use savespec_formats::nethack::layout::Line;
use savespec_formats::nethack::live::{Appended, Game, Journal, Lock, Options, handle_signals};
use savespec_formats::nethack::{Target, check};
use savespec_snapshots::ledger::Ledger;
use savespec_snapshots::{read, sha256};

const COMMANDS: usize = 2000;
/// Only a hang takes this long.
const DEADLINE: Duration = Duration::from_secs(240);

fn options() -> Options {
    let mut options = Options::default();
    options.patience = DEADLINE;
    options
}

/// Notes each command in `acknowledged` once it is logged, and prints the last state.
fn write(log: &Path, generation: u32) {
    if generation.is_multiple_of(2) {
        handle_signals().unwrap();
    }
    let mut acknowledged = File::options().append(true).open(log.with_extension("acks")).unwrap();
    let (mut journal, mut number) =
        (Journal::<Ledger>::open(log, options()).unwrap(), generation << 16);
    while !journal.is_over() {
        let is_asked = journal.prompt().is_some();
        match journal.play(if is_asked { Ledger::yes() } else { Ledger::add(number) }) {
            Ok(Appended::Logged) if !is_asked => {
                acknowledged.write_all(&number.to_le_bytes()).unwrap();
                number += 1;
                std::thread::sleep(Duration::from_millis(1));
            }
            outcome => assert!(outcome.is_ok() || journal.is_over(), "{outcome:?}"),
        }
    }
    print!("{}", sha256(&journal.game().save()));
}

fn watch(log: &Path) {
    let mut journal = Journal::<Ledger>::watch(log, options()).unwrap();
    while !journal.is_over() {
        let before = journal.game().clone();
        journal.go_to(Target::End).unwrap();
        assert!(journal.game().0.starts_with(&before.0), "history changed");
        std::thread::sleep(Duration::from_millis(3));
    }
    print!("{}", sha256(&journal.game().save()));
}

fn hold(log: &Path) {
    let file = File::open(log).unwrap();
    let _lock = Lock::read(&file, DEADLINE).unwrap();
    println!("locked");
    std::thread::sleep(DEADLINE);
}

/// A child that does not outlive a failing test.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn spawn(role: &str, log: &Path, generation: u32) -> Process {
    let mut command = Command::new(std::env::current_exe().unwrap());
    Process(
        command
            .args(["--as", role])
            .arg(log)
            .arg(generation.to_string())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap(),
    )
}

fn four_writers_are_killed_beside_four_watchers(log: &Path) {
    let (mut journal, start) =
        (Journal::create(log, &Ledger::default(), "test", options()).unwrap(), Instant::now());
    let acks = File::create(log.with_extension("acks")).unwrap();
    let mut writers: Vec<_> = (0..4).map(|generation| spawn("writer", log, generation)).collect();
    let watchers: Vec<_> = (0..4).map(|_| spawn("watcher", log, 0)).collect();
    let (mut random, mut kills) = (fastrand::Rng::with_seed(7), 0);
    while (acks.metadata().unwrap().len() as usize) < COMMANDS * size_of::<u32>() {
        std::thread::sleep(Duration::from_millis(random.u64(1..30)));
        assert!(
            start.elapsed() < DEADLINE
                && writers.iter_mut().all(|writer| writer.0.try_wait().unwrap().is_none())
        );
        kills += 1;
        writers[random.usize(..4)] = spawn("writer", log, 3 + kills);
    }
    while !journal.is_over() {
        let _ = journal
            .play(if journal.prompt().is_some() { Ledger::yes() } else { Line::command("quit") })
            .unwrap();
    }

    for mut process in writers.into_iter().chain(watchers) {
        assert_eq!(
            std::io::read_to_string(process.0.stdout.take().unwrap()).unwrap(),
            sha256(&journal.game().save())
        );
    }
    let (played, acks) =
        (BTreeSet::from_iter(journal.game().0.iter().copied()), read(log.with_extension("acks")));
    assert!(
        acks.as_chunks().0.iter().all(|number| played.contains(&u32::from_le_bytes(*number))),
        "a command was lost"
    );
    assert_eq!(played.len(), journal.game().0.len(), "a command was run twice");
    let survey = check(File::open(log).unwrap(), &Limits::DEFAULT).unwrap();
    assert!(survey.is_sound() && survey.backups > 5, "{:?}", survey.findings);
    assert_eq!(journal.find_desync().unwrap(), None);
    println!("{} commands acknowledged, {kills} writers killed", acks.len() / size_of::<u32>());
}

fn a_stuck_process_is_named_and_left_alive(log: &Path) {
    let mut options = Options::default();
    options.patience = Duration::from_millis(50);
    let mut journal = Journal::create(log, &Ledger::default(), "test", options).unwrap();
    let mut holder = spawn("holder", log, 0);
    BufReader::new(holder.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    handle_signals().unwrap();
    let message = journal.play(Ledger::add(1)).unwrap_err().to_string();
    assert!(
        message.contains("stuck process")
            && (cfg!(windows) || message.contains(&holder.0.id().to_string())),
        "{message}"
    );
    assert!(holder.0.try_wait().unwrap().is_none());
    drop(holder);
    assert_eq!(journal.play(Ledger::add(1)).unwrap(), Appended::Logged);
}

fn main() {
    let args: Vec<_> = std::env::args().skip(1).collect();
    match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--as", "writer", log, generation] => write(log.as_ref(), generation.parse().unwrap()),
        ["--as", "watcher", log, _] => watch(log.as_ref()),
        ["--as", "holder", log, _] => hold(log.as_ref()),
        // What cargo-nextest asks.
        ["--list", .., "--ignored"] => {}
        ["--list", ..] => println!("processes: test"),
        _ => {
            let folder = tempfile::tempdir().unwrap();
            four_writers_are_killed_beside_four_watchers(&folder.path().join("busy.nhgame"));
            a_stuck_process_is_named_and_left_alive(&folder.path().join("stuck.nhgame"));
        }
    }
}

//! NetHack logs and diffs against the verdicts of the real games.

mod cases;
mod check;
mod diffs;
mod evolution;
mod faults;
mod generated;
mod journal;
mod logs;
mod repair;
mod rewrite;
mod structure;

use savespec_snapshots::{Case, for_each_case};

fn for_each_log(check: impl Fn(&Case, &[u8])) {
    for_each_case(
        "nethack",
        |case| case.expect.get("states").is_some(),
        |case| check(case, &savespec_snapshots::read(case.path("nhgame"))),
    );
}

fn log(name: &str) -> Vec<u8> {
    savespec_snapshots::read(savespec_snapshots::dump(&format!("nethack/{name}.nhgame")))
}

fn case(name: &str) -> Vec<u8> {
    savespec_snapshots::read(savespec_snapshots::case(&format!("nethack/{name}.nhgame")))
}

fn repair(log: &[u8]) -> savespec::Result<(Vec<u8>, savespec_formats::Account)> {
    let mut out = std::io::Cursor::new(Vec::new());
    savespec_formats::nethack::repair(log, &mut out, &savespec::Limits::DEFAULT)
        .map(|account| (out.into_inner(), account))
}

/// The checksum of every state that can be read.
fn states(log: &[u8]) -> Vec<u32> {
    let mut reader = savespec_formats::nethack::Reader::new(log).unwrap();
    std::iter::from_fn(|| {
        reader.next_state().ok().flatten().map(|state| crc32fast::hash(state.bytes))
    })
    .collect()
}

fn lines(log: &[u8]) -> impl Iterator<Item = &[u8]> {
    log.split_inclusive(|&byte| byte == b'\n')
}

fn is_state(line: &[u8]) -> bool {
    matches!(line[0], b'*' | b'~')
}

fn findings(log: &[u8]) -> Vec<savespec::Finding> {
    savespec_formats::nethack::check(log, &savespec::Limits::DEFAULT).unwrap().findings
}

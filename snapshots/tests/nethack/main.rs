//! NetHack logs and diffs against the verdicts of the real games.

mod check;
mod diffs;
mod generated;
mod logs;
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

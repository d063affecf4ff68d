//! The commands in the manual work as written.

use std::collections::BTreeSet;

use crate::*;

/// The commands that this test does not run, each with the reason.
const NOT_RUN: &[(&str, &str)] = &[
    ("cargo new hero && cd hero", OUTSIDE_CRATE),
    ("cargo add savespec --path ../savespec/runtime", OUTSIDE_CRATE),
    ("cargo add savespec-cli --path ../savespec/cli --no-default-features", OUTSIDE_CRATE),
    ("cargo test", "it is what runs this test"),
    ("cargo install --locked --path cli", "it would replace the developer's own savespec"),
    ("cargo run --release --example agb_sweep", "it takes many minutes"),
    (DAMAGE_TABLE, "`cargo test` runs fewer rounds of it"),
    ("cargo build --release && cargo bench -p savespec-benches", "it takes many minutes"),
    ("cargo run --example dungeon -- watch dungeon.nhgame", "it waits for the game to end"),
    ("cargo install --locked cargo-semver-checks", "it needs the network, and takes many minutes"),
    (SEMVER_CHECKS, "it needs that tool"),
];

const DAMAGE_TABLE: &str =
    "SAVESPEC_DAMAGE_ROUNDS=100 cargo test --test agb no_repair_brings -- --nocapture";
const OUTSIDE_CRATE: &str = "`checks/outside-crate` does that";

const SEMVER_CHECKS: &str = "cargo semver-checks -p savespec -p savespec-formats --all-features \
    --release-type minor --baseline-rev \"$(cat checks/released/commit)\"";

/// The kinds of code block that hold no commands. A block of any other kind is run.
const NOT_SHELL: &[&str] = &["rust", "json", "mermaid", "text", "toml"];

/// What a player types into the example game, which reads its moves from standard input.
const MOVES: &[u8] = b"l\nl\nl\n";

fn pages() -> Vec<PathBuf> {
    let docs = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.chain([root().join("README.md")]).collect()
}

/// A block of commands, and the lines of output that the page shows right after it.
#[derive(Default)]
struct Session {
    commands: Vec<String>,
    shown: Vec<String>,
}

fn sessions(page: &Path) -> Vec<Session> {
    let text = std::fs::read_to_string(page).unwrap();
    let mut sessions: Vec<Session> = Vec::new();
    let mut follows_commands = false;
    // Every other piece between two fences is a block.
    let pieces: Vec<_> = text.split("\n```").collect();
    for pair in pieces.chunks_exact(2) {
        let (prose, mut lines) = (pair[0], pair[1].lines().map(String::from));
        let info = lines.next().unwrap();
        let kind = info.split(',').next().unwrap();
        let is_output = kind == "text" && follows_commands && prose.trim().is_empty();
        // A `script` is an excerpt of the records in `tests/released`, which that test runs.
        follows_commands = !NOT_SHELL.contains(&kind) && kind != "script";
        if follows_commands {
            sessions.push(Session { commands: lines.collect(), ..Session::default() });
        } else if is_output {
            sessions.last_mut().unwrap().shown.extend(lines.filter(|line| line != "…"));
        } else if kind != "script" {
            let stray =
                lines.find(|line| line.starts_with("cargo ") || line.starts_with("savespec "));
            assert_eq!(stray, None, "{}: a command is not in an `sh` block", page.display());
        }
    }
    sessions
}

/// The command as it is run in a folder outside the project, with the binary under test.
fn outside_the_project(command: &str) -> String {
    // Any other use of cargo could install or download something, which no test may do.
    let is_harmless = !command.contains("cargo ") || command.starts_with("cargo run ");
    assert!(is_harmless, "add `{command}` to `NOT_RUN`");
    let manifest = root().join("Cargo.toml");
    let run_example = format!("cargo run -q --manifest-path '{}' --example", manifest.display());
    command
        .replace("cargo run --release --", "savespec")
        .replace("cargo run -q -- ", "cargo run --example hero -- ")
        .replace("cargo run -q --example", "cargo run --example")
        .replace("cargo run --example", &run_example)
}

#[test]
fn every_command_of_the_manual_runs() {
    let mut passed_over = BTreeSet::new();
    for page in pages() {
        let folder = Folder::with(&[]);
        for name in ["snapshots", "docs"] {
            std::os::unix::fs::symlink(root().join(name), folder.path(name)).unwrap();
        }
        for Session { commands, shown } in sessions(&page) {
            let mut printed = String::new();
            for command in commands {
                if let Some((excused, reason)) = NOT_RUN.iter().find(|(line, _)| *line == command) {
                    println!("not run, because {reason}: {command}");
                    passed_over.insert(*excused);
                    continue;
                }
                let run = folder.shell_with_input(&outside_the_project(&command), MOVES);
                let expected = i32::from(command.contains("# exits with 1"));
                assert_eq!(run.code, expected, "{}: {command}\n{}", page.display(), run.stderr);
                printed += &(String::from_utf8_lossy(&run.stdout) + &*run.stderr);
            }
            let mut lines = printed.lines();
            for line in shown {
                let is_printed = lines.any(|printed| printed.trim_end() == line);
                assert!(is_printed, "{}: `{line}` is not in\n{printed}", page.display());
            }
        }
    }
    let excused: BTreeSet<_> = NOT_RUN.iter().map(|(line, _)| *line).collect();
    assert_eq!(passed_over, excused, "a command in `NOT_RUN` is no longer in the manual");
}

#[test]
fn the_manual_shows_the_example_that_it_runs() {
    let read = |name: String| std::fs::read_to_string(root().join(name)).unwrap();
    for (example, page) in [("hero", "tutorial"), ("fussy_hero", "own-command")] {
        let example = read(format!("cli/examples/{example}.rs"));
        let page = read(format!("docs/{page}.md"));
        // The first paragraph is the example's own title.
        example.split("\n\n").skip(1).for_each(|code| assert!(page.contains(code), "{code}"));
    }
}

//! The commands in the manual work as written.

use std::collections::BTreeSet;

use crate::*;

/// The commands that this test does not run, each with the reason.
const NOT_RUN: &[(&str, &str)] = &[
    ("cargo test", "it is what runs this test"),
    ("cargo install --locked --path cli", "it would replace the developer's own savespec"),
    ("cargo run --release --example agb_sweep", "it takes many minutes"),
    ("cargo build --release && cargo bench -p savespec-benches", "it takes many minutes"),
    ("cargo run --example dungeon -- watch dungeon.nhgame", "it waits for the game to end"),
    ("cargo install --locked cargo-semver-checks", "it needs the network, and takes many minutes"),
    (SEMVER_CHECKS, "it needs that tool"),
];

const SEMVER_CHECKS: &str = "cargo semver-checks -p savespec -p savespec-formats --all-features \
    --release-type patch --baseline-rev \"$(cat checks/released/commit)\"";

/// The kinds of code block that hold no commands. A block of any other kind is run.
const NOT_SHELL: &[&str] = &["rust", "json", "mermaid", "text", "toml"];

/// What a player types into the example game, which reads its moves from standard input.
const MOVES: &[u8] = b"l\nl\nl\n";

fn pages() -> Vec<PathBuf> {
    let docs = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.chain([root().join("README.md")]).collect()
}

/// The lines of every shell block of a page.
fn commands(page: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(page).unwrap();
    let mut commands = Vec::new();
    let mut open_block = None;
    for line in text.lines() {
        match (line.strip_prefix("```"), open_block) {
            (Some(_), Some(_)) => open_block = None,
            (Some(kind), None) => open_block = kind.split(',').next(),
            (None, Some(kind)) if NOT_SHELL.contains(&kind) => {
                let is_command = line.starts_with("cargo ") || line.starts_with("savespec ");
                assert!(!is_command, "{}: `{line}` is not in an `sh` block", page.display());
            }
            // This is an excerpt of the records in `tests/released`, which that test runs.
            (None, Some("script")) => {}
            (None, Some(_)) => commands.push(line.to_owned()),
            (None, None) => {}
        }
    }
    commands
}

/// The command as it is run in a folder outside the project, with the binary under test.
fn outside_the_project(command: &str) -> String {
    // Any other use of cargo could install or download something, which no test may do.
    let is_harmless = !command.contains("cargo ") || command.starts_with("cargo run ");
    assert!(is_harmless, "add `{command}` to `NOT_RUN`");
    let manifest = root().join("Cargo.toml");
    let run_example = format!("cargo run --manifest-path '{}' --example", manifest.display());
    command
        .replace("cargo run --release --", "savespec")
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
        for command in commands(&page) {
            if let Some((excused, reason)) = NOT_RUN.iter().find(|(line, _)| *line == command) {
                println!("not run, because {reason}: {command}");
                passed_over.insert(*excused);
                continue;
            }
            let run = folder.shell_with_input(&outside_the_project(&command), MOVES);
            let expected = i32::from(command.contains("# exits with 1"));
            assert_eq!(run.code, expected, "{}: {command}\n{}", page.display(), run.stderr);
        }
    }
    let excused: BTreeSet<_> = NOT_RUN.iter().map(|(line, _)| *line).collect();
    assert_eq!(passed_over, excused, "a command in `NOT_RUN` is no longer in the manual");
}

#[test]
fn the_manual_shows_the_example_that_it_runs() {
    let read = |name| std::fs::read_to_string(root().join(name)).unwrap();
    let example = read("cli/examples/hero.rs");
    let (_, code) = example.split_once("\n\n").unwrap();
    assert!(read("docs/own-command.md").contains(code));
}

//! What holds for every command.

use serde_json::json;

use crate::{Folder, Run};

const SOUND: &str = "nethack/nh4-tiny.nhgame";
const TORN: &str = "nethack/nh4-torn-diff.nhgame";

#[test]
fn all_inputs_are_processed_and_the_highest_code_wins() {
    let folder = Folder::with(&[SOUND, TORN]);
    folder.write("notes.txt", "hello");
    folder.run("verify nh4-tiny.nhgame").exits(0);
    folder.run("verify nh4-torn-diff.nhgame nh4-tiny.nhgame").exits(1);
    let run = folder
        .run("verify --json missing notes.txt nh4-torn-diff.nhgame nh4-tiny.nhgame")
        .exits(2)
        .says("missing: ");
    let verdicts: Vec<_> =
        run.json_lines().iter().map(|line| json!([line["format"], line["verdict"]])).collect();
    assert_eq!(
        json!(verdicts),
        json!([[null, "unknown"], [null, "unknown"], ["nethack", "damaged"], ["nethack", "sound"]])
    );
}

#[test]
fn folders_are_searched_and_foreign_files_skipped() {
    let folder = Folder::with(&[SOUND]);
    folder.write("notes.txt", "hello");
    folder.write("deep/er/game", folder.read("nh4-tiny.nhgame"));
    let paths: Vec<_> = folder
        .run("verify --json .")
        .exits(0)
        .json_lines()
        .iter()
        .map(|line| line["path"].as_str().unwrap().replace('\\', "/"))
        .collect();
    assert_eq!(paths, ["./deep/er/game", "./nh4-tiny.nhgame"]);
    folder.run("verify notes.txt").exits(2).says("foreign");
    folder.run("verify --format nethack notes.txt").exits(1);
}

#[test]
fn a_dash_is_a_standard_stream() {
    let folder = Folder::with(&[SOUND]);
    let log = folder.read("nh4-tiny.nhgame");
    folder.pipe("verify -", &log).exits(0).says("27 states");
    folder.pipe("verify - --max-file 1K", &log).exits(0).says("27 states");
    folder.run("extract nh4-tiny.nhgame -o state").exits(0);
    assert!(folder.pipe("extract - -o -", &log).exits(0).stdout == folder.read("state"));
}

#[test]
fn output_replaces_a_file_only_by_force_and_only_whole() {
    let folder = Folder::with(&[SOUND]);
    folder.write("out", "precious");
    folder.run("extract nh4-tiny.nhgame -o out").exits(2).says("--force");
    folder.run("extract nh4-tiny.nhgame -o out --force --state 99").exits(1);
    assert_eq!(folder.read("out"), b"precious");
    folder.run("extract nh4-tiny.nhgame -o out --force --state 0").exits(0);
    assert_eq!(folder.read("out").len(), 38_701);
    assert_eq!(folder.names(), ["nh4-tiny.nhgame", "out"]);
}

#[test]
fn a_limit_is_named() {
    Folder::with(&[SOUND])
        .run("verify nh4-tiny.nhgame --max-payload 20K")
        .exits(2)
        .says("limit of 20480 bytes; raise it with --max-payload");
}

#[test]
fn text_from_a_file_cannot_act_on_a_terminal() {
    let folder = Folder::with(&[SOUND]);
    let log = String::from_utf8(folder.read("nh4-tiny.nhgame")).unwrap();
    folder.write("game", log.replace("Exp:1,", "\x1b[2J\u{9b}") + "look\n+1\nY\x1b\n+1\n");
    for line in [
        "inspect game",
        "inspect game --json",
        "nethack history game",
        "nethack history game --json",
    ] {
        let run = Run::of(folder.command(line.split(' ')).env("CLICOLOR_FORCE", "1"), b"").exits(0);
        assert!(
            !run.text().contains("\x1b[2J")
                && !run.text().contains('\u{9b}')
                && !run.text().contains("[\x1b]"),
            "{line}"
        );
    }
}

#[test]
fn colour_is_for_terminals() {
    let folder = Folder::with(&[SOUND]);
    let is_coloured = |variables: &[(&str, &str)]| {
        Run::of(folder.command(["verify", "."]).envs(variables.iter().copied()), b"")
            .text()
            .contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&["nethack/nh4-medium.nhgame"]);
    let mut child = folder.command(["nethack", "history", "nh4-medium.nhgame"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

//! `explain`, `dump`, `build` and `spec`.

use std::path::Path;

use crate::Folder;

#[test]
fn the_committed_reference_pages_are_current() {
    let folder = Folder::with(&[]);
    folder.run("spec docs -o .").exits(0);
    folder.run("spec docs -o .").exits(0);
    let committed = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/formats");
    assert_eq!(folder.names().len(), committed.read_dir().unwrap().count());
    for name in folder.names() {
        let is_current = folder.read(&name) == savespec_snapshots::read(committed.join(&name));
        assert!(is_current, "{name} is stale; run `cargo run -- spec docs -o docs/formats`");
    }
    folder.write("nethack.md", "my own notes");
    folder.run("spec docs -o .").exits(2).says("--force");
}

#[test]
fn every_released_finding_code_is_listed() {
    let folder = Folder::with(&[]);
    folder.run("spec docs -o .").exits(0);
    let page = String::from_utf8(folder.read("finding-codes.md")).unwrap();
    let script = include_str!("../released/findings.txt");
    let codes: Vec<_> =
        script.lines().filter_map(|line| line.strip_prefix("=> finding ")).collect();
    assert!(codes.len() > 90);
    for code in codes {
        assert!(page.contains(&format!("| `{code}` |")), "{code} is not listed");
    }
}

#[test]
fn explain_in_a_terminal() {
    let folder = Folder::with(&[
        "nethack/nh4-tiny.nhgame",
        "nethack/nh4-torn-diff.nhgame",
        "nethack/nh4-damaged-beta2-diff.nhgame",
    ]);
    insta::assert_snapshot!(folder.transcript(&[
        "explain nh4-tiny.nhgame --path header.game --path lines[3]",
        "explain nh4-tiny.nhgame --path lines[0].payload.data.head",
        "explain nh4-torn-diff.nhgame --range 22080..22200",
        "explain nh4-tiny.nhgame --path lines[3].nothing",
    ]));
    let overview = folder
        .run("explain nh4-damaged-beta2-diff.nhgame")
        .exits(1)
        .says("FAULT: line 3115: command beta2[9]")
        .says("not expanded");
    assert!(overview.text().lines().count() < 1000);
}

#[test]
fn explain_as_json_marks_the_fault() {
    let folder = Folder::with(&["nethack/nh4-damaged-diff-after-last-backup.nhgame"]);
    let json =
        folder.run("explain nh4-damaged-diff-after-last-backup.nhgame --json").exits(1).json();
    let faults: Vec<_> = json["spans"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|span| span["status"] == "fault")
        .map(|span| &span["path"])
        .collect();
    assert_eq!(faults, ["lines[1446].payload.plain"]);
}

#[test]
fn a_dump_survives_editors() {
    let folder = Folder::with(&["nethack/nh4-line-kinds.nhgame"]);
    let dump = folder.run("dump nh4-line-kinds.nhgame").exits(0).text().to_owned();
    let windows = format!("\u{feff}{}", dump.replace('\n', "\r\n"));
    let utf16 =
        |order: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(order).collect::<Vec<_>>();
    for saved in [
        dump.clone().into(),
        windows.clone().into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        utf16(u16::to_le_bytes)[2..].to_vec(),
    ] {
        assert!(
            folder.pipe("build - -o -", &saved).exits(0).stdout
                == folder.read("nh4-line-kinds.nhgame")
        );
    }
}

#[test]
fn a_wrong_edit_is_named_and_nothing_is_written() {
    let folder = Folder::with(&["nethack/nh4-tiny.nhgame"]);
    let dump = folder.run("dump nh4-tiny.nhgame").exits(0).text().to_owned();
    let build = |old, new| folder.pipe("build - -o out", dump.replacen(old, new, 1).as_bytes());
    build("\"status\"", "\"state\"").exits(1).says("data.header.file.state: unknown key");
    build("\"minor\": 3", "\"minor\": 1000")
        .exits(1)
        .says("data.header.file.version.minor: expected a number from 0 to 999");
    build("\"welcome\"", "\"wel come\"").exits(1).says("data.lines[1].command.name");
    build("\"dump_version\": 1", "\"dump_version\": 2").exits(1).says("up to version 1");
    build("\"nethack\"", "\"other\"").exits(2).says("no format");
    build("\"plain\":\"0143", "\"plain\":\"0143ff").exits(1).says("--allow-damage");
    assert_eq!(folder.names(), ["nh4-tiny.nhgame"]);
}

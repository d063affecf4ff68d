//! The commands on lightsaber saves.

use crate::*;

const NEW_TIME: &str = "Jul  4 2025 18:02:11";

#[test]
fn an_edit_under_the_header_is_explained_and_rescued() {
    insta::assert_snapshot!(Folder::with(&["proffie/edit-utf8"]).transcript(&[
        "inspect presets.ini",
        "repair presets.ini --in-place",
        "repair presets.ini --in-place --pick ini",
        "proffie set . presets[1].name=Blue presets[1].variation=-1",
        "proffie get presets.tmp presets[1]",
        "proffie set . presets[9].name=x",
        "proffie unlock .",
        "verify .",
    ]));
}

#[test]
fn a_save_is_found_under_either_name_in_any_letter_case() {
    let folder = Folder::with(&["proffie/uppercase-names"]);
    let presets = folder.run("proffie get PRESETS.TMP").exits(0);
    std::fs::remove_file(folder.path("PRESETS.INI")).unwrap();
    for name in ["presets.tmp", "presets.ini", "PRESETS.INI"] {
        assert_eq!(folder.run(&format!("proffie get {name}")).exits(0).text(), presets.text());
    }
    folder.run("proffie get other.ini").exits(2).says("other.ini");
}

#[test]
fn a_card_lists_each_pair_once_in_any_letter_case() {
    for (case, chosen) in [
        ("uppercase-names", "PRESETS.TMP"),
        ("macos-companions", "presets.tmp"),
        ("unlocked", "presets.ini"),
        ("only-tmp", "presets.tmp"),
    ] {
        let folder = Folder::with(&[&format!("proffie/{case}"), "proffie/gesture"]);
        folder.write("font/config.ini", "humstart=100\nvolume=3\n");
        let reports = folder.run("inspect . --json").exits(0).json_lines();
        assert!(
            reports.len() == 2 && reports.iter().any(|report| report["chosen"] == chosen),
            "{case}"
        );
        folder.run("proffie set . swingon=off presets[0].name=X").exits(0);
        assert_eq!(
            folder.run("proffie get . swingon presets[0].name").text(),
            "swingon=0\npresets[0].name=X\n"
        );
        folder.run("verify .").exits(0);
    }
}

#[test]
fn restamp_carries_a_save_over_a_reflash() {
    let folder = Folder::with(&["proffie/small-tmp-newest"]);
    let run =
        |args: &[&str], time| Run::of(folder.command(args).args(["--install-time", time]), b"");
    let before = folder.run("proffie get .").stdout;
    run(&["verify", "."], NEW_TIME).exits(1).says("restamp");
    folder.run("verify . --keep").exits(0);
    run(&["proffie", "restamp", "."], "jul 4 2025 18:02:11").exits(0);
    assert_eq!(run(&["proffie", "get", "."], NEW_TIME).exits(0).stdout, before);
    assert!(
        run(&["extract", ".", "-o", "-"], NEW_TIME)
            .text()
            .starts_with(&format!("installed={NEW_TIME}\n"))
    );
}

#[test]
fn unlock_edit_seal_keeps_unknown_keys() {
    let folder = Folder::with(&["proffie/gesture"]);
    folder.run("proffie unlock gesture.ini").exits(0);
    let edited = String::from_utf8(folder.read("gesture.ini"))
        .unwrap()
        .replace("end=1", "# mine\nMystery=2.5\nend=1")
        .replace('\n', "\r\n");
    folder.write("gesture.ini", format!("\u{feff}{edited}"));
    folder.run("proffie seal gesture.ini").exits(0);
    folder.run("proffie set gesture.ini maxclash=12").exits(0);
    folder
        .run("extract gesture.ini -o -")
        .says("# mine\n")
        .says("maxclash=12.00\nmystery=2.50\nend=1\n");
    folder.run("proffie set gesture.ini maxclash=1.5").exits(1).says("whole number");
}

#[cfg(unix)]
#[test]
fn edit_checks_the_text_and_never_loses_it() {
    let folder = Folder::with(&["proffie/small-ini-newest"]);
    let edit = |script: &str| {
        folder.write("editor", format!("sed '{script}' \"$1\" > new && cat new > \"$1\""));
        Run::of(
            folder
                .command(["proffie", "edit", "."])
                .env_remove("VISUAL")
                .env("EDITOR", "sh editor")
                .env("TMPDIR", folder.path("")),
            b"",
        )
    };
    edit("s/name=cyan/name=teal/").exits(0).says("\"cyan\" -> \"teal\"");
    edit(r"s,tracks/venus,tracks\\venus,").exits(1).says("backslash").says("proffie seal");
    assert!(folder.names().iter().any(|name| name.ends_with(".txt")));
    assert_eq!(
        folder.run("proffie get . presets[0].name presets[0].track").text(),
        "presets[0].name=teal\npresets[0].track=tracks/venus.wav\n"
    );
}

#[test]
fn an_edited_dump_is_a_valid_file() {
    let folder = Folder::with(&["proffie/small-ini-newest"]);
    let dump =
        folder.run("dump presets.ini").exits(0).text().replace("name=cyan", "name=a longer name");
    folder.pipe("build - -o presets.ini --force", dump.as_bytes()).exits(0);
    assert_eq!(
        (folder.run("proffie get . presets[0].name").text(), folder.read("presets.ini").len()),
        ("a longer name\n", 4096)
    );
}

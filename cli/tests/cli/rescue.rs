//! What an administrator types to rescue a NetHack log.

use std::os::unix::fs::PermissionsExt;

use crate::Folder;

fn with_cases(names: &[&str]) -> Folder {
    let folder = Folder::with(&[]);
    for name in names {
        let name = format!("{name}.nhgame");
        folder.write(
            &name,
            savespec_snapshots::read(savespec_snapshots::case(&format!("nethack/{name}"))),
        );
    }
    folder
}

#[test]
fn verdicts_and_repairs_of_the_cases() {
    let names = [
        "input-kept",
        "last-backup-zeros",
        "duplicate",
        "two-writers",
        "foreign-backup",
        "two-games",
        "nul-in-summary",
        "zeroed-start",
        "utf16",
    ];
    let folder = with_cases(&[&names[..], &["fatal-command", "bad-state"]].concat());
    let mut lines = names.map(|name| format!("repair {name}.nhgame --dry-run")).to_vec();
    lines.push("repair last-backup-zeros.nhgame --dry-run --cut".into());
    lines
        .push("verify fatal-command.nhgame bad-state.nhgame input-kept.nhgame utf16.nhgame".into());
    insta::assert_snapshot!(
        folder.transcript(&lines.iter().map(String::as_str).collect::<Vec<_>>())
    );
}

#[test]
fn a_stray_space_in_line_1_does_not_make_a_log_foreign() {
    let folder = with_cases(&["base"]);
    let mut log = folder.read("base.nhgame");
    log.insert("NHGAME sav".len(), b' ');
    folder.write("log", log);
    folder.run("repair log -o out").exits(0);
    assert!(folder.read("out") == folder.read("base.nhgame"));
}

#[test]
fn two_games_become_two_files() {
    let folder = with_cases(&["two-games", "base"]);
    let both = folder.read("two-games.nhgame");
    folder.run("repair two-games.nhgame -o out.nhgame").exits(0);
    folder.run("repair two-games.nhgame --in-place").exits(0).says("rm two-games-2.nhgame");
    for stem in ["out", "two-games"] {
        let parts =
            [format!("{stem}.nhgame"), format!("{stem}-2.nhgame")].map(|name| folder.read(&name));
        assert!(parts[0] == folder.read("base.nhgame") && parts.concat() == both);
    }
}

#[test]
fn until_finds_the_last_state_that_a_command_accepts() {
    let folder = with_cases(&["base"]);
    // A judge that hangs on more than 21 states.
    folder.write("judge", r#"[ "$(grep -c '^[*~]' "$1")" -le 21 ] || sleep 60"#);
    folder.write("it's $(here).nhgame", folder.read("base.nhgame"));
    folder
        .shell("savespec nethack rewind it*.nhgame --until 'sh judge' --timeout 1 -o out")
        .exits(0)
        .says("after state 20,")
        .says("no answer within 1s");
    folder
        .run("nethack rewind base.nhgame --until false --dry-run")
        .exits(1)
        .says("not even the first");
    folder
        .run("nethack rewind base.nhgame --until ./missing --dry-run")
        .exits(2)
        .says("cannot be run");
}

#[test]
fn an_ending_can_be_redone() {
    let folder = Folder::with(&["nethack/nh4-done-died.nhgame"]);
    let ended = folder.read("nh4-done-died.nhgame");
    folder.run("nethack rewind nh4-done-died.nhgame --redo-ending -o again").exits(0);
    let again = folder.read("again");
    assert!(again.starts_with(b"NHGAME save") && ended[200..] == [&again[200..], b"Q\n"].concat());
    folder.run("nethack rewind again --redo-ending --dry-run").exits(1).says("has not ended");
}

#[test]
fn a_private_log_stays_private() {
    let folder = with_cases(&["input-kept"]);
    std::fs::set_permissions(folder.path("input-kept.nhgame"), PermissionsExt::from_mode(0o660))
        .unwrap();
    folder.run("repair input-kept.nhgame -o repaired").exits(0);
    folder.run("nethack rewind input-kept.nhgame --state 1 -o rewound").exits(0);
    folder.run("extract input-kept.nhgame --state 1 -o state").exits(0);
    for name in ["repaired", "rewound", "state"] {
        assert_eq!(
            folder.path(name).metadata().unwrap().permissions().mode() & 0o777,
            0o600,
            "{name}"
        );
    }
}

#[test]
fn a_dry_run_needs_no_disk() {
    let folder = Folder::with(&["nethack/nh4-long.nhgame"]);
    let log = folder.read("nh4-long.nhgame");
    // A shorter result would stay in memory anyway.
    let filler = "wait\n+0\n".repeat(150_000);
    folder.write("log", [&log[..], filler.as_bytes(), b"\n"].concat());
    folder.shell("TMPDIR=missing savespec repair log --dry-run").exits(0);
    folder.shell("TMPDIR=missing savespec repair log -o out").exits(2);
}

#[test]
fn a_rewind_to_a_state_succeeds_while_a_player_appends() {
    use savespec_formats::nethack::layout::Line;
    use savespec_formats::nethack::live::{Options, Writer};

    let folder = with_cases(&["base2"]);
    let mut player = Writer::open(folder.path("base2.nhgame"), Options::default()).unwrap();
    savespec_formats::nethack::live::handle_signals().unwrap();
    std::thread::scope(|scope| {
        let rewind =
            scope.spawn(|| folder.run("nethack rewind base2.nhgame --state 100 --in-place"));
        while !rewind.is_finished() {
            let _ = player.append(&[Line::command("wait"), Line::Time(savespec::Hex(0))]).unwrap();
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        rewind.join().unwrap().exits(0);
    });
    folder.run("verify base2.nhgame").exits(0).says("101 states");
}

//! A change in place keeps all that the file had, and says how to undo it.

use std::fs::{self, File};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

use crate::*;

const DAMAGED: &str = "sram32k-flip-data.sav";

fn damaged_save() -> Folder {
    Folder::with(&["agb/sram32k-flip-data.sav"])
}

/// The command after `words` in what a run said.
fn command_after(words: &str, run: &Run) -> String {
    let said = format!("{}{}", run.text(), run.stderr);
    let (_, rest) = said.split_once(words).unwrap_or_else(|| panic!("no {words:?} in {said}"));
    rest.lines().next().unwrap().into()
}

#[test]
fn a_search_leaves_backups_temporary_files_and_the_trash_alone() {
    let folder = damaged_save();
    let damaged = folder.read(DAMAGED);
    let left_alone = [
        "removed.sav.bak2",
        ".savespec-Ab3dEf",
        ".other.sav.savespec-new",
        ".Trash-1000/files/old.sav",
        "$Recycle.Bin/old.sav",
    ];
    left_alone.iter().for_each(|name| folder.write(name, &damaged));
    folder.run("repair . --in-place").exits(0);
    assert_eq!(folder.run("verify . --json").exits(0).json_lines().len(), 1);
    folder.run("repair . --in-place").exits(0).says("Nothing needs to change");

    let backup = format!("{DAMAGED}.bak");
    for name in left_alone.into_iter().chain([backup.as_str()]) {
        assert!(folder.read(name) == damaged, "{name}");
        folder.run(&format!("verify {name}")).exits(1);
    }
    folder.write("somebodys.bak", &damaged);
    folder.run("verify .").exits(1).says("somebodys.bak");
}

#[test]
fn the_save_and_its_backup_have_the_owner_mode_and_attributes_of_the_original() {
    for has_second_name in [false, true] {
        let folder = damaged_save();
        let save = folder.path(DAMAGED);
        // Only the superuser can give a file away. For others the owner to keep is their own.
        if save.metadata().unwrap().uid() == 0 {
            chown(&save, Some(1234), Some(4321)).unwrap();
        }
        fs::set_permissions(&save, PermissionsExt::from_mode(0o640)).unwrap();
        if let Err(error) = xattr::set(&save, "user.origin", b"cartridge") {
            eprintln!("NOT CHECKED: this file system keeps no extended attributes: {error}");
        }
        if has_second_name {
            fs::hard_link(&save, folder.path("other.sav")).unwrap();
        }
        let traits = |name: &str| {
            let metadata = folder.path(name).metadata().unwrap();
            let origin = xattr::get(folder.path(name), "user.origin").ok().flatten();
            (metadata.uid(), metadata.gid(), metadata.mode(), origin)
        };
        let before = traits(DAMAGED);

        folder.run(&format!("repair {DAMAGED} --in-place")).exits(0);
        assert_eq!(traits(DAMAGED), before);
        assert_eq!(traits(&format!("{DAMAGED}.bak")), before);
        if has_second_name {
            assert_eq!(save.metadata().unwrap().nlink(), 2);
            folder.run("verify other.sav").exits(0);
        }
    }
}

#[test]
fn a_symbolic_link_stays_and_the_backup_lies_beside_its_target() {
    let folder = damaged_save();
    symlink(DAMAGED, folder.path("link")).unwrap();
    folder.run("repair link --in-place").exits(0);
    assert!(folder.path("link").is_symlink());
    assert_eq!(folder.names(), ["link", DAMAGED, &format!("{DAMAGED}.bak")]);
    folder.run(&format!("verify {DAMAGED}")).exits(0);
}

#[test]
fn an_output_that_is_the_save_itself_gets_a_backup_too() {
    let folder = damaged_save();
    let damaged = folder.read(DAMAGED);
    folder.run(&format!("repair {DAMAGED} -o ./{DAMAGED}")).exits(2).says("--force");
    folder.run(&format!("repair {DAMAGED} -o ./{DAMAGED} --force")).exits(0);
    assert!(folder.read(&format!("{DAMAGED}.bak")) == damaged);
}

#[test]
fn writers_at_the_same_time_all_get_their_slot_saved() {
    const WRITERS: usize = 4;
    for _ in 0..10 {
        let folder = Folder::with(&[]);
        folder.run("agb new --medium sram32k --id x --slots 4 -o g.sav").exits(0);
        (0..WRITERS).for_each(|slot| folder.write(slot.to_string(), format!("slot {slot}")));
        std::thread::scope(|scope| {
            for slot in 0..WRITERS {
                let folder = &folder;
                scope.spawn(move || {
                    let line = format!("agb put g.sav {slot} --slot {slot} --medium sram32k");
                    folder.run(&line).exits(0)
                });
            }
        });
        for slot in 0..WRITERS {
            let saved = folder.run(&format!("extract g.sav --slot {slot} -o -")).exits(0);
            assert_eq!(saved.text(), format!("slot {slot}"));
        }
        assert!(folder.names().iter().all(|name| !name.starts_with('.')), "{:?}", folder.names());
    }
}

#[test]
fn a_writer_that_is_stuck_is_named() {
    let folder = damaged_save();
    let name = format!(".{DAMAGED}.savespec-lock");
    folder.write(&name, r#"{"process":4242}"#);
    let lock = File::open(folder.path(&name)).unwrap();
    lock.lock().unwrap();
    let before = folder.contents();
    folder.run(&format!("repair {DAMAGED} --in-place")).exits(2).says("process 4242");
    assert!(folder.contents() == before);
}

#[test]
fn a_link_in_the_place_of_the_lock_is_not_followed() {
    let folder = damaged_save();
    folder.write("precious", "mine");
    symlink("precious", folder.path(format!(".{DAMAGED}.savespec-lock"))).unwrap();
    folder.run(&format!("repair {DAMAGED} --in-place")).exits(2).says("taken by a link");
    assert_eq!(folder.read("precious"), b"mine");
}

#[test]
fn an_edit_does_not_undo_what_was_saved_while_the_editor_was_open() {
    let folder = Folder::with(&["proffie/small-ini-newest"]);
    let editor = r#"
        "$SAVESPEC" proffie set presets.ini 'presets[0].name=Meanwhile'
        sed 's/^font=.*/font=edited/' "$1" >edited && cp edited "$1"
    "#;
    folder.write("editor", editor);
    folder
        .shell("SAVESPEC=$0 TMPDIR=$PWD EDITOR='sh editor' VISUAL= \"$0\" proffie edit presets.ini")
        .exits(2)
        .says("changed while the editor was open")
        .says("Your text is in");
    assert_eq!(folder.run("proffie get presets.ini presets[0].name").text(), "Meanwhile\n");
}

#[test]
fn the_command_that_undoes_a_change_works_when_pasted() {
    for name in ["plain.sav", "NO NAME's $(touch x) \"*\".sav", "-rf.sav"] {
        let folder = damaged_save();
        fs::rename(folder.path(DAMAGED), folder.path(name)).unwrap();
        let damaged = folder.read(name);
        let run = Run::of(&mut folder.command(["repair", "--in-place", "--", name]), b"").exits(0);
        assert!(folder.read(name) != damaged);
        folder.shell(&command_after("To undo this, run: ", &run)).exits(0);
        assert!(folder.read(name) == damaged && folder.names().len() == 2, "{name}");
    }
}

#[test]
fn files_that_were_created_or_removed_are_undone_too() {
    let changes = [
        ("proffie/only-tmp", "proffie set presets.tmp presets[0].name=New"),
        ("proffie/small-ini-newest", "proffie unlock presets.ini"),
    ];
    for (dump, line) in changes {
        let folder = Folder::with(&[dump]);
        let before = folder.contents();
        let run = folder.run(line).exits(0);
        folder.shell(&command_after("To undo this, run: ", &run)).exits(0);
        folder.shell("rm -f *.bak").exits(0);
        assert!(folder.contents() == before, "{line}: {:?}", folder.names());
    }
}

#[test]
fn the_command_that_saves_a_refused_edit_works_when_pasted() {
    let folder = Folder::with(&["proffie/small-ini-newest"]);
    folder.shell("mkdir 'NO NAME' && mv presets.* 'NO NAME'").exits(0);
    folder.write("editor", r#"grep -v new_preset "$1" >edited; cp edited "$1""#);
    let run = folder
        .shell("TMPDIR=$PWD EDITOR='sh editor' VISUAL= \"$0\" proffie edit 'NO NAME'")
        .exits(1);
    let correct =
        "for draft in savespec-*.txt; do printf 'new_preset\\nname=A\\nend\\n' >$draft; done";
    folder.shell(correct).exits(0);
    folder.shell(&command_after("then run: ", &run)).exits(0);
    assert_eq!(folder.shell("savespec proffie get 'NO NAME' 'presets[0].name'").text(), "A\n");
}

/// A log that a kill has torn while its line ends were mended, and the log as it would have become.
fn torn_log() -> (Folder, Vec<u8>) {
    let folder = Folder::with(&["nethack/nh4-damaged-crlf.nhgame"]);
    fs::rename(folder.path("nh4-damaged-crlf.nhgame"), folder.path("log.bak")).unwrap();
    folder.run("repair log.bak -o .log.savespec-new").exits(0);
    let new = folder.read(".log.savespec-new");
    let half = new.len() / 2;
    folder.write("log", [&new[..half], &folder.read("log.bak")[half..]].concat());
    folder.write(".log.savespec-lock", r#"{"backup":1,"overwrites":true,"has_partner":false}"#);
    (folder, new)
}

#[test]
fn a_torn_file_is_reported_by_readers_and_rolled_back_by_the_next_change() {
    let (folder, new) = torn_log();
    let torn = folder.contents();
    let old = folder.read("log.bak");
    let verdict = folder.run("verify . --json").exits(1).json();
    assert_eq!(verdict["findings"][0]["code"], "interrupted-change");
    assert!(folder.run("repair log -o -").exits(0).says("reading log.bak instead").stdout == new);
    assert!(folder.contents() == torn);

    folder.run("repair log --in-place").exits(0).says("rolled back");
    assert!(folder.contents() == [("log".into(), new), ("log.bak".into(), old)]);
}

#[test]
fn what_was_written_after_the_kill_is_never_rolled_back() {
    let (folder, _) = torn_log();
    let old = folder.read("log.bak");
    let played_on = [folder.read("log"), b"move D1\n".into()].concat();
    folder.write("log", &played_on);
    folder.run("repair log --in-place").says("log.bak has the file from before");
    assert!(folder.read("log.bak") == old);
    assert!(folder.contents().iter().any(|(_, bytes)| *bytes == played_on));
}

//! `get`, `set` and `diff`, on every format.

use serde_json::json;

use crate::*;

const BRIGHTNESS: &str = "save.payload.plain.header.brightness";

/// A folder whose file `save` is that dump.
fn folder_of(dump: &str) -> Folder {
    let folder = Folder::with(&[]);
    folder.write("save", savespec_snapshots::read(savespec_snapshots::dump(dump)));
    folder
}

#[test]
fn a_value_that_is_set_is_got_again_and_is_the_only_difference() {
    let edits = [
        ("nethack/nh4-new.nhgame", "header.summary", json!("12345")),
        ("agb/sram32k-filled.sav", "blocks.0.reserved", json!(7)),
        ("proffie/small-ini-newest/presets.ini", "payload[6]", json!("name=a=b")),
        ("vortex/cli-default-gloves.vortex", BRIGHTNESS, json!(17)),
    ];
    for (dump, key, new) in edits {
        let folder = folder_of(dump);
        let original = folder.read("save");
        let old = folder.run(&format!("get save {key} --json")).exits(0).json()[key].take();
        let text = |value: &Value| value.as_str().map_or(value.to_string(), Into::into);
        let set = |value| {
            Run::of(&mut folder.command(["set", "save", &format!("{key}={}", text(value))]), b"")
        };

        set(&new).exits(0).says("save.bak");
        folder.run("verify save").exits(0);
        assert_eq!(folder.run(&format!("get save {key}")).exits(0).text(), text(&new) + "\n");
        let found = folder.run("diff save.bak save --json").exits(1).json();
        assert_eq!(found["differences"], json!([{ "path": key, "a": old, "b": new }]), "{dump}");

        set(&old).exits(0);
        assert_eq!(folder.run("diff save.bak save").exits(0).text(), "");
        assert!(folder.read("save") == original, "{dump}");
    }
}

#[test]
fn every_key_that_get_lists_can_be_asked_for() {
    for dump in ["agb/sram32k-filled.sav", "vortex/cli-blend.vtxmode"] {
        let folder = folder_of(dump);
        let all = folder.run("get save").exits(0);
        let keys: Vec<_> = all.text().lines().map(|line| line.split_once('=').unwrap().0).collect();
        assert!(keys.len() > 10);
        assert_eq!(folder.run(&format!("get save {}", keys.join(" "))).exits(0).text(), all.text());
    }
}

#[test]
fn a_wrong_key_or_value_names_its_place_and_changes_nothing() {
    let folder = folder_of("vortex/cli-default-gloves.vortex");
    folder
        .run("get save save.flag")
        .exits(1)
        .says("save: there is no \"flag\"; the keys are flags");
    folder.run("get save save.payload.plain.modes[99]").exits(1).says("the items are [0] to");
    folder.run(&format!("set save {BRIGHTNESS}=1 {BRIGHTNESS}x=1")).exits(1).says("brightnessx");
    folder.run(&format!("set save {BRIGHTNESS}=0x100")).exits(1).says(BRIGHTNESS);
    folder.run(&format!("set save {BRIGHTNESS}=bright")).exits(1).says(BRIGHTNESS);
    folder.run("set save save.flags={").exits(1).says("save.flags: invalid JSON");
    folder.run("set save save.flags").exits(2).says("KEY=VALUE");
    assert_eq!(folder.names(), ["save"]);
}

#[test]
fn a_damaged_file_is_read_with_a_warning_and_never_set() {
    let folder = folder_of("agb/sram32k-flip-data.sav");
    assert_eq!(folder.run("get save medium").exits(1).says("is damaged").text(), "sram32k\n");
    folder.run("set save blocks.0.reserved=1").exits(1).says("repair it first");

    let folder = folder_of("agb/sram32k-filled.sav");
    folder.run("set save blocks[0].body.global.slots=200").exits(1).says("would damage");
    assert_eq!(folder.names(), ["save"]);
}

#[test]
fn an_item_that_is_added_is_one_difference() {
    let folder = folder_of("proffie/small-ini-newest/presets.ini");
    let mut dump = folder.run("dump save").json();
    dump["data"]["payload"].as_array_mut().unwrap().insert(2, "#\u{1b}[2J".into());
    folder.pipe("build - -o longer", dump.to_string().as_bytes()).exits(0);
    let shown = "payload[2]: (nothing) -> \"#\\u001b[2J\"\n";
    assert_eq!(folder.run("diff save longer").exits(1).text(), shown);
    assert_eq!(folder.run("get longer payload[2]").text(), "#\\x1b[2J\n");
}

#[test]
fn saves_of_two_formats_are_not_compared() {
    let folder = Folder::with(&["agb/sram32k-filled.sav", "nethack/nh4-new.nhgame"]);
    folder.run("diff sram32k-filled.sav nh4-new.nhgame").exits(2).says("no fields in common");
}

//! The commands on the files of LED gloves.

use crate::*;

#[test]
fn inspect_explain_and_repair() {
    let folder = Folder::with(&[
        "vortex/duo-documented.hex.txt",
        "vortex/layout-15-multi-sparse-same.vtxmode",
        "vortex/cli-blend.vtxmode",
        "vortex/bad-duo-flip-slot-2.bin",
        "vortex/bad-flip-payload.vortex",
        "vortex/bad-pattern-54.vtxmode",
    ]);
    insta::assert_snapshot!(folder.transcript(&[
        "inspect duo-documented.hex.txt",
        "inspect layout-15-multi-sparse-same.vtxmode",
        "explain cli-blend.vtxmode --path payload.plain.mode.patterns.singles",
        "verify bad-duo-flip-slot-2.bin bad-pattern-54.vtxmode",
        "repair bad-duo-flip-slot-2.bin -o fixed.bin",
        "repair bad-flip-payload.vortex -o fixed.vortex",
    ]));
}

#[test]
fn an_edited_colour_changes_that_colour_alone() {
    let folder = Folder::with(&["vortex/random-gloves.vortex"]);
    let (mut dump, mut expected) = (
        folder.run("dump random-gloves.vortex").exits(0).json(),
        folder.run("vortex export random-gloves.vortex").json(),
    );
    let index = expected["modes"]
        .as_array()
        .unwrap()
        .iter()
        .position(|mode| mode["flags"] == 2 || mode["flags"] == 3)
        .unwrap();
    dump["data"]["save"]["payload"]["lz4"]["content"]["modes"][index]["patterns"]["singles"][1]["colours"]
        [0] = "123456".into();
    expected["modes"][index]["single_pats"][1]["colorset"][0] = "0x123456".into();
    folder.pipe("build - -o new.vortex", dump.to_string().as_bytes()).exits(0);
    assert_eq!(folder.run("vortex export new.vortex").json(), expected);

    dump["data"]["save"]["payload"]["lz4"]["content"]["modes"][index]["patterns"]["singles"][1]["colours"] =
        vec!["000000"; 9].into();
    folder
        .pipe("build - -o bad.vortex", dump.to_string().as_bytes())
        .exits(1)
        .says("singles[1].colours: expected 0 to 8");
}

#[test]
fn every_conversion_comes_back_the_same() {
    let folder = Folder::with(&["vortex/factory-handle-1.5.vortex"]);
    let modes =
        |file: &str| folder.run(&format!("vortex export {file}")).exits(0).json()["modes"].take();
    let expected = modes("factory-handle-1.5.vortex");
    folder.run("vortex convert factory-handle-1.5.vortex -o image.bin").exits(0);
    folder.run("vortex convert image.bin -o modes/").exits(0);
    let all: Vec<_> = (0..expected.as_array().unwrap().len())
        .map(|index| format!("modes/mode-{index:03}.vtxmode"))
        .collect();
    folder.run(&format!("vortex convert {} -o joined.vortex", all.join(" "))).exits(0);
    folder
        .pipe(
            "vortex import - -o linked.vortex",
            &folder.run("vortex export joined.vortex --link").stdout,
        )
        .exits(0);
    folder
        .pipe("vortex import - -o last.vortex", &folder.run("vortex export linked.vortex").stdout)
        .exits(0);
    assert_eq!(modes("last.vortex"), expected);
}

#[test]
fn a_devices_limits_stop_a_conversion_before_it_writes() {
    let folder = Folder::with(&["vortex/largest-mode-duo.vtxmode", "vortex/cli-blend.vtxmode"]);
    folder
        .run("vortex convert largest-mode-duo.vtxmode -o duo.bin")
        .exits(1)
        .says("a slot of the Duo has 76");
    folder
        .run("vortex convert cli-blend.vtxmode --device orbit -o orbit.bin")
        .exits(1)
        .says("--fit");
    assert_eq!(folder.names().len(), 2);
    folder.run("vortex convert cli-blend.vtxmode --device orbit --fit -o orbit.bin").exits(0);
}

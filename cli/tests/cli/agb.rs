//! The commands on Game Boy Advance saves.

use crate::*;

#[test]
fn inspect_and_repair() {
    let names = [
        "eeprom8k-long-meta",
        "eeprom8k-flip-global-id",
        "eeprom8k-two-valid-newer-data-bad",
        "eeprom8k-zeroed-data-block",
        "eeprom512-swapped",
    ];
    let folder = Folder::with(
        &names.map(|name| format!("agb/{name}.sav")).each_ref().map(|name| name.as_str()),
    );
    insta::assert_snapshot!(folder.transcript(&[
        "inspect eeprom8k-long-meta.sav",
        "inspect eeprom512-swapped.sav",
        "verify eeprom8k-flip-global-id.sav",
        "repair eeprom8k-flip-global-id.sav --in-place",
        "extract eeprom8k-two-valid-newer-data-bad.sav --slot 0 -o data",
        "repair eeprom8k-zeroed-data-block.sav --dry-run",
    ]));
    assert_eq!(
        folder.read("eeprom8k-flip-global-id.sav.bak"),
        savespec_snapshots::read(savespec_snapshots::dump("agb/eeprom8k-flip-global-id.sav"))
    );
}

#[test]
fn new_put_extract_erase() {
    let folder = Folder::with(&[]);
    folder.write("data", [7; 300]);
    folder.write("menu", "Forest");
    folder.run("agb new --medium sram32k --id demo --slots 2 -o a.sav").exits(0);
    let fresh = folder.read("a.sav");
    folder.run("agb put a.sav data --slot 1").exits(2).says("--medium");
    folder.run("agb put a.sav data --slot 1 --medium sram32k --dry-run").exits(0);
    assert_eq!(folder.read("a.sav"), fresh);
    folder
        .run("agb put a.sav data --slot 1 --metadata menu --medium sram32k")
        .exits(0)
        .says("a.sav.bak");
    assert_eq!(folder.run("extract a.sav --slot 1 -o -").exits(0).stdout, [7; 300]);
    folder.run("agb put a.sav menu --slot 1").exits(0).says("a.sav.bak2");
    assert_eq!(folder.run("extract a.sav --slot 1 --metadata -o -").exits(0).text(), "Forest");
    folder.run("agb erase a.sav --slot 1").exits(0);
    folder.run("extract a.sav --slot 1 -o -").exits(1).says("empty");
}

#[test]
fn convert_gives_the_recorded_shapes() {
    let folder = Folder::with(&[
        "agb/eeprom8k-filled.sav",
        "agb/eeprom8k-swapped.sav",
        "agb/eeprom8k-padded-32k-00.sav",
    ]);
    for (flags, shape) in [
        ("--word-order swapped", "eeprom8k-swapped.sav"),
        ("--pad-to 32K --pad-with 0", "eeprom8k-padded-32k-00.sav"),
    ] {
        assert_eq!(
            folder.run(&format!("agb convert eeprom8k-filled.sav {flags} -o -")).exits(0).stdout,
            folder.read(shape)
        );
        assert_eq!(
            folder.run(&format!("agb convert {shape} --bare -o -")).exits(0).stdout,
            folder.read("eeprom8k-filled.sav")
        );
    }
    folder
        .write("3ds.sav", [&b".SAV"[..], &[9; 508], &folder.read("eeprom8k-swapped.sav")].concat());
    assert_eq!(
        folder.run("agb convert 3ds.sav --bare -o -").exits(0).stdout,
        folder.read("eeprom8k-filled.sav")
    );
}

#[test]
fn an_edited_dump_gets_both_checksums() {
    let folder = Folder::with(&["agb/eeprom512-filled.sav"]);
    let mut dump = folder.run("dump eeprom512-filled.sav").exits(0).json();
    let data = &mut dump["data"]["blocks"]["3"]["body"]["data"];
    *data = format!("c0ffee{}", &data.as_str().unwrap()[6..]).into();
    folder.pipe("build - -o new.sav", dump.to_string().as_bytes()).exits(0);
    assert!(folder.run("extract new.sav -o -").exits(0).stdout.starts_with(b"\xc0\xff\xee"));
}

fn with_cases(names: &[&str]) -> Folder {
    let folder = Folder::with(&["agb/sram32k-filled.sav"]);
    for name in names {
        folder.write(
            name,
            savespec_snapshots::read(savespec_snapshots::case(&format!("agb/{name}"))),
        );
    }
    folder
}

#[test]
fn bad_dumps_and_containers() {
    let folder =
        with_cases(&["half-dump.sav", "stuck-line.sav", "two-bits.sav", "rzip.srm", "shifted.sav"]);
    insta::assert_snapshot!(folder.transcript(&[
        "verify half-dump.sav rzip.srm shifted.sav",
        "repair half-dump.sav --in-place",
        "repair stuck-line.sav --in-place",
        "repair half-dump.sav --accept-loss --dry-run",
        "repair two-bits.sav --dry-run",
        "agb merge half-dump.sav stuck-line.sav two-bits.sav -o merged.sav",
    ]));
}

#[test]
fn the_order_of_keys_in_a_dump_does_not_matter() {
    let folder = with_cases(&["key-order.json"]);
    folder.run("build key-order.json -o built.sav").exits(0);
    folder.run("verify built.sav").exits(0);
}

#[test]
fn get_set_and_diff_by_slot() {
    let folder = Folder::with(&["agb/sram32k-filled.sav"]);
    let data = folder.run("extract sram32k-filled.sav --slot 1 -o -").exits(0).stdout;
    let in_hex: String = data.iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(folder.run("get sram32k-filled.sav slots[1].data").exits(0).text(), in_hex + "\n");

    folder.run("set sram32k-filled.sav slots[1].data=0102 -o b.sav").exits(0);
    assert_eq!(folder.run("extract b.sav --slot 1 -o -").exits(0).stdout, [1, 2]);
    let differences = folder.run("diff sram32k-filled.sav b.sav").exits(1).text().to_string();
    assert!(differences.starts_with("slots[1].data: "), "{differences}");
    assert!(differences.lines().skip(1).all(|line| line.starts_with("blocks.")), "{differences}");

    folder.run("agb erase b.sav --slot 1").exits(0);
    folder.run("set b.sav slots[1].metadata=11").exits(0);
    assert_eq!(folder.run("extract b.sav --slot 1 --metadata -o -").exits(0).stdout, [0x11]);
    folder.run("set b.sav slots[1].status=empty").exits(2).says("slots[N].data");
}

#[test]
fn a_change_warns_that_the_signature_of_a_3ds_is_stale() {
    let folder = Folder::with(&["agb/sram32k-filled.sav"]);
    folder.write(
        "3ds.sav",
        [&b".SAV"[..], &[0xff; 508], &folder.read("sram32k-filled.sav")].concat(),
    );
    assert!(!folder.run("repair 3ds.sav --dry-run").exits(0).text().contains("signature"));
    for change in ["agb erase 3ds.sav --slot 0", "set 3ds.sav blocks.0.body.global.padding=01"] {
        folder.run(change).exits(0).says("signature");
    }
}

//! Saves of the built-in formats in gzip, zip and hex text, and checksums after a hex editor.

use std::io::Cursor;

use savespec_snapshots::{dump, read};

use crate::*;

fn gzip(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

/// An archive of dumps, each under a name of its own.
fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, file) in files {
        writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(&read(dump(file))).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn hex_rows(content: &[u8]) -> Vec<u8> {
    let row = |(index, bytes)| format!("{:08x}: {}\n", index * 16, hex::encode::<&[u8]>(bytes));
    content.chunks(16).enumerate().map(row).collect::<String>().into()
}

#[test]
fn each_format_is_read_in_each_wrapper() {
    let files = [
        "nethack/nh4-tiny.nhgame",
        "agb/sram32k-filled.sav",
        "proffie/small-ini-newest/presets.ini",
        "vortex/random-orbit.vortex",
    ];
    for file in files {
        let (format, name) = (file.split('/').next().unwrap(), file.rsplit('/').next().unwrap());
        let folder = Folder::with(&[file]);
        let bytes = folder.read(name);
        folder.write("gzip", gzip(&bytes));
        folder.write("zip", zip(&[(name, file)]));
        folder.write("text", hex_rows(&bytes));
        let payload = |path| folder.run(&format!("extract {path} --slot 0 -o -")).exits(0).stdout;
        for wrapper in ["gzip", "zip", "text"] {
            let verdict = folder.run(&format!("verify {wrapper} --json")).exits(0).json();
            assert_eq!(verdict["format"], format, "{wrapper}");
            folder.run(&format!("explain {wrapper}")).exits(0);
            assert!(payload(wrapper) == payload(name), "{file} in {wrapper}");
        }
        folder.pipe("verify -", &gzip(&bytes)).exits(0).says("in gzip");
    }
}

#[test]
fn a_repair_in_place_keeps_the_wrapper_and_a_backup() {
    let folder = Folder::with(&["nethack/nh4-torn-diff.nhgame"]);
    let packed = gzip(&folder.read("nh4-torn-diff.nhgame"));
    folder.write("log.gz", &packed);
    folder.run("repair nh4-torn-diff.nhgame --in-place").exits(0);
    folder.run("repair log.gz --in-place").exits(0).says("in gzip");
    assert!(folder.read("log.gz.bak") == packed && folder.read("log.gz").starts_with(&packed[..3]));
    folder.run("diff log.gz nh4-torn-diff.nhgame").exits(0);
}

#[test]
fn the_saves_of_an_archive_have_paths_into_it() {
    let folder = Folder::with(&[]);
    let archive = zip(&[
        ("card/presets.ini", "proffie/small-ini-newest/presets.ini"),
        ("card/PRESETS.TMP", "proffie/small-ini-newest/presets.tmp"),
        ("game.sav", "agb/sram32k-filled.sav"),
    ]);
    folder.write("all.zip", &archive);
    let verdicts = folder.run("verify all.zip --json").exits(0).json_lines();
    let paths: Vec<_> = verdicts.iter().map(|verdict| &verdict["path"]).collect();
    assert_eq!(paths, ["all.zip/card/presets.ini", "all.zip/game.sav"]);
    assert_eq!(folder.run("verify . --json").exits(0).json_lines().len(), 2);
    folder.run("dump all.zip").exits(2).says("name one, such as all.zip/card/presets.ini");
    folder.run("repair . --in-place").exits(1).says("no saves");

    folder.run("proffie set all.zip/card/presets.ini presets[0].name=Zipped").exits(0);
    let name = folder.run("proffie get all.zip/card/presets.ini presets[0].name").exits(0);
    assert_eq!(name.text(), "Zipped\n");
    folder.run("verify all.zip/game.sav").exits(0);
    assert!(folder.names() == ["all.zip", "all.zip.bak"] && folder.read("all.zip.bak") == archive);
}

#[test]
fn an_edit_with_a_hex_editor_is_resealed() {
    // Each offset is that of a value which its program takes any other for.
    let edits = [
        ("agb/sram32k-filled.sav", (32 << 10) - 100),
        ("proffie/small-ini-newest/presets.ini", 560),
        ("vortex/small-uncompressed.vortex", 15),
        ("vortex/duo-documented.bin", 15),
    ];
    for (file, offset) in edits {
        let folder = Folder::with(&[]);
        let name = file.rsplit('/').next().unwrap();
        let mut edited = read(dump(file));
        edited[offset] ^= 1;
        folder.write(name, &edited);
        folder.run(&format!("verify {name}")).exits(1);
        folder.run(&format!("repair {name} --reseal --in-place")).exits(0).says("done:");
        let resealed = folder.read(name);
        let changed = resealed.iter().zip(&edited).filter(|(new, old)| new != old).count();
        assert!(resealed[offset] == edited[offset] && (1..=8).contains(&changed), "{file}");
    }
}

//! U-Boot environments, judged by what `mkenvimage` wrote and by `fw_printenv`.

use std::fs;
use std::process::Command;

use savespec_gallery::ubootenv::Image;

use crate::support::*;

/// The size of one copy in every sample.
const COPY: usize = 0x400;

/// The value of `greeting` in the samples whose names end in `-longer.bin`.
const LONGER: &str = "hello, and welcome";

/// The variables as `fw_printenv` lists them. It refuses a copy whose CRC is wrong.
fn print_env(image: &[u8]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let image_path = folder.path().join("image.bin");
    fs::write(&image_path, image).unwrap();

    let config_path = folder.path().join("fw_env.config");
    let offsets = (0..image.len()).step_by(COPY);
    let lines = offsets.map(|offset| format!("{} {offset:#x} {COPY:#x}\n", image_path.display()));
    fs::write(&config_path, lines.collect::<String>()).unwrap();

    let output = Command::new("fw_printenv").arg("--config").arg(config_path).output();
    let output = output.expect("fw_printenv is installed");
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn samples_round_trip() {
    for file in samples("ubootenv") {
        assert_round_trip::<Image>(&file);
    }
}

#[test]
fn a_longer_value_gives_what_mkenvimage_writes() {
    for shape in ["single", "single-zero-filled", "single-big-endian", "redundant-big-endian"] {
        let file = sample(&format!("ubootenv/{shape}.bin"));
        let edited = with_text::<Image>(&file, "hello", LONGER);
        assert_same_bytes(&edited, &sample(&format!("ubootenv/{shape}-longer.bin")));
    }
}

#[test]
fn an_edit_leaves_the_older_copy_alone() {
    let file = sample("ubootenv/two-copies-set-once.bin");
    let edited = with_text::<Image>(&file, "welcome", LONGER);
    assert_same_bytes(&edited[..COPY], &file[..COPY]);

    let file = sample("ubootenv/two-copies-set-twice.bin");
    let edited = with_text::<Image>(&file, "5", "500");
    assert_same_bytes(&edited[COPY..], &file[COPY..]);
}

#[test]
#[ignore = "needs fw_printenv; .ci/run installs that"]
fn fw_printenv_finds_the_longer_value() {
    let cases = [
        (sample("ubootenv/single.bin"), "greeting", "hello"),
        (sample("ubootenv/single-zero-filled.bin"), "greeting", "hello"),
        (sample("ubootenv/two-copies-set-once.bin"), "greeting", "welcome"),
        (sample("ubootenv/two-copies-set-twice.bin"), "bootdelay", "5"),
    ];
    for (file, name, old_value) in cases {
        let before = print_env(&file);
        let old_line = format!("{name}={old_value}\n");
        assert!(before.contains(&old_line), "{before}");

        let edited = with_text::<Image>(&file, old_value, LONGER);
        assert_eq!(print_env(&edited), before.replace(&old_line, &format!("{name}={LONGER}\n")));
    }
}

#[test]
fn explained() {
    insta::assert_snapshot!(explain::<Image>(&sample("ubootenv/two-copies-set-once.bin")));
}

#[test]
fn damaged_files_keep_the_round_trips() {
    assert_survives_damage::<Image>(&sample("ubootenv/two-copies-set-once.bin"));
}

#[test]
fn generated_values_round_trip() {
    savespec::roundtrip::seeded::<Image>(1, 20);
}

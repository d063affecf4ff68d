//! The fuzz targets as ordinary tests, and that they leave nothing out.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use savespec_formats::table::FORMATS;
use savespec_snapshots::fuzz::{TARGETS, reached_types};
use savespec_snapshots::read;

fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder).read_dir().unwrap();
    entries
        .map(|entry| entry.unwrap().path())
        .flat_map(|path| if path.is_dir() { files_in(path) } else { vec![path] })
        .collect()
}

#[test]
fn every_format_has_a_target_and_every_target_a_file() {
    for format in FORMATS {
        assert!(
            TARGETS.iter().any(|target| target.formats.contains(&format.name())),
            "no target for {}",
            format.name()
        );
    }
    let files: BTreeSet<_> = files_in("fuzz/fuzz_targets")
        .iter()
        .map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned())
        .collect();
    assert_eq!(files, TARGETS.iter().map(|target| target.name.into()).collect());
}

#[test]
fn every_declared_type_is_reached() {
    let (reached, mut declared) = (reached_types(), 0);
    for path in files_in("spec/src").iter().filter(|path| path.to_string_lossy().contains("layout"))
    {
        for line in String::from_utf8(read(path))
            .unwrap()
            .split("#[savespec::format]")
            .skip(1)
            .filter_map(|rest| rest.lines().find(|line| line.starts_with("pub ")))
        {
            let name = line.split(|c: char| !c.is_alphanumeric()).nth(2).unwrap();
            assert!(reached.contains(&format!("\n## {name}\n")), "{name} in {}", path.display());
            declared += 1;
        }
    }
    assert!(declared > 50);
}

#[test]
fn the_seeds_pass() {
    for target in TARGETS {
        let seeds = (target.seeds)();
        assert!(seeds.len() > 10, "{}", target.name);
        seeds.iter().for_each(|seed| (target.run)(seed));
    }
}

#[test]
fn past_findings_stay_fixed() {
    for path in files_in("fuzz/regressions") {
        let target =
            TARGETS.iter().find(|target| path.parent().unwrap().ends_with(target.name)).unwrap();
        println!("{}", path.display());
        (target.run)(&read(&path));
    }
}

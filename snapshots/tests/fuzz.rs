//! The fuzz targets as ordinary tests, and that they leave nothing out.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use savespec_snapshots::fuzz::{TARGETS, formats_exercised_by, reached_types};
use savespec_snapshots::read;

fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder).read_dir().unwrap();
    entries
        .map(|entry| entry.unwrap().path())
        .flat_map(|path| if path.is_dir() { files_in(path) } else { vec![path] })
        .collect()
}

#[test]
fn every_target_has_a_file_that_runs_it() {
    let mut names = BTreeSet::new();
    for path in files_in("fuzz/fuzz_targets") {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let source = std::fs::read_to_string(&path).unwrap();
        assert!(source.contains(&format!("fuzz::{name}(data)")), "{}", path.display());
        names.insert(name);
    }
    assert_eq!(names, TARGETS.iter().map(|target| target.name.into()).collect());
}

#[test]
fn every_declared_type_is_reached() {
    let (reached, mut declared) = (reached_types(), 0);
    for path in files_in("spec/src") {
        let source = std::fs::read_to_string(&path).unwrap();
        let code: Vec<_> = source.lines().filter(|line| !line.trim().starts_with("//")).collect();
        for declaration in code.join("\n").split("#[savespec::format]").skip(1) {
            let mut words = declaration.split(|c: char| !c.is_alphanumeric() && c != '_');
            words.find(|word| ["struct", "enum"].contains(word)).unwrap();
            let name = words.next().unwrap();
            assert!(reached.contains(&format!("\n## {name}\n")), "{name} in {}", path.display());
            declared += 1;
        }
    }
    assert!(declared > 50);
}

#[test]
fn the_seeds_pass_and_every_format_has_a_target_of_its_own() {
    let mut with_own_target = BTreeSet::new();
    for target in TARGETS {
        let seeds = (target.seeds)();
        assert!(seeds.len() > 10, "{}", target.name);
        let formats = formats_exercised_by(|| seeds.iter().for_each(|seed| (target.run)(seed)));
        // A target for any file meets every format, but goes deep into none.
        if formats.len() == 1 {
            with_own_target.extend(formats);
        }
    }
    assert_eq!(
        with_own_target,
        savespec_snapshots::formats().iter().map(|format| format.name()).collect()
    );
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

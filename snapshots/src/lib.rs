//! Finds the recorded dumps and their verdicts, for tests and benchmarks.

pub mod agb;
pub mod fuzz;
mod generated;
pub mod ledger;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

pub use generated::{assert_explained, assert_rebuilt};
use savespec::Limits;
use savespec::save::{self, SaveFormat, Source};
use serde_json::Value;
use sha2::{Digest, Sha256};

/// The variable that names another corpus: a folder with one folder for each format.
const CORPUS: &str = "SAVESPEC_CORPUS";

/// The path of a committed dump, such as `nethack/nh4-tiny.nhgame`.
pub fn dump(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("dumps").join(name)
}

/// The path of a file in `cases/`.
pub fn case(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("cases").join(name)
}

/// The bytes of a file.
///
/// # Panics
/// If it cannot be read.
pub fn read(path: impl AsRef<Path>) -> Vec<u8> {
    fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// The SHA-256 of some bytes, as the verdicts spell it.
pub fn sha256(bytes: &[u8]) -> String {
    hex::encode(Sha256::digest(bytes))
}

/// A recorded case: a verdict of the real program, and the files beside it.
pub struct Case {
    /// The verdict's file name without `.expect.json`, or its folder's name.
    pub name: String,
    /// The folder of the verdict.
    pub folder: PathBuf,
    /// The verdict.
    pub expect: Value,
}

impl Case {
    /// The path of the case's file with this extension.
    pub fn path(&self, extension: &str) -> PathBuf {
        self.folder.join(format!("{}.{extension}", self.name))
    }
}

/// Runs `check` on every case of a format that `wanted` accepts, in the committed dumps or in the
/// corpus that `SAVESPEC_CORPUS` names.
///
/// # Panics
/// After all have run, if any check panicked; and if there is no such case.
pub fn for_each_case(format: &str, wanted: impl Fn(&Case) -> bool, check: impl Fn(&Case)) {
    let root = std::env::var_os(CORPUS).map_or_else(|| dump(""), PathBuf::from).join(format);
    let mut cases = Vec::new();
    collect(&root, &mut cases);
    cases.retain(wanted);
    assert!(!cases.is_empty(), "no cases in {}", root.display());
    let fails = |case: &&Case| {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(case)))
            .inspect_err(|_| eprintln!("in {}", case.name))
            .is_err()
    };
    let failed: Vec<_> = cases.iter().filter(fails).map(|case| &case.name).collect();
    assert!(failed.is_empty(), "{} of {} cases failed: {failed:?}", failed.len(), cases.len());
    println!("{} cases in {}", cases.len(), root.display());
}

fn collect(folder: &Path, cases: &mut Vec<Case>) {
    let entries =
        fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<_> = entries.map(|entry| entry.expect("a readable folder").path()).collect();
    paths.sort();
    for path in paths {
        let name_of =
            |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if path.is_dir() {
            collect(&path, cases);
        } else if let Some(stem) = name_of(&path).strip_suffix("expect.json") {
            let name = stem.strip_suffix('.').map_or_else(|| name_of(folder), String::from);
            let expect = serde_json::from_slice(&read(&path)).expect("a verdict in JSON");
            cases.push(Case { name, folder: folder.into(), expect });
        }
    }
}

/// The built-in formats, with their default options.
pub fn formats() -> &'static [&'static dyn SaveFormat] {
    static FORMATS: LazyLock<Vec<&dyn SaveFormat>> = LazyLock::new(|| {
        savespec_formats::formats().into_iter().map(|format| &*Box::leak(format)).collect()
    });
    &FORMATS
}

/// The built-in format called `name`.
pub fn format(name: &str) -> &'static dyn SaveFormat {
    save::find(formats(), name).unwrap()
}

/// The built-in format of a file.
pub fn detect(source: &Source, limits: &Limits) -> savespec::Result<&'static dyn SaveFormat> {
    save::detect(formats(), source, limits).map(|save| save.format)
}

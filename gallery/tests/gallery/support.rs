//! Sample files, and the checks and edits that all formats share.

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::{env, fs};

use savespec::json::{self, Dump, Value};
use savespec::render::{Explainer, Style};
use savespec::{Format, roundtrip};

/// The name that the dumps give their format. Any will do, as long as building expects the same.
const FORMAT: &str = "sample";

fn samples_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("samples")
}

/// Reads a file and prints its path, so that the output of a failed test ends with the culprit.
fn read(path: &Path) -> Vec<u8> {
    println!("reading {}", path.display());
    fs::read(path).expect("the file can be read")
}

/// One sample, such as `zip/java.jar`.
pub fn sample(path: &str) -> Vec<u8> {
    read(&samples_folder().join(path))
}

/// Every sample of a format, but for those with the given file names.
pub fn samples_except(format: &str, left_out: &[&str]) -> impl Iterator<Item = Vec<u8>> + use<> {
    let entries = fs::read_dir(samples_folder().join(format)).expect("the format has a folder");
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| !left_out.iter().any(|name| path.ends_with(name)));
    paths.sort();
    assert!(paths.len() >= 2, "{format} needs at least two samples");
    paths.into_iter().map(|path| read(&path))
}

/// Every sample of a format.
pub fn samples(format: &str) -> impl Iterator<Item = Vec<u8>> + use<> {
    samples_except(format, &[])
}

/// A real player's save, such as `ps1/sotn.mcr`. These may not be distributed with the project.
pub fn real_save(path: &str) -> Vec<u8> {
    let folder = env::var_os("SAVESPEC_GALLERY_SAVES");
    let folder = folder.expect("SAVESPEC_GALLERY_SAVES names the folder of real saves");
    read(&Path::new(&folder).join(path))
}

/// Checks that a file has no fault, has every bit in one field, and survives a trip through JSON.
pub fn assert_round_trip<T: Format + Debug + PartialEq>(file: &[u8]) {
    let value = parse::<T>(file);
    let examined = T::examine(file);
    assert_eq!(examined.errors, []);
    assert!(examined.value.as_ref() == Some(&value), "examining gives another value than reading");
    roundtrip::assert_covers(&examined.span, 0, file.len() as u64 * 8);

    let dump = json::dump(FORMAT, &value);
    let rebuilt = json::build::<T>(FORMAT, dump.as_bytes()).expect("the dump builds");
    assert_same_bytes(&rebuilt, file);
}

/// Checks both round trips on copies of a file in which a few bytes are changed.
pub fn assert_survives_damage<T: Format + Debug + PartialEq>(file: &[u8]) {
    const COPIES: usize = 40;

    for noise in roundtrip::inputs(1, COPIES) {
        let mut damaged = file.to_vec();
        let (changes, _) = noise.as_chunks::<3>();
        for [low, high, byte] in changes.iter().take(1 + noise.len() % 3) {
            damaged[usize::from(u16::from_le_bytes([*low, *high])) % file.len()] = *byte;
        }
        roundtrip::check::<T>(&damaged);
    }
}

/// Like `assert_eq!`, but names the first difference instead of printing two whole files.
#[track_caller]
pub fn assert_same_bytes(actual: &[u8], expected: &[u8]) {
    let difference = actual.iter().zip(expected).position(|(left, right)| left != right);
    assert_eq!(difference, None, "the offset of the first byte that differs");
    assert_eq!(actual.len(), expected.len(), "the length");
}

fn parse<T: Format>(file: &[u8]) -> T {
    T::from_bytes(file).unwrap_or_else(|error| panic!("the file does not read: {error}"))
}

/// The JSON that a user would edit.
pub fn to_json<T: Format>(file: &[u8]) -> Value {
    json::to_value(&parse::<T>(file))
}

/// The file that edited JSON describes. It must itself read without a fault.
pub fn build<T: Format>(data: Value) -> Vec<u8> {
    let dump = Dump::new(FORMAT, data).to_text();
    let built = json::build::<T>(FORMAT, dump.as_bytes());
    let built = built.unwrap_or_else(|error| panic!("the edited dump does not build: {error}"));
    assert_eq!(T::examine(&built).errors, []);
    built
}

/// Every string value in `json`, at any depth.
fn strings(json: &mut Value) -> Vec<&mut String> {
    match json {
        Value::String(text) => vec![text],
        Value::Array(items) => items.iter_mut().flat_map(strings).collect(),
        Value::Object(entries) => entries.values_mut().flat_map(strings).collect(),
        _ => Vec::new(),
    }
}

/// Replaces every string value that equals `old`, and fails if there is none.
pub fn replace(json: &mut Value, old: &str, new: &str) {
    let mut matches = strings(json);
    matches.retain(|text| *text == old);
    assert!(!matches.is_empty(), "the JSON has no string {old:?}");
    for text in matches {
        *text = new.to_owned();
    }
}

/// The file that results from replacing a string in the JSON of `file`.
pub fn with_text<T: Format>(file: &[u8], old: &str, new: &str) -> Vec<u8> {
    let mut json = to_json::<T>(file);
    replace(&mut json, old, new);
    build::<T>(json)
}

/// The same for a field of bytes, which JSON shows in hex.
pub fn with_bytes<T: Format>(file: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    with_text::<T>(file, &hex::encode(old), &hex::encode(new))
}

/// The fields of a file with their offsets, for a snapshot.
pub fn explain<T: Format>(file: &[u8]) -> String {
    Explainer::to_string::<T>(Style::Snapshot, file)
}

/// Content that is longer than a tar block, even when it is compressed.
pub fn long_content() -> Vec<u8> {
    let lines = (0..400_u32).map(|number| format!("{}\n", number.pow(3)));
    lines.collect::<String>().into_bytes()
}

//! Vortex files against the verdicts of the engine.

mod conversions;
mod storage;
mod verdicts;

use std::path::PathBuf;

use savespec::Limits;
use savespec::save::{SaveFormat, Source};
use savespec::storage::Directory;
use savespec_formats::vortex::{self, Document, Save, text};
use savespec_snapshots::{Case, dump, for_each_case, read};
use serde_json::Value;

fn path(case: &Case) -> PathBuf {
    ["vortex", "vtxmode", "bin", "json", "txt"]
        .into_iter()
        .map(|extension| case.path(extension))
        .find(|path| path.exists())
        .unwrap()
}

fn open(path: impl AsRef<std::path::Path>) -> Document {
    vortex::Document::read(&Directory::source(path), &Limits::DEFAULT).unwrap()
}

fn recorded(name: &str) -> Document {
    open(dump("vortex").join(name))
}

/// Every case that is a save, a mode or storage, apart from storage that was never written.
fn each_file(wanted: impl Fn(&Case) -> bool, check: impl Fn(&Case, Document)) {
    let is_binary =
        |case: &Case| matches!(case.expect["kind"].as_str(), Some("save" | "mode" | "storage"));
    let is_blank = |case: &Case| {
        read(path(case))
            .split_first()
            .is_some_and(|(first, rest)| rest.iter().all(|byte| byte == first))
    };
    for_each_case(
        "vortex",
        |case| is_binary(case) && !is_blank(case) && wanted(case),
        |case| check(case, open(path(case))),
    );
}

fn is_accepted_original(case: &Case) -> bool {
    case.expect["ok"] == true && case.expect["derived_from"].is_null()
}

/// The engine's JSON without the version keys.
fn exported(save: &Save, is_mode: bool) -> Value {
    let defaults = save.header.version.defaults_or(None);
    let mut json = if is_mode {
        text::mode_json(&save.modes[0], defaults)
    } else {
        text::save_json(save, defaults)
    };
    json.as_object_mut().unwrap().retain(|key, _| !key.starts_with("version"));
    json
}

fn verdict(expect: &Value) -> &Value {
    expect.get("save").unwrap_or(&expect["mode"])
}

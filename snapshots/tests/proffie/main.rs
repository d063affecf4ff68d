//! ProffieOS saves against the verdicts of the firmware.

mod changes;
mod store;
mod verdicts;

use std::path::PathBuf;

use savespec_formats::proffie::{Dialect, Firmware, Pair, Side};
use savespec_snapshots::{Case, dump, for_each_case, read};
use serde_json::Value;

fn path(case: &Case, side: Side) -> Option<PathBuf> {
    let mut names = case.expect["files"].as_object().unwrap().keys();
    let wanted = format!("{}.{}", case.expect["base"].as_str().unwrap(), side.extension());
    names.find(|name| name.eq_ignore_ascii_case(&wanted)).map(|name| case.folder.join(name))
}

fn pair(case: &Case) -> Pair {
    let dialect =
        if case.expect["base"] == "presets" { Dialect::Presets } else { Dialect::Numeric };
    Pair::new(dialect, path(case, Side::Ini).map(read), path(case, Side::Tmp).map(read))
}

/// Each firmware that judged a case, with its verdict.
fn verdicts(case: &Case) -> Vec<(Firmware, &Value)> {
    let versions = [(false, &case.expect), (true, &case.expect["v6"])]
        .into_iter()
        .filter(|(_, verdicts)| verdicts.is_object());
    let builds = versions.flat_map(|(is_version_6, verdicts)| {
        [false, true].map(|keeps| {
            let mut firmware =
                Firmware::strict(case.expect["firmware_install_time"].as_str().unwrap());
            (firmware.keeps, firmware.is_version_6) = (keeps, is_version_6);
            (
                firmware,
                &verdicts[if keeps && verdicts["keep"] != "same" { "keep" } else { "strict" }],
            )
        })
    });
    builds.collect()
}

fn recorded(name: &str) -> Case {
    let folder = dump("proffie").join(name);
    Case {
        name: name.into(),
        expect: serde_json::from_slice(&read(folder.join("expect.json"))).unwrap(),
        folder,
    }
}

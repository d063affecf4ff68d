//! Reading.

use savespec::Limits;
use savespec::Text;
use savespec::storage::Directory;
use savespec_snapshots::{assert_explained, assert_rebuilt, sha256};
use serde_json::json;

use crate::*;

/// The variables of the firmware that gave the verdicts.
fn variables(verdict: &Value) -> Vec<(&str, f32)> {
    let default = |key: &str| match key {
        "clash_threshold" => 3.0,
        "dimming" => 16384.0,
        _ if key == "volume" || key.starts_with("blade") => -1.0,
        _ => 0.0,
    };
    verdict["values"]
        .as_object()
        .into_iter()
        .flatten()
        .map(|(key, _)| (key.as_str(), default(key)))
        .collect()
}

#[test]
fn the_choice_and_the_content_are_the_firmwares() {
    for_each_case(
        "proffie",
        |_| true,
        |case| {
            let pair = pair(case);
            for (firmware, verdict) in verdicts(case) {
                let loaded = pair.load(&firmware);
                assert_eq!(
                    loaded.as_ref().and_then(|loaded| path(case, loaded.side)),
                    verdict["chosen"].as_str().map(|name| case.folder.join(name))
                );
                let Some(loaded) = loaded else { continue };
                assert_eq!(
                    (loaded.is_plain, sha256(loaded.payload).as_str()),
                    (verdict["mode"] == "plain", verdict["payload_sha256"].as_str().unwrap())
                );
                assert!(firmware.is_version_6 || verdict["iteration"] == loaded.iteration);

                let latin = |text: &Text| text.iter().copied().map(char::from).collect::<String>();
                let presets = loaded.content.presets.iter().map(|preset| {
                    let styles: Value = preset.styles.iter().map(latin).collect();
                    json!({
                        "font": latin(&preset.font),
                        "track": latin(&preset.track),
                        "styles": styles,
                        "name": latin(&preset.name),
                        "variation": preset.variation,
                    })
                });
                assert_eq!(
                    presets.collect::<Vec<_>>(),
                    verdict["presets"].as_array().cloned().unwrap_or_default()
                );
                for (key, default) in variables(verdict) {
                    let value = loaded
                        .content
                        .values
                        .iter()
                        .find(|(known, _)| known == key)
                        .map_or(default, |(_, value)| *value);
                    assert_eq!(value, verdict["values"][key].as_f64().unwrap() as f32, "{key}");
                }
            }
        },
    );
}

#[test]
fn saving_without_a_change_is_the_firmwares_next_save() {
    for_each_case(
        "proffie",
        |_| true,
        |case| {
            for (firmware, verdict) in
                verdicts(case).into_iter().filter(|(_, verdict)| verdict["next_save"].is_array())
            {
                let (pair, expected) = (pair(case), &verdict["next_save"][0]);
                let (side, iteration) = pair.next_save(&firmware);
                assert!(
                    expected["file"].as_str().unwrap().to_lowercase().ends_with(side.extension())
                        && expected["iteration"] == iteration
                );
                let Some(content) =
                    pair.load(&firmware).map(|loaded| loaded.content.resaved(&variables(verdict)))
                else {
                    continue;
                };
                let mut saved = pair.clone();
                saved.save(&content, &firmware).unwrap();
                let alone = Pair::new(content.dialect, saved.file(side).map(Vec::from), None);
                let written = alone.load(&firmware).unwrap();
                assert_eq!(
                    (written.iteration, sha256(written.payload).as_str()),
                    (iteration, expected["payload_sha256"].as_str().unwrap())
                );
            }
        },
    );
}

#[test]
fn damage_is_found_and_healthy_pairs_are_sound() {
    for_each_case(
        "proffie",
        |case| case.name != "no-files",
        |case| {
            let (firmware, verdict) = &verdicts(case)[0];
            let findings = pair(case).check(firmware);
            let is_sound = !findings.iter().any(|(_, finding)| finding.is_error());
            let files = || case.expect["files"].as_object().unwrap().values();
            if verdict["chosen"].is_null() || files().any(|file| file["checksum_ok"] == false) {
                assert!(!is_sound);
            } else if case.expect["origin"] == "written" {
                assert!(is_sound, "{findings:?}");
            }
        },
    );
}

#[test]
fn every_file_is_recognised_explained_and_rebuilt() {
    for_each_case(
        "proffie",
        |_| true,
        |case| {
            for path in Side::BOTH.into_iter().filter_map(|side| path(case, side)) {
                let format =
                    savespec_snapshots::detect(&Directory::source(&path), &Limits::DEFAULT)
                        .unwrap();
                assert_eq!(format.name(), "proffie");
                assert_explained(format, &read(&path));
                if format
                    .inspect(&Directory::source(&path).alone(), &Limits::DEFAULT)
                    .unwrap()
                    .verification
                    .is_sound()
                {
                    assert_rebuilt(format, &read(&path));
                }
            }
        },
    );
}

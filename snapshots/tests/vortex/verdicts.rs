//! Reading, checking and repairing.

use savespec::Severity;
use savespec_formats::vortex::{Defaults, PATTERNS};
use savespec_snapshots::{assert_explained, assert_rebuilt};

use crate::*;

#[test]
fn what_the_engine_wrote_exports_as_it_does() {
    each_file(is_accepted_original, |case, document| {
        assert_eq!(
            (document.is_mode(), document.image().is_some()),
            (case.expect["kind"] == "mode", case.expect["kind"] == "storage")
        );
        assert_eq!(&exported(&document.save().unwrap(), document.is_mode()), verdict(&case.expect));
    });
}

#[test]
fn what_it_refuses_is_damaged_and_what_it_tolerates_is_reported() {
    let well_formed = ["no-modes", "over-4096-orbit", "bad-mode-named-as-save"];
    each_file(
        |_| true,
        |case, document| {
            assert_eq!(
                savespec_snapshots::detect(&Directory::source(path(case)), &Limits::DEFAULT)
                    .unwrap()
                    .name(),
                "vortex"
            );
            let is_known =
                savespec_snapshots::detect(&Source::memory(document.bytes()), &Limits::DEFAULT)
                    .is_ok();
            assert!(is_known || document.bytes().len() <= 12, "not recognised without its name");
            let worst = document.check(None).iter().map(|finding| finding.severity).max();
            match (case.expect["ok"] == true, &*case.name) {
                (false, name) if well_formed.contains(&name) => {
                    assert_eq!(worst, Some(Severity::Warning))
                }
                (false, _) => assert_eq!(worst, Some(Severity::Error)),
                (true, "bad-hash-collision") => assert!(worst < Some(Severity::Warning)),
                (true, name) if name.starts_with("bad-") => {
                    assert!(worst >= Some(Severity::Warning))
                }
                (true, _) => assert!(worst < Some(Severity::Error)),
            }
        },
    );
}

#[test]
fn payloads_are_the_engines() {
    each_file(
        |_| true,
        |case, _| {
            let streams = case.expect["slots"]
                .as_array()
                .cloned()
                .unwrap_or_else(|| vec![case.expect["stream"].clone()]);
            for (slot, stream) in streams.iter().enumerate().filter(|(_, stream)| {
                stream["read_ok"] == true
                    || (stream["hash_ok"] == true && stream["unpack_ok"] == true)
            }) {
                let mut format = vortex::Vortex::default();
                format.slot = Some(slot);
                let payload = format
                    .extract(&Directory::source(path(case)), &Limits::DEFAULT)
                    .map(|built| built.bytes)
                    .unwrap_or_default();
                assert_eq!(
                    stream["payload"].as_str().unwrap_or(""),
                    hex::encode(payload),
                    "slot {slot}"
                );
            }
        },
    );
}

#[test]
fn the_pattern_table_is_the_engines() {
    let table: Value = serde_json::from_slice(&read(dump("vortex/pattern-table.json"))).unwrap();
    let rows = table.as_array().or(table["patterns"].as_array()).unwrap();
    assert_eq!(rows.len(), PATTERNS.len());
    for (row, kind) in rows.iter().zip(PATTERNS) {
        assert_eq!(
            (&row["name"], row["arg_names"].as_array().unwrap().len()),
            (&kind.name.into(), kind.arguments.len())
        );
        assert_eq!(row["defaults"], Value::from(kind.defaults(Defaults::New)));
        assert_eq!(
            row.get("defaults_1_0").unwrap_or(&row["defaults"]),
            &Value::from(kind.defaults(Defaults::Old))
        );
    }
}

#[test]
fn the_documented_dump_reads_as_bytes_and_as_text() {
    let text = String::from_utf8(read(dump("vortex/duo-documented.hex.txt"))).unwrap();
    let texts = ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end).into_bytes());
    for file in texts.into_iter().chain([read(dump("vortex/duo-documented.bin"))]) {
        let source = Source::memory(&file[..]);
        let format = savespec_snapshots::detect(&source, &Limits::DEFAULT).unwrap();
        let inspection = format.inspect(&source, &Limits::DEFAULT).unwrap();
        let details = inspection.details.to_value();
        assert!(
            inspection.verification.is_sound()
                && details["version"] == "1.5.2"
                && details["brightness"] == 255
        );
        let slots: Vec<_> = details["slots"]
            .as_array()
            .unwrap()
            .iter()
            .map(|slot| slot["status"].as_str().unwrap())
            .collect();
        assert_eq!(
            slots,
            [
                "header",
                "mode",
                "mode",
                "mode",
                "mode",
                "mode",
                "leftover",
                "leftover, cut off",
                "missing",
                "missing"
            ]
        );
        assert_explained(format, &file);
        assert_rebuilt(format, &file);
    }
}

#[test]
fn every_file_is_explained_and_sound_ones_are_rebuilt() {
    let format = savespec_snapshots::format("vortex");
    each_file(
        |_| true,
        |_, document| {
            assert_explained(format, document.bytes());
            if document.save().is_ok() || document.image().is_some() {
                assert_rebuilt(format, document.bytes());
            }
        },
    );
}

#[test]
fn repairs_invent_no_mode() {
    let hopeless = [
        "empty-file",
        "header-only",
        "major-2",
        "nine-colours",
        "pattern-255",
        "flip-payload",
        "flip-hash",
        "flip-compressed",
    ];
    each_file(
        |_| true,
        |case, mut document| {
            let before = document.clone();
            let Ok(account) = document.repair(false) else {
                return assert!(
                    hopeless.iter().any(|name| case.name == format!("bad-{name}")),
                    "{:?}",
                    document.repair(false)
                );
            };
            let document = Document::from_bytes(document.bytes()).unwrap();
            let save = document.save().unwrap();
            assert_eq!(document.clone().repair(false).unwrap(), Default::default());
            if let (Some(origin), true) = (
                case.expect["derived_from"].as_str(),
                before.save().is_err() && !case.name.contains("argument"),
            ) {
                let origin = open(case.folder.join(origin)).save().unwrap();
                assert!(
                    save.modes.iter().all(|mode| origin.modes.contains(mode))
                        && (save.modes == origin.modes || !account.lost.is_empty())
                );
            }
            if let Some(slots) = case.expect["slots"]
                .as_array()
                .filter(|slots| slots[0]["read_ok"] == true && before.save().is_err())
            {
                let counted =
                    usize::from(hex::decode(slots[0]["payload"].as_str().unwrap()).unwrap()[4]);
                assert!(
                    save.modes.len()
                        >= slots[1..=counted]
                            .iter()
                            .filter(|slot| slot["parse_ok"] == true)
                            .count()
                );
            }
        },
    );
}

#[test]
fn a_file_cut_at_any_byte_keeps_its_first_modes() {
    for name in ["random-gloves.vortex", "factory-duo-1.1.vortex", "factory-orbit-1.5.vortex"] {
        let (whole, mut most) = (recorded(name), 0);
        let modes = whole.save().unwrap().modes;
        for len in 0..whole.bytes().len() {
            let mut cut =
                Document::from_bytes_with(&whole.bytes()[..len], "vortex", &Default::default())
                    .unwrap();
            if cut.repair(false).is_ok() {
                let kept = cut.save().unwrap().modes;
                assert!(modes.starts_with(&kept), "{name} cut at {len}");
                most = kept.len();
            }
        }
        assert!(most + 1 >= modes.len(), "{name}");
    }
}

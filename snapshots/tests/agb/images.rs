//! Every image against its verdict.

use savespec::ErrorKind;
use savespec::Limits;
use savespec::save::Source;
use savespec::storage::{Medium, Simulated};
use savespec_formats::agb::{Opened, Opening, Sight, Store};
use savespec_snapshots::agb::open_or_format;
use savespec_snapshots::{assert_explained, assert_rebuilt};

use crate::*;

#[test]
fn slots_that_the_reference_reads_are_the_same() {
    each_image(
        |expect| expect["load"]["open"] == "ok",
        |case, file| {
            let seen = seen(&Image::from_bytes(file, None).unwrap());
            let verdicts = case.expect["load"]["slots"].as_array().unwrap();
            assert_eq!(seen.len(), verdicts.len());
            let differing = seen.iter().zip(verdicts).filter(|(seen, verdict)| {
                (verdict["read"] == "ok" || verdict["status"] == "empty") && !agrees(seen, verdict)
            });
            // A fault concerns one slot.
            assert!(differing.count() <= usize::from(case.expect["fault"].is_string()), "{seen:?}");
        },
    );
}

#[test]
fn the_outlook_is_what_the_reference_did() {
    each_image(
        |_| true,
        |case, file| {
            let (load, survey) =
                (&case.expect["load"], Image::from_bytes(file, None).unwrap().check().unwrap());
            let sight = |verdict: &Value| match (
                verdict["status"].as_str().unwrap(),
                verdict["read"] == "ok",
            ) {
                ("empty", _) => Sight::Empty,
                ("valid", true) => Sight::Loads(number(&verdict["header_block"]) as u16),
                ("valid", false) => Sight::Unreadable,
                _ => Sight::Corrupted,
            };
            let expected = match load["open"].as_str().unwrap() {
                "ok" => {
                    Opening::Lists(load["slots"].as_array().unwrap().iter().map(sight).collect())
                }
                "reformatted" => Opening::Wipes,
                "panic" => Opening::Crashes,
                _ => Opening::Fails,
            };
            assert_eq!(survey.opening, expected);
            let is_fine = |sight: &Sight| matches!(sight, Sight::Empty | Sight::Loads(_));
            let loads_all =
                matches!(&expected, Opening::Lists(sights) if sights.iter().all(is_fine));
            assert!(loads_all || survey.is_draft || !survey.is_sound(), "damage was missed");
            let is_untouched = case.expect["fault"].is_null()
                && case.expect["edits"].is_null()
                && case.expect["container"]["truncate_to"].is_null();
            assert!(survey.is_sound() || !is_untouched, "{:?}", survey.findings);
        },
    );
}

#[test]
fn the_medium_is_found_without_flags() {
    each_image(
        |_| true,
        |case, file| {
            assert_eq!(
                savespec_snapshots::detect(&Source::memory(file), &Limits::DEFAULT).unwrap().name(),
                "agb"
            );
            let image = Image::from_bytes(file, None).unwrap();
            let has_data = seen(&image)
                .iter()
                .any(|seen| matches!(seen, Seen::Save(data, _) if !data.is_empty()));
            match image.chip() {
                Some(found) => assert_eq!(found, chip(&case.expect)),
                None => assert!(!has_data),
            }
        },
    );
}

#[test]
fn writing_keeps_the_wrapping() {
    each_image(
        |expect| expect["container"].is_object() && expect["container"]["truncate_to"].is_null(),
        |case, file| {
            let mut image = Image::from_bytes(file, None).unwrap();
            image
                .change(|store| store.erase(0).and_then(|()| store.write_bytes(0, b"new", b"menu")))
                .unwrap();
            let (changed, size) = (image.to_bytes().unwrap(), chip(&case.expect).geometry().size);
            assert_eq!(
                changed[size..],
                if case.expect["container"]["repeat"].is_null() {
                    &file[size..]
                } else {
                    &changed[..size]
                }[..]
            );
            let mut medium = changed[..size].to_vec();
            medium
                .chunks_mut(8)
                .filter(|_| case.expect["container"]["swap8"] == true)
                .for_each(<[u8]>::reverse);
            let seen = savespec_snapshots::agb::Program::Reference
                .see(&Memory::holding(image.medium().geometry(), medium), identity(&case.expect));
            assert_eq!(seen[0], Seen::Save(b"new".into(), b"menu".into()));
        },
    );
}

/// Does recorded operations, or gives up at the first that did not simply succeed or run out of space.
fn replay(start: Memory, mut identity: Identity, ops: &Value) -> Option<Memory> {
    let (medium, mut store) = (Simulated::new(start), None);
    for op in ops.as_array().unwrap() {
        if !op["result"].is_null() && op["result"] != "OutOfSpace" {
            return None;
        }
        if op["op"] == "open" {
            identity.game_id =
                op["id"].as_str().map_or(identity.game_id, |id| id.as_bytes().try_into().unwrap());
            identity.slots = op["slots"].as_u64().map_or(identity.slots, |slots| slots as u8);
            store = Some(open_or_format(medium.clone(), identity).unwrap());
        }
        let outcome = action(op).on(store.as_mut().unwrap());
        assert_eq!(
            outcome.err().map(|error| error.kind()),
            op["result"].as_str().map(|_| ErrorKind::NoSpace)
        );
    }
    Some(medium.memory())
}

#[test]
fn histories_give_the_same_bytes() {
    let is_uncut = |expect: &Value| {
        expect["history"].as_array().is_some_and(|ops| ops.iter().all(|op| op["result"] != "cut"))
    };
    each_image(
        |expect| expect["fault"].is_null() && is_uncut(expect),
        |case, file| {
            let expect = &case.expect;
            let medium = replay(blank(expect), identity(expect), &expect["history"]).unwrap();
            assert!(file.starts_with(medium.bytes()));
            for trial in expect["then"].as_array().into_iter().flatten() {
                let after = replay(medium.clone(), identity(expect), &trial["ops"]).unwrap();
                assert_eq!(trial["image_sha256"], sha256(after.bytes()));
            }
        },
    );
}

#[test]
fn opening_never_writes() {
    each_image(
        |_| true,
        |case, file| {
            let medium = Simulated::new(
                Image::from_bytes(file, Some(chip(&case.expect))).unwrap().medium().clone(),
            );
            let opened = Store::open(medium.clone(), identity(&case.expect)).unwrap();
            assert_eq!(
                matches!(opened, Opened::Damaged(_)),
                case.expect["load"]["open"] == "reformatted"
            );
            let other = Store::open(medium.clone(), Identity::new([0; 32], 1)).unwrap();
            assert!(matches!(other, Opened::Foreign(_) | Opened::Damaged(_)));
            assert_eq!(medium.wear().steps(), 0);
        },
    );
}

#[test]
fn blank_media_and_other_games_are_not_claimed() {
    for_each_case(
        "agb",
        |case| case.expect["origin"] == "public" || !case.expect["container"]["blank"].is_null(),
        |case| {
            let file = read(case.path("sav"));
            let error = savespec_snapshots::detect(&Source::memory(&*file), &Limits::DEFAULT)
                .err()
                .unwrap();
            let opened = Store::open(
                Memory::holding(savespec::storage::Geometry::new(file.len()), file),
                Identity::new([0; 32], 1),
            )
            .unwrap();
            match opened {
                Opened::Blank(_) => {
                    assert!(error.message().contains("blank") && case.expect["origin"] != "public")
                }
                Opened::Foreign(_) => assert!(
                    error.message().starts_with("foreign") && case.expect["origin"] == "public"
                ),
                other => panic!("{other:?}"),
            }
        },
    );
}

#[test]
fn every_image_is_explained_and_rebuilt() {
    let format = savespec_snapshots::format("agb");
    each_image(
        |_| true,
        |case, file| {
            assert_explained(format, file);
            if case.expect["container"]["truncate_to"].is_null() {
                assert_rebuilt(format, file);
            }
        },
    );
}

#[test]
fn a_file_that_ends_early_has_missing_blocks_and_no_finding_beyond_its_end() {
    let whole = read(dump("agb/eeprom8k-filled.sav"));
    for len in (128..whole.len()).step_by(61) {
        let image = Image::from_bytes(&whole[..len], Some(Chip::Eeprom8k)).unwrap();
        let findings = image.check().unwrap().findings;
        assert!(findings.iter().any(|finding| finding.code == "truncated"), "cut at {len}");
        for finding in findings {
            assert!(finding.offset <= len as u64, "cut at {len}: {finding}");
            assert_ne!(finding.code, "block-checksum", "cut at {len}: {finding}");
        }
    }
    let findings = Image::from_bytes(&whole[..7680], None).unwrap().check().unwrap().findings;
    assert!(findings.iter().any(|finding| finding.code == "block-missing"), "{findings:?}");
}

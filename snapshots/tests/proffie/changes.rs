//! Changing and repairing.

use savespec::ErrorKind;
use savespec_formats::proffie::Content;

use crate::*;

fn is_sound(pair: &Pair, firmware: &Firmware) -> bool {
    !pair.check(firmware).iter().any(|(_, finding)| finding.is_error())
}

#[test]
fn new_content_wins_whatever_was_there() {
    for_each_case(
        "proffie",
        |_| true,
        |case| {
            let (text, dialect) = match case.expect["base"] == "presets" {
                true => (
                    &b"# mine\nnew_preset\nfont=F\nstyle=fire\nname=N\nmystery=7"[..],
                    Dialect::Presets,
                ),
                false => (&b"volume=7\nmystery=-1.255"[..], Dialect::Numeric),
            };
            let content = Content::from_text(text, dialect).unwrap();
            for (firmware, _) in verdicts(case) {
                for (change, cleans_up) in [
                    (Pair::save as fn(&mut _, &_, &_) -> _, false),
                    (Pair::seal, true),
                    (Pair::unlock, true),
                ] {
                    let mut pair = pair(case);
                    change(&mut pair, &content, &firmware).unwrap();
                    assert_eq!(pair.load(&firmware).unwrap().content, content);
                    assert!(!cleans_up || is_sound(&pair, &firmware));
                }
            }
        },
    );
}

#[test]
fn every_pair_with_text_repairs_to_a_sound_one() {
    for_each_case(
        "proffie",
        |case| !matches!(&*case.name, "no-files" | "cut-creating-ini"),
        |case| {
            for (firmware, _) in verdicts(case) {
                let (before, mut pair) = (pair(case), pair(case));
                if let Err(error) = pair.repair(&firmware, None) {
                    assert!(
                        error.kind() == ErrorKind::Absent
                            && error.message().contains("--pick")
                            && pair == before,
                        "{error}"
                    );
                    assert!(
                        case.expect["origin"] != "written" || case.name.contains("cut"),
                        "{error}"
                    );
                    pair.repair(&firmware, Some(Side::Ini)).unwrap();
                }
                assert!(is_sound(&pair, &firmware), "{:?}", pair.check(&firmware));
                assert_eq!(pair.clone().repair(&firmware, None).unwrap(), Default::default());
            }
        },
    );
}

#[test]
fn half_written_text_never_gets_more_styles_than_the_saber_has_blades() {
    for_each_case(
        "proffie",
        |case| case.name.starts_with("cut-after"),
        |case| {
            let (firmware, _) = &verdicts(case)[0];
            for side in Side::BOTH {
                let mut pair = pair(case);
                let account = pair.repair(firmware, Some(side)).unwrap();
                for preset in pair.load(firmware).unwrap().content.presets {
                    assert_eq!(case.expect["blades"], preset.styles.len(), "{account:?}");
                }
            }
        },
    );
    let case = recorded("cut-after-01");
    let account = pair(&case).repair(&verdicts(&case)[0].0, Some(Side::Tmp)).unwrap();
    assert!(account.lost.iter().any(|lost| lost.contains("builtin 1 2")), "{account:?}");
}

#[test]
fn the_owners_edit_is_offered_and_kept() {
    let edited = recorded("unlocked");
    let (firmware, _) = &verdicts(&edited)[0];
    let expected = pair(&edited).load(firmware).unwrap().content;
    let names = [
        "binary-safe",
        "crlf",
        "macroman-utf8",
        "nul-to-space-alone",
        "utf16",
        "utf8",
        "utf8-bom-crlf-alone",
        "utf8-replacement",
    ];
    for name in names.map(|name| format!("edit-{name}")).iter().map(|name| &**name).chain([
        "strip512-alone",
        "unlocked-other-left",
        "plain-crlf",
        "plain-bom",
        "plain-utf16",
    ]) {
        let mut pair = pair(&recorded(name));
        if pair.load(firmware).is_some() {
            assert!(
                pair.repair(firmware, None)
                    .unwrap_err()
                    .message()
                    .contains("presets[0].name: \"cyan\" -> \"my cyan\""),
                "{name}"
            );
        }
        pair.repair(firmware, Some(Side::Ini)).unwrap();
        assert_eq!(pair.load(firmware).unwrap().content, expected, "{name}");
    }
}

#[test]
fn no_editor_makes_repair_drop_an_edit_in_silence() {
    fn wide(file: &[u8], bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        [0xfeff].into_iter().chain(file.iter().map(|&byte| byte.into())).flat_map(bytes).collect()
    }
    type Editor = fn(&[u8]) -> Vec<u8>;
    let editors: [Editor; 5] = [
        |file| wide(file, u16::to_le_bytes),
        |file| wide(file, u16::to_be_bytes),
        |file| file.iter().copied().filter(|&byte| byte != 0).collect(),
        |file| file.iter().map(|&byte| char::from(byte)).collect::<String>().into(),
        |file| [&[0; 512], &file[512..]].concat(),
    ];
    let case = recorded("small-ini-newest");
    let (mut file, (firmware, _)) = (read(path(&case, Side::Ini).unwrap()), &verdicts(&case)[0]);
    let name = file.windows(5).position(|window| window == b"name=").unwrap() + 5;
    file.splice(name..name, *b"my ");
    for (index, editor) in editors.iter().enumerate() {
        let mut pair =
            Pair::new(Dialect::Presets, Some(editor(&file)), path(&case, Side::Tmp).map(read));
        let message = pair.repair(firmware, None).unwrap_err().to_string();
        assert!(message.contains("\"my cyan\""), "editor {index}: {message}");
        pair.repair(firmware, Some(Side::Ini)).unwrap();
        assert_eq!(pair.load(firmware).unwrap().content.presets[0].name.0, b"my cyan");
    }
}

#[test]
fn the_newest_save_survives_any_flipped_bit_in_its_header() {
    let case = recorded("small-ini-newest");
    let (file, (firmware, _)) = (read(path(&case, Side::Ini).unwrap()), &verdicts(&case)[0]);
    let with = |file| Pair::new(Dialect::Presets, Some(file), path(&case, Side::Tmp).map(read));
    let newest = pair(&case).load(firmware).unwrap().content;
    for bit in 0..52 * 8 {
        let mut damaged = file.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        let mut pair = with(damaged);
        assert_eq!(pair.install_time(), firmware.install_time, "bit {bit}");
        let account = pair.repair(firmware, None).unwrap();
        let is_kept = pair.load(firmware).unwrap().content == newest;
        // A count of saves that now lies just before the partner's cannot be told from an older save's.
        assert!(is_kept || bit / 8 % 16 == 8 && !account.lost.is_empty(), "bit {bit}: {account:?}");
    }
    let account = with(file[..300].into()).repair(firmware, None).unwrap();
    assert!(account.lost[0].contains("the newer save in the .ini file"), "{account:?}");
}

#[test]
fn text_as_people_save_it_gives_the_same_presets() {
    let clean =
        "new_preset\nfont=Öbi;common\ntrack=t.wav\nstyle=fire\nname=blü\nvariation=3\nend\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let shouted =
        clean.replace("new_preset", "NEW_PRESET").replace("font=", " Font = ").replace("end\n", "");
    let variants = [
        utf16(&windows, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
        windows.into(),
        clean.replace('\n', "\r").into(),
        shouted.into(),
    ];
    let expected = Content::from_text(clean.as_bytes(), Dialect::Presets).unwrap();
    assert_eq!(expected.presets[0].name, "blü".into());
    for text in variants {
        assert_eq!(Content::from_text(&text, Dialect::of(&text)).unwrap(), expected);
    }
}

#[test]
fn a_name_in_utf8_survives_an_editor_that_read_it_as_windows_1252() {
    let case = recorded("v7-escapes");
    let (file, (firmware, _)) = (read(path(&case, Side::Tmp).unwrap()), &verdicts(&case)[0]);
    let mangled: String =
        file.iter().map(|&byte| char::from(if byte == 0 { b' ' } else { byte })).collect();
    assert_eq!(
        Content::from_text(mangled.as_bytes(), Dialect::Presets).unwrap(),
        pair(&case).load(firmware).unwrap().content
    );
}

#[test]
fn what_the_firmware_would_misread_gets_a_warning() {
    let mut firmware = Firmware::default();
    firmware.keeps = true;
    let text = "new_preset\nstyle=a\ntrack=tracks\\new.wav\nnew_preset\nstyle=a\nname=b\r\nnew_preset\nstyle=a\nstyle=b\nend\n";
    let findings = Pair::new(Dialect::Presets, Some(text.into()), None).check(&firmware);
    for code in ["windows-path", "carriage-return", "surplus-style"] {
        assert!(
            findings.iter().any(|(_, finding)| finding.code == code),
            "no {code} in {findings:?}"
        );
    }
}

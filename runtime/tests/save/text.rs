use savespec::ErrorKind;

use crate::*;

fn text(name: &str) -> String {
    String::from_utf8(recorded(name)).unwrap()
}

fn texts_of_tools() -> Vec<(String, String)> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/save/dumps"));
    let names = folder.unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let texts: Vec<_> = names.filter(|name| name.ends_with(".txt")).collect();
    assert_eq!(texts.len(), 24);
    texts.into_iter().map(|name| (text(&name), name)).collect()
}

#[track_caller]
fn assert_is_the_note(file: impl Into<Vec<u8>>, name: &str) {
    let save = detect(file).unwrap_or_else(|error| panic!("{name}: {error}"));
    assert_eq!(save.verify(&LIMITS).unwrap().findings, [], "{name}");
    assert_eq!(save.source.read(&LIMITS).unwrap(), recorded("note.bin"), "{name}");
}

#[test]
fn the_text_of_each_tool_is_read_however_it_was_saved() {
    for (text, name) in texts_of_tools() {
        let each_line = |edit: fn(&str) -> String| text.lines().map(edit).collect::<String>();
        let utf16 = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes);
        assert_is_the_note(utf16.collect::<Vec<_>>(), &name);
        for variant in [
            text.clone(),
            text.trim_end().into(),
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace('\n', " \n\n"),
            format!("\u{feff}{text}"),
            format!("$ dump it\nMy save, 2026-03-14:\n```\n{text}```\nThanks for any help\n"),
            each_line(|line| format!("12:34:56.789 -> {line}\n")),
            each_line(|line| format!("[2026-03-14 12:34:56] {line}\n")),
            each_line(|line| format!("> {line}\n# a remark\n")),
        ] {
            assert_is_the_note(variant, &name);
        }
    }
}

/// PowerShell was not at hand, so its two layouts are imitated from its documentation.
#[test]
fn the_tables_of_powershell_are_read() {
    let rows = |digits: usize, before: &str, after: &str| -> String {
        let row = |(index, bytes): (usize, &[u8])| {
            let words: Vec<_> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
            let shown = |&byte: &u8| if byte < b' ' { '.' } else { char::from(byte) };
            let characters: String = bytes.iter().map(shown).collect();
            format!("{:0digits$X}{before}{:47}{after}{characters}\r\n", index * 16, words.join(" "))
        };
        recorded("note.bin").chunks(16).enumerate().map(row).collect()
    };
    let columns = "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F";
    let five = format!("\r\n   Path: C:\\note.bin\r\n\r\n           {columns}\r\n\r\n");
    let seven =
        format!("   Label: note.bin\r\n\r\n  Offset Bytes Ascii\r\n  {columns}\r\n  ------\r\n");
    assert_is_the_note(five + &rows(8, "   ", "  "), "version 5");
    assert_is_the_note(seven + &rows(16, " ", " "), "version 7");
}

#[test]
fn a_change_is_written_as_text_again() {
    for (text, name) in texts_of_tools() {
        let change = with_text(&detect(text).unwrap(), &"c0ffee".repeat(50)).unwrap();
        let new = detect(written(&change)).unwrap();
        assert!(new.source.is_wrapped() && new.verify(&LIMITS).unwrap().is_sound(), "{name}");
        assert_eq!(new.data(&LIMITS).unwrap()["text"], "c0ffee".repeat(50).into(), "{name}");
        let is_our_own_form = ["xxd.txt", "xxd-plain.txt"].contains(&name.as_str());
        assert_eq!(change.lost.is_empty(), is_our_own_form, "{name}");
    }
}

#[test]
fn a_repair_gives_the_text_that_xxd_does() {
    let damaged = text("hexdump-canonical.txt").replace("80 81", "80 85");
    let save = detect(damaged).unwrap();
    assert_eq!(written(&save.format.repair(&save.source, &LIMITS).unwrap()), recorded("xxd.txt"));
}

#[test]
fn a_line_that_cannot_be_read_is_named_and_never_dropped() {
    let cases = [
        ("xxd.txt", "8081", "8O81", "line 6"),
        ("xxd.txt", "00000030:", "0000003O:", "line 4"),
        ("xxd-plain.txt", "8081", "8O81", "line 3"),
        ("xxd-include.txt", "0x81", "0x8l", "line 8"),
        ("hexdump-canonical.txt", "8f  |", "8g  |", "line 5"),
        ("hexdump-canonical.txt", "*\n", "", "no bytes from 0x30 to 0x50"),
        ("objcopy-intel.txt", "8081", "8082", "line 8"),
        ("objcopy-srec.txt", "8081", "8082", "line 7"),
    ];
    for (name, right, wrong, place) in cases {
        let save = detect(text(name).replacen(right, wrong, 1)).unwrap();
        let damage = save.verify(&LIMITS).unwrap().findings.remove(0);
        assert!(damage.code == "wrapper" && damage.message.contains(place), "{name}: {damage}");
        assert!(save.format.reseal(&save.source, &LIMITS).is_err(), "{name}");
    }
}

#[test]
fn a_repeated_row_cannot_exceed_the_limit() {
    let text = text("hexdump-canonical.txt").replace("00000050", "ffff0050");
    assert_eq!(detect(text).unwrap_err().kind(), ErrorKind::Limit);
}

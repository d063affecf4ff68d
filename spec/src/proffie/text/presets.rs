//! The preset list.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use savespec::Text;

use super::cursor::{BLANK, Cursor, WHITE};
use super::{FREE_VALUES, Reading, Stop, remark};
use crate::proffie::Firmware;
use crate::proffie::codes;

/// One preset. Its texts are bytes, since the firmware knows no encoding.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preset {
    /// The folders of its sounds, separated by `;`.
    pub font: Text,
    /// The path of its music.
    pub track: Text,
    /// One style for each blade.
    pub styles: Vec<Text>,
    /// Its name.
    pub name: Text,
    /// The position of its colour wheel.
    pub variation: u32,
    /// Its comments and unknown keys, as whole lines.
    pub remarks: Vec<Text>,
}

/// Why the firmware refuses a file as plain text, if it does.
pub(in crate::proffie) fn refusal(file: &[u8], firmware: &Firmware) -> Option<&'static str> {
    let mut cursor = Cursor::new(file);
    let has_line = cursor.key(BLANK) == "installed" && cursor.eat(b'=');
    let line = cursor.take_while(|byte| byte != b'\n');
    let trimmed =
        &file[..file.len() - file.iter().rev().take_while(|byte| WHITE.contains(byte)).count()];
    let ends_well = trimmed
        .last_chunk::<4>()
        .is_some_and(|last| WHITE.contains(&last[0]) && last[1..].eq_ignore_ascii_case(b"end"));
    match firmware.keeps {
        false if !has_line => Some("it does not begin with an installed= line"),
        false if line.ends_with(b"\r") => Some("its lines end in CR LF"),
        false if firmware.install_time.as_deref() != Some(line) => {
            Some("its installed= line has another time than the firmware's")
        }
        _ if !ends_well => Some("it does not finish with an `end` line, followed by nothing"),
        _ => None,
    }
}

pub(super) fn read(text: &[u8], firmware: &Firmware, reading: &mut Reading) {
    let mut cursor = Cursor::new(text);
    let mut style_lines = Vec::<Vec<usize>>::new();
    while !cursor.rest().is_empty() && reading.stop != Stop::End {
        let start = cursor.at;
        let key = cursor.key(BLANK);
        let index = reading.content.presets.len().checked_sub(1);
        let meaning = match (key.as_str(), index) {
            ("font" | "track" | "style" | "name" | "variation", Some(index))
                if cursor.eat(b'=') =>
            {
                if key == "style" && !reading.make_room(1, 0, start) {
                    return;
                }
                let blade = style_lines[index].len();
                style_lines[index].extend((key == "style").then_some(start));
                assign(&key, index, blade, &mut cursor, reading)
            }
            ("new_preset", _) => {
                let previous = reading
                    .content
                    .presets
                    .last()
                    .map(|last| Preset { remarks: Vec::new(), ..last.clone() })
                    .unwrap_or_default();
                let texts = [&previous.font, &previous.track, &previous.name]
                    .into_iter()
                    .chain(&previous.styles);
                let values = texts.clone().count();
                let bytes = texts.map(|text| text.len()).sum();
                if !reading.make_room(values, bytes, start) {
                    return;
                }
                reading.content.presets.push(previous);
                style_lines.push(Vec::new());
                cursor.line();
                format!("opens presets[{}]", style_lines.len() - 1)
            }
            ("end", _) => {
                cursor.line();
                if !firmware.is_version_6 || cursor.rest().trim_ascii().is_empty() {
                    reading.stop = Stop::End;
                }
                "ends the list".into()
            }
            ("installed", _) if cursor.eat(b'=') => {
                reading.installed.get_or_insert(cursor.line().trim_ascii().into());
                "the install time".into()
            }
            _ => {
                cursor.line();
                pass_over(&key, &text[start..cursor.at], start, reading)
            }
        };
        reading.push_line(start..cursor.at, meaning);
    }
    fit_to_blades(&style_lines, reading);
}

fn pass_over(key: &str, line: &[u8], start: usize, reading: &mut Reading) -> String {
    if matches!(key, "font" | "track" | "style" | "name" | "variation") {
        let cause = if reading.content.presets.is_empty() {
            "it comes before the first new_preset"
        } else {
            "it has no ="
        };
        reading.warn(
            codes::IGNORED_LINE,
            start,
            format_args!("the saber ignores this {key} line, because {cause}"),
        );
    }
    // Trimming can uncover a key that a stray CR had hidden.
    reading.keep(remark(line).filter(|kept| Cursor::new(kept).key(BLANK) == key));
    "ignored".into()
}

/// Reads a value into its preset, and returns its key.
fn assign(
    key: &str,
    index: usize,
    blade: usize,
    cursor: &mut Cursor<'_>,
    reading: &mut Reading,
) -> String {
    let path = if key == "style" {
        format!("presets[{index}].styles[{blade}]")
    } else {
        format!("presets[{index}].{key}")
    };
    cursor.skip(BLANK);
    let start = cursor.at;
    let raw = cursor.rest();
    let value = unescape(cursor);
    let raw = &raw[..cursor.at - start];
    if value.contains(&b'\r') {
        reading.warn(
            codes::CARRIAGE_RETURN,
            start,
            format_args!(
                "{path} has a CR in it, from \
            Windows line ends, which the saber takes as part of the value"
            ),
        );
    }
    if matches!(key, "font" | "track") && raw.contains(&b'\\') {
        reading.warn(
            codes::WINDOWS_PATH,
            start,
            format_args!(
                "{path} has a backslash, so the saber will look for \"{}\"; write paths with /",
                Text(value.clone())
            ),
        );
    }
    let variation = (key == "variation").then(|| decimal_prefix(&value));
    if variation.is_some_and(|number| i32::try_from(number).is_err()) {
        reading.warn(
            codes::VARIATION,
            start,
            format_args!("{path} is beyond what a saber reads, which is -2147483648 to 2147483647"),
        );
    }
    let preset = &mut reading.content.presets[index];
    let value = Text(value);
    match (key, variation) {
        (_, Some(number)) => preset.variation = number as u32,
        ("font", _) => preset.font = value,
        ("track", _) => preset.track = value,
        ("name", _) => preset.name = value,
        _ if blade < preset.styles.len() => preset.styles[blade] = value,
        _ => preset.styles.push(value),
    }
    path
}

fn unescape(cursor: &mut Cursor<'_>) -> Vec<u8> {
    let mut value = Vec::new();
    while let Some(byte) = cursor.next().filter(|&byte| byte != b'\n') {
        value.extend(match (byte, (byte == b'\\').then(|| cursor.next()).flatten()) {
            (_, Some(b'n')) => Some(b'\n'),
            (_, Some(b't')) => Some(b'\t'),
            (b'\\', escaped) => escaped,
            _ => Some(byte),
        });
    }
    value.truncate(value.iter().position(|&byte| byte == 0).unwrap_or(value.len()));
    value
}

fn decimal_prefix(value: &[u8]) -> i64 {
    let mut cursor = Cursor::new(value.trim_ascii_start());
    let sign = if !cursor.eat(b'+') && cursor.eat(b'-') { -1 } else { 1 };
    let digits = cursor.take_while(|byte| byte.is_ascii_digit()).iter();
    digits.fold(0, |number: i64, digit| {
        number.saturating_mul(10).saturating_add(sign * i64::from(digit - b'0'))
    })
}

/// The saber's number of blades is taken to be that of the `style` lines in most presets.
fn fit_to_blades(style_lines: &[Vec<usize>], reading: &mut Reading) {
    let counts = || style_lines.iter().map(Vec::len).filter(|&count| count > 0);
    let mut votes = BTreeMap::<usize, usize>::new();
    counts().for_each(|count| *votes.entry(count).or_default() += 1);
    let usual = counts().rev().max_by_key(|count| votes[count]).unwrap_or(0);
    // Later presets may leave styles out and inherit them, but the first has nothing to inherit.
    let is_inherited = |first: &usize| votes.get(first) > Some(&1) || votes.get(&usual) < Some(&2);
    let blades = style_lines.first().map(Vec::len).filter(is_inherited).unwrap_or(0).max(usual);
    reading.blades = blades;
    let can_fill = blades.saturating_mul(style_lines.len()) <= FREE_VALUES.max(reading.values_left);
    for (index, lines) in style_lines.iter().enumerate() {
        let styles = &mut reading.content.presets[index].styles;
        styles.resize(
            if can_fill { blades } else { blades.min(styles.len()) }.max(lines.len()),
            Text::default(),
        );
        if let Some(&surplus) = lines.get(blades) {
            let message = format_args!(
                "presets[{index}] has {} style lines and the others {blades}; more than the \
                 saber has blades overwrite its memory, so remove the surplus",
                lines.len()
            );
            reading.warn(codes::SURPLUS_STYLE, surplus, message);
        }
    }
}

pub(super) fn write(presets: &[Preset], text: &mut Vec<u8>) {
    for preset in presets {
        text.extend(b"new_preset\n");
        let styles = preset.styles.iter().map(|style| ("style", style));
        for (key, value) in [("font", &preset.font), ("track", &preset.track)]
            .into_iter()
            .chain(styles)
            .chain([("name", &preset.name)])
        {
            text.extend(format!("{key}=").bytes());
            for (index, &byte) in value.iter().enumerate() {
                match byte {
                    b'\n' => text.extend(b"\\n"),
                    b'\t' => text.extend(b"\\t"),
                    b'\\' => text.extend(b"\\\\"),
                    b' ' if index == 0 => text.extend(b"\\ "),
                    _ => text.push(byte),
                }
            }
            text.push(b'\n');
        }
        text.extend(format!("variation={}\n", preset.variation.cast_signed()).bytes());
        preset.remarks.iter().for_each(|remark| text.extend([remark, &b"\n"[..]].concat()));
    }
    text.extend(b"end\n");
}

//! The files of numbers.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use savespec::Escaped;

use super::cursor::{Cursor, WHITE};
use super::{Reading, Stop, remark};
use crate::proffie::Firmware;
use crate::proffie::codes;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Float,
    Integer,
    Flag,
}

/// The keys that we know, by the save that holds them. Builds have some of them, and others.
const KEYS: &[(&str, Kind, &[&str])] = &[
    ("curstate", Kind::Integer, &["preset"]),
    ("global", Kind::Float, &["clash_threshold"]),
    ("global", Kind::Integer, &["volume", "dimming"]),
    (
        "gesture",
        Kind::Flag,
        &[
            "gestureon",
            "swingon",
            "twiston",
            "thruston",
            "stabon",
            "twistoff",
            "powerlock",
            "forcepush",
        ],
    ),
    (
        "gesture",
        Kind::Integer,
        &["swingonspeed", "forcepushlen", "lockupdelay", "clashdetect", "maxclash"],
    ),
    ("arraysve", Kind::Integer, &["sabersense_array_index"]),
    ("caiwyn", Kind::Integer, &["track_mode"]),
];

fn known(key: &str) -> Option<(&'static str, Kind)> {
    let blade = key
        .strip_prefix("blade")
        .and_then(|rest| rest.strip_suffix("len"))
        .filter(|number| number.parse::<u8>().is_ok());
    let key = blade.map_or(key, |_| "preset");
    KEYS.iter().find(|(_, _, keys)| keys.contains(&key)).map(|&(save, kind, _)| (save, kind))
}

pub(super) fn kind(key: &str) -> Kind {
    known(key).map_or(Kind::Float, |(_, kind)| kind)
}

/// The name of the save that holds a key.
pub(in crate::proffie) fn save_of(key: &str) -> Option<&'static str> {
    known(key).map(|(save, _)| save)
}

pub(in crate::proffie) fn is_save_name(name: &str) -> bool {
    KEYS.iter().any(|(save, ..)| save.eq_ignore_ascii_case(name))
}

pub(super) fn read(text: &[u8], firmware: &Firmware, reading: &mut Reading) {
    let mut cursor = Cursor::new(text);
    let mut places = BTreeMap::new();
    while !cursor.rest().is_empty() && reading.stop == Stop::EndOfFile {
        let start = cursor.at;
        let key = cursor.key(WHITE);
        let meaning = if key == "end" {
            reading.stop = Stop::End;
            cursor.line();
            "ends the values".into()
        } else if key.is_empty() || !cursor.eat(b'=') {
            if key.is_empty() && cursor.eat(b'=') {
                cursor.skip(WHITE);
            }
            let passed = text[start..cursor.at].trim_ascii_start();
            let line = cursor.line();
            let is_swallowing = passed.contains(&b'\n');
            if is_swallowing && !line.is_empty() {
                let own = Escaped(passed.trim_ascii());
                let next = Escaped(line);
                let message = format_args!(
                    "\"{own}\" is no KEY=VALUE, so the saber skips the next line too: \"{next}\""
                );
                reading.warn(codes::SWALLOWED_LINE, start, message);
            }
            // A lone word would swallow whatever is written after it.
            let is_harmless = |kept: &savespec::Text| {
                !is_swallowing && Cursor::new(kept).key(WHITE) == key && kept.len() > key.len()
            };
            reading.keep(remark(&text[start..cursor.at]).filter(is_harmless));
            "ignored".into()
        } else if key == "installed" {
            cursor.skip(WHITE);
            if !firmware.accepts(cursor.rest()) {
                reading.stop = Stop::OtherInstallTime;
            }
            reading.installed.get_or_insert(cursor.line().trim_ascii().into());
            "the install time".into()
        } else if !places.contains_key(&key) && !reading.make_room(1, 0, start) {
            return;
        } else {
            let value = value(&key, &mut cursor, reading);
            let values = &mut reading.content.values;
            let place = *places.entry(key.clone()).or_insert(values.len());
            values.extend((place == values.len()).then(|| (key.clone(), value)));
            values[place].1 = value;
            format!("{key} = {value}")
        };
        reading.push_line(start..cursor.at, meaning);
    }
}

fn value(key: &str, cursor: &mut Cursor<'_>, reading: &mut Reading) -> f32 {
    let start = cursor.at;
    let is_on_later_line = cursor.take_while(|byte| WHITE.contains(&byte)).contains(&b'\n');
    let raw = Cursor::new(cursor.rest()).line();
    let number = number(cursor);
    let dropped = cursor.line().trim_ascii();
    let value = match kind(key) {
        Kind::Float => number,
        Kind::Integer => number as i32 as f32,
        Kind::Flag => f32::from(number != 0.0),
    };
    if is_on_later_line || !(dropped.is_empty() || dropped.starts_with(b"#")) {
        let place =
            if is_on_later_line { "has no value, so the saber reads the next line," } else { "is" };
        reading.warn(
            codes::MISREAD_NUMBER,
            start,
            format_args!(
                "{key} {place} \"{}\", which counts as {value}",
                Escaped(raw.trim_ascii())
            ),
        );
    }
    value
}

/// Digit by digit in 32 bits, which rounds otherwise than a correct parser does.
fn number(cursor: &mut Cursor<'_>) -> f32 {
    let sign = if cursor.eat(b'-') { -1.0 } else { 1.0 };
    let digits = |cursor: &mut Cursor<'_>| {
        cursor
            .take_while(|byte| byte.is_ascii_digit())
            .iter()
            .map(|digit| f32::from(digit - b'0'))
            .collect::<Vec<_>>()
    };
    let whole = digits(cursor).into_iter().fold(0.0, |number, digit| number * 10.0 + digit);
    let fraction = if cursor.eat(b'.') { digits(cursor) } else { Vec::new() };
    let (number, _) = fraction.into_iter().fold((whole, 1.0f32), |(number, weight), digit| {
        (number + weight / 10.0 * digit, weight / 10.0)
    });
    sign * number.min(f32::MAX)
}

pub(super) fn parse(text: &str) -> f32 {
    number(&mut Cursor::new(text.as_bytes()))
}

/// The firmware's two decimals, which are cut off and, in a negative fraction, broken.
pub(super) fn resaved(value: f32) -> f32 {
    let floor =
        |number: f32| (number as i32).saturating_sub(i32::from(number < number as i32 as f32));
    parse(&format!("{}.{}{}", floor(value), floor(value * 10.0) % 10, floor(value * 100.0) % 10))
}

/// Two decimals, or as many more as it takes to read back the same.
pub(super) fn spelt(value: f32) -> String {
    let mut spellings = (2..12).map(|decimals| format!("{value:.decimals$}"));
    spellings.find(|text| parse(text) == value).unwrap_or_else(|| format!("{value}"))
}

pub(super) fn write(values: &[(String, f32)], text: &mut Vec<u8>) {
    values
        .iter()
        .for_each(|(key, value)| text.extend(format!("{key}={}\n", spelt(*value)).bytes()));
    text.extend(b"end=1\n");
}

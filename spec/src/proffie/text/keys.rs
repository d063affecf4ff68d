//! Content as keys such as `volume` and `presets[0].name`.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use savespec::{Error, ErrorKind, Escaped, Result, Text};

use super::cursor::Cursor;
use super::numeric::{self, Kind};
use super::{Content, Dialect, Preset};
use savespec::wording::count;

/// The number and the rest of `name[number]rest`.
fn indexed<'a>(key: &'a str, name: &str) -> Option<(usize, &'a str)> {
    let (number, rest) = key.strip_prefix(name)?.strip_prefix('[')?.split_once(']')?;
    Some((number.parse().ok()?, rest))
}

fn normal(key: &str) -> String {
    key.trim().to_ascii_lowercase().replace(".style[", ".styles[")
}

impl Content {
    /// The name of the save that holds a key, if we know it.
    pub fn home_of(key: &str) -> Option<&'static str> {
        indexed(&normal(key), "presets")
            .map(|_| "presets")
            .or_else(|| numeric::save_of(&normal(key)))
    }

    /// Every key with its value, in order.
    pub fn entries(&self) -> Vec<(String, Text)> {
        let short = |value: f32| numeric::spelt(value).trim_end_matches(".00").into();
        let mut entries: Vec<_> =
            self.values.iter().map(|(key, value)| (key.clone(), short(*value))).collect();
        for (index, Preset { font, track, styles, name, variation, .. }) in
            self.presets.iter().enumerate()
        {
            let mut add = |key: &str, value: &Text| {
                entries.push((format!("presets[{index}].{key}"), value.clone()))
            };
            add("name", name);
            add("font", font);
            add("track", track);
            styles
                .iter()
                .enumerate()
                .for_each(|(blade, style)| add(&format!("styles[{blade}]"), style));
            add("variation", &variation.to_string().as_str().into());
        }
        entries
    }

    /// The entry with that key, in any letter case, or all those of a key such as `presets[2]`.
    ///
    /// # Errors
    /// [`ErrorKind::Absent`] if there is none.
    pub fn get(&self, key: &str) -> Result<Vec<(String, Text)>> {
        let wanted = normal(key);
        let mut entries = self.entries();
        entries.retain(|(key, _)| {
            key.strip_prefix(&wanted)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
        });
        let message = format_args!(
            "this save has no \"{}\"; `savespec proffie get` without a key lists what it has",
            Escaped(key.as_bytes())
        );
        if entries.is_empty() { Err(Error::new(ErrorKind::Absent, message)) } else { Ok(entries) }
    }

    /// Changes or adds one entry. The preset after the last one starts as a copy of that.
    ///
    /// # Errors
    /// A key that cannot be in this save, or a value that the firmware would not read back.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let key = normal(key);
        match (self.dialect, indexed(&key, "presets")) {
            (Dialect::Presets, Some((index, field))) => self.set_in_preset(index, field, value),
            (Dialect::Numeric, None) => self.set_number(&key, value.trim()),
            (dialect, _) => Err(Error::new(
                ErrorKind::Absent,
                match Self::home_of(&key) {
                    Some(owner) => format!("this key is not in this save but in {owner}.ini"),
                    None => format!(
                        "the keys of this save look like {}",
                        if dialect == Dialect::Presets { "presets[0].name" } else { "volume" }
                    ),
                },
            )),
        }
        .map_err(|error| error.within(Escaped(key.as_bytes())))
    }

    fn set_in_preset(&mut self, index: usize, field: &str, value: &str) -> Result<()> {
        let copy = self
            .presets
            .last()
            .filter(|_| index == self.presets.len())
            .map(|last| Preset { remarks: Vec::new(), ..last.clone() });
        let Some(mut preset) = self.presets.get(index).cloned().or(copy) else {
            return Err(Error::new(
                ErrorKind::Absent,
                format_args!(
                    "the list has {}, counted from 0",
                    count(self.presets.len(), "preset")
                ),
            ));
        };
        if value.starts_with(' ') || value.contains(['\r', '\0']) {
            return Err(Error::new(
                ErrorKind::OutOfRange,
                "the saber cannot keep a value that starts with a space, or has a CR or NUL",
            ));
        }
        let blades = preset.styles.len();
        match (field, indexed(field, ".styles")) {
            (".font", _) => preset.font = value.into(),
            (".track", _) => preset.track = value.into(),
            (".name", _) => preset.name = value.into(),
            (".variation", _) => {
                let number =
                    value.trim().parse().or_else(|_| value.trim().parse().map(i32::cast_unsigned));
                preset.variation = number.map_err(|_| {
                    Error::new(ErrorKind::OutOfRange, "write a whole number, usually 0 to 32767")
                })?;
            }
            (_, Some((blade, ""))) if blade < blades => preset.styles[blade] = value.into(),
            (_, Some(_)) => {
                return Err(Error::new(
                    ErrorKind::Absent,
                    format_args!("the saber has {}, counted from 0", count(blades, "blade")),
                ));
            }
            _ => {
                return Err(Error::new(
                    ErrorKind::Absent,
                    "a preset has name, font, track, styles[N] and variation",
                ));
            }
        }
        self.presets.splice(index..self.presets.len().min(index + 1), [preset]);
        Ok(())
    }

    fn set_number(&mut self, key: &str, value: &str) -> Result<()> {
        if key.is_empty()
            || Cursor::new(key.as_bytes()).key(b"") != key
            || matches!(key, "end" | "installed")
        {
            return Err(Error::new(
                ErrorKind::Absent,
                "this cannot be a key; keys look like volume",
            ));
        }
        let digits = match (numeric::kind(key), value.to_ascii_lowercase().as_str()) {
            (Kind::Flag, "on" | "true" | "yes") => "1",
            (Kind::Flag, "off" | "false" | "no") => "0",
            _ => value.strip_prefix('+').unwrap_or(value),
        };
        let is_decimal = digits.parse::<f32>().is_ok()
            && digits.bytes().all(|byte| byte.is_ascii_digit() || b"-.".contains(&byte));
        let number = numeric::parse(digits);
        // The firmware keeps every value in 24 bits of precision.
        let (is_allowed, expected) = match numeric::kind(key) {
            Kind::Float => (number.abs() <= 16_777_216.0, "a number such as 2.5"),
            Kind::Integer => (
                number.abs() <= 16_777_216.0 && number == number as i32 as f32,
                "a whole number such as 1500",
            ),
            Kind::Flag => (number == 0.0 || number == 1.0, "0 or 1"),
        };
        if !is_decimal || !is_allowed {
            return Err(Error::mismatch(
                ErrorKind::OutOfRange,
                expected,
                format_args!("\"{}\"", Escaped(value.as_bytes())),
            ));
        }
        match self.values.iter_mut().find(|(known, _)| known == key) {
            Some(entry) => entry.1 = number,
            None => self.values.push((key.into(), number)),
        }
        Ok(())
    }

    /// One line for each key whose value in `other` is another.
    pub(in crate::proffie) fn differences(&self, other: &Self) -> Vec<String> {
        let own = self.entries();
        let others = other.entries();
        let [own_values, other_values] = [&own, &others].map(|entries| {
            entries.iter().map(|(key, value)| (key, value)).collect::<BTreeMap<_, _>>()
        });
        let keys = own
            .iter()
            .chain(others.iter().filter(|(key, _)| !own_values.contains_key(key)))
            .map(|(key, _)| key);
        let shown =
            |value: Option<&&Text>| value.map_or("nothing".into(), |value| format!("\"{value}\""));
        let differing = keys.filter(|key| own_values.get(key) != other_values.get(key));
        differing
            .map(|key| {
                format!("{key}: {} -> {}", shown(own_values.get(key)), shown(other_values.get(key)))
            })
            .collect()
    }
}

//! The two dialects of text, read as the firmware reads them.

pub(super) mod cursor;
mod keys;
pub(super) mod numeric;
pub(super) mod presets;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

pub use presets::Preset;
use savespec::{Finding, Text};

use super::Firmware;
use crate::proffie::codes;

/// Far more than a saber's save has. A file may have millions, and what is kept for each line on its
/// own takes many times the line.
const MOST_LINES: usize = 20_000;

/// A value takes over 1,000 bytes on its way to a table or a comparison, and a preset copies all that
/// it inherits. So a text may have this many values, and one more for every `BYTES_FOR_A_VALUE`.
const FREE_VALUES: usize = 30_000;
const BYTES_FOR_A_VALUE: usize = 256;
/// What presets may inherit beyond the length of the text.
const FREE_BYTES: usize = 2 << 20;

/// How the text of a save is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// The list in `presets.ini`.
    Presets,
    /// The numbers in every other save.
    Numeric,
}

impl Dialect {
    /// The dialect that a file is in, by its content.
    pub fn of(file: &[u8]) -> Self {
        if super::recover::find(&super::recover::narrowed(file), b"new_preset").is_some() {
            Self::Presets
        } else {
            Self::Numeric
        }
    }
}

/// What a save holds: presets or values, and the lines that the firmware passes over.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Content {
    /// Which of the two lists counts.
    pub dialect: Dialect,
    /// The presets, each with what it inherits.
    pub presets: Vec<Preset>,
    /// Every key in lower case with its number, whether we know the key or not.
    pub values: Vec<(String, f32)>,
    /// Comments and other lines without meaning that belong to no preset.
    pub remarks: Vec<Text>,
}

/// Why the firmware stops reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    End,
    EndOfFile,
    OtherInstallTime,
}

/// A text as the firmware reads it.
#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub content: Content,
    pub stop: Stop,
    /// Each stretch that was read, and what it means. All beyond [`MOST_LINES`] are one.
    pub lines: Vec<(Range<usize>, String)>,
    /// How many stretches were read.
    pub line_count: usize,
    /// The value of the first `installed` line.
    pub installed: Option<Vec<u8>>,
    /// The number of blades that the `style` lines suggest.
    pub blades: usize,
    /// What the firmware would misread. Offsets count from the start of the text.
    pub warnings: Vec<Finding>,
    values_left: usize,
    bytes_left: usize,
}

impl Reading {
    pub fn of(text: &[u8], dialect: Dialect, firmware: &Firmware) -> Self {
        let mut reading = Self {
            content: Content::new(dialect),
            stop: Stop::EndOfFile,
            lines: Vec::new(),
            line_count: 0,
            installed: None,
            blades: 0,
            warnings: Vec::new(),
            values_left: FREE_VALUES + text.len() / BYTES_FOR_A_VALUE,
            bytes_left: FREE_BYTES + text.len(),
        };
        match dialect {
            Dialect::Presets => presets::read(text, firmware, &mut reading),
            Dialect::Numeric => numeric::read(text, firmware, &mut reading),
        }
        reading
    }

    /// The reading of a firmware that stops at no install time.
    pub fn lenient(text: &[u8], dialect: Dialect) -> Self {
        Self::of(text, dialect, &Firmware { keeps: true, ..Firmware::default() })
    }

    /// The bytes that were read.
    pub fn len(&self) -> usize {
        self.lines.last().map_or(0, |(range, _)| range.end)
    }

    /// Whether so many more values and inherited bytes can be kept. If not, that is a finding at
    /// `offset`, and reading must stop.
    fn make_room(&mut self, values: usize, bytes: usize, offset: usize) -> bool {
        let has_room = values <= self.values_left && bytes <= self.bytes_left;
        if has_room {
            self.values_left -= values;
            self.bytes_left -= bytes;
        } else {
            let message = "the list is larger than any saber's, and is read only up to here";
            self.warnings.push(Finding::error(codes::LIMIT, message).at(offset as u64, ""));
        }
        has_room
    }

    fn push_line(&mut self, line: Range<usize>, meaning: String) {
        self.line_count += 1;
        match self.lines.get_mut(MOST_LINES) {
            Some((rest, _)) => rest.end = line.end,
            None if self.line_count > MOST_LINES => {
                self.lines.push((line, "the other lines".into()))
            }
            None => self.lines.push((line, meaning)),
        }
    }

    /// Keeps a remark with the last preset, or else with the save as a whole.
    fn keep(&mut self, remark: Option<Text>) {
        let Some(remark) = remark else { return };
        let Content { presets, remarks, .. } = &mut self.content;
        let remarks = presets.last_mut().map_or(remarks, |preset| &mut preset.remarks);
        match remarks.last_mut() {
            // Joined lines are written as they would be one by one.
            Some(last) if self.line_count > MOST_LINES => {
                last.0.push(b'\n');
                last.0.extend(remark.0);
            }
            _ => remarks.push(remark),
        }
    }

    /// One mistake that an editor made in every line is reported a few times only.
    fn warn(&mut self, code: &'static str, offset: usize, message: impl Display) {
        if self.warnings.iter().filter(|warning| warning.code == code).count() < 3 {
            self.warnings.push(Finding::warning(code, message).at(offset as u64, ""));
        }
    }
}

/// A line without meaning that is worth keeping, and that can be written anywhere without gaining one.
fn remark(line: &[u8]) -> Option<Text> {
    let line = line.trim_ascii();
    let is_text =
        !line.is_empty() && line.iter().all(|byte| !byte.is_ascii_control() || *byte == b'\t');
    is_text.then(|| Text(line.into()))
}

impl Content {
    /// No presets and no values.
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, presets: Vec::new(), values: Vec::new(), remarks: Vec::new() }
    }

    /// Whether it has neither presets nor values.
    pub fn is_empty(&self) -> bool {
        self.presets.is_empty() && self.values.is_empty()
    }

    /// The text in the firmware's own form, with the comments and unknown keys kept.
    pub fn to_text(&self, install_time: &[u8]) -> Vec<u8> {
        let mut text = [b"installed=", install_time, b"\n"].concat();
        self.remarks.iter().for_each(|remark| text.extend([remark, &b"\n"[..]].concat()));
        match self.dialect {
            Dialect::Presets => presets::write(&self.presets, &mut text),
            Dialect::Numeric => numeric::write(&self.values, &mut text),
        }
        text
    }

    /// What is left of it once the firmware has saved it again: comments and unknown keys are gone,
    /// and numbers have two decimals. `variables` are the build's keys with their defaults.
    #[must_use]
    pub fn resaved(&self, variables: &[(&str, f32)]) -> Self {
        let value = |&(key, default): &(&str, f32)| {
            let found = self
                .values
                .iter()
                .find(|(known, _)| known == key)
                .map_or(default, |(_, value)| *value);
            (key.into(), numeric::resaved(found))
        };
        let presets = self
            .presets
            .iter()
            .map(|preset| Preset { remarks: Vec::new(), ..preset.clone() })
            .collect();
        Self { presets, values: variables.iter().map(value).collect(), ..Self::new(self.dialect) }
    }
}

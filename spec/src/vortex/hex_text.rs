//! Dumps as text: the form in the engine's documentation, and Intel HEX from chip programmers.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use ihex::Record;
use savespec::json::decode_text;
use savespec::storage::ERASED;
use savespec::{Error, ErrorKind, Result};

use super::image::{DUO_EEPROM, DUO_FLASH, Plan};
use super::salvage::Frame;

/// Where tools put a Duo's EEPROM, and the end of its flash.
const DUO_EEPROM_AT: [u32; 2] = [0x81_0000, 0x1400];
const DUO_FLASH_AT: [u32; 2] = [0x7e00, 0xfe00];
const ROW: usize = 16;

/// The memory that a text describes, and where the storage lies in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct HexText {
    is_intel: bool,
    memory: BTreeMap<u32, u8>,
    /// The address of each byte that the storage may have.
    addresses: Vec<u32>,
}

fn misspelt(line: usize, what: impl core::fmt::Display) -> Error {
    Error::new(ErrorKind::Syntax, format_args!("line {}: {what}", line + 1))
}

/// The address and the values of a line such as `0x0010:  0x05, 0x02,`.
fn documented_line(line: &str) -> Option<(u32, &str)> {
    let (address, values) = line.split_once(':')?;
    Some((
        u32::from_str_radix(address.trim().to_ascii_lowercase().strip_prefix("0x")?, 16).ok()?,
        values,
    ))
}

impl HexText {
    /// Whether the first lines are those of either form.
    pub fn is_likely(file: &[u8]) -> bool {
        let Ok(text) = decode_text(&file[..file.len().min(256) & !1]) else { return false };
        let first = text.split(['\n', '\r']).map(str::trim).find(|line| {
            !line.is_empty() && !line.eq_ignore_ascii_case("header:") && !line.starts_with("```")
        });
        first.is_some_and(|line| {
            documented_line(line).is_some()
                || line.strip_prefix(':').is_some_and(|digits| {
                    digits.len() >= 10 && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
                })
        })
    }

    pub fn parse(file: &[u8]) -> Result<Self> {
        let text = decode_text(file)?;
        let is_intel = text.trim_start().starts_with(':');
        let (mut memory, mut base) = (BTreeMap::new(), 0);
        for (index, line) in text
            .split(['\n', if text.contains('\n') { '\n' } else { '\r' }])
            .map(str::trim)
            .enumerate()
        {
            let (address, values) = match documented_line(line) {
                _ if line.is_empty()
                    || line.starts_with("```")
                    || line.strip_suffix(':').is_some_and(|label| {
                        label.bytes().all(|byte| byte.is_ascii_alphabetic())
                    }) =>
                {
                    continue;
                }
                _ if is_intel => match Record::from_record_string(line)
                    .map_err(|error| misspelt(index, error))?
                {
                    Record::Data { offset, value } => (u32::from(offset).wrapping_add(base), value),
                    other => {
                        base = match other {
                            Record::ExtendedSegmentAddress(segment) => u32::from(segment) << 4,
                            Record::ExtendedLinearAddress(upper) => u32::from(upper) << 16,
                            // Two files may have been joined.
                            Record::EndOfFile => 0,
                            _ => base,
                        };
                        continue;
                    }
                },
                Some((address, values)) => {
                    let value = |word: &str| {
                        u8::from_str_radix(word.to_ascii_lowercase().strip_prefix("0x")?, 16).ok()
                    };
                    let words = values
                        .split(|c: char| c == ',' || c.is_whitespace())
                        .filter(|word| !word.is_empty());
                    (
                        address,
                        words
                            .map(value)
                            .collect::<Option<_>>()
                            .ok_or_else(|| misspelt(index, "expected values from 0x00 to 0xFF"))?,
                    )
                }
                None => {
                    return Err(misspelt(
                        index,
                        "expected an offset, a colon and values, as in 0x0010: 0x05, 0x02",
                    ));
                }
            };
            for (address, value) in (address..=u32::MAX).zip(values) {
                if memory.insert(address, value).is_some_and(|former| former != value) {
                    return Err(misspelt(
                        index,
                        format_args!("the address {address:#x} was given another value before"),
                    ));
                }
            }
        }
        let mut parsed = Self { is_intel, memory, addresses: Vec::new() };
        parsed.addresses = parsed.locate();
        Ok(parsed)
    }

    fn run(start: u32, len: usize) -> impl Iterator<Item = u32> {
        (start..=u32::MAX).take(len)
    }

    fn bytes_at(&self, addresses: impl Iterator<Item = u32>) -> Vec<u8> {
        addresses.map(|address| self.memory.get(&address).copied().unwrap_or(ERASED)).collect()
    }

    /// A Duo's two memories, or an area inside a whole firmware, or else all from the lowest address.
    fn locate(&self) -> Vec<u32> {
        let (has, largest) = (
            |address: &u32| self.memory.contains_key(address),
            Plan::ALL.map(Plan::size).into_iter().max().unwrap_or(0),
        );
        let lowest = self.memory.keys().next().copied().unwrap_or(0);
        let is_header = |at: &u32| {
            Frame::of(&self.bytes_at(Self::run(*at, 18))).is_some_and(|frame| frame.verifies())
        };
        let eeprom = DUO_EEPROM_AT
            .into_iter()
            .chain([0])
            .find(|at| has(at) && !has(&(at + DUO_EEPROM as u32)));
        let area = self
            .memory
            .keys()
            .copied()
            .filter(|at| at % 256 == 0 && self.memory.len() > largest)
            .find(is_header);
        match (area.filter(|_| eeprom.is_none()), DUO_FLASH_AT.into_iter().find(has)) {
            (None, Some(flash))
                if eeprom.is_some() || lowest == flash || self.memory.len() > largest =>
            {
                Self::run(eeprom.unwrap_or(DUO_EEPROM_AT[0]), DUO_EEPROM)
                    .chain(Self::run(flash, DUO_FLASH))
                    .collect()
            }
            (area, _) => {
                let all: Vec<_> = Self::run(area.unwrap_or(lowest), largest).collect();
                let size = area
                    .and(Plan::of(&self.bytes_at(all.iter().copied())))
                    .map_or(largest, Plan::size);
                all[..size.min(all.len())].into()
            }
        }
    }

    pub fn name(&self) -> &'static str {
        if self.is_intel { "Intel HEX" } else { "hex text" }
    }

    /// The storage, as far as the text has it. Gaps are erased bytes.
    pub fn bytes(&self) -> Vec<u8> {
        let len = self
            .addresses
            .iter()
            .rposition(|address| self.memory.contains_key(address))
            .map_or(0, |last| last + 1);
        self.bytes_at(self.addresses[..len].iter().copied())
    }

    /// The same text with other bytes in the storage.
    pub fn with(&self, bytes: &[u8]) -> Result<Vec<u8>> {
        let mut memory = self.memory.clone();
        for address in &self.addresses {
            memory.remove(address);
        }
        memory.extend(self.addresses.iter().copied().zip(bytes.iter().copied()));
        let cells: Vec<_> = memory.into_iter().collect();
        let rows = cells.chunk_by(|a, b| a.0.checked_add(1) == Some(b.0) && b.0 % ROW as u32 != 0);
        let (mut lines, mut upper) = (Vec::<String>::new(), 0);
        let record = |record: Record| {
            record.to_record_string().map_err(|error| Error::new(ErrorKind::Encoding, error))
        };
        for row in rows {
            let (address, value) =
                (row[0].0, row.iter().map(|(_, value)| *value).collect::<Vec<_>>());
            if !self.is_intel {
                lines.push(format!(
                    "{address:#06x}:  {}",
                    value.iter().map(|byte| format!("{byte:#04X},")).collect::<Vec<_>>().join(" ")
                ));
                continue;
            }
            if core::mem::replace(&mut upper, address >> 16) != address >> 16 {
                lines.push(record(Record::ExtendedLinearAddress(upper as u16))?);
            }
            lines.push(record(Record::Data { offset: address as u16, value })?);
        }
        lines.extend(self.is_intel.then(|| record(Record::EndOfFile)).transpose()?);
        Ok((lines.join("\n") + "\n").into())
    }
}

//! Finding a device's storage in a dump as text, which may hold the whole firmware.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use savespec::save::HexText;
use savespec::{Limits, Result};

use super::layout::{DUO_EEPROM, DUO_FLASH};
use super::plan::Plan;
use super::salvage::Frame;

/// Where tools put a Duo's EEPROM, and the end of its flash.
const DUO_EEPROM_AT: [u64; 2] = [0x81_0000, 0x1400];
const DUO_FLASH_AT: [u64; 2] = [0x7e00, 0xfe00];
/// Storage inside a firmware starts at a row of flash.
const FLASH_ROW: u64 = 256;
/// No header slot has a longer stream.
const LONGEST_HEADER: usize = 18;

/// A dump as text, and the addresses of the storage in it.
#[derive(Clone, Debug)]
pub(super) struct DumpText {
    pub text: HexText,
    storage: Vec<Range<u64>>,
}

fn range(start: u64, len: usize) -> Range<u64> {
    start..start + len as u64
}

impl DumpText {
    /// Reads all lines that can be read.
    pub fn lenient(file: &[u8], limits: &Limits) -> Result<Self> {
        let text = HexText::parse(file, limits)?;
        Ok(Self { storage: locate(&text), text })
    }

    pub fn parse(file: &[u8], limits: &Limits) -> Result<Self> {
        let dump = Self::lenient(file, limits)?;
        dump.text.misspelling().cloned().map_or(Ok(dump), Err)
    }

    /// The storage, as far as the text has it. Gaps are erased bytes.
    pub fn bytes(&self) -> Vec<u8> {
        self.text.bytes_at(&self.storage)
    }

    /// The text with other bytes in the storage. `file` stays as it is if it has them already.
    pub fn with(&self, file: &[u8], bytes: &[u8]) -> Result<Vec<u8>> {
        if self.bytes() == bytes {
            return Ok(file.into());
        }
        self.text.with_bytes_at(&self.storage, bytes)
    }
}

/// A Duo's two memories, or an area inside a whole firmware, or else all from the lowest address.
fn locate(text: &HexText) -> Vec<Range<u64>> {
    let ranges = text.ranges();
    let has = |address: &u64| ranges.iter().any(|range| range.contains(address));
    let lowest = ranges.first().map_or(0, |first| first.start);
    let largest = Plan::ALL.map(Plan::size).into_iter().max().unwrap_or(0);
    let len: u64 = ranges.iter().map(|range| range.end - range.start).sum();
    let is_firmware = len > largest as u64;

    let mut eeproms = DUO_EEPROM_AT.into_iter().chain([0]);
    let eeprom = eeproms.find(|start| has(start) && !has(&(start + DUO_EEPROM as u64)));
    let area = is_firmware.then(|| first_header(text, &ranges)).flatten();
    let is_duo =
        |flash: &u64| eeprom.is_some() || (area.is_none() && (lowest == *flash || is_firmware));
    if let Some(flash) = DUO_FLASH_AT.into_iter().find(has).filter(is_duo) {
        return vec![
            range(eeprom.unwrap_or(DUO_EEPROM_AT[0]), DUO_EEPROM),
            range(flash, DUO_FLASH),
        ];
    }
    let Some(start) = area else {
        // A save as a file may be longer than any storage.
        let first_len = ranges.first().map_or(0, |first| first.end - first.start);
        return vec![range(lowest, largest.max(first_len as usize))];
    };
    let plan = Plan::of(&erased_beyond(text.bytes_at(&[range(start, largest)]), largest));
    vec![range(start, plan.map_or(largest, Plan::size))]
}

fn erased_beyond(mut bytes: Vec<u8>, len: usize) -> Vec<u8> {
    bytes.resize(len, savespec::storage::ERASED);
    bytes
}

fn first_header(text: &HexText, ranges: &[Range<u64>]) -> Option<u64> {
    let rows_of = |range: &Range<u64>| {
        (range.start.next_multiple_of(FLASH_ROW)..range.end).step_by(FLASH_ROW as usize)
    };
    ranges.iter().flat_map(rows_of).find(|&start| {
        let bytes = text.bytes_at(&[range(start, LONGEST_HEADER)]);
        Frame::of(&bytes).is_some_and(|frame| frame.verifies())
    })
}

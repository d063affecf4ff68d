//! Bytes at scattered addresses.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use super::misspelt;
use crate::Result;
use crate::storage::ERASED;

/// Runs of bytes by their first address. They never overlap.
#[derive(Clone, Debug, Default)]
pub(super) struct Memory(BTreeMap<u64, Vec<u8>>);

impl Memory {
    fn get(&self, address: u64) -> Option<u8> {
        let (start, run) = self.0.range(..=address).next_back()?;
        run.get(usize::try_from(address - start).ok()?).copied()
    }

    /// Adds the bytes of a line of the text. No address may get a second value.
    pub fn add(&mut self, start: u64, bytes: &[u8], line: usize) -> Result<()> {
        let differs =
            |&(address, &byte): &(u64, &u8)| self.get(address).is_some_and(|own| own != byte);
        if let Some((address, _)) = (start..).zip(bytes).find(differs) {
            let message = format_args!("the address {address:#x} was given another value before");
            return Err(misspelt(line, message));
        }
        self.fill(start, bytes);
        Ok(())
    }

    /// Adds bytes at the addresses that have none yet.
    pub fn fill(&mut self, start: u64, bytes: &[u8]) {
        for (address, &byte) in (start..).zip(bytes) {
            if self.get(address).is_none() {
                self.add_new(address, byte);
            }
        }
    }

    fn add_new(&mut self, address: u64, byte: u8) {
        match self.0.range_mut(..address).next_back() {
            Some((start, run)) if start + run.len() as u64 == address => run.push(byte),
            _ => drop(self.0.insert(address, [byte].into())),
        }
    }

    /// Drops what the last run has from `end` on.
    pub fn truncate(&mut self, end: u64) {
        if let Some((start, run)) = self.0.range_mut(..end).next_back() {
            run.truncate(usize::try_from(end - start).unwrap_or(usize::MAX));
        }
    }

    pub fn ranges(&self) -> Vec<Range<u64>> {
        let mut ranges: Vec<Range<u64>> = Vec::new();
        for (&start, run) in &self.0 {
            let end = start + run.len() as u64;
            match ranges.last_mut() {
                Some(last) if last.end == start => last.end = end,
                _ => ranges.push(start..end),
            }
        }
        ranges
    }

    pub fn bytes_at(&self, ranges: &[Range<u64>]) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut present = 0;
        for address in ranges.iter().cloned().flatten() {
            let byte = self.get(address);
            bytes.push(byte.unwrap_or(ERASED));
            if byte.is_some() {
                present = bytes.len();
            }
        }
        bytes.truncate(present);
        bytes
    }

    /// A copy with `bytes` in `ranges`, and nothing in the rest of them.
    pub fn with(&self, ranges: &[Range<u64>], bytes: &[u8]) -> Self {
        let is_replaced = |address: &u64| ranges.iter().any(|range| range.contains(address));
        let all = self.0.iter().flat_map(|(&start, run)| (start..).zip(run));
        let kept = all.filter(|(address, _)| !is_replaced(address));
        let new = ranges.iter().cloned().flatten().zip(bytes);
        let mut copy = Self::default();
        kept.chain(new).for_each(|(address, &byte)| copy.add_new(address, byte));
        copy
    }
}

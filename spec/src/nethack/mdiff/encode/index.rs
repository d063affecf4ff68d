//! Finds where some bytes of the new string stand in the old one.

use alloc::vec;
use alloc::vec::Vec;

use super::common_prefix;

const KEY: usize = 8;
/// Bounds the work for one position, so that repetitive input stays linear.
const MAX_PROBES: usize = 12;
/// A match of this length is as good as any longer one.
const LONG: usize = 256;

/// Hash chains over every `stride`-th position of the old string.
pub(super) struct Index<'a> {
    old: &'a [u8],
    stride: usize,
    shift: u32,
    /// For each hash the last entry, counted from 1.
    heads: Vec<u32>,
    /// For each entry the one before it with the same hash.
    links: Vec<u32>,
}

impl<'a> Index<'a> {
    pub(super) fn new(old: &'a [u8]) -> Self {
        let stride = (old.len() >> 15).clamp(1, 8).max(old.len() >> 22);
        let entries = (old.len() + 1).saturating_sub(KEY).div_ceil(stride);
        let buckets = entries.next_power_of_two().max(2);
        let shift = u64::BITS - buckets.ilog2();
        let mut index =
            Self { old, stride, shift, heads: vec![0; buckets], links: vec![0; entries] };
        for entry in 0..entries {
            if let Some(bucket) = index.bucket(&old[entry * stride..]) {
                index.links[entry] = core::mem::replace(&mut index.heads[bucket], entry as u32 + 1);
            }
        }
        index
    }

    /// Zeros are everywhere, and say nothing about where a record went.
    #[inline]
    fn bucket(&self, bytes: &[u8]) -> Option<usize> {
        let key = u64::from_le_bytes(*bytes.first_chunk::<KEY>()?);
        (key != 0).then(|| (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift) as usize)
    }

    /// The place and length of the longest match of `wanted`; of equals, the one nearest to `near`.
    pub(super) fn find(&self, wanted: &[u8], near: usize) -> Option<(usize, usize)> {
        let wanted = &wanted[..wanted.len().min(LONG)];
        let first = self.heads[self.bucket(wanted)?].checked_sub(1);
        let chain =
            core::iter::successors(first, |&entry| self.links[entry as usize].checked_sub(1));
        let places = chain.take(MAX_PROBES).map(|entry| entry as usize * self.stride);
        places
            .map(|place| (place, common_prefix(&self.old[place..], wanted)))
            .filter(|&(_, len)| len >= KEY)
            .max_by_key(|&(place, len)| (len, core::cmp::Reverse(place.abs_diff(near))))
    }
}

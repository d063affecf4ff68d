//! What one pass of a reader finds out about the regions of a holder.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::ops::Range;

use super::RegionId;

/// The bytes of a target. It is filed under its end, which texts that share their ends have in common.
#[derive(Clone, Copy, PartialEq)]
struct Claim {
    start: usize,
    is_text: bool,
}

/// One change of a survey, with what is needed to undo it.
enum Change {
    Region(RegionId),
    Start(RegionId, usize),
    Claim { key: (RegionId, usize), before: Option<Claim> },
}

#[derive(Default)]
pub(crate) struct Survey {
    regions: BTreeMap<RegionId, Range<usize>>,
    /// Where offsets point, whether or not a target could be read there.
    starts: BTreeSet<(RegionId, usize)>,
    claims: BTreeMap<(RegionId, usize), Claim>,
    changes: Vec<Change>,
}

impl PartialEq for Survey {
    fn eq(&self, other: &Self) -> bool {
        self.regions == other.regions && self.starts == other.starts && self.claims == other.claims
    }
}

impl Survey {
    pub fn region(&self, id: RegionId) -> Option<Range<usize>> {
        self.regions.get(&id).cloned()
    }

    pub fn add_region(&mut self, id: RegionId, bytes: Range<usize>) {
        self.regions.insert(id, bytes);
        self.changes.push(Change::Region(id));
    }

    pub fn has_start(&self, id: RegionId, start: usize) -> bool {
        self.starts.contains(&(id, start))
    }

    /// Says whether no offset has pointed there before.
    pub fn add_start(&mut self, id: RegionId, start: usize) -> bool {
        let is_new = self.starts.insert((id, start));
        self.changes.extend(is_new.then_some(Change::Start(id, start)));
        is_new
    }

    /// The first place after `start` that an offset points to.
    pub fn next_start(&self, id: RegionId, start: usize) -> Option<usize> {
        self.starts.range((id, start + 1)..=(id, usize::MAX)).next().map(|(_, next)| *next)
    }

    /// The last place that a target starts or ends at.
    pub fn furthest(&self, id: RegionId) -> Option<usize> {
        let all = (id, 0)..=(id, usize::MAX);
        let last_end = self.claims.range(all.clone()).next_back().map(|(key, _)| key);
        last_end.max(self.starts.range(all).next_back()).map(|(_, place)| *place)
    }

    /// The claims that end after `start`, in order.
    fn claims_after(
        &self,
        id: RegionId,
        start: usize,
    ) -> impl Iterator<Item = (Range<usize>, bool)> {
        let claims = self.claims.range((id, start + 1)..=(id, usize::MAX));
        claims.map(|((_, end), claim)| (claim.start..*end, claim.is_text))
    }

    /// Claims `bytes`, and says whether that takes in any that were free.
    ///
    /// # Errors
    /// The claim that they overlap without being the same.
    pub fn claim(
        &mut self,
        id: RegionId,
        bytes: Range<usize>,
        is_text: bool,
    ) -> Result<bool, Range<usize>> {
        let touched =
            self.claims_after(id, bytes.start).next().filter(|(other, _)| other.start < bytes.end);
        let claim = match touched {
            _ if bytes.is_empty() => return Ok(false),
            None => Claim { start: bytes.start, is_text },
            Some((other, other_is_text)) if other == bytes => {
                Claim { start: other.start, is_text: is_text && other_is_text }
            }
            Some((other, true)) if is_text && other.end == bytes.end => {
                Claim { start: other.start.min(bytes.start), is_text }
            }
            Some((other, _)) => return Err(other),
        };
        let key = (id, bytes.end);
        let before = self.claims.insert(key, claim);
        self.changes.extend((before != Some(claim)).then_some(Change::Claim { key, before }));
        Ok(before.is_none_or(|before| claim.start < before.start))
    }

    /// The parts of `region` that nothing claims.
    pub fn gaps(&self, id: RegionId, region: Range<usize>) -> Vec<Range<usize>> {
        let mut gaps = Vec::new();
        let mut start = region.start;
        for (claim, _) in self.claims_after(id, start) {
            gaps.push(start..claim.start.min(region.end));
            start = claim.end;
        }
        gaps.push(start..region.end);
        gaps.retain(|gap| !gap.is_empty());
        gaps
    }

    /// A number to [`go_back`](Self::go_back) to.
    pub fn mark(&self) -> usize {
        self.changes.len()
    }

    pub fn go_back(&mut self, mark: usize) {
        for change in self.changes.drain(mark..).rev() {
            match change {
                Change::Region(id) => _ = self.regions.remove(&id),
                Change::Start(id, start) => _ = self.starts.remove(&(id, start)),
                Change::Claim { key, before: Some(before) } => _ = self.claims.insert(key, before),
                Change::Claim { key, before: None } => _ = self.claims.remove(&key),
            }
        }
    }
}

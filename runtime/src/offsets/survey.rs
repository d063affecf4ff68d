//! What one pass of a reader finds out about the regions of a holder.

use alloc::boxed::Box;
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

/// One change of a survey, with what is needed to undo it. There are two for each target, so they
/// are small, and give the index of their region's findings.
enum Change {
    Region(u32),
    Start(u32, usize),
    NewClaim(u32, usize),
    ChangedClaim(u32, Box<(usize, Claim)>),
}

/// What is known of one region.
#[derive(Default, PartialEq)]
struct Findings {
    bytes: Option<Range<usize>>,
    /// Where offsets point, whether or not a target could be read there.
    starts: BTreeSet<usize>,
    claims: BTreeMap<usize, Claim>,
}

#[derive(Default)]
pub(crate) struct Survey {
    indices: BTreeMap<RegionId, u32>,
    findings: Vec<Findings>,
    changes: Vec<Change>,
}

impl PartialEq for Survey {
    fn eq(&self, other: &Self) -> bool {
        self.indices.keys().chain(other.indices.keys()).all(|&id| self.of(id) == other.of(id))
    }
}

impl Survey {
    fn of(&self, id: RegionId) -> &Findings {
        static NOTHING: Findings =
            Findings { bytes: None, starts: BTreeSet::new(), claims: BTreeMap::new() };
        self.indices.get(&id).map_or(&NOTHING, |&index| &self.findings[index as usize])
    }

    fn entry(&mut self, id: RegionId) -> (u32, &mut Findings) {
        let index = *self.indices.entry(id).or_insert_with(|| {
            self.findings.push(Findings::default());
            self.findings.len() as u32 - 1
        });
        (index, &mut self.findings[index as usize])
    }

    pub fn region(&self, id: RegionId) -> Option<Range<usize>> {
        self.of(id).bytes.clone()
    }

    pub fn add_region(&mut self, id: RegionId, bytes: Range<usize>) {
        let (index, findings) = self.entry(id);
        findings.bytes = Some(bytes);
        self.changes.push(Change::Region(index));
    }

    pub fn has_start(&self, id: RegionId, start: usize) -> bool {
        self.of(id).starts.contains(&start)
    }

    /// Says whether no offset has pointed there before.
    pub fn add_start(&mut self, id: RegionId, start: usize) -> bool {
        let (index, findings) = self.entry(id);
        let is_new = findings.starts.insert(start);
        self.changes.extend(is_new.then_some(Change::Start(index, start)));
        is_new
    }

    /// The first place after `start` that an offset points to.
    pub fn next_start(&self, id: RegionId, start: usize) -> Option<usize> {
        self.of(id).starts.range(start + 1..).next().copied()
    }

    /// The last place that a target starts or ends at.
    pub fn furthest(&self, id: RegionId) -> Option<usize> {
        let findings = self.of(id);
        findings.claims.keys().next_back().max(findings.starts.last()).copied()
    }

    /// The claims that end after `start`, in order.
    fn claims_after(
        &self,
        id: RegionId,
        start: usize,
    ) -> impl Iterator<Item = (Range<usize>, bool)> {
        let claims = self.of(id).claims.range(start + 1..);
        claims.map(|(end, claim)| (claim.start..*end, claim.is_text))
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
        let (index, findings) = self.entry(id);
        let before = findings.claims.insert(bytes.end, claim);
        self.changes.extend(match before {
            None => Some(Change::NewClaim(index, bytes.end)),
            Some(before) if before == claim => None,
            Some(before) => Some(Change::ChangedClaim(index, Box::new((bytes.end, before)))),
        });
        Ok(before.is_none_or(|before| claim.start < before.start))
    }

    /// The parts of `region` that nothing claims.
    pub fn gaps(&self, id: RegionId, region: Range<usize>) -> Vec<Range<usize>> {
        let mut gaps = Vec::new();
        let mut start = region.start;
        for (claim, _) in self.claims_after(id, start) {
            gaps.extend(Some(start..claim.start.min(region.end)).filter(|gap| !gap.is_empty()));
            start = claim.end;
        }
        gaps.extend(Some(start..region.end).filter(|gap| !gap.is_empty()));
        gaps
    }

    /// A number to [`go_back`](Self::go_back) to.
    pub fn mark(&self) -> usize {
        self.changes.len()
    }

    pub fn go_back(&mut self, mark: usize) {
        for change in self.changes.drain(mark..).rev() {
            let (Change::Region(index)
            | Change::Start(index, _)
            | Change::NewClaim(index, _)
            | Change::ChangedClaim(index, _)) = change;
            let findings = &mut self.findings[index as usize];
            match change {
                Change::Region(_) => findings.bytes = None,
                Change::Start(_, start) => _ = findings.starts.remove(&start),
                Change::NewClaim(_, end) => _ = findings.claims.remove(&end),
                Change::ChangedClaim(_, before) => findings.claims.extend([*before]),
            }
        }
    }

    /// The same findings, which can no longer be undone.
    pub fn finished(self) -> Self {
        Self { changes: Vec::new(), ..self }
    }
}

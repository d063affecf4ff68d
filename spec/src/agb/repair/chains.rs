//! Rewriting the chains whose bytes can be confirmed.

use alloc::vec::Vec;

use savespec::Result;

use super::Mender;
use super::routes::{Pool, Recovered};
use super::search::correction;
use crate::agb::chain::{Chain, Part, Save};
use crate::agb::fields;
use crate::agb::layout::{NO_BLOCK, SlotHeader, State};

impl Mender {
    /// Rewrites each damaged or overlong chain of a slot's newest save.
    pub(super) fn chains(&mut self) -> Result<()> {
        for slot in 0..self.scan.slots.len() {
            let newest = self.scan.slots[slot].saves().next();
            let Some(save) = newest.filter(|save| save.header.state != State::Empty).cloned()
            else {
                continue;
            };
            let recovered = self.recover_faulty_parts(&save)?;
            if recovered.is_empty() {
                continue;
            }
            let mut header = save.header;
            for (part, recovered) in recovered {
                self.rewrite(&mut header, part, recovered)?;
            }
            self.blocks.write_header(save.block, &header)?;
            self.rescan()?;
        }
        Ok(())
    }

    /// The parts that need a new chain, as they were written. If one is lost, so is the other.
    fn recover_faulty_parts(&mut self, save: &Save) -> Result<Vec<(Part, Recovered)>> {
        let mut parts = Vec::new();
        for part in Part::BOTH {
            if self.is_neat(save, part) {
                continue;
            }
            let Chain { bytes, blocks, is_intact, .. } = self.blocks.follow(&save.header, part)?;
            let recovered = match is_intact {
                true => Some(Recovered { bytes, blocks, corrections: Vec::new() }),
                false => Pool::new(&self.blocks, &self.search, self.scan.pool())
                    .recover(&save.header, part),
            };
            let Some(recovered) = recovered else { return Ok(Vec::new()) };
            parts.push((part, recovered));
        }
        Ok(parts)
    }

    fn rewrite(&mut self, header: &mut SlotHeader, part: Part, recovered: Recovered) -> Result<()> {
        let Recovered { bytes, mut blocks, mut corrections } = recovered;
        let slot = header.slot;
        blocks.truncate(self.blocks.needed(part, bytes.len()));
        let mut bad = Vec::new();
        for &block in &blocks {
            let old = self.blocks.bytes(block)?;
            bad.extend(fields::kind(old).is_none().then(|| (block, old.to_vec())));
        }
        if !self.keep_apart(slot.into(), part, &mut blocks) {
            return Ok(());
        }
        self.blocks.write_part(header, part, &bytes, &blocks)?;
        for (block, old) in bad.into_iter().filter(|(block, _)| blocks.contains(block)) {
            corrections.push(correction(block, &old, self.blocks.bytes(block)?));
        }
        if corrections.is_empty() {
            corrections.push("gave its intact bytes a proper chain".into());
        }
        for correction in corrections {
            self.account.did(format_args!("slot {slot}, {}: {correction}", part.name()));
        }
        Ok(())
    }

    /// The places of headers, and the blocks that hold bytes of any intact part but this one.
    fn needed_by_others(&self, slot: usize, own: Part) -> Vec<u16> {
        let parts = self
            .scan
            .kept_headers()
            .filter(|kept| kept.is_intact())
            .flat_map(|kept| Part::BOTH.map(|part| (kept, part)));
        let others =
            parts.filter(|(kept, part)| (usize::from(kept.header.slot), *part) != (slot, own));
        let needed = others.flat_map(|(kept, part)| {
            kept.chain(part)
                .blocks
                .iter()
                .take(self.blocks.needed(part, part.claim(&kept.header).1))
        });
        needed.copied().chain(0..self.scan.pool()).collect()
    }

    fn is_neat(&self, save: &Save, part: Part) -> bool {
        let Chain { blocks, broken, ends_as_draft, is_intact, .. } = save.chain(part);
        let others = self.needed_by_others(save.header.slot.into(), part);
        *is_intact
            && broken.is_none()
            && *ends_as_draft == (self.blocks.none != NO_BLOCK)
            && blocks.len() == self.blocks.needed(part, part.claim(&save.header).1)
            && !blocks.iter().any(|block| others.contains(block))
    }

    /// Swaps the blocks that another chain needs for free ones. False if there are too few.
    fn keep_apart(&mut self, slot: usize, part: Part, blocks: &mut [u16]) -> bool {
        let others = self.needed_by_others(slot, part);
        self.scan.free.retain(|free| !blocks.contains(free));
        let mut shared = blocks.iter_mut().filter(|block| others.contains(block));
        shared.all(|block| self.scan.free.pop().map(|free| *block = free).is_some())
    }
}

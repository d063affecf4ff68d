//! Mending an image: the global header, the slot headers, the chains, and last what stays lost.

mod chains;
mod flips;

use alloc::format;
use alloc::vec::Vec;

use chains::{Pool, Recovered};
pub(super) use flips::{header_but_for_a_bit, identity_but_for_a_bit};
use savespec::storage::Memory;
use savespec::{Error, ErrorKind, Escaped, Format, Layout, Result};

use super::blocks::Blocks;
use super::chain::{Chain, Part, Save};
use super::layout::{BEFORE_BODY, Block, NO_BLOCK, SlotHeader, State};
use super::parse::{examine, parse};
use super::scan::{Scan, Status};
use super::store::retire;
use super::{Identity, Image};
use crate::Account;
use savespec::wording::count;

struct Mender {
    blocks: Blocks<Memory>,
    scan: Scan,
    account: Account,
}

impl Image {
    /// Mends what can be mended, and leaves healthy slots as they are.
    ///
    /// `game_id` and `slots` are needed only if the global header has more than one wrong bit.
    ///
    /// # Errors
    /// [`ErrorKind::Absent`] if they are needed and missing. The image is unchanged then.
    pub fn repair(&mut self, game_id: Option<[u8; 32]>, slots: Option<u8>) -> Result<Account> {
        let mut blocks = Blocks::new(self.medium.clone());
        let mut account = Account::default();
        let identity = self.true_identity(game_id, slots)?;
        if self.identity() != Some(identity) {
            blocks.write_global(&identity)?;
            let id = Escaped(&identity.game_id);
            let slots = count(identity.slots, "slot");
            account.did(format_args!("rebuilt the global header, for \"{id}\" with {slots}"));
        }
        let missing = self.read_chip().size() - self.present;
        if missing > 0 {
            account.did(format_args!(
                "added the {} that the file lacked, as erased",
                count(missing, "byte")
            ));
        }
        let mut mender = Mender { scan: Scan::of(&mut blocks, identity.slots)?, blocks, account };
        (1..mender.scan.pool()).try_for_each(|block| mender.header(block))?;
        if !self.check()?.is_sound() || !mender.account.done.is_empty() {
            mender.chains()?;
            mender.give_each_slot_a_header()?;
            // A chain among the headers that found no other place is gone now.
            if !(0..identity.slots).all(|slot| mender.is_healthy(slot)) {
                mender.give_each_slot_a_header()?;
            }
        }
        (self.medium, self.present) = (mender.blocks.medium, self.read_chip().size());
        Ok(mender.account)
    }

    fn true_identity(&self, game_id: Option<[u8; 32]>, slots: Option<u8>) -> Result<Identity> {
        let first = self.block_bytes(0);
        let blocks = self.read_chip().blocks();
        let known = self.identity().or_else(|| identity_but_for_a_bit(first));
        let known_slots =
            known.filter(|known| known.check_fit(blocks).is_ok()).map(|known| known.slots);
        if let (Some(game_id), Some(slots)) =
            (game_id.or(known.map(|known| known.game_id)), slots.or(known_slots))
        {
            let identity = Identity::new(game_id, slots);
            if slots < self.slot_count()
                && self.slots()?.slots().any(|slot| slot != super::Slot::Empty)
            {
                let message = format_args!(
                    "the headers show {}; with {slots}, saves would be lost",
                    count(self.slot_count(), "slot")
                );
                return Err(Error::new(ErrorKind::Usage, message));
            }
            return identity.check_fit(blocks).map(|()| identity);
        }
        let seen = examine(first).value.as_ref().and_then(Identity::of);
        let seen = seen.map(|seen| {
            format!(", and the damaged identifier reads \"{}\"", Escaped(&seen.game_id))
        });
        let message = format_args!(
            "the global header is too damaged to correct itself; give the game's identifier with \
             --id and its number of slots with --slots. The headers suggest --slots {}{}",
            self.slot_count(),
            seen.unwrap_or_default()
        );
        Err(Error::new(ErrorKind::Absent, message))
    }
}

impl Mender {
    fn rescan(&mut self) -> Result<()> {
        self.scan = Scan::of(&mut self.blocks, self.scan.slots.len() as u8)?;
        Ok(())
    }

    fn is_healthy(&self, slot: u8) -> bool {
        let found = self.scan.slots.get(usize::from(slot));
        found.is_some_and(|found| matches!(found.status, Status::Empty | Status::Saved))
    }

    /// Restores a header block that is bad, or that names no slot.
    fn header(&mut self, block: u16) -> Result<()> {
        let bytes = self.blocks.bytes(block)?.to_vec();
        let slots = self.scan.slots.len() as u8;
        let good = parse(&bytes).and_then(Block::into_slot_header);
        if good.as_ref().is_some_and(|header| header.slot < slots || header.state != State::Valid) {
            return Ok(());
        }
        let tidy = flips::neighbours(&bytes).into_iter().filter(flips::is_tidy);
        if let [header] = &tidy.filter_map(Block::into_slot_header).collect::<Vec<_>>()[..] {
            // A new header that a power cut left one bit short must not replace a healthy save.
            if header.state == State::Ghost || !self.is_healthy(header.slot) {
                self.account.did(format_args!("corrected a flipped bit in block {block}"));
                return self.blocks.write_header(block, header).and_then(|()| self.rescan());
            }
        }
        let Some(mut header) = good.or_else(|| as_valid_header(&bytes)) else { return Ok(()) };
        let homeless: Vec<_> = (0..slots).filter(|&slot| !self.is_healthy(slot)).collect();
        if let ([only], true) = (&homeless[..], header.slot >= slots) {
            header.slot = *only;
        }
        let is_newest = homeless.contains(&header.slot)
            && header.generation > self.scan.slots[usize::from(header.slot)].generation;
        if is_newest && header.data_len > 0 && self.blocks.load(block, header.clone())?.is_intact()
        {
            self.account.did(format_args!(
                "slot {}: restored its header in block {block}; both CRC-32s confirm the save",
                header.slot
            ));
            self.blocks.write_header(block, &header)?;
            self.rescan()?;
        }
        Ok(())
    }

    /// Rewrites each damaged or overlong chain whose bytes can be confirmed.
    fn chains(&mut self) -> Result<()> {
        for slot in 0..self.scan.slots.len() {
            let found = &self.scan.slots[slot];
            let newest = found.damaged_newer.first().or(found.kept.as_ref());
            let Some(save) = newest.filter(|save| save.header.state != State::Empty).cloned()
            else {
                continue;
            };
            let faulty: Vec<_> =
                Part::BOTH.into_iter().filter(|&part| !self.is_neat(&save, part)).collect();
            if faulty.is_empty() {
                continue;
            }
            let pool = Pool::read(&mut self.blocks, self.scan.pool())?;
            let mut recovered = Vec::new();
            for &part in &faulty {
                let Chain { bytes, blocks, is_intact, .. } =
                    self.blocks.follow(&save.header, part)?;
                let as_it_is =
                    is_intact.then(|| Recovered { bytes, blocks, corrections: Vec::new() });
                recovered.push(
                    as_it_is
                        .or_else(|| pool.recover(&self.blocks, &save.header, part))
                        .map(|found| (part, found)),
                );
            }
            let Some(recovered) = recovered.into_iter().collect::<Option<Vec<_>>>() else {
                continue;
            };
            let mut header = save.header;
            for (part, mut recovered) in recovered {
                recovered.blocks.truncate(self.blocks.needed(part, recovered.bytes.len()));
                if !self.keep_apart(slot, part, &mut recovered.blocks) {
                    continue;
                }
                self.blocks.write_part(&mut header, part, &recovered.bytes, &recovered.blocks)?;
                if recovered.corrections.is_empty() {
                    recovered.corrections.push("gave its intact bytes a proper chain".into());
                }
                for correction in recovered.corrections {
                    self.account.did(format_args!("slot {slot}, {}: {correction}", part.name()));
                }
            }
            self.blocks.write_header(save.block, &header)?;
            self.rescan()?;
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

    /// Gives every slot one good header: that of an older save if need be, or else an empty one.
    fn give_each_slot_a_header(&mut self) -> Result<()> {
        // A chain may lie where a header belongs, so older saves are put in order before any is added.
        let mut slots: Vec<_> = (0..self.scan.slots.len()).collect();
        slots.sort_by_key(|&slot| self.scan.slots[slot].status != Status::Older);
        for slot in slots {
            let found = self.scan.slots[slot].clone();
            let generation = found.generation.wrapping_add(1);
            let (block, header) = match (found.status, found.kept) {
                (Status::Older, Some(older)) => {
                    self.account.lose(format_args!(
                        "slot {slot}: its newest state, which was a save or an erasure; it now \
                         holds the save before that (generation {})",
                        older.header.generation
                    ));
                    (older.block, SlotHeader { state: State::Valid, generation, ..older.header })
                }
                (Status::Empty, Some(kept)) if !found.damaged_newer.is_empty() => {
                    self.account.lose(format_args!(
                        "slot {slot}: a damaged save that was never \
                        finished; the slot is empty, as before it"
                    ));
                    (kept.block, SlotHeader { generation, ..kept.header })
                }
                (Status::Empty | Status::Saved, _) => continue,
                (_, kept) => {
                    let what = if kept.is_some() { "its save" } else { "its save, if it had one" };
                    self.account.lose(format_args!(
                        "slot {slot}: {what}; no intact copy is left, and the slot is now empty"
                    ));
                    let block = kept.map_or(self.scan.spare(), |kept| kept.block);
                    (block, self.blocks.blank_header(State::Empty, slot as u8, generation))
                }
            };
            self.blocks.write_header(block, &header)?;
            self.rescan()?;
            if found.status == Status::Older {
                self.chains()?;
            }
        }
        for block in &self.scan.superseded {
            self.account.did(format_args!("made the replaced header in block {block} a ghost"));
        }
        retire(&mut self.blocks, &mut self.scan)?;
        self.rescan()?;
        self.chains()
    }
}

/// The fields of a bad block, if it is a header that is valid or has a state that does not exist.
fn as_valid_header(bytes: &[u8]) -> Option<SlotHeader> {
    const STATE_AT: usize = BEFORE_BODY + SlotHeader::FIELDS.state.offset().unwrap();
    let mut bytes = bytes.to_vec();
    if let Some(state) = bytes.get_mut(STATE_AT)
        && State::from_bytes(&[*state]).is_err()
    {
        *state = State::Valid as u8;
    }
    let examined = examine(&bytes);
    let mut header =
        examined.value?.into_slot_header().filter(|header| header.state == State::Valid)?;
    let inline = header.metadata.bytes();
    header.metadata =
        savespec::Padding::new(&inline[..inline.len().min(header.metadata_len as usize)]);
    Some(header)
}

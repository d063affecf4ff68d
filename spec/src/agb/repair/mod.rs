//! Mending an image: the global header, the slot headers, the chains, and last what stays lost.

mod chains;
mod errors;
pub(super) mod global;
pub(super) mod headers;
mod routes;
pub(super) mod search;

use alloc::format;
use alloc::vec::Vec;

use savespec::storage::Memory;
use savespec::wording::count;
use savespec::{Error, ErrorKind, Escaped, Result};
use search::BlockSearch;

use super::bad_dump::BadDump;
use super::blocks::Blocks;
use super::layout::{SlotHeader, State};
use super::scan::{Scan, Status};
use super::store::retire;
use super::{Identity, Image, container, fields};
use crate::Account;

struct Mender {
    blocks: Blocks<Memory>,
    scan: Scan,
    search: BlockSearch,
    account: Account,
}

impl Image {
    /// Mends what can be mended, and leaves healthy slots as they are.
    ///
    /// `game_id` and `slots` are needed only if the global header cannot correct itself.
    ///
    /// # Errors
    /// [`ErrorKind::Absent`] if they are needed and missing, or if saves would be given up that are
    /// probably still on the cartridge, since the file is a bad dump. The image is unchanged then.
    pub fn repair(&mut self, game_id: Option<[u8; 32]>, slots: Option<u8>) -> Result<Account> {
        let mut mended = self.clone();
        let outcome = mended.repair_accepting_loss(game_id, slots);
        if !outcome.as_ref().is_ok_and(|account| account.lost.is_empty())
            && let Some(fault) = self.check()?.bad_dump
        {
            let message = format_args!(
                "{fault}. {} If this file is all that is left, --accept-loss keeps what it has and \
                 empties the other slots",
                BadDump::ADVICE
            );
            return Err(Error::new(ErrorKind::Absent, message));
        }
        outcome.inspect(|_| *self = mended)
    }

    /// [`repair`](Self::repair), even of a bad dump.
    ///
    /// # Errors
    /// [`ErrorKind::Absent`] if `game_id` and `slots` are needed and missing.
    pub fn repair_accepting_loss(
        &mut self,
        game_id: Option<[u8; 32]>,
        slots: Option<u8>,
    ) -> Result<Account> {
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
            let missing = count(missing, "byte");
            account.did(format_args!("added the {missing} that the file lacked, as erased"));
        }
        let scan = Scan::of(&mut blocks, identity.slots)?;
        let search = BlockSearch::new(blocks.size);
        let mut mender = Mender { blocks, scan, search, account };
        mender.headers()?;
        if !self.check()?.is_sound() || !mender.account.done.is_empty() {
            mender.chains()?;
            mender.give_each_slot_a_header()?;
            // A chain among the headers that found no other place is gone now.
            if !(0..identity.slots).all(|slot| mender.is_healthy(slot)) {
                mender.give_each_slot_a_header()?;
            }
        }
        self.medium = mender.blocks.medium;
        self.present = self.read_chip().size();
        self.mend_containers(&mut mender.account)?;
        Ok(mender.account)
    }

    pub(super) fn mend_containers(&mut self, account: &mut Account) -> Result<()> {
        if self.containers.is_empty() {
            return Ok(());
        }
        // A checksum that the damage had made wrong is right again now.
        self.containers = container::unpack(&self.to_bytes()?).containers;
        for container in self.containers.iter_mut().filter(|container| container.is_damaged()) {
            container.mend();
            account
                .did(format_args!("computed the checksum of the {} file anew", container.name()));
        }
        Ok(())
    }

    fn true_identity(&self, game_id: Option<[u8; 32]>, slots: Option<u8>) -> Result<Identity> {
        let first = self.block_bytes(0);
        let blocks = self.read_chip().blocks();
        let shown = global::shown_identity(first);
        // The headers tell the number of slots too, and the CRC can confirm that.
        let likely_id = game_id.or(shown.map(|shown| shown.game_id));
        let likely = likely_id.map(|game_id| Identity::new(game_id, self.slot_count()));
        let known = (self.identity())
            .or_else(|| likely.filter(|likely| global::confirms(first, likely)))
            .or_else(|| global::recover(first));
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
        let seen = shown.filter(|_| fields::has_magic(first)).map(|seen| {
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
        found.is_some_and(|found| found.status.is_healthy())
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

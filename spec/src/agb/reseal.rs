//! Computing the checksums of an image anew, after an edit with a hex editor.

use alloc::vec::Vec;

use savespec::checksum::{Checksum, Crc32};
use savespec::storage::Memory;
use savespec::{Error, ErrorKind, Result};

use super::Image;
use super::blocks::Blocks;
use super::chain::{Break, Part};
use super::layout::{Body, SlotHeader, State};
use super::parse::examine;
use crate::Account;

impl Image {
    /// Only the headers and the blocks that a save leads to are touched, since others hold anything.
    pub(super) fn reseal(&mut self, account: &mut Account) -> Result<()> {
        let mut blocks = Blocks::new(self.medium.clone());
        reseal_block(&mut blocks, 0, account)?;
        self.medium = blocks.medium.clone();
        let headers: Vec<_> = (1..=u16::from(self.slot_count()) + 1).collect();
        for &index in &headers {
            reseal_block(&mut blocks, index, account)?;
        }
        for index in headers {
            reseal_save(&mut blocks, index, account)?;
        }
        self.medium = blocks.medium;
        self.mend_containers(account)
    }
}

/// Tells whether the block has got a new CRC. One that has any other fault is left as it is.
fn reseal_block(blocks: &mut Blocks<Memory>, index: u16, account: &mut Account) -> Result<bool> {
    let examined = examine(blocks.bytes(index)?);
    let Some(block) = examined.value.filter(|_| !examined.errors.is_empty()) else {
        return Ok(false);
    };
    blocks.write(index, &block)?;
    account.did(format_args!("computed the CRC-16 of block {index} anew"));
    Ok(true)
}

fn reseal_save(blocks: &mut Blocks<Memory>, index: u16, account: &mut Account) -> Result<()> {
    for part in Part::BOTH {
        let Some(mut block) = blocks.read(index)? else { break };
        let Body::Slot(header @ SlotHeader { state: State::Valid, .. }) = &mut block.body else {
            break;
        };
        let mut chain = blocks.follow(header, part)?;
        while let Some(Break::Bad(bad)) = chain.broken
            && reseal_block(blocks, bad, account)?
        {
            chain = blocks.follow(header, part)?;
        }
        let name = part.name();
        let slot = header.slot;
        if !chain.is_whole {
            let message = format_args!("the {name} of slot {slot} is shorter than its header says");
            return Err(Error::new(ErrorKind::Length, message));
        }
        if !chain.is_intact {
            *part.crc_in(header) = Crc32::compute(&chain.bytes);
            blocks.write(index, &block)?;
            account.did(format_args!("computed the CRC-32 of the {name} of slot {slot} anew"));
        }
    }
    Ok(())
}

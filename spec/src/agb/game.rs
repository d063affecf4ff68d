//! What a game that uses `agb_save` makes of a medium, faults included.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use savespec::Result;
use savespec::storage::Medium;

use super::blocks::Blocks;
use super::chain::{Break, Chain, Save};
use super::layout::State;

/// What happens when a game that uses `agb_save` starts, given that the identity is its own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Opening {
    /// It formats the medium without asking.
    Wipes,
    /// It gets an error, and reaches no slot.
    Fails,
    /// It panics.
    Crashes,
    /// It lists these slots.
    Lists(Vec<Sight>),
}

/// One slot as such a game sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sight {
    /// Empty.
    Empty,
    /// The save whose header is in this block.
    Loads(u16),
    /// A save is listed, but reading it fails.
    Unreadable,
    /// Corrupted.
    Corrupted,
}

#[derive(Clone, Default)]
struct Claim {
    holder: Option<Box<Save>>,
    generation: u32,
    ghost: Option<Box<Save>>,
}

pub(super) fn opening<M: Medium>(blocks: &mut Blocks<M>, slots: u8) -> Result<Opening> {
    let mut claims = vec![Claim::default(); slots.into()];
    for block in 1..=u16::from(slots) + 1 {
        let Some(header) = blocks.read_header(block)? else { continue };
        let Some(claim) = claims.get_mut(usize::from(header.slot)) else { continue };
        let save = blocks.load(block, header)?;
        if save.header.state == State::Ghost {
            claim.ghost = Some(save);
        } else if claim.holder.is_none() || save.header.generation > claim.generation {
            match (save.header.state, &save.metadata) {
                (State::Empty, _) | (_, Chain { is_whole: true, .. }) => {}
                (_, Chain { broken: Some(Break::Bad(_) | Break::NotData(_)), .. }) => {
                    return Ok(Opening::Fails);
                }
                (
                    _,
                    Chain { broken: Some(Break::OffMedium(_)), .. }
                    | Chain { ends_as_draft: true, .. },
                ) => {
                    return Ok(Opening::Crashes);
                }
                _ => {}
            }
            claim.generation = save.header.generation;
            claim.holder = Some(save)
                .filter(|save| save.header.state == State::Empty || save.metadata.is_intact);
        }
    }
    Ok(Opening::Lists(claims.into_iter().map(sight).collect()))
}

fn sight(Claim { holder, generation, ghost }: Claim) -> Sight {
    let ghost =
        ghost.filter(|ghost| ghost.header.generation >= generation && ghost.metadata.is_intact);
    let ends_well = |chain: &Chain| chain.broken.is_none() && !chain.ends_as_draft;
    match holder.or(ghost) {
        Some(save) if save.header.state == State::Empty => Sight::Empty,
        Some(save) if ends_well(&save.data) && ends_well(&save.metadata) => {
            if save.data.is_intact {
                Sight::Loads(save.block)
            } else {
                Sight::Unreadable
            }
        }
        _ => Sight::Corrupted,
    }
}

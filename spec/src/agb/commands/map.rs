//! What each block is used for.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use savespec::Result;
use savespec::render::{Cell, Table, Tone};

use crate::agb::blocks::{Blocks, is_blank, parse};
use crate::agb::chain::Break;
use crate::agb::layout::{Block, State};
use crate::agb::{Image, Survey};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Global,
    Header(u8),
    Data(u8),
    Metadata(u8),
    Spare,
    Ghost,
    Free,
    Bad,
}

impl Use {
    pub fn name(self) -> String {
        match self {
            Self::Global => "global header".into(),
            Self::Header(slot) => format!("header of slot {slot}"),
            Self::Data(slot) => format!("data of slot {slot}"),
            Self::Metadata(slot) => format!("metadata of slot {slot}"),
            Self::Spare => "spare header".into(),
            Self::Ghost => "ghost".into(),
            Self::Free => "free".into(),
            Self::Bad => "bad".into(),
        }
    }

    fn sign(self) -> (Tone, String) {
        match self {
            Self::Global => (Tone::Strong, "G".into()),
            Self::Header(slot) => (Tone::Hue(slot.into()), format!("H{slot}")),
            Self::Data(slot) => (Tone::Hue(slot.into()), format!("d{slot}")),
            Self::Metadata(slot) => (Tone::Hue(slot.into()), format!("m{slot}")),
            Self::Spare => (Tone::Plain, "S".into()),
            Self::Ghost => (Tone::Plain, "~".into()),
            Self::Free => (Tone::Faint, ".".into()),
            Self::Bad => (Tone::Bad, "!!".into()),
        }
    }
}

pub(super) fn uses(image: &Image, Survey { scan, .. }: &Survey) -> Result<Vec<Use>> {
    let mut blocks = Blocks::new(image.medium.clone());
    let mut uses: Vec<_> = (0..blocks.count as u16)
        .map(|index| match (image.block_bytes(index), index < scan.pool()) {
            (bytes, false) if is_blank(bytes) || parse(bytes).is_some() => Use::Free,
            (_, true) if index == 0 && image.identity().is_some() => Use::Global,
            (bytes, true)
                if index > 0 && parse(bytes).and_then(Block::into_slot_header).is_some() =>
            {
                Use::Spare
            }
            _ => Use::Bad,
        })
        .collect();
    for block in 1..scan.pool() {
        if let Some(ghost) = blocks
            .read_header(block)?
            .filter(|header| header.state == State::Ghost && !header.holds_nothing())
        {
            let ghost = Some(blocks.load(block, ghost)?).filter(|ghost| ghost.is_intact());
            ghost
                .iter()
                .flat_map(|ghost| ghost.blocks().chain([block]))
                .for_each(|block| uses[usize::from(block)] = Use::Ghost);
        }
    }
    for save in scan.slots.iter().flat_map(|found| &found.wrecks).chain(scan.homes()) {
        let slot = save.header.slot;
        uses[usize::from(save.block)] = Use::Header(slot);
        for (chain, own) in [(&save.data, Use::Data(slot)), (&save.metadata, Use::Metadata(slot))] {
            chain.blocks.iter().for_each(|&block| uses[usize::from(block)] = own);
            if let Some(Break::Bad(block)) = chain.broken {
                uses[usize::from(block)] = Use::Bad;
            }
        }
    }
    Ok(uses)
}

pub(super) fn table(uses: &[Use]) -> Table {
    const IN_A_ROW: usize = 16;
    let width = uses.iter().map(|used| used.sign().1.len()).max().unwrap_or(0) + 1;
    let is_free = |row: &[Use]| row.iter().all(|used| *used == Use::Free);
    let (mut table, mut first) = (Table::new("Blocks"), 0);
    for rows in uses.chunks(IN_A_ROW).collect::<Vec<_>>().chunk_by(|a, b| is_free(a) && is_free(b))
    {
        let len: usize = rows.iter().map(|row| row.len()).sum();
        let signs = rows[0].iter().map(|used| used.sign());
        let cell = match rows {
            [_] => signs.fold(Cell::default(), |cell, (tone, sign)| {
                cell.and(tone, format_args!("{sign:>width$}"))
            }),
            _ => Cell::new(
                Tone::Faint,
                format_args!("{:>width$} and so on up to block {}", ".", first + len - 1),
            ),
        };
        table.fact(format_args!("{first:>3}"), cell);
        first += len;
    }
    table.row([Cell::new(
        Tone::Faint,
        "G global, Hn dn mn header, data, metadata of slot n, S spare, ~ ghost, . free, !! bad",
    )]);
    table
}

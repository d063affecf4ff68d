//! The blocks of a medium as a table of signs.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use savespec::render::{Cell, Table, Tone};

use crate::agb::usage::Use;

impl Use {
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

pub(super) fn table(uses: &[Use]) -> Table {
    const IN_A_ROW: usize = 16;
    let width = uses.iter().map(|used| used.sign().1.len()).max().unwrap_or(0) + 1;
    let is_free = |row: &[Use]| row.iter().all(|used| *used == Use::Free);
    let mut table = Table::new("Blocks");
    let mut first = 0;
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

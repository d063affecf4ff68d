//! The reference page.

use alloc::format;
use alloc::string::String;

use savespec::render::Reference;
use savespec::storage::Memory;
use savespec::{Format, Result};

use crate::agb::blocks::Blocks;
use crate::agb::layout::containers::{Container, NoCashLzParts, VbaNext};
use crate::agb::layout::{Block, LargeBlocks, SaveFile, SmallBlocks};
use crate::agb::{Chip, Identity, Store};

pub(super) fn reference(title: &str) -> Result<Reference> {
    let rows = Chip::ALL.iter().map(|chip| {
        let geometry = chip.geometry();
        let blocks = Blocks::new(Memory::new(chip.geometry()));
        let erase_unit = geometry.erase_unit.map_or("none".into(), |unit| format!("{unit}"));
        let Blocks { size, count, payload, inline, .. } = blocks;
        format!(
            "| `{chip}` | {} | {erase_unit} | {} | {size} | {count} | {payload} | {inline} |\n",
            geometry.size, geometry.write_unit
        )
    });
    let media = "| Medium | Bytes | Erase unit | Write unit | Block size | Blocks | Data in a \
        block | Metadata in a header |\n|---|---|---|---|---|---|---|---|\n";

    let identity = Identity::new(*b"example-game____________________", 1);
    let mut store = Store::format(Memory::new(Chip::Eeprom512.geometry()), identity)?;
    store.write_bytes(0, b"the data", b"menu")?;
    Reference::new(title)
        .with::<SaveFile<Block>>()
        .with::<SmallBlocks>()
        .with::<LargeBlocks>()
        .with::<Container>()
        .with::<NoCashLzParts>()
        .with::<VbaNext>()
        .section("Media", &(String::from(media) + &rows.collect::<String>()))
        .example(
            "512 bytes of EEPROM after one save",
            &SmallBlocks::from_bytes(store.into_medium().bytes())?,
        )
}

//! A game's use of the agb store. Each run is one sitting, on a chip in a file.
//!
//! `cargo run --example agb_game -- game.sav`

use savespec::storage::{ERASED, FileMedium};
use savespec_formats::agb::{Chip, Identity, Opened, Slot, Store};

const GAME: Identity = Identity::new(*b"example-game-v1_________________", 3);

/// The level and the inventory.
type Progress = (u32, Vec<String>);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: agb_game FILE.sav")?;
    let mut store =
        match Store::open(FileMedium::open(path, Chip::Sram32k.geometry(), ERASED)?, GAME)? {
            Opened::Ready(store) => store,
            Opened::Blank(medium) => Store::format(medium, GAME)?,
            Opened::Damaged(medium) => Store::restore(medium, GAME)?,
            _ => return Err("this medium holds another game's saves".into()),
        };

    if let Slot::Older(menu) = store.slot(0)? {
        println!("The last save is damaged; going back to \"{}\".", menu.decode::<&str>()?);
        store.accept_older(0)?;
    }
    let (level, mut inventory): Progress = match store.slot(0)? {
        Slot::Saved(_) => store.read(0)?,
        _ => Progress::default(),
    };

    inventory.push(format!("key {level}"));
    let menu = format!("Level {}", level + 1);
    store.write(0, &(level + 1, &inventory), &menu)?;
    println!("Saved \"{menu}\" with {inventory:?}.");
    Ok(())
}

//! A game's use of the agb store. Each run is one sitting, on a chip in a file.
//!
//! `cargo run --example agb_game -- game.sav`

use savespec::storage::{ERASED, FileMedium};
use savespec_formats::agb::{Chip, Identity, Reason, Slot, Store};

const GAME: Identity = Identity::new(*b"example-game-v1_________________", 3);

/// The level and the inventory.
type Progress = (u32, Vec<String>);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: agb_game FILE.sav")?;
    let chip = FileMedium::open(path, Chip::Sram32k.geometry(), ERASED)?;
    let mut store = match Store::start(chip, GAME) {
        Ok(store) => store,
        Err(refusal) if refusal.reason == Reason::Damaged => Store::restore(refusal.medium, GAME)?,
        Err(refusal) => return Err(refusal.to_string().into()),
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

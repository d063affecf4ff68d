//! The save slots of Game Boy Advance games that are built with the agb library.
//!
//! A [`Store`] is what a game uses: it writes the bytes that `agb_save` writes, and a power cut at
//! any moment leaves the old save or the new one, unless garbage passes a CRC-16. An [`Image`] is a
//! `.sav` file as emulators and flash carts leave it, to be checked, mended or changed.
//!
//! ```
//! use savespec::storage::Memory;
//! use savespec_formats::agb::{Chip, Identity, Slot, Store};
//!
//! let game = Identity::new(*b"my-game-v1______________________", 3);
//! let mut store = Store::start(Memory::new(Chip::Sram32k.geometry()), game)?;
//! store.write(0, &vec![3u32, 1, 4], &"Forest")?;
//!
//! let Slot::Saved(metadata) = store.slot(0)? else { unreachable!() };
//! assert_eq!(metadata.decode::<&str>()?, "Forest");
//! assert_eq!(store.read::<Vec<u32>>(0)?, [3, 1, 4]);
//! # Ok::<(), savespec::Error>(())
//! ```

#[cfg(feature = "agb-save")]
mod adapter;
mod bad_dump;
mod blocks;
#[cfg(feature = "gba")]
pub mod cartridge;
mod chain;
mod check;
mod chip;
mod codes;
#[cfg(feature = "table")]
mod commands;
mod container;
mod convert;
mod crc16;
#[cfg(feature = "table")]
mod detect;
mod draft;
#[cfg(feature = "table")]
mod extract;
mod failure;
mod fields;
mod form;
mod formatting;
mod game;
mod identity;
mod image;
#[cfg(feature = "table")]
mod json;
pub mod layout;
mod merge;
mod open;
#[cfg(feature = "table")]
mod outlook;
mod owner;
mod parse;
mod place;
#[cfg(feature = "table")]
mod reference;
mod repair;
#[cfg(feature = "table")]
mod reseal;
mod scan;
mod size;
#[cfg(feature = "table")]
mod slot_values;
mod store;
mod tear;
#[cfg(feature = "table")]
mod usage;
mod wrapping;

#[cfg(feature = "agb-save")]
pub use adapter::AgbSaveMedium;
pub use check::Survey;
pub use chip::Chip;
#[cfg(feature = "table")]
pub use commands::Agb;
pub use convert::Conversion;
pub use game::{Opening, Sight};
pub use identity::Identity;
pub use image::{Filler, Image};
pub use open::{Opened, Reason, Refusal};
pub use store::{Metadata, Slot, Store};

#[cfg(feature = "table")]
#[allow(deprecated)]
pub use crate::table::functions::agb::edit_file;

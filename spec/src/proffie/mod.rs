//! The saves of ProffieOS, a firmware for lightsabers.
//!
//! A save is two files, `NAME.ini` and `NAME.tmp`, which are overwritten in turn. A [`Pair`] tells
//! what a [`Firmware`] loads from them, and changes them so that it loads something else. A
//! [`Store`] is the same design for any program and any payload.
//!
//! ```
//! use savespec_formats::proffie::{Content, Dialect, Firmware, Pair};
//!
//! let firmware = Firmware::strict("Mar 14 2025 09:26:53");
//! let mut content = Content::from_text(b"volume=1800\r\n", Dialect::Numeric)?;
//! content.set("dimming", "8192")?;
//!
//! let mut pair = Pair::new(Dialect::Numeric, None, None);
//! pair.save(&content, &firmware)?;
//! assert_eq!(pair.load(&firmware).map(|loaded| loaded.content), Some(content));
//! # Ok::<(), savespec::Error>(())
//! ```

#[cfg(feature = "table")]
mod change;
mod check;
mod codes;
#[cfg(feature = "table")]
mod commands;
#[cfg(feature = "table")]
mod detect;
#[cfg(feature = "table")]
mod files;
mod firmware;
#[cfg(feature = "table")]
mod json;
pub mod layout;
mod pair;
mod recover;
mod repair;
mod slot;
mod store;
mod text;

#[cfg(feature = "table")]
pub use commands::Proffie;
#[cfg(feature = "table")]
pub use files::PairFiles;
pub use firmware::Firmware;
pub use pair::{Loaded, Pair, Side};
pub use store::Store;
pub use text::{Content, Dialect, Preset};

#[cfg(feature = "table")]
#[allow(deprecated)]
pub use crate::table::functions::proffie::SaveFiles;

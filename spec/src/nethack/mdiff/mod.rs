//! The diffs between two states of a NetHack 4 game, which work for any two byte strings.
//!
//! ```
//! use savespec_formats::mdiff::{self, Dialect};
//!
//! let (old, new) = (b"You see here a scroll labeled ELBIB YLOH.", b"You see a scroll labeled ELBIB YLOH!");
//! let diff = mdiff::encode(old, new, Dialect::Beta3);
//! assert!(diff.len() < 20);
//! assert_eq!(mdiff::apply(old, &diff)?, new);
//! # Ok::<(), savespec::Error>(())
//! ```

mod apply;
mod crc;
mod encode;
mod interpret;
pub mod layout;
#[cfg(feature = "table")]
mod listing;
mod patcher;
mod plan;

pub use apply::{Applied, apply, apply_into};
pub use encode::encode;
#[cfg(all(feature = "table", feature = "nethack"))]
pub(crate) use encode::reseal;
pub use layout::Dialect;
#[cfg(feature = "table")]
pub use listing::listing;
pub use patcher::Patcher;

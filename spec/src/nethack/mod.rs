//! The save logs of NetHack 4, FIQHack and NetHack Fourk.
//!
//! A log is append-only text. It holds every input, and after every command the whole game state:
//! in full (a backup) or as an [`mdiff`](crate::mdiff) against the state before. The states of a
//! long game add up to gigabytes, so a [`Reader`] streams them.
//!
//! ```no_run
//! use savespec_formats::nethack::Reader;
//!
//! let mut log = Reader::new(std::fs::File::open("game.nhgame")?)?;
//! while let Some(state) = log.next_state()? {
//!     println!("turn {:?}: {} bytes", state.turn(), state.bytes.len());
//! }
//! # Ok::<(), savespec::Error>(())
//! ```

mod bisect;
#[cfg(feature = "table")]
mod change;
mod check;
mod codes;
#[cfg(feature = "table")]
mod commands;
mod compose;
#[cfg(feature = "table")]
mod detect;
mod encoding;
mod history;
pub mod layout;
mod lines;
#[cfg(feature = "live")]
pub mod live;
mod order;
mod origin;
mod read;
#[cfg(feature = "table")]
mod rebuild;
#[cfg(feature = "table")]
mod reference;
mod repair;
mod rewind;
mod rewrite;
#[cfg(feature = "table")]
mod sections;
mod seek;
mod variant;
#[cfg(feature = "table")]
mod verdict;

pub use bisect::last_good_state;
pub use check::{Outlook, Survey, check};
#[cfg(feature = "table")]
pub use commands::NetHack;
#[cfg(feature = "table")]
pub use history::clock_time;
pub use history::{Moment, history};
pub use read::{Reader, State};
pub use repair::repair;
pub use rewind::Cut;
pub use rewrite::{Recoded, recode};
pub use seek::Target;
pub use variant::Variant;

#[cfg(feature = "table")]
#[allow(deprecated)]
pub use crate::table::functions::nethack::rewind;

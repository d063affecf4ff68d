//! Whole saves of any format behind one trait, for tools that take files of any kind.
//!
//! A [`Declaration`] is a [`SaveFormat`] as it is: it recognises, verifies, explains, edits and
//! repairs the files of a declared type. Nothing here writes a file. An edit or a repair is a
//! [`Change`], which the `savespec-cli` crate knows how to carry out.
//!
//! ```
//! use savespec::checksum::Crc32;
//! use savespec::save::{self, Declaration, Source};
//! use savespec::{Format, Limits};
//!
//! #[savespec::format]
//! #[brw(little, magic = b"GOLD")]
//! struct Purse {
//!     gold: u32,
//!     #[spec(checksum = Crc32, over = ..)]
//!     crc: u32,
//! }
//!
//! let sound = Purse { gold: 250 }.to_bytes()?;
//! let mut damaged = sound.clone();
//! damaged[5] ^= 4;
//!
//! let purses = Declaration::of::<Purse>("purse", "purse of gold");
//! let limits = Limits::DEFAULT;
//! let found = save::detect(&[&purses], &Source::memory(damaged), &limits)?;
//! assert_eq!(found.verify(&limits)?.findings[0].code, "checksum");
//!
//! let change = found.format.repair(&found.source, &limits)?;
//! assert_eq!(change.files[0].content.as_ref().unwrap().read(&limits)?, sound);
//! # Ok::<(), savespec::Error>(())
//! ```

mod change;
mod declaration;
mod detect;
mod edit;
mod fingerprint;
mod flag;
mod format;
mod hex;
mod report;
mod source;
mod wrap;

pub use change::{Change, NewFile};
pub use declaration::Declaration;
pub use detect::{Claim, Save, detect, detect_all, detect_as, find};
pub use edit::{Assignment, Edited, read_dump};
pub use flag::{Flag, Operation};
pub use format::SaveFormat;
pub use hex::HexText;
pub use report::{Built, Inspection, Remedy, Verification};
pub use source::{Folder, ReadSeek, Source, WriteSeek};

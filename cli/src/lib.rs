//! The `savespec` command for formats of your own.
//!
//! A declaration and one line give `inspect`, `verify`, `explain`, `dump`, `build`, `get`, `set`,
//! `diff`, `repair`, `spec` and `completions`, with the same flags, exit codes, JSON and backups.
//!
//! ```no_run
//! #[savespec::format]
//! #[brw(little, magic = b"GOLD")]
//! struct Purse {
//!     gold: u32,
//!     #[spec(checksum = savespec::checksum::Crc32, over = ..)]
//!     crc: u32,
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     savespec_cli::Program::new("purse").format::<Purse>("purse", "purse of gold").run()
//! }
//! ```
//!
//! [`Program::save_format`] takes a format with checks, repairs or flags of its own, and
//! [`Program::commands`] adds subcommands. The default feature `formats` brings in the four formats
//! of `savespec` itself; leave it out for a program of your own.

mod change;
mod codes;
mod commit;
mod context;
mod dump;
mod exit;
mod explain;
mod extract;
mod flags;
#[cfg(feature = "formats")]
mod formats;
mod input;
mod interrupt;
mod message;
mod output;
mod ownership;
mod parallel;
mod program;
mod progress;
mod repair;
mod search;
mod shared;
mod shell;
mod spec;
mod values;
mod verify;

pub use change::Destination;
pub use clap;
pub use context::Context;
pub use exit::{Failure, Outcome, Status};
pub use program::Program;

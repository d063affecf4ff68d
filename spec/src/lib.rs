//! Real save formats, declared with [savespec], and the behaviour that makes them survive crashes.
//!
//! Each format is a module and a cargo feature of the same name. Its `layout` holds declarations
//! only; the rest of the module reads, writes, checks and repairs whole saves.
//!
//! | Feature | Gives | Needs |
//! |---|---|---|
//! | `nethack` | NetHack 4 logs, with `mdiff` | `alloc` |
//! | `mdiff` | Their diffs alone | `alloc` |
//! | `agb` | Game Boy Advance save slots | `alloc` |
//! | `proffie` | Lightsaber saves, and a two-file store | `alloc` |
//! | `vortex` | Saves of LED gloves | `alloc` |
//! | `std` | Files as media, and `std::io` streams | `std` |
//! | `live` | Writing and following a running NetHack log; the journal | `std` |
//! | `parallel` | Checking a log on all cores | `std` |
//! | `table` | [`formats`], which do all that the `savespec` command does | `std` |
//!
//! All of those are on by default. These two are not:
//!
//! | Feature | Gives | Needs |
//! |---|---|---|
//! | `gba` | `agb::cartridge`, the save chips of a real cartridge | the console |
//! | `agb-save` | `agb::AgbSaveMedium`, for any medium of the `agb_save` crate (MPL-2.0) | `alloc` |
#![no_std]
// The formats share helpers, and a build with only some of them uses only some of those.
#![cfg_attr(
    not(all(
        feature = "table",
        feature = "nethack",
        feature = "agb",
        feature = "proffie",
        feature = "vortex"
    )),
    allow(dead_code, unused_imports)
)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod account;
#[cfg(feature = "agb")]
pub mod agb;
#[cfg(any(feature = "agb", feature = "nethack", feature = "proffie", feature = "vortex"))]
mod codes;
#[cfg(feature = "table")]
mod filler;
#[cfg(feature = "mdiff")]
#[path = "nethack/mdiff/mod.rs"]
pub mod mdiff;
#[cfg(feature = "nethack")]
pub mod nethack;
#[allow(unused_macros, reason = "only some formats use it")]
mod paths;
#[cfg(feature = "proffie")]
pub mod proffie;
#[cfg(feature = "table")]
#[deprecated = "use `savespec::save` with `savespec_formats::formats`"]
pub mod table;
#[cfg(any(feature = "agb", feature = "proffie"))]
mod torn;
#[cfg(feature = "vortex")]
pub mod vortex;

pub use account::Account;

/// The formats whose features are on, with their default options, in the order of detection.
///
/// ```no_run
/// use savespec::storage::Directory;
/// use savespec::{Limits, save};
///
/// let formats = savespec_formats::formats();
/// let formats: Vec<_> = formats.iter().map(|format| &**format).collect();
/// let save = save::detect(&formats, &Directory::source("game.nhgame"), &Limits::DEFAULT)?;
/// for finding in save.verify(&Limits::DEFAULT)?.findings {
///     println!("{finding}");
/// }
/// # Ok::<(), savespec::Error>(())
/// ```
#[cfg(feature = "table")]
pub fn formats() -> alloc::vec::Vec<alloc::boxed::Box<dyn savespec::save::SaveFormat>> {
    use alloc::boxed::Box;

    alloc::vec![
        #[cfg(feature = "nethack")]
        Box::new(nethack::NetHack::default()),
        #[cfg(feature = "agb")]
        Box::new(agb::Agb::default()),
        #[cfg(feature = "proffie")]
        Box::new(proffie::Proffie::default()),
        #[cfg(feature = "vortex")]
        Box::new(vortex::Vortex::default()),
    ]
}

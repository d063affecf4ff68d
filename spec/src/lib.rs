//! Real save formats, declared with [savespec], and the behaviour that makes them survive crashes.
//!
//! Each format is a module and a cargo feature of the same name. Its `layout` holds declarations
//! only; the rest of the module reads, writes and checks whole saves, and is `no_std` with `alloc`.
//! The `table` feature adds what the `savespec` command does with files of any format.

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
#[cfg(feature = "mdiff")]
#[path = "nethack/mdiff/mod.rs"]
pub mod mdiff;
#[cfg(feature = "nethack")]
pub mod nethack;
#[cfg(feature = "proffie")]
pub mod proffie;
#[cfg(feature = "table")]
pub mod table;
#[cfg(feature = "vortex")]
pub mod vortex;
mod wording;

pub use account::Account;

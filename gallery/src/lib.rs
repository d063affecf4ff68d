//! Twelve real formats, declared as a user of savespec would. The cookbook (`docs/cookbook.md`) says
//! which of them shows what.

#![allow(missing_docs, reason = "a field has a comment only where its name does not say it all")]

pub mod elf;
pub mod gzip;
pub mod ipv4;
pub mod midi;
pub mod nbt;
pub mod png;
pub mod pokemon3;
pub mod ps1;
pub mod region;
pub mod tar;
pub mod ubootenv;
pub mod zip;

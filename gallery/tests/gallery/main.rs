//! Each format of the gallery, against files that other programs wrote.
//!
//! A module checks that the samples of its format survive a trip through JSON. It then edits them as
//! JSON, and has an outside crate judge the files that are built.

mod elf;
mod gzip;
mod ipv4;
mod midi;
mod nbt;
mod png;
mod pokemon3;
mod ps1;
mod region;
mod repair;
mod support;
mod tar;
mod ubootenv;
mod zip;

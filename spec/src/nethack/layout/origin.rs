//! The parts of a state that tell whose game it is.

use alloc::vec::Vec;

/// The stretch of a state that ends with the start time. Its length depends on the player's options.
#[savespec::format]
#[brw(little)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Preamble {
    #[spec(count_of = text)]
    text_len: u32,
    /// The text that was given with the last command.
    text: Vec<u8>,
    #[spec(count_of = rules)]
    rule_count: u32,
    /// The rules for picking things up.
    rules: Vec<[u8; 44]>,
    unknown: [u8; 2],
    /// Microseconds since 1970, as in line 3.
    pub(crate) start_time: u64,
}

/// The character as it was created. Each number is a place in one of the game's tables.
#[savespec::format]
#[brw(little)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Character {
    pub(crate) role: u32,
    pub(crate) race: u32,
    pub(crate) gender: u32,
    pub(crate) alignment: u32,
}

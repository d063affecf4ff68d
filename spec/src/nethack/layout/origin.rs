use alloc::vec::Vec;

/// The stretch of a state that ends with the start time. Its length depends on the player's options.
#[savespec::format]
#[brw(little)]
pub(in crate::nethack) struct Preamble {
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
    pub start_time: u64,
}

/// The character as it was created. Each number is a place in one of the game's tables.
#[savespec::format]
#[brw(little)]
pub(in crate::nethack) struct Character {
    pub role: u32,
    pub race: u32,
    pub gender: u32,
    pub alignment: u32,
}

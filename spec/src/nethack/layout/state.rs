use alloc::vec::Vec;

/// The game's memory, packed without alignment, section lengths or a checksum.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StateBytes {
    /// The part that is the same in all three programs.
    pub head: StateHead,
    /// Options, the player, the dungeon, every level, and the random generator.
    pub body: Vec<u8>,
}

/// The start of every state.
#[savespec::format]
#[brw(little)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StateHead {
    /// Major, minor, patch and edit level, from the high byte down.
    pub version: u32,
    /// Feature bits; 0 in all known files.
    pub features: u32,
    /// The numbers of artifacts, object types and monster types, which tell the programs apart.
    pub entities: u32,
    /// The turn counter.
    pub turn: i32,
    /// The start time plus all time lines so far.
    pub clock: u64,
}

use alloc::vec::Vec;

use savespec::{Base64, Char, Dec, Hex, Text};

use super::Payload;

/// An argument of a command. The game writes them in this order and reads them in any.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Argument {
    /// A direction.
    #[spec(magic = b" D")]
    Direction(Direction),
    /// A place on the map.
    #[spec(magic = b" P")]
    Position {
        /// The column.
        x: Dec<u32>,
        /// The row.
        #[spec(magic = b",")]
        y: Dec<u32>,
    },
    /// An inventory letter, `$`, `-` or `,`.
    #[spec(magic = b" I")]
    Item(Char),
    /// Text.
    #[spec(magic = b" T")]
    Text(#[spec(until = b' ')] Payload<Phrase>),
    /// A spell's letter.
    #[spec(magic = b" S")]
    Spell(Char),
    /// A limit or a count.
    #[spec(magic = b" L")]
    Limit(Dec<u32>),
    /// FIQHack only: a key's code.
    #[spec(magic = b" K")]
    Key(Dec<u32>),
}

/// A direction.
#[savespec::format]
#[brw(repr = Dec<i8>)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// The prompt was cancelled.
    Cancelled = -1,
    /// Left.
    West,
    /// Up and left.
    NorthWest,
    /// Up.
    North,
    /// Up and right.
    NorthEast,
    /// Right.
    East,
    /// Down and right.
    SouthEast,
    /// Down.
    South,
    /// Down and left.
    SouthWest,
    /// At the ceiling.
    Up,
    /// At the floor.
    Down,
    /// At the character.
    Here,
}

/// Text that the player typed, with a closing NUL. The game cannot replay it if it is compressed
/// to less than its own length.
#[savespec::format]
#[spec(terminator = 0)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase(pub Text);

/// The answer to a prompt for a place.
#[savespec::format]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// The prompt was cancelled.
    #[spec(magic = b"!")]
    Cancelled,
    /// A place was chosen.
    Chosen {
        /// The column.
        x: Dec<i32>,
        /// The row.
        #[spec(magic = b",")]
        y: Dec<i32>,
        /// The key that confirmed it: `.`, `,`, `:` or `;`.
        #[spec(assert = key == b'.' || key == b',' || key == b':' || key == b';', chars = b','..=b';')]
        key: Char,
    },
}

/// The answer to a menu.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Menu {
    /// The menu was cancelled.
    #[spec(magic = b"!")]
    Cancelled,
    /// The chosen items, if any: each one's number plus 4, in two's complement.
    Chosen(#[spec(separator = b':')] Vec<Hex<u32>>),
}

/// The answer to a menu of objects.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ObjectMenu {
    /// The menu was cancelled.
    #[spec(magic = b"!")]
    Cancelled,
    /// The chosen items, if any.
    Chosen(#[spec(separator = b':')] Vec<Item>),
}

/// An item that was chosen from a menu of objects.
#[savespec::format]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item {
    /// Its number plus 4, in two's complement.
    pub id: Hex<u32>,
    /// How many of them; absent for all.
    #[spec(magic = b",")]
    pub count: Option<Dec<i32>>,
}

/// The result of looking for a bones file.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bones {
    /// There was none.
    #[spec(magic = b"!")]
    Missing,
    /// The whole file.
    Found(Payload<Vec<u8>>),
}

/// An entry of FIQHack's score list.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Score {
    /// The list was empty.
    #[spec(magic = b"!")]
    Missing,
    /// A former character.
    Found {
        /// Role, race, gender and alignment, three letters each.
        #[spec(size = 12, chars = b'!'..=b'~')]
        character: Text,
        /// The player's name, never compressed.
        name: Base64<Text>,
    },
}

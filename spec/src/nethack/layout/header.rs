use savespec::{Dec, Hex, PaddedText, Text};

use super::Payload;

/// The first three lines of a log.
#[savespec::format]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    /// Line 1.
    pub file: FileLine,
    /// Line 2.
    pub summary: SummaryLine,
    /// Line 3.
    pub game: GameLine,
}

/// What kind of file this is, and what state it is in. It is rewritten in place.
#[savespec::format]
#[spec(magic = b"NHGAME ", terminator = b'\n')]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileLine {
    /// Whether the game goes on.
    pub status: Status,
    /// 1 in a new file. Cutting the file raises it, which makes every attached process reload.
    #[spec(magic = b" ")]
    pub recovery_count: Hex<u32, 8>,
    /// The program that created the file or last recovered it. No program compares it.
    #[spec(magic = b" ")]
    pub version: Version,
}

/// Whether a game goes on.
#[savespec::format]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// In progress.
    #[spec(magic = b"save")]
    Save,
    /// Over.
    #[spec(magic = b"done")]
    Done,
}

/// A version such as `4.003.000`. NetHack Fourk leaves out its leading 4.
#[savespec::format]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    /// The first number.
    pub major: Dec<u8, 1>,
    /// The second number.
    #[spec(magic = b".")]
    pub minor: Dec<u16, 3>,
    /// The third number.
    #[spec(magic = b".")]
    pub patch: Dec<u16, 3>,
}

/// What the list of games shows. It is rewritten at each backup and on a clean exit, so it is out of
/// date after a crash. The game rejects a file in which it has another length.
#[savespec::format]
#[spec(terminator = b'\n')]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SummaryLine(pub PaddedText<78, b' ', true>);

/// How the game was started. It is never rewritten.
#[savespec::format]
#[spec(terminator = b'\n')]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GameLine {
    /// Microseconds since 1970, UTC. The time lines count on from it.
    pub start_time: Hex<u64>,
    /// Once a random seed; now 0.
    #[spec(magic = b" ")]
    pub seed: Hex<u64>,
    /// The play mode. 0 is normal; the other numbers differ between the programs.
    #[spec(magic = b" ")]
    pub mode: Dec<u32>,
    /// The player's name, of at most 31 bytes and without a closing NUL.
    #[spec(magic = b" ", until = b' ')]
    pub name: Payload<Text>,
    /// Such as `Val`.
    #[spec(magic = b" ", until = b' ', chars = b'!'..=b'~')]
    pub role: Text,
    /// Such as `hum`.
    #[spec(magic = b" ", until = b' ', chars = b'!'..=b'~')]
    pub race: Text,
    /// Such as `fem`.
    #[spec(magic = b" ", until = b' ', chars = b'!'..=b'~')]
    pub gender: Text,
    /// Such as `neu`.
    #[spec(magic = b" ", chars = b'!'..=b'~')]
    pub alignment: Text,
}

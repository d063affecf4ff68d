//! Telling the three programs apart.

use core::fmt;

use super::layout::StateHead;

/// The program that wrote a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variant {
    /// NetHack 4.
    NetHack4,
    /// FIQHack.
    FiqHack,
    /// NetHack Fourk.
    Fourk,
}

impl Variant {
    /// The program that wrote this state, if it is a known one. The header cannot tell.
    pub fn of(state: &StateHead) -> Option<Self> {
        const MONSTER_TYPES: u32 = 0xfff;
        match (state.version >> 24, state.entities & MONSTER_TYPES) {
            (3, _) => Some(Self::Fourk),
            (4, 0x17d) => Some(Self::NetHack4),
            (4, 0x17c) => Some(Self::FiqHack),
            _ => None,
        }
    }

    /// The name of a play mode in this program.
    pub fn mode_name(self, mode: u32) -> Option<&'static str> {
        self.modes().get(mode as usize).copied()
    }

    pub(super) fn mode_number(self, name: &str) -> Option<u32> {
        (0..).zip(self.modes()).find(|(_, known)| **known == name).map(|(number, _)| number)
    }

    fn modes(self) -> &'static [&'static str] {
        match self {
            Self::NetHack4 => &["normal", "explore", "debug", "set seed"],
            Self::FiqHack => &["normal", "explore", "debug", "set seed", "easy"],
            Self::Fourk => &["normal", "challenge", "explore", "debug", "set seed"],
        }
    }
}

impl fmt::Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NetHack4 => "NetHack 4",
            Self::FiqHack => "FIQHack",
            Self::Fourk => "NetHack Fourk",
        })
    }
}

//! What a state tells of the game that it belongs to.

use savespec::{Base64, Dec, Format, Hex, Text};

use super::Variant;
use super::layout::origin::{Character, Preamble};
use super::layout::{GameLine, Payload, StateHead};

/// The game keeps a name in 32 bytes, with its NUL.
pub(super) const LONGEST_NAME: usize = 31;
/// No program of this family ran before 2010, so an earlier time means another layout.
const EARLIEST_START: u64 = 1_262_304_000_000_000;

const ROLES: &[&str] =
    &["Arc", "Bar", "Cav", "Hea", "Kni", "Mon", "Pri", "Rog", "Ran", "Sam", "Tou", "Val", "Wiz"];
const RACES: &[&str] = &["hum", "elf", "dwa", "gno", "orc"];
const GENDERS: &[&str] = &["mal", "fem"];
const ALIGNMENTS: &[&str] = &["law", "neu", "cha"];
/// Stands in line 3 for what is not known. No program compares that line with the state.
pub(super) const UNKNOWN: &str = "---";

/// Where a program keeps the facts of line 3. Those of FIQHack and Fourk were found by comparing
/// recorded logs with their headers.
struct Offsets {
    /// The bytes that are not zero in a game of the named mode, in the order of precedence.
    modes: &'static [(usize, &'static str)],
    preamble: usize,
    /// These two count from the end of the preamble.
    character: usize,
    name: usize,
}

impl Offsets {
    fn of(variant: Variant) -> Self {
        let modes = &[(71, "debug"), (73, "explore"), (232, "set seed")];
        match variant {
            Variant::NetHack4 => Self { modes, preamble: 266, character: 180, name: 1171 },
            Variant::FiqHack => Self { modes, preamble: 266, character: 180, name: 1162 },
            Variant::Fourk => {
                let modes = &[(72, "debug"), (241, "set seed")];
                Self { modes, preamble: 275, character: 200, name: 1189 }
            }
        }
    }
}

/// The start of the game of a state.
pub(super) struct Origin<'a> {
    pub start_time: u64,
    variant: Variant,
    state: &'a [u8],
    after_preamble: &'a [u8],
}

impl<'a> Origin<'a> {
    /// `None` for a journal, and for a release whose states have another layout.
    pub fn of(state: &'a [u8]) -> Option<Self> {
        let head = head_of(state)?;
        let variant = Variant::of(&head)?;
        let (Preamble { start_time, .. }, after_preamble) =
            Preamble::from_prefix(state.get(Offsets::of(variant).preamble..)?).ok()?;
        // A clock can step back, but not by years.
        let is_plausible = (EARLIEST_START..head.clock.saturating_mul(2)).contains(&start_time);
        is_plausible.then_some(Self { start_time, variant, state, after_preamble })
    }

    /// Line 3 as the game wrote it.
    pub fn game_line(&self) -> GameLine {
        let offsets = Offsets::of(self.variant);
        let from = |offset| self.after_preamble.get(offset..).unwrap_or_default();
        let name = from(offsets.name).iter().take(LONGEST_NAME).take_while(|&&byte| byte != 0);
        let name = Text(name.copied().collect());
        let mut line = GameLine::anonymous(self.start_time);
        if !name.is_empty() {
            line.name = Payload::Plain(Base64(name));
        }
        line.mode = Dec(self.mode(&offsets));
        if let Ok((character, _)) = Character::from_prefix(from(offsets.character)) {
            let word = |table: &[&str], index: u32| {
                Text::from(table.get(index as usize).copied().unwrap_or(UNKNOWN))
            };
            line.role = word(ROLES, character.role);
            line.race = word(RACES, character.race);
            line.gender = word(GENDERS, character.gender);
            line.alignment = word(ALIGNMENTS, character.alignment);
        }
        line
    }

    fn mode(&self, offsets: &Offsets) -> u32 {
        let is_set = |offset: usize| self.state.get(offset).is_some_and(|&byte| byte != 0);
        let mode = offsets.modes.iter().find(|(offset, _)| is_set(*offset));
        mode.and_then(|(_, name)| self.variant.mode_number(name)).unwrap_or(0)
    }
}

/// The start of a state, unless it is too short to be a game's.
pub(super) fn head_of(state: &[u8]) -> Option<StateHead> {
    StateHead::from_prefix(state).ok().map(|(head, _)| head)
}

impl StateHead {
    /// The version in the states of a journal, which no release of NetHack has.
    pub(super) const JOURNAL: u32 = 0;
}

impl GameLine {
    /// Line 3 of a game of which only the start is known.
    pub(super) fn anonymous(start_time: u64) -> Self {
        Self {
            start_time: Hex(start_time),
            seed: Hex(0),
            mode: Dec(0),
            name: Payload::Plain(Base64("unknown".into())),
            role: UNKNOWN.into(),
            race: UNKNOWN.into(),
            gender: UNKNOWN.into(),
            alignment: UNKNOWN.into(),
        }
    }
}

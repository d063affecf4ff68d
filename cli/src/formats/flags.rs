//! The flags that the built-in formats add to the shared commands.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use savespec_formats::agb::Chip;
use savespec_formats::proffie::{Firmware, Side};
use savespec_formats::vortex::Defaults;

use crate::extension::Flags;
use crate::global::Global;

#[derive(Args)]
pub struct NetHackState {
    /// NetHack: the Nth state line, counted from 0 [default: the last]
    #[arg(long, value_name = "N")]
    state: Option<u64>,
    /// NetHack: the last state that is not past this turn
    #[arg(long, value_name = "T", conflicts_with = "state")]
    turn: Option<i32>,
}

impl Flags for NetHackState {
    const COMMAND: Option<&str> = Some("extract");
    const FORMATS: &[&str] = &["nethack"];

    fn apply(self, global: &mut Global) {
        global.settings.state = self.state;
        global.settings.turn = self.turn;
    }
}

#[derive(Args)]
pub struct SlotNumber {
    /// agb and Vortex: the slot, counted from 0
    #[arg(long, value_name = "N")]
    slot: Option<usize>,
}

impl Flags for SlotNumber {
    const COMMAND: Option<&str> = Some("extract");
    const FORMATS: &[&str] = &["agb", "vortex"];

    fn apply(self, global: &mut Global) {
        global.settings.slot = self.slot;
    }
}

#[derive(Args)]
pub struct AgbPart {
    /// agb: the metadata instead of the data
    #[arg(long)]
    metadata: bool,
    /// agb: of a damaged slot, the intact save before it
    #[arg(long)]
    older: bool,
}

impl Flags for AgbPart {
    const COMMAND: Option<&str> = Some("extract");
    const FORMATS: &[&str] = &["agb"];

    fn apply(self, global: &mut Global) {
        global.settings.metadata = self.metadata;
        global.settings.older = self.older;
    }
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct AgbMedium {
    /// agb: the save chip, where the file does not tell
    #[arg(long, global = true, value_name = "CHIP", value_parser = chip_parser())]
    medium: Option<Chip>,
}

impl Flags for AgbMedium {
    const COMMAND: Option<&str> = None;
    const FORMATS: &[&str] = &["agb"];

    fn apply(self, global: &mut Global) {
        global.settings.chip = self.medium;
    }
}

#[derive(Args)]
pub struct AgbIdentity {
    /// agb: the game's identifier, for a global header that cannot correct itself
    #[arg(long, value_parser = game_id)]
    id: Option<[u8; 32]>,
    /// agb: the game's number of slots, likewise
    #[arg(long, value_name = "N")]
    slots: Option<u8>,
}

impl Flags for AgbIdentity {
    const COMMAND: Option<&str> = Some("repair");
    const FORMATS: &[&str] = &["agb"];

    fn apply(self, global: &mut Global) {
        global.settings.game_id = self.id;
        global.settings.slots = self.slots;
    }
}

fn chip_parser() -> impl TypedValueParser<Value = Chip> {
    PossibleValuesParser::new(Chip::ALL.iter().map(|chip| chip.name()))
        .try_map(|name| Chip::named(&name).ok_or("no such medium"))
}

pub fn game_id(text: &str) -> Result<[u8; 32], &'static str> {
    let mut id = [b'_'; 32];
    match id.get_mut(..text.len()) {
        Some(start) => start.copy_from_slice(text.as_bytes()),
        None => hex::decode_to_slice(text, &mut id)
            .map_err(|_| "an identifier has at most 32 bytes, or 64 hex digits")?,
    }
    Ok(id)
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct ProffieFirmware {
    /// ProffieOS: the firmware's install time [default: that of the newest valid file]
    #[arg(long, global = true, value_name = "TEXT")]
    install_time: Option<String>,
    /// ProffieOS: the firmware has KEEP_SAVEFILES_WHEN_PROGRAMMING, and ignores install times
    #[arg(long, global = true)]
    keep: bool,
    /// ProffieOS: the firmware is version 6 or older, and knows only plain text
    #[arg(long, global = true)]
    v6: bool,
}

impl Flags for ProffieFirmware {
    const COMMAND: Option<&str> = None;
    const FORMATS: &[&str] = &["proffie"];

    fn apply(self, global: &mut Global) {
        let mut firmware = self.install_time.as_deref().map(Firmware::strict).unwrap_or_default();
        firmware.keeps = self.keep;
        firmware.is_version_6 = self.v6;
        global.settings.firmware = firmware;
    }
}

#[derive(Args, Clone, Copy)]
pub struct ProffiePick {
    /// ProffieOS: the file whose text to keep, where the two differ
    #[arg(long, value_name = "FILE", ignore_case = true)]
    pick: Option<Half>,
}

impl Flags for ProffiePick {
    const COMMAND: Option<&str> = Some("repair");
    const FORMATS: &[&str] = &["proffie"];

    fn apply(self, global: &mut Global) {
        global.settings.pick = self.pick.map(|half| match half {
            Half::Ini => Side::Ini,
            Half::Tmp => Side::Tmp,
        });
        global.is_about_one_save |= self.pick.is_some();
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Half {
    Ini,
    Tmp,
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct VortexDefaults {
    /// Vortex: the default arguments that a file of version 1.1 means [default: old]
    #[arg(long, global = true, value_name = "TABLE", value_parser = defaults_parser())]
    defaults: Option<Defaults>,
}

impl Flags for VortexDefaults {
    const COMMAND: Option<&str> = None;
    const FORMATS: &[&str] = &["vortex"];

    fn apply(self, global: &mut Global) {
        global.settings.defaults = self.defaults;
    }
}

fn defaults_parser() -> impl TypedValueParser<Value = Defaults> {
    PossibleValuesParser::new(["old", "new"])
        .map(|name| if name == "old" { Defaults::Old } else { Defaults::New })
}

#[derive(Args)]
pub struct VortexUnverified {
    /// Vortex: keep the modes of a file whose hash is wrong, as far as they parse
    #[arg(long)]
    unverified: bool,
}

impl Flags for VortexUnverified {
    const COMMAND: Option<&str> = Some("repair");
    const FORMATS: &[&str] = &["vortex"];

    fn apply(self, global: &mut Global) {
        global.settings.unverified = self.unverified;
    }
}

//! The reference page.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use savespec::Result;
use savespec::render::Reference;

use crate::vortex::layout::*;
use crate::vortex::plan::Plan;
use crate::vortex::{Defaults, Device, PATTERNS};

pub(super) fn reference(title: &str) -> Result<Reference> {
    let spaced = |numbers: &[u8]| numbers.iter().map(u8::to_string).collect::<Vec<_>>().join(" ");
    let patterns = PATTERNS.iter().enumerate().map(|(id, kind)| {
        let [old, new] =
            [Defaults::Old, Defaults::New].map(|defaults| spaced(kind.defaults(defaults)));
        let leds = if PatternId(id as u8).is_multi() { "all" } else { "one" };
        format!(
            "| {id} | {} | {leds} | {} | {new} | {} |\n",
            kind.name,
            kind.arguments.join(", "),
            if old == new { "" } else { &old }
        )
    });
    let devices = Device::ALL.iter().map(|device| {
        format!(
            "| `{}` | {} | {} | {} | {} |\n",
            device.name(),
            device.leds(),
            device.facts().modes,
            device.facts().slot,
            device.brightness()
        )
    });
    let plans = Plan::ALL.iter().map(|plan| {
        let starts: Vec<_> = plan.slots().iter().map(|slot| format!("{:#x}", slot.start)).collect();
        format!("| `{}` | {} | {} |\n", plan.name(), plan.size(), starts.join(" "))
    });
    let table = |heads: &str, rows: String| {
        format!("| {heads} |\n|{}\n{rows}", "---|".repeat(heads.split('|').count()))
    };

    let pattern = Pattern::new("dops", &[[255, 0, 0], [0, 0, 128]])?.with_arguments(&[1, 20])?;
    let sparse = Mode::new(
        Some(Pattern::new("meteor", &[[255, 255, 0]])?),
        vec![None, Some(pattern.clone()), None],
    )?;
    Reference::new(title)
        .with::<SaveFile>()
        .with::<ModeFile>()
        .with::<DuoStorage>()
        .with::<OldDuoStorage>()
        .with::<FirstDuoStorage>()
        .with::<FlashStorage>()
        .section(
            "Pattern table",
            &table("Id | Name | LEDs | Arguments | Defaults | Old defaults", patterns.collect()),
        )
        .section(
            "Devices",
            &table(
                "Device | LEDs | Most modes | Bytes in a slot | Default brightness",
                devices.collect(),
            ),
        )
        .section("Storage", &table("Layout | Bytes | Offsets of the slots", plans.collect()))
        .example(
            "a save for a Duo",
            &SaveFile(Stream::plain(Save::new(vec![Mode::uniform(2, pattern)]))),
        )?
        .example(
            "a mode with a multi-LED pattern, and another on the second of three LEDs",
            &sparse,
        )
}

//! To the engine's JSON, whose keys are in sorted order.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use savespec::codec::{Codec, Zlib};
use serde_json::{Value, json};

use crate::vortex::layout::ModeFlags;
use crate::vortex::{Defaults, Mode, Pattern, Save};

fn pattern_json(pattern: &Pattern, defaults: Defaults) -> Value {
    let colours: Vec<_> =
        pattern.rgb().iter().map(|colour| format!("0x{}", hex::encode(colour))).collect();
    json!({
        "args": pattern.all_arguments(defaults),
        "colorset": colours,
        "flags": u8::from(pattern.id.is_multi()),
        "numColors": colours.len(),
        "pattern_id": pattern.id.0,
    })
}

/// A mode as the engine exports it: every argument, and one entry for each LED.
pub fn mode_json(mode: &Mode, defaults: Defaults) -> Value {
    let singles: Vec<_> = mode
        .singles()
        .into_iter()
        .map(|single| single.map(|single| pattern_json(single, defaults)))
        .collect();
    let flags = ModeFlags::of(
        mode.multi().is_some(),
        &singles.iter().flatten().collect::<Vec<_>>(),
        singles.len(),
    );
    let entries = [
        ("flags", Some(flags.into_bytes()[0].into())),
        ("multi_pat", mode.multi().map(|multi| pattern_json(multi, defaults))),
        ("num_leds", Some(mode.leds.into())),
        ("single_pats", Some(singles.into())),
    ];
    entries.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
}

/// A save as the engine exports it, with the version of the save itself.
pub fn save_json(save: &Save, defaults: Defaults) -> Value {
    json!({
        "brightness": save.header.brightness,
        "global_flags": save.header.flags.into_bytes()[0],
        "modes": save.modes.iter().map(|mode| mode_json(mode, defaults)).collect::<Value>(),
        "num_modes": save.modes.len(),
        "version_build": 0,
        "version_major": save.header.version.major,
        "version_minor": save.header.version.minor,
    })
}

/// The web editor's share link for a mode.
pub fn link(mode: &Mode, defaults: Defaults) -> String {
    format!(
        "{}{}",
        super::LINK,
        URL_SAFE_NO_PAD.encode(Zlib::encode(mode_json(mode, defaults).to_string().as_bytes()))
    )
}

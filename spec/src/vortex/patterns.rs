//! The table of patterns, by id.

use super::layout::Version;

/// Which default arguments a file means. They were retuned without a change of format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Defaults {
    /// Those of version 1.0, and of the firmware releases 1.1.
    Old,
    /// Those since December 2023, which the desktop release 1.1 has too.
    New,
}

impl Version {
    /// What we write.
    pub const CURRENT: Self = Self { major: 1, minor: 5 };

    /// The defaults that it means; `None` for version 1.1, which had both.
    pub fn defaults(self) -> Option<Defaults> {
        match self.minor {
            0 => Some(Defaults::Old),
            1 => None,
            _ => Some(Defaults::New),
        }
    }

    /// `chosen` decides for version 1.1, whose files mostly come from firmware with the old ones.
    pub fn defaults_or(self, chosen: Option<Defaults>) -> Defaults {
        self.defaults().or(chosen).unwrap_or(Defaults::Old)
    }
}

/// A row of [`PATTERNS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PatternKind {
    /// The engine's name for it.
    pub name: &'static str,
    /// What its arguments mean.
    pub arguments: &'static [&'static str],
    new: &'static [u8],
    old: &'static [u8],
}

impl PatternKind {
    /// One default for each argument.
    pub fn defaults(&self, defaults: Defaults) -> &'static [u8] {
        if defaults == Defaults::Old { self.old } else { self.new }
    }

    const fn once(self, old: &'static [u8]) -> Self {
        Self { old, ..self }
    }
}

const fn kind(
    name: &'static str,
    arguments: &'static [&'static str],
    defaults: &'static [u8],
) -> PatternKind {
    PatternKind { name, arguments, new: defaults, old: defaults }
}

/// The patterns from this id on span all LEDs.
pub(super) const FIRST_MULTI: u8 = 32;
/// Under the old defaults this id was another pattern, Materia.
pub(super) const MATERIA: u8 = 53;
/// The one id that the engine refuses.
pub(super) const NO_PATTERN: u8 = 255;

const BASIC: &[&str] = &["on", "off", "gap", "dash", "group"];
const BLEND: &[&str] = &["on", "off", "gap", "dash", "group", "blend_speed", "flips"];
const SOLID: &[&str] = &["on", "off", "gap", "dash", "group", "colour"];
const STEPPING: &[&str] = &["on", "off", "step"];
const FADING: &[&str] = &["on", "off", "step", "fade"];
const SNAKE: &[&str] = &["on", "off", "step", "snake", "fade"];
const SPLIT: &[&str] =
    &["on", "off", "gap", "second_on", "second_off", "step", "pattern", "second_pattern"];

/// Every pattern, at the index of its id.
pub static PATTERNS: &[PatternKind] = &[
    kind("strobe", BASIC, &[6, 6, 0, 0, 0]),
    kind("hyperstrobe", BASIC, &[16, 20, 0, 0, 0]),
    kind("picostrobe", BASIC, &[6, 40, 0, 0, 0]),
    kind("strobie", BASIC, &[2, 28, 0, 0, 0]),
    kind("dops", BASIC, &[1, 10, 0, 0, 0]),
    kind("ultradops", BASIC, &[1, 3, 0, 0, 0]),
    kind("strobegap", BASIC, &[6, 6, 25, 0, 0]),
    kind("hypergap", BASIC, &[16, 20, 218, 0, 0]),
    kind("picogap", BASIC, &[6, 40, 90, 0, 0]),
    kind("strobiegap", BASIC, &[2, 28, 100, 0, 0]),
    kind("dopsgap", BASIC, &[1, 10, 40, 0, 0]),
    kind("ultragap", BASIC, &[1, 3, 55, 0, 0]),
    kind("blinkie", BASIC, &[3, 1, 65, 0, 0]),
    kind("ghostcrush", BASIC, &[3, 1, 18, 0, 0]),
    kind("doubledops", BASIC, &[1, 3, 10, 0, 2]),
    kind("chopper", BASIC, &[1, 28, 0, 6, 0]),
    kind("dashgap", BASIC, &[1, 3, 20, 20, 0]),
    kind("dashdops", BASIC, &[1, 10, 10, 18, 0]),
    kind("dash-crush", BASIC, &[4, 1, 10, 18, 0]),
    kind("ultradash", BASIC, &[1, 3, 3, 14, 0]),
    kind("gapcycle", BASIC, &[2, 6, 12, 25, 2]),
    kind("dashcycle", BASIC, &[1, 3, 3, 30, 2]),
    kind("tracer", BASIC, &[3, 0, 0, 20, 1]),
    kind("ribbon", BASIC, &[6, 0, 0, 0, 0]),
    kind("miniribbon", BASIC, &[1, 0, 0, 0, 0]),
    kind("blend", BLEND, &[2, 13, 0, 0, 0, 5, 0]),
    kind("blendstrobe", BLEND, &[6, 6, 0, 0, 0, 10, 0]),
    kind("blendstrobegap", BLEND, &[6, 6, 25, 0, 0, 10, 0]),
    kind("complementary_blend", BLEND, &[2, 13, 0, 0, 0, 5, 1]),
    kind("complementary_blendstrobe", BLEND, &[6, 6, 0, 0, 0, 10, 1]),
    kind("complementary_blendstrobegap", BLEND, &[6, 6, 25, 0, 0, 10, 1]),
    kind("solid", SOLID, &[250, 0, 0, 0, 0, 0]),
    kind("hueshift", &["on", "off", "blend_delay"], &[1, 1, 10]).once(&[1, 1]),
    kind("theater_chase", STEPPING, &[1, 10, 28]),
    kind("chaser", &[], &[]),
    kind("zigzag", SNAKE, &[1, 3, 3, 5, 55]).once(&[1, 10, 55, 1, 55]),
    kind("zipfade", SNAKE, &[1, 2, 75, 9, 230]).once(&[1, 10, 100, 4, 1]),
    kind("drip", STEPPING, &[6, 6, 150]).once(&[6, 6, 250]),
    kind("dripmorph", &["on", "off", "speed"], &[6, 6, 1]),
    kind("crossdops", STEPPING, &[1, 2, 25]).once(&[1, 10, 100]),
    kind("doublestrobe", STEPPING, &[1, 10, 115]),
    kind("meteor", FADING, &[1, 1, 20, 130]).once(&[6, 6, 55, 75]),
    kind("sparkletrace", STEPPING, &[1, 5, 3]).once(&[5, 0, 50]),
    kind("vortexwipe", STEPPING, &[1, 3, 80]).once(&[1, 10, 130]),
    kind("warp", STEPPING, &[3, 10, 50]).once(&[1, 10, 150]),
    kind("warpworm", STEPPING, &[1, 10, 100]).once(&[1, 10, 110]),
    kind("snowball", STEPPING, &[3, 3, 33]).once(&[1, 10, 110]),
    kind("lighthouse", &["on", "off", "step", "fade", "fade_rate"], &[1, 5, 22, 3, 3])
        .once(&[1, 10, 100, 25, 5]),
    kind("pulsish", &["on", "off", "second_on", "second_off", "step"], &[1, 6, 5, 1, 100])
        .once(&[1, 10, 6, 6, 250]),
    kind("fill", STEPPING, &[1, 5, 50]).once(&[1, 10, 200]),
    kind("bounce", FADING, &[10, 5, 50, 10]).once(&[1, 10, 200, 10]),
    kind("splitstrobie", SPLIT, &[1, 10, 0, 16, 3, 10, 4, 3]),
    kind("backstrobe", SPLIT, &[1, 10, 0, 16, 20, 10, 4, 1]),
    kind("vortex", STEPPING, &[1, 1, 130]).once(&[6, 6, 3, 35, 80]),
];

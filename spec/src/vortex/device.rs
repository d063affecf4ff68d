//! The devices, and what each can hold.

use core::fmt;

use savespec::{Error, ErrorKind, Format, Result};

use super::layout::Stream;
use super::patterns::NO_PATTERN;
use super::plan::{DUO_MODES, DUO_SLOT};
use super::{Mode, Save};

/// A device that runs the engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Device {
    /// 2 LEDs. It has no LZ4, no multi-LED patterns and no sparse modes.
    Duo,
    /// 3 LEDs.
    Handle,
    /// 6 LEDs.
    Spark,
    /// 10 LEDs.
    Gloves,
    /// 20 LEDs.
    Chromadeck,
    /// 28 LEDs.
    Orbit,
}

pub(super) struct Facts {
    name: &'static str,
    leds: u8,
    pub modes: usize,
    pub slot: usize,
    brightness: u8,
}

impl Device {
    /// All of them.
    pub const ALL: &[Self] =
        &[Self::Duo, Self::Handle, Self::Spark, Self::Gloves, Self::Chromadeck, Self::Orbit];

    pub(super) const fn facts(self) -> Facts {
        let (name, leds, modes, slot, brightness) = match self {
            Self::Duo => ("duo", 2, DUO_MODES, DUO_SLOT, 255),
            Self::Handle => ("handle", 3, 14, 512, 185),
            Self::Spark => ("spark", 6, 16, 512, 255),
            Self::Gloves => ("gloves", 10, 15, 512, 185),
            Self::Chromadeck => ("chromadeck", 20, 16, 512, 15),
            Self::Orbit => ("orbit", 28, 14, 1024, 20),
        };
        Facts { name, leds, modes, slot, brightness }
    }

    /// Its name in `--device` and in JSON.
    pub const fn name(self) -> &'static str {
        self.facts().name
    }

    /// The number of its LEDs.
    pub const fn leds(self) -> u8 {
        self.facts().leds
    }

    pub(super) const fn brightness(self) -> u8 {
        self.facts().brightness
    }

    /// The device with that name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|device| device.name().eq_ignore_ascii_case(name))
    }

    /// The device with that many LEDs.
    pub fn with_leds(leds: u8) -> Option<Self> {
        Self::ALL.iter().copied().find(|device| device.leds() == leds)
    }

    /// Checks that it can load and store a save.
    ///
    /// # Errors
    /// The first limit that the save breaks, with its mode.
    pub fn check(self, save: &Save) -> Result<()> {
        self.check_count(save.modes.len())?;
        save.modes.iter().enumerate().try_for_each(|(index, mode)| {
            self.check_mode(mode).map_err(|error| error.within(format_args!("modes[{index}]")))
        })
    }

    pub(super) fn check_count(self, modes: usize) -> Result<()> {
        let message = format_args!(
            "the {self} takes 1 to {} modes, and this has {modes}",
            self.facts().modes
        );
        if (1..=self.facts().modes).contains(&modes) {
            Ok(())
        } else {
            Err(Error::new(ErrorKind::OutOfRange, message))
        }
    }

    /// Checks that it can load and store one mode.
    ///
    /// # Errors
    /// The first limit that the mode breaks.
    pub fn check_mode(self, mode: &Mode) -> Result<()> {
        let len = Stream::plain(mode.clone()).to_bytes()?.len();
        let slot = self.facts().slot;
        let refuse = |kind, message: fmt::Arguments<'_>| Err(Error::new(kind, message));
        match self.refusal(mode) {
            _ if mode.leds != self.leds() => refuse(
                ErrorKind::OutOfRange,
                format_args!("the {self} has {} LEDs, and this mode {}", self.leds(), mode.leds),
            ),
            Some(what) => refuse(ErrorKind::OutOfRange, format_args!("the {self} refuses {what}")),
            None if len > slot => refuse(
                ErrorKind::NoSpace,
                format_args!(
                    "this mode needs {len} bytes, and a slot of the {self} has {slot}; use fewer \
                     colours"
                ),
            ),
            None => Ok(()),
        }
    }

    /// What in a mode makes its firmware refuse it.
    pub(super) fn refusal(self, mode: &Mode) -> Option<&'static str> {
        let flags = mode.patterns.as_ref()?.flags;
        match self {
            _ if mode.records().any(|(_, pattern)| pattern.id.0 == NO_PATTERN) => {
                Some("the pattern id 255")
            }
            Self::Duo if flags.multi() => Some("multi-LED patterns"),
            Self::Duo if flags.sparse() && flags.single() => {
                Some("modes in which an LED has no pattern")
            }
            _ => None,
        }
    }
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (first, rest) = self.name().split_at(1);
        write!(f, "{}{rest}", first.to_ascii_uppercase())
    }
}

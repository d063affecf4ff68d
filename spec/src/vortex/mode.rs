//! Building and reading modes and saves.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use savespec::{Error, ErrorKind, Format, Packed, Result};

use super::layout::*;
use super::patterns::MATERIA;
use super::{Defaults, Device};
use crate::Account;
use crate::paths::field_path;

impl Mode {
    /// A mode with one entry of `singles` for each LED. Its layout is derived as the engine does it.
    ///
    /// # Errors
    /// If there is no LED, or more than a mode can address.
    pub fn new(multi: Option<Pattern>, singles: Vec<Option<Pattern>>) -> Result<Self> {
        let led_map = singles
            .iter()
            .take(32)
            .rev()
            .fold(0, |map, single| map << 1 | u32::from(single.is_some()));
        if !(1..=u32::BITS as usize).contains(&singles.len()) {
            return Err(Error::mismatch(ErrorKind::OutOfRange, "1 to 32 LEDs", singles.len()));
        }
        let leds = singles.len() as u8;
        let mut singles = singles.into_iter().flatten().collect::<Vec<_>>();
        let flags = ModeFlags::of(multi.is_some(), &singles, leds.into());
        singles.truncate(if flags.all_equal() { 1 } else { singles.len() });
        Ok(Self {
            leds,
            patterns: Some(Patterns {
                flags,
                multi,
                led_map: flags.sparse().then_some(led_map),
                singles,
            }),
        })
    }

    /// A mode in which all LEDs play `pattern`, together if it is a multi-LED one.
    pub fn uniform(leds: u8, pattern: Pattern) -> Self {
        let (multi, singles) =
            if pattern.id.is_multi() { (Some(pattern), vec![]) } else { (None, vec![pattern]) };
        let flags = ModeFlags::of(multi.is_some(), &singles, singles.len());
        Self {
            leds,
            patterns: (leds > 0).then_some(Patterns { flags, multi, led_map: None, singles }),
        }
    }

    /// The pattern across all LEDs.
    pub fn multi(&self) -> Option<&Pattern> {
        self.patterns.as_ref()?.multi.as_ref()
    }

    /// The pattern of each LED.
    pub fn singles(&self) -> Vec<Option<&Pattern>> {
        let Some(Patterns { led_map, singles, .. }) = &self.patterns else { return Vec::new() };
        let mut records = singles.iter().cycle();
        let is_set =
            |led: u8| led_map.is_none_or(|map| map.checked_shr(led.into()).unwrap_or(0) & 1 == 1);
        (0..self.leds).map(|led| is_set(led).then(|| records.next()).flatten()).collect()
    }

    /// The same for another number of LEDs: its patterns are repeated, or the first are kept.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn fitted(&self, leds: u8) -> Result<Self> {
        let singles =
            self.singles().into_iter().cycle().chain(core::iter::repeat(None)).take(leds.into());
        if leds == self.leds {
            Ok(self.clone())
        } else {
            Self::new(self.multi().cloned(), singles.map(|single| single.cloned()).collect())
        }
    }

    /// Each stored pattern with its path.
    pub(super) fn records(&self) -> impl Iterator<Item = (String, &Pattern)> {
        let multi = self.multi().map(|multi| (field_path!(Mode: patterns, Patterns: multi), multi));
        let singles = self.patterns.iter().flat_map(|patterns| &patterns.singles).enumerate();
        let list = field_path!(Mode: patterns, Patterns: singles);
        multi
            .into_iter()
            .chain(singles.map(move |(index, single)| (format!("{list}[{index}]"), single)))
    }

    pub(super) fn records_mut(&mut self) -> impl Iterator<Item = &mut Pattern> {
        self.patterns
            .iter_mut()
            .flat_map(|patterns| patterns.multi.iter_mut().chain(&mut patterns.singles))
    }

    /// A `.vtxmode` file.
    ///
    /// # Errors
    /// If its fields contradict each other.
    pub fn to_file(&self, version: Version) -> Result<Vec<u8>> {
        Stream::shortest(LoneMode { version, mode: self.clone(), rest: Vec::new() }, self.leds)
    }
}

impl ModeFlags {
    /// The flags for these patterns, which are those of the LEDs that have one.
    pub(super) fn of<T: PartialEq>(has_multi: bool, singles: &[T], leds: usize) -> Self {
        let has_singles = !singles.is_empty();
        let flags = Self::new()
            .with_multi(has_multi)
            .with_single(has_singles)
            .with_sparse(has_singles && singles.len() < leds);
        flags.with_all_equal(has_singles && singles.iter().all(|single| *single == singles[0]))
    }
}

impl Save {
    /// A save of today's version, with the default settings of the device that has that many LEDs.
    pub fn new(modes: Vec<Mode>) -> Self {
        let brightness = modes
            .first()
            .and_then(|mode| Device::with_leds(mode.leds))
            .map_or(u8::MAX, Device::brightness);
        Self {
            header: SaveHeader { version: Version::CURRENT, flags: GlobalFlags::new(), brightness },
            modes,
            rest: Vec::new(),
        }
    }

    /// A `.vortex` file.
    ///
    /// # Errors
    /// If it has more than 255 modes, or their fields contradict each other.
    pub fn to_file(&self) -> Result<Vec<u8>> {
        Stream::shortest(self.clone(), self.modes.first().map_or(0, |mode| mode.leds))
    }

    /// Makes it a save of today's version that plays as it did. `chosen` decides for version 1.1.
    ///
    /// # Errors
    /// None are expected.
    pub fn upgrade(&mut self, chosen: Option<Defaults>, account: &mut Account) -> Result<()> {
        if core::mem::replace(&mut self.header.version, Version::CURRENT).defaults_or(chosen)
            == Defaults::New
        {
            return Ok(());
        }
        for (index, mode) in self.modes.iter_mut().enumerate() {
            if mode.records().any(|(_, pattern)| pattern.id.0 == MATERIA) {
                account.lose(format_args!(
                    "mode {index}: the pattern Materia, which no longer exists; it plays as vortex"
                ));
            } else if mode.records().any(|(_, pattern)| pattern.depends_on_defaults()) {
                account.did(format_args!(
                    "mode {index}: stored its old default arguments, so that it keeps its timing"
                ));
            }
            mode.records_mut().try_for_each(Pattern::pin_old_defaults)?;
        }
        Ok(())
    }

    /// Gives every mode `leds` LEDs, and says whose patterns do not fit.
    ///
    /// # Errors
    /// As [`Mode::new`].
    pub fn fit(&mut self, leds: u8, account: &mut Account) -> Result<()> {
        for (index, mode) in self.modes.iter_mut().enumerate().filter(|(_, mode)| mode.leds != leds)
        {
            let fitted = mode.fitted(leds)?;
            if mode
                .singles()
                .iter()
                .flatten()
                .all(|single| fitted.singles().contains(&Some(single)))
            {
                account.did(format_args!(
                    "mode {index}: fitted its patterns from {} LEDs to {leds}",
                    mode.leds
                ));
            } else {
                account.lose(format_args!(
                    "mode {index}: the patterns of its LEDs after the first {leds}"
                ));
            }
            *mode = fitted;
        }
        Ok(())
    }
}

impl<T> Payload<T> {
    /// The content, compressed or not.
    pub fn content(&self) -> &T {
        match self {
            Self::Plain(content) | Self::Lz4(Packed { content, .. }) => content,
        }
    }

    pub(super) fn into_content(self) -> T {
        match self {
            Self::Plain(content) | Self::Lz4(Packed { content, .. }) => content,
        }
    }
}

impl<T> Stream<T> {
    /// An uncompressed stream.
    pub fn plain(content: T) -> Self {
        Self { flags: StreamFlags::new(), payload: Payload::Plain(content), tail: Vec::new() }
    }
}

impl<T: Format + Clone> Stream<T> {
    /// Compressed if that is shorter, unless it may be meant for a Duo.
    fn shortest(content: T, leds: u8) -> Result<Vec<u8>> {
        let packed = Self {
            flags: StreamFlags::new().with_compressed(true),
            payload: Payload::Lz4(Packed::new(content.clone())),
            tail: Vec::new(),
        };
        let plain = Self::plain(content).to_bytes()?;
        let packed = packed.to_bytes()?;
        Ok(if packed.len() < plain.len() && leds != Device::Duo.leds() { packed } else { plain })
    }
}

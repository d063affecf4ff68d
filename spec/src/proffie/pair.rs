//! The firmware's choice between two files, and saving so that it chooses anew.

use alloc::vec::Vec;

use savespec::{Error, ErrorKind, Result};

use super::firmware::moment;
use super::layout::{FILE_SIZE, FIRST_BLOCK};
use super::recover::Recovered;
use super::slot::{self, Header, outranks};
use super::text::{Reading, Stop, presets};
use super::{Content, Dialect, Firmware};

/// One file of a pair. They are equals: half the time, `.tmp` is the newest save.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// `NAME.ini`.
    Ini,
    /// `NAME.tmp`.
    Tmp,
}

impl Side {
    /// Both, in the order in which the firmware tries them.
    pub const BOTH: [Self; 2] = [Self::Ini, Self::Tmp];

    /// `ini` or `tmp`.
    pub fn extension(self) -> &'static str {
        if self == Self::Ini { "ini" } else { "tmp" }
    }

    /// Its partner.
    #[must_use]
    pub fn other(self) -> Self {
        if self == Self::Ini { Self::Tmp } else { Self::Ini }
    }
}

/// The two files of a save. Either may be missing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pair {
    pub(super) dialect: Dialect,
    pub(super) files: [Option<Vec<u8>>; 2],
}

/// What a firmware makes of a [`Pair`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded<'a> {
    /// The file that it reads.
    pub side: Side,
    /// Whether it reads it as plain text, from the first byte.
    pub is_plain: bool,
    /// Its count of saves afterwards.
    pub iteration: u32,
    /// The bytes that the header's length covers, or all of a plain file.
    pub payload: &'a [u8],
    /// What it gets from them. A key that is missing keeps the build's default.
    pub content: Content,
    pub(super) reading: Reading,
}

impl Pair {
    /// A pair with the bytes of these files.
    pub fn new(dialect: Dialect, ini: Option<Vec<u8>>, tmp: Option<Vec<u8>>) -> Self {
        Self { dialect, files: [ini, tmp] }
    }

    /// The bytes of a file, if it exists.
    pub fn file(&self, side: Side) -> Option<&[u8]> {
        self.files[side as usize].as_deref()
    }

    /// The header of a file whose checksum is right.
    pub(super) fn intact(&self, side: Side) -> Option<Header> {
        let file = self.file(side)?;
        Header::of(file).filter(|header| header.covers(file))
    }

    /// The install time in the text of an intact file, if that in its header differs in one bit.
    /// No checksum covers the header's.
    pub(super) fn time_before_flip(&self, side: Side) -> Option<Vec<u8>> {
        let header = self.intact(side)?;
        let time = Recovered::of(self.file(side)?, self.dialect).reading.installed?;
        let flips = time.iter().zip(&header.stamp).map(|(own, other)| (own ^ other).count_ones());
        (time.len() == header.install_time().len() && flips.sum::<u32>() == 1).then_some(time)
    }

    /// Whether the firmware ignores a file only for such a bit.
    pub(super) fn has_flipped_time(&self, side: Side, firmware: &Firmware) -> bool {
        self.valid(side, firmware).is_none()
            && self.time_before_flip(side).is_some_and(|time| firmware.accepts(&time))
    }

    pub(super) fn valid(&self, side: Side, firmware: &Firmware) -> Option<Header> {
        self.intact(side).filter(|header| firmware.accepts(&header.stamp) && !firmware.is_version_6)
    }

    /// The install time of the firmware that wrote the newest valid file, or else any in the files.
    ///
    /// The count of saves restarts with a new firmware, so the later date is the newer file.
    pub fn install_time(&self) -> Option<Vec<u8>> {
        let line = |side| {
            Recovered::of(self.file(side)?, self.dialect)
                .reading
                .installed
                .filter(|time| !time.is_empty())
        };
        let of_header = |side| {
            let header = self.intact(side)?;
            let longer = line(side).filter(|time| {
                time.len() > header.install_time().len() && header.stamp.starts_with(time)
            });
            let time = self.time_before_flip(side).unwrap_or_else(|| header.install_time().into());
            Some(((moment(&time), header.iteration.cast_signed()), longer.unwrap_or(time)))
        };
        let newest =
            [Side::Tmp, Side::Ini].into_iter().filter_map(of_header).max_by_key(|(rank, _)| *rank);
        newest.map(|(_, time)| time).or_else(|| {
            [Side::Tmp, Side::Ini].into_iter().filter_map(line).max_by_key(|time| moment(time))
        })
    }

    /// What the firmware loads; `None` means its built-in presets or default values.
    pub fn load(&self, firmware: &Firmware) -> Option<Loaded<'_>> {
        let valid =
            Side::BOTH.into_iter().filter_map(|side| Some((side, self.valid(side, firmware)?)));
        let (side, header) = match valid
            .reduce(|ini, tmp| if outranks(tmp.1.iteration, ini.1.iteration) { tmp } else { ini })
        {
            Some((side, header)) => (side, Some(header)),
            None => (Side::BOTH.into_iter().find(|&side| self.takes_plain(side, firmware))?, None),
        };
        let text =
            self.file(side)?.get(header.as_ref().map_or(0, |_| FIRST_BLOCK)..).unwrap_or_default();
        let reading = Reading::of(text, self.dialect, firmware);
        let iteration = match (&header, self.dialect, reading.stop) {
            (Some(header), Dialect::Presets, _) | (Some(header), _, Stop::End) => header.iteration,
            (None, Dialect::Numeric, Stop::End) => 1,
            _ => 0,
        };
        let payload =
            header.as_ref().and_then(|header| text.get(..header.length as usize)).unwrap_or(text);
        Some(Loaded {
            side,
            is_plain: header.is_none(),
            iteration,
            payload,
            content: reading.content.clone(),
            reading,
        })
    }

    fn takes_plain(&self, side: Side, firmware: &Firmware) -> bool {
        match (self.dialect, self.file(side)) {
            (Dialect::Presets, file) => {
                file.is_some_and(|file| presets::refusal(file, firmware).is_none())
            }
            (_, file) if firmware.is_version_6 => file.is_some_and(|file| {
                side == Side::Tmp || Reading::of(file, self.dialect, firmware).stop == Stop::End
            }),
            // A missing `.ini` counts as an empty one, and hides the `.tmp`.
            (_, file) => {
                file.is_some_and(|file| file.len() < FILE_SIZE) && self.file(Side::Ini).is_some()
            }
        }
    }

    /// The file and the iteration of the firmware's next save.
    pub fn next_save(&self, firmware: &Firmware) -> (Side, u32) {
        let loaded = self
            .load(firmware)
            .filter(|loaded| self.dialect == Dialect::Presets || loaded.reading.stop == Stop::End);
        loaded.map_or((Side::Ini, 1), |loaded| {
            (loaded.side.other(), loaded.iteration.wrapping_add(1))
        })
    }

    /// Saves as the firmware would, and into the other file too if that would still win.
    ///
    /// # Errors
    /// If the install time is unknown or the text does not fit. Nothing is changed then.
    pub fn save(&mut self, content: &Content, firmware: &Firmware) -> Result<()> {
        let (side, iteration) = self.next_save(firmware);
        self.write(side, iteration, content, firmware)?;
        if firmware.is_version_6 || self.load(firmware).is_none_or(|loaded| loaded.side != side) {
            self.write(side.other(), iteration.wrapping_add(1), content, firmware)?;
        }
        Ok(())
    }

    /// [`save`](Self::save), leaving no file that the firmware would pass over.
    ///
    /// # Errors
    /// As `save`.
    pub fn seal(&mut self, content: &Content, firmware: &Firmware) -> Result<()> {
        self.save(content, firmware)?;
        let is_neat = |side| {
            let header = self.valid(side, firmware).filter(|header| header.hashed_len() > 0);
            let stop = |file: &[u8]| Reading::of(&file[FIRST_BLOCK..], self.dialect, firmware).stop;
            self.file(side).is_none_or(|file| header.is_some() && stop(file) == Stop::End)
        };
        if Side::BOTH.into_iter().all(is_neat) { Ok(()) } else { self.save(content, firmware) }
    }

    /// Leaves a plain `.ini` that the firmware takes, and no `.tmp`.
    ///
    /// # Errors
    /// As [`save`](Self::save).
    pub fn unlock(&mut self, content: &Content, firmware: &Firmware) -> Result<()> {
        self.files = [Some(text_of(content, firmware)?), None];
        Ok(())
    }

    fn write(
        &mut self,
        side: Side,
        iteration: u32,
        content: &Content,
        firmware: &Firmware,
    ) -> Result<()> {
        let text = text_of(content, firmware)?;
        let file = if firmware.is_version_6 {
            text
        } else {
            let mut file = slot::encode(iteration, firmware.time_to_write()?, &text)?;
            let former = self.intact(side).and(self.file(side)).unwrap_or_default();
            file.extend(former.get(file.len()..).unwrap_or_default());
            file.resize(file.len().max(FILE_SIZE), 0);
            file
        };
        self.files[side as usize] = Some(file);
        Ok(())
    }
}

fn text_of(content: &Content, firmware: &Firmware) -> Result<Vec<u8>> {
    let text = content.to_text(firmware.time_to_write()?);
    let room = FILE_SIZE - FIRST_BLOCK;
    let message = format_args!("the text has {} bytes, and a save holds {room}", text.len());
    if text.len() <= room { Ok(text) } else { Err(Error::new(ErrorKind::NoSpace, message)) }
}

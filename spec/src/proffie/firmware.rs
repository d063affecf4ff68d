//! What decides a saber's choice and is not on its card.

use alloc::string::String;
use alloc::vec::Vec;

use savespec::{Error, ErrorKind, Result};

/// The firmware that reads a save.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Firmware {
    /// When it was compiled, as its `version` command prints it; `None` if that is not known.
    pub install_time: Option<Vec<u8>>,
    /// Whether it was built with `KEEP_SAVEFILES_WHEN_PROGRAMMING`, and so ignores install times.
    pub keeps: bool,
    /// Whether it is version 6 or older, which knows only plain text.
    pub is_version_6: bool,
}

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// The year, month, day, hour, minute and second in `Mmm dd yyyy hh:mm:ss`.
pub(super) fn moment(time: &[u8]) -> Option<[u16; 6]> {
    let mut words = str::from_utf8(time)
        .ok()?
        .split(|c: char| c.is_whitespace() || c == ':')
        .filter(|word| !word.is_empty());
    let name = words.next()?;
    let month = MONTHS.iter().position(|month| month.eq_ignore_ascii_case(name))?;
    let [day, year, hour, minute, second] =
        words.map(|word| word.parse().ok()).collect::<Option<Vec<_>>>()?.try_into().ok()?;
    Some([year, month as u16, day, hour, minute, second])
}

impl Firmware {
    /// A default build with this install time, which is respaced if it is a date as people type it.
    pub fn strict(install_time: &str) -> Self {
        let respaced =
            moment(install_time.as_bytes()).map(|[year, month, day, hour, minute, second]| {
                alloc::format!(
                    "{} {day:2} {year} {hour:02}:{minute:02}:{second:02}",
                    MONTHS[usize::from(month)]
                )
            });
        Self {
            install_time: Some(respaced.unwrap_or_else(|| String::from(install_time)).into()),
            ..Self::default()
        }
    }

    /// Whether it takes a file whose install time is at the start of `text`.
    pub(super) fn accepts(&self, text: &[u8]) -> bool {
        self.keeps || self.install_time.as_ref().is_some_and(|time| text.starts_with(time))
    }

    pub(super) fn time_to_write(&self) -> Result<&[u8]> {
        match &self.install_time {
            Some(time)
                if time.iter().any(u8::is_ascii_control)
                    || time.first().is_none_or(|first| *first == b' ') =>
            {
                Err(Error::new(
                    ErrorKind::Usage,
                    "an install time looks like \"Mar 14 2025 09:26:53\"; give it with \
                     --install-time",
                ))
            }
            Some(time) => Ok(time),
            None if self.keeps => Ok(b"Jan  1 2000 00:00:00"),
            None => Err(Error::new(
                ErrorKind::Absent,
                "the saber takes only saves with its own install time, and no file here tells \
                 it. Type `version` in the serial monitor, and add what it prints: \
                 --install-time \"Mar 14 2025 09:26:53\". If your config has \
                 KEEP_SAVEFILES_WHEN_PROGRAMMING, add --keep instead",
            )),
        }
    }
}

//! Joining saves, fitting them to a device, and writing them as another kind of file.

use alloc::vec;
use alloc::vec::Vec;

use savespec::{Error, ErrorKind, Result};

use super::{Defaults, Device, Image, Mode, Save};
use crate::Account;

/// The modes of one file, or of several that were joined.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The modes, with the settings.
    pub save: Save,
    /// Whether it is one mode on its own, whose settings are only defaults.
    pub is_mode: bool,
}

impl Loaded {
    /// A save, or a lone mode that is held in one.
    pub fn new(save: Save, is_mode: bool) -> Self {
        Self { save, is_mode }
    }

    /// The modes of all `parts`, under the settings of the first that has any. They are upgraded
    /// to today's version if that is asked for, or if their versions differ.
    ///
    /// # Errors
    /// If there are no parts.
    pub fn join(
        mut parts: Vec<Self>,
        upgrade: bool,
        defaults: Option<Defaults>,
        account: &mut Account,
    ) -> Result<Self> {
        let version = |part: &Self| part.save.header.version;
        if upgrade || parts.windows(2).any(|pair| version(&pair[0]) != version(&pair[1])) {
            parts.iter_mut().try_for_each(|part| part.save.upgrade(defaults, account))?;
        }
        let leader = parts.iter().find(|part| !part.is_mode).or(parts.first());
        let leader =
            leader.ok_or_else(|| Error::new(ErrorKind::Usage, "there is nothing to join"))?;
        let header = leader.save.header;
        let is_mode = leader.is_mode && parts.len() == 1;
        let modes = parts.into_iter().flat_map(|part| part.save.modes).collect();
        Ok(Self::new(Save { header, modes, rest: Vec::new() }, is_mode))
    }

    /// Leaves only one of its modes, counted from 0.
    ///
    /// # Errors
    /// [`ErrorKind::Absent`] if there are fewer.
    pub fn keep_only(&mut self, index: usize) -> Result<()> {
        let modes = self.save.modes.len();
        if index >= modes {
            let message =
                format_args!("there is no mode {index}: there are {modes}, counted from 0");
            return Err(Error::new(ErrorKind::Absent, message));
        }
        self.save.modes = vec![self.save.modes.swap_remove(index)];
        self.is_mode = true;
        Ok(())
    }
}

/// What a [`Conversion`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputKind {
    /// A `.vortex` file.
    Save,
    /// A `.vtxmode` file.
    Mode,
    /// A `.vtxmode` file for each mode.
    Modes,
    /// The storage of a device, in today's layout.
    Image,
}

/// How modes become files.
///
/// ```
/// use savespec_formats::Account;
/// use savespec_formats::vortex::{Conversion, Device, Mode, OutputKind, Pattern, Save};
///
/// let save = Save::new(vec![Mode::uniform(10, Pattern::new("dops", &[[255, 0, 0]])?)]);
/// let mut conversion = Conversion::to(OutputKind::Image);
/// conversion.device = Some(Device::Duo);
/// conversion.fit = true;
/// assert_eq!(conversion.run(save, &mut Account::default())?.files[0].len(), 768);
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// What to write.
    pub kind: OutputKind,
    /// The device whose limits are checked. Without it, an image is for the one with as many LEDs.
    pub device: Option<Device>,
    /// Whether to repeat or drop patterns to fit the LEDs of that device.
    pub fit: bool,
}

/// The result of a [`Conversion`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Converted {
    /// The bytes of each file. Only [`OutputKind::Modes`] can give another number than one.
    pub files: Vec<Vec<u8>>,
    /// Where no device was named: why the one with as many LEDs cannot take the file.
    pub doubt: Option<Error>,
}

impl Conversion {
    /// A conversion for no device in particular.
    pub fn to(kind: OutputKind) -> Self {
        Self { kind, device: None, fit: false }
    }

    /// Checks and encodes everything.
    ///
    /// # Errors
    /// The first limit of the device that is broken, or several modes for a file that holds one.
    pub fn run(&self, mut save: Save, account: &mut Account) -> Result<Converted> {
        let most_leds = save.modes.iter().map(|mode| mode.leds).max().unwrap_or(0);
        let likely_device = Device::with_leds(most_leds);
        match (self.device, self.kind) {
            (Some(device), _) if self.fit => save.fit(device.leds(), account)?,
            // A loader misreads a save whose modes differ, and repeating patterns loses nothing.
            (None, OutputKind::Save | OutputKind::Image) => save.fit(most_leds, account)?,
            _ => {}
        }
        let doubt = match (self.device, self.kind) {
            (Some(device), _) => self.check(device, &save).map(|()| None)?,
            (None, OutputKind::Save | OutputKind::Mode) => {
                likely_device.and_then(|device| device.check(&save).err())
            }
            (None, _) => None,
        };
        Ok(Converted { files: self.files(&save, self.device.or(likely_device))?, doubt })
    }

    fn check(&self, device: Device, save: &Save) -> Result<()> {
        let checked = match self.kind {
            OutputKind::Modes => save.modes.iter().try_for_each(|mode| device.check_mode(mode)),
            _ => device.check(save),
        };
        if save.modes.iter().all(|mode| mode.leds == device.leds()) {
            return checked;
        }
        checked.map_err(|error| {
            error.reworded(format_args!("{error}; add --fit to repeat or drop patterns"))
        })
    }

    fn files(&self, save: &Save, device: Option<Device>) -> Result<Vec<Vec<u8>>> {
        let mode_file = |mode: &Mode| mode.to_file(save.header.version);
        match (self.kind, device) {
            (OutputKind::Save, _) => Ok(vec![save.to_file()?]),
            (OutputKind::Mode, _) if save.modes.len() != 1 => {
                let message = format_args!(
                    "there are {} modes; pick one with --mode N, or write them all with --to modes",
                    save.modes.len()
                );
                Err(Error::new(ErrorKind::Usage, message))
            }
            (OutputKind::Mode | OutputKind::Modes, _) => save.modes.iter().map(mode_file).collect(),
            (OutputKind::Image, Some(device)) => Ok(vec![Image::new(device, save)?.bytes]),
            (OutputKind::Image, None) => {
                Err(Error::new(ErrorKind::Usage, "say which device with --device"))
            }
        }
    }
}

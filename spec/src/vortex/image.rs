//! The storage of a device: a slot for the header, and one for each mode.

use alloc::vec;
use alloc::vec::Vec;

use savespec::span::Span;
use savespec::storage::ERASED;
use savespec::{Error, ErrorKind, Format, Result};

use super::layout::{DUO_EEPROM, HeaderSlot, Stream, Version};
use super::plan::{Plan, part};
use super::salvage::Frame;
use super::{Device, Mode, Save};

/// The list in which paths number the slots of any storage.
pub(super) const SLOTS: &str = "slots";

/// What a slot is to its device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SlotStatus {
    Header,
    Mode,
    Blank,
    Missing,
    /// It lies past the header's count.
    Leftover,
    CutOff {
        is_leftover: bool,
    },
    Damaged {
        is_leftover: bool,
    },
}

impl SlotStatus {
    pub fn name(self) -> &'static str {
        match self {
            Self::Header => "header",
            Self::Mode => "mode",
            Self::Blank => "blank",
            Self::Missing => "missing",
            Self::Leftover => "leftover",
            Self::CutOff { is_leftover: false } => "cut off",
            Self::CutOff { is_leftover: true } => "leftover, cut off",
            Self::Damaged { is_leftover: false } => "damaged",
            Self::Damaged { is_leftover: true } => "leftover, damaged",
        }
    }
}

/// What a slot holds.
#[derive(Clone, Debug)]
pub(super) enum SlotState<T> {
    Holds(T),
    /// Never written, or erased.
    Blank,
    /// The dump ends before it.
    Missing,
    /// The dump ends inside its stream.
    CutOff,
    Damaged(Error),
}

impl<T> SlotState<T> {
    pub fn content(self) -> Option<T> {
        if let Self::Holds(content) = self { Some(content) } else { None }
    }
}

/// A dump of a device's storage, whole or in part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    pub(super) plan: Plan,
    pub(super) bytes: Vec<u8>,
}

impl Image {
    /// The storage of a device with today's firmware that holds `save`. A Duo's is its 256 bytes of
    /// EEPROM followed by the last 512 of its flash.
    ///
    /// # Errors
    /// If the save breaks a limit of the device, or if that keeps its slots in a database.
    pub fn new(device: Device, save: &Save) -> Result<Self> {
        let message = format_args!(
            "the {device} keeps its modes in a database, which has no image; write a .vortex \
             file for it"
        );
        let plan = Plan::ALL
            .into_iter()
            .find(|plan| plan.device() == device)
            .ok_or_else(|| Error::new(ErrorKind::Unsupported, message))?;
        device.check(save)?;
        let mut bytes = vec![0; plan.size()];
        let mut save = save.clone();
        if plan == Plan::Duo {
            bytes[DUO_EEPROM..].fill(ERASED);
            // A Duo has no pattern whose defaults changed, and this layout is newer than those versions.
            save.header.version =
                if save.header.version.minor < 4 { Version::CURRENT } else { save.header.version };
        }
        let mut image = Self { plan, bytes };
        image.store(&save)?;
        Ok(image)
    }

    /// The device that it is from.
    pub fn device(&self) -> Device {
        self.plan.device()
    }

    /// Its bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(super) fn read<T: Format + Clone>(&self, index: usize) -> SlotState<Stream<T>> {
        let Some(slot) =
            self.plan.slots().into_iter().nth(index).filter(|slot| slot.start < self.bytes.len())
        else {
            return SlotState::Missing;
        };
        let bytes = part(&self.bytes, slot.clone());
        let is_blank = |fill| bytes.iter().take(Frame::header_len()).all(|&byte| byte == fill);
        match Stream::from_bytes(bytes) {
            _ if is_blank(0) || is_blank(ERASED) => SlotState::Blank,
            Ok(stream) => SlotState::Holds(stream),
            Err(_)
                if bytes.len() < slot.len()
                    && Frame::of(bytes)
                        .is_none_or(|frame| frame.is_cut() && frame.size <= slot.len()) =>
            {
                SlotState::CutOff
            }
            Err(error) => SlotState::Damaged(error.shifted(slot.start as u64)),
        }
    }

    pub(super) fn slot_status(&self, index: usize) -> SlotStatus {
        let header = self.header();
        let is_leftover = header.as_ref().is_some_and(|header| index > header.mode_count.into());
        match self.read::<Mode>(index) {
            _ if index == 0 && header.is_some() => SlotStatus::Header,
            SlotState::Holds(_) if is_leftover => SlotStatus::Leftover,
            SlotState::Holds(_) if index > 0 => SlotStatus::Mode,
            SlotState::Blank => SlotStatus::Blank,
            SlotState::Missing => SlotStatus::Missing,
            SlotState::CutOff => SlotStatus::CutOff { is_leftover },
            _ => SlotStatus::Damaged { is_leftover },
        }
    }

    /// The fields of a slot, as far as they can be read.
    pub(super) fn slot_span(&self, index: usize) -> Span {
        let bytes = part(&self.bytes, self.plan.slots().swap_remove(index));
        match index {
            0 => Stream::<HeaderSlot>::examine(bytes).span,
            _ => Stream::<Mode>::examine(bytes).span,
        }
    }

    pub(super) fn header(&self) -> Option<HeaderSlot> {
        if self.plan == Plan::Duo10 {
            let save = self.read::<Save>(0).content()?.payload.content().clone();
            return Some(HeaderSlot {
                header: save.header,
                mode_count: save.modes.len() as u8,
                build: None,
            });
        }
        Some(self.read::<HeaderSlot>(0).content()?.payload.content().clone())
    }

    pub(super) fn mode(&self, slot: usize) -> Option<Mode> {
        Some(self.read::<Mode>(slot).content()?.payload.content().clone())
    }

    /// The modes that verify in the slots past the header's count, which a device never loads.
    pub fn leftovers(&self) -> Vec<Mode> {
        let first = self.header().map_or(0, |header| usize::from(header.mode_count)) + 1;
        (first..self.plan.slots().len()).filter_map(|slot| self.mode(slot)).collect()
    }

    /// Writes the header and the modes into their slots. A slot that holds its mode already is left alone.
    pub(super) fn store(&mut self, save: &Save) -> Result<()> {
        if self.plan == Plan::Duo10 {
            return self.write(0, save.clone());
        }
        let build = (self.plan == Plan::Duo)
            .then(|| self.header().and_then(|header| header.build).unwrap_or(0));
        self.write(
            0,
            HeaderSlot { header: save.header, mode_count: save.modes.len() as u8, build },
        )?;
        (1..).zip(&save.modes).try_for_each(|(slot, mode)| self.write(slot, mode.clone()))
    }

    fn write<T: Format + Clone>(&mut self, index: usize, content: T) -> Result<()> {
        let mut stream = Stream::plain(content).to_bytes()?;
        let slot =
            self.plan.slots().into_iter().nth(index).filter(|slot| stream.len() <= slot.len());
        let slot = slot.ok_or_else(|| {
            Error::new(
                ErrorKind::NoSpace,
                format_args!("slot {index} has no room for {} bytes", stream.len()),
            )
        })?;
        if part(&self.bytes, slot.clone()).starts_with(&stream) {
            return Ok(());
        }
        if self.plan.device() != Device::Duo {
            stream.resize(stream.len().next_multiple_of(4), 0);
        }
        stream.resize(
            slot.len(),
            if self.plan.device() == Device::Duo && slot.start < DUO_EEPROM { 0 } else { ERASED },
        );
        self.bytes.resize(self.bytes.len().max(slot.end), ERASED);
        self.bytes[slot].copy_from_slice(&stream);
        Ok(())
    }
}

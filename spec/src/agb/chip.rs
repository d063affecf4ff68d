//! The save memories of real cartridges.

use core::fmt;

use savespec::storage::Geometry;

use super::layout::LARGE_BLOCK;

/// A kind of save memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Chip {
    /// 512 bytes of EEPROM.
    Eeprom512,
    /// 8 KiB of EEPROM.
    Eeprom8k,
    /// 32 KiB of battery-backed SRAM.
    Sram32k,
    /// 64 KiB of Atmel flash, which is written in pages and needs no erasing.
    Atmel64k,
    /// 64 KiB of other flash.
    Flash64k,
    /// 128 KiB of flash.
    Flash128k,
}

impl Chip {
    /// All of them, the smallest first.
    pub const ALL: &[Self] = &[
        Self::Eeprom512,
        Self::Eeprom8k,
        Self::Sram32k,
        Self::Atmel64k,
        Self::Flash64k,
        Self::Flash128k,
    ];

    /// Its size and units.
    pub const fn geometry(self) -> Geometry {
        match self {
            Self::Eeprom512 => Geometry::new(512).written_in(8),
            Self::Eeprom8k => Geometry::new(8 << 10).written_in(8),
            Self::Sram32k => Geometry::new(32 << 10),
            Self::Atmel64k => Geometry::new(64 << 10).written_in(128),
            Self::Flash64k => Geometry::new(64 << 10).erased_in(LARGE_BLOCK),
            Self::Flash128k => Geometry::new(128 << 10).erased_in(LARGE_BLOCK),
        }
    }

    /// Its name in `--medium` and in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Eeprom512 => "eeprom512",
            Self::Eeprom8k => "eeprom8k",
            Self::Sram32k => "sram32k",
            Self::Atmel64k => "atmel64k",
            Self::Flash64k => "flash64k",
            Self::Flash128k => "flash128k",
        }
    }

    /// The chip with that name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|chip| chip.name() == name)
    }

    pub(super) fn size(self) -> usize {
        self.geometry().size
    }

    pub(super) fn block_size(self) -> usize {
        super::blocks::block_size(self.geometry())
    }

    pub(super) fn blocks(self) -> usize {
        self.size() / self.block_size()
    }
}

impl fmt::Display for Chip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

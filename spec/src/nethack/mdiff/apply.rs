//! Applying a diff in the plainest way: every byte is copied, and the whole result is hashed.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use savespec::{Error, ErrorKind, Limits, Result};

use super::Dialect;
use super::interpret::{self, Ending, Output};

/// What is known of a diff once it has been applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Applied {
    /// Its dialect.
    pub dialect: Dialect,
    /// Whether a checksum confirmed the result.
    pub confirmed: bool,
    /// The number of bytes after its end command.
    pub trailing: usize,
}

impl Applied {
    /// Whether it is legal but unlike any that a game writes. Damage can look like that.
    pub fn is_suspect(&self) -> bool {
        self.trailing > 0 || (self.dialect == Dialect::Beta3 && !self.confirmed)
    }
}

/// The string that `diff`, of any dialect, makes of `old`.
///
/// # Errors
/// A malformed command, a read outside `old`, a wrong checksum, or a result beyond the default
/// [`Limits`]. The offset is that of the command within `diff`.
pub fn apply(old: &[u8], diff: &[u8]) -> Result<Vec<u8>> {
    let mut new = Vec::new();
    apply_into(old, diff, &mut new, &Limits::DEFAULT).map(|_| new)
}

/// [`apply`] into a buffer that can be used again. What `new` held is replaced.
///
/// # Errors
/// As [`apply`]. After a wrong checksum `new` holds the result that was refused.
pub fn apply_into(old: &[u8], diff: &[u8], new: &mut Vec<u8>, limits: &Limits) -> Result<Applied> {
    new.clear();
    interpret::run(old, diff, new, limits)?.confirm(|| crc32fast::hash(new))
}

impl Ending {
    /// Compares the stored checksum, if there is one, with that of the output.
    pub(super) fn confirm(self, output_crc: impl FnOnce() -> u32) -> Result<Applied> {
        if let Some((stored, offset)) = self.crc {
            let actual = output_crc();
            if actual != stored {
                let message = format!(
                    "the result has the CRC-32 {actual:#010x}, and the diff expects {stored:#010x}"
                );
                return Err(Error::new(ErrorKind::Checksum, message).at(offset as u64));
            }
        }
        Ok(Applied {
            dialect: self.dialect,
            confirmed: self.crc.is_some(),
            trailing: self.trailing,
        })
    }
}

impl Output for Vec<u8> {
    #[inline(always)]
    fn copy(&mut self, old: &[u8], range: Range<usize>) {
        self.extend_from_slice(&old[range]);
    }

    #[inline(always)]
    fn append(&mut self, bytes: &[u8]) {
        self.extend_from_slice(bytes);
    }
}

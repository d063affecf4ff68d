//! Mending a damaged file of any declared type.
//!
//! [`repair`] tries three things, in this order, and goes on from fault to fault:
//!
//! 1. It takes a sound copy: a twin, or the side of a `mirror` or a `same_as` that the rest of the
//!    file confirms.
//! 2. It corrects a bit, two bits or a byte that a CRC singles out. It never tries so many
//!    candidates that the chance of a wrong one fitting the CRC exceeds 1 in 4,096. Sums, XOR and
//!    Adler-32 cannot locate an error, and lead to no correction.
//! 3. It gives up what is still damaged: a generation, or items of a list.
//!
//! [`reseal`] takes the content as it is, and computes the checksums anew.
//!
//! ```
//! use savespec::checksum::Crc32;
//! use savespec::repair::{repair, reseal};
//! use savespec::{Format, Options};
//!
//! #[savespec::format]
//! #[brw(little)]
//! struct Save {
//!     gold: u32,
//!     #[spec(checksum = Crc32, over = ..)]
//!     crc: u32,
//! }
//!
//! let sound = Save { gold: 250 }.to_bytes()?;
//! let mut changed = sound.clone();
//! changed[1] = 4;
//!
//! let repaired = repair::<Save>(&changed, &Options::DEFAULT)?;
//! assert_eq!(repaired.bytes, sound);
//! assert_eq!(
//!     repaired.steps[0].to_string(),
//!     "gold at offset 1: corrected 04 to 00, as the checksum `crc` confirms"
//! );
//!
//! let resealed = reseal::<Save>(&changed, &Options::DEFAULT)?;
//! assert_eq!(Save::from_bytes(&resealed.bytes)?.gold, 1274);
//! # Ok::<(), savespec::Error>(())
//! ```

mod copies;
mod correct;
mod crc;
mod items;
mod locate;
mod mender;
mod number;
mod reading;
mod report;
mod reread;
mod reseal;
mod suspects;

use mender::Mender;
pub use report::{Loss, Repaired, Step};
pub use reseal::reseal;
pub use suspects::{Flip, Reach, Suspects};

use crate::{Format, Options, Result};

/// Mends what can be mended safely. The result has no fault, and a sound file comes back as it is.
///
/// The work of all searches together is bounded by the
/// [payload limit](crate::Limits::max_payload) plus 512 times the length of the file.
///
/// # Errors
/// The first fault that remains, with what was tried and where a search stopped.
pub fn repair<T: Format>(bytes: &[u8], options: &Options<'_>) -> Result<Repaired> {
    let mut mender = Mender::new::<T>(bytes, options)?;
    while let Some(fault) = mender.reading.errors.first().cloned() {
        let mend = copies::take_sound_copy(&mut mender)
            .or_else(|| locate::correct_by_crc(&mut mender))
            .or_else(|| reread::correct_by_rereading(&mut mender))
            .or_else(|| copies::give_up_generation(&mut mender));
        match mend {
            Some(mend) => mender.accept(mend),
            None => return items::keep_sound_items::<T>(mender, fault),
        }
    }
    mender.repaired.read_back::<T>(options)
}

//! Reading from a medium on which a torn write leaves an error, as on flash with error correction.

use savespec::Result;
use savespec::storage::{ERASED, Medium};

/// How often a read must fail before its bytes count as lost.
const TRIES: usize = 4;
/// The places at which a medium is asked whether it answers at all.
const PROBES: usize = 8;

/// Fills `bytes`, and says whether they could be read. If not, they are filled as erased.
///
/// A store will overwrite what it takes for lost, so a failure that passes must not look like
/// that. Bytes are lost only if reading them keeps failing while other bytes can be read.
///
/// # Errors
/// If the medium as a whole fails.
pub(crate) fn read_unless_torn(
    medium: &mut impl Medium,
    offset: usize,
    bytes: &mut [u8],
) -> Result<bool> {
    for _ in 0..TRIES {
        let Err(error) = medium.read(offset, bytes) else { return Ok(true) };
        let size = medium.geometry().size;
        let is_beyond = offset + bytes.len() > size;
        if is_beyond
            || (0..PROBES).all(|probe| medium.read(size / PROBES * probe, &mut [0]).is_err())
        {
            return Err(error);
        }
    }
    bytes.fill(ERASED);
    Ok(false)
}

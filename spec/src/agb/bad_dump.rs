//! Telling a bad dump from a bad save.
//!
//! A cartridge that is read with a dirty contact or as the wrong chip gives damage in patterns that
//! a game or failing memory would hardly leave. The saves themselves are then likely to be whole.

use core::fmt;

use savespec::wording::count;

use super::chain::{Break, Part};
use super::layout::{NO_SLOT, SMALL_BLOCK, State};
use super::scan::Scan;
use super::{Image, fields};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BadDump {
    /// A data line gave this bit the same value in every byte.
    StuckBit { bit: u32, is_set: bool },
    /// An address line or the switch of banks did nothing, so every second stretch of so many bytes
    /// repeats the one before.
    Repeats(usize),
    /// The file lacks so many bytes.
    Short(usize),
    /// So many bytes at the end are all the same, as if reading had stopped.
    BlankEnd(usize),
}

impl BadDump {
    pub const ADVICE: &str = "The saves are probably whole where the file came from, so copy or \
        dump it again, and do not write this one back.";

    /// The pattern that explains the damage in an image, if it has damage and there is one.
    pub fn of(image: &Image, scan: &Scan) -> Option<Self> {
        if image.identity().is_some() && scan.slots.iter().all(|found| found.status.is_healthy()) {
            return None;
        }
        let medium = image.medium.bytes();
        let present = &medium[..image.present];
        let missing = medium.len() - present.len();
        (stuck_bit(present))
            .or_else(|| repeats(present))
            .or_else(|| (missing > 0).then_some(Self::Short(missing)))
            .or_else(|| blank_end(image, scan))
    }
}

pub(super) fn stuck_bit(bytes: &[u8]) -> Option<BadDump> {
    let first = *bytes.first()?;
    let constant = !bytes.iter().fold(0, |changing, byte| changing | (byte ^ first));
    let bit = constant.trailing_zeros();
    constant.is_power_of_two().then_some(BadDump::StuckBit { bit, is_set: first & constant != 0 })
}

fn repeats(bytes: &[u8]) -> Option<BadDump> {
    let stretches = (SMALL_BLOCK.ilog2()..bytes.len().checked_ilog2()?).map(|line| 1 << line);
    let is_repeated =
        |&len: &usize| bytes.chunks_exact(2 * len).all(|two| two[..len] == two[len..]);
    stretches.into_iter().find(is_repeated).map(BadDump::Repeats)
}

/// A game writes all headers before its first save, and a save's blocks before its header. So
/// neither lies in blank memory.
fn blank_end(image: &Image, scan: &Scan) -> Option<BadDump> {
    let medium = image.medium.bytes();
    let last = medium.last()?;
    let blank = medium.iter().rev().take_while(|byte| *byte == last).count();
    let block_size = image.read_chip().block_size();
    let is_in_blank = |block: u16| usize::from(block) * block_size >= medium.len() - blank;
    let saves = scan.slots.iter().flat_map(|found| found.saves());
    let mut breaks = saves.flat_map(|save| Part::BOTH.map(|part| save.chain(part).broken));
    let lacks_data = breaks.any(|broken| {
        matches!(broken, Some(Break::Bad(block) | Break::NotData(block)) if is_in_blank(block))
    });
    let mut headers = (1..scan.pool()).filter_map(|block| fields::header(image.block_bytes(block)));
    let has_saved = headers.any(|header| header.state != State::Empty && header.slot != NO_SLOT);
    let lacks_header = has_saved && is_in_blank(scan.pool() - 1);
    // A little blank at the end may be a block that the chip lost.
    let is_long = blank >= medium.len() / 4 && blank > block_size;
    (is_long && (lacks_data || lacks_header)).then_some(BadDump::BlankEnd(blank))
}

impl fmt::Display for BadDump {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("this looks like a bad dump: ")?;
        match *self {
            Self::StuckBit { bit, is_set } => {
                let value = u8::from(is_set);
                write!(f, "bit {bit} is {value} in every byte, as with a dirty contact")
            }
            Self::Repeats(len) => write!(
                f,
                "its first {} come twice, in the place of others, as when a bank is not switched \
                 or a contact is dirty",
                count(len, "byte")
            ),
            Self::Short(len) => write!(f, "it lacks its last {}", count(len, "byte")),
            Self::BlankEnd(len) => {
                write!(f, "its last {} are blank, although saves lie there", count(len, "byte"))
            }
        }
    }
}

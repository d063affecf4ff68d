//! What can go wrong in the store, as data, and the words for it.

use core::fmt::{self, Display};

use savespec::wording::count;
use savespec::{Error, ErrorKind};

#[derive(Clone, Debug)]
pub(super) enum Failure {
    TooManySlots { slots: u8, needed: usize, blocks: usize },
    NoSuchSlot { slot: usize, slots: usize },
    Empty(usize),
    Damaged(usize),
    OnlyOlder(usize),
    NoOlder(usize),
    NoRoom { needed: usize, payload: usize, free: usize },
    TooLongForBlock,
    Misencoded(postcard::Error),
    NotReadBack(u16),
    OtherGame,
    DamagedGlobalHeader,
    TakenOver,
}

impl Failure {
    #[inline]
    fn kind(&self) -> ErrorKind {
        match self {
            Self::TooManySlots { .. } | Self::NoRoom { .. } => ErrorKind::NoSpace,
            Self::NoSuchSlot { .. } | Self::Empty(_) | Self::NoOlder(_) => ErrorKind::Absent,
            Self::Damaged(_) | Self::OnlyOlder(_) | Self::DamagedGlobalHeader => {
                ErrorKind::Checksum
            }
            Self::TooLongForBlock => ErrorKind::Length,
            Self::Misencoded(_) => ErrorKind::Encoding,
            Self::NotReadBack(_) | Self::TakenOver => ErrorKind::Io,
            Self::OtherGame => ErrorKind::Unsupported,
        }
    }
}

/// An error of that kind, whose words are left out where there is no system to show them.
#[inline]
pub(super) fn error(kind: ErrorKind, words: impl Display) -> Error {
    if cfg!(target_os = "none") { kind.into() } else { Error::new(kind, words) }
}

impl From<Failure> for Error {
    #[inline]
    fn from(failure: Failure) -> Self {
        error(failure.kind(), failure)
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooManySlots { slots, needed, blocks } => {
                write!(f, "{slots} slots need {needed} blocks, and the medium has {blocks}")
            }
            Self::NoSuchSlot { slot, slots } => {
                let slots = count(*slots, "slot");
                write!(f, "there is no slot {slot}: the medium has {slots}, counted from 0")
            }
            Self::Empty(slot) => write!(f, "slot {slot} is empty"),
            Self::Damaged(slot) => write!(f, "slot {slot} is damaged"),
            Self::OnlyOlder(slot) => {
                write!(f, "slot {slot} is damaged, but the save before it is intact")
            }
            Self::NoOlder(slot) => write!(f, "slot {slot} offers no older save"),
            Self::NoRoom { needed, payload, free } => write!(
                f,
                "the save needs {} of {payload} bytes beside the one that it replaces, and {free} \
                 are free",
                count(*needed, "block")
            ),
            Self::TooLongForBlock => f.write_str("the content does not fit into its block"),
            Self::Misencoded(cause) => write!(f, "the value does not suit its type: {cause}"),
            Self::NotReadBack(block) => {
                write!(f, "block {block} does not read back as it was written")
            }
            Self::OtherGame => f.write_str("the medium holds what may be another game's saves"),
            Self::DamagedGlobalHeader => {
                f.write_str("the medium holds saves, but its global header is damaged")
            }
            Self::TakenOver => {
                f.write_str("the global header has changed since the store was opened")
            }
        }
    }
}

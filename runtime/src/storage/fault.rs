//! What the simulator can make go wrong.

/// What goes wrong at one step.
///
/// Writing or erasing takes one step for each byte, in rising order. The faults of syncs and of
/// reads count those calls as their steps instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The power fails. Every earlier step took effect, and no later one does.
    Cut,
    /// As `Cut`, and the unit that was being written or erased holds random bytes.
    CutWithGarbage,
    /// As `Cut`, and any part of what was changed since the last sync is lost, as on a disk.
    CutLosingUnsynced,
    /// The write or erase stops with an error, and the medium goes on working.
    FailedWrite,
    /// The byte gets one wrong bit, and no error is reported.
    FlippedBit,
    /// As `CutLosingUnsynced`, but during a sync.
    CutInSync,
    /// As `CutLosingUnsynced`, and the 512-byte sector that was being written holds random bytes,
    /// even where the write did not reach.
    CutRuiningSector,
    /// As `Cut`, and reading the unit that was being written or erased is an error until the unit
    /// is erased or overwritten, as on flash with error correction.
    CutLeavingUnreadable,
    /// A sync fails. The changes can be read, but are not safe before another sync.
    FailedSync,
    /// One read fails, and the medium goes on working.
    FailedRead,
    /// As `FlippedBit`, and the bit keeps its wrong value for good.
    StuckBit,
}

/// What the steps of a fault are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StepKind {
    Byte,
    Sync,
    Read,
}

impl Fault {
    /// All of them. Later releases may add more.
    pub const ALL: &[Self] = &[
        Self::Cut,
        Self::CutWithGarbage,
        Self::CutLosingUnsynced,
        Self::FailedWrite,
        Self::FlippedBit,
        Self::CutInSync,
        Self::CutRuiningSector,
        Self::CutLeavingUnreadable,
        Self::FailedSync,
        Self::FailedRead,
        Self::StuckBit,
    ];

    pub(super) fn step_kind(self) -> StepKind {
        match self {
            Self::CutInSync | Self::FailedSync => StepKind::Sync,
            Self::FailedRead => StepKind::Read,
            _ => StepKind::Byte,
        }
    }

    pub(super) fn loses_unsynced(self) -> bool {
        matches!(self, Self::CutLosingUnsynced | Self::CutInSync | Self::CutRuiningSector)
    }

    pub(super) fn is_silent(self) -> bool {
        matches!(self, Self::FlippedBit | Self::StuckBit)
    }

    pub(super) fn cuts_power(self) -> bool {
        let keeps_unsynced =
            matches!(self, Self::Cut | Self::CutWithGarbage | Self::CutLeavingUnreadable);
        keeps_unsynced || self.loses_unsynced()
    }
}

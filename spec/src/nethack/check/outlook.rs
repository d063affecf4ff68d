//! What the game will do with a log.

use core::fmt;

/// What the game does when it is asked to open a log.
///
/// It is foretold from the log alone. Whether the game can make sense of a well-formed state, which
/// another release or variant may have written, is beyond that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outlook {
    /// It loads the last state and plays on.
    #[default]
    Loads,
    /// The game is finished, and opens as a replay.
    Replays,
    /// It offers to cut off the end, and then loads.
    OffersRecovery,
    /// It says that the game is already over.
    AlreadyOver,
    /// It fails, and offers no recovery.
    Fails,
    /// It does not take the file for a saved game.
    Rejects,
}

impl Outlook {
    /// A stable name for scripts.
    pub fn code(self) -> &'static str {
        match self {
            Self::Loads => "loads",
            Self::Replays => "replays",
            Self::OffersRecovery => "offers-recovery",
            Self::AlreadyOver => "already-over",
            Self::Fails => "fails",
            Self::Rejects => "rejects",
        }
    }
}

impl fmt::Display for Outlook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Loads => "The game will load it.",
            Self::Replays => "The game is finished, and will open as a replay.",
            Self::OffersRecovery => {
                "The game will offer to recover it by cutting off the end, and then load it."
            }
            Self::AlreadyOver => "The game will say that it is already over.",
            Self::Fails => "The game will fail to load it, and offers no recovery.",
            Self::Rejects => "The game will not recognise it as a saved game.",
        })
    }
}

/// The faults that the game's loader would meet.
#[derive(Default)]
pub(super) struct Evidence {
    pub header_rejected: bool,
    pub torn_header: bool,
    /// There is no first backup.
    pub no_start: bool,
    /// A state from the hinted backup on is bad.
    pub bad_state: bool,
    pub torn: bool,
    /// What comes of the first bad line after the last state.
    pub tail: Option<Outlook>,
}

impl Evidence {
    pub(super) fn outlook(&self, is_done: bool, is_over: bool) -> Outlook {
        match self {
            Self { torn_header: true, .. } => Outlook::Fails,
            Self { header_rejected: true, .. } => Outlook::Rejects,
            Self { no_start: true, .. } | Self { bad_state: true, .. } => Outlook::Fails,
            _ if is_done => Outlook::Replays,
            Self { torn: true, .. } => Outlook::OffersRecovery,
            _ if is_over => Outlook::AlreadyOver,
            Self { tail, .. } => tail.unwrap_or_default(),
        }
    }
}

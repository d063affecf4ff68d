//! What the game will do with a log.

use core::fmt;

/// What the game does when it is asked to open a log.
///
/// It is foretold from the log alone. Whether the game can make sense of a well-formed state, or
/// survives the input that it must replay, is beyond that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outlook {
    /// It reads up to the last state, and plays on if it can make sense of that.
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
            Self::Loads => {
                "The game can read it. Whether it accepts what the last state holds was not \
                 checked."
            }
            Self::Replays => "The game is finished, and will open as a replay.",
            Self::OffersRecovery => "The game will offer to recover it by cutting off the end.",
            Self::AlreadyOver => "The game will say that it is already over.",
            Self::Fails => "The game will fail to load it, and offers no recovery.",
            Self::Rejects => "The game will not recognise it as a saved game.",
        })
    }
}

/// The faults that the game's loader would meet.
#[derive(Default)]
pub(super) struct Evidence {
    /// What comes of the first fault in the header.
    header: Option<Outlook>,
    /// The game reads the status as `done`.
    pub is_done: bool,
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
    pub(super) fn meet_header(&mut self, outlook: Outlook) {
        if outlook != Outlook::Loads {
            self.header.get_or_insert(outlook);
        }
    }

    pub(super) fn meet_tail(&mut self, outlook: Outlook) {
        if outlook != Outlook::Loads {
            self.tail.get_or_insert(outlook);
        }
    }

    pub(super) fn outlook(&self, is_over: bool) -> Outlook {
        match self {
            Self { header: Some(outlook), .. } => *outlook,
            Self { no_start: true, .. } | Self { bad_state: true, .. } => Outlook::Fails,
            Self { is_done: true, .. } => Outlook::Replays,
            Self { torn: true, .. } => Outlook::OffersRecovery,
            _ if is_over => Outlook::AlreadyOver,
            Self { tail, .. } => tail.unwrap_or_default(),
        }
    }
}

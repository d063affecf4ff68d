//! Which line may follow which.

use super::layout::Line;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    State,
    Command,
    Answer,
    Time,
    /// What the game fetched from outside: bones and score entries.
    Fetched,
    GameOver,
}

impl Kind {
    pub fn of(line: &Line) -> Self {
        match line {
            Line::Backup { .. } | Line::Diff { .. } => Self::State,
            Line::Command { .. } => Self::Command,
            Line::Time(_) => Self::Time,
            Line::Bones(_) | Line::Score(_) => Self::Fetched,
            Line::GameOver => Self::GameOver,
            _ => Self::Answer,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::State => "a state",
            Self::Command => "a command",
            Self::Answer => "an answer",
            Self::Time => "a time line",
            Self::Fetched => "a bones or score line",
            Self::GameOver => "the end of the game",
        }
    }

    pub fn may_follow(self, previous: Self) -> bool {
        match previous {
            Self::Command | Self::Answer => self == Self::Time,
            Self::Time | Self::Fetched => self != Self::Time,
            Self::State => matches!(self, Self::Command | Self::GameOver),
            Self::GameOver => false,
        }
    }
}

//! Logs that are being played: any number of processes may play and watch one file.
//!
//! A [`Follower`] reads without a lock, so it can neither hold a game up nor be signalled by it. A
//! [`Writer`] holds the write [`Lock`] only while it appends. A [`Journal`] puts the two together
//! for any turn-based [`Game`].

mod follow;
mod game;
mod journal;
mod lock;
#[cfg(feature = "table")]
mod overwrite;
mod replay;
#[cfg(unix)]
mod system;
mod writer;

pub use follow::{Event, Follower};
pub use game::{Answers, Flow, Game, Halt};
pub use journal::Journal;
pub use lock::{Lock, handle_signals};
#[cfg(feature = "table")]
pub(super) use overwrite::{Overwriter, WaitingReader, is_attached};
pub use writer::{Appended, Options, Syncing, Writer};

//! Taking a lock as the game does.

use alloc::string::String;
use alloc::vec::Vec;
use std::fs::File;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use savespec::{Error, ErrorKind, Result};

#[cfg(unix)]
pub(super) use super::system::holder;
#[cfg(target_os = "linux")]
use super::system::signals;
#[cfg(unix)]
use super::system::{try_lock, unlock};

/// How long the game waits for a lock.
pub(super) const PATIENCE: Duration = Duration::from_secs(2);
pub(super) const PAUSE: Duration = Duration::from_micros(300);

/// A record lock belongs to the process, so it would not keep two threads apart.
static IN_THIS_PROCESS: Mutex<()> = Mutex::new(());

/// Lets this process share a log with the real game. It does nothing but on Linux.
///
/// There the game keeps a read lock until it is asked to let go, and asks every holder in turn,
/// with the signals `SIGRTMIN` to `SIGRTMIN+4`. Without their handlers, a [`Lock`] beside the game
/// times out, or gets the process killed. Among users of this library, none are needed.
///
/// # Errors
/// If the handlers cannot be installed.
pub fn handle_signals() -> Result<()> {
    #[cfg(target_os = "linux")]
    signals::install()?;
    Ok(())
}

/// A lock on a whole log, until it is dropped.
///
/// Hold it for moments only: the game aborts if it is kept waiting for 3 s. A process holds one at
/// a time, and on Unix loses it if it closes any handle to the same file.
#[derive(Debug)]
pub struct Lock<'a> {
    file: &'a File,
    _turn: MutexGuard<'static, ()>,
}

impl<'a> Lock<'a> {
    /// Waits until nobody is writing.
    ///
    /// # Errors
    /// [`ErrorKind::Io`] after `patience`, with the pid of the process that is stuck.
    pub fn read(file: &'a File, patience: Duration) -> Result<Self> {
        Self::take(file, false, patience)
    }

    /// Waits until nobody else has a lock, and asks those who have one to let go.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn write(file: &'a File, patience: Duration) -> Result<Self> {
        Self::take(file, true, patience)
    }

    fn take(file: &'a File, is_write: bool, patience: Duration) -> Result<Self> {
        let turn = IN_THIS_PROCESS.lock().unwrap_or_else(PoisonError::into_inner);
        let start = Instant::now();
        let mut requests = Requests::default();
        loop {
            set_holding(true);
            if try_lock(file, is_write).inspect_err(|_| set_holding(false))? {
                return Ok(Self { file, _turn: turn });
            }
            set_holding(false);
            let holder = holder(file, is_write);
            if start.elapsed() >= patience {
                let forbidden = holder.filter(|pid| requests.forbidden.contains(pid));
                return Err(forbidden.map_or_else(|| stuck(holder, patience), not_permitted));
            }
            holder.into_iter().for_each(|pid| requests.ask(pid));
            std::thread::sleep(PAUSE);
        }
    }
}

impl Drop for Lock<'_> {
    fn drop(&mut self) {
        // If this fails, closing the file still lets go.
        let _ = unlock(self.file);
        set_holding(false);
    }
}

pub(super) fn stuck(holder: Option<i32>, patience: Duration) -> Error {
    let who = holder
        .filter(|&pid| pid > 0)
        .map_or(String::from("another process"), |pid| alloc::format!("process {pid}"));
    Error::new(
        ErrorKind::Io,
        format_args!(
            "{who} has kept its lock on the log for {patience:.1?}; if it is a stuck process, \
             end it and try again"
        ),
    )
}

fn not_permitted(pid: i32) -> Error {
    let message = format_args!(
        "no permission to signal process {pid}, which has the log open and belongs to another \
         user; run this as that user, or as root"
    );
    Error::new(ErrorKind::Io, message)
}

/// The processes that were asked to let go. Each hears that it may lock again once this is dropped.
#[derive(Default)]
struct Requests {
    #[cfg(target_os = "linux")]
    asked: Vec<i32>,
    /// Those that we may not signal.
    forbidden: Vec<i32>,
}

#[cfg(target_os = "linux")]
impl Requests {
    fn ask(&mut self, pid: i32) {
        if !self.asked.contains(&pid) && signals::can_ask(pid) {
            self.asked.push(pid);
            if !signals::send(pid, signals::LET_GO) {
                self.forbidden.push(pid);
            }
        }
    }
}

#[cfg(target_os = "linux")]
impl Drop for Requests {
    fn drop(&mut self) {
        for &pid in &self.asked {
            signals::send(pid, signals::LOCK_AGAIN);
        }
    }
}

#[cfg(target_os = "linux")]
use signals::set_holding;

#[cfg(not(target_os = "linux"))]
impl Requests {
    fn ask(&mut self, _: i32) {}
}

#[cfg(not(target_os = "linux"))]
fn set_holding(_: bool) {}

#[cfg(not(unix))]
fn try_lock(file: &File, is_write: bool) -> std::io::Result<bool> {
    match if is_write { file.try_lock() } else { file.try_lock_shared() } {
        Ok(()) => Ok(true),
        Err(std::fs::TryLockError::WouldBlock) => Ok(false),
        Err(std::fs::TryLockError::Error(error)) => Err(error),
    }
}

#[cfg(not(unix))]
fn unlock(file: &File) -> std::io::Result<()> {
    file.unlock()
}

#[cfg(not(unix))]
pub(super) fn holder(_: &File, _: bool) -> Option<i32> {
    None
}

//! The system calls of the lock discipline.
#![allow(unsafe_code, reason = "record locks and queued signals have no safe wrapper")]

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;

use libc::{c_int, c_short};

/// A lock on the whole file, as the game takes it.
fn record(file: &File, command: c_int, kind: c_short) -> io::Result<libc::flock> {
    // SAFETY: zeros are a valid `flock`, and mean all of the file from its start.
    let mut lock: libc::flock = unsafe { core::mem::zeroed() };
    lock.l_type = kind;
    // SAFETY: the descriptor is open, and both commands take a pointer to a `flock`.
    if unsafe { libc::fcntl(file.as_raw_fd(), command, &raw mut lock) } == -1 {
        Err(io::Error::last_os_error())
    } else {
        Ok(lock)
    }
}

fn kind(is_write: bool) -> c_short {
    (if is_write { libc::F_WRLCK } else { libc::F_RDLCK }) as c_short
}

pub(super) fn try_lock(file: &File, is_write: bool) -> io::Result<bool> {
    match record(file, libc::F_SETLK, kind(is_write)) {
        Err(error)
            if matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EACCES | libc::EINTR)) =>
        {
            Ok(false)
        }
        placed => placed.map(|_| true),
    }
}

pub(super) fn unlock(file: &File) -> io::Result<()> {
    record(file, libc::F_SETLK, libc::F_UNLCK as c_short).map(drop)
}

/// A process whose lock is in the way of such a lock. Asking takes none.
pub(super) fn holder(file: &File, is_write: bool) -> Option<i32> {
    record(file, libc::F_GETLK, kind(is_write))
        .ok()
        .filter(|lock| lock.l_type != libc::F_UNLCK as c_short)
        .map(|lock| lock.l_pid)
}

/// The game's handshake. We hold a lock only for moments, so a request is answered when it ends.
#[cfg(target_os = "linux")]
pub(super) mod signals {
    use core::sync::atomic::Ordering::SeqCst;
    use core::sync::atomic::{AtomicBool, AtomicI32};
    use std::io;

    use libc::c_int;

    /// Offsets from `SIGRTMIN`. The first two are one more if the receiver has the higher pid.
    pub const LET_GO: c_int = 0;
    pub const LOCK_AGAIN: c_int = 2;
    const HAVE_LET_GO: c_int = 4;

    static IS_INSTALLED: AtomicBool = AtomicBool::new(false);
    static IS_HOLDING: AtomicBool = AtomicBool::new(false);
    /// The processes that wait for an answer.
    static WAITING: [AtomicI32; 64] = [const { AtomicI32::new(0) }; 64];

    fn number(message: c_int, receiver: i32) -> c_int {
        libc::SIGRTMIN()
            + message
            + c_int::from(message != HAVE_LET_GO && receiver > std::process::id() as i32)
    }

    /// Tells whether we have the permission to signal the receiver.
    pub fn send(receiver: i32, message: c_int) -> bool {
        let value = libc::sigval { sival_ptr: core::ptr::null_mut() };
        // SAFETY: the call takes plain values. It fails only if the receiver is gone or not ours.
        let result = unsafe { libc::sigqueue(receiver, number(message, receiver), value) };
        result == 0 || io::Error::last_os_error().raw_os_error() != Some(libc::EPERM)
    }

    /// Whether we can take its answer, and it is not known that our request would kill it.
    pub fn can_ask(pid: i32) -> bool {
        let about = |name| std::fs::read_to_string(alloc::format!("/proc/{pid}/{name}"));
        let survives = |status: alloc::string::String| {
            let masks = status.lines().filter_map(|line| {
                ["SigCgt:", "SigBlk:", "SigIgn:"].iter().find_map(|name| line.strip_prefix(name))
            });
            let is_handled = masks
                .filter_map(|mask| u128::from_str_radix(mask.trim(), 16).ok())
                .any(|mask| mask >> (number(LET_GO, pid) - 1) & 1 == 1);
            // The signals that a process is waiting for show in no mask.
            is_handled || about("wchan").is_ok_and(|place| place.contains("sigtimedwait"))
        };
        IS_INSTALLED.load(SeqCst) && pid > 0 && about("status").map_or(true, survives)
    }

    pub fn set_holding(is_holding: bool) {
        IS_HOLDING.store(is_holding, SeqCst);
        answer_if_free();
    }

    fn answer_if_free() {
        let asked = WAITING
            .iter()
            .take_while(|_| !IS_HOLDING.load(SeqCst))
            .filter(|slot| slot.load(SeqCst) != 0);
        asked.map(|slot| slot.swap(0, SeqCst)).filter(|&pid| pid > 0).for_each(|pid| {
            send(pid, HAVE_LET_GO);
        });
    }

    /// It touches only atomics, `errno`, and calls that are safe in a handler.
    extern "C" fn on_signal(signal: c_int, info: *mut libc::siginfo_t, _: *mut libc::c_void) {
        // SAFETY: the kernel passes a valid `siginfo_t`, and `errno` is this thread's own.
        let (code, sender, errno) =
            unsafe { ((*info).si_code, (*info).si_pid(), *libc::__errno_location()) };
        if code == libc::SI_QUEUE && signal < libc::SIGRTMIN() + LOCK_AGAIN {
            let _is_noted =
                WAITING.iter().any(|slot| slot.compare_exchange(0, sender, SeqCst, SeqCst).is_ok());
            answer_if_free();
        }
        // SAFETY: as above.
        unsafe { *libc::__errno_location() = errno };
    }

    pub fn install() -> io::Result<()> {
        for signal in libc::SIGRTMIN()..=libc::SIGRTMIN() + HAVE_LET_GO {
            // SAFETY: zeros are a valid `sigaction` with an empty mask.
            let mut action: libc::sigaction = unsafe { core::mem::zeroed() };
            (action.sa_sigaction, action.sa_flags) =
                (on_signal as *const () as usize, libc::SA_SIGINFO | libc::SA_RESTART);
            // SAFETY: the handler has the signature that `SA_SIGINFO` calls for.
            if unsafe { libc::sigaction(signal, &action, core::ptr::null_mut()) } == -1 {
                return Err(io::Error::last_os_error());
            }
        }
        IS_INSTALLED.store(true, SeqCst);
        Ok(())
    }
}

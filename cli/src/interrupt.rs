//! Ctrl-C: no half-written file stays behind, and no change in place is torn.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use crate::message::say;

/// The code that shells give a command which Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// The temporary files and folders to remove. Whoever holds the lock is not interrupted.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

type Cleanup = Box<dyn Fn() + Send>;

static CLEANUP: Mutex<Option<Cleanup>> = Mutex::new(None);

fn cleanup() -> MutexGuard<'static, Option<Cleanup>> {
    CLEANUP.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Sets what Ctrl-C does before it removes the temporary files.
#[cfg(feature = "formats")]
pub fn set_cleanup(new: Option<Cleanup>) {
    *cleanup() = new;
}

/// Puts off Ctrl-C until the result is dropped. A command that only reads needs no handler.
pub fn put_off() -> MutexGuard<'static, Vec<PathBuf>> {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        // Without the handler the original is still safe, and only a temporary file may stay.
        let _ = ctrlc::set_handler(|| {
            let unfinished = put_off();
            cleanup().iter().for_each(|run| run());
            for path in unfinished.iter() {
                let _ = std::fs::remove_file(path).or_else(|_| std::fs::remove_dir_all(path));
            }
            say("interrupted; every file is either whole or untouched");
            std::process::exit(INTERRUPTED);
        });
    });
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

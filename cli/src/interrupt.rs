//! Ctrl-C: no half-written file stays behind, and no change in place is torn.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use crate::message::say;

/// The code that shells give a command which Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// The temporary files to remove. Whoever holds the lock is not interrupted.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Puts off Ctrl-C until the result is dropped. A command that only reads needs no handler.
pub fn put_off() -> MutexGuard<'static, Vec<PathBuf>> {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        // Without the handler the original is still safe, and only a temporary file may stay.
        let _ = ctrlc::set_handler(|| {
            let unfinished = put_off();
            unfinished.iter().for_each(|path| drop(std::fs::remove_file(path)));
            say("interrupted; every file is either whole or untouched");
            std::process::exit(INTERRUPTED);
        });
    });
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

//! Showing that long work goes on.

use std::fmt::Arguments;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish};

use crate::message::say;

const TICK: Duration = Duration::from_millis(200);
/// Where there is no terminal, progress comes as lines, and so rarely.
const BETWEEN_LINES: Duration = Duration::from_secs(5);

/// A spinner on standard error, until it is dropped.
pub struct Progress {
    spinner: ProgressBar,
    last_shown: Mutex<Instant>,
}

impl Progress {
    pub fn start(message: &'static str) -> Self {
        let spinner =
            ProgressBar::new_spinner().with_message(message).with_finish(ProgressFinish::AndClear);
        spinner.enable_steady_tick(TICK);
        Self { spinner, last_shown: Mutex::new(Instant::now()) }
    }

    pub fn show(&self, progress: Arguments<'_>) {
        let mut last_shown = self.last_shown.lock().unwrap_or_else(PoisonError::into_inner);
        let is_hidden = self.spinner.is_hidden();
        if last_shown.elapsed() < if is_hidden { BETWEEN_LINES } else { TICK } {
            return;
        }
        *last_shown = Instant::now();
        if is_hidden {
            say(progress);
        } else {
            self.spinner.set_message(progress.to_string());
        }
    }
}

//! Work on many files side by side, with the results in order.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, sync_channel};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rayon::ThreadPoolBuilder;

use crate::exit::Outcome;

/// Each file in work takes some megabytes, so more would not be worth their memory.
const MOST_THREADS: usize = 4;
/// Small files go on while a large one is at work.
const MOST_WAITING: usize = 64;

/// Gives `report` the result of `work` for each item, until that fails. A terminal shows progress.
pub fn in_order<T: Send, U: Send>(
    items: Vec<T>,
    work: impl Fn(T) -> U + Sync,
    mut report: impl FnMut(U) -> Outcome<()>,
) -> Outcome<()> {
    if items.len() < 2 {
        return items.into_iter().map(work).try_for_each(report);
    }
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
    let pool =
        ThreadPoolBuilder::new().num_threads(threads).build().map_err(std::io::Error::other)?;
    let bar = progress_bar(items.len());
    let mut pass_on = |result: Receiver<U>| {
        // Only a panic drops a sender unused, and the end of the scope passes that on.
        let Ok(result) = result.recv() else { return Ok(()) };
        bar.inc(1);
        bar.suspend(|| report(result))
    };
    let work = &work;
    pool.in_place_scope_fifo(|scope| {
        let mut waiting = VecDeque::new();
        for item in items {
            let (sender, receiver) = sync_channel(1);
            scope.spawn_fifo(move |_| drop(sender.send(work(item))));
            waiting.push_back(receiver);
            let surplus = waiting.len().saturating_sub(MOST_WAITING);
            waiting.drain(..surplus).try_for_each(&mut pass_on)?;
        }
        waiting.into_iter().try_for_each(pass_on)
    })
}

fn progress_bar(saves: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos} of {len} saves");
    ProgressBar::new(saves as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}

//! Work on many files side by side, with the results in order.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, channel, sync_channel};

use indicatif::{ProgressBar, ProgressStyle};

/// Each file in work takes some megabytes, so more would not be worth their memory.
const MOST_THREADS: usize = 4;
/// Small files go on while a large one is at work.
const MOST_WAITING: usize = 64;

/// Gives `report` the result of `work` for each item, until that fails. A terminal shows the progress.
pub fn in_order<T: Send, U: Send, E>(
    items: Vec<T>,
    work: impl Fn(T) -> U + Sync,
    mut report: impl FnMut(U) -> Result<(), E>,
) -> Result<(), E> {
    if items.len() < 2 {
        return items.into_iter().map(work).try_for_each(report);
    }
    let style = ProgressStyle::with_template("{wide_bar} {pos} of {len} saves")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(items.len() as u64)
        .with_style(style)
        .with_finish(indicatif::ProgressFinish::AndClear);
    let (jobs, queue) = channel::<(T, std::sync::mpsc::SyncSender<U>)>();
    let queue = Mutex::new(queue);
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS) {
            scope.spawn(|| {
                let next = || queue.lock().ok()?.recv().ok();
                std::iter::from_fn(next).try_for_each(|(item, result)| result.send(work(item)).ok())
            });
        }
        let (jobs, mut waiting) = (jobs, VecDeque::new());
        let mut pass_on = |result: Receiver<U>| {
            let result = result.recv().expect("a thread panicked");
            bar.inc(1);
            bar.suspend(|| report(result))
        };
        for item in items {
            let (sender, receiver) = sync_channel(1);
            waiting.extend(jobs.send((item, sender)).ok().map(|()| receiver));
            waiting
                .drain(..waiting.len().saturating_sub(MOST_WAITING))
                .try_for_each(&mut pass_on)?;
        }
        waiting.into_iter().try_for_each(pass_on)
    })
}

//! Times rivals in turn, so that a change in the machine's speed affects them alike.

use std::time::{Duration, Instant};

/// A name and the work to time.
pub type Rival<'a> = (&'a str, &'a mut dyn FnMut());

/// Runs the rivals round after round for about a second each, and prints their best times.
///
/// Each run handles `units` of `unit`. The ratios are to the first rival.
pub fn compare(title: &str, units: u64, unit: &str, rivals: &mut [Rival<'_>]) {
    let mut best = vec![Duration::MAX; rivals.len()];
    let (start, mut rounds) = (Instant::now(), 0);
    while rounds < 3 || start.elapsed() < Duration::from_secs(rivals.len() as u64) {
        for ((_, run), best) in rivals.iter_mut().zip(&mut best) {
            let start = Instant::now();
            run();
            *best = start.elapsed().min(*best);
        }
        rounds += 1;
    }
    println!("\n{title} (best of {rounds})");
    for ((name, _), time) in rivals.iter().zip(&best) {
        let (rate, ratio) = (units as f64 / time.as_secs_f64(), time.div_duration_f64(best[0]));
        println!("  {name:44} {time:>10.2?} {rate:>13.0} {unit}/s {ratio:>8.2} times the first");
    }
}

/// The most resident memory that this process has had, where the system tells it.
pub fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown").trim().into()
}

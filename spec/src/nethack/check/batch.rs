//! Digesting a log in batches. One that starts at a backup needs nothing from those before it, so
//! it runs on another thread while they are still being checked.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use savespec::binrw::io::Read;
use savespec::{Limits, Result};

use super::digest::{Digest, digest};
use crate::nethack::lines::{Lines, RawLine};
use crate::nethack::read::{Place, Replay};

/// A batch ends at the first backup after this many bytes.
const ENOUGH_BYTES: usize = 32 << 10;
/// Without a backup it ends here, which bounds the memory of a check.
const MOST_BYTES: usize = 2 << 20;
const MOST_LINES: usize = 40 << 10;

/// Consecutive lines. Its buffers are used again, since fresh memory costs more than the work.
#[derive(Default)]
struct Batch {
    first: Place,
    bytes: Vec<u8>,
    /// The end of each line, and whether it had a CR.
    ends: Vec<(usize, bool)>,
    digests: Vec<Digest>,
    /// The state before its first line, and then that after its last.
    replay: Replay,
}

fn lines<'a>(
    first: Place,
    mut bytes: &'a [u8],
    ends: &'a [(usize, bool)],
) -> impl Iterator<Item = RawLine<'a>> {
    ends.iter().scan((0, first.offset), move |(start, offset), &(end, had_cr)| {
        let line = RawLine { offset: *offset, bytes: bytes.split_off(..end - *start)?, had_cr };
        (*start, *offset) = (end, line.end());
        Some(line)
    })
}

impl Batch {
    fn ends_before(&self, line: &RawLine<'_>) -> bool {
        self.bytes.len() >= if line.is_backup() { ENOUGH_BYTES } else { MOST_BYTES }
            || self.ends.len() >= MOST_LINES
    }

    /// It stops after a fatal error.
    fn digested(mut self, limits: &Limits) -> Self {
        let mut place = self.first;
        self.digests.reserve(self.ends.len());
        for raw in lines(self.first, &self.bytes, &self.ends) {
            self.digests.push(digest(raw, place, &mut self.replay, limits));
            if self.digests.last().is_some_and(Digest::is_fatal) {
                break;
            }
            place = place.after(&raw);
        }
        self
    }
}

#[cfg_attr(
    feature = "parallel",
    allow(clippy::large_enum_variant, reason = "there are only a few")
)]
enum Job {
    Done(Batch),
    #[cfg(feature = "parallel")]
    Running(std::sync::mpsc::Receiver<Batch>),
}

impl Job {
    /// A thread of the pool must not wait for the pool, so there the work is done at once.
    #[cfg(feature = "parallel")]
    fn start(batch: Batch, limits: Limits) -> (Self, usize) {
        if rayon::current_thread_index().is_some() {
            return (Self::Done(batch.digested(&limits)), 0);
        }
        let (sender, receiver) = std::sync::mpsc::sync_channel(1);
        rayon::spawn(move || drop(sender.send(batch.digested(&limits))));
        (Self::Running(receiver), rayon::current_num_threads().min(8))
    }

    /// The job, and how many may be under way beside it.
    #[cfg(not(feature = "parallel"))]
    fn start(batch: Batch, limits: Limits) -> (Self, usize) {
        (Self::Done(batch.digested(&limits)), 0)
    }

    fn finish(self) -> Batch {
        match self {
            Self::Done(batch) => batch,
            #[cfg(feature = "parallel")]
            Self::Running(receiver) => receiver.recv().expect("a panic in the pool aborts"),
        }
    }
}

/// Calls `visit` with every remaining line and its digest, in order.
pub(super) fn for_each_line(
    source: &mut Lines<impl Read>,
    mut visit: impl FnMut(RawLine<'_>, Digest) -> Result<()>,
) -> Result<()> {
    let limits = source.limits;
    let mut jobs = VecDeque::new();
    let mut next = Place { offset: source.offset(), ..Place::default() };
    let mut batch = Batch { first: next, ..Batch::default() };
    let mut hand_over = |job: Job| {
        let mut batch = job.finish();
        lines(batch.first, &batch.bytes, &batch.ends)
            .zip(batch.digests.drain(..))
            .try_for_each(|(raw, digest)| visit(raw, digest))?;
        batch.bytes.clear();
        batch.ends.clear();
        Result::<_>::Ok(batch)
    };
    while let Some(line) = source.next()? {
        if batch.ends_before(&line) {
            let (job, others) = Job::start(core::mem::take(&mut batch), limits);
            jobs.push_back(job);
            // Without a backup, the next batch needs the state that this one ends in.
            while let Some(job) = (jobs.len() > if line.is_backup() { others + 1 } else { 0 })
                .then(|| jobs.pop_front())
                .flatten()
            {
                batch = hand_over(job)?;
            }
            batch.first = next;
        }
        batch.bytes.extend_from_slice(line.bytes);
        batch.ends.push((batch.bytes.len(), line.had_cr));
        next = next.after(&line);
    }
    let last = if jobs.is_empty() {
        Job::Done(batch.digested(&limits))
    } else {
        Job::start(batch, limits).0
    };
    jobs.into_iter().chain([last]).try_for_each(|job| hand_over(job).map(drop))
}

//! The state of a repair: the file so far, and the budget from which every trial is paid.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use super::crc::Crcs;
use super::reading::Reading;
use super::{Loss, Repaired, Step};
use crate::field::Reader;
use crate::{Error, Format, Options, Result};

/// The budget allows this many strict reads of a file, however large it is.
const READS_OF_ANY_FILE: usize = 512;
/// What even the read of an empty file costs, in bytes.
const LEAST_COST: usize = 2048;
/// An examining read builds spans, and so costs as much as this many strict ones.
const COST_OF_EXAMINING: usize = 8;
/// An error names only the first obstacles, since a hostile file has any number of them.
const MOST_OBSTACLES: usize = 4;

pub(super) struct Mender<'a> {
    pub options: Options<'a>,
    pub repaired: Repaired,
    /// The reading of the bytes in `repaired`.
    pub reading: Rc<Reading>,
    pub crcs: Rc<Crcs>,
    /// Why the faults that remain were not mended.
    obstacles: Vec<String>,
    /// In bytes that may still be read or decoded.
    work_left: usize,
    /// The part of the budget that rereading leaves, so that a sound copy can still be taken.
    reserve: usize,
    /// Whether something was left undone for lack of budget since the last change.
    is_cut_short: bool,
    // These two hide the type, so that the searches are compiled only once.
    examine: fn(&[u8], &Options<'_>) -> Reading,
    read: fn(&[u8], &Options<'_>) -> (Result<()>, usize),
}

/// A changed file with its reading.
pub(super) struct Trial {
    pub bytes: Vec<u8>,
    pub reading: Reading,
}

/// A trial that has proved right.
pub(super) struct Mend {
    pub trial: Trial,
    pub steps: Vec<Step>,
    pub loss: Option<Loss>,
}

impl<'a> Mender<'a> {
    pub fn new<T: Format>(bytes: &[u8], options: &Options<'a>) -> Result<Self> {
        options.limits.check_file(bytes.len() as u64)?;
        options.site::<T>()?;
        let for_reads = bytes.len().saturating_mul(READS_OF_ANY_FILE);
        let budget = options.limits.max_payload.saturating_add(for_reads);
        Ok(Self {
            options: *options,
            repaired: Repaired::unchanged(bytes),
            reading: Rc::new(Reading::of::<T>(bytes, options)),
            crcs: Rc::new(Crcs::of(T::SHAPE)),
            obstacles: Vec::new(),
            work_left: budget,
            reserve: budget / 4,
            is_cut_short: false,
            examine: Reading::of::<T>,
            read: read_strictly::<T>,
        })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.repaired.bytes
    }

    /// Pays for `work`, unless the budget is spent.
    pub fn pay(&mut self, work: usize) -> Option<()> {
        let left = self.work_left.checked_sub(work);
        self.work_left = left.unwrap_or(0);
        self.is_cut_short |= left.is_none();
        left.map(drop)
    }

    /// Whether the budget is likely to last for so many strict reads.
    pub fn can_afford(&mut self, reads: usize) -> bool {
        let cost = reads.saturating_mul(self.reading.work.saturating_add(LEAST_COST));
        let is_affordable = cost <= self.work_left.saturating_sub(self.reserve);
        self.is_cut_short |= !is_affordable;
        is_affordable
    }

    /// Examines a changed file, unless the budget is spent.
    pub fn examine(&mut self, bytes: Vec<u8>) -> Option<Trial> {
        self.pay(LEAST_COST * COST_OF_EXAMINING)?;
        let reading = (self.examine)(&bytes, &self.options);
        self.pay(reading.work.saturating_mul(COST_OF_EXAMINING))?;
        Some(Trial { bytes, reading })
    }

    /// Reads a changed file strictly, unless only the reserve is left.
    pub fn read(&mut self, bytes: &[u8]) -> Option<Result<()>> {
        if !self.can_afford(1) {
            return None;
        }
        self.pay(LEAST_COST)?;
        let (outcome, work) = (self.read)(bytes, &self.options);
        self.pay(work).map(|()| outcome)
    }

    pub fn accept(&mut self, Mend { trial, steps, loss }: Mend) {
        self.change(trial.bytes, steps, loss.into_iter().collect());
        self.reading = Rc::new(trial.reading);
    }

    /// Makes `bytes` the file so far, and forgets what stood in the way until now.
    pub fn change(&mut self, bytes: Vec<u8>, steps: Vec<Step>, losses: Vec<Loss>) {
        if self.is_cut_short && !losses.is_empty() {
            self.repaired.steps.push(Step::SearchStopped);
        }
        self.repaired.bytes = bytes;
        self.repaired.steps.extend(steps);
        self.repaired.losses.extend(losses);
        self.obstacles.clear();
        self.is_cut_short = false;
    }

    pub fn note_obstacle(&mut self, obstacle: impl Display) {
        if self.obstacles.len() < MOST_OBSTACLES {
            let obstacle = obstacle.to_string();
            self.obstacles.extend((!self.obstacles.contains(&obstacle)).then_some(obstacle));
        }
    }

    /// The error for `fault`, with all that stood in the way. The last obstacle is `conclusion`.
    pub fn refusal(mut self, fault: Error, conclusion: impl Display) -> Error {
        if self.is_cut_short {
            let steps = self.repaired.steps.len();
            self.obstacles.push(format!(
                "the searches stopped after {steps} changes, at the end of the budget that the \
                 payload limit sets"
            ));
        }
        self.obstacles.push(conclusion.to_string());
        fault.with_note(format_args!("it cannot be mended safely: {}", self.obstacles.join("; ")))
    }
}

/// The first fault, and how many bytes were read or decoded to find it.
fn read_strictly<T: Format>(bytes: &[u8], options: &Options<'_>) -> (Result<()>, usize) {
    let mut reader = Reader::new(bytes, options.limits, None);
    let allowance = reader.allowance();
    let value = options.site::<T>().and_then(|site| T::read(&mut reader, site));
    let work = bytes.len().saturating_add(allowance - reader.allowance());
    (value.and_then(|_| reader.finish()), work)
}

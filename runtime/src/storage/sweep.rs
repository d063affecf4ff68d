//! One operation, failed at every step in turn.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};
use core::ops::AddAssign;

use super::{Fault, Memory, Simulated};

/// Fails an operation at each of its steps, and looks at the medium afterwards.
///
/// What is seen must equal what was seen before the operation, or after a run without a fault; and
/// it must be the latter if the operation reported success. So that nothing else can change
/// unnoticed, the observer should return everything that the medium holds.
///
/// The last trial lets the operation finish. If the fault is a cut that can lose what was not
/// synced, it happens then, and loses all of that.
///
/// ```
/// use savespec::storage::{Geometry, Medium, Memory, Simulated, Sweep};
///
/// let read = |mut medium: Simulated| {
///     let mut value = [0; 4];
///     medium.read(0, &mut value).map(|()| value)
/// };
/// let sweep = Sweep::new(Memory::new(Geometry::new(4)), read);
/// // Overwriting in place is safe only if the power fails before the first byte.
/// let tally = sweep.run(|mut medium| medium.write(0, b"save"));
/// assert_eq!((tally.old, tally.new, tally.wrong), (1, 1, 3));
/// ```
pub struct Sweep<'a, State> {
    start: Memory,
    observe: Box<dyn Fn(Simulated) -> State + 'a>,
    fault: Fault,
    second_fault: Option<Fault>,
    seed: u64,
    most_trials: u64,
}

/// What the trials of one operation start from.
struct Start<'a, State> {
    medium: Simulated,
    fault: Fault,
    /// The states before and after a failed operation whose changes are not yet safe.
    undecided: Option<[&'a State; 2]>,
}

/// How the trials of a [`Sweep`] ended.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The state before was seen.
    pub old: u64,
    /// The state after was seen.
    pub new: u64,
    /// Something else was seen, or a change that was reported as done was not.
    pub wrong: u64,
    /// Where the first wrong trial failed, and what was seen.
    pub first_wrong: Option<String>,
}

impl<'a, State: PartialEq + Debug> Sweep<'a, State> {
    /// A sweep of [`Fault::Cut`] whose trials each start from `start`.
    pub fn new(start: Memory, observe: impl Fn(Simulated) -> State + 'a) -> Self {
        Self {
            start,
            observe: Box::new(observe),
            fault: Fault::Cut,
            second_fault: None,
            seed: 0,
            most_trials: u64::MAX,
        }
    }

    /// Sets the fault.
    #[must_use]
    pub fn fault(self, fault: Fault) -> Self {
        Self { fault, ..self }
    }

    /// Sets another fault for the second operation of [`run_pairs`](Self::run_pairs).
    #[must_use]
    pub fn second_fault(self, fault: Fault) -> Self {
        Self { second_fault: Some(fault), ..self }
    }

    /// Tries only `trials` steps of a longer operation, spread over it as `seed` decides.
    #[must_use]
    pub fn sample(self, seed: u64, trials: u64) -> Self {
        Self { seed, most_trials: trials.max(1), ..self }
    }

    /// Runs `operation` with a fault at each step, and once without.
    pub fn run<E>(&self, operation: impl Fn(Simulated) -> Result<(), E>) -> Tally {
        self.run_from(&self.first_start(), &operation, |_| Tally::default())
    }

    /// [`run`](Self::run) for `first`, and then for `second` on each medium that `first` left.
    /// `second` stands for whatever follows a crash: a recovery, a retry or other work.
    ///
    /// If `first` has failed and left changes that are not synced, it may still go either way when
    /// `second` fails.
    pub fn run_pairs<E>(
        &self,
        first: impl Fn(Simulated) -> Result<(), E>,
        second: impl Fn(Simulated) -> Result<(), E>,
    ) -> Tally {
        self.run_from(&self.first_start(), &first, |left| {
            self.run_from(left, &second, |_| Tally::default())
        })
    }

    /// Flips each bit of the idle medium in turn. A changed state counts as new if `is_acceptable`
    /// says so of the states before and after, as it may of damage that is reported.
    pub fn run_flips(&self, is_acceptable: impl Fn(&State, &State) -> bool) -> Tally {
        let old = self.see(&Simulated::new(self.start.clone()));
        let mut tally = Tally::default();
        for bit in self.choose(self.start.bytes.len() as u64 * 8) {
            let mut memory = self.start.clone();
            memory.bytes[bit as usize / 8] ^= 1 << (bit % 8);
            match (self.observe)(Simulated::new(memory)) {
                seen if seen == old => tally.old += 1,
                seen if is_acceptable(&old, &seen) => tally.new += 1,
                seen => tally.count_wrong(|| format!("bit {bit}: {seen:?}")),
            }
        }
        tally
    }

    fn see(&self, medium: &Simulated) -> State {
        (self.observe)(medium.restarted())
    }

    fn first_start(&self) -> Start<'_, State> {
        Start { medium: Simulated::new(self.start.clone()), fault: self.fault, undecided: None }
    }

    /// One step from each of `most_trials` equal stretches.
    fn choose(&self, steps: u64) -> Vec<u64> {
        let trials = steps.min(self.most_trials);
        let mut random = fastrand::Rng::with_seed(self.seed);
        let border =
            |trial: u64| (u128::from(steps) * u128::from(trial) / u128::from(trials)) as u64;
        (0..trials).map(|trial| random.u64(border(trial)..border(trial + 1))).collect()
    }

    fn run_from<E>(
        &self,
        start: &Start<'_, State>,
        operation: &impl Fn(Simulated) -> Result<(), E>,
        then: impl Fn(&Start<'_, State>) -> Tally,
    ) -> Tally {
        let fault = start.fault;
        let whole = start.medium.restarted();
        // An operation may refuse, as on a full medium; what it leaves is the new state all the same.
        let _ = operation(whole.clone());
        let old = self.see(&start.medium);
        let new = self.see(&whole);
        let steps = whole.device.borrow().steps(fault.step_kind());
        let is_old =
            |seen: &State| *seen == old || start.undecided.is_some_and(|it| it.contains(&seen));
        let mut tally = Tally::default();
        for step in self.choose(steps).into_iter().chain([steps]) {
            let medium = start.medium.restarted().failing(fault, step, self.seed ^ step);
            let is_acknowledged = operation(medium.clone()).is_ok();
            medium.device.borrow_mut().cut_after_the_last_step();
            match self.see(&medium) {
                seen if seen == new => tally.new += 1,
                seen if is_old(&seen) && !is_acknowledged => tally.old += 1,
                seen => tally.count_wrong(|| format!("{fault:?} at step {step}: {seen:?}")),
            }
            let is_undecided = !is_acknowledged && medium.device.borrow().has_unsynced();
            let mut later = then(&Start {
                medium,
                fault: self.second_fault.unwrap_or(fault),
                undecided: is_undecided.then_some([&old, &new]),
            });
            later.first_wrong = later.first_wrong.map(|what| format!("step {step}, then {what}"));
            tally += later;
        }
        tally
    }
}

impl Tally {
    /// All trials.
    pub fn trials(&self) -> u64 {
        self.old + self.new + self.wrong
    }

    fn count_wrong(&mut self, describe: impl FnOnce() -> String) {
        self.wrong += 1;
        self.first_wrong.get_or_insert_with(describe);
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.old += other.old;
        self.new += other.new;
        self.wrong += other.wrong;
        self.first_wrong = self.first_wrong.take().or(other.first_wrong);
    }
}

impl Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} old, {} new, {} wrong", self.old, self.new, self.wrong)?;
        self.first_wrong.iter().try_for_each(|first| write!(f, "; first: {first}"))
    }
}

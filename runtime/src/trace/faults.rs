//! The faults of a read. All are counted, but only so many are kept.

use alloc::vec::Vec;

use crate::Error;

pub(crate) struct Faults {
    /// Each with its number among all faults.
    kept: Vec<(usize, Error)>,
    count: usize,
    most_kept: usize,
}

impl Faults {
    pub fn new(most_kept: usize) -> Self {
        Self { kept: Vec::new(), count: 0, most_kept }
    }

    /// The number of all faults.
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether `error` would be kept. A limit is, once, since it allows no verdict on the file.
    pub fn wants(&self, error: &Error) -> bool {
        let is_known = |(_, kept): &(usize, Error)| {
            kept.kind() == error.kind() && kept.limit() == error.limit()
        };
        self.count < self.most_kept
            || !(error.is_about_the_bytes() || self.kept.iter().any(is_known))
    }

    pub fn push(&mut self, error: Error) {
        if self.wants(&error) {
            self.kept.push((self.count, error));
        }
        self.count += 1;
    }

    /// Forgets all but the first `len`.
    pub fn truncate(&mut self, len: usize) {
        self.kept.truncate(self.place_of(len));
        self.count = self.count.min(len);
    }

    /// Fault number `index`, if it was kept.
    pub fn get(&self, index: usize) -> Option<&Error> {
        self.kept.get(self.place_of(index)).filter(|(own, _)| *own == index).map(|(_, error)| error)
    }

    /// Those that were kept, from number `first` on.
    pub fn since(&mut self, first: usize) -> impl Iterator<Item = &mut Error> {
        let start = self.place_of(first);
        self.kept[start..].iter_mut().map(|(_, error)| error)
    }

    /// Gives up those that were kept, and says how many others there were.
    pub fn take(&mut self) -> (Vec<Error>, usize) {
        let omitted = core::mem::take(&mut self.count) - self.kept.len();
        (self.kept.drain(..).map(|(_, error)| error).collect(), omitted)
    }

    fn place_of(&self, index: usize) -> usize {
        self.kept.partition_point(|(own, _)| *own < index)
    }
}

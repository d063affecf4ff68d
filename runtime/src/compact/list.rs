//! A list that turns its items into runs as it grows.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::{Compact, RUN_WEIGHT, Run};

/// A short one is a plain `Vec`.
#[derive(Clone)]
pub(crate) struct CompactList<T: Compact> {
    runs: Vec<Run<T>>,
    len_of_runs: usize,
    /// The items after the last run.
    tail: Vec<T>,
    tail_weight: usize,
}

impl<T: Compact> Default for CompactList<T> {
    fn default() -> Self {
        Self::from_parts(Vec::new(), Vec::new())
    }
}

impl<T: Compact> CompactList<T> {
    pub fn from_parts(runs: Vec<Run<T>>, tail: Vec<T>) -> Self {
        let len_of_runs = runs.iter().map(Run::len).sum();
        let tail_weight = tail.iter().map(T::weight).sum();
        Self { runs, len_of_runs, tail, tail_weight }
    }

    pub fn len(&self) -> usize {
        self.len_of_runs + self.tail.len()
    }

    pub fn push(&mut self, item: T) {
        self.tail_weight += item.weight();
        self.tail.push(item);
        if self.tail_weight >= RUN_WEIGHT {
            self.runs.push(Run::of(&self.tail));
            self.len_of_runs += self.tail.len();
            self.tail.clear();
            self.tail_weight = 0;
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Cow<'_, T>> {
        let expanded = self.runs.iter().flat_map(Run::expand).map(Cow::Owned);
        expanded.chain(self.tail.iter().map(Cow::Borrowed))
    }

    pub fn into_items(self) -> impl Iterator<Item = T> {
        self.runs.into_iter().flat_map(|run| run.expand()).chain(self.tail)
    }

    /// Takes away all but the first `len` items, and gives them in order.
    pub fn split_off(&mut self, len: usize) -> impl Iterator<Item = T> + use<T> {
        let mut later = Self::default();
        let mut kept_runs = self.runs.len();
        while self.len_of_runs > len {
            kept_runs -= 1;
            self.len_of_runs -= self.runs[kept_runs].len();
        }
        // The cut is in the tail, or else in the first run that goes, which becomes the tail.
        if let Some(cut_run) = self.runs.get(kept_runs) {
            let tail = core::mem::replace(&mut self.tail, cut_run.expand());
            self.tail_weight = self.tail.iter().map(T::weight).sum();
            later = Self::from_parts(self.runs.drain(kept_runs..).skip(1).collect(), tail);
        }
        let first = self.tail.split_off(self.tail.len().min(len - self.len_of_runs));
        self.tail_weight -= first.iter().map(T::weight).sum::<usize>();
        first.into_iter().chain(later.into_items())
    }

    pub fn truncate(&mut self, len: usize) {
        if len < self.len() {
            drop(self.split_off(len));
        }
    }
}

#[cfg(feature = "json")]
impl<T: Compact> CompactList<T> {
    /// The inverse of `from_parts`.
    pub fn parts(&self) -> (&[Run<T>], &[T]) {
        (&self.runs, &self.tail)
    }

    /// As [`Compact::weight`].
    pub fn weight(&self) -> usize {
        self.tail_weight + size_of_val(&self.runs[..])
    }

    /// The run that has item `index`, if any does, and the item's place there or in the tail.
    fn locate(&self, mut index: usize) -> (Option<usize>, usize) {
        for (number, run) in self.runs.iter().enumerate() {
            match index.checked_sub(run.len()) {
                Some(later) => index = later,
                None => return (Some(number), index),
            }
        }
        (None, index)
    }

    pub fn get(&self, index: usize) -> Option<Cow<'_, T>> {
        match self.locate(index) {
            (Some(run), place) => Some(Cow::Owned(self.runs[run].expand().swap_remove(place))),
            (None, place) => self.tail.get(place).map(Cow::Borrowed),
        }
    }

    /// Lets `change` alter item `index`, which must be there.
    pub fn update<R>(&mut self, index: usize, change: impl FnOnce(&mut T) -> R) -> R {
        let (run, place) = self.locate(index);
        let Some(run) = run else {
            let outcome = change(&mut self.tail[place]);
            self.tail_weight = self.tail.iter().map(T::weight).sum();
            return outcome;
        };
        let mut items = self.runs[run].expand();
        let outcome = change(&mut items[place]);
        self.runs[run] = Run::of(&items);
        outcome
    }
}

impl<T: Compact> FromIterator<T> for CompactList<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Self::default();
        list.extend(items);
        list
    }
}

impl<T: Compact> Extend<T> for CompactList<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

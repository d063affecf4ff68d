//! One span that stands for a run of a long list's parts.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::fmt::{self, Debug};
use core::ops::RangeInclusive;

use super::{Span, Status, item_number, step_past};
use crate::Keep;
use crate::compact::{Compact, RUN_WEIGHT, Run};

/// The parts that a span stands for.
#[derive(Clone)]
pub(super) struct Hidden {
    len: usize,
    /// The numbers of the first and the last list item among them.
    items: Option<RangeInclusive<usize>>,
    pub has_fault: bool,
    /// There are none if only a verdict was wanted.
    spans: Option<Run<Span>>,
}

impl PartialEq for Hidden {
    fn eq(&self, other: &Self) -> bool {
        let expanded = |it: &Self| it.spans.as_ref().map(Run::expand);
        self.len == other.len && expanded(self) == expanded(other)
    }
}

impl Debug for Hidden {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} parts", self.len)
    }
}

impl Span {
    /// Its parts in order, also those that [`Keep::Compact`] has compressed.
    pub fn parts(&self) -> impl Iterator<Item = Cow<'_, Self>> {
        self.fields.iter().flat_map(|field| {
            let expanded = field.expanded();
            let plain = expanded.is_none().then_some(Cow::Borrowed(field));
            expanded.into_iter().flatten().map(Cow::Owned).chain(plain)
        })
    }

    /// Lets `change` alter each of those parts.
    pub fn change_parts(&mut self, mut change: impl FnMut(&mut Self)) {
        for field in &mut self.fields {
            match field.is_run() {
                true => field.change_opened(|run| run.fields.iter_mut().for_each(&mut change)),
                false => change(field),
            }
        }
    }

    /// The number of its parts, with each that a run stands for.
    pub(crate) fn part_count(&self) -> usize {
        self.fields.iter().map(|field| field.stands_for.as_ref().map_or(1, |it| it.len)).sum()
    }

    /// Whether it stands for parts that can be expanded.
    pub(crate) fn is_run(&self) -> bool {
        self.stands_for.as_ref().is_some_and(|hidden| hidden.spans.is_some())
    }

    /// The parts that it stands for, if it is a run.
    pub(crate) fn expanded(&self) -> Option<Vec<Self>> {
        let mut parts = self.stands_for.as_ref()?.spans.as_ref()?.expand();
        // The run may have been placed in a larger input since it was made.
        let distance = self.bit_offset - parts.first()?.bit_offset;
        if distance > 0 {
            parts.iter_mut().for_each(|part| part.shift(distance));
        }
        Some(parts)
    }

    /// A run as a nameless span with its parts as fields, and any other span as it is.
    pub(crate) fn opened(&self) -> Cow<'_, Self> {
        match self.expanded() {
            Some(fields) => Cow::Owned(Self {
                fields,
                ..Self::of_bits("", "", self.bit_offset..self.bit_end())
            }),
            None => Cow::Borrowed(self),
        }
    }

    /// What `find` finds in the [opened](Self::opened) span.
    pub(crate) fn find_in_opened(
        &self,
        find: impl FnOnce(&Self) -> Option<Cow<'_, Self>>,
    ) -> Option<Cow<'_, Self>> {
        match self.opened() {
            Cow::Borrowed(plain) => find(plain),
            Cow::Owned(run) => find(&run).map(|found| Cow::Owned(found.into_owned())),
        }
    }

    /// Lets `change` alter the [opened](Self::opened) span. A run must keep some part.
    pub(crate) fn change_opened<R>(&mut self, change: impl FnOnce(&mut Self) -> R) -> R {
        let Cow::Owned(mut run) = self.opened() else { return change(self) };
        let outcome = change(&mut run);
        *self = Self::standing_for(&run.fields, Keep::Compact);
        outcome
    }

    /// Whether it is a run with the part that `path` starts with.
    pub(super) fn is_run_on(&self, path: &str) -> bool {
        let Some(hidden) = self.stands_for.as_ref().filter(|_| self.is_run()) else { return false };
        match item_number(path) {
            Some((number, _)) => hidden.items.as_ref().is_some_and(|items| items.contains(&number)),
            None => self.opened().fields.iter().any(|part| step_past(path, &part.name).is_some()),
        }
    }

    /// The span for `parts`, of which there is at least one.
    fn standing_for(parts: &[Self], keep: Keep) -> Self {
        let first = &parts[0];
        let last = &parts[parts.len() - 1];
        let mut numbers = parts.iter().filter_map(|part| Some(item_number(&part.name)?.0));
        let items = numbers.next().map(|first| first..=numbers.next_back().unwrap_or(first));
        let name = match &items {
            Some(items) => format!("[{}..{}]", items.start(), items.end() + 1),
            None => format!("({} to {})", first.name, last.name),
        };
        let hidden = Hidden {
            len: parts.len(),
            items,
            has_fault: parts.iter().any(Self::has_fault),
            spans: (keep != Keep::Verdict).then(|| Run::of(parts)),
        };
        let mut span = Self::of_bits(name, "", first.bit_offset..last.bit_end());
        span.status = Status::Folded;
        span.stands_for = Some(Box::new(hidden));
        span
    }
}

/// The parts at the end of a growing list that are in no run yet.
#[derive(Default)]
pub(crate) struct Backlog {
    start: usize,
    /// The end of those that have been weighed.
    end: usize,
    weight: usize,
}

impl Backlog {
    /// For the parts that will follow `fields`.
    pub fn after(fields: &[Span]) -> Self {
        Self { start: fields.len(), end: fields.len(), weight: 0 }
    }

    /// Takes in the parts that were added to `fields`, and makes a run once there are enough.
    pub fn take_in(&mut self, fields: &mut Vec<Span>, keep: Keep) {
        if keep == Keep::Everything {
            return;
        }
        let new = &fields[self.end..];
        let weight: usize = new.iter().map(Span::weight).sum();
        // Plain bytes would gain nothing in a run, and would make it slow to look into.
        let is_mostly_bytes =
            weight >= RUN_WEIGHT && 2 * new.iter().map(Span::copied_len).sum::<usize>() >= weight;
        self.weight += weight;
        if self.weight < RUN_WEIGHT {
            self.end = fields.len();
            return;
        }
        let parts = self.start..if is_mostly_bytes { self.end } else { fields.len() };
        if !parts.is_empty() {
            let run = Span::standing_for(&fields[parts.clone()], keep);
            fields.splice(parts, [run]);
        }
        *self = Self::after(fields);
    }
}

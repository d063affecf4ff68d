//! Finding the span of a target, whose path is that of its offset's record and not of its region.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Span, Status};
use crate::compact::fingerprint;
use crate::error::join_path;

/// The ways from the outermost span to all targets. They form a tree, and share their first steps.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Routes {
    steps: Vec<Step>,
    /// The fingerprint of each target's path and the index of the last step to it, sorted.
    targets: Vec<(u64, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Step {
    /// The index of the step before it. A first step has its own.
    previous: usize,
    /// The index of the field that it leads to, or `DECODED`.
    field: usize,
}

/// The step of a route that leads into what a span decodes to.
const DECODED: usize = usize::MAX;

impl Routes {
    /// Adds the targets below `span`, which the step `previous` leads to.
    fn add_below(&mut self, span: &Span, previous: Option<usize>) {
        let decoded = span.decoded.iter().map(|decoded| (DECODED, &decoded.span));
        for (field, part) in span.fields.iter().enumerate().chain(decoded) {
            let step = self.steps.len();
            let known_targets = self.targets.len();
            self.steps.push(Step { previous: previous.unwrap_or(step), field });
            if part.is_target {
                self.targets.push((fingerprint(&[part.name.as_bytes()]), step));
            }
            self.add_below(&part.opened(), Some(step));
            if self.targets.len() == known_targets {
                self.steps.pop();
            }
        }
    }

    /// The field of each step to the target at `path`. Of several, it is the last.
    fn to(&self, path: &str) -> Option<Vec<usize>> {
        let wanted = fingerprint(&[path.as_bytes()]);
        let end = self.targets.partition_point(|&(own, _)| own <= wanted);
        let &(_, last) = self.targets[..end].last().filter(|&&(own, _)| own == wanted)?;
        let previous = |&step: &usize| Some(self.steps[step].previous).filter(|&it| it != step);
        let backwards = core::iter::successors(Some(last), previous);
        let mut route: Vec<_> = backwards.map(|step| self.steps[step].field).collect();
        route.reverse();
        Some(route)
    }
}

impl Span {
    /// Lets [`get`](Self::get) on this span, the outermost, find every target below it.
    pub(crate) fn index_targets(&mut self) {
        let mut routes = Routes::default();
        routes.add_below(self, None);
        routes.targets.sort_unstable();
        self.routes = Some(Box::new(routes));
    }

    /// Whether it is an outermost span with targets below it.
    pub(crate) fn has_targets(&self) -> bool {
        self.routes.is_some()
    }

    /// The route to the last target on `path`, and the rest of the path.
    pub(super) fn route<'p>(&self, path: &'p str) -> Option<(Vec<usize>, &'p str)> {
        let routes = self.routes.as_ref()?;
        let cuts = path.rmatch_indices(['.', '[']).map(|(cut, _)| cut);
        core::iter::once(path.len()).chain(cuts).find_map(|cut| {
            let (target, rest) = path.split_at(cut);
            Some((routes.to(target)?, rest.strip_prefix('.').unwrap_or(rest)))
        })
    }

    /// The part at `path` of the target that `route` leads to.
    pub(super) fn find_along(&self, route: &[usize], path: &str) -> Option<Cow<'_, Self>> {
        match route {
            [] => self.find(path),
            [DECODED, rest @ ..] => self.decoded.as_ref()?.span.find_along(rest, path),
            [field, rest @ ..] => {
                self.fields.get(*field)?.find_in_opened(|field| field.find_along(rest, path))
            }
        }
    }

    /// Marks a fault in that part.
    pub(super) fn mark_fault_along(&mut self, route: &[usize], path: &str, message: &str) {
        match route {
            [] => self.mark_fault(path, message),
            [DECODED, rest @ ..] => {
                self.status = Status::Fault;
                if let Some(decoded) = &mut self.decoded {
                    decoded.span.mark_fault_along(rest, path, message);
                }
            }
            [field, rest @ ..] => {
                if let Some(field) = self.fields.get_mut(*field) {
                    field.change_opened(|field| field.mark_fault_along(rest, path, message));
                }
            }
        }
    }

    /// Puts `parent` in front of the path of every target below it.
    pub(super) fn rename_targets(&mut self, parent: &str) {
        if self.is_target {
            self.name = join_path(parent, &self.name).into();
        }
        self.change_parts(|part| part.rename_targets(parent));
        if let Some(decoded) = &mut self.decoded {
            decoded.span.rename_targets(parent);
        }
    }
}

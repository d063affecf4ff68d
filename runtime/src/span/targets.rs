//! Finding the span of a target, whose path is that of its offset's record and not of its region.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Span, Status};
use crate::error::join_path;

/// For the path of each target: the way to its span, as the index of each part on the way.
pub(super) type Routes = BTreeMap<String, Vec<usize>>;

/// The step of a route that leads into what a span decodes to.
const DECODED: usize = usize::MAX;

impl Span {
    /// Lets [`get`](Self::get) on this span, the outermost, find every target below it.
    pub(crate) fn index_targets(&mut self) {
        let mut routes = Routes::new();
        self.add_routes(&mut Vec::new(), &mut routes);
        self.routes = Some(Box::new(routes));
    }

    /// Whether it is an outermost span with targets below it.
    pub(crate) fn has_targets(&self) -> bool {
        self.routes.is_some()
    }

    fn add_routes(&self, route: &mut Vec<usize>, routes: &mut Routes) {
        if self.is_target {
            routes.insert(self.name.clone().into(), route.clone());
        }
        let decoded = self.decoded.iter().map(|decoded| (DECODED, &decoded.span));
        for (step, part) in self.fields.iter().enumerate().chain(decoded) {
            route.push(step);
            part.add_routes(route, routes);
            route.pop();
        }
    }

    /// The route to the last target on `path`, and the rest of the path.
    fn route<'p>(&self, path: &'p str) -> Option<(&[usize], &'p str)> {
        let routes = self.routes.as_ref()?;
        let cuts = path.rmatch_indices(['.', '[']).map(|(cut, _)| cut);
        core::iter::once(path.len()).chain(cuts).find_map(|cut| {
            let (target, rest) = path.split_at(cut);
            Some((&routes.get(target)?[..], rest.strip_prefix('.').unwrap_or(rest)))
        })
    }

    /// The last target on `path`, and the rest of the path.
    pub(super) fn target_on<'p>(&self, path: &'p str) -> Option<(&Self, &'p str)> {
        let (route, rest) = self.route(path)?;
        let target = route.iter().try_fold(self, |span, &step| match step {
            DECODED => span.decoded.as_ref().map(|decoded| &decoded.span),
            _ => span.fields.get(step),
        });
        Some((target?, rest))
    }

    /// Marks a fault whose path leads through a target, if it does.
    pub(super) fn mark_fault_in_target(&mut self, path: &str, message: &str) -> Option<()> {
        let (route, rest) = self.route(path).map(|(route, rest)| (route.to_vec(), rest))?;
        let target = route.into_iter().try_fold(self, |span, step| match step {
            DECODED => {
                span.status = Status::Fault;
                span.decoded.as_mut().map(|decoded| &mut decoded.span)
            }
            _ => span.fields.get_mut(step),
        });
        target?.mark_fault(rest, message);
        Some(())
    }

    /// Puts `parent` in front of the path of every target below it.
    pub(super) fn rename_targets(&mut self, parent: &str) {
        if self.is_target {
            self.name = join_path(parent, &self.name).into();
        }
        let decoded = self.decoded.iter_mut().map(|decoded| &mut decoded.span);
        self.fields.iter_mut().chain(decoded).for_each(|part| part.rename_targets(parent));
    }
}

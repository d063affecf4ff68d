use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::span::{Span, step_past};

/// The part of an input that is to be explained. The default is all of it, with long runs folded.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// Fields such as `chunks[2]`, with all that is in them.
    pub paths: Vec<String>,
    /// The fields that touch these bytes of the input.
    pub range: Option<Range<u64>>,
    /// Whether long runs and long lists are shown in full.
    pub unfolded: bool,
    /// The paths that are shown too, since a target does not lie below the path of its region.
    along_offsets: BTreeSet<String>,
    /// Those among them that are shown only for something in them.
    ways_to_targets: BTreeSet<String>,
}

impl Selection {
    /// Whether no path and no range is given.
    pub fn is_everything(&self) -> bool {
        self.paths.is_empty() && self.range.is_none()
    }

    /// Whether the field at `path`, which takes `bytes`, is selected or may hold what is.
    pub fn touches(&self, path: &str, bytes: Range<u64>) -> bool {
        self.admits(path, Some(bytes))
    }

    /// Decoded bytes have no place in the input, so they come without a range.
    pub(super) fn admits(&self, path: &str, bytes: Option<Range<u64>>) -> bool {
        let overlaps = |(range, bytes): (&Range<u64>, Range<u64>)| {
            bytes.start < range.end && range.start < bytes.end
        };
        let related = |wanted: &String| is_within(path, wanted) || is_within(wanted, path);
        (self.paths.is_empty()
            || self.paths.iter().any(related)
            || self.along_offsets.contains(path))
            && self.range.as_ref().zip(bytes).is_none_or(overlaps)
    }

    /// Takes in the regions that selected targets lie in, and the targets in selected regions.
    pub(super) fn follow_offsets(&mut self, span: &Span, parent: &str) {
        if !self.paths.is_empty() && span.has_targets() {
            self.note_if_shown(span, parent, false);
        }
    }

    fn note_if_shown(&mut self, span: &Span, parent: &str, is_in_selected: bool) -> bool {
        let path = span.path(parent);
        let is_selected =
            is_in_selected || self.paths.iter().any(|wanted| is_within(&path, wanted));
        let mut is_shown = is_selected;
        for part in span.fields.iter().chain(span.decoded.iter().map(|decoded| &decoded.span)) {
            is_shown |= self.note_if_shown(part, &path, is_selected);
        }
        if is_shown && !is_selected {
            self.ways_to_targets.insert(path.clone());
        }
        if is_shown {
            self.along_offsets.insert(path);
        }
        is_shown
    }

    /// Whether a selected field is in `span`.
    pub(super) fn is_in(&self, span: &Span, parent: &str) -> bool {
        let path = span.path(parent);
        let holds = |wanted: &String| {
            let inside = if path.is_empty() { Some(&**wanted) } else { step_past(wanted, &path) };
            inside.map_or_else(|| is_within(&path, wanted), |inside| span.get(inside).is_some())
        };
        self.is_everything()
            || (self.touches(&path, span.bytes())
                && (self.paths.is_empty() || self.paths.iter().any(holds)))
    }

    /// Whether the user asked for this very field, so that its bytes are not folded.
    pub(super) fn names(&self, path: &str) -> bool {
        self.unfolded || self.paths.iter().any(|wanted| wanted == path)
    }

    /// Whether the user asked for this field itself or for something in it, so that it is not folded.
    pub(super) fn opens(&self, path: &str) -> bool {
        let holds_selected = self.paths.iter().any(|wanted| is_within(wanted, path));
        self.unfolded || holds_selected || self.ways_to_targets.contains(path)
    }
}

fn is_within(path: &str, ancestor: &str) -> bool {
    ancestor.is_empty() || step_past(path, ancestor).is_some()
}

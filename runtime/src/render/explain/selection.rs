use alloc::borrow::Cow;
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
    /// The paths that are shown for a selected target in them, which does not lie below their path.
    ways_to_targets: BTreeSet<String>,
}

/// Where a walk through the spans is. The default is outside all of them.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    pub is_decoded: bool,
    /// Whether it is in a selected field. A target there is shown whatever its own path is.
    is_selected: bool,
}

impl Position {
    /// The position in what the field here decodes to.
    pub fn decoded(self) -> Self {
        Self { is_decoded: true, ..self }
    }
}

impl Selection {
    /// Whether no path and no range is given.
    pub fn is_everything(&self) -> bool {
        self.paths.is_empty() && self.range.is_none()
    }

    /// Whether the field at `path`, which takes `bytes`, is selected or may hold what is.
    pub fn touches(&self, path: &str, bytes: Range<u64>) -> bool {
        self.leads_to(path) && self.overlaps(bytes)
    }

    fn overlaps(&self, bytes: Range<u64>) -> bool {
        self.range.as_ref().is_none_or(|range| bytes.start < range.end && range.start < bytes.end)
    }

    fn leads_to(&self, path: &str) -> bool {
        self.includes(path) || self.holds_selected(path)
    }

    /// Whether the field at `path` is selected by its path, or is in one that is.
    fn includes(&self, path: &str) -> bool {
        self.paths.is_empty() || self.paths.iter().any(|wanted| is_within(path, wanted))
    }

    fn holds_selected(&self, path: &str) -> bool {
        self.paths.iter().any(|wanted| is_within(wanted, path))
            || self.ways_to_targets.contains(path)
    }

    /// The position of `span`, a part at `outer`, if it is shown.
    pub(super) fn enter(&self, outer: Position, path: &str, span: &Span) -> Option<Position> {
        let is_selected = outer.is_selected || self.includes(path);
        // Decoded bytes have no place in the input, so no range applies to them.
        let is_in_range = outer.is_decoded || self.overlaps(span.bytes());
        (is_in_range && (is_selected || self.holds_selected(path)))
            .then_some(Position { is_selected, ..outer })
    }

    /// Takes in the regions that selected targets lie in.
    pub(super) fn follow_offsets(&mut self, span: &Span, parent: &str) {
        if !self.paths.is_empty() && span.has_targets() {
            self.note_if_shown(span, parent);
        }
    }

    fn note_if_shown(&mut self, span: &Span, parent: &str) -> bool {
        let path = span.path(parent);
        if self.includes(&path) {
            return true;
        }
        let mut is_shown = false;
        for part in span.parts().chain(span.decoded.iter().map(|it| Cow::Borrowed(&it.span))) {
            is_shown |= self.note_if_shown(&part, &path);
        }
        if is_shown {
            self.ways_to_targets.insert(path);
        }
        is_shown
    }

    /// Whether a selected field is in `span`.
    pub(super) fn is_in(&self, span: &Span, parent: &str) -> bool {
        let path = span.path(parent);
        let holds = |wanted: &String| {
            let inside = if path.is_empty() { Some(&**wanted) } else { step_past(wanted, &path) };
            inside.map_or_else(|| is_within(&path, wanted), |inside| span.find(inside).is_some())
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
        self.unfolded || self.holds_selected(path)
    }
}

fn is_within(path: &str, ancestor: &str) -> bool {
    ancestor.is_empty() || step_past(path, ancestor).is_some()
}

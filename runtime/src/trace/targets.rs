//! The spans of targets, which are read where their offsets are and shown where their bytes are.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Tracer, cut_off, placing};
use crate::Keep;
use crate::compact::{Compact, CompactList};
use crate::offsets::survey::Survey;
use crate::offsets::{Pointer, RegionId};
use crate::span::{Kind, Span};

/// The targets of one holder, until its regions are complete.
#[derive(Default)]
pub(crate) struct Targets {
    pub(super) places: Vec<Target>,
    /// One for each of those. It has no name, and only holds the spans of the target's fields.
    pub(super) spans: CompactList<Span>,
    /// Neighbouring targets in the same region share an entry.
    pub(super) regions: Vec<RegionId>,
}

/// What decides where the spans of a target go.
pub(super) struct Target {
    /// An index into the regions.
    pub region: usize,
    pub is_sound: bool,
    pub bytes: Range<usize>,
    pub weight: usize,
}

impl Targets {
    pub fn len(&self) -> usize {
        self.places.len()
    }

    pub fn push(&mut self, region: RegionId, is_sound: bool, span: Span) {
        if self.regions.last() != Some(&region) {
            self.regions.push(region);
        }
        let bytes = span.bytes().start as usize..span.bytes().end as usize;
        let region = self.regions.len() - 1;
        self.places.push(Target { region, is_sound, bytes, weight: span.weight() });
        self.spans.push(span);
    }

    pub fn truncate(&mut self, len: usize) {
        self.places.truncate(len);
        self.spans.truncate(len);
        self.regions.truncate(self.places.last().map_or(0, |last| last.region + 1));
    }
}

impl Tracer {
    pub(crate) fn open_target(&mut self, pointer: Pointer, start: usize) {
        let meaning = format!("points to `{}` at offset {start}", pointer.target_name());
        self.explain(pointer.member().name, meaning);
        self.open("".into(), "", start);
        self.current.kind = Kind::Target;
        self.has_targets = true;
    }

    /// Ends the target that was opened last, at the end of `read`, and gives what lies in `shown`.
    /// A verdict needs none of it.
    pub(crate) fn take_target(
        &mut self,
        pointer: Pointer,
        read: &[u8],
        shown: &[u8],
    ) -> Option<Span> {
        let mut span = self.take(read);
        if self.keep == Keep::Verdict {
            return None;
        }
        cut_off(&mut span, shown);
        let path = self.path();
        for field in &mut span.fields {
            field.name = field.path(&path).into();
            field.is_target = true;
        }
        if let Some(first) = span.fields.first_mut() {
            let from = format!("from `{}`", crate::error::join_path(&path, pointer.member().name));
            first.meaning =
                Some(first.meaning.iter().fold(from, |from, own| format!("{own}; {from}")));
        }
        Some(span)
    }

    /// The span of the field `name` of the record that is being read, which may be in a target now.
    pub(crate) fn field(&mut self, name: &str) -> Option<&mut Span> {
        let record = self.parents.last_mut().filter(|_| self.current.kind == Kind::Target);
        let outside = record.into_iter().flat_map(|record| &mut record.fields);
        self.current.fields.iter_mut().chain(outside).find(|span| span.name == name)
    }

    /// Says what that field means.
    pub(crate) fn explain(&mut self, name: &str, meaning: String) {
        if let Some(span) = self.field(name) {
            span.meaning = Some(meaning);
        }
    }

    /// Moves the targets of the holder that has just been read into the spans of its regions.
    pub(crate) fn place_targets(&mut self, targets: Targets, survey: &Survey, input: &[u8]) {
        placing::place(&mut self.current, targets, survey, input, self.keep);
    }
}

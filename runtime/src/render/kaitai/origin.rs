//! Where offsets and `position` count from.
//!
//! A struct with a `Region` passes its stream and its start down to the types that need them.

use alloc::string::String;
use alloc::vec::Vec;

use super::body::Body;
use super::site::Input;
use super::{extents, sizes, uses};
use crate::schema::{Extent, Member, Record, Role, Shape};

const STREAM_PARAM: &str = "holder_io";
const START_PARAM: &str = "start_of_holder";

/// The default is that of a file or a decoded payload, which counts from its first byte.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Origin {
    pub holder: Option<RegionHolder>,
    /// Whether `_io` is only a part of the stream in which the count starts.
    pub is_in_substream: bool,
}

/// The innermost struct with a region.
#[derive(Clone, PartialEq)]
pub(super) struct RegionHolder {
    pub stream: String,
    pub start: String,
    /// Whether the region ends where that stream does.
    pub ends_with_region: bool,
}

impl Origin {
    /// The origin of the fields of `record`, which must leave `reserve` bytes and starts `body`.
    pub fn of_fields(&self, body: &mut Body, record: &Record, reserve: usize) -> Self {
        let Some(region) = record.members.iter().position(is_region) else { return self.clone() };
        if !any_needs_origin(record, &mut Vec::new()) {
            return Self::default();
        }
        let start = extents::mark_name(record, None);
        body.remember(&start, "_io.pos");
        let Member { extent, end, suffix, .. } = record.members[region];
        let takes_rest = matches!(extent, Extent::Natural) && end.is_empty() && suffix.is_empty();
        let ends_with_region = takes_rest && reserve == 0 && sizes::trailer(record, region) == 0;
        let holder = RegionHolder { stream: "_io".into(), start, ends_with_region };
        Self { holder: Some(holder), is_in_substream: false }
    }

    /// The default if `shape` has no use for an origin, so that one Kaitai type serves all places.
    pub fn for_shape(&self, shape: &Shape) -> Self {
        if needs_origin(shape, &mut Vec::new()) { self.clone() } else { Self::default() }
    }

    pub fn in_substream(&self) -> Self {
        Self { is_in_substream: true, ..self.clone() }
    }

    /// The place in `_io` from which `position` counts, if it is in that stream.
    pub fn start(&self) -> Option<&str> {
        let start = self.holder.as_ref().map_or("0", |holder| &holder.start);
        (!self.is_in_substream).then_some(start)
    }

    pub fn inputs(&self) -> Vec<Input> {
        let Some(RegionHolder { stream, start, .. }) = &self.holder else { return Vec::new() };
        let stream = Input { name: STREAM_PARAM.into(), type_name: "io", value: stream.clone() };
        [stream, Input::number(START_PARAM, start)].into()
    }

    /// The same origin, as a type sees it that takes the [`inputs`](Self::inputs).
    pub fn inside(&self) -> Self {
        let holder = self.holder.as_ref().map(|holder| RegionHolder {
            stream: STREAM_PARAM.into(),
            start: START_PARAM.into(),
            ..*holder
        });
        Self { holder, ..*self }
    }
}

fn is_region(member: &Member) -> bool {
    matches!((member.shape)(), Shape::Region)
}

/// `seen` has the declared types that were looked into, since one may contain itself.
fn needs_origin(shape: &Shape, seen: &mut Vec<Shape>) -> bool {
    if let Some(inner) = shape.inner() {
        return needs_origin(inner, seen);
    }
    if seen.iter().any(|known| known.is_same_type(shape)) {
        return false;
    }
    seen.push(*shape);
    let has_own = |record: &Record| record.members.iter().any(is_region);
    uses::records(shape).iter().any(|record| !has_own(record) && any_needs_origin(record, seen))
}

fn any_needs_origin(record: &Record, seen: &mut Vec<Shape>) -> bool {
    record.members.iter().any(|member| {
        matches!(member.role, Role::OffsetOf(..))
            || uses::position(member)
            || needs_origin(&(member.shape)(), seen)
    })
}

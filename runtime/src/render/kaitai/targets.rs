//! The fields that an offset places, as an instance with a position.
//!
//! Each target gets a type of its own, in which its fields follow one another as usual. That type
//! finds the other fields of the record through `_parent`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::json;

use super::body::{Body, call, identifier};
use super::expr::{Scope, uses_name};
use super::fields::Holder;
use super::held::{Known, Place};
use super::origin::{Origin, RegionHolder};
use super::site::Site;
use super::{Export, extents, stream, unsupported, uses};
use crate::Result;
use crate::schema::{Member, Over, Record, Role, Shape};

/// The index of each offset with its target, in the order of the targets.
pub(super) fn of(record: &Record) -> Vec<(usize, Over)> {
    let target = |(index, member): (usize, &Member)| match member.role {
        Role::OffsetOf(over, _) => Some((index, over)),
        _ => None,
    };
    let mut targets: Vec<_> = record.members.iter().enumerate().filter_map(target).collect();
    targets.sort_by_key(|(_, over)| over.first);
    targets
}

/// The first field of the target that field `index` is in.
pub(super) fn start_around(record: &Record, index: usize) -> Option<usize> {
    let pointer = record.members[index].placed_by?;
    record.members.iter().position(|member| member.placed_by == Some(pointer))
}

/// The fields that follow field `index` in the file.
pub(super) fn fields_after(record: &Record, index: usize) -> &'static [Member] {
    let later = &record.members[index + 1..];
    let is_beside = |member: &&Member| member.placed_by == record.members[index].placed_by;
    &later[..later.iter().take_while(is_beside).count()]
}

/// Whether field `index` may be absent although the fields beside it are there. An `Option` that is
/// a whole target is not: the instance has its condition.
pub(super) fn is_optional_in_place(record: &Record, index: usize) -> bool {
    let is_whole_target = record.starts_target(index) && fields_after(record, index).is_empty();
    record.members[index].optional && !is_whole_target
}

impl Export {
    /// Describes the fields `over`, which the offset `pointer` in a record of `shape` places.
    pub(super) fn target(
        &mut self,
        body: &mut Body,
        holder: &Holder<'_>,
        shape: &Shape,
        (pointer, over): (usize, Over),
    ) -> Result<Vec<Known>> {
        let Holder { record, site, .. } = *holder;
        let offset_name = record.members[pointer].name;
        let blame_offset = |error: crate::Error| error.within(offset_name);
        let blame_target = |error: crate::Error| error.within(record.members[over.last].name);
        let region = region_holder(&site.origin).map_err(blame_offset)?;
        let position = position(holder, pointer, region).map_err(blame_offset)?;
        let condition = condition(holder, pointer, over).map_err(blame_target)?;
        check_end(record, over, region).map_err(blame_target)?;

        let instance = format!("at_{}", identifier(offset_name));
        let name = self.new_name(&format!("{}_{instance}", site.hint));
        let mut inside = Site { scope: site.scope, reserve: 0, ..site.inside(shape) };
        inside.origin.is_in_substream = false;
        let mut fields = seen_through("_parent", body, record, holder.fields);
        let mut target = Body::default();
        self.members(&mut target, record, &inside, &mut fields, over.last + 1)?;
        let mut placed =
            seen_through(&instance, &mut target, record, &fields[holder.fields.len()..]);
        if condition.is_some() {
            placed[0].presence.clone_from(&condition);
        }

        let inputs = site.inputs(shape);
        self.types.insert(name.clone(), target.into_type("", &inputs)?);
        let keys = json!({
            "io": region.stream,
            "pos": position,
            "type": call(&name, &inputs),
            "if": condition,
        });
        body.instances.insert(instance, keys);
        Ok(placed)
    }
}

fn region_holder(origin: &Origin) -> Result<&RegionHolder> {
    origin.holder.as_ref().ok_or_else(|| {
        unsupported("no region is in reach of this offset; export the struct that has the `Region`")
    })
}

/// Where the offset in field `pointer` leads, in the stream of the struct that has the region.
fn position(holder: &Holder<'_>, pointer: usize, region: &RegionHolder) -> Result<String> {
    let offset = &holder.record.members[pointer];
    let mut position = format!("{} + {}", region.start, holder.measure(pointer)?);
    if let Some(base) = offset.base {
        let mark = extents::mark_name(holder.record, Some(pointer));
        // An offset within another target has its mark in the type of that target, and the reader
        // takes `bytes_left` in a base from another place than the offset's.
        let has_mark =
            offset.placed_by.is_none() && offset.bits.is_none() && !stream::uses_bytes_left(offset);
        let scope = Scope {
            fields: holder.fields,
            position: has_mark.then_some(&mark),
            origin: holder.site.origin.start(),
            ..holder.site.scope
        };
        position += &format!(" + {}", scope.number(base)?);
    }
    Ok(extents::plus(position, offset.bias()))
}

/// The condition for a target that is one `Option`.
fn condition(holder: &Holder<'_>, pointer: usize, over: Over) -> Result<Option<String>> {
    let members = holder.record.members;
    let [only @ Member { optional: true, .. }] = &members[over.indices()] else { return Ok(None) };
    if let Some(condition) = only.condition {
        return Scope { fields: holder.fields, ..holder.site.scope }.condition(condition).map(Some);
    }
    let offset = &holder.fields[pointer];
    let stored = Place::new(&offset.id, &offset.held).term(&[])?.as_number();
    Ok(members[pointer].null.map(|null| format!("({stored} != {null})")))
}

/// In Kaitai a target may reach to the end of the stream. For our reader it ends with the region,
/// or at the next target.
fn check_end(record: &Record, over: Over, region: &RegionHolder) -> Result<()> {
    if stream::target_has_no_end(record, over) {
        return Err(unsupported(
            "this target may reach to the next one, which Kaitai cannot find; give it a length",
        ));
    }
    if !region.ends_with_region && stream::target_looks_ahead(record, over) {
        return Err(unsupported(
            "this target looks at the bytes ahead, and Kaitai would look past the end of the \
             region; give it a length",
        ));
    }
    Ok(())
}

/// The `fields` of `body`, as another type sees them that reaches `body` through `path`.
fn seen_through(path: &str, body: &mut Body, record: &Record, fields: &[Known]) -> Vec<Known> {
    let placed = record.members.iter().filter(|member| member.placed_by.is_some());
    let expressions: Vec<_> = placed.flat_map(uses::expressions).collect();
    let mut seen = Vec::new();
    for field in fields {
        let is_used = expressions.iter().any(|expr| uses_name(expr, field.name));
        // A condition has names that only `body` knows, so it becomes an instance there.
        let presence = field.presence.as_ref().filter(|_| is_used).map(|condition| {
            let name = format!("{}_is_present", identifier(field.name));
            body.define(&name, condition);
            format!("{path}.{name}")
        });
        seen.push(Known { id: format!("{path}.{}", field.id), presence, ..field.clone() });
    }
    seen
}

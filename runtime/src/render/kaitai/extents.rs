//! Where a field ends: its length, its end mark and its filler.

use alloc::format;
use alloc::string::{String, ToString};

use serde_json::json;

use super::body::{Attribute, Body, attribute, call, identifier};
use super::expr::{Scope, mentions};
use super::fields::Holder;
use super::held::Reading;
use super::site::{ByteOrder, Site};
use super::{Export, lists, sizes, stream, targets, unsupported, values};
use crate::Result;
use crate::schema::{Extent, Marker, Member, Node, Record, Role, Shape, Wrapper};

/// Whether a directive, or another field, says which bytes a field takes.
pub(super) fn is_given(member: &Member) -> bool {
    !matches!(member.extent, Extent::Natural)
}

/// The field from whose start the extent of field `index` is counted; `Some(None)` is the record.
fn origin(record: &Record, index: usize) -> Option<Option<usize>> {
    match record.members[index].extent {
        Extent::PadTo(_) | Extent::Align(_) => Some(targets::start_around(record, index)),
        Extent::MeasuredBy(field) => match record.members[field].role {
            Role::LenOf(over, _) => Some(over.first),
            _ => None,
        },
        _ => None,
    }
}

/// The bytes from that start to field `index`, if they are fixed.
fn fixed_distance(record: &Record, from: Option<usize>, index: usize) -> Option<usize> {
    let between: Option<usize> =
        record.members[from.unwrap_or(0)..index].iter().map(Member::fixed_size).sum();
    Some(between? + if from.is_none() { record.magic.len() } else { 0 })
}

pub(super) fn mark_name(record: &Record, field: Option<usize>) -> String {
    format!("start_of_{}", identifier(field.map_or("record", |field| record.members[field].name)))
}

/// Remembers where `field`, or the record, starts, if a later extent depends on that.
pub(super) fn mark_runs(body: &mut Body, record: &Record, field: Option<usize>) {
    if (0..record.members.len()).any(|index| {
        origin(record, index) == Some(field) && fixed_distance(record, field, index).is_none()
    }) {
        body.remember(&mark_name(record, field), "_io.pos");
    }
}

pub(super) fn plus(base: String, offset: i128) -> String {
    match offset {
        0 => base,
        ..0 => format!("{base} - {}", -offset),
        _ => format!("{base} + {offset}"),
    }
}

/// The bytes that are left, but for the last `reserve`.
pub(super) fn rest(reserve: usize) -> String {
    plus("_io.size - _io.pos".into(), -(reserve as i128))
}

/// The length of a body that is followed by its tag.
pub(super) fn size(extent: Option<Attribute>, site: &Site<'_>) -> Result<String> {
    let Some(extent) = extent else {
        let fixed = sizes::of_shape(&(site.member.shape)());
        return Ok(fixed.map_or_else(|| rest(site.reserve), |size| size.to_string()));
    };
    let is_searched = matches!(site.member.extent, Extent::Until(_) | Extent::UntilBytes(_));
    let size = extent.get("size").and_then(|size| size.as_str()).filter(|_| !is_searched);
    size.map(String::from).ok_or_else(|| unsupported("a body before its tag cannot have `until`"))
}

impl Export {
    /// The keys that say where field `index` ends, if its type does not.
    pub(super) fn extent(
        &mut self,
        body: &mut Body,
        holder: &Holder<'_>,
        index: usize,
        scope: &Scope<'_>,
    ) -> Result<Option<Attribute>> {
        let record = holder.record;
        let member = &record.members[index];
        let from = origin(record, index).flatten();
        let less_distance = |total: String, offset: i128| match fixed_distance(record, from, index)
        {
            Some(distance) => plus(total, offset - (distance + member.magic.len()) as i128),
            None => plus(format!("{total} - (_io.pos - {})", mark_name(record, from)), offset),
        };
        let size = match member.extent {
            Extent::Natural => return Ok(None),
            Extent::Until(end) => return Ok(Some(up_to_byte(end))),
            Extent::UntilLastTarget => {
                return Err(unsupported("Kaitai cannot end a field with its last target"));
            }
            Extent::UntilLast(_) => return Err(unsupported("Kaitai cannot search from the end")),
            Extent::UntilBytes(end) => {
                let name = format!("{}_search", identifier(member.name));
                return self.up_to(body, &name, end, 1).map(Some);
            }
            Extent::Size(size) => scope.number(size)?,
            Extent::PadTo(end) => less_distance(scope.number(end)?, 0),
            // Kaitai's remainder is never negative.
            Extent::Align(unit) => format!("({}) % {unit}", less_distance("0".into(), 0)),
            Extent::MeasuredBy(field) => {
                let bias = record.members[field].bias();
                less_distance(holder.measure(field)?, bias - member.suffix.len() as i128)
            }
        };
        Ok(Some(attribute(json!({ "size": size }))))
    }

    /// The keys for the bytes before the next `mark` at a multiple of `unit`, or else for all.
    /// Kaitai searches for one byte only, so for more the instance `name` goes there in steps.
    pub(super) fn up_to(
        &mut self,
        body: &mut Body,
        name: &str,
        mark: &'static [u8],
        unit: usize,
    ) -> Result<Attribute> {
        if let ([byte], 1) = (mark, unit) {
            return Ok(up_to_byte(*byte));
        }
        let step = self.shared_type(&format!("step_{unit}_to_{}", hex::encode(mark)), |_| {
            let mut step = Body::default();
            let is_found = step.next_is("ahead", &Marker::of_bytes(mark), &ByteOrder::Missing)?;
            step.define("is_found", &is_found);
            step.define("is_last", &format!("is_found or {} < {}", rest(0), mark.len() + unit));
            step.push("passed", attribute(json!({ "size": unit, "if": "not is_last" })));
            step.into_type("One step of the search for a mark.", &[])
        })?;
        body.instances.insert(
            name.into(),
            json!({ "pos": "_io.pos", "type": step, "repeat": "until", "repeat-until": "_.is_last" }),
        );
        let size = format!("{name}.last.is_found ? ({name}.size - 1) * {unit} : {}", rest(0));
        Ok(attribute(json!({ "size": size })))
    }

    /// Reads the value of a field. An end mark that stands outside of `extent` is left unread.
    pub(super) fn framed(
        &mut self,
        body: &mut Body,
        site: &Site<'_>,
        extent: Option<Attribute>,
    ) -> Result<Reading> {
        let member = site.member;
        let shape = (member.shape)();
        let is_filled = member.fill.is_some() && !matches!(shape, Shape::Padding | Shape::Region);
        if is_filled && member.end.is_empty() && stream::has_compressed_stream(&shape) {
            return Err(unsupported("Kaitai cannot tell compressed bytes from the filler"));
        }
        match extent {
            None => self.before_mark(body, &shape, site),
            Some(extent) if is_filled || !member.end.is_empty() => self.slot(&shape, site, extent),
            // The reader has checked that such a value fills its extent.
            Some(extent) if extent.contains_key("size") && is_fixed_and_plain(&shape) => {
                self.value(&shape, &site.confined())
            }
            Some(extent) => self.confined(&shape, site, extent),
        }
    }

    fn before_mark(&mut self, body: &mut Body, shape: &Shape, site: &Site<'_>) -> Result<Reading> {
        let member = site.member;
        if member.end.is_empty() || !stream::is_cut_at_mark(member, site.count.is_some()) {
            return self.value(shape, site);
        }
        let Some(mark) = site.order.known_bytes(&member.end_marker) else {
            return Err(unsupported("an end mark that is searched for needs a fixed byte order"));
        };
        let name = format!("{}_search", identifier(member.name));
        let extent = self.up_to(body, &name, mark, shape.text_unit())?;
        self.confined(shape, site, extent)
    }

    /// Reads a value that an end mark or filler follows within `extent`.
    fn slot(&mut self, shape: &Shape, site: &Site<'_>, mut extent: Attribute) -> Result<Reading> {
        let member = site.member;
        let is_cut = stream::is_cut_at_mark(member, site.count.is_some());
        let unit = shape.text_unit();
        let cut = match (member.end, member.fill) {
            ([end], _) => Some(("terminator", *end)),
            ([], Some(filler)) => Some(("pad-right", filler)),
            _ => None,
        };
        let is_simple = shape.is_string() && takes_an_extent(shape, site) && unit == 1;
        if let Some((key, byte)) =
            cut.filter(|_| is_cut && is_simple && extent.contains_key("size"))
        {
            extent.insert(key.into(), byte.into());
            return self.confined(shape, site, extent);
        }
        let mut slot =
            self.wrapper("slot", "value", shape, &site.confined(), |export, body, site| {
                if !is_cut || !member.end.is_empty() {
                    return export.before_mark(body, shape, site);
                }
                let used = json!({ "pos": 0, "size-eos": true, "pad-right": member.fill });
                body.instances.insert("used".into(), used);
                let whole_units = format!("used.size + (0 - used.size) % {unit}");
                let size = format!("{whole_units} < _io.size ? {whole_units} : _io.size");
                export.confined(shape, site, attribute(json!({ "size": size })))
            })?;
        slot.keys.extend(extent);
        Ok(slot)
    }

    /// Reads a value from the bytes that `extent` gives.
    pub(super) fn confined(
        &mut self,
        shape: &Shape,
        site: &Site<'_>,
        extent: Attribute,
    ) -> Result<Reading> {
        let site = site.confined();
        let read = |export: &mut Self, _: &mut Body, site: &Site<'_>| export.value(shape, site);
        let mut reading = match shape {
            _ if takes_an_extent(shape, &site) => self.value(shape, &site)?,
            Shape::List(..) => self.wrapper("list", "items", shape, &site, read)?,
            _ => self.wrapper("field", "value", shape, &site, read)?,
        };
        reading.keys.shift_remove("size-eos");
        reading.keys.extend(extent);
        Ok(reading)
    }

    /// Makes a type whose attribute `id` is what `read` gives, and reads that type.
    pub(super) fn wrapper(
        &mut self,
        suffix: &str,
        id: &'static str,
        shape: &Shape,
        site: &Site<'_>,
        read: impl FnOnce(&mut Self, &mut Body, &Site<'_>) -> Result<Reading>,
    ) -> Result<Reading> {
        let has_index = |arg| mentions(arg, |node| matches!(node, Node::ItemIndex));
        if !site.is_item && site.member.args.iter().any(has_index) {
            return Err(unsupported(
                "`index` cannot be passed to the items of a list that ends by a length, by a mark \
                 or before other fields; give it a `count`",
            ));
        }
        let mut body = Body::default();
        let Reading { keys, held } = read(self, &mut body, &site.inside(shape))?;
        body.push(id, keys);
        let name = self.new_name(&format!("{}_{suffix}", site.hint));
        let inputs = site.inputs(shape);
        self.types.insert(name.clone(), body.into_type("", &inputs)?);
        let keys = attribute(json!({ "type": call(&name, &inputs) }));
        Ok(Reading { keys, held: held.inside(id) })
    }
}

fn up_to_byte(end: u8) -> Attribute {
    attribute(json!({ "terminator": end, "consume": false, "eos-error": false }))
}

/// Whether it always has the same length, and no expression within it can ask for the end.
fn is_fixed_and_plain(shape: &Shape) -> bool {
    match shape {
        Shape::List(item, Some(_)) => is_fixed_and_plain(item),
        _ => values::is_built_in(shape) && shape.fixed_size().is_some(),
    }
}

/// Whether Kaitai applies a size to the value as a whole. In a list it applies one to each item.
fn takes_an_extent(shape: &Shape, site: &Site<'_>) -> bool {
    match *shape {
        Shape::List(item, None) => lists::is_byte_string(item, site) && site.count.is_none(),
        Shape::List(..) | Shape::Wrapped(Wrapper::Copies(_), _) => false,
        Shape::View(inner) => takes_an_extent(inner, site),
        _ => !values::is_built_in(shape),
    }
}

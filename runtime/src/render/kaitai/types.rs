//! Declared types as Kaitai types.
//!
//! A type that depends on its holder, for the byte order or for the room that it must leave, is
//! described once for each way in which it is held.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use heck::ToSnakeCase;
use serde_json::json;

use super::body::{Body, attribute, call, identifier};
use super::expr::Scope;
use super::fields::Holder;
use super::held::{Held, Known, Place, Reading};
use super::origin::Origin;
use super::range::Values;
use super::site::{ByteOrder, Input, Site};
use super::{Export, extents, refusals, stream, targets, unsupported};
use crate::Result;
use crate::expression::Kind;
use crate::render::words;
use crate::schema::{Bitfield, Bits, Choice, Record, Shape, Tag};

/// A declared type, as it is read in one kind of place.
pub(super) struct Described {
    shape: Shape,
    order: ByteOrder,
    reserve: usize,
    origin: Origin,
    tag: Option<core::mem::Discriminant<Held>>,
    name: String,
    /// `None` while its fields are being described.
    held: Option<Held>,
}

impl Export {
    /// Reads a declared type.
    pub(super) fn declared(&mut self, shape: &Shape, site: &Site<'_>) -> Result<Reading> {
        let order = words::inherits_order(shape).then(|| site.order.clone());
        let site = Site {
            order: order.unwrap_or(ByteOrder::Missing),
            reserve: if stream::leaves_room(shape) { site.reserve } else { 0 },
            origin: site.origin.for_shape(shape),
            ..site.clone()
        };
        let (name, held) = self.describe(shape, &site)?;
        Ok(Reading { keys: attribute(json!({ "type": call(&name, &site.inputs(shape)) })), held })
    }

    /// Describes a declared type, unless that has been done, and gives its name.
    pub(super) fn describe(&mut self, shape: &Shape, site: &Site<'_>) -> Result<(String, Held)> {
        let site = site.inside(shape);
        let tag = site.tag.as_ref().map(|tag| core::mem::discriminant(&tag.held));
        for known in self.described.iter().filter(|known| known.shape.is_same_type(shape)) {
            let is_held_alike =
                (&known.order, known.reserve, known.tag) == (&site.order, site.reserve, tag);
            if is_held_alike && known.origin == site.origin {
                self.is_recursive |= known.name == self.described[0].name;
                let unfinished = Held::Unusable("a part of a type that contains itself");
                return Ok((known.name.clone(), known.held.clone().unwrap_or(unfinished)));
            }
            if known.held.is_none() && 0 < known.reserve && known.reserve < site.reserve {
                return Err(unsupported(
                    "this type contains itself, and each level leaves more room for the fields \
                     after it; give this field a length",
                ));
            }
        }
        let name = self.new_name(&type_name(shape, &site));
        let index = self.described.len();
        self.described.push(Described {
            shape: *shape,
            order: site.order.clone(),
            reserve: site.reserve,
            origin: site.origin.clone(),
            tag,
            name: name.clone(),
            held: None,
        });
        // A type is listed before those in it.
        self.types.insert(name.clone(), json!(null));
        let inputs = site.inputs(shape);
        let (body, held) = self.body(shape, &Site { hint: name.clone(), ..site }, &inputs)?;
        let doc = if let Shape::Struct(record) = shape { doc(record) } else { shape.doc().into() };
        self.types.insert(name.clone(), body.into_type(&doc, &inputs)?);
        self.described[index].held = Some(held.clone());
        Ok((name, held))
    }

    fn body(&mut self, shape: &Shape, site: &Site<'_>, inputs: &[Input]) -> Result<(Body, Held)> {
        refusals::check_type(shape)?;
        let scope = Scope { params: shape.params(), ..Scope::EMPTY };
        let terminator = match shape {
            Shape::Struct(record) => record.terminator,
            Shape::Enum(choice) => choice.terminator,
            _ => None,
        };
        let origin =
            if terminator.is_some() { site.origin.in_substream() } else { site.origin.clone() };
        let site = &Site { origin, ..site.clone() };
        let own = |order| {
            site.order.of_part(order, &scope).map(|order| Site { scope, order, ..site.clone() })
        };
        let (body, held) = match shape {
            Shape::Struct(record) => self.record(record, shape, &own(record.order)?)?,
            Shape::Enum(choice) => self.choice(choice, &own(choice.order)?)?,
            Shape::Bitfield(layout) => self.bitfield(layout),
            _ => return Err(unsupported("only a struct or an enum can be exported")),
        };
        let Some(terminator) = terminator else { return Ok((body, held)) };
        let content = self.new_name(&format!("{}_content", site.hint));
        self.types.insert(content.clone(), body.into_type("", inputs)?);
        let mut outer = Body::default();
        let keys =
            json!({ "type": call(&content, inputs), "terminator": terminator, "consume": false });
        outer.push("content", attribute(keys));
        outer.literal("end", &[terminator], None);
        Ok((outer, held.inside("content")))
    }

    /// Describes the struct `shape`, or one of its variants if it is an enum.
    fn record(
        &mut self,
        record: &'static Record,
        shape: &Shape,
        site: &Site<'_>,
    ) -> Result<(Body, Held)> {
        let mut body = Body::default();
        let origin = site.origin.of_fields(&mut body, record, site.reserve);
        let site = &Site { origin, ..site.clone() };
        extents::mark_runs(&mut body, record, None);
        body.marker("magic", &record.magic_marker, &site.order, None)?;
        let mut fields = Vec::new();
        let in_place = record.members.iter().filter(|member| member.placed_by.is_none()).count();
        self.members(&mut body, record, site, &mut fields, in_place)?;
        for target in targets::of(record) {
            let holder = Holder { record, site, fields: &fields };
            let placed = self.target(&mut body, &holder, shape, target)?;
            fields.extend(placed);
        }
        Ok((body, Held::Fields(fields.into())))
    }

    /// Reads the fields that come after `fields` and before field `end`, and adds them to those.
    pub(super) fn members(
        &mut self,
        body: &mut Body,
        record: &'static Record,
        site: &Site<'_>,
        fields: &mut Vec<Known>,
        end: usize,
    ) -> Result<()> {
        for index in fields.len()..end {
            extents::mark_runs(body, record, Some(index));
            let field = self.member(body, &Holder { record, site, fields }, index);
            fields.push(field.map_err(|error| error.within(record.members[index].name))?);
        }
        Ok(())
    }

    fn choice(&mut self, choice: &'static Choice, site: &Site<'_>) -> Result<(Body, Held)> {
        let mut body = Body::default();
        if let Some(repr) = choice.repr {
            let Reading { keys, held } = self.numbered(choice, repr, &site.order)?;
            body.push("value", keys);
            return Ok((body, held.inside("value")));
        }
        let shape = Shape::Enum(choice);
        let mut selector = String::new();
        for (index, variant) in choice.variants.iter().enumerate() {
            let mut describe = || {
                let order = site.order.of_part(variant.order, &site.scope)?;
                let site = Site { order, ..site.clone() };
                selector += &format!("{} ? {index} : ", test(&mut body, variant, &site)?);
                self.variant(variant, &shape, &site)
            };
            let type_call = describe().map_err(|error| error.within(variant.name))?;
            let keys = json!({ "type": type_call, "if": format!("variant == {index}") });
            body.push(&identifier(variant.name), attribute(keys));
        }
        body.instances.insert(
            "variant".into(),
            json!({ "value": selector + "-1", "doc": "The index of the first variant that fits." }),
        );
        // Rust goes by the discriminants, which are the indices unless some are written out.
        if choice.variants.iter().any(|variant| variant.number.is_some()) {
            return Ok((body, Held::Unusable("an enum that has discriminants but no `repr`")));
        }
        let indices = Values::between(0, choice.variants.len() as i128);
        Ok((body, Held::Number(Values { kind: Some(Kind::Exact), ..indices }).inside("variant")))
    }

    /// Describes a variant of the enum `shape`, and gives its type with the arguments.
    fn variant(
        &mut self,
        variant: &'static Record,
        shape: &Shape,
        site: &Site<'_>,
    ) -> Result<String> {
        let name = self.new_name(&format!("{}_as_{}", site.hint, variant.name));
        let inside = Site { scope: site.scope, hint: name.clone(), ..site.inside(shape) };
        let (body, _) = self.record(variant, shape, &inside)?;
        let inputs = site.inputs(shape);
        self.types.insert(name.clone(), body.into_type(&doc(variant), &inputs)?);
        Ok(call(&name, &inputs))
    }

    fn bitfield(&mut self, layout: &Bitfield) -> (Body, Held) {
        let order = if layout.big_endian { "be" } else { "le" };
        let mut body = Body::default();
        for field in layout.fields {
            let keys = json!({
                "type": format!("b{}{order}", field.width),
                "enum": field.names.map(|choice| self.names(choice)),
                "doc": words::one_line(field.doc),
            });
            body.push(&identifier(field.name), attribute(keys));
        }
        if layout.big_endian {
            body.seq.reverse();
        }
        (body, Held::Fields(layout.fields.iter().map(getter).collect()))
    }

    /// Describes the names of an enum with a `repr`, once, and gives their own.
    pub(super) fn names(&mut self, choice: &'static Choice) -> String {
        let shape = Shape::Enum(choice);
        if let Some((_, name)) = self.numbered.iter().find(|(known, _)| known.is_same_type(&shape))
        {
            return name.clone();
        }
        let name = self.new_name(&format!("{}_value", choice.name.to_snake_case()));
        let value =
            |variant: &Record| Some((variant.number?.to_string(), identifier(variant.name)));
        self.enums.insert(name.clone(), choice.variants.iter().filter_map(value).collect());
        self.numbered.push((shape, name.clone()));
        name
    }
}

fn type_name(shape: &Shape, site: &Site<'_>) -> String {
    let name = words::identity(shape).to_snake_case() + site.order.suffix();
    if site.reserve == 0 { name } else { format!("{name}_leaving_{}", site.reserve) }
}

fn doc(record: &Record) -> String {
    let sentences = [record.doc.into()].into_iter().chain(words::rules(record.assertions));
    sentences.collect::<Vec<_>>().join(" ").trim().into()
}

/// The condition under which `variant` fits, for an enum that is described in `body`.
fn test(body: &mut Body, variant: &Record, site: &Site<'_>) -> Result<String> {
    let mut tests = Vec::new();
    if let Some(tag) = variant.tag {
        tests.extend(has_tag(tag, site)?);
    }
    if !variant.magic.is_empty() {
        let ahead = format!("next_{}", variant.magic.len());
        tests.push(body.next_is(&ahead, &variant.magic_marker, &site.order)?);
    }
    if let Some(range) = variant.starts_with {
        tests.push(body.next_is_within("next_byte", range));
    }
    if let Some(condition) = variant.condition {
        tests.push(Scope { position: Some("_io.pos"), ..site.scope }.condition(condition)?);
    }
    Ok(if tests.is_empty() { "true".into() } else { tests.join(" and ") })
}

/// The condition that the tag at `site` is `wanted`, unless any will do.
fn has_tag(wanted: Tag, site: &Site<'_>) -> Result<Option<String>> {
    let Some(tag) = &site.tag else {
        return Err(unsupported("a tag chooses this variant; export the struct that has `tag_of`"));
    };
    let place = Place::new(&tag.text, &tag.held);
    match (wanted, &tag.held) {
        (Tag::Other, _) => Ok(None),
        (Tag::Number(number), Held::Number(_)) => Ok(Some(format!("({} == {number})", tag.text))),
        (Tag::Bytes(bytes), _) => place.spells(bytes).map(Some),
        // `b'a'` is a number to Rust, and one character of text to a reader.
        (Tag::Number(number), _) => match u8::try_from(number) {
            Ok(byte) => place.spells(&[byte]).map(Some),
            Err(_) => Ok(Some("false".into())),
        },
    }
}

/// What the getter of a field of a bitfield gives.
fn getter(field: &Bits) -> Known {
    let narrowest_type = Values::of_integer(field.width.next_power_of_two().max(8) as u32, false);
    let values = |kind| Values::of_bits(kind, field.width, false);
    let held = match field.width {
        _ if field.names.is_some() => Held::Number(values(Some(Kind::Exact))).inside("to_i"),
        _ if field.flag => Held::Truth(Values::TRUTH),
        1 => Held::Truth(values(narrowest_type.kind)),
        _ => Held::Number(values(narrowest_type.kind)),
    };
    Known {
        name: field.name,
        position: None,
        declared_index: None,
        id: identifier(field.name),
        held,
        presence: None,
    }
}

//! One field as attributes of a Kaitai type.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::json;

use super::arithmetic::Term;
use super::body::{Body, attribute, identifier};
use super::expr::Scope;
use super::held::{Held, Known, Place, Reading};
use super::range::Values;
use super::site::{Site, Tag};
use super::{Export, extents, refusals, sizes, stream, targets, unsupported, uses};
use crate::Result;
use crate::expression::Kind;
use crate::render::words;
use crate::schema::{BitRange, Expr, IntType, Member, Record, Role, Shape};

/// A record that is being described.
pub(super) struct Holder<'a> {
    pub record: &'static Record,
    pub site: &'a Site<'a>,
    /// The fields that have been read so far.
    pub fields: &'a [Known],
}

impl Holder<'_> {
    /// The number in the length or count `index`, times its unit.
    pub fn measure(&self, index: usize) -> Result<String> {
        let field = &self.fields[index];
        let stored = Place::new(&field.id, &field.held).term(&[])?.as_number();
        Ok(match self.record.members[index].unit {
            1 => stored,
            unit => format!("{stored} * {unit}"),
        })
    }

    fn count(&self, index: usize, scope: &Scope<'_>) -> Result<Option<String>> {
        if let Some(counter) = stream::counter(self.record, index) {
            let bias = self.record.members[counter].bias();
            return Ok(Some(extents::plus(self.measure(counter)?, bias)));
        }
        self.record.members[index].count.map(|count| scope.number(count)).transpose()
    }

    /// The fixed bytes after the suffix of field `index`.
    fn trailer(&self, index: usize) -> usize {
        sizes::trailer(self.record, index).saturating_add(self.site.reserve)
    }

    /// The site of field `index`, without its tag.
    fn site_of<'a>(&self, index: usize, scope: Scope<'a>) -> Result<Site<'a>> {
        let member = &self.record.members[index];
        let argument = |(position, name): (usize, &str)| match member.argument(position, name) {
            Some(argument) => scope.number(argument),
            None => Err(unsupported(format_args!("no value is given for the parameter `{name}`"))),
        };
        let params = uses::params(&(member.shape)());
        Ok(Site {
            member,
            scope,
            order: self.site.order.of_part(member.order, &scope)?,
            reserve: self.trailer(index).saturating_add(member.suffix.len()),
            origin: self.site.origin.for_shape(&(member.shape)()),
            args: params.into_iter().map(argument).collect::<Result<_>>()?,
            tag: None,
            count: self.count(index, &scope)?,
            is_item: false,
            hint: format!("{}_{}", self.site.hint, identifier(member.name)),
        })
    }

    /// The field that holds the tag of field `index`.
    fn tag_field(&self, index: usize) -> Option<usize> {
        let is_tag = |member: &Member| matches!(member.role, Role::TagOf(body) if body == index);
        self.record.members.iter().position(is_tag)
    }

    fn known(&self, index: usize, id: String, held: Held, presence: Option<String>) -> Known {
        let member = &self.record.members[index];
        let held = if member.is_mapped { Held::Unusable("a value that `map` makes") } else { held };
        Known {
            name: member.name,
            position: member.rust_index,
            declared_index: member.declared_index,
            id,
            held,
            presence,
        }
    }
}

impl Export {
    pub(super) fn member(
        &mut self,
        body: &mut Body,
        holder: &Holder<'_>,
        index: usize,
    ) -> Result<Known> {
        let member = &holder.record.members[index];
        let id = identifier(member.name);
        if let (Role::OwnTag, Some(tag)) = (member.role, &holder.site.tag) {
            body.define(&id, &tag.text);
            return Ok(holder.known(index, id, own_tag(member, tag), None));
        }
        refusals::check(member)?;
        check_end_is_known(holder, index)?;
        let start = extents::mark_name(holder.record, Some(index));
        if stream::uses_bytes_left(member) || uses::position(member) {
            body.remember(&start, "_io.pos");
        }
        if let Some(place) = member.stored_in {
            let held = stored_elsewhere(body, holder, member, place);
            return Ok(holder.known(index, id, held, None));
        }
        let scope = Scope {
            fields: holder.fields,
            position: Some(&start),
            origin: holder.site.origin.start(),
            ..holder.site.scope
        };
        let site = holder.site_of(index, scope)?;
        let is_optional = targets::is_optional_in_place(holder.record, index);
        let presence = if is_optional { presence(body, &site)? } else { None };
        let by_default = is_optional.then(|| is_anything_left(holder, index));
        let condition = presence.clone().or(by_default);
        let condition = condition.as_deref();

        body.marker(&format!("{id}_prefix"), &member.magic_marker, &site.order, condition)?;
        let Reading { mut keys, held } = match member.bits {
            Some(bits) => self.bits(body, member, bits)?,
            None => self.tagged(body, holder, index, site.clone())?,
        };
        let own_note = keys.shift_remove("doc").and_then(|doc| doc.as_str().map(String::from));
        let doc = doc(holder.record, member, own_note);
        keys.extend(attribute(json!({ "if": condition, "doc": doc })));
        // A signed field of bits has given its name to the instance that has its sign.
        let has_instance = member.bits.is_some() && body.instances.contains_key(&id);
        body.push(&if has_instance { unsigned_name(&id) } else { id.clone() }, keys);
        if !extents::is_given(member) {
            body.marker(&format!("{id}_end"), &member.end_marker, &site.order, condition)?;
        }
        body.marker(&format!("{id}_suffix"), &member.suffix_marker, &site.order, condition)?;
        Ok(holder.known(index, id, held, presence))
    }

    /// Reads field `index`, with the tag that another field may hold for it.
    fn tagged(
        &mut self,
        body: &mut Body,
        holder: &Holder<'_>,
        index: usize,
        mut site: Site<'_>,
    ) -> Result<Reading> {
        let mut extent = self.extent(body, holder, index, &site.scope)?;
        match holder.tag_field(index) {
            Some(field) if field < index => {
                site.tag = Some(tag(&holder.fields[field].id, &holder.fields[field].held)?);
            }
            Some(field) => {
                let end = format!("end_of_{}", identifier(site.member.name));
                body.remember(&end, &format!("_io.pos + ({})", extents::size(extent, &site)?));
                extent = Some(attribute(json!({ "size": format!("{end} - _io.pos") })));
                site.tag = Some(self.late_tag(body, holder, field, &site, &end)?);
            }
            None => {}
        }
        self.framed(body, &site, extent)
    }

    /// Looks ahead for the tag in field `index`, whose body stands at `site` and ends at `end`.
    fn late_tag(
        &mut self,
        body: &mut Body,
        holder: &Holder<'_>,
        index: usize,
        site: &Site<'_>,
        end: &str,
    ) -> Result<Tag> {
        let member = &holder.record.members[index];
        if member.stored_in.is_some() {
            return Err(unsupported("a tag with `stored_in` must be declared before its body"));
        }
        let between = holder.record.members[holder.fields.len() + 1..index].iter();
        let distance = between.map(sizes::room_of).sum::<Option<usize>>();
        let is_optional = targets::is_optional_in_place(holder.record, holder.fields.len());
        let Some(distance) = distance.filter(|_| member.fixed_size().is_some() && !is_optional)
        else {
            return Err(unsupported(
                "a tag after its body must have a fixed size and a fixed place",
            ));
        };
        let distance = site.member.suffix.len() + distance + member.magic.len();
        let extent = self.extent(body, holder, index, &site.scope)?;
        let Reading { keys, held } =
            self.framed(body, &holder.site_of(index, site.scope)?, extent)?;
        let mut ahead = attribute(json!({ "pos": extents::plus(end.into(), distance as i128) }));
        ahead.extend(keys);
        let name = format!("{}_ahead", identifier(member.name));
        body.instances.insert(name.clone(), ahead.into());
        tag(&name, &held)
    }

    fn bits(&mut self, body: &mut Body, member: &Member, bits: BitRange) -> Result<Reading> {
        let order = if bits.low_bit_first { "le" } else { "be" };
        let mut keys = attribute(json!({ "type": format!("b{}{order}", bits.width) }));
        let unsigned = |kind| {
            let values = Values::of_bits(kind, bits.width, false);
            if bits.width == 1 { Held::Truth(values) } else { Held::Number(values) }
        };
        let held = match (member.shape)() {
            Shape::Bool => unsigned(Some(Kind::Bool)),
            Shape::Integer { bytes, signed } | Shape::NonZero { bytes, signed } => {
                let kind = Values::of_integer(bytes as u32 * 8, signed).kind;
                match signed {
                    true => with_sign(body, &identifier(member.name), &unsigned(kind), bits)?,
                    false => unsigned(kind),
                }
            }
            Shape::Enum(choice)
                if let Some(Shape::Integer { signed: false, .. }) =
                    choice.repr.map(|repr| (repr.shape)()) =>
            {
                keys.insert("enum".into(), self.names(choice).into());
                Held::Number(Values::of_bits(Some(Kind::Exact), bits.width, false)).inside("to_i")
            }
            _ => {
                let message = "only integers, `bool` and unsigned enums can be exported as bits";
                return Err(unsupported(message));
            }
        };
        Ok(Reading { keys, held })
    }
}

fn unsigned_name(id: &str) -> String {
    format!("{id}_bits")
}

/// Kaitai's bits have no sign, so the instance `id` gives them one.
fn with_sign(body: &mut Body, id: &str, unsigned: &Held, bits: BitRange) -> Result<Held> {
    let raw: Term = Place::new(&unsigned_name(id), unsigned).term(&[])?;
    body.define(id, &raw.wrap(IntType::new(bits.width as u32, true))?.as_number());
    Ok(Held::Number(Values::of_bits(raw.values.kind, bits.width, true)))
}

/// The value of a tag field, in a form that can be passed to a type.
fn tag(id: &str, held: &Held) -> Result<Tag> {
    let place = Place::new(id, held);
    match place.held {
        Held::Text | Held::DecodedText | Held::Bytes => {
            Ok(Tag { held: place.held.clone(), text: place.text })
        }
        Held::Unusable(what) => Err(unsupported(format_args!("its tag is {what}"))),
        _ => Ok(Tag { text: place.term(&[])?.as_number(), held: Held::Number(Values::UNTYPED) }),
    }
}

fn own_tag(member: &Member, tag: &Tag) -> Held {
    match ((member.shape)(), &tag.held) {
        (Shape::Integer { bytes: bytes @ ..=8, signed }, Held::Number(_)) => {
            Held::Number(Values::of_integer(bytes as u32 * 8, signed))
        }
        _ => tag.held.clone(),
    }
}

/// Gives the number that is stored at `place` the name of `member` too.
fn stored_elsewhere(body: &mut Body, holder: &Holder<'_>, member: &Member, place: &Expr) -> Held {
    let scope = Scope { fields: holder.fields, ..holder.site.scope };
    // Its bytes have been read at that place, so only a later use of it can fail.
    let Ok(number) = scope.translate(place) else {
        return Held::Unusable("a field whose `stored_in` is no number to Kaitai");
    };
    let keys = json!({ "value": number.as_number(), "doc": doc(holder.record, member, None) });
    body.instances.insert(identifier(member.name), keys);
    Held::Number(number.values)
}

fn check_end_is_known(holder: &Holder<'_>, index: usize) -> Result<()> {
    if stream::may_end_by_late_length(holder.record, index) {
        return Err(unsupported(
            "a length at the end says where this field ends, which the export does not follow",
        ));
    }
    if stream::has_unknown_end(holder.record, index, targets::fields_after(holder.record, index)) {
        return Err(unsupported("Kaitai cannot tell where this field ends; give it a length"));
    }
    Ok(())
}

/// The condition for an optional field that has an `if`, a `starts_with` or a magic.
fn presence(body: &mut Body, site: &Site<'_>) -> Result<Option<String>> {
    let member = site.member;
    let id = identifier(member.name);
    let ahead = format!("before_{id}");
    let test = match (member.condition, member.starts_with) {
        (Some(condition), _) => return site.scope.condition(condition).map(Some),
        (None, Some(range)) => body.next_is_within(&ahead, range),
        (None, None) if member.magic.is_empty() => return Ok(None),
        (None, None) => body.next_is(&ahead, &member.magic_marker, &site.order)?,
    };
    let name = format!("has_{id}");
    body.define(&name, &test);
    Ok(Some(name))
}

/// The condition for an optional field that has none of those.
fn is_anything_left(holder: &Holder<'_>, index: usize) -> String {
    match holder.trailer(index) {
        0 => "not _io.eof".into(),
        trailer => format!("_io.size - _io.pos > {trailer}"),
    }
}

fn doc(record: &Record, member: &Member, own_note: Option<String>) -> String {
    let notes = [member.doc.into()]
        .into_iter()
        .chain(words::role(record, member))
        .chain(words::limits(member))
        .chain(words::mapping(member))
        .chain(own_note);
    words::one_line(notes.collect::<Vec<_>>().join(" ").trim())
}

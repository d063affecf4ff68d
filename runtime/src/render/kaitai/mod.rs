//! A declaration as a Kaitai Struct description.
//!
//! Kaitai cannot look ahead or remember a position as such. An instance does both: it is evaluated
//! when it is first used, and reading one at `_io.pos` leaves the position as it was.

mod expr;
mod fields;
mod yaml;

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use heck::ToSnakeCase;
use serde_json::{Map, Value, json};

use super::words;
use crate::schema::{Bitfield, Choice, Record, Shape};
use crate::{Error, ErrorKind, Format, Result};

/// The text of a `.ksy` file, whose type is called `id`, that reads what `T` declares.
///
/// Checksums and limits are described, not checked. Bit-coded commands, base64 and LZ4 are opaque
/// bytes, and their fields say so.
///
/// # Errors
/// [`ErrorKind::Unsupported`], with the field, for an expression outside the portable subset.
pub fn kaitai<T: Format>(id: &str) -> Result<String> {
    let mut export = Export::default();
    let root = export.declared(&T::schema())?;
    let mut file = Map::from_iter([(
        "meta".into(),
        json!({ "id": id.to_snake_case(), "ks-version": "0.10", "encoding": "ISO-8859-1" }),
    )]);
    let Some(Value::Object(body)) = export.types.get(&root).cloned() else {
        return Err(unsupported("only a struct or an enum with fields can be exported"));
    };
    file.extend(body);
    if !export.is_recursive {
        export.types.shift_remove(&root);
    }
    file.extend([("types".into(), export.types.into()), ("enums".into(), export.enums.into())]);
    Ok(yaml::document(&file))
}

fn unsupported(message: impl core::fmt::Display) -> Error {
    Error::new(ErrorKind::Unsupported, message)
}

#[derive(Default)]
struct Export {
    types: Map<String, Value>,
    enums: Map<String, Value>,
    /// Whether some type contains itself.
    is_recursive: bool,
}

/// A type that is being described.
#[derive(Default)]
struct Body {
    name: String,
    seq: Vec<Value>,
    instances: Map<String, Value>,
}

impl Body {
    fn literal(&mut self, id: &str, bytes: &[u8], condition: Option<&String>) {
        if !bytes.is_empty() {
            self.seq.push(json!({ "id": id, "contents": bytes, "if": condition }));
        }
    }

    /// A condition that holds if `bytes` come next. The instance `name` looks ahead for it.
    fn next_is(&mut self, name: &str, bytes: &[u8]) -> String {
        let len = bytes.len();
        self.instances.insert(name.into(), json!({ "pos": "_io.pos", "size": len }));
        format!("(_io.size - _io.pos >= {len} and {name} == {bytes:?})")
    }

    /// Remembers the present position in the instance `name`.
    fn mark(&mut self, name: &str) {
        if self.instances.insert(name.into(), json!({ "value": "_io.pos" })).is_none() {
            self.seq.push(json!({ "size": 0, "if": format!("{name} < 0") }));
        }
    }

    fn into_type(self, doc: &str, params: &[&str]) -> Value {
        let params: Vec<_> =
            params.iter().map(|name| json!({ "id": name, "type": "s8" })).collect();
        json!({ "doc": words::one_line(doc), "params": params, "seq": self.seq, "instances": self.instances })
    }
}

fn call(name: &str, args: &[impl AsRef<str>]) -> String {
    let args: Vec<_> = args.iter().map(AsRef::as_ref).collect();
    if args.is_empty() { name.into() } else { format!("{name}({})", args.join(", ")) }
}

impl Export {
    /// Describes a declared type, once, and gives its name.
    fn declared(&mut self, shape: &Shape) -> Result<String> {
        let name = words::identity(shape).to_snake_case();
        if let Some(known) = self.types.get(&name) {
            self.is_recursive |= known.is_null();
            return Ok(name);
        }
        self.types.insert(name.clone(), Value::Null);
        let (mut body, terminator) = match shape {
            Shape::Struct(record) => (self.record(&name, record)?, record.terminator),
            Shape::Enum(choice) => (self.choice(&name, choice)?, choice.terminator),
            Shape::Bitfield(layout) => (self.bitfield(layout), None),
            _ => return Err(unsupported("only a struct or an enum can be exported")),
        };
        if let Some(terminator) = terminator {
            let content = format!("{name}_content");
            self.types
                .insert(content.clone(), core::mem::take(&mut body).into_type("", shape.params()));
            body.seq.push(json!({ "id": "content", "type": call(&content, shape.params()), "terminator": terminator, "consume": false }));
            body.literal("end", &[terminator], None);
        }
        self.types.insert(name.clone(), body.into_type(shape.doc(), shape.params()));
        Ok(name)
    }

    fn record(&mut self, name: &str, record: &Record) -> Result<Body> {
        let mut body = Body { name: name.into(), ..Body::default() };
        fields::mark_runs(&mut body, record, None);
        body.literal("magic", record.magic, None);
        for (index, member) in record.members.iter().enumerate() {
            fields::mark_runs(&mut body, record, Some(index));
            self.member(&mut body, record, index).map_err(|error| error.within(member.name))?;
        }
        Ok(body)
    }

    fn choice(&mut self, name: &str, choice: &'static Choice) -> Result<Body> {
        let mut body = Body::default();
        if let Some(repr) = choice.repr {
            let mut value = self.value(&Shape::Enum(choice), repr, &[], name)?;
            value.insert("id".into(), "value".into());
            body.seq.push(value.into());
            return Ok(body);
        }
        let mut selector = String::new();
        for (index, variant) in choice.variants.iter().enumerate() {
            let mut tests = Vec::new();
            if !variant.magic.is_empty() {
                tests.push(body.next_is(&format!("next_{}", variant.magic.len()), variant.magic));
            }
            if let Some((min, max)) = variant.starts_with {
                body.instances
                    .insert("next_byte".into(), json!({ "pos": "_io.pos", "type": "u1" }));
                tests.push(format!("(not _io.eof and next_byte >= {min} and next_byte <= {max})"));
            }
            tests.extend(
                variant
                    .condition
                    .map(|condition| expr::condition(condition, variant))
                    .transpose()?,
            );
            let test = if tests.is_empty() { "true".into() } else { tests.join(" and ") };
            selector += &format!("{test} ? {index} : ");
            let variant_type = format!("{name}_as_{}", variant.name);
            let described =
                self.record(&variant_type, variant).map_err(|error| error.within(variant.name))?;
            self.types
                .insert(variant_type.clone(), described.into_type(variant.doc, choice.params));
            body.seq.push(json!({ "id": variant.name, "type": call(&variant_type, choice.params), "if": format!("variant == {index}") }));
        }
        body.instances.insert(
            "variant".into(),
            json!({ "value": selector + "-1", "doc": "The index of the first variant that fits." }),
        );
        Ok(body)
    }

    fn bitfield(&mut self, layout: &Bitfield) -> Body {
        let order = if layout.big_endian { "be" } else { "le" };
        let field = |field: &crate::schema::Bits| {
            let names = field.names.map(|choice| self.names(choice));
            json!({ "id": field.name, "type": format!("b{}{order}", field.width), "enum": names, "doc": words::one_line(field.doc) })
        };
        let mut seq: Vec<_> = layout.fields.iter().map(field).collect();
        if layout.big_endian {
            seq.reverse();
        }
        Body { seq, ..Body::default() }
    }

    /// Describes the names of an enum with a `repr`, and gives their own.
    fn names(&mut self, choice: &Choice) -> String {
        let name = format!("{}_value", choice.name.to_snake_case());
        let values = choice
            .variants
            .iter()
            .map(|variant| (variant.number.unwrap_or(0).to_string(), variant.name));
        self.enums.insert(name.clone(), values.collect());
        name
    }
}

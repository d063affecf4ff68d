//! The attributes and instances of one Kaitai type.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use heck::ToSnakeCase;
use serde_json::{Map, Value, json};

use super::site::{ByteOrder, Input};
use super::unsupported;
use crate::Result;
use crate::render::words;
use crate::schema::Marker;

/// The keys that say how Kaitai reads one value.
pub(super) type Attribute = Map<String, Value>;

pub(super) fn attribute(value: Value) -> Attribute {
    if let Value::Object(keys) = value { keys } else { Map::new() }
}

/// The name of a field or parameter as Kaitai allows it: in lower case, and starting with a letter.
pub(super) fn identifier(name: &str) -> String {
    match name.chars().next() {
        Some('[') => format!("item_{}", name.trim_matches(['[', ']'])),
        Some('_') => format!("unused{}", name.to_lowercase()),
        _ if name.contains(char::is_uppercase) => name.to_snake_case(),
        _ => name.into(),
    }
}

/// The type `name` with its arguments.
pub(super) fn call(name: &str, inputs: &[Input]) -> String {
    let values: Vec<_> = inputs.iter().map(|input| &*input.value).collect();
    if values.is_empty() { name.into() } else { format!("{name}({})", values.join(", ")) }
}

/// A type that is being described.
#[derive(Default)]
pub(super) struct Body {
    pub seq: Vec<Value>,
    pub instances: Map<String, Value>,
}

impl Body {
    pub fn push(&mut self, id: &str, keys: Attribute) {
        let mut field = attribute(json!({ "id": id }));
        field.extend(keys);
        self.seq.push(field.into());
    }

    /// Adds an instance that is the value of an expression.
    pub fn define(&mut self, name: &str, expression: &str) {
        self.instances.insert(name.into(), json!({ "value": expression }));
    }

    pub fn literal(&mut self, id: &str, bytes: &[u8], condition: Option<&str>) {
        if !bytes.is_empty() {
            self.seq.push(json!({ "id": id, "contents": bytes, "if": condition }));
        }
    }

    /// Adds fixed bytes that may depend on the byte order.
    pub fn marker(
        &mut self,
        id: &str,
        marker: &Marker,
        order: &ByteOrder,
        condition: Option<&str>,
    ) -> Result<()> {
        match order.known_bytes(marker) {
            Some(bytes) => self.literal(id, bytes, condition),
            None => {
                let valid = json!({ "eq": order.spell(marker)? });
                let size = marker_len(marker);
                self.seq.push(json!({ "id": id, "size": size, "valid": valid, "if": condition }));
            }
        }
        Ok(())
    }

    /// A condition that holds if `marker` comes next. The instance `name` looks ahead for it.
    pub fn next_is(&mut self, name: &str, marker: &Marker, order: &ByteOrder) -> Result<String> {
        let len = marker_len(marker);
        self.instances.insert(name.into(), json!({ "pos": "_io.pos", "size": len }));
        Ok(format!("(_io.size - _io.pos >= {len} and {name} == {})", order.spell(marker)?))
    }

    /// A condition that holds if the next byte is in a range. The instance `name` looks ahead.
    pub fn next_is_within(&mut self, name: &str, (min, max): (u8, u8)) -> String {
        self.instances.insert(name.into(), json!({ "pos": "_io.pos", "type": "u1" }));
        format!("(not _io.eof and {name} >= {min} and {name} <= {max})")
    }

    /// Remembers in the instance `name` the position that `expression` gives at this point.
    pub fn remember(&mut self, name: &str, expression: &str) {
        if !self.instances.contains_key(name) {
            self.define(name, expression);
            self.seq.push(json!({ "size": 0, "if": format!("{name} < 0") }));
        }
    }

    pub fn into_type(self, doc: &str, inputs: &[Input]) -> Result<Value> {
        self.check_names(inputs)?;
        let param = |input: &Input| json!({ "id": input.name, "type": input.type_name });
        Ok(json!({
            "doc": words::one_line(doc),
            "params": inputs.iter().map(param).collect::<Vec<_>>(),
            "seq": self.seq,
            "instances": self.instances,
        }))
    }

    fn check_names(&self, inputs: &[Input]) -> Result<()> {
        let fields = self.seq.iter().filter_map(|field| field["id"].as_str());
        let params = inputs.iter().map(|input| &*input.name);
        let instances = self.instances.keys().map(String::as_str);
        let mut seen = BTreeSet::new();
        for name in fields.chain(params).chain(instances) {
            if !name.is_ascii() {
                return Err(unsupported(format_args!("Kaitai allows only ASCII in `{name}`")));
            }
            if !seen.insert(name) {
                let message = format_args!("two things would be called `{name}`; rename the field");
                return Err(unsupported(message));
            }
        }
        Ok(())
    }
}

pub(super) fn marker_len(marker: &Marker) -> usize {
    marker.bytes(binrw::Endian::Little).len()
}

//! A declaration as a Kaitai Struct description.
//!
//! Kaitai cannot look ahead or remember a position as such. An instance does both: it is evaluated
//! when it is first used, and reading one at `_io.pos` leaves the position as it was.

mod arithmetic;
mod body;
mod expr;
mod extents;
mod fields;
mod held;
mod lists;
mod notations;
mod origin;
mod range;
mod refusals;
mod site;
mod sizes;
mod stream;
mod targets;
mod types;
mod uses;
mod values;
mod wrappers;
mod yaml;

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use heck::ToSnakeCase;
use serde_json::{Map, Value, json};

use self::site::Site;
use self::types::Described;
use crate::schema::Shape;
use crate::{Error, ErrorKind, Format, Result};

/// The text of a `.ksy` file, whose type is called `id`, that reads what `T` declares.
///
/// Checksums, limits and assertions are described, not checked. Bit-coded commands, base64, LZ4,
/// bare deflate, ciphers, 128-bit numbers and text in an alphabet of your own are opaque bytes, and
/// their fields say so. A field with a `map` has the value that is stored. `Copies` are a list, of
/// which none is chosen. Each of them, and a `Slot`, is bytes with an instance `content`.
///
/// The fields that an offset places are in an instance that is named after it: `at_offset` for a
/// field `offset`. Tables, and targets that reach to the next one, are refused.
///
/// The description computes with the integers of the language that it is compiled to. In
/// JavaScript these have 53 bits, and only 32 in `&`, `|`, `^` and in shifts by a field. The schema
/// does not tell the type of an `import` or a constant. So `<<` on one loses no bits, and
/// `count_ones` takes it to be positive, unless `as` gives the type.
///
/// The schema does not show a `Box`. So the description leaves room for a boxed struct of a fixed size
/// after an optional field, and then reads some files that are too short for our reader.
///
/// # Errors
/// [`ErrorKind::Unsupported`], with the field and the cause, for all else that Kaitai would read
/// differently, such as an expression outside the portable subset or a notation of your own.
pub fn kaitai<T: Format>(id: &str) -> Result<String> {
    let mut export = Export::default();
    let shape = T::schema();
    let (root, _) = export.describe(&shape, &Site::root(&shape))?;
    // Such a root is described twice, so Kaitai could not tell the `_parent` of its targets.
    if export.is_recursive && matches!(shape, Shape::Struct(it) if !targets::of(it).is_empty()) {
        return Err(unsupported(
            "this type has an offset and contains itself; export a struct that holds it",
        ));
    }
    let mut file = Map::from_iter([(
        "meta".into(),
        json!({ "id": id.to_snake_case(), "ks-version": "0.10", "encoding": "ISO-8859-1" }),
    )]);
    file.extend(body::attribute(export.types[&root].clone()));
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
    /// The names of all types and enums, which share one namespace in most target languages.
    names: BTreeSet<String>,
    described: Vec<Described>,
    /// The enums with a `repr`, each with the name of its values.
    numbered: Vec<(Shape, String)>,
    /// The types that many fields share: the name that each asked for, and the one that it got.
    shared: Vec<(String, String)>,
    /// Whether the root contains itself.
    is_recursive: bool,
}

impl Export {
    /// Takes the name `wanted` for a type or an enum, with a number after it if it is taken.
    fn new_name(&mut self, wanted: &str) -> String {
        let mut name = String::from(wanted);
        let mut number = 1;
        while !self.names.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }

    /// The name of a type that many fields share. `describe` gets that name, and runs only once.
    fn shared_type(
        &mut self,
        wanted: &str,
        describe: impl FnOnce(&str) -> Result<Value>,
    ) -> Result<String> {
        if let Some((_, name)) = self.shared.iter().find(|(known, _)| known == wanted) {
            return Ok(name.clone());
        }
        let name = self.new_name(wanted);
        self.types.insert(name.clone(), describe(&name)?);
        self.shared.push((wanted.into(), name.clone()));
        Ok(name)
    }
}

//! Values behind a cipher or a stream of compressed bytes, in a slot, in copies or in chains.

use alloc::format;

use serde_json::json;

use super::body::{Body, attribute};
use super::held::{Held, Reading};
use super::site::Site;
use super::values::opaque;
use super::{Export, sizes, unsupported};
use crate::Result;
use crate::schema::{Shape, Wrapper};

impl Export {
    pub(super) fn wrapped(
        &mut self,
        wrapper: Wrapper,
        inner: &Shape,
        site: &Site<'_>,
    ) -> Result<Reading> {
        match wrapper {
            Wrapper::Stream("zlib") => self.inflated(inner, site),
            Wrapper::Stream(name) => Ok(opaque(name)),
            Wrapper::Cipher { name, .. } => Ok(enciphered(name, inner)),
            Wrapper::Copies(count) => self.copies(count, inner, site),
            Wrapper::Slot => self.optional_value(inner, site),
            Wrapper::Chains(_) => {
                Err(unsupported("Kaitai cannot join linked blocks, as `Chains` does"))
            }
        }
    }

    /// A type that reads all its bytes as they are, and parses them only when its `content` is used.
    fn on_demand(
        &mut self,
        name: &str,
        held: &'static str,
        inner: &Shape,
        site: &Site<'_>,
    ) -> Result<Reading> {
        let read = |export: &mut Self, body: &mut Body, site: &Site<'_>| {
            let mut keys = attribute(json!({ "pos": 0 }));
            keys.extend(export.value(inner, site)?.keys);
            body.instances.insert("content".into(), keys.into());
            Ok(Reading { keys: attribute(json!({ "size-eos": true })), held: Held::Unusable(held) })
        };
        self.wrapper(name, "bytes", inner, &site.isolated(), read)
    }

    fn optional_value(&mut self, inner: &Shape, site: &Site<'_>) -> Result<Reading> {
        let mut slot = self.on_demand("room", "a `Slot`, which may hold no value", inner, site)?;
        slot.keys.extend(attribute(match sizes::of_shape(inner) {
            Some(size) => json!({ "size": size }),
            None => json!({ "size-eos": true }),
        }));
        let doc = "The `content` of a slot that is blank or damaged may fail to parse.";
        slot.keys.insert("doc".into(), doc.into());
        Ok(slot)
    }

    fn copies(&mut self, count: usize, inner: &Shape, site: &Site<'_>) -> Result<Reading> {
        let Some(size) = sizes::of_shape(inner) else {
            return Err(unsupported("only `Copies` of a fixed size can be exported"));
        };
        let held = "`Copies`, of which Kaitai cannot choose one";
        let mut copies = self.on_demand("copy", held, inner, site)?;
        copies.keys.extend(attribute(json!({
            "size": size,
            "repeat": "expr",
            "repeat-expr": count,
            "doc": "Kaitai does not tell which copy counts. The `content` of one that is erased or \
                    damaged may fail to parse.",
        })));
        Ok(copies)
    }
}

fn enciphered(cipher: &str, inner: &Shape) -> Reading {
    let mut bytes = opaque(&format!("the cipher \"{cipher}\""));
    if let Some(size) = sizes::of_shape(inner) {
        bytes.keys.shift_remove("size-eos");
        bytes.keys.insert("size".into(), size.into());
    }
    bytes
}

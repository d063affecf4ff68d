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
            Wrapper::Slot => Err(unsupported(
                "Kaitai cannot try a value and keep its bytes if that fails, as a `Slot` does",
            )),
            Wrapper::Chains(_) => {
                Err(unsupported("Kaitai cannot join linked blocks, as `Chains` does"))
            }
        }
    }

    /// Any copy may be erased or damaged, so each is read as bytes, and parsed only on demand.
    fn copies(&mut self, count: usize, inner: &Shape, site: &Site<'_>) -> Result<Reading> {
        let Some(size) = sizes::of_shape(inner) else {
            return Err(unsupported("only `Copies` of a fixed size can be exported"));
        };
        let read = |export: &mut Self, body: &mut Body, site: &Site<'_>| {
            let mut keys = attribute(json!({ "pos": 0 }));
            keys.extend(export.value(inner, site)?.keys);
            body.instances.insert("content".into(), keys.into());
            let held = Held::Unusable("`Copies`, of which Kaitai cannot choose one");
            Ok(Reading { keys: attribute(json!({ "size-eos": true })), held })
        };
        let mut copies = self.wrapper("copy", "bytes", inner, &site.isolated(), read)?;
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

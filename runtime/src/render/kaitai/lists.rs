//! Lists, and the types that put a separator or a look at the end mark around each item.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;

use serde_json::{Value, json};

use super::body::{Body, attribute, call};
use super::expr::Scope;
use super::held::{Held, Reading};
use super::site::{Input, Site};
use super::{Export, stream, unsupported};
use crate::Result;
use crate::schema::{Shape, Wrapper};

/// Whether a list of `item` at `site` is plain bytes.
pub(super) fn is_byte_string(item: &Shape, site: &Site<'_>) -> bool {
    let member = site.member;
    let has_plain_items = site.is_item || (member.delimiter.is_empty() && member.last.is_none());
    item.is_byte() && member.range.is_none() && has_plain_items
}

/// What stands around each item of a list.
#[derive(Clone, Copy)]
enum Entry {
    Plain,
    /// A separator follows it, unless the stream ends.
    BeforeSeparator(&'static [u8]),
    /// A separator precedes it, unless it is the first. So an empty item can be the last.
    AfterSeparator(&'static [u8]),
    /// It is there unless the end mark is.
    UnlessEnd,
}

impl Entry {
    fn of(item: &Shape, site: &Site<'_>) -> Self {
        let member = site.member;
        let is_counted = site.count.is_some();
        let takes_rest = !is_counted && member.last.is_none();
        match member.delimiter {
            _ if site.is_item => Self::Plain,
            [] if takes_rest && !member.end.is_empty() && !item.is_byte() => Self::UnlessEnd,
            [] => Self::Plain,
            bytes if takes_rest && !stream::may_take_rest(item) => Self::BeforeSeparator(bytes),
            bytes => Self::AfterSeparator(bytes),
        }
    }
}

impl Export {
    pub(super) fn list(
        &mut self,
        item: &Shape,
        len: Option<usize>,
        site: &Site<'_>,
    ) -> Result<Reading> {
        // The directives of a field are for a `Vec`, and never for an array.
        let site = &Site { is_item: site.is_item || len.is_some(), ..site.clone() };
        let count = len.map(Value::from).or_else(|| site.count.clone().map(Value::from));
        if is_byte_string(item, site) {
            let keys = count.map_or(json!({ "size-eos": true }), |size| json!({ "size": size }));
            return Ok(Reading { keys: attribute(keys), held: Held::Bytes });
        }
        if stream::is_opaque(item) {
            return Err(unsupported("Kaitai cannot tell where an item ends; give each a length"));
        }
        let entry = Entry::of(item, site);
        let Reading { mut keys, held } = self.entry(entry, item, &site.item())?;
        let last = site.member.last.filter(|_| !site.is_item);
        let until = |condition: String| json!({ "repeat": "until", "repeat-until": condition });
        keys.extend(attribute(match (count, last, entry) {
            (Some(_), Some(_), _) => {
                return Err(unsupported("a list with both a count and `last` cannot be exported"));
            }
            (Some(count), ..) => json!({ "repeat": "expr", "repeat-expr": count }),
            (_, Some(last), _) => {
                until(Scope { item: Some(&held), position: None, ..site.scope }.condition(last)?)
            }
            (.., Entry::UnlessEnd) => until("_.is_end".into()),
            _ => json!({ "repeat": "eos" }),
        }));
        let list = if let Entry::UnlessEnd = entry { Held::EndedList } else { Held::List };
        Ok(Reading { keys, held: list(Box::new(held)) })
    }

    /// Reads one item with what stands around it. `site` is that of the item.
    fn entry(&mut self, entry: Entry, item: &Shape, site: &Site<'_>) -> Result<Reading> {
        if matches!(entry, Entry::Plain) && !is_repeated(item, site) {
            return self.value(item, site);
        }
        let inside = site.inside(item);
        let mut inputs = site.inputs(item);
        let mut body = Body::default();
        let mut doc = "";
        let Reading { mut keys, held } = match entry {
            Entry::AfterSeparator(separator) => {
                inputs.push(Input::number("item_index", "_index"));
                body.literal("separator", separator, Some("item_index > 0"));
                self.separated(&mut body, item, &inside, separator)?
            }
            _ => self.value(item, &inside)?,
        };
        if let Entry::UnlessEnd = entry {
            let is_mark = body.next_is("ahead", &site.member.end_marker, &inside.order)?;
            body.define("is_end", &format!("_io.eof or {is_mark}"));
            keys.insert("if".into(), "not is_end".into());
            doc = "The last entry of the list has no item, and stands for the end mark.";
        }
        body.push("item", keys);
        if let Entry::BeforeSeparator(separator) = entry {
            body.literal("separator", separator, Some("not _io.eof"));
        }
        let name = self.new_name(&site.hint);
        self.types.insert(name.clone(), body.into_type(doc, &inputs)?);
        let keys = attribute(json!({ "type": call(&name, &inputs) }));
        Ok(Reading { keys, held: held.inside("item") })
    }

    /// An item that would take the rest gets what comes before the next separator.
    fn separated(
        &mut self,
        body: &mut Body,
        item: &Shape,
        site: &Site<'_>,
        separator: &'static [u8],
    ) -> Result<Reading> {
        if !stream::may_take_rest(item) {
            return self.value(item, site);
        }
        if site.reserve > 0 {
            return Err(unsupported(
                "its last item ends at a separator or before the fields that follow, and Kaitai \
                 cannot look for both; give the list a length",
            ));
        }
        let extent = self.up_to(body, "search", separator, 1)?;
        self.confined(item, site, extent)
    }
}

/// Whether an item is read by a `repeat` of its own, of which an attribute can have only one.
fn is_repeated(item: &Shape, site: &Site<'_>) -> bool {
    match item {
        Shape::List(inner, _) => !is_byte_string(inner, site),
        Shape::View(inner) => is_repeated(inner, site),
        Shape::Wrapped(Wrapper::Copies(_), _) => true,
        _ => false,
    }
}

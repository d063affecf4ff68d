//! The keys that read one value of each layout.

use alloc::format;

use binrw::Endian;
use serde_json::{Value, json};

use super::body::attribute;
use super::held::{Held, Reading};
use super::origin::Origin;
use super::range::Values;
use super::site::{ByteOrder, Site};
use super::{Export, extents, stream, unsupported};
use crate::Result;
use crate::expression::Kind;
use crate::schema::{Choice, Member, Order, Shape, TextForm};

/// The encodings that Kaitai knows by the same names as we do.
const ENCODINGS: [&str; 5] = ["UTF-8", "ISO-8859-1", "UTF-16LE", "UTF-16BE", "Shift_JIS"];

/// Whether Kaitai reads it as one of its own types of a fixed length.
pub(super) fn is_built_in(shape: &Shape) -> bool {
    use Shape::{Bool, Enum, Float, Integer, NonZero, PaddedText, Text, Unicode};

    match shape {
        Enum(choice) => bare_repr(choice).is_some_and(|repr| is_built_in(&(repr.shape)())),
        Integer { .. } | NonZero { .. } | Float(_) | Bool | Unicode => true,
        _ => matches!(shape, Text(Some(_)) | PaddedText { .. }),
    }
}

/// The number that an enum is stored as, unless the enum needs a type around that.
fn bare_repr(choice: &Choice) -> Option<&'static Member> {
    choice.repr.filter(|_| choice.terminator.is_none() && !matches!(choice.order, Order::If(..)))
}

fn reading(keys: Value, held: Held) -> Reading {
    Reading { keys: attribute(keys), held }
}

pub(super) fn opaque(what: &str) -> Reading {
    let keys = json!({ "size-eos": true, "doc": format!("Opaque: Kaitai cannot decode {what}.") });
    reading(keys, Held::Unusable("bytes that Kaitai cannot decode"))
}

impl Export {
    /// Reads a value of `shape`, which takes the rest of the stream if it is open.
    pub(super) fn value(&mut self, shape: &Shape, site: &Site<'_>) -> Result<Reading> {
        if site.reserve > 0 && stream::is_rest(shape) && !has_last_item(shape, site) {
            return self.before_trailer(shape, site);
        }
        let order = &site.order;
        Ok(match *shape {
            Shape::Integer { bytes, signed } | Shape::NonZero { bytes, signed } => {
                integer(bytes, signed, order)?
            }
            Shape::Bool => {
                reading(json!({ "type": "u1", "doc": "0 or 1." }), Held::Number(Values::TRUTH))
            }
            Shape::Unicode => {
                let mut number = integer(4, false, order)?;
                number.keys.insert("doc".into(), "The number of a Unicode character.".into());
                number
            }
            Shape::Float(bytes) => {
                reading(json!({ "type": primitive('f', bytes, order)? }), Held::Unusable("a float"))
            }
            Shape::Digits { radix, width, signed } => self.digits(radix, width, signed)?,
            Shape::Number(form) => self.notation(form, order)?,
            Shape::Text(None) => reading(json!({ "type": "str", "size-eos": true }), Held::Text),
            Shape::Text(Some(bytes)) => {
                reading(json!({ "type": "str", "size": bytes }), Held::Text)
            }
            Shape::PaddedText { bytes, left: true, .. } => reading(
                json!({ "type": "str", "size": bytes }),
                Held::Unusable("text that is filled on the left"),
            ),
            Shape::PaddedText { bytes, fill, .. } => {
                reading(json!({ "type": "str", "size": bytes, "pad-right": fill }), Held::Text)
            }
            Shape::EncodedText(form) => encoded_text(form),
            Shape::Part(bytes) => reading(json!({ "size": bytes }), Held::Unusable("a `Part`")),
            Shape::Padding | Shape::Filler => {
                reading(json!({ "size-eos": true }), Held::Unusable("padding"))
            }
            Shape::Region => reading(json!({ "size-eos": true }), Held::Unusable("a `Region`")),
            Shape::List(item, len) => self.list(item, len, site)?,
            Shape::Enum(choice) if let Some(repr) = bare_repr(choice) => {
                self.numbered(choice, repr, order)?
            }
            Shape::Layer("zlib", inner) => self.inflated(inner, site)?,
            Shape::Layer(name, _) => opaque(name),
            Shape::Wrapped(wrapper, inner) => self.wrapped(wrapper, inner, site)?,
            Shape::View(inner) => {
                // Our reader does not parse a view, so it follows no offset out of one.
                let origin = Origin::default().in_substream();
                let reading = self.value(inner, &Site { origin, ..site.clone() })?;
                Reading { held: Held::Unusable("a `View`"), ..reading }
            }
            Shape::Commands(_) => opaque("bit-coded commands, nor tell where they end"),
            Shape::Foreign => opaque("what only binrw describes"),
            Shape::Struct(_) | Shape::Enum(_) | Shape::Bitfield(_) => self.declared(shape, site)?,
        })
    }

    /// Reads a value that takes all but the fixed fields after it.
    fn before_trailer(&mut self, shape: &Shape, site: &Site<'_>) -> Result<Reading> {
        if stream::counts_bytes_left(shape) {
            return Err(unsupported(
                "its items use `bytes_left`, which in Kaitai would not count the fields after the \
                 list; give the list a length",
            ));
        }
        self.confined(shape, site, attribute(json!({ "size": extents::rest(site.reserve) })))
    }

    pub(super) fn inflated(&mut self, inner: &Shape, site: &Site<'_>) -> Result<Reading> {
        let mut keys = match inner {
            Shape::Struct(_) | Shape::Enum(_) => self.declared(inner, &site.isolated())?.keys,
            _ => Default::default(),
        };
        keys.extend(attribute(json!({ "size-eos": true, "process": "zlib" })));
        Ok(Reading { keys, held: Held::Unusable("a compressed value") })
    }

    /// Reads an enum that is stored as the number `repr`.
    pub(super) fn numbered(
        &mut self,
        choice: &'static Choice,
        repr: &Member,
        order: &ByteOrder,
    ) -> Result<Reading> {
        let order = repr.order.fixed().map_or_else(|| order.clone(), ByteOrder::Fixed);
        let Reading { mut keys, held } = self.value(&(repr.shape)(), &Site::plain(order))?;
        let names = self.names(choice);
        let exact = |values| Held::Number(Values { kind: Some(Kind::Exact), ..values });
        // Kaitai cannot name the values of a type that is chosen at run time.
        if let (Held::Number(values), true) =
            (&held, keys.get("type").is_some_and(Value::is_string))
        {
            keys.insert("enum".into(), names.into());
            return Ok(Reading { keys, held: exact(*values).inside("to_i") });
        }
        keys.insert("doc".into(), format!("Its values are those of the enum {names}.").into());
        let held = match held {
            Held::Number(values) => exact(values),
            Held::Inside(name, number) if let Held::Number(values) = *number => {
                exact(values).inside(name)
            }
            other => other,
        };
        Ok(Reading { keys, held })
    }
}

/// Whether this is a list whose directives say which item is the last.
fn has_last_item(shape: &Shape, site: &Site<'_>) -> bool {
    let member = site.member;
    let has_own_end = site.count.is_some() || member.last.is_some() || !member.end.is_empty();
    matches!(shape, Shape::List(..)) && !site.is_item && has_own_end
}

fn integer(bytes: usize, signed: bool, order: &ByteOrder) -> Result<Reading> {
    if bytes > 8 {
        let keys = json!({ "size": bytes, "doc": "Opaque: Kaitai has no numbers of 128 bits." });
        return Ok(reading(keys, Held::Unusable("a number of 128 bits")));
    }
    let keys = json!({ "type": primitive(if signed { 's' } else { 'u' }, bytes, order)? });
    Ok(reading(keys, Held::Number(Values::of_integer(bytes as u32 * 8, signed))))
}

/// One of Kaitai's types of numbers, or a choice between two.
fn primitive(letter: char, bytes: usize, order: &ByteOrder) -> Result<Value> {
    let name =
        |endian| format!("{letter}{bytes}{}", if endian == Endian::Big { "be" } else { "le" });
    Ok(match order {
        _ if bytes == 1 => format!("{letter}1").into(),
        ByteOrder::Chosen(is_big) => json!({
            "switch-on": is_big,
            "cases": { "1": name(Endian::Big), "_": name(Endian::Little) },
        }),
        _ => order.select(name)?.into(),
    })
}

fn encoded_text(form: &TextForm) -> Reading {
    if !ENCODINGS.contains(&form.name) {
        return opaque(&format!("text in {}", form.name));
    }
    reading(json!({ "type": "str", "encoding": form.name, "size-eos": true }), Held::DecodedText)
}

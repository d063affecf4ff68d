//! A command stream as the field of a declared type, and its spans.

use alloc::format;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::parts::Parts;
use super::{Decoder, Model, MruCodec};
use crate::Format;
use crate::field::*;
use crate::span::{Span, Status, Value, item_name};

/// A command can be two bits long and its spans take a kilobyte, so their number needs a bound.
const MOST_EXPANDED: usize = 20_000;

/// A well-formed stream of the commands `C`, as a field or on its own.
///
/// [`examine`](Format::examine) gives a span to every code and argument of the first 20,000 commands,
/// and one folded span to the rest. In JSON it is bytes.
pub struct Commands<C> {
    bytes: Vec<u8>,
    set: PhantomData<fn() -> C>,
}

impl<C: MruCodec> Commands<C> {
    /// The stream's bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The commands.
    pub fn decoder(&self) -> Decoder<'_, C> {
        Decoder::new(&self.bytes)
    }
}

impl<C: MruCodec> Format for Commands<C> {}

#[diagnostic::do_not_recommend]
impl<C: MruCodec> Field for Commands<C> {
    const SHAPE: Shape = Shape::Commands(C::SCHEMA);

    fn blank() -> Option<Self> {
        Some(Self { bytes: Vec::new(), set: PhantomData })
    }

    fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
        let start = reader.position();
        let base = start as u64 * 8;
        let len = reader.rest_len(site.reserve);
        let is_examining = reader.is_examining();
        let mut decoder = Decoder::<C>::new(reader.peek(len));
        let mut spans = Vec::new();
        // How many commands there are up to the last one without a span, and where that one ends.
        let mut folded = None;
        let outcome = loop {
            let index = decoder.decoded();
            let model = decoder.model();
            let first = decoder.bit_position() as u64;
            let Some(result) = decoder.next() else { break Ok(()) };
            let bits = base + first..base + decoder.bit_position() as u64;
            if is_examining && index >= MOST_EXPANDED && result.is_ok() {
                folded = Some((index + 1, bits.end));
            } else if is_examining {
                let mut span = Span::of_bits(item_name(index), "", bits);
                if let Ok(coded) = &result {
                    coded
                        .command
                        .with_parts(|parts| describe(&mut span, model, parts, coded.widenings));
                }
                spans.push(span);
            }
            if let Err(error) = result {
                break Err(error.shifted(start as u64));
            }
        };
        if let Some((count, end)) = folded {
            let bits = spans[MOST_EXPANDED - 1].bit_end()..end;
            let mut span = Span::of_bits(format!("[{MOST_EXPANDED}..{count}]"), "", bits);
            span.status = Status::Folded;
            span.meaning = Some(format!("{} more commands; not expanded", count - MOST_EXPANDED));
            spans.insert(MOST_EXPANDED, span);
        }
        let len = decoder.bit_position().div_ceil(8);
        reader.describe(|stream| stream.fields = spans);
        let bytes = reader.take(len)?;
        outcome.map(|()| Self { bytes: bytes.into(), set: PhantomData })
    }

    fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
        writer.put(&self.bytes)?;
        let ends =
            |command: &C::At<'_>| command.with_parts(|parts| C::SCHEMA.commands[parts.index].ends);
        match self.decoder().last() {
            Some(Ok(last)) if ends(&last.command) => {}
            _ if C::SCHEMA.open_ended => writer.took_rest(&site),
            _ => return Err(Error::new(ErrorKind::Inconsistent, "the stream has no end command")),
        }
        Ok(())
    }

    #[cfg(feature = "json")]
    fn to_json_value(&self, site: Site<'_>) -> Json {
        self.bytes.to_json_value(site)
    }

    #[cfg(feature = "json")]
    fn from_json_value(json: &Json, _: Site<'_>, _: Nesting) -> Result<Self> {
        Self::from_bytes(&crate::json::fields::bytes(json)?)
    }

    #[cfg(feature = "arbitrary")]
    fn generate(generator: &mut Generator<'_, '_>, _: Site<'_>) -> Result<Self> {
        Self::from_bytes(&super::generate::stream::<C>(generator).0)
    }
}

/// Gives `span`, which covers one command, a part for each code and argument.
fn describe<C: MruCodec>(span: &mut Span, mut model: Model<C>, parts: Parts<'_>, widenings: u32) {
    let set = C::SCHEMA;
    let command = &set.commands[parts.index];
    let Some(plan) = model.plan(parts, widenings) else { return };
    let first = span.bit_offset;
    let end = span.bit_end();
    let next = core::cell::Cell::new(first);
    let part = |name: &'static str, doc, len: u64, value| {
        let start = next.replace(next.get() + len);
        Span::of_bits(name, doc, start..start + len).with_value(value)
    };
    let mut fields = Vec::new();
    let mut prefixes = widenings;
    model.codes(parts.index, widenings, |before, code| {
        let prefix = set.widen.filter(|_| prefixes > 0).map(|(prefix, _)| &set.commands[prefix]);
        prefixes = prefixes.saturating_sub(1);
        let (name, coded) = prefix.map_or(("code", command), |prefix| ("prefix", prefix));
        let mut field = part(name, coded.doc, code.len.into(), Value::Name(coded.name));
        field.meaning = Some(if set.is_adaptive() {
            let names: Vec<_> = before.names().collect();
            let rank = names.iter().take_while(|name| **name != coded.name).count();
            format!("{code}: rank {rank} of {}", names.join(" "))
        } else {
            format!("{code}")
        });
        fields.push(field);
    });
    let args = || command.args.iter().zip(parts.args);
    for (arg, given) in args().filter(|(arg, _)| arg.bits > 0 || arg.flexible || !arg.data) {
        let width = if arg.flexible { plan.flexible_bits } else { arg.bits };
        let mut field = part(arg.name, arg.doc, width.into(), Value::Int(given.value));
        if arg.data {
            field.name = format!("{}_len", arg.name).into();
        }
        fields.push(field);
    }
    let data_bits: u64 = parts.args.iter().map(|arg| arg.data.len() as u64 * 8).sum();
    if next.get() < end - data_bits {
        fields.push(part(
            "filling",
            "Zeros up to the byte boundary.",
            end - data_bits - next.get(),
            Value::Int(0),
        ));
    }
    if set.little_endian_word.is_some() {
        fields.reverse();
        for field in &mut fields {
            field.bit_offset = first + next.get() - field.bit_end();
            field.low_bit_first = true;
        }
    }
    for (arg, given) in args().filter(|(arg, _)| arg.data) {
        fields.push(part(
            arg.name,
            arg.doc,
            given.data.len() as u64 * 8,
            Value::Bytes(given.data.into()),
        ));
    }
    (span.value, span.doc, span.fields) = (Value::Name(command.name), command.doc, fields);
}

impl<C> Clone for Commands<C> {
    fn clone(&self) -> Self {
        Self { bytes: self.bytes.clone(), set: PhantomData }
    }
}

impl<C> PartialEq for Commands<C> {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes
    }
}

impl<C> Eq for Commands<C> {}

impl<C> fmt::Debug for Commands<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Commands({})", hex::encode(&self.bytes))
    }
}

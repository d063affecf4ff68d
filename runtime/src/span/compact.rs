//! A span as an item of a run.

use alloc::boxed::Box;

use super::{Decoded, Kind, Span, Status, Value, item_name, item_number};
use crate::compact::{Compact, Compactor, Expander};

const STATUSES: [Status; 4] = [Status::Read, Status::Fault, Status::Unread, Status::Folded];
const KINDS: [Kind; 3] = [Kind::Plain, Kind::Region, Kind::Target];

impl Span {
    /// How many bytes of the input it holds copies of, without those in runs.
    pub(super) fn copied_len(&self) -> usize {
        let decoded = self.decoded.as_ref().map_or(0, |it| it.bytes.len() + it.span.copied_len());
        self.value.copied_len() + decoded + self.fields.iter().map(Self::copied_len).sum::<usize>()
    }
}

impl Compact for Span {
    type Aside = Self;

    fn weight(&self) -> usize {
        let decoded = self.decoded.as_ref().map_or(0, |it| it.bytes.len() + it.span.weight());
        let own = size_of::<Self>() + self.name.len() + self.value.copied_len();
        own + decoded + self.fields.iter().map(Self::weight).sum::<usize>()
    }

    fn compact(&self, index: usize, out: &mut Compactor<Self>) {
        let is_kept_as_it_is = self.stands_for.is_some() || self.routes.is_some();
        out.layout.flag(is_kept_as_it_is);
        if is_kept_as_it_is {
            return out.put_aside(self.clone());
        }
        // An item's number less its place is the same for all its neighbours.
        let number = item_number(&self.name).filter(|&(_, rest)| rest.is_empty());
        out.layout.flag(number.is_some());
        match number {
            Some((number, _)) => out.layout.signed(number as i128 - index as i128),
            None => out.name(&self.name),
        }
        out.static_text(self.doc);
        out.layout.flag(self.low_bit_first);
        out.layout.flag(self.is_target);
        out.layout.number(self.status as usize);
        out.layout.number(self.kind as usize);
        self.value.compact(out);
        out.layout.flag(self.meaning.is_some());
        if let Some(meaning) = &self.meaning {
            out.layout.bytes(meaning.as_bytes());
        }
        out.layout.flag(self.decoded.is_some());
        if let Some(decoded) = &self.decoded {
            out.static_text(decoded.encoding);
            out.values.bytes(&decoded.bytes);
            decoded.span.compact(0, out);
        }
        out.place(self.bit_offset);
        out.layout.number(self.fields.len());
        for (index, field) in self.fields.iter().enumerate() {
            field.compact(index, out);
        }
        out.place(self.bit_end());
    }

    fn expand(index: usize, input: &mut Expander<'_, Self>) -> Self {
        if input.layout.flag() {
            return input.aside();
        }
        let name = match input.layout.flag() {
            true => item_name((input.layout.signed() + index as i128) as usize),
            false => input.name(),
        };
        let mut span = Self::new(name, input.static_text(), 0..0);
        span.low_bit_first = input.layout.flag();
        span.is_target = input.layout.flag();
        span.status = STATUSES[input.layout.number()];
        span.kind = KINDS[input.layout.number()];
        span.value = Value::expand(input);
        span.meaning = input.layout.flag().then(|| input.layout.text());
        if input.layout.flag() {
            let encoding = input.static_text();
            let bytes = input.values.bytes().into();
            span.decoded =
                Some(Box::new(Decoded { encoding, bytes, span: Self::expand(0, input) }));
        }
        span.bit_offset = input.place();
        span.fields = (0..input.layout.number()).map(|index| Self::expand(index, input)).collect();
        span.bit_len = input.place() - span.bit_offset;
        span
    }
}

const NONE: usize = 0;
const INT: usize = 1;
const HUGE_INT: usize = 2;
const FLOAT: usize = 3;
const BOOL: usize = 4;
const NAME: usize = 5;
const TEXT: usize = 6;
const BYTES: usize = 7;

impl Value {
    fn copied_len(&self) -> usize {
        match self {
            Self::Text(bytes) | Self::Bytes(bytes) => bytes.len(),
            _ => 0,
        }
    }

    fn compact(&self, out: &mut Compactor<Span>) {
        let kind = match self {
            Self::None => NONE,
            Self::Int(_) => INT,
            Self::HugeInt(_) => HUGE_INT,
            Self::Float(_) => FLOAT,
            Self::Bool(_) => BOOL,
            Self::Name(_) => NAME,
            Self::Text(_) => TEXT,
            Self::Bytes(_) => BYTES,
        };
        out.layout.number(kind);
        match self {
            Self::None => {}
            Self::Int(int) => out.values.signed(*int),
            Self::HugeInt(int) => out.values.wide(*int),
            Self::Float(float) => out.values.wide(float.to_bits().into()),
            Self::Bool(flag) => out.values.flag(*flag),
            Self::Name(name) => out.static_text(name),
            Self::Text(bytes) | Self::Bytes(bytes) => out.values.bytes(bytes),
        }
    }

    fn expand(input: &mut Expander<'_, Span>) -> Self {
        match input.layout.number() {
            NONE => Self::None,
            INT => Self::Int(input.values.signed()),
            HUGE_INT => Self::HugeInt(input.values.wide()),
            FLOAT => Self::Float(f64::from_bits(input.values.wide() as u64)),
            BOOL => Self::Bool(input.values.flag()),
            NAME => Self::Name(input.static_text()),
            TEXT => Self::Text(input.values.bytes().into()),
            _ => Self::Bytes(input.values.bytes().into()),
        }
    }
}

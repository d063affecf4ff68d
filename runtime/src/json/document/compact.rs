//! A JSON value as an item of a run.

use alloc::boxed::Box;

use serde_json::{Number, Value};

use super::{Document, Key, Node};
use crate::compact::{Compact, CompactList, Compactor, Expander, Run};

const NULL: usize = 0;
const BOOL: usize = 1;
const INT: usize = 2;
const FLOAT: usize = 3;
const TEXT: usize = 4;
const LIST: usize = 5;
const OBJECT: usize = 6;

/// A run of a list inside an item, which is not compressed again.
#[derive(Clone)]
pub(crate) struct InnerRun(Run<Document>);

impl Compact for Document {
    type Aside = InnerRun;

    fn weight(&self) -> usize {
        let of_entry = |(key, value): &(Key, Self)| size_of::<Key>() + key.len() + value.weight();
        let inside = match &self.0 {
            Node::Scalar(value) => value.as_str().map_or(0, str::len),
            Node::List(items) => size_of_val(&**items) + items.weight(),
            Node::Object(entries) => entries.iter().map(of_entry).sum(),
        };
        size_of::<Self>() + inside
    }

    fn compact(&self, _: usize, out: &mut Compactor<InnerRun>) {
        match &self.0 {
            Node::Scalar(value) => compact_scalar(value, out),
            Node::List(items) => {
                let (runs, tail) = items.parts();
                out.layout.number(LIST);
                out.layout.number(runs.len());
                runs.iter().for_each(|run| out.put_aside(InnerRun(run.clone())));
                out.layout.number(tail.len());
                tail.iter().for_each(|item| item.compact(0, out));
            }
            Node::Object(entries) => {
                out.layout.number(OBJECT);
                out.layout.number(entries.len());
                for (key, value) in entries {
                    out.name(key);
                    value.compact(0, out);
                }
            }
        }
    }

    fn expand(_: usize, input: &mut Expander<'_, InnerRun>) -> Self {
        match input.layout.number() {
            NULL => Self::NULL,
            BOOL => input.values.flag().into(),
            INT => Number::from_i128(input.values.signed()).into(),
            FLOAT => f64::from_bits(input.values.wide() as u64).into(),
            TEXT => input.values.text().into(),
            LIST => {
                let runs = (0..input.layout.number()).map(|_| input.aside().0).collect();
                let tail = (0..input.layout.number()).map(|_| Self::expand(0, input)).collect();
                Self(Node::List(Box::new(CompactList::from_parts(runs, tail))))
            }
            _ => {
                let entries = 0..input.layout.number();
                entries.map(|_| (input.name(), Self::expand(0, input))).collect()
            }
        }
    }
}

fn compact_scalar(value: &Value, out: &mut Compactor<InnerRun>) {
    if let Some(int) = value.as_number().and_then(Number::as_i128) {
        out.layout.number(INT);
        out.values.signed(int);
    } else if let Some(float) = value.as_f64() {
        out.layout.number(FLOAT);
        out.values.wide(float.to_bits().into());
    } else if let Some(text) = value.as_str() {
        out.layout.number(TEXT);
        out.values.bytes(text.as_bytes());
    } else if let Some(flag) = value.as_bool() {
        out.layout.number(BOOL);
        out.values.flag(flag);
    } else {
        out.layout.number(NULL);
    }
}

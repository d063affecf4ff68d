//! Making a document from plain values, and plain values from it.

use alloc::borrow::Cow;
use alloc::boxed::Box;

use serde_json::Value;

use super::{Document, Node};

impl Document {
    /// All of it as a [`Value`], however much memory that takes.
    pub fn to_value(&self) -> Value {
        match &self.0 {
            Node::Scalar(value) => value.clone(),
            Node::List(items) => items.iter().map(|item| item.to_value()).collect(),
            Node::Object(entries) => {
                entries.iter().map(|(key, value)| (&**key, value.to_value())).collect()
            }
        }
    }
}

impl<T: Into<Value>> From<T> for Document {
    fn from(value: T) -> Self {
        match value.into() {
            Value::Array(items) => items.into_iter().map(Self::from).collect(),
            Value::Object(entries) => entries.into_iter().collect(),
            scalar => Self(Node::Scalar(scalar)),
        }
    }
}

/// A list. It is compressed as it grows.
impl FromIterator<Self> for Document {
    fn from_iter<I: IntoIterator<Item = Self>>(items: I) -> Self {
        Self(Node::List(Box::new(items.into_iter().collect())))
    }
}

/// An object. No key may occur twice.
impl<K: Into<Cow<'static, str>>, V: Into<Self>> FromIterator<(K, V)> for Document {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let entries = entries.into_iter().map(|(key, value)| (key.into(), value.into()));
        Self(Node::Object(entries.collect()))
    }
}

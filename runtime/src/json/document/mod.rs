//! JSON of any size.

mod compact;
mod convert;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Index;

use serde_json::Value;

use super::fields::{Object, expected};
use crate::compact::CompactList;
use crate::field::Field;
use crate::nesting::Nesting;
use crate::{Options, Result};

/// A JSON value whose long lists are compressed, so that it takes a few times the memory of the
/// file that it describes. A [`Value`] takes about 200 times that of small fields.
///
/// `{}` shows it on one line, and `{:#}` indented. Both are safe on a terminal.
///
/// ```
/// use savespec::Options;
/// use savespec::json::Document;
///
/// #[savespec::format]
/// struct Point { x: u8, y: u8 }
///
/// let mut json = Document::of(&Point { x: 1, y: 2 });
/// json.insert("y", 7);
/// assert_eq!(json.to_string(), r#"{"x":1,"y":7}"#);
/// assert_eq!(json.to::<Point>(&Options::DEFAULT)?.y, 7);
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Clone)]
pub struct Document(pub(super) Node);

pub(super) type Key = Cow<'static, str>;

#[derive(Clone)]
pub(super) enum Node {
    /// It is neither a list nor an object.
    Scalar(Value),
    List(Box<CompactList<Document>>),
    Object(Vec<(Key, Document)>),
}

impl Document {
    /// `null`.
    pub const NULL: Self = Self(Node::Scalar(Value::Null));

    /// The JSON form of a value, without the envelope.
    pub fn of<T: Field>(value: &T) -> Self {
        Self::of_with(value, &Options::DEFAULT)
    }

    /// [`of`](Self::of) for a type whose `map`, `calc` or `Binrw` fields need arguments or a byte
    /// order.
    pub fn of_with<T: Field>(value: &T, options: &Options<'_>) -> Self {
        value.to_json_value(options.unchecked_site::<T>())
    }

    /// The inverse of [`of_with`](Self::of_with).
    ///
    /// # Errors
    /// An unknown or missing key, a wrong type or a number out of range, with its JSON path.
    pub fn to<T: Field>(&self, options: &Options<'_>) -> Result<T> {
        T::from_json_value(self, options.unchecked_site::<T>(), Nesting::new(&options.limits))
    }

    /// Checks that it is an object with none but these keys, for a dump that is taken apart by hand.
    ///
    /// # Errors
    /// Another kind of value, or an unknown key with its path.
    pub fn check_keys(&self, keys: &[&str]) -> Result<()> {
        Object::with_keys(self, keys).map(drop)
    }

    /// The value under `key`, unless it is absent or `null`.
    ///
    /// # Errors
    /// As [`to`](Self::to).
    pub fn optional<T: Field>(&self, key: &str) -> Result<Option<T>> {
        Object::unchecked(self).optional_with(key, super::fields::plain)
    }

    /// The value under `key`.
    ///
    /// # Errors
    /// As [`to`](Self::to), or if it is absent.
    pub fn required<T: Field>(&self, key: &str) -> Result<T> {
        Object::unchecked(self).required_with(key, super::fields::plain)
    }

    /// Its value, unless it is a list or an object.
    pub fn scalar(&self) -> Option<&Value> {
        match &self.0 {
            Node::Scalar(value) => Some(value),
            _ => None,
        }
    }

    /// Its text, if it is text.
    pub fn as_str(&self) -> Option<&str> {
        self.scalar()?.as_str()
    }

    /// Whether it is an object.
    pub fn is_object(&self) -> bool {
        self.entries().is_some()
    }

    /// The items of a list, in order.
    ///
    /// # Errors
    /// If it is no list.
    pub fn items(&self) -> Result<impl Iterator<Item = Cow<'_, Self>>> {
        self.list().map(CompactList::iter).ok_or_else(|| expected("a list", self))
    }

    /// What an object has under `key`. Indexing gives `null` where this gives nothing.
    pub fn get(&self, key: &str) -> Option<&Self> {
        self.entries()?.iter().find(|(own, _)| own == key).map(|(_, value)| value)
    }

    /// The same, to be changed.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Self> {
        let Node::Object(entries) = &mut self.0 else { return None };
        entries.iter_mut().find(|(own, _)| own == key).map(|(_, value)| value)
    }

    /// Sets `key` of an object. A new key comes last. Any other value is left as it is.
    pub fn insert(&mut self, key: impl Into<Cow<'static, str>>, value: impl Into<Self>) {
        let key = key.into();
        if let Some(old) = self.get_mut(&key) {
            *old = value.into();
        } else if let Node::Object(entries) = &mut self.0 {
            entries.push((key, value.into()));
        }
    }

    /// Takes `key` out of an object, and keeps the order of the others.
    pub fn remove(&mut self, key: &str) -> Option<Self> {
        let Node::Object(entries) = &mut self.0 else { return None };
        let index = entries.iter().position(|(own, _)| own == key)?;
        Some(entries.remove(index).1)
    }

    /// Whether it is `null`.
    pub fn is_null(&self) -> bool {
        self.scalar().is_some_and(Value::is_null)
    }

    pub(crate) fn list(&self) -> Option<&CompactList<Self>> {
        match &self.0 {
            Node::List(items) => Some(items),
            _ => None,
        }
    }

    /// The keys and values of an object, in order.
    pub fn entries(&self) -> Option<&[(Cow<'static, str>, Self)]> {
        match &self.0 {
            Node::Object(entries) => Some(entries),
            _ => None,
        }
    }
}

impl Index<&str> for Document {
    type Output = Self;

    fn index(&self, key: &str) -> &Self {
        self.get(key).unwrap_or(&Self::NULL)
    }
}

/// The order of an object's keys makes no difference.
impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Node::Scalar(a), Node::Scalar(b)) => a == b,
            (Node::List(a), Node::List(b)) => a.len() == b.len() && a.iter().eq(b.iter()),
            (Node::Object(a), Node::Object(b)) => {
                a.len() == b.len() && a.iter().all(|(key, value)| other.get(key) == Some(value))
            }
            _ => false,
        }
    }
}

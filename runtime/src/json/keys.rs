//! Single values of a dump, by paths such as `chunks[1].body.text`.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::document::{Document, Node};
use crate::error::join_path;
use crate::{Error, ErrorKind, Escaped, Result};

/// A message lists this many of the keys that there are.
const MOST_LISTED: usize = 20;

impl Document {
    /// The value at `path`. The empty path is the document itself.
    ///
    /// ```
    /// use savespec::json::Document;
    ///
    /// let text = br#"{"party": [{"name": "Ada"}]}"#;
    /// let mut data = Document::read(&text[..], &Default::default())?;
    /// data.set_at("party[0].name", "Grace".into())?;
    /// assert_eq!(data.at("party[0].name")?.as_str(), Some("Grace"));
    /// # Ok::<(), savespec::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Absent`], with the part of the path that exists and what that holds.
    pub fn at(&self, path: &str) -> Result<Cow<'_, Self>> {
        self.below(path, path)
    }

    /// `rest` is what is left of `path` here.
    fn below(&self, path: &str, rest: &str) -> Result<Cow<'_, Self>> {
        if rest.is_empty() {
            return Ok(Cow::Borrowed(self));
        }
        let (name, after) = first_name(self, rest);
        let child = match self.list() {
            Some(items) => name.parse().ok().and_then(|index| items.get(index)),
            None => self.get(name).map(Cow::Borrowed),
        };
        match child.ok_or_else(|| absent(self, name, path, rest))? {
            Cow::Borrowed(child) => child.below(path, after),
            Cow::Owned(child) => Ok(Cow::Owned(child.below(path, after)?.into_owned())),
        }
    }

    /// Puts `new` at `path`, and returns what was there. The last name may be a new key, or the
    /// index after the last item of a list.
    ///
    /// # Errors
    /// As [`at`](Self::at).
    pub fn set_at(&mut self, path: &str, new: Self) -> Result<Option<Self>> {
        self.set_below(path, path, new)
    }

    fn set_below(&mut self, path: &str, rest: &str, new: Self) -> Result<Option<Self>> {
        if rest.is_empty() {
            return Ok(Some(core::mem::replace(self, new)));
        }
        let (name, after) = first_name(self, rest);
        if let Some(field) = self.get_mut(name) {
            return field.set_below(path, after, new);
        }
        match (&mut self.0, name.parse::<usize>()) {
            (Node::List(items), Ok(index)) if index < items.len() => {
                return items.update(index, |item| item.set_below(path, after, new));
            }
            (Node::List(items), Ok(index)) if index == items.len() && after.is_empty() => {
                items.push(new)
            }
            (Node::Object(fields), _) if after.is_empty() => {
                fields.push((name.to_string().into(), new))
            }
            _ => return Err(absent(self, name, path, rest)),
        }
        Ok(None)
    }

    /// Calls `visit` with every value that has no parts, and with its path. `path` is that of the
    /// document.
    ///
    /// # Errors
    /// The first that `visit` gives.
    pub fn for_each_leaf<E>(
        &self,
        path: &str,
        visit: &mut impl FnMut(&str, &Self) -> Result<(), E>,
    ) -> Result<(), E> {
        match &self.0 {
            Node::List(items) if items.len() > 0 => {
                let mut items = items.iter().enumerate();
                items.try_for_each(|(index, item)| {
                    item.for_each_leaf(&item_path(path, index), visit)
                })
            }
            Node::Object(fields) if !fields.is_empty() => {
                let mut fields = fields.iter();
                fields
                    .try_for_each(|(key, field)| field.for_each_leaf(&join_path(path, key), visit))
            }
            _ => visit(path, self),
        }
    }
}

/// The path of an item of the list at `parent`.
pub(super) fn item_path(parent: &str, index: usize) -> String {
    format!("{parent}[{index}]")
}

/// Splits the name of a child of `value` off `path`, which may start with its dot or bracket.
fn first_name<'a>(value: &Document, path: &'a str) -> (&'a str, &'a str) {
    if let Some(bracketed) = path.strip_prefix('[').and_then(|path| path.split_once(']')) {
        return bracketed;
    }
    let path = path.strip_prefix('.').unwrap_or(path);
    let mut ends = path.match_indices(['.', '[']).map(|(end, _)| end).chain([path.len()]);
    // A key may have dots of its own, as a range such as `5..60` does.
    let known_end = ends.clone().rfind(|&end| value.get(&path[..end]).is_some());
    let end = known_end.or_else(|| ends.find(|&end| end > 0));
    path.split_at(end.unwrap_or(path.len()))
}

/// The error for `name`, at which `rest` of `path` starts, and which `parent` lacks.
fn absent(parent: &Document, name: &str, path: &str, rest: &str) -> Error {
    let what_there_is = match &parent.0 {
        Node::List(items) if items.len() == 0 => "the list is empty".into(),
        Node::List(items) => format!("the items are [0] to [{}]", items.len() - 1),
        Node::Object(fields) if !fields.is_empty() => {
            let keys: Vec<_> = fields.iter().take(MOST_LISTED).map(|(key, _)| &**key).collect();
            let more = if fields.len() > MOST_LISTED { " and more" } else { "" };
            format!("the keys are {}{more}", Escaped(keys.join(", ").as_bytes()))
        }
        _ => "this value has no parts".to_string(),
    };
    let message = format!("there is no \"{}\"; {what_there_is}", Escaped(name.as_bytes()));
    let found = &path[..path.len() - rest.len()];
    Error::new(ErrorKind::Absent, message).within(Escaped(found.as_bytes()))
}

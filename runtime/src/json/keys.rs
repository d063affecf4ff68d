//! Single values of a dump, by paths such as `chunks[1].body.text`.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::Value;
use crate::error::join_path;
use crate::{Error, ErrorKind, Escaped, Result};

/// A message lists this many of the keys that there are.
const MOST_LISTED: usize = 20;

/// The value at `path`. The empty path is `data` itself.
///
/// ```
/// use savespec::json;
///
/// let mut data = json::parse(br#"{"party": [{"name": "Ada"}]}"#, &Default::default())?;
/// json::set(&mut data, "party[0].name", "Grace".into())?;
/// assert_eq!(json::get(&data, "party[0].name")?, "Grace");
/// # Ok::<(), savespec::Error>(())
/// ```
///
/// # Errors
/// [`ErrorKind::Absent`], with the part of the path that exists and what that holds.
pub fn get<'a>(data: &'a Value, path: &str) -> Result<&'a Value> {
    let mut value = data;
    let mut rest = path;
    while !rest.is_empty() {
        let (name, after) = first_name(value, rest);
        value = child(value, name).ok_or_else(|| absent(value, name, path, rest))?;
        rest = after;
    }
    Ok(value)
}

/// Puts `new` at `path`, and returns what was there. The last name may be a new key, or the index
/// after the last item of a list.
///
/// # Errors
/// As [`get`].
pub fn set(data: &mut Value, path: &str, new: Value) -> Result<Option<Value>> {
    let mut value = data;
    let mut rest = path;
    while !rest.is_empty() {
        let (name, after) = first_name(value, rest);
        if child(value, name).is_none() {
            match value {
                Value::Object(fields) if after.is_empty() => drop(fields.insert(name.into(), new)),
                Value::Array(items) if after.is_empty() && name.parse() == Ok(items.len()) => {
                    items.push(new);
                }
                _ => return Err(absent(value, name, path, rest)),
            }
            return Ok(None);
        }
        value = match name.parse::<usize>() {
            Ok(index) if value.is_array() => &mut value[index],
            _ => &mut value[name],
        };
        rest = after;
    }
    Ok(Some(core::mem::replace(value, new)))
}

/// The path of an item of the list at `parent`.
pub(super) fn item_path(parent: &str, index: usize) -> String {
    format!("{parent}[{index}]")
}

/// Splits the name of a child of `value` off `path`, which may start with its dot or bracket.
fn first_name<'a>(value: &Value, path: &'a str) -> (&'a str, &'a str) {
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

fn child<'a>(value: &'a Value, name: &str) -> Option<&'a Value> {
    match value {
        Value::Array(items) => items.get(name.parse::<usize>().ok()?),
        _ => value.get(name),
    }
}

/// The error for `name`, at which `rest` of `path` starts, and which `parent` lacks.
fn absent(parent: &Value, name: &str, path: &str, rest: &str) -> Error {
    let what_there_is = match parent {
        Value::Array(items) if items.is_empty() => "the list is empty".into(),
        Value::Array(items) => format!("the items are [0] to [{}]", items.len() - 1),
        Value::Object(fields) if !fields.is_empty() => {
            let keys: Vec<_> = fields.keys().take(MOST_LISTED).map(String::as_str).collect();
            let more = if fields.len() > MOST_LISTED { " and more" } else { "" };
            format!("the keys are {}{more}", Escaped(keys.join(", ").as_bytes()))
        }
        _ => "this value has no parts".to_string(),
    };
    let message = format!("there is no \"{}\"; {what_there_is}", Escaped(name.as_bytes()));
    let found = &path[..path.len() - rest.len()];
    Error::new(ErrorKind::Absent, message).within(Escaped(found.as_bytes()))
}

/// Every value in `value` that has no parts, with its path. `path` is that of `value`.
pub fn leaves<'a>(path: &str, value: &'a Value) -> Vec<(String, &'a Value)> {
    match value {
        Value::Array(items) if !items.is_empty() => {
            let of_item = |(index, item)| leaves(&item_path(path, index), item);
            items.iter().enumerate().flat_map(of_item).collect()
        }
        Value::Object(fields) if !fields.is_empty() => {
            fields.iter().flat_map(|(key, field)| leaves(&join_path(path, key), field)).collect()
        }
        _ => [(path.into(), value)].into(),
    }
}

//! The fields in which two dumps differ.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::keys::item_path;
use super::{Value, terminal_safe};
use crate::error::join_path;

/// A field that has another value in each of two dumps, or that only one of them has.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Difference<'a> {
    /// The path, as [`get`](super::get) takes it.
    pub path: String,
    /// The value in the first dump.
    pub a: Option<&'a Value>,
    /// The value in the second dump.
    pub b: Option<&'a Value>,
}

/// The smallest parts in which `a` and `b` differ, in their order.
///
/// Where two lists differ in length, the items that both end with are passed over, so that one
/// inserted item is one difference. Several insertions into one list are not told apart.
///
/// ```
/// use savespec::json;
///
/// let [a, b] = [&b"[1, 3]"[..], b"[1, 2, 3]"].map(|text| json::parse(text, &Default::default()));
/// let (a, b) = (a?, b?);
/// let [only] = &json::differences(&a, &b)[..] else { panic!() };
/// assert_eq!((only.path.as_str(), only.a, only.b), ("[1]", None, Some(&b[1])));
/// # Ok::<(), savespec::Error>(())
/// ```
pub fn differences<'a>(a: &'a Value, b: &'a Value) -> Vec<Difference<'a>> {
    let mut found = Vec::new();
    compare(String::new(), Some(a), Some(b), &mut found);
    found
}

fn compare<'a>(
    path: String,
    a: Option<&'a Value>,
    b: Option<&'a Value>,
    found: &mut Vec<Difference<'a>>,
) {
    match (a, b) {
        _ if a == b => {}
        (Some(Value::Object(a)), Some(Value::Object(b))) => {
            let only_in_b = b.keys().filter(|key| !a.contains_key(*key));
            for key in a.keys().chain(only_in_b) {
                compare(join_path(&path, key), a.get(key), b.get(key), found);
            }
        }
        (Some(Value::Array(a)), Some(Value::Array(b))) => {
            let (a, b) = without_common_end(a, b);
            for index in 0..a.len().max(b.len()) {
                compare(item_path(&path, index), a.get(index), b.get(index), found);
            }
        }
        _ => found.push(Difference { path, a, b }),
    }
}

fn without_common_end<'a>(a: &'a [Value], b: &'a [Value]) -> (&'a [Value], &'a [Value]) {
    let common = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
    (&a[..a.len() - common], &b[..b.len() - common])
}

/// Two values in a few characters each, safe on a terminal. Long ones are cut to where they begin
/// to differ, with `…` for what is left out.
pub fn side_by_side(a: Option<&Value>, b: Option<&Value>) -> [String; 2] {
    const WIDTH: usize = 60;
    const CONTEXT: usize = 8;

    let texts = [a, b].map(|value| value.map_or("(nothing)".into(), Value::to_string));
    let pairs = texts[0].chars().zip(texts[1].chars());
    let common = pairs.take_while(|(a, b)| a == b).count();
    let is_long = texts.iter().any(|text| text.chars().count() > WIDTH);
    let skipped = if is_long { common.saturating_sub(CONTEXT) } else { 0 };
    texts.map(|text| {
        let mut rest = text.chars().skip(skipped);
        let mut shown = String::from(if skipped > 0 { "…" } else { "" });
        shown.extend(rest.by_ref().take(WIDTH));
        shown.extend(rest.next().map(|_| '…'));
        terminal_safe(shown)
    })
}

//! The fields in which two dumps differ.

use alloc::string::{String, ToString};
use core::fmt::{self, Write};

use super::document::{Document, Node};
use super::keys::item_path;
use crate::Result;
use crate::error::join_path;

/// The characters that are shown of a long value.
const WIDTH: usize = 60;

/// A field that has another value in each of two dumps, or that only one of them has.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Difference<'a> {
    /// The path, as [`Document::at`] takes it.
    pub path: &'a str,
    /// The value in the first dump.
    pub a: Option<&'a Document>,
    /// The value in the second dump.
    pub b: Option<&'a Document>,
}

impl Document {
    /// Calls `visit` with the smallest parts in which it differs from `other`, in their order.
    ///
    /// Where two lists differ in length, the items that both end with are passed over, so that one
    /// inserted item is one difference. Several insertions into one list are not told apart.
    ///
    /// ```
    /// use savespec::json::Document;
    ///
    /// let mut found = Vec::new();
    /// Document::from([1, 3]).for_each_difference(&Document::from([1, 2, 3]), &mut |it| {
    ///     found.push(format!("{}: {:?} -> {:?}", it.path, it.a, it.b));
    ///     Ok::<(), savespec::Error>(())
    /// })?;
    /// assert_eq!(found, ["[1]: None -> Some(2)"]);
    /// # Ok::<(), savespec::Error>(())
    /// ```
    ///
    /// # Errors
    /// The first that `visit` gives.
    pub fn for_each_difference<E>(
        &self,
        other: &Self,
        visit: &mut impl FnMut(Difference<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        compare(Difference { path: "", a: Some(self), b: Some(other) }, visit)
    }
}

fn compare<E>(
    pair: Difference<'_>,
    visit: &mut impl FnMut(Difference<'_>) -> Result<(), E>,
) -> Result<(), E> {
    let (Some(a), Some(b)) = (pair.a, pair.b) else { return visit(pair) };
    match (&a.0, &b.0) {
        (Node::Object(in_a), Node::Object(in_b)) => {
            let only_in_b = in_b.iter().filter(|(key, _)| a.get(key).is_none());
            in_a.iter().chain(only_in_b).try_for_each(|(key, _)| {
                let path = &join_path(pair.path, key);
                compare(Difference { path, a: a.get(key), b: b.get(key) }, visit)
            })
        }
        (Node::List(a), Node::List(b)) => {
            let common_end = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
            let mut of_a = a.iter().take(a.len() - common_end);
            let mut of_b = b.iter().take(b.len() - common_end);
            for index in 0..a.len().max(b.len()) - common_end {
                let a = of_a.next();
                let b = of_b.next();
                if a != b {
                    let path = &item_path(pair.path, index);
                    compare(Difference { path, a: a.as_deref(), b: b.as_deref() }, visit)?;
                }
            }
            Ok(())
        }
        _ if a == b => Ok(()),
        _ => visit(pair),
    }
}

/// Two values in a few characters each, safe on a terminal. Long ones are cut to where they begin
/// to differ, with `…` for what is left out.
pub fn side_by_side(a: Option<&Document>, b: Option<&Document>) -> [String; 2] {
    const CONTEXT: usize = 8;

    let skipped = match (a, b) {
        (Some(a), Some(b)) if is_long(a) || is_long(b) => {
            common_start(a, b).saturating_sub(CONTEXT)
        }
        _ => 0,
    };
    [a, b].map(|value| value.map_or("(nothing)".into(), |value| Excerpt::of(value, skipped).text))
}

fn is_long(value: &Document) -> bool {
    Excerpt::of(value, 0).is_cut
}

/// The number of characters with which the text of both starts.
fn common_start(a: &Document, b: &Document) -> usize {
    /// Counts what is written, for as long as it is what comes next in `expected`.
    struct Matcher<'a> {
        expected: core::str::Chars<'a>,
        count: usize,
    }

    impl Write for Matcher<'_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for found in text.chars() {
                self.expected.next().filter(|&next| next == found).ok_or(fmt::Error)?;
                self.count += 1;
            }
            Ok(())
        }
    }

    // A list may be far too long to spell out, so two of them are compared only at their start.
    let text = match b.scalar() {
        Some(_) => b.to_string(),
        None => Excerpt::with_width(b, 0, 1 << 20).text,
    };
    let mut matcher = Matcher { expected: text.chars(), count: 0 };
    // The error says only that they differ from there on.
    let _ = write!(matcher, "{a}");
    matcher.count
}

/// Some characters of a value's text. The rest is never made.
struct Excerpt {
    text: String,
    to_skip: usize,
    room: usize,
    is_cut: bool,
}

impl Excerpt {
    fn of(value: &Document, skipped: usize) -> Self {
        Self::with_width(value, skipped, WIDTH)
    }

    fn with_width(value: &Document, skipped: usize, width: usize) -> Self {
        let text = String::from(if skipped > 0 { "…" } else { "" });
        let mut excerpt = Self { text, to_skip: skipped, room: width, is_cut: false };
        excerpt.is_cut = write!(excerpt, "{value}").is_err();
        excerpt.text.extend(excerpt.is_cut.then_some('…'));
        excerpt
    }
}

impl Write for Excerpt {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if self.to_skip > 0 {
                self.to_skip -= 1;
            } else {
                self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
                self.text.push(character);
            }
        }
        Ok(())
    }
}

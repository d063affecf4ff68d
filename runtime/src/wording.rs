//! Small parts of messages, which the built-in formats share. They are not for other crates.

use core::fmt::{self, Display};

/// "1 state" or "18,464 states".
pub fn count(number: impl TryInto<u64>, noun: &str) -> impl Display {
    let number = number.try_into().unwrap_or(0);
    fmt::from_fn(move |f| {
        grouped(f, number)?;
        write!(f, " {noun}{}", plural(number))
    })
}

/// The ending of a noun after that number.
pub fn plural(number: impl TryInto<u64>) -> &'static str {
    if number.try_into().ok() == Some(1) { "" } else { "s" }
}

fn grouped(f: &mut fmt::Formatter<'_>, number: u64) -> fmt::Result {
    if number < 1000 {
        return write!(f, "{number}");
    }
    grouped(f, number / 1000)?;
    write!(f, ",{:03}", number % 1000)
}

/// "a", "a or b" or "a, b or c".
pub fn listed(items: &[impl Display], conjunction: &str) -> impl Display {
    fmt::from_fn(move |f| {
        items.iter().enumerate().try_for_each(|(index, item)| match index {
            0 => item.fmt(f),
            _ if index + 1 == items.len() => write!(f, " {conjunction} {item}"),
            _ => write!(f, ", {item}"),
        })
    })
}

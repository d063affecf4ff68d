//! Commands that are suggested to the user.

use std::path::Path;

use os_display::Quotable;

/// `path` as one word of a command that can be pasted into this system's shell.
pub fn word(path: &Path) -> String {
    // A program would take a name that starts with a dash for an option.
    let starts_with_dash = path.as_os_str().as_encoded_bytes().starts_with(b"-");
    let path = if starts_with_dash { Path::new(".").join(path) } else { path.into() };
    path.maybe_quote().to_string()
}

//! Commands that are suggested to the user.

use std::path::Path;
use std::sync::OnceLock;

use os_display::Quotable;

static PROGRAM: OnceLock<&str> = OnceLock::new();

/// A process runs one program, so a second call changes nothing.
pub fn set_program(name: &'static str) {
    PROGRAM.get_or_init(|| name);
}

/// The name by which the user calls this program.
pub fn program() -> &'static str {
    PROGRAM.get().copied().unwrap_or_default()
}

/// `path` as one word of a command that can be pasted into this system's shell.
pub fn word(path: &Path) -> String {
    // A program would take a name that starts with a dash for an option.
    let starts_with_dash = path.as_os_str().as_encoded_bytes().starts_with(b"-");
    let path = if starts_with_dash { Path::new(".").join(path) } else { path.into() };
    path.maybe_quote().to_string()
}

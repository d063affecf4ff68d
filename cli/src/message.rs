//! Telling the user something on standard error.

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use savespec::Escaped;
use savespec::render::Tone;

/// A path that cannot act on a terminal.
pub fn shown(path: &Path) -> Escaped<'_> {
    Escaped(path.as_os_str().as_encoded_bytes())
}

pub fn say(message: impl Display) {
    // There is nowhere left to report that standard error failed.
    let _ = writeln!(anstream::stderr(), "{message}");
}

pub fn warn(message: impl Display) {
    say(format_args!("{} {message}", Tone::Odd.paint("warning:")));
}

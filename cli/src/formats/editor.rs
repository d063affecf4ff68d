//! The user's text editor.

use std::io::Write;
use std::process::Command;

use savespec::Escaped;
use tempfile::TempPath;

use crate::exit::{Failure, Outcome};

/// Lets the user change `text`, and returns the temporary file that holds the result.
pub fn edit(text: &[u8]) -> Outcome<TempPath> {
    let mut file = tempfile::Builder::new().prefix("savespec-").suffix(".txt").tempfile()?;
    file.write_all(text)?;
    let path = file.into_temp_path();
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|editor| !editor.trim().is_empty()));
    let editor = chosen.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "nano" }.into());
    // The variable may hold arguments, as in `code --wait`.
    let status = if cfg!(windows) {
        Command::new("cmd").arg("/C").args(editor.split(' ')).arg(&path).status()
    } else {
        Command::new("sh").args(["-c", &format!("{editor} \"$1\""), "sh"]).arg(&path).status()
    };
    match status? {
        status if status.success() => Ok(path),
        status => Err(Failure::usage(format_args!(
            "the editor \"{}\" failed ({status}), so nothing was saved; name another one in EDITOR",
            Escaped(editor.as_bytes())
        ))),
    }
}

//! Standard output, and files that are written whole or not at all.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use savespec::save::{Built, Source};

use crate::exit::{About, Failure, Outcome};
use crate::message::say;
use crate::ownership;

const TAKEN: &str = "the file exists; add --force to replace it";

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Runs `write` on buffered standard output, from which colours are dropped unless they are wanted.
pub fn print_with<T>(write: impl FnOnce(&mut dyn Write) -> Outcome<T>) -> Outcome<T> {
    buffered(&mut anstream::stdout().lock(), write)
}

/// [`print_with`] for bytes that must arrive unchanged.
pub fn print_plain_with<T>(write: impl FnOnce(&mut dyn Write) -> Outcome<T>) -> Outcome<T> {
    buffered(&mut io::stdout().lock(), write)
}

fn buffered<T>(
    out: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> Outcome<T>,
) -> Outcome<T> {
    let mut out = BufWriter::with_capacity(64 << 10, out);
    let value = write(&mut out)?;
    out.flush()?;
    Ok(value)
}

pub fn print(text: impl Display) -> Outcome<()> {
    print_with(|out| Ok(write!(out, "{text}")?))
}

pub fn print_bytes(bytes: &[u8]) -> Outcome<()> {
    print_plain_with(|out| Ok(out.write_all(bytes)?))
}

/// JSON on one line, safe on a terminal.
pub fn json_line(value: &serde_json::Value) -> String {
    savespec::json::terminal_safe(format!("{value}\n"))
}

#[derive(Args)]
pub struct Output {
    /// The file to write, or - for standard output
    #[arg(short, long = "output", value_name = "OUT")]
    pub out: PathBuf,
    /// Replace that file if it exists
    #[arg(long)]
    pub force: bool,
}

impl Output {
    pub fn write(&self, bytes: &[u8]) -> Outcome<()> {
        self.write_with(|out| Ok(out.write_all(bytes)?))
    }

    /// For a command with several outputs, which must not stop half-way.
    pub fn check_free(&self) -> Outcome<()> {
        if self.out.is_file() && !self.force {
            Err(Failure::usage(TAKEN)).about(&self.out)
        } else {
            Ok(())
        }
    }

    pub fn write_source(&self, content: &Source) -> Outcome<()> {
        self.write_with(|out| Ok(content.copy_to(out)?))
    }

    pub fn write_built(&self, built: &Built) -> Outcome<()> {
        built.notes.iter().for_each(|note| say(format_args!("note: {note}")));
        self.write(&built.bytes)
    }

    pub fn write_with<T>(&self, write: impl FnOnce(&mut dyn Write) -> Outcome<T>) -> Outcome<T> {
        let path = &self.out;
        if is_standard_stream(path) {
            return print_plain_with(write);
        }
        match path.metadata() {
            Ok(existing) if existing.is_dir() => {
                Err(Failure::usage("this is a folder; name a file to write"))
            }
            Ok(existing) if !self.force && !is_stream(&existing) => Err(Failure::usage(TAKEN)),
            // A device or a pipe must be written to, never replaced.
            Ok(existing) if !existing.is_file() => std::fs::File::options()
                .write(true)
                .open(path)
                .map_err(Failure::from)
                .and_then(|mut file| buffered(&mut file, write)),
            _ => write_atomically(path, self.force, |out| buffered(out, write)),
        }
        .about(path)
    }
}

/// Whether writing to it destroys nothing.
fn is_stream(metadata: &std::fs::Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::FileTypeExt;
        metadata.file_type().is_char_device() || metadata.file_type().is_fifo()
    }
    #[cfg(not(unix))]
    {
        !metadata.is_file()
    }
}

/// Writes beside `path`, syncs, and only then gives the file its name.
fn write_atomically<T>(
    path: &Path,
    replace: bool,
    write: impl FnOnce(&mut dyn Write) -> Outcome<T>,
) -> Outcome<T> {
    // A link is followed, so that the file it names is the one replaced.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    let mut unfinished = crate::interrupt::put_off();
    let mut file =
        tempfile::Builder::new().prefix(".savespec-").make_in(folder, ownership::create_output)?;
    unfinished.push(file.path().into());
    drop(unfinished);
    if path.is_file() {
        ownership::copy_to_output(&path, file.as_file())?;
    }
    let value = write(file.as_file_mut())?;
    file.as_file().sync_all()?;
    if replace { file.persist(&path) } else { file.persist_noclobber(&path) }
        .map_err(io::Error::from)?;
    // Not every system can sync a folder, and the file is whole either way.
    let _ = std::fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(value)
}

//! `spec list`, `docs` and `kaitai`.

use std::path::PathBuf;

use clap::Subcommand;
use savespec::render::Table;
use savespec::save::SaveFormat;
use savespec::{ErrorKind, Result};

use crate::codes;
use crate::context::Context;
use crate::exit::{About, Failure, Outcome, Status};
use crate::message::{say, shown};
use crate::output::{Output, print};

#[derive(Subcommand)]
pub enum Command {
    /// List the formats
    List,
    /// Write a reference page in Markdown for each format, and the list of finding codes
    Docs {
        /// The folder, which is made if it is missing
        #[arg(short, long = "output", value_name = "DIR")]
        out: PathBuf,
        /// Also replace pages that were not generated
        #[arg(long)]
        force: bool,
    },
    /// Print a Kaitai Struct description
    Kaitai {
        /// A format, or another name that `spec list` gives
        #[arg(value_name = "FORMAT")]
        name: String,
    },
}

/// The Kaitai descriptions of a format; none if Kaitai cannot say what it does.
fn exports(format: &dyn SaveFormat) -> Result<Vec<(&'static str, String)>> {
    match format.kaitai() {
        Err(error) if error.kind() == ErrorKind::Unsupported => Ok(Vec::new()),
        result => result,
    }
}

fn kaitai(name: &str, context: &Context) -> Outcome<String> {
    let mut all = Vec::new();
    for &format in &context.formats {
        // The format that was asked for says why it has no description.
        all.extend(if format.name() == name { format.kaitai() } else { exports(format) }?);
    }
    let names: Vec<_> = all.iter().map(|(name, _)| *name).collect();
    let Some((_, description)) = all.into_iter().find(|(known, _)| *known == name) else {
        let names = names.join(", ");
        return Err(Failure::usage(format!("there is no such description; name one of {names}")));
    };
    Ok(description)
}

fn write_page(out: PathBuf, page: &str, force: bool) -> Outcome<()> {
    // The third line marks a generated page, and bringing one up to date loses nothing.
    let is_generated =
        std::fs::read_to_string(&out).is_ok_and(|old| old.lines().nth(2) == page.lines().nth(2));
    let output = Output { out, force: force || is_generated };
    output.write(page.as_bytes())?;
    say(format_args!("wrote {}", shown(&output.out)));
    Ok(())
}

pub fn run(command: &Command, context: &Context) -> Outcome {
    match command {
        Command::List => {
            let mut table = Table::new("").columns(&["format", "files", "Kaitai descriptions"]);
            for &format in &context.formats {
                let names: Vec<_> = exports(format)?.into_iter().map(|(name, _)| name).collect();
                table.row([format.name().into(), format.title().into(), names.join(", ").into()]);
            }
            print(table)?;
        }
        Command::Docs { out, force } => {
            std::fs::create_dir_all(out).about(out)?;
            for &format in &context.formats {
                let page = format.reference()?.to_string();
                write_page(out.join(format!("{}.md", format.name())), &page, *force)?;
            }
            write_page(out.join("finding-codes.md"), &codes::page(&context.formats), *force)?;
        }
        Command::Kaitai { name } => print(kaitai(name, context)?)?,
    }
    Ok(Status::Done)
}

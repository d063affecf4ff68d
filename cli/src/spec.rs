//! `spec list`, `docs` and `kaitai`.

use std::path::PathBuf;

use clap::Subcommand;
use savespec::render::Table;
use savespec_formats::table::FORMATS;

use crate::exit::{About, Failure, Outcome, Status};
use crate::output::{Output, print, say, shown};

#[derive(Subcommand)]
pub enum Command {
    /// List the formats
    List,
    /// Write a reference page in Markdown for each format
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

pub fn run(command: &Command) -> Outcome {
    match command {
        Command::List => {
            let mut table = Table::new("").columns(&["format", "files", "Kaitai descriptions"]);
            for format in FORMATS {
                let names: Vec<_> = format.kaitai()?.into_iter().map(|(name, _)| name).collect();
                table.row([format.name().into(), format.title().into(), names.join(", ").into()]);
            }
            print(table)?;
        }
        Command::Docs { out, force } => {
            std::fs::create_dir_all(out).about(out)?;
            for format in FORMATS {
                let (out, page) =
                    (out.join(format!("{}.md", format.name())), format.reference()?.to_string());
                // The third line marks a generated page, and bringing one up to date loses nothing.
                let is_generated = std::fs::read_to_string(&out)
                    .is_ok_and(|old| old.lines().nth(2) == page.lines().nth(2));
                let output = Output { out, force: *force || is_generated };
                output.write(page.as_bytes())?;
                say(format_args!("wrote {}", shown(&output.out)));
            }
        }
        Command::Kaitai { name } => {
            let all = FORMATS
                .iter()
                .map(|format| format.kaitai())
                .collect::<Result<Vec<_>, _>>()?
                .concat();
            let names: Vec<_> = all.iter().map(|(name, _)| *name).collect();
            let found = all.iter().find(|(known, _)| known == name);
            print(
                &found
                    .ok_or_else(|| {
                        Failure::usage(format_args!(
                            "there is no such description; name one of {}",
                            names.join(", ")
                        ))
                    })?
                    .1,
            )?;
        }
    }
    Ok(Status::Done)
}

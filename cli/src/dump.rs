//! `dump` and `build`.

use std::path::PathBuf;

use clap::Args;
use savespec::{Error, ErrorKind, render};
use savespec_formats::table::{Source, Verification};

use crate::exit::{About, Outcome, Status};
use crate::global::Global;
use crate::input::{self, Input};
use crate::message::{say, warn};
use crate::output::{Output, print_plain_with};
use crate::shell;

#[derive(Args)]
pub struct Dump {
    /// The save
    file: PathBuf,
}

#[derive(Args)]
pub struct Build {
    /// The JSON that `dump` printed, edited or not
    json: PathBuf,
    #[command(flatten)]
    output: Output,
    /// Write the file even if `verify` would call it damaged
    #[arg(long)]
    allow_damage: bool,
}

fn say_errors(verification: &Verification) {
    verification
        .findings
        .iter()
        .filter(|finding| finding.is_error())
        .for_each(|finding| say(render::finding(finding)));
}

pub fn dump(Dump { file }: &Dump, global: &Global) -> Outcome {
    let (input, settings) = (Input::open(file, global).about(file)?, &global.settings);
    let verification = input.format.inspect_file(&input.source, settings).about(file)?.verification;
    say_errors(&verification);
    let status = Status::of(verification.is_sound());
    print_plain_with(|out| input.format.dump(&input.source, settings, out).about(file))
        .map_err(|failure| failure.after(status))?;
    if status == Status::Damaged {
        warn(format_args!(
            "this is a dump of a damaged file, and building it would put right checksums on \
             wrong bytes; try `{} repair` first",
            shell::program()
        ));
    }
    Ok(status)
}

pub fn build(args: &Build, global: &Global) -> Outcome {
    let (path, settings) = (&args.json, &global.settings);
    let dump = savespec::json::Dump::parse(&input::read(path, &settings.limits)?, &settings.limits)
        .about(path)?;
    let format = global.find(&dump.format).about(path)?;
    if global.format.is_some_and(|wanted| wanted.name() != format.name()) {
        return Err(Error::new(
            ErrorKind::Usage,
            format_args!("this is a dump of the format {}", format.name()),
        ))
        .about(path);
    }
    let built =
        format.build(&dump.data, settings).map_err(|error| error.within("data")).about(path)?;

    let verification = format
        .inspect_file(&Source::memory(built.bytes.as_slice()), settings)
        .about(path)?
        .verification;
    say_errors(&verification);
    if !verification.is_sound() && !args.allow_damage {
        let message = "the file would be damaged, so nothing was written; correct the JSON, or add --allow-damage";
        return Err(Error::new(ErrorKind::Inconsistent, message)).about(path);
    }
    args.output.write_built(&built)?;
    Ok(Status::Done)
}

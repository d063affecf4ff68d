//! `dump` and `build`.

use std::path::PathBuf;

use clap::Args;
use savespec::save::{self, Source, Verification};
use savespec::{Error, ErrorKind, render};

use crate::context::Context;
use crate::exit::{About, Outcome, Status};
use crate::input;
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

pub fn dump(Dump { file }: &Dump, context: &Context) -> Outcome {
    let save = context.open(file)?.alone();
    let verification = save.verify(&context.limits).about(file)?;
    say_errors(&verification);
    let status = Status::of(verification.is_sound());
    print_plain_with(|out| save.format.dump(&save.source, &context.limits, out).about(file))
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

pub fn build(args: &Build, context: &Context) -> Outcome {
    let path = &args.json;
    let limits = &context.limits;
    let stream = input::stream(path).about(path)?;
    let (format, data) = save::read_dump(&context.formats, stream, limits).about(path)?;
    if context.forced.is_some_and(|forced| forced.name() != format.name()) {
        let message = format_args!("this is a dump of the format {}", format.name());
        return Err(Error::new(ErrorKind::Usage, message)).about(path);
    }
    let built = format.build(&data, limits).map_err(|error| error.within("data")).about(path)?;
    drop(data);

    let verification =
        format.verify(&Source::memory(built.bytes.as_slice()), limits).about(path)?;
    say_errors(&verification);
    if !verification.is_sound() && !args.allow_damage {
        let message = "the file would be damaged, so nothing was written; correct the JSON, or \
                       add --allow-damage";
        return Err(Error::new(ErrorKind::Inconsistent, message)).about(path);
    }
    args.output.write_built(&built)?;
    Ok(Status::Done)
}

//! `nethack rewind`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgGroup, Args};
use savespec::save::{Change, Source};
use savespec::{Error, ErrorKind, Limits};
use savespec_formats::nethack::{NetHack, Reader, Target, last_good_state};

use super::judge::Judge;
use crate::change::Destination;
use crate::context::Context;
use crate::exit::{About, Outcome};
use crate::message::say;

#[derive(Args)]
#[command(group(ArgGroup::new("target").required(true)))]
pub struct Rewind {
    /// The log
    log: PathBuf,
    /// Keep up to the Nth state line, counted from 0
    #[arg(long, value_name = "N", group = "target")]
    state: Option<u64>,
    /// Keep up to the last state that is not past this turn
    #[arg(long, value_name = "T", group = "target")]
    turn: Option<i32>,
    /// Drop the last N states; 0 drops only the input after the last
    #[arg(long, value_name = "N", group = "target")]
    back: Option<u64>,
    /// Keep up to the last state on which this shell command exits with 0. It gets the path of a
    /// cut copy in place of {}, or else as its last argument
    #[arg(long, value_name = "COMMAND", group = "target")]
    until: Option<String>,
    /// End a run of that command after this long, and count it as failed
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    #[arg(requires = "until")]
    timeout: Duration,
    /// Take off only the end of the game, so that a game that crashed in its ending plays that again
    #[arg(long, group = "target")]
    redo_ending: bool,
    #[command(flatten)]
    destination: Destination,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}

pub fn run(args: &Rewind, format: &NetHack, context: &Context) -> Outcome {
    args.destination.require_choice()?;
    args.destination.carry_out(&args.log, || {
        let log = args.destination.prepare(context.open_as(format, &args.log)?);
        plan(args, format, &log, &context.limits).about(&args.log)
    })
}

fn plan(args: &Rewind, format: &NetHack, log: &Source, limits: &Limits) -> Outcome<Change> {
    let target = match args {
        Rewind { redo_ending: true, .. } => return Ok(format.redo_ending(log, limits)?),
        Rewind { until: Some(command), .. } => {
            Target::State(last_accepted(log, &Judge::new(command, args.timeout)?, limits)?)
        }
        Rewind { state: Some(state), .. } => Target::State(*state),
        Rewind { turn: Some(turn), .. } => Target::Turn(*turn),
        Rewind { back, .. } => Target::Back(back.unwrap_or(0)),
    };
    Ok(format.rewind(log, limits, target)?)
}

fn last_accepted(log: &Source, judge: &Judge, limits: &Limits) -> Outcome<u64> {
    let mut reader = Reader::with_limits(log.open()?, *limits)?;
    let name = log.name().unwrap_or("game.nhgame".as_ref());
    let mut last_words = String::new();
    let found = last_good_state(reader.state_count()?, |state| -> Outcome<bool> {
        let cut = match reader.cut_after(Target::State(state)) {
            Ok(cut) => cut,
            Err(error)
                if state == 0 || matches!(error.kind(), ErrorKind::Io | ErrorKind::Limit) =>
            {
                return Err(error.into());
            }
            Err(_) => {
                say(format_args!("state {state}: cannot be rebuilt"));
                return Ok(false);
            }
        };
        let ruling = judge.rule_on(name, |copy| cut.write(log, copy))?;
        let turn = cut.turn.map(|turn| format!(", turn {turn}")).unwrap_or_default();
        say(format_args!("state {state}{turn}: {}", ruling.outcome));
        last_words = ruling.last_words;
        Ok(ruling.is_accepted)
    })?;
    found.ok_or_else(|| {
        let message = format_args!(
            "the command accepts no state, not even the first; try it on a log that \
             loads{last_words}"
        );
        Error::new(ErrorKind::Absent, message).into()
    })
}

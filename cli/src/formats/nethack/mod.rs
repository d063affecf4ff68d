//! The commands for NetHack logs.

mod judge;
mod rewind;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Subcommand;
use savespec::render::Tone;
use savespec::save::{Save, Source};
use savespec::storage::Directory;
use savespec::{Error, ErrorKind, Limits};
use savespec_formats::nethack::live::{self, Event, Follower};
use savespec_formats::nethack::{self, Moment, NetHack, Reader, Recoded, clock_time};
use serde_json::json;

use crate::commit;
use crate::context::Context;
use crate::exit::{About, Failure, Outcome, Status};
use crate::message::{say, warn};
use crate::output::{Output, json_line, print, print_with};

pub const EXAMPLES: &[&str] = &[
    "savespec nethack watch game.nhgame",
    "savespec nethack rewind game.nhgame --back 3 --in-place",
];

#[derive(Subcommand)]
pub enum Command {
    /// List the states with their turns and times, and the input that led to each
    History {
        /// The log
        log: PathBuf,
        /// Print one JSON object a line
        #[arg(long)]
        json: bool,
    },
    /// Follow a running game until it is over. No lock is taken, so the game never notices
    Watch {
        /// The log
        log: PathBuf,
        /// Print one JSON object a line
        #[arg(long)]
        json: bool,
    },
    /// Cut the log after a state, as a proper recovery; an attached game reloads
    Rewind(rewind::Rewind),
    /// Write the same game with every diff made anew, in beta3
    Recode {
        /// The log
        log: PathBuf,
        #[command(flatten)]
        output: Output,
    },
}

/// Lets a game that is attached to its log be asked to let go, so that it never reads half a change.
pub fn share_files_with_games() {
    /// How long the game gets for that.
    const PATIENCE: Duration = Duration::from_secs(2);

    if let Err(error) = live::handle_signals() {
        warn(format_args!("a log that a game is attached to cannot be changed: {error}"));
    }
    commit::put_back_under(|file, write| {
        let _lock = live::Lock::write(file, PATIENCE)?;
        Ok(write()?)
    });
}

pub fn run(command: &Command, format: &NetHack, context: &Context) -> Outcome {
    let open = |path| context.open_as(format, path);
    let limits = &context.limits;
    match command {
        Command::History { log, json } => history(log, &open(log)?, *json, limits),
        Command::Watch { log, json } => watch(log, &open(log)?, *json, limits),
        Command::Recode { log, output } => {
            output.check_free()?;
            let (recoded, sizes) = recode(format, &open(log)?, limits).about(log)?;
            output.write_source(&recoded)?;
            let Recoded { diffs, before, after, .. } = sizes;
            say(format_args!("{diffs} diffs had {before} bytes, and now have {after}"));
            Ok(Status::Done)
        }
        Command::Rewind(args) => rewind::run(args, format, context),
    }
}

fn recode(format: &NetHack, log: &Source, limits: &Limits) -> Outcome<(Source, Recoded)> {
    if let Some(damage) = Save::new(format, log.clone()).verify(limits)?.damage() {
        let message = format_args!("the log is damaged, so run `savespec repair` first ({damage})");
        return Err(Error::new(ErrorKind::Inconsistent, message).into());
    }
    let mut sizes = Recoded::default();
    let recoded = Source::spooled(|out| {
        sizes = nethack::recode(log.open()?, out, limits)?;
        Ok(())
    })?;
    Ok((recoded, sizes))
}

fn watch(path: &Path, log: &Source, json: bool, limits: &Limits) -> Outcome {
    const INTERVAL: Duration = Duration::from_millis(50);
    if Directory::path_of(log).is_none() {
        return Err(Failure::usage("only a plain file can be watched"));
    }
    let mut follower = Follower::open(path, *limits).about(path)?;
    let announce = |follower: &Follower, event: &str, words: &str| {
        let state = follower.state().map(|state| state.index);
        let turn = follower.state().and_then(|state| state.turn());
        let place = state.map_or(String::new(), |state| format!(" at state {state}"))
            + &turn.map_or(String::new(), |turn| format!(", turn {turn}"));
        print(if json {
            json_line(&json!({ "event": event, "state": state, "turn": turn }))
        } else {
            format!("{}{place}\n", Tone::Strong.paint(words))
        })
    };
    announce(&follower, "attached", "watching")?;
    let mut status = Status::Done;
    while !follower.is_over() {
        match follower.poll() {
            Ok(None) => std::thread::sleep(INTERVAL),
            Ok(Some(Event::State(moment))) => print_with(|out| {
                Ok(if json { write_json(out, &moment) } else { write_text(out, &moment) }?)
            })?,
            Ok(Some(Event::Reloaded)) => {
                announce(&follower, "reloaded", "the log was recovered; now")?
            }
            Ok(Some(_)) => {}
            Err(error) if matches!(error.kind(), ErrorKind::Io | ErrorKind::Limit) => {
                return Err(error).about(path);
            }
            Err(error) => {
                status = Failure::from(error).report();
                std::thread::sleep(INTERVAL);
            }
        }
    }
    announce(&follower, "over", "the game is over").map(|()| status)
}

fn history(path: &Path, log: &Source, json: bool, limits: &Limits) -> Outcome {
    let log = log.open().and_then(|stream| Reader::with_limits(stream, *limits)).about(path)?;
    let header = log.header();
    let status = print_with(|out| {
        if !json {
            writeln!(
                out,
                "{}",
                Tone::Faint
                    .paint(format_args!("{:>7} {:>7}  {:19}  input", "state", "turn", "time"))
            )?;
        }
        let mut status = Status::Done;
        for moment in nethack::history(log) {
            let moment = moment.about(path)?;
            status = status.max(Status::of(moment.error.is_none()));
            if json { write_json(out, &moment) } else { write_text(out, &moment) }?;
        }
        Ok(status)
    })?;
    header.about(path).map(|_| status)
}

fn write_json(out: &mut dyn Write, moment: &Moment) -> std::io::Result<()> {
    let line = json!({
        "state": moment.state.map(|(index, _)| index),
        "offset": moment.state.map(|(_, offset)| offset),
        "turn": moment.turn,
        "time_us": moment.clock,
        "inputs": moment.inputs.iter().map(savespec::json::to_value).collect::<Vec<_>>(),
        "error": moment.error.as_ref().map(ToString::to_string),
    });
    out.write_all(json_line(&line).as_bytes())
}

fn write_text(out: &mut dyn Write, moment: &Moment) -> std::io::Result<()> {
    let state = moment.state.map_or("-".into(), |(index, _)| index.to_string());
    let turn = moment.turn.map_or_else(
        || if moment.state.is_some() { "?" } else { "-" }.into(),
        |turn| turn.to_string(),
    );
    write!(out, "{state:>7} {turn:>7}  {}", clock_time(moment.clock))?;
    for (position, run) in moment.inputs.chunk_by(PartialEq::eq).enumerate() {
        write!(out, "{} {}", if position == 0 { " " } else { "," }, run[0])?;
        if run.len() > 1 {
            write!(out, " ({} times)", run.len())?;
        }
    }
    match &moment.error {
        Some(error) => writeln!(out, "  {} {error}", Tone::Bad.paint("damaged:")),
        None => writeln!(out),
    }
}

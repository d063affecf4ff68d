//! The commands for NetHack logs.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgGroup, FromArgMatches, Subcommand};
use savespec::render::Tone;
use savespec::{Error, ErrorKind};
use savespec_formats::nethack::live::{Event, Follower};
use savespec_formats::nethack::{self, Moment, Reader, Target, clock_time};
use savespec_formats::table::Source;
use serde_json::json;

use super::flags;
use crate::change::Destination;
use crate::exit::{About, Failure, Outcome, Status};
use crate::extension::{Extension, FlagGroup, OwnCommand};
use crate::global::Global;
use crate::input::Input;
use crate::message::say;
use crate::output::{Output, json_line, print, print_with};

pub const EXTENSION: Extension = Extension {
    flags: &[FlagGroup::of::<flags::NetHackState>()],
    commands: &[super::mdiff::COMMAND, COMMAND],
};

const COMMAND: OwnCommand = OwnCommand {
    name: "nethack",
    about: "Work with NetHack 4 logs",
    examples: &[
        "savespec nethack watch game.nhgame",
        "savespec nethack rewind game.nhgame --back 3 --in-place",
    ],
    add_subcommands: Command::augment_subcommands,
    run: |matches, global| run(&Command::from_arg_matches(matches)?, global),
};

#[derive(Subcommand)]
enum Command {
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
    #[command(group(ArgGroup::new("target").required(true)))]
    Rewind {
        /// The log
        log: PathBuf,
        /// Keep up to the Nth state line, counted from 0
        #[arg(long, value_name = "N", group = "target")]
        state: Option<u64>,
        /// Keep up to the last state that is not past this turn
        #[arg(long, value_name = "T", group = "target")]
        turn: Option<i32>,
        /// Drop the last N states
        #[arg(long, value_name = "N", group = "target")]
        back: Option<u64>,
        #[command(flatten)]
        destination: Destination,
    },
    /// Write the same game with every diff made anew, in beta3
    Recode {
        /// The log
        log: PathBuf,
        #[command(flatten)]
        output: Output,
    },
}

fn run(command: &Command, global: &Global) -> Outcome {
    match command {
        Command::History { log, json } => history(log, *json, global),
        Command::Watch { log, json } => watch(log, *json, global),
        Command::Recode { log, output } => recode(log, output, global),
        Command::Rewind { log, state, turn, back, destination } => {
            destination.require_choice()?;
            let target = state
                .map(Target::State)
                .or(turn.map(Target::Turn))
                .unwrap_or(Target::Back(back.unwrap_or(0)));
            destination.carry_out(log, || {
                let input = Input::open_as("nethack", log, global)?;
                nethack::rewind(&input.source, &global.settings, target).about(log)
            })
        }
    }
}

fn recode(path: &Path, output: &Output, global: &Global) -> Outcome {
    output.check_free()?;
    let (input, mut sizes) = (Input::open_as("nethack", path, global)?, None);
    if let Some(damage) = input
        .format
        .verify(&input.source, &global.settings)
        .about(path)?
        .findings
        .iter()
        .find(|finding| finding.is_error())
    {
        return Err(Error::new(
            ErrorKind::Inconsistent,
            format_args!("the log is damaged, so run `savespec repair` first ({damage})"),
        ))
        .about(path);
    }
    let recoded = Source::spooled(|out| {
        nethack::recode(input.source.open()?, out, &global.limits())
            .map(|found| sizes = Some(found))
    })
    .about(path)?;
    output.write_source(&recoded)?;
    sizes.iter().for_each(|sizes| {
        say(format_args!(
            "{} diffs had {} bytes, and now have {}",
            sizes.diffs, sizes.before, sizes.after
        ))
    });
    Ok(Status::Done)
}

fn watch(path: &Path, json: bool, global: &Global) -> Outcome {
    const INTERVAL: Duration = Duration::from_millis(50);
    if Input::open_as("nethack", path, global)?.source.path().is_none() {
        return Err(Failure::usage("only a file can be watched"));
    }
    let mut follower = Follower::open(path, global.limits()).about(path)?;
    let announce = |follower: &Follower, event: &str, words: &str| {
        let (state, turn) = (
            follower.state().map(|state| state.index),
            follower.state().and_then(|state| state.turn()),
        );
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

fn history(path: &Path, json: bool, global: &Global) -> Outcome {
    let input = Input::open_as("nethack", path, global)?;
    let log = input
        .source
        .open()
        .and_then(|stream| Reader::with_limits(stream, global.limits()))
        .about(path)?;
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

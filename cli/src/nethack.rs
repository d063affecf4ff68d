//! The commands for NetHack logs.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Subcommand;
use savespec::render::Tone;
use savespec_formats::nethack::{self, Moment, Reader, clock_time};
use serde_json::json;

use crate::args::Global;
use crate::exit::{About, Outcome, Status};
use crate::input::Input;
use crate::output::{json_line, print_with};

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
}

pub fn run(command: &Command, global: &Global) -> Outcome {
    match command {
        Command::History { log, json } => history(log, *json, global),
    }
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

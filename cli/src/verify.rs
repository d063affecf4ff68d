//! `verify` and `inspect`.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use savespec::json::Document;
use savespec::render::Tone;
use savespec::save::{Inspection, Remedy, Save, SaveFormat, Verification};
use savespec::{Error, ErrorKind, Finding, Limits, Result, Severity};
use serde_json::{Value, json};

use crate::context::Context;
use crate::exit::{About, Outcome, Status, next_status};
use crate::input::path_in_archive;
use crate::message::{say, shown};
use crate::output::{json_line, print, print_with};
use crate::parallel::in_order;
use crate::search::{Archives, for_each_save, saves};
use crate::shell;

#[derive(Args)]
pub struct Verify {
    /// Saves, or folders to search; foreign files in folders are skipped
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
pub struct Inspect {
    /// The save, or a folder of saves
    path: PathBuf,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
}

pub fn verify(args: &Verify, context: &Context) -> Outcome {
    let mut paths = Vec::new();
    for root in &args.paths {
        let before = paths.len();
        paths.extend(saves(root, Archives::Enter, context));
        if paths.len() == before {
            say(format_args!("{}: no saves in this folder", shown(root)));
        }
    }
    let verdict_alone = |save: &Save<'_>, limits: &_| {
        Ok(Inspection::new(save.verify(limits)?, Vec::new(), Value::Null))
    };
    let mut status = Status::Done;
    in_order(
        paths,
        |path| path.map(|path| judge(&path, context, verdict_alone)),
        |judged| {
            status =
                next_status(status, judged.and_then(|judged| report_all(judged, args.json, "")))?;
            Ok(())
        },
    )?;
    Ok(status)
}

pub fn inspect(args: &Inspect, context: &Context) -> Outcome {
    let separator = if args.json { "" } else { "\n" };
    let mut is_first = true;
    for_each_save(&args.path, Archives::Enter, context, |path| {
        if !std::mem::take(&mut is_first) {
            print(separator)?;
        }
        report_all(judge(path, context, |save, limits| save.inspect(limits)), args.json, separator)
    })
}

/// One save, or a file in which none was found.
struct Judged {
    path: PathBuf,
    result: Result<(&'static dyn SaveFormat, Inspection), Undecided>,
}

/// Why a file has no verdict, and its format if that is known.
struct Undecided {
    format: Option<&'static dyn SaveFormat>,
    error: Error,
}

fn judge(
    path: &Path,
    context: &Context,
    inspect: fn(&Save<'_>, &Limits) -> Result<Inspection>,
) -> Vec<Judged> {
    let (saves, interruption) = match context.open_to_judge(path) {
        Ok(opened) => opened,
        Err(error) => {
            return vec![Judged {
                path: path.into(),
                result: Err(Undecided { format: None, error }),
            }];
        }
    };
    let judged = |save: &Save<'static>| {
        let result = match inspect(save, &context.limits) {
            Ok(mut inspection) => {
                inspection.verification.findings.splice(..0, interruption.clone());
                Ok((save.format, inspection))
            }
            Err(error) => Err(Undecided { format: Some(save.format), error }),
        };
        let path = if saves.len() > 1 { path_in_archive(path, save) } else { path.into() };
        Judged { path, result }
    };
    saves.iter().map(judged).collect()
}

fn report_all(all: Vec<Judged>, json: bool, separator: &str) -> Outcome {
    let mut status = Status::Done;
    for (index, judged) in all.into_iter().enumerate() {
        let separated = print(if index == 0 { "" } else { separator });
        status = next_status(status, separated.and_then(|()| report(judged, json)))?;
    }
    Ok(status)
}

fn report(Judged { path, result }: Judged, json: bool) -> Outcome {
    let (format, inspection) = match result {
        Ok(inspected) => inspected,
        Err(undecided) => return report_undecided(&path, undecided, json),
    };
    let status = Status::of(inspection.verification.is_sound());
    let printed = if json {
        let mut report = Document::from(as_json(&path, format, &inspection.verification));
        for (key, value) in inspection.details.entries().unwrap_or_default() {
            report.insert(key.clone(), value.clone());
        }
        print(format_args!("{report}\n"))
    } else {
        print_with(|out| {
            write!(out, "{}", as_text(&path, format, &inspection.verification))?;
            Ok(inspection.tables.iter().try_for_each(|table| write!(out, "\n{table}"))?)
        })
    };
    printed.map_err(|failure| failure.after(status))?;
    Ok(status)
}

fn report_undecided(path: &Path, Undecided { format, error }: Undecided, json: bool) -> Outcome {
    let is_foreign = error.kind() == ErrorKind::Unsupported;
    let text = if json {
        let mut finding = Finding::from(&error);
        if is_foreign {
            finding.severity = Severity::Note;
        }
        json_line(&json!({
            "path": path.to_string_lossy(),
            "format": format.map(SaveFormat::name),
            "verdict": "unknown",
            "findings": [savespec::json::finding(&finding)],
        }))
    } else if is_foreign {
        format!("{}: {}\n", shown(path), error.message())
    } else {
        String::new()
    };
    print(text).map_err(|failure| failure.after(Status::CouldNotRun))?;
    if is_foreign { Ok(Status::CouldNotRun) } else { Err(error).about(path) }
}

pub fn verdict(verification: &Verification) -> (&'static str, Tone) {
    if verification.is_sound() { ("sound", Tone::Good) } else { ("damaged", Tone::Bad) }
}

fn as_json(path: &Path, format: &dyn SaveFormat, verification: &Verification) -> Value {
    let remedy =
        |remedy: &Remedy| json!({ "purpose": remedy.purpose, "command": command_of(remedy, path) });
    json!({
        "path": path.to_string_lossy(),
        "format": format.name(),
        "verdict": verdict(verification).0,
        "findings": verification.findings.iter().map(savespec::json::finding).collect::<Value>(),
        "summary": verification.summary,
        "outlook": verification.outlook,
        "remedies": verification.remedies.iter().map(remedy).collect::<Value>(),
    })
}

pub fn as_text(path: &Path, format: &dyn SaveFormat, verification: &Verification) -> String {
    let (verdict, tone) = verdict(verification);
    let Verification { summary, outlook, findings, remedies, .. } = verification;
    let mut text =
        format!("{}: {} ({}, {summary})\n", shown(path), tone.paint(verdict), format.title());
    for finding in findings {
        let _ = writeln!(text, "  {}", savespec::render::finding(finding));
    }
    let _ = writeln!(text, "  {outlook}");
    for remedy in remedies {
        let _ = writeln!(text, "  {}: {}", remedy.purpose, command_of(remedy, path));
    }
    text
}

fn command_of(remedy: &Remedy, path: &Path) -> String {
    format!("{} {} {} {}", shell::program(), remedy.command, shell::word(path), remedy.flags)
}

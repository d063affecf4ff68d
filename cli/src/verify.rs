//! `verify` and `inspect`.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use savespec::render::Tone;
use savespec::{Error, ErrorKind, Finding};
use savespec_formats::table::{SaveFormat, Verification};
use serde_json::{Value, json};

use crate::exit::{About, Failure, Outcome, Status};
use crate::global::Global;
use crate::input::Input;
use crate::message::{say, shown};
use crate::output::{json_line, print};
use crate::parallel::in_order;
use crate::search::{for_each_save, saves};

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

pub fn verify(args: &Verify, global: &Global) -> Outcome {
    let mut paths = Vec::new();
    for root in &args.paths {
        let before = paths.len();
        paths.extend(saves(root, global));
        if paths.len() == before {
            say(format_args!("{}: no saves in this folder", shown(root)));
        }
    }
    let mut status = Status::Done;
    in_order(
        paths,
        |path| path.map(|path| check(path, global)),
        |checked| {
            status = status.max(match checked.and_then(|checked| report(checked, args.json)) {
                Err(closed @ Failure::ClosedPipe(_)) => return Err(closed.after(status)),
                outcome => outcome.unwrap_or_else(Failure::report),
            });
            Ok(())
        },
    )?;
    Ok(status)
}

/// A file, its format if that is known, and its verification.
type Checked = (
    PathBuf,
    Option<&'static dyn SaveFormat>,
    savespec::Result<(&'static dyn SaveFormat, Verification)>,
);

fn check(path: PathBuf, global: &Global) -> Checked {
    let mut format = None;
    let result = Input::open_to_judge(&path, global).and_then(|(input, interruption)| {
        format = Some(input.format);
        let mut verification = input.format.verify(&input.source, &global.settings)?;
        verification.findings.splice(..0, interruption);
        Ok((input.format, verification))
    });
    (path, format, result)
}

fn report((path, format, result): Checked, json: bool) -> Outcome {
    let path = &path;
    let (format, verification) = match result {
        Ok(verified) => verified,
        Err(error) => return undecided(path, format, error, json),
    };
    let status = Status::of(verification.is_sound());
    let text = if json {
        json_line(&as_json(path, format, &verification))
    } else {
        as_text(path, format, &verification)
    };
    print(text).map_err(|failure| failure.after(status))?;
    Ok(status)
}

/// Reports a file that has no verdict.
fn undecided(path: &Path, format: Option<&dyn SaveFormat>, error: Error, json: bool) -> Outcome {
    let is_foreign = error.kind() == ErrorKind::Unsupported;
    let text = if json {
        let mut finding = Finding::from(&error);
        if is_foreign {
            finding.severity = savespec::Severity::Note;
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

pub fn inspect(args: &Inspect, global: &Global) -> Outcome {
    let mut is_first = true;
    for_each_save(&args.path, global, |path| {
        if !std::mem::take(&mut is_first) && !args.json {
            print("\n")?;
        }
        inspect_one(path, args, global)
    })
}

fn inspect_one(path: &Path, args: &Inspect, global: &Global) -> Outcome {
    let inspected = Input::open_to_judge(path, global).and_then(|(input, interruption)| {
        let mut inspection = input.format.inspect(&input.source, &global.settings)?;
        inspection.verification.findings.splice(..0, interruption);
        Ok((input.format, inspection))
    });
    let (format, inspection) = match inspected {
        Ok(inspected) => inspected,
        Err(error) => return undecided(path, None, error, args.json),
    };
    let status = Status::of(inspection.verification.is_sound());
    let text = if args.json {
        let mut report = as_json(path, format, &inspection.verification);
        if let (Value::Object(report), Value::Object(details)) = (&mut report, inspection.details) {
            report.extend(details);
        }
        json_line(&report)
    } else {
        let tables = inspection.tables.iter().map(|table| format!("\n{table}"));
        as_text(path, format, &inspection.verification) + &tables.collect::<String>()
    };
    print(text).map_err(|failure| failure.after(status))?;
    Ok(status)
}

pub fn verdict(verification: &Verification) -> (&'static str, Tone) {
    if verification.is_sound() { ("sound", Tone::Good) } else { ("damaged", Tone::Bad) }
}

fn as_json(path: &Path, format: &dyn SaveFormat, verification: &Verification) -> Value {
    json!({
        "path": path.to_string_lossy(),
        "format": format.name(),
        "verdict": verdict(verification).0,
        "findings": verification.findings.iter().map(savespec::json::finding).collect::<Value>(),
        "summary": verification.summary,
        "outlook": verification.outlook,
    })
}

pub fn as_text(path: &Path, format: &dyn SaveFormat, verification: &Verification) -> String {
    let (verdict, tone) = verdict(verification);
    let Verification { summary, outlook, findings, .. } = verification;
    let mut text =
        format!("{}: {} ({}, {summary})\n", shown(path), tone.paint(verdict), format.title());
    for finding in findings {
        let _ = writeln!(text, "  {}", savespec::render::finding(finding));
    }
    text + &format!("  {outlook}\n")
}
